"""Moving a workbook's tables on to a new week."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

from welch_xl.errors import Fault, InputError, Place
from welch_xl.model.plan import StoredPlan
from welch_xl.model.problem import Settings
from welch_xl.planning.refresh import edits, figures, refill
from welch_xl.planning.refresh.downloads import Download, read_downloads
from welch_xl.reading.cells.grid import Cell, Grid, Table
from welch_xl.reading.extracts.options import TABLES
from welch_xl.reading.tables import LoadedProblem, problem_from, read_problem, read_stored_plan, read_tables
from welch_xl.reading.tables.schema import SCHEMAS

_NEXT_START = "Next start on Settings (--start)"


@dataclass(frozen=True)
class Rolled:
    before: LoadedProblem | None  # None if the workbook could not have been planned as it stood
    after: LoadedProblem
    changed: tuple[Table, ...]  # each says where the table that it replaces stands
    report: tuple[str, ...]  # what was read and done; the warnings are on ``after``


def roll(
    grids: Sequence[Grid],
    *,
    folder: Path | None,
    demand: Path | None = None,
    inventory: Path | None = None,
    start: date | None = None,
) -> Rolled:
    """The workbook as it will be after the refresh. Nothing is written; any fault is an ``InputError``.

    The Extracts sheet's paths start from ``folder``. ``demand`` and ``inventory`` stand in for its files.
    """
    book = _Refresh(grids, start)
    downloads = read_downloads(
        book.tables.get("Extracts"),
        folder,
        {"demand": demand, "inventory": inventory},
        book.weeks,
        book.planned,
    )
    book.move_on(downloads)
    for table in TABLES:
        book.refill(table, [download for download in downloads if download.extract.table == table])
    return book.rolled()


class _Refresh:
    def __init__(self, grids: Sequence[Grid], start: date | None) -> None:
        self._old = {table.name: table for table in read_tables(grids)}
        self.tables = dict(self._old)
        try:
            self._before: LoadedProblem | None = read_problem(grids)
        except InputError:
            self._before = None
        self._stored: StoredPlan | None = self._before.last_plan if self._before else read_stored_plan(grids)
        self._report: list[str] = []
        self._warnings: list[Fault] = []
        self._settings: dict[Cell, Cell] = {
            row["Setting"]: row["Value"] for row in edits.records(self.tables["Settings"])
        }
        self._place = Place(self.tables["Settings"].sheet)
        self.planned = list(dict.fromkeys(str(row["Item"]) for row in edits.records(self.tables["Items"])))
        if not self.planned:
            raise InputError(
                Fault(Place(self.tables["Items"].sheet), "there are no items. Type a row for each.")
            )
        self._asked = start or self._day("Next start")
        old_start = self._day("Plan start") or self._asked
        if old_start is None:
            raise InputError(Fault(self._place, "Plan start is empty. Type the first day of week 1."))
        self._old_start = self._start = old_start
        weeks = self._settings.get("Weeks")
        self._horizon = int(weeks) if isinstance(weeks, float) else Settings.weeks
        # A workbook that is filled for the first time has no week behind it.
        self._first_fill = not (self._stored and self._stored.plan.runs) and not any(
            isinstance(cell, float) and cell
            for row in edits.records(self.tables.get("Demand"))
            for heading, cell in row.items()
            if isinstance(heading, date) or heading == "Quantity"
        )
        if self._asked and not self._first_fill:
            self._check_start(self._asked)

    @property
    def weeks(self) -> list[date]:
        """The weeks that the extracts are likely to speak of, whether or not the plan moves on."""
        first = self._asked or self._old_start
        return [first + timedelta(weeks=week) for week in range(self._horizon + 1)]

    def _day(self, setting: str) -> date | None:
        return day if isinstance(day := self._settings.get(setting), date) else None

    def _check_start(self, start: date) -> None:
        old = self._old_start
        if start < old:
            message = (
                f"the new start, {start}, is before Plan start, {old}, and a refresh only moves on. Mend "
                f"{_NEXT_START}; to go back, change Plan start itself."
            )
            raise InputError(Fault(self._place, message))
        if off := (start - old).days % 7:
            earlier = start - timedelta(days=off)
            message = (
                f"the new start, {start}, is a {start:%A}, but the plan's weeks begin on {old:%A}. Give "
                f"{earlier} or {earlier + timedelta(weeks=1)} in {_NEXT_START}."
            )
            raise InputError(Fault(self._place, message))

    def move_on(self, downloads: list[Download]) -> None:
        if not downloads and not self._asked:
            raise InputError(
                "No extract is named. Give its path under File on the Extracts sheet (--demand, --inventory)."
            )
        last = str(self._settings.get("Last refresh") or "")
        repeated = [download for download in downloads if any(mark in last for mark in download.fingerprints)]
        if self._asked or self._first_fill:
            self._start = self._asked or self._old_start
        elif len(repeated) < len(downloads):
            self._start += timedelta(weeks=1)
        else:
            message = (
                f"the extracts are the same as at the last refresh, so Plan start stays at {self._start}. "
                f"Download this week's, or to move on with these, give {_NEXT_START}."
            )
            self._warnings.append(Fault(self._place, message))
        if self._start > self._old_start:
            self._report.append(f"Plan start moved from {self._old_start} to {self._start}.")
            message = f"the file is the same as last time, yet Plan start moved to {self._start}. Check both."
            self._warnings += [Fault(download.place, message) for download in repeated]
            self._carry_setups()
            self._retire("Calendar")
            self._retire("Firm Lots")
        else:
            self._report.append(f"Plan start is {self._start}.")
        read = {download.extract.table for download in downloads}
        marks = [mark for mark in re.findall(r"\w+:\w+-\w+", last) if mark.split(":")[0] not in read]
        marks += [f"{download.extract.table}:{'-'.join(download.fingerprints)}" for download in downloads]
        for name, value in (
            ("Plan start", self._start),
            ("Next start", None),
            ("Last refresh", " ".join(sorted(marks)) or None),
        ):
            self.tables["Settings"] = edits.with_setting(self.tables["Settings"], name, value)

    def _carry_setups(self) -> None:
        """A continuous line is left set up for its last run before the new start."""
        lines = self.tables["Lines"]
        homes = {row["Item"]: row.get("Line") for row in edits.records(self.tables["Items"])}
        for index, row in enumerate(edits.records(lines)):
            if row.get("Mode") != "continuous":
                continue
            name, place = row["Line"], edits.place_of(lines, index, "Current setup")
            if self._stored and self._stored.faults:
                raise InputError(self._stored.faults)
            runs = [
                run
                for run in (self._stored.plan.runs if self._stored else ())
                if run.line == name and self._old_start <= run.week < self._start and run.quantity > 0
            ]
            item = max(reversed(runs), key=lambda run: run.week).item if runs else None
            if item in homes and homes[item] in (name, None):
                lines = edits.with_cell(lines, index, "Current setup", item)
                self._report.append(f"Line {name} starts set up for {item}, its last run.")
            elif item or not self._stored:
                why = (
                    f"its last run, {item}, is no longer one of its items"
                    if item
                    else "there is no last plan"
                )
                self._warnings.append(
                    Fault(place, f"line {name} keeps its Current setup, because {why}. Check it.")
                )
        self.tables["Lines"] = lines

    def _retire(self, name: str) -> None:
        if old := self.tables.get(name):
            new = edits.without_rows(
                old, lambda row: isinstance(day := row["Week"], date) and day < self._start
            )
            self.tables[name] = new
            if gone := len(old.rows) - len(new.rows):
                self._report.append(f"{name}: {gone:,} past row{'s' * (gone > 1)} retired.")

    def refill(self, table: str, downloads: list[Download]) -> None:
        name = table.title()
        old = self.tables.get(name)
        if not downloads:
            if old and self._start > self._old_start:
                message = (
                    f"no {table} extract was read, so these are still the figures for {self._old_start}. "
                    "Bring them up to date, or name a file on the Extracts sheet."
                )
                self._warnings.append(Fault(Place(old.sheet), message))
            return
        new = figures.gather(downloads, self.planned, self._start, self._horizon)
        before = None if self._first_fill else self._before
        if table == "demand":
            if before:
                open_orders = all(download.past_due == "count" for download in downloads)
                figures.weigh_demand(new, before, self._start, open_orders=open_orders)
            self.tables[name] = refill.new_demand(old, new, self.planned, self._start, self._horizon)
        else:
            if before:
                figures.weigh_stock(new, before)
            self.tables[name] = refill.new_inventory(old, new, self.planned)
        self._report += new.report
        self._warnings += new.warnings

    def rolled(self) -> Rolled:
        order = [schema.name for schema in SCHEMAS]
        tables = sorted(
            self.tables.values(), key=lambda table: [*map(table.name.startswith, order)].index(True)
        )
        after = problem_from(tables)
        changed = tuple(
            table
            for table in tables
            if not (old := self._old.get(table.name))
            or (old.headings, old.rows) != (table.headings, table.rows)
        )
        # What was noticed while the untouched sheets were cleaned would not be noticed in the clean tables.
        rewritten = {table.sheet for table in changed} | {
            old.sheet for old in self._old.values() if old.name == "Demand"
        }
        earlier = [
            w
            for w in (self._before.warnings if self._before else ())
            if w.place and w.place.sheet not in rewritten
        ]
        warnings = tuple(dict.fromkeys((*self._warnings, *after.warnings, *earlier)))
        return Rolled(
            self._before,
            replace(after, last_plan=self._stored, warnings=warnings),
            changed,
            tuple(self._report),
        )
