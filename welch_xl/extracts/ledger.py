"""Every row of an extract accounted for: data, heading, total or rejected."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise

from welch_xl.cells.grid import Cell, is_blank
from welch_xl.cells.numbers import readings
from welch_xl.extracts import marks, wordings
from welch_xl.extracts.checksum import Checksum
from welch_xl.extracts.columns import Columns
from welch_xl.extracts.layout import text_of

_MARKED = re.compile(rf"{marks.TOTAL_WORD.pattern}|^\s*\*|{marks.PAGE.pattern}|^\s*all\b", re.IGNORECASE)


@dataclass(frozen=True)
class Total:
    row: int
    position: int  # how many rows of data stand above it
    group_start: int  # where the last item's rows began


@dataclass
class Ledger:
    """Rows are indexes into the grid."""

    rows: list[int] = field(default_factory=list)  # the data
    item_rows: list[int] = field(default_factory=list)  # for each, the row on which its item is printed
    totals: list[Total] = field(default_factory=list)
    headings: int = 0
    rejected: dict[int, str] = field(default_factory=dict)  # why; those with an item are in ``rows`` too
    sums: Checksum = field(default_factory=Checksum)


def account(columns: Columns, known: Collection[str]) -> Ledger:
    """Sort the rows. A code in ``known`` is an item, whatever it looks like."""
    return _Clerk(columns, known).ledger


class _Clerk:
    def __init__(self, columns: Columns, known: Collection[str]) -> None:
        self._columns, self._layout, self._source = columns, columns.layout, columns.source
        self._rows = rows = columns.source.grid.rows
        self._known = known
        self.ledger = Ledger()
        self._item_row: int | None = None
        self._group_start = 0
        self._total_announced = False  # by a label on a line of its own
        self._dateless_totals = False
        top = self._layout.heading_rows
        self._top = {self._pattern(row) for row in rows[: top.stop] if re.search(r"[^\W\d]", self._line(row))}
        self._item_headings = {text_of(columns.cell(row, self._layout.item)) for row in top} - {""}
        self._item_headings |= set(self._source.fields[self._layout.item :][:1])
        self._places = self._layout.columns_like(wordings.PLACE)
        self._descriptions = self._layout.columns_like(wordings.DESCRIPTION)
        marked: set[Cell] = {
            cell
            for cell in set(chain.from_iterable(rows))
            if isinstance(cell, str) and (_MARKED.search(cell) or marks.STATISTIC.fullmatch(cell))
        }
        marked |= {cell for cell, code in columns.codes.items() if code in self._item_headings}
        self._marked_rows = {index for index, row in enumerate(rows) if not marked.isdisjoint(row)}
        self._last_marked = max(self._marked_rows, default=0)
        self._width = self._usual_width()
        items = [
            item for item, amount in zip(columns.items, columns.amounts, strict=True) if amount is not None
        ]
        self._spaced_codes = any(" " in item for item in set(items) if not _MARKED.search(item))
        # Where a code stands on row after row, it is not left out for being the same.
        self._grouped = self._source.printed or not any(
            item and item == after for item, after in pairwise(items)
        )
        self._sort()

    def _usual_width(self) -> int | None:
        """How many cells a row of delimited text has. Other forms cannot slip sideways."""
        if not self._source.delimited:
            return None
        top = self._layout.heading_rows
        if top or self._source.fields:
            return len(self._layout.headings)
        widths = Counter(len(row) for row in self._rows if len(row) > self._layout.quantities[0])
        return max(sorted(widths), key=widths.__getitem__, default=0)

    def _sort(self) -> None:
        columns, ledger, rows = self._columns, self.ledger, self._rows
        width = self._width or max(map(len, rows), default=0)
        # All rows may end in one more separator than the headings do.
        spare = min(
            (len(row) for row in rows[self._layout.heading_rows.stop :] if len(row) >= width), default=0
        )
        for index, row in enumerate(rows):
            if index in self._source.captions:
                self._skip_heading()
            elif index < self._layout.heading_rows.stop:
                self._above_the_data(index)
            elif len(row) > width and (len(row) > spare or not all(map(is_blank, row[width:]))):
                self._too_long(index)
            elif columns.is_whole[index] and index not in self._marked_rows:
                self._take(index)
            elif all(map(is_blank, row)):
                ledger.sums.mark_break()
            else:
                self._sort_odd_row(index)
        ledger.sums.mark_break()

    @staticmethod
    def _line(row: Sequence[Cell]) -> str:
        return " ".join(filter(None, map(text_of, row)))

    def _pattern(self, row: Sequence[Cell]) -> str:
        return marks.pattern_of(self._line(row))

    def _skip_heading(self) -> None:
        self.ledger.headings += 1
        self.ledger.sums.mark_break()

    def _above_the_data(self, index: int) -> None:
        """A list that was sorted with its headings has data above them."""
        top, columns = self._layout.heading_rows, self._columns
        if (
            index < top.start
            and re.fullmatch(r"[\w-]*\d[\w-]*", columns.items[index])
            and readings(text_of(columns.cell(index, self._layout.quantities[-1])))
            and self._filled(index) == self._filled(top.stop - 1)
        ):
            self.ledger.rejected[index] = "this looks like data, but stands above the headings"
        elif self._filled(index):
            self._skip_heading()

    def _filled(self, index: int) -> list[int]:
        return [column for column, cell in enumerate(self._rows[index]) if not is_blank(cell)]

    def _too_long(self, index: int) -> None:
        if self._pattern(self._rows[index]) in self._top or not self._line(self._rows[index]):
            self._skip_heading()
        else:
            self.ledger.rejected[index] = (
                f"there are {len(self._rows[index])} cells, not {self._width}: a value holds the separator "
                "and is not in quotes"
            )

    def _take(self, index: int) -> None:
        items, ledger = self._columns.items, self.ledger
        if items[index]:
            self._open_group(index)
        if self._item_row is None:
            ledger.rejected[index] = "there is no item"
            return
        ledger.rows.append(index)
        ledger.item_rows.append(self._item_row)
        ledger.sums.add(self._columns.amounts[index] or 0.0)
        self._total_announced = False

    def _open_group(self, index: int) -> None:
        if self._item_row is None or self._columns.items[index] != self._columns.items[self._item_row]:
            self._group_start = len(self.ledger.rows)
        self._item_row = index

    def _take_total(self, index: int) -> None:
        self.ledger.totals.append(Total(index, len(self.ledger.rows), self._group_start))
        self.ledger.sums.mark_break()
        self._total_announced = False

    def _rows_covered(self, index: int) -> int:
        """How many rows above add up to this row's quantity."""
        amount = self._columns.amounts[index]
        covered = (
            self.ledger.sums.covered(amount, len(self.ledger.rows), self._group_start) if amount else None
        )
        return len(covered or ())

    def _sort_odd_row(self, index: int) -> None:
        columns, layout = self._columns, self._layout
        row, item = self._rows[index], columns.items[index]
        line = self._line(row)
        labels = {
            c: text for c, cell in enumerate(row) if (text := text_of(cell)) and c not in layout.quantities
        }
        if item in self._item_headings or self._is_heading(index, line):
            if item in self._item_headings and not self._repeats_the_headings(index):
                self.ledger.rejected[index] = "a second table with other headings starts here"
            self._skip_heading()
        elif self._is_statistic(item, labels):
            self._skip_heading()
        elif self._is_total(index, labels):
            if columns.amounts[index] is None and index not in columns.unreadable:
                self._skip_heading()
                self._total_announced = bool(marks.TOTAL_WORD.search(line))
            else:
                self._take_total(index)
        elif columns.amounts[index] is None:
            self._without_quantity(index, line)
        elif not item and not columns.dated[index]:
            self._without_keys(index, labels)
        elif not item:
            self._continue_group(index)
        elif layout.date is not None and not columns.dated[index] and self._is_dateless_total(index):
            self._take_total(index)
        else:
            self._take(index)

    def _repeats_the_headings(self, index: int) -> bool:
        tops = [self._rows[top] for top in self._layout.heading_rows] or [self._source.fields]
        return self._line(self._rows[index]) in map(self._line, tops)

    def _is_heading(self, index: int, line: str) -> bool:
        titled = marks.pattern_of(line) in self._top
        if self._columns.is_whole[index]:
            return titled and bool(marks.PAGE.search(line))
        return (
            titled
            or any(mark.search(line) for mark in (marks.PAGE, marks.REMARK))
            or bool(marks.RULE.match(line))
        )

    def _is_statistic(self, item: str, labels: dict[int, str]) -> bool:
        if item in self._known or not any(map(marks.STATISTIC.fullmatch, labels.values())):
            return False
        return not item or (
            bool(marks.STATISTIC.fullmatch(item))
            and (self._source.printed or (len(labels) == 1 and item.lower() not in ("min", "max")))
        )

    def _is_total(self, index: int, labels: dict[int, str]) -> bool:
        """A description may hold the word "total" too, so only a plain label is taken at its word."""
        item = self._columns.items[index]
        worded = [column for column, text in labels.items() if marks.TOTAL_WORD.search(text)]
        starred = next(iter(labels.values()), "").startswith("*")
        if item in self._known:
            labels = {column: text for column, text in labels.items() if column != self._layout.item}
        elif self._layout.item in worded or item.startswith("*"):
            return True
        if any(map(marks.TOTAL_LABEL.fullmatch, labels.values())) and (
            worded or not item or len(labels) == 1
        ):
            return True
        if self._layout.date in worded or (worded and not item and not self._columns.dated[index]):
            return True
        if starred and not item:
            return True
        if not (worded or starred) or not self.ledger.rows:
            return False
        # With a code beside it, the word marks a total only on a row that says less than the data do.
        above = self.ledger.rows[-1]
        if not set(self._filled(above)) - set(self._filled(index)) and not (starred and self._source.printed):
            return False
        same_item = item == self._columns.items[self.ledger.item_rows[-1]]
        new_words = any(
            self._columns.cell(self.ledger.item_rows[-1], c) != self._rows[index][c] for c in worded
        )
        return (same_item and (starred or new_words)) or (
            not self._columns.dated[index] and self._rows_covered(index) > 1
        )

    def _is_dateless_total(self, index: int) -> bool:
        covered = self._rows_covered(index)
        self._dateless_totals |= covered > 1
        return covered > 0 and self._dateless_totals

    def _without_quantity(self, index: int, line: str) -> None:
        """A zero printed as a blank, a group's key, a quantity that cannot be read, or just words."""
        columns, layout = self._columns, self._layout
        item = columns.items[index]
        coded = item in self._known or (
            item[:1].isalnum() and not item.endswith(":") and (self._spaced_codes or " " not in item)
        )
        if index in columns.unreadable:
            text = text_of(columns.unreadable[index][1])
            figured = re.search(r"\d", text) or marks.NO_NUMBER.fullmatch(text)
            if coded or figured or re.search(r"\d", text_of(columns.cell(index, layout.date))):
                self._take(index)
            else:
                self._skip_heading()
        elif not coded:
            if not item and columns.dated[index] and self._item_row is not None:
                self._take(index)
            else:
                self._skip_heading()
        elif (
            self._width
            and not layout.weeks
            and len(self._rows[index]) <= layout.quantities[0]
            and re.search(r"\d", line)
        ):
            self._take(index)
            self.ledger.rejected[index] = "the row stops before its quantity"
        else:
            self._take(index)

    def _without_keys(self, index: int, labels: dict[int, str]) -> None:
        """A total with no label, or one more row of the item above."""
        covered = self._rows_covered(index)
        before = self._rows[self.ledger.rows[-1]] if self.ledger.rows else ()
        own = {
            column: text
            for column, text in labels.items()
            if column > self._layout.item and column != self._layout.row_total
        }
        if self._total_announced:
            total = True
        elif any(column in self._places for column in own):
            total = False
        elif own:
            repeated = all(
                column < len(before) and text_of(before[column]) == text for column, text in own.items()
            )
            total = covered > 1 or (covered == 1 and repeated)
        else:  # a row that shows nothing but its quantity is data only where a printed total will check it
            total = covered > 1 or bool(labels) or not self._source.printed or index > self._last_marked
        if total:
            self._take_total(index)
        else:
            self._continue_group(index)

    def _continue_group(self, index: int) -> None:
        named = [text_of(self._columns.cell(index, column)) for column in self._descriptions]
        if self._item_row is not None and not (
            self._grouped
            and all(
                text in ("", text_of(self._columns.cell(self._item_row, column)))
                for text, column in zip(named, self._descriptions, strict=True)
            )
        ):
            self.ledger.rejected[index] = "there is no item"
        else:
            self._take(index)
