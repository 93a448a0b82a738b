"""How a table writes its numbers and dates, where they are text and their own column leaves it open."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property

from welch_xl.errors import Place
from welch_xl.reading.cells.dates import DateReader
from welch_xl.reading.cells.grid import Cell, Grid, shown
from welch_xl.reading.cells.numbers import NumberReader
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.fields import DATED, NUMERIC
from welch_xl.reading.detect.findings import Findings


class Notation:
    def __init__(self, grids: Sequence[Grid], blocks: Iterable[Block], findings: Findings) -> None:
        self._grids, self._findings = grids, findings
        self.weeks: Sequence[date] = ()  # the plan's, once they are known
        self._orders = {DateReader(dates_in(block)).form_shown for block in blocks} & {"dmy", "mdy"}

    def dates(self, cells: Iterable[Cell], weeks: Sequence[date] = ()) -> DateReader:
        usual = min(self._orders) if len(self._orders) == 1 else ""
        return DateReader(cells, usual_order=usual, weeks=weeks or self.weeks)

    def numbers(self, cells: Iterable[Cell], block: Block, *, counts: bool) -> NumberReader:
        """The column decides, then its table, then the other evidence if it all agrees."""
        reader = NumberReader(cells, counts=counts)
        if reader.marks_shown or not reader.doubtful:
            return reader
        numeric = [column for column in block.columns if column.field and column.field.kind in NUMERIC]
        marks = NumberReader(cell for column in numeric for cell in column.cells).marks_shown
        if not marks:
            marks = {reader.mark, block.grid.decimal_mark} - {""}
            if not marks and self._book_mark:
                text = reader.doubtful[0]
                reader.mark = self._book_mark
                self._findings.warn(
                    Place(block.grid.name),
                    f"{shown(text)} was read as {shown(reader(text))}, by the decimal mark of the other "
                    "tables. If that is wrong, type such numbers without a thousands separator.",
                )
            marks |= {self._book_mark} - {""}
        reader.mark = min(marks) if len(marks) == 1 else ""
        return reader

    @cached_property
    def _book_mark(self) -> str:
        return NumberReader(cell for grid in self._grids for row in grid.rows for cell in row).mark


def dates_in(block: Block) -> list[Cell]:
    """The cells of a table that should be dates: its Week column, or its dated headings."""
    week = block.column("Week")
    return week.cells if week else [column.heading for column in block.columns if column.field is DATED]
