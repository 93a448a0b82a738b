"""Turning the cells of a table's known columns into codes, numbers and dates."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import lru_cache

from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.grid import Cell, CellError, Unreadable, shown
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.fields import DATED, NUMERIC, Field
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.tables.notation import Notation, dates_in
from welch_xl.reading.tables.schema import DEMAND, EXTRACTS, INVENTORY
from welch_xl.reading.tables.values import (
    Reader,
    choice_reader,
    complaint,
    number_reader,
    read_code,
    read_text,
    says_nothing,
)


class Cleaner:
    """``codes`` holds the known codes of each kind, "item" and "line", as far as they have been read."""

    def __init__(self, notation: Notation, codes: Mapping[str, Codes], findings: Findings) -> None:
        self.notation, self.codes, self.findings = notation, codes, findings

    def clean(self, block: Block) -> None:
        """Clean every known column. Codes come first, so that faults in the others can name them."""
        dated = [column for column in block.columns if column.field is DATED]
        self._clean_dated_headings(block, dated)
        shared = self.reader(DATED, [cell for column in dated for cell in column.cells], block)
        columns = [(column, column.field) for column in block.columns if column.field]
        for column, field in sorted(columns, key=lambda pair: pair[1].kind in NUMERIC):
            read = shared if field is DATED else self.reader(field, column.cells, block)
            if field.name == "Description":
                self._blank_errors(block, column)
            # A blank quantity of demand or stock is none, and an Extracts row may be left unfinished.
            needed = (
                field.required
                and block.name != EXTRACTS.name
                and not (field.kind == "quantity" and block.name in (DEMAND.name, INVENTORY.name))
            )
            for row in block.rows:
                self.clean_cell(block, row, column, field, read, subject_of, needed=needed)

    def reader(self, field: Field, cells: list[Cell], block: Block) -> Reader:
        """Reads the cells of one column. Most of a long column's cells are repeats."""
        return lru_cache(maxsize=None, typed=True)(self._reader(field, cells, block))

    def _reader(self, field: Field, cells: list[Cell], block: Block) -> Reader:
        if field.kind in NUMERIC:
            return number_reader(field, self.notation.numbers(cells, block, counts=field.kind == "quantity"))
        if field.kind == "date":
            return self.notation.dates(cells)
        if field.kind == "choice":
            return choice_reader(field)
        if field.kind == "text":
            return read_text
        known = self.codes.get(field.kind, Codes(()))

        def read(cell: Cell) -> Cell:
            code = read_code(cell)
            if code is None or (
                not field.required and says_nothing(code) and not code.isalpha()
            ):  # NA is a code
                return None
            return known.match(code) or code

        return read

    def clean_cell(
        self,
        block: Block,
        row: int,
        column: Column,
        field: Field,
        read: Reader,
        subject: Callable[[Block, int, Column], str],
        *,
        needed: bool = False,
    ) -> None:
        """A cell that cannot be read is reported, marked as spoiled, and left as it was typed."""
        cell = column.cells[row]
        try:
            value = read(cell)
            if value is None and needed:
                raise CellError("is empty")
            column.cells[row] = value
        except CellError as error:
            block.spoiled.add((block.row_numbers[row], column.number))
            self.findings.fault(
                block.place(row, column), f"{subject(block, row, column)} {complaint(error, cell, field)}"
            )

    def _clean_dated_headings(self, block: Block, dated: list[Column]) -> None:
        read = self.notation.dates(dates_in(block) if dated else ())
        seen: dict[date, Column] = {}
        for column in dated:
            try:
                day = read(column.heading)
                if day is None:
                    raise CellError("is empty")
            except CellError as error:
                self.findings.fault(
                    block.place(None, column),
                    f"this week's heading {complaint(error, column.heading, DEMAND.columns[1])}",
                )
                continue
            column.heading = day
            if seen.setdefault(day, column) is not column:
                self.findings.fault(
                    block.place(None, column),
                    f"{day} also heads {block.place(None, seen[day]).cell}. Correct one of the dates, or "
                    "add the columns up.",
                )

    def _blank_errors(self, block: Block, column: Column) -> None:
        """No plan depends on a description."""
        for row, cell in enumerate(column.cells):
            if isinstance(cell, Unreadable):
                column.cells[row] = None
                self.findings.warn(
                    block.place(row, column),
                    f"{subject_of(block, row, column)} is {cell.text} and was left empty. Fix the formula or "
                    "type the text.",
                )


def subject_of(block: Block, row: int, column: Column) -> str:
    """Such as "item 004810, week of 2027-02-01" or "line L1, Hours per week"."""
    key = block.column("Item") or block.column("Line")
    code = key.cells[row] if key and key is not column else None
    parts = (
        [f"{str(key.heading).lower()} {code if isinstance(code, str) else shown(code)}"]
        if key and code
        else []
    )
    day = column.heading if column.field is DATED else block.day(row, "Week")
    if isinstance(day, date):
        parts.append(f"week of {day}")
    if column.field is not DATED:
        parts.append(str(column.heading))
    return ", ".join(parts) or "the demand"
