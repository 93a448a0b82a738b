"""Reading and changing clean tables. A changed table remembers where its cells stood."""

from collections.abc import Callable
from dataclasses import replace

from welch_xl.errors import Place
from welch_xl.reading.cells.grid import Cell, Table, address

Record = dict[object, Cell]


def records(table: Table | None) -> list[Record]:
    """The rows by heading. Of two columns with one heading, the first counts."""
    if table is None:
        return []
    return [dict(reversed(list(zip(table.headings, row, strict=True)))) for row in table.rows]


def place_of(table: Table, row: int, heading: str) -> Place:
    column = table.headings.index(heading) if heading in table.headings else 0
    return Place(table.sheet, address(table.row_numbers[row], table.column_numbers[column]))


def with_cell(table: Table, row: int, heading: str, value: Cell) -> Table:
    """A column that is missing is added on the right."""
    if heading not in table.headings:
        table = replace(
            table,
            headings=(*table.headings, heading),
            rows=tuple((*cells, None) for cells in table.rows),
            column_numbers=(*table.column_numbers, max(table.column_numbers) + 1),
        )
    cells = list(table.rows[row])
    cells[table.headings.index(heading)] = value
    return replace(table, rows=(*table.rows[:row], tuple(cells), *table.rows[row + 1 :]))


def with_setting(settings: Table, name: str, value: Cell) -> Table:
    """A setting that is missing is added below, unless it is to be empty."""
    names = [record["Setting"] for record in records(settings)]
    if name in names:
        return with_cell(settings, names.index(name), "Value", value)
    if value is None:
        return settings
    settings = replace(
        settings,
        rows=(*settings.rows, (None,) * len(settings.headings)),
        row_numbers=(*settings.row_numbers, max((settings.heading_row, *settings.row_numbers)) + 1),
    )
    return with_cell(with_cell(settings, len(names), "Setting", name), len(names), "Value", value)


def without_rows(table: Table, goes: Callable[[Record], bool]) -> Table:
    kept = [row for row, record in enumerate(records(table)) if not goes(record)]
    return replace(
        table,
        rows=tuple(table.rows[row] for row in kept),
        row_numbers=tuple(table.row_numbers[row] for row in kept),
    )
