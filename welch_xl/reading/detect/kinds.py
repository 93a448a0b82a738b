"""What kind of row each of a table's is, by its own cells: a record, a heading or a total."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import cached_property
from itertools import compress

from welch_xl.reading.cells.codes import Codes, bare_code
from welch_xl.reading.cells.dates import could_be_date
from welch_xl.reading.cells.grid import Cell, shown, text_of
from welch_xl.reading.cells.numbers import is_amount, is_figure
from welch_xl.reading.detect import marks
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.fields import NUMERIC
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.marks import is_total
from welch_xl.reading.detect.notation import Notation

KEY_ROLES = ("place", "document", "customer")  # these tell rows apart, though they may hold plain numbers
_WORD = re.compile(r"[^\W\d]{2}|\*")

Labels = dict[Column, str]  # a row's filled cells, but for its item and its figures


class Kind(Enum):
    RECORD = auto()
    HEADING = auto()  # or a title, a note or a statistic
    TOTAL = auto()
    BARE = auto()  # figures with neither an item nor a label: a total if they add up


def _line(row: Sequence[Cell]) -> str:
    return " ".join(filter(None, map(text_of, row)))


class Rows:
    """A table's rows before they are cleaned. ``known`` is None where the table defines its codes."""

    def __init__(self, block: Block, known: Codes | None, notation: Notation, findings: Findings) -> None:
        self.block, self._findings, self._defines = block, findings, known is None
        self._key, self._date, self.summed = block.key, block.required("date"), bool(block.schema.extract)
        self.numeric = [column for column in block.columns if column.field and column.field.kind in NUMERIC]
        #: By numeric column and row; None is blank or unreadable.
        self.figures = [list(map(notation.numbers_of(c, block).values.get, c.cells)) for c in self.numeric]
        blank = (None,) * len(self.figures)
        self.figured = list(map(blank.__ne__, zip(*self.figures, strict=True))) or [False] * len(block.rows)
        others = (column for column in block.columns if column not in (self._key, *self.numeric))
        self.labels = [c for c in others if c.field or c.role in KEY_ROLES or not c.mostly(is_figure)]
        codes = {cell: bare_code(text_of(cell)) for cell in set(self._key.cells)}
        self.items = list(map(codes.__getitem__, self._key.cells))
        known = known or block.named_elsewhere
        self.known = {code for code in codes.values() if code and known and known.has_like(code)}
        self.top_lines = set(map(_line, block.grid.rows[: block.heading_row - block.grid.first_row + 1])) - {
            ""
        }
        self._titles = {marks.pattern_of(line) for line in self.top_lines if _WORD.search(line)}
        self.marked = {row for column in (self._key, *self.labels) for row in self._marked_in(column)}

    def kinds(self) -> dict[int, Kind]:
        """The kind of each row that is not plainly a record, with its figures and its last key."""
        keys = self._date.cells if self._date and self._is_own_key(self._date) else self._key.cells
        odd = {row for row, figured in enumerate(self.figured) if not figured or keys[row] is None}
        for column, figures in zip(self.numeric, self.figures, strict=True) if self.figures[1:] else ():
            odd.update(row for row, cell in enumerate(column.cells) if cell and figures[row] is None)
        return {row: self._kind(row) for row in sorted(odd | self.marked)}

    def is_unreadable(self, row: int) -> bool:
        pairs = zip(self.numeric, self.figures, strict=True)
        return any(figures[row] is None and column.cells[row] is not None for column, figures in pairs)

    def says_total(self, row: int) -> bool:
        return any(is_total(column.cells[row]) for column in (self._key, *self.labels))

    def has_parts(self, row: int) -> bool:
        """Whether a total's item has other rows. If it has none, the total is all there is to read."""
        return self.items[row] in self._unmarked_items or self.items[row + 1 : row + 2] == [""]

    @cached_property
    def _is_timed(self) -> bool:
        """Whether the table holds times in place of figures, and so has no totals."""
        return not self.numeric and any(field.kind in ("time", "from") for field in self.block.schema.columns)

    @cached_property
    def _unmarked_items(self) -> set[str]:
        return {item for row, item in enumerate(self.items) if row not in self.marked}

    @cached_property
    def _has_spaced_codes(self) -> bool:
        return any(" " in item and not is_total(item) for item in set(compress(self.items, self.figured)))

    def _marked_in(self, column: Column) -> list[int]:
        """The rows with a label, a page number or a heading in the column."""
        keyed = column in (self._key, self._date)
        marked = {
            cell
            for cell in set(column.cells)
            if isinstance(cell, str) and _WORD.search(cell)
            if is_total(cell, alone=not keyed)
            or cell.lstrip().startswith("*")
            or marks.STATISTIC.fullmatch(cell)
            or marks.PAGE.search(cell)
            or (keyed and text_of(cell) in column.typed)
        }
        return list(compress(self.block.rows, map(marked.__contains__, column.cells))) if marked else []

    def _is_own_key(self, column: Column) -> bool:
        """Whether the column can tell an item's rows apart, so that its code need not be repeated."""
        return self.summed and column.number > self._key.number and column.role not in ("name", "unit")

    def _kind(self, row: int) -> Kind:
        labels = {column: text for column in self.labels if (text := text_of(column.cells[row]))}
        if self._is_statistic(row, labels) or (self.items[row] not in self.known and self._is_heading(row)):
            return Kind.HEADING
        if self._is_timed and any(column.field for column in labels):
            return Kind.RECORD
        if self._is_total(row, labels):
            return Kind.TOTAL if self.figured[row] or self.is_unreadable(row) else Kind.HEADING
        if not self.figured[row]:
            return Kind.RECORD if self._is_record_without_figure(row, labels) else Kind.HEADING
        if self.items[row] or any(c.field and (self._is_own_key(c) or not self.summed) for c in labels):
            return Kind.RECORD
        if not any(figures[row] for figures in self.figures):
            return Kind.HEADING
        own = any(self._is_own_key(c) and (c.role or c.cells[row] != c.cells[row - 1]) for c in labels)
        return Kind.RECORD if own or (self.summed and self.is_unreadable(row)) else Kind.BARE

    def _is_statistic(self, row: int, labels: Labels) -> bool:
        item, named = self.items[row], marks.STATISTIC.fullmatch
        if not item or (self._date and self._date in labels):
            return any(
                named(text)
                for column, text in labels.items()
                if column is self._date or self._date not in labels
            )
        alone = not labels and item.lower() not in ("min", "max")
        return item not in self.known and bool(named(item)) and (alone or self.block.grid.printed)

    def _is_heading(self, row: int) -> bool:
        block, item = self.block, self.items[row]
        line = _line(block.grid.rows[block.row_numbers[row] - block.grid.first_row])
        if line not in self.top_lines and item == self._key.typed != "":
            message = "a second table with other headings starts here. Move it away, or give it the same."
            block.doubt(self._findings, block.place(row, self._key), message)
        if line in self.top_lines or item == self._key.typed != "":
            return True
        if self.figured[row] and (item or not block.grid.printed):
            return bool(marks.PAGE.search(line)) and (not item or marks.pattern_of(line) in self._titles)
        remarks = (marks.PAGE.search, marks.REMARK.search, marks.RULE.match)
        return self.summed and (marks.pattern_of(line) in self._titles or any(mark(line) for mark in remarks))

    def _is_total(self, row: int, labels: Labels) -> bool:
        """A name may hold the word "total" too, so only a plain label is taken at its word."""
        item, date = self.items[row], self._date
        if date and is_total(labels.get(date)):
            return True
        if item not in self.known and (is_total(item) or (self.summed and item.startswith("*"))):
            # An item may be called Total 0%. It is one if its row is filled in as a total's would not be.
            complete = all(c.cells[row] is not None for c in self.numeric if c.field and c.field.required)
            worded = any(column.field for column in labels) or not is_total(item, alone=True)
            return not (self._defines and complete and worded)
        plain = [column for column, text in labels.items() if is_total(text, alone=True)]
        starred = [c for c in list(labels)[:1] if self.summed and labels[c].startswith("*")]
        if item:
            starred = [c for c in starred if self.block.grid.printed and c.number < self._key.number]
            sure = starred or any(column.role not in ("name", "customer") for column in plain)
            return self.summed and bool(sure) and self.has_parts(row)
        new = (text for column, text in labels.items() if column.cells[row] != column.cells[row - 1])
        dated = date and date in labels and date.number > self._key.number
        return not dated and bool(plain or starred or any(map(marks.TOTAL_WORD.search, new)))

    def _is_record_without_figure(self, row: int, labels: Labels) -> bool:
        """A zero printed as a blank, a group's key or a figure that cannot be read; else it is just words."""
        block, item, after = self.block, self.items[row], self.items[row + 1 : row + 2]
        cells = [cell for c in block.columns if c.field and c is not self._key if (cell := c.cells[row])]
        spoilt = any(
            re.search(r"\d", text) or marks.NO_NUMBER.fullmatch(text) for text in map(text_of, cells)
        )
        if not item:
            return spoilt if block.options else any(is_amount(cell) or could_be_date(cell) for cell in cells)
        if item in self.known or spoilt or any(not isinstance(cell, str) for cell in cells):
            return True
        phrase = bool(re.search("[: ]", item)) and (
            bool(self.known) or self._defines or not self._has_spaced_codes
        )
        coded = bool(re.search(r"[\d#]", item)) and not phrase
        if self.summed and (cells or not self.known or after == [""]):
            # A lone word is a row of units at the top of a list, and a remark at its end.
            return coded or (not phrase and item[0].isalnum() and bool(row if cells else after or labels))
        if self._defines and not (cells or coded) and len(item.split()) < 4:
            self._findings.warn(
                block.place(row, self._key),
                f"{shown(item)} has nothing beside it and was taken as a note. If it should count, fill in "
                "its row.",
            )
        return coded or bool(cells)
