"""An extract's item, date and quantity columns, read for every row before any row is judged."""

import re
from collections.abc import Sequence
from itertools import chain

from welch_xl.errors import InputError
from welch_xl.limits import MAX_CELLS
from welch_xl.reading.cells.codes import code_text
from welch_xl.reading.cells.grid import Cell, CellError, Unreadable, is_blank, shown
from welch_xl.reading.extracts.forms.source import Source
from welch_xl.reading.extracts.layout import Layout, text_of
from welch_xl.reading.extracts.options import Options
from welch_xl.reading.extracts.quantities import read_quantities

_CONTINUED = re.compile(r" ?\(?\bcont(?:inued|'d|d)?\.?\)$| continued$", re.IGNORECASE)
_ROUNDED_CODE = re.compile(r"\d[.,]\d+E\+\d\d")


class ParsedColumns:
    """Each list has an entry for every row of the grid."""

    def __init__(self, source: Source, layout: Layout, options: Options) -> None:
        self.source, self.layout = source, layout
        rows = source.grid.rows
        if len(rows) * len(layout.quantities) > MAX_CELLS:
            raise InputError(f"the table has more than {MAX_CELLS:,} cells. Export fewer rows or weeks.")
        self.bad_codes: dict[str, str] = {}
        item_cells = self.column(layout.item)
        self.codes = {cell: self._code(cell) for cell in set(item_cells)}
        self.items = [self.codes[cell] for cell in item_cells]
        dates = self.column(layout.date)
        blank_dates = set(filter(is_blank, set(dates)))
        self.dated = [cell not in blank_dates for cell in dates]

        top = layout.heading_rows.stop
        figures = (*layout.quantities, *([] if layout.row_total is None else [layout.row_total]))
        cells = {column: self.column(column) for column in figures}
        self.read = read_quantities(
            chain.from_iterable(column[top:] for column in cells.values()), source, layout, options
        )
        #: By column. None is blank or unreadable.
        self.values = {column: list(map(self.read.values.get, cells[column])) for column in figures}
        #: By row, the first column whose quantity cannot be read, and its cell.
        self.unreadable: dict[int, tuple[int, Cell]] = {}
        for column in reversed(layout.quantities) if self.read.faults else ():
            bad = {
                index: (column, cell) for index, cell in enumerate(cells[column]) if cell in self.read.faults
            }
            self.unreadable |= bad
        self.amounts = self._amounts()

    def column(self, column: int | None) -> list[Cell]:
        rows = self.source.grid.rows
        if column is None:
            return [None] * len(rows)
        cells = [row[column] if column < len(row) else None for row in rows]
        if self.source.sheet:  # as a key of a dictionary, TRUE would pass for 1
            return [Unreadable(shown(cell)) if isinstance(cell, bool) else cell for cell in cells]
        return cells

    def cell(self, index: int, column: int | None) -> Cell:
        row = self.source.grid.rows[index]
        return row[column] if column is not None and column < len(row) else None

    def _code(self, cell: Cell) -> str:
        try:
            code = _CONTINUED.sub("", code_text(cell)).removeprefix("'")
        except CellError as error:
            self.bad_codes[text_of(cell)] = str(error)
            return text_of(cell)
        if _ROUNDED_CODE.fullmatch(code):
            self.bad_codes[code] = f"is {shown(code)}: Excel has rounded the code as if it were a number"
        return code

    def _amounts(self) -> Sequence[float | None]:
        """Each row's quantity, or the sum of its weeks."""
        if not self.layout.weeks:
            return self.values[self.layout.quantities[0]]
        weeks = zip(*(self.values[column] for column in self.layout.quantities), strict=True)
        return [
            None if index in self.unreadable or row.count(None) == len(row) else sum(filter(None, row))
            for index, row in enumerate(weeks)
        ]
