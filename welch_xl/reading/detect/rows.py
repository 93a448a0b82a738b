"""Telling a table's records from its totals, notes and repeated headings, and checking the totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, pairwise

from welch_xl.reading.cells.codes import Codes, bare_code
from welch_xl.reading.cells.dates import could_be_date
from welch_xl.reading.cells.grid import Cell, shown, text_of
from welch_xl.reading.cells.numbers import is_figure
from welch_xl.reading.detect import marks
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.columns import mostly
from welch_xl.reading.detect.fields import NUMERIC
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.keys import fill_keys, filtered
from welch_xl.reading.detect.notation import Notation
from welch_xl.reading.detect.subtotals import Subtotals
from welch_xl.reading.detect.totals import Figures, Sums, agrees

_MOST_WRONG_TOTALS = 20
_WORD = re.compile(r"[^\W\d]{2}|\*")
_KEY_ROLES = ("place", "document", "customer")  # these tell rows apart, though they may hold plain numbers
_RECORD, _HEADING, _TOTAL, _BARE = range(4)  # a bare row has figures, and neither an item nor a label


@dataclass(frozen=True)
class Tally:
    """What became of the rows that are not in the table any more."""

    headings: int = 0
    totals: int = 0
    filtered: int = 0
    checked: bool = True  # the totals could be compared with the rows


def keep_records(block: Block, known: Codes | None, notation: Notation, findings: Findings) -> Tally:
    """Drop the rows that are no records, or that an extract's filter leaves out.

    ``known`` holds the codes that the table's key refers to; it is None if the table defines them.
    """
    return _Rows(block, known, notation, findings).keep()


def _line(row: Sequence[Cell]) -> str:
    return " ".join(filter(None, map(text_of, row)))


class _Rows:
    def __init__(self, block: Block, known: Codes | None, notation: Notation, findings: Findings) -> None:
        self._block, self._notation, self._findings = block, notation, findings
        self._key, self._date, self._summed = block.key, block.required("date"), bool(block.schema.extract)
        self._defines = known is None
        self._numeric = [column for column in block.columns if column.field and column.field.kind in NUMERIC]
        self._figures = [self._figures_of(column) for column in self._numeric]
        blank = (None,) * len(self._figures)
        self._figured = list(map(blank.__ne__, zip(*self._figures, strict=True))) or [False] * len(block.rows)
        self._labels = [
            column
            for column in block.columns
            if column is not self._key and column not in self._numeric
            if column.field or column.role in _KEY_ROLES or not mostly(is_figure, column)
        ]
        codes = {cell: bare_code(text_of(cell)) for cell in set(self._key.cells)}
        self._own_items = self._items = list(map(codes.__getitem__, self._key.cells))
        self._known = {
            codes[cell] for cell in codes if known and cell is not None and known.has_like(codes[cell])
        }
        top = block.grid.rows[: block.heading_row - block.grid.first_row + 1]
        self._heading_lines = set(map(_line, top))
        self._titles = {marks.pattern_of(line) for line in self._heading_lines if _WORD.search(line)}
        self._key_headings = {self._key.typed, *self._key.typed.split()[:1]} - {""} - self._known
        self._marked = self._marked_rows()

    def _figures_of(self, column: Column) -> Figures:
        return list(map(self._notation.numbers_of(column, self._block).values.get, column.cells))

    def _marked_rows(self) -> set[int]:
        """The rows with a label, a page number or a heading in them."""
        rows: set[int] = set()
        for column in (self._key, *self._labels):
            keyed = column in (self._key, self._date)
            marked = {
                cell
                for cell in set(column.cells)
                if isinstance(cell, str) and _WORD.search(cell)
                if marks.is_total(cell, alone=not keyed)
                or cell.lstrip().startswith("*")
                or marks.STATISTIC.fullmatch(cell)
                or marks.PAGE.search(cell)
                or (keyed and text_of(cell) in self._key_headings)
            }
            rows.update(compress(self._block.rows, map(marked.__contains__, column.cells)) if marked else ())
        return rows

    def keep(self) -> Tally:
        block, date = self._block, self._date
        # Most rows are plainly records: they have a figure and their last key, and nothing to give pause.
        keys = date.cells if date and self._summed and date.number > self._key.number else self._key.cells
        odd = {row for row, figured in enumerate(self._figured) if not figured or keys[row] is None}
        for column, figures in zip(self._numeric, self._figures, strict=True) if self._figures[1:] else ():
            odd.update(row for row, cell in enumerate(column.cells) if cell and figures[row] is None)
        kinds = {row: self._kind(row) for row in sorted(odd | self._marked)}
        bare = self._bare_rows_to_try(kinds)
        kept = [kinds.get(row, _RECORD) == _RECORD for row in block.rows]
        totals = [row for row, kind in kinds.items() if kind in (_TOTAL, _BARE)]
        self._counted = [one and figured for one, figured in zip(kept, self._figured, strict=True)]
        unlabelled: list[int] = []
        if self._summed:
            self._items = fill_keys(block, self._own_items, kept, totals, self._findings)
            arguments = (self._labels, self._own_items, self._items, self._known, self._counted, self._sums)
            unlabelled = Subtotals(*arguments).find(bare)
            for row in unlabelled:
                kept[row] = False
            self._tell_of_subtotals(unlabelled, [row for row in self._marked if kept[row]])
        checked = not any(self._is_unreadable(row) for row in odd if kinds[row] != _HEADING)
        if totals and (checked or not self._summed):
            for row in self._check([row for row in totals if self._figured[row]], kinds):
                kept[row] = True  # to be reported with the cells
        if checked and self._summed:
            self._check_across(kept)
        records = list(compress(block.rows, kept))
        totals = [row for row in totals if not kept[row]]
        taken = filtered(block, records)
        headings = len(block.rows) - len(records) - len(totals) - len(unlabelled) + block.grid.captions
        headings += len(self._heading_lines - {""})
        block.keep_rows(taken)
        return Tally(headings, len(totals) + len(unlabelled), len(records) - len(taken), checked)

    def _kind(self, row: int) -> int:
        block, item, figured = self._block, self._own_items[row], self._figured[row]
        line = _line(block.grid.rows[block.row_numbers[row] - block.grid.first_row])
        labels = {column: text for column in self._labels if (text := text_of(column.cells[row]))}
        if item not in self._known and self._is_heading(row, line, labels):
            return _HEADING
        if self._is_total(row, labels):
            return _TOTAL if figured or self._is_unreadable(row) else _HEADING
        if not figured:
            return _RECORD if self._is_record_without_figure(row, labels) else _HEADING
        keyed = [
            c for c in labels if c.field or (c.number > self._key.number and c.role not in ("name", "unit"))
        ]
        if item or (self._summed and self._date in keyed and self._date.number > self._key.number):
            return _RECORD
        if not any(figures[row] for figures in self._figures) and not (keyed and not self._summed):
            return _HEADING
        own = [column for column in keyed if column.cells[row] != column.cells[row - 1] or column.role]
        return (
            _RECORD
            if any(c.number > self._key.number for c in own) or (keyed and not self._summed)
            else _BARE
        )

    def _is_heading(self, row: int, line: str, labels: dict[Column, str]) -> bool:
        item, printed = self._own_items[row], self._block.grid.printed
        if line in self._heading_lines:
            return True
        if item == self._key.typed != "":
            message = "a second table with other headings starts here. Move it away, or give it the same."
            self._block.doubt(self._findings, self._block.place(row, self._key), message)
            return True
        if not self._summed:
            return bool(marks.STATISTIC.fullmatch(item)) and not labels and len(item) > 3
        if any(map(marks.STATISTIC.fullmatch, (item, *labels.values()))):
            alone = not labels and item.lower() not in ("min", "max")
            if (not item and self._date not in labels) or (
                marks.STATISTIC.fullmatch(item) and (printed or alone)
            ):
                return True
        if self._figured[row] and (item or not printed):
            return bool(marks.PAGE.search(line)) and (not item or marks.pattern_of(line) in self._titles)
        remarks = (marks.PAGE.search, marks.REMARK.search, marks.RULE.match)
        return marks.pattern_of(line) in self._titles or any(remark(line) for remark in remarks)

    def _is_total(self, row: int, labels: dict[Column, str]) -> bool:
        """A name may hold the word "total" too, so only a plain label is taken at its word."""
        item = self._own_items[row]
        if self._date and marks.is_total(labels.get(self._date)):
            return True
        if item not in self._known and (marks.is_total(item) or (self._summed and item.startswith("*"))):
            # An item may be called Total 0%. It is one if its row is filled in as a total's would not be.
            complete = all(c.cells[row] is not None for c in self._numeric if c.field and c.field.required)
            worded = any(column.field for column in labels) or not marks.is_total(item, alone=True)
            return not (self._defines and complete and worded)
        starred = self._summed and next(iter(labels.values()), "").startswith("*")
        if not item:
            worded = any(
                marks.TOTAL_WORD.search(text) and column.cells[row] != column.cells[row - 1]
                for column, text in labels.items()
            )
            return (starred or worded or any(marks.is_total(t, alone=True) for t in labels.values())) and (
                not self._date or self._date not in labels or self._date.number < self._key.number
            )
        plain = any(
            marks.is_total(t, alone=True) for c, t in labels.items() if c.role not in ("name", "customer")
        )
        first = next(iter(labels), self._key).number < self._key.number
        return (
            self._summed
            and (plain or (starred and first and self._block.grid.printed))
            and self._has_parts(row)
        )

    def _has_parts(self, row: int) -> bool:
        """Whether a total's item has other rows. If it has none, the total is all there is to read."""
        return self._own_items[row] in self._unmarked_items or self._own_items[row + 1 : row + 2] == [""]

    @cached_property
    def _unmarked_items(self) -> set[str]:
        return {item for row, item in enumerate(self._own_items) if row not in self._marked}

    @cached_property
    def _has_spaced_codes(self) -> bool:
        return any(
            " " in item and not marks.is_total(item) for item in set(compress(self._own_items, self._figured))
        )

    def _is_record_without_figure(self, row: int, labels: dict[Column, str]) -> bool:
        """A zero printed as a blank, a group's key or a figure that cannot be read; else it is just words."""
        item = self._own_items[row]
        cells = [c.cells[row] for c in self._block.columns if c.field and c is not self._key]
        texts = [cell for cell in cells if isinstance(cell, str)]
        if item in self._known or any(
            re.search(r"\d", text) or marks.NO_NUMBER.fullmatch(text) for text in texts
        ):
            return True
        if not item:
            return any(map(could_be_date, cells)) or (self._is_unreadable(row) and bool(labels))
        filled, phrase = any(cell is not None for cell in cells), ":" in item or " " in item
        phrase &= bool(self._known) or self._defines or not self._has_spaced_codes
        if self._summed and (filled or not self._known or self._own_items[row + 1 : row + 2] == [""]):
            stored = any(cell and not isinstance(cell, str) for cell in cells)
            # A word with no figure is a remark at the end of a list, and a row of units at its top.
            edge = not row if filled else not (labels or self._own_items[row + 1 :])
            alone = edge and not re.search(r"\d", item)
            return stored or (not phrase and not alone and (item[0].isalnum() or filled))
        if filled or (re.search(r"[\d#]", item) and not phrase):
            return True
        if self._defines and len(item.split()) < 4:
            self._findings.warn(
                self._block.place(row, self._key),
                f"{shown(item)} has nothing beside it and was taken as a note. If it should count, fill in "
                "its row.",
            )
        return False

    def _is_unreadable(self, row: int) -> bool:
        pairs = zip(self._numeric, self._figures, strict=True)
        return any(figures[row] is None and column.cells[row] is not None for column, figures in pairs)

    def _bare_rows_to_try(self, kinds: dict[int, int]) -> list[int]:
        """In a report, a row that shows only its figure may be a record, if a later total will check that."""
        last = max((row for row, kind in kinds.items() if kind == _TOTAL), default=0)
        bare = [
            row
            for row, kind in kinds.items()
            if kind == _BARE and self._block.grid.printed and row < last
            if not any(column.cells[row] for column in self._labels)
            if not (row - 1 in self._marked and kinds[row - 1] == _HEADING and self._says_total(row - 1))
        ]
        kinds.update(dict.fromkeys(bare, _RECORD))
        keys = [column.cells for column in self._labels if column.field or column.role in _KEY_ROLES]
        unkeyed = (
            row for row, kind in kinds.items() if kind == _RECORD and not any(cells[row] for cells in keys)
        )
        return bare or [row for row in unkeyed if self._figured[row] and not self._own_items[row]]

    def _says_total(self, row: int) -> bool:
        return any(marks.is_total(column.cells[row]) for column in (self._key, *self._labels))

    def _sums(self, without: Sequence[int] = ()) -> Sums:
        counted = self._counted.copy()
        for row in without:
            counted[row] = False
        return Sums(self._figures, counted, self._items, self._gaps)

    @cached_property
    def _gaps(self) -> list[int]:
        numbers = enumerate(pairwise(self._block.row_numbers), 1)
        return [row for row, (above, number) in numbers if number > above + 1]

    def _tell_of_subtotals(self, dropped: list[int], marked: list[int]) -> None:
        block = self._block
        if unsaid := sorted(row for row in dropped if not self._says_total(row)):
            numbers = listing([str(block.row_numbers[row]) for row in unsaid], 6)
            tell = self._findings.note if unsaid[1:] else self._findings.warn
            tell(
                block.place(unsaid[0], self._key),
                f"left out as the subtotals or the parts of their neighbours: row{'s' * bool(unsaid[1:])} "
                f"{numbers}. Any that should count must be filled in like the others.",
            )
        for row in sorted(marked):
            if any(marks.is_total(c.cells[row], alone=True) for c in self._labels) and self._has_parts(row):
                message = "this row says total, but is not the sum of its item's other rows, and was counted."
                self._findings.warn(block.place(row, self._key), f"{message} If it is a total, delete it.")
                break

    def _check(self, totals: list[int], kinds: dict[int, int]) -> list[int]:
        """Report the totals that differ from their rows. Returns the bare rows that are no totals."""
        block, sums = self._block, self._sums()
        wrong: list[int] = []
        for before, row in pairwise([-1, *totals]):
            bare = kinds[row] == _BARE
            if len(wrong) >= _MOST_WRONG_TOTALS or not (bare or self._summed):
                continue
            sides = "both" if self._summed else "above"
            span = sums.covered(row, sides, near=True)
            if not span and self._summed and self._is_summary(row, sums):
                continue
            rounded = not bare or sums.has_fractions or row == block.rows[-1]
            span = span or sums.covered(row, sides) or sums.covered(row, sides, rounded=rounded)
            if span and (self._summed or len(sums.rows(span)) > 1):
                continue
            wrong.append(row)
            if not bare:
                span = range(before + 1, row) if before + 1 < row else block.rows
                column, total, added = max(
                    (
                        (c, x, sums.added(c, span))
                        for c, cells in enumerate(self._figures)
                        if (x := cells[row]) is not None
                    ),
                    key=lambda found: abs(found[1] - found[2]),
                )
                self._differs(row, self._numeric[column], total, added, "the rows")
        unchecked = totals[totals.index(wrong[-1]) + 1 :] if len(wrong) >= _MOST_WRONG_TOTALS else []
        return [row for row in (*wrong, *unchecked) if kinds[row] == _BARE]

    def _is_summary(self, row: int, sums: Sums) -> bool:
        """Whether the row counts the items, or adds up the scattered rows that it names."""
        keys = [self._key, *(column for column in self._labels if column.cells[row] is not None)]
        if "items" in _line([column.cells[row] for column in keys]).lower():
            items = list(compress(self._items, self._counted))
            if self._figures[0][row] in (len(items), len(set(items))):
                return True
        return sums.names_a_group(row, keys)

    def _check_across(self, kept: list[bool]) -> None:
        """A column of totals beside the weeks."""
        block, dated = self._block, self._block.dated
        totals = [
            column
            for column in block.columns
            if not column.field and marks.is_total(column.typed, alone=True)
        ]
        if len(totals) == 1 and dated and not dated[0].number < totals[0].number < dated[-1].number:
            rows = zip(block.rows, self._figures_of(totals[0]), zip(*self._figures, strict=True), strict=True)
            for row, total, parts in compress(rows, kept):
                if total is not None and not agrees(total, added := sum(filter(None, parts)), parts):
                    self._differs(row, totals[0], total, added, "its weeks")
                    break

    def _differs(self, row: int, column: Column, total: float, added: float, parts: str) -> None:
        block = self._block
        remedy = "The total was not used: check the figures, and correct it."
        if block.options:
            remedy = "Rows may be lost or altered: have the extract made again."
        said = (
            f"the total under {column.title} is {shown(total)}, but {parts} add up to {round(added, 6):.15g}."
        )
        block.doubt(self._findings, block.place(row, column), f"{said} {remedy}")
