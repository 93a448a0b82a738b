"""Put a result into the open workbook, without losing what the planner typed on Sequences."""

from collections.abc import Sequence

from welch_xl import report
from welch_xl.addin.problems import put_away_problems
from welch_xl.model.reference import edited_by_hand
from welch_xl.model.result import Result
from welch_xl.reading.cells.grid import Grid, is_blank
from welch_xl.report.description import Sheet
from welch_xl.report.hours_needed import HOURS_NEEDED
from welch_xl.report.remarks import remarks_of, with_lost_remarks
from welch_xl.report.sequences import lost_remarks
from welch_xl.workbook.live.book import OpenWorkbook
from welch_xl.workbook.live.notes import add_notes, read_notes
from welch_xl.workbook.live.optional import optional
from welch_xl.workbook.live.read import read_formulas

_NO_CHANGES = Sheet(
    "Changes", (("The plan was made again after the last refresh, so its changes no longer apply.",),), (80,)
)
_NO_HOURS = Sheet(HOURS_NEEDED, (("There is no advice on hours for this plan.",),), (80,))


class Results:
    """Making one changes nothing, and raises ``InputError`` if a sheet is protected or freshly edited."""

    def __init__(self, workbook: OpenWorkbook, grids: Sequence[Grid], result: Result) -> None:
        self._workbook = workbook
        lost = lost_remarks(result, remarks_of(result))
        result = with_lost_remarks(result, lost)
        self._sheets = {sheet.name: sheet for sheet in report.result_sheets(result)}
        stored = result.problem.last_plan
        if workbook.ours("Changes") and not (stored and stored.plan == result.plan):
            self._sheets.setdefault("Changes", _NO_CHANGES)
        # Emptied before it is deleted, since a protected workbook keeps its sheets.
        self._stale_hours = HOURS_NEEDED not in self._sheets and workbook.ours(HOURS_NEEDED)
        if self._stale_hours:
            self._sheets[HOURS_NEEDED] = _NO_HOURS
        #: Our Sequences sheet as it stands.
        self.sequences = next((grid for grid in grids if grid.name == workbook.ours("Sequences")), None)
        workbook.require_unchanged(filter(None, [self.sequences]))
        notes = read_notes(workbook[self.sequences.name]) if self.sequences else {}
        self._notes = {(row, column): text for (row, column), text in notes.items() if row > 1}
        self._edited = self.sequences is not None and (
            bool(lost or self._notes or (stored and stored.faults))
            or _has_words_above(self.sequences)
            or (result.method != "check" and stored is not None and edited_by_hand(stored))
        )
        # A column of the planner's own is carried as values, which do not follow the plan.
        self._formulas = bool(
            self.sequences
            and remarks_of(result)
            and read_formulas(workbook[self.sequences.name], self.sequences)
        )
        workbook.require_unprotected(self._sheets, adding=self._edited or self._formulas)

    def publish(self) -> str | None:
        """Draw the sheets and go to Summary. Returns what the planner must be told, if anything."""
        workbook, message = self._workbook, None
        workbook.say("Drawing the plan")
        if self.sequences and self._formulas:
            name = workbook.copy_whole(self.sequences.name, "Sequences with formulas")
            message = f"Sequences held formulas, and has only their values now. It is kept whole as {name}."
        elif self.sequences and self._edited:
            name = workbook.keep_for_good(self.sequences, "Edited Sequences")
            add_notes(workbook[name], self._notes)
            message = f"Sequences as you had edited it is kept on the sheet {name}."
        try:
            workbook.draw(list(self._sheets.values()))
        except Exception:
            if self.sequences:  # the other sheets can be drawn again from this one
                with optional("putting back the last plan"):
                    workbook.keep_until_next_time(self.sequences, "Sequences")
            raise
        if self._stale_hours:
            workbook.delete(self._stale_hours)
        with optional("putting away the list of problems"):
            put_away_problems(workbook)
        workbook.show("Summary")
        return message


def _has_words_above(sequences: Grid) -> bool:
    """Whether the planner has put a title or a note over the headings."""
    return "Item" not in next((row for row in sequences.rows if not all(map(is_blank, row))), ["Item"])
