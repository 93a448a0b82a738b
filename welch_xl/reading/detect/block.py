"""A table found on a sheet: its cells, which reading cleans in place, and where each of them stands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice

from welch_xl.errors import Fault, InputError, Place
from welch_xl.limits import MAX_CELLS
from welch_xl.reading.cells.grid import Cell, Grid, Table, address, is_blank, shown
from welch_xl.reading.detect.fields import Field

_DEEPEST_HEADING = 100  # filled rows above a table


@dataclass
class Column:
    number: int  # as the sheet counts it
    heading: Cell
    cells: list[Cell]
    field: Field | None = None  # None for a column of the planner's own


ColumnKey = Column | Field | str  # a column, its field, or its field's name


@dataclass
class Block:
    """Once it is part of a ``Book``, a block is not changed: an edit makes a new one."""

    name: str
    grid: Grid
    heading_row: int
    row_numbers: list[int]
    columns: list[Column]
    spoiled: set[tuple[int, int]] = field(default_factory=set)  # (row, column) of cells already reported

    @property
    def rows(self) -> range:
        return range(len(self.row_numbers))

    @property
    def filled_columns(self) -> list[Column]:
        """The columns that have a heading or a cell."""
        return [c for c in self.columns if c.heading is not None or any(cell is not None for cell in c.cells)]

    def column(self, key: ColumnKey) -> Column | None:
        if isinstance(key, Column):
            return key
        name = key if isinstance(key, str) else key.name
        return next((column for column in self.columns if column.field and column.field.name == name), None)

    def place(self, row: int | None, column: ColumnKey) -> Place:
        """The place of a cell, or with no row, of its column's heading."""
        found = self.column(column)
        row_number = self.heading_row if row is None else self.row_numbers[row]
        return Place(self.grid.name, address(row_number, (found or self.columns[0]).number))

    def is_spoiled(self, row: int, column: ColumnKey) -> bool:
        found = self.column(column)
        return found is not None and (self.row_numbers[row], found.number) in self.spoiled

    def value(self, row: int, column: ColumnKey) -> Cell:
        """A cleaned cell; None if it is blank, spoiled, or in a column that is absent."""
        found = self.column(column)
        return None if found is None or (self.spoiled and self.is_spoiled(row, found)) else found.cells[row]

    def text(self, row: int, column: ColumnKey) -> str:
        return value if isinstance(value := self.value(row, column), str) else ""

    def number(self, row: int, column: ColumnKey) -> float | None:
        return value if isinstance(value := self.value(row, column), float) else None

    def day(self, row: int, column: ColumnKey) -> date | None:
        return value if isinstance(value := self.value(row, column), date) else None

    def keep_rows(self, rows: Sequence[int]) -> None:
        self.row_numbers = [self.row_numbers[row] for row in rows]
        for column in self.columns:
            column.cells = [column.cells[row] for row in rows]

    def table(self, *, with_empty_columns: bool = False) -> Table:
        columns = self.columns if with_empty_columns else self.filled_columns
        return Table(
            self.name,
            tuple(_heading(column.heading) for column in columns),
            tuple(zip(*(column.cells for column in columns), strict=True)),
            self.grid.name,
            self.heading_row,
            tuple(self.row_numbers),
            tuple(column.number for column in columns),
        )


def filled_rows(grid: Grid, after: int = -1) -> Iterator[tuple[int, Sequence[Cell]]]:
    """The rows that hold something, each with its index in the grid."""
    for index, row in enumerate(islice(grid.rows, after + 1, None), after + 1):
        if row and not all(map(is_blank, row)):
            yield index, row


def top_rows(grid: Grid) -> list[tuple[int, Sequence[Cell]]]:
    """The rows among which a table's headings are looked for."""
    return list(islice(filled_rows(grid), _DEEPEST_HEADING))


def cut(name: str, grid: Grid, heading_index: int, headings: Sequence[Cell]) -> Block:
    """Everything in and under a row of headings, without the empty rows and columns."""
    body = list(filled_rows(grid, heading_index))
    width = max([len(headings), *(len(row) for _, row in body)])
    used = (
        {
            index
            for row in (headings, *(row for _, row in body))
            for index in range(len(row))
            if not is_blank(row[index])
        }
        if width > len(headings) or any(map(is_blank, headings))
        else range(width)
    )
    if len(used) * len(body) > MAX_CELLS:
        message = f"the table spans more than {MAX_CELLS:,} cells. Delete what the plan does not need."
        raise InputError(Fault(Place(grid.name), message))
    columns = [
        Column(grid.first_column + index, cell_at(headings, index), [cell_at(row, index) for _, row in body])
        for index in sorted(used)
    ]
    row_numbers = [grid.first_row + index for index, _ in body]
    return Block(name, grid, grid.first_row + heading_index, row_numbers, columns)


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return None if index >= len(row) or is_blank(row[index]) else row[index]


def laid_out(table: Table) -> Grid:
    """A table as a grid. Its cells stand where they were read, as far as that is still known."""
    columns = (
        table.column_numbers
        if len(table.column_numbers) == len(table.headings)
        else range(1, len(table.headings) + 1)
    )
    numbers = (
        table.row_numbers
        if len(table.row_numbers) == len(table.rows)
        else range(table.heading_row + 1, table.heading_row + 1 + len(table.rows))
    )
    rows: list[Sequence[Cell]] = [()] * max([table.heading_row, *numbers])
    for number, cells in zip([table.heading_row, *numbers], [table.headings, *table.rows], strict=True):
        row: list[Cell] = [None] * max(columns, default=0)
        for column, cell in zip(columns, cells, strict=False):
            row[column - 1] = cell
        rows[number - 1] = row
    return Grid(table.sheet or table.name, rows)


def _heading(cell: Cell) -> str | date:
    return cell if isinstance(cell, str | date) else "" if cell is None else shown(cell)
