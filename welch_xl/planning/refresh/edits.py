"""Changing clean tables, by the schema's fields. An edit makes a new block, whose cells keep their places."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from welch_xl.errors import Fault
from welch_xl.limits import LARGEST_NUMBER
from welch_xl.reading.cells.grid import Cell, CellError, Grid, shown
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.fields import DATED, Field, TableSchema
from welch_xl.reading.detect.names import key
from welch_xl.reading.detect.periods import days_of, is_past_due
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.clean import subject_of
from welch_xl.reading.tables.schema import SETTING, VALUE
from welch_xl.reading.tables.values import complaint


def empty_block(schema: TableSchema, fields: Sequence[Field]) -> Block:
    """A table for a sheet that is still to be made."""
    columns = [Column(number, field.name, [], field) for number, field in enumerate(fields, 1)]
    return Block(schema.name, Grid(schema.name, []), 1, [], columns, schema=schema)


def with_cell(block: Block, row: int, field: Field, value: Cell) -> Block:
    """A column that is missing is added on the right."""
    block = _copy(block)
    if (column := block.column(field)) is None:
        column = Column(block.columns[-1].number + 1, field.name, [None] * len(block.rows), field)
        block.columns.append(column)
    column.cells[row] = value
    return block


def with_setting(settings: Block, field: Field, value: Cell) -> Block:
    """A setting that is missing is added below, unless it is to be empty."""
    for row in settings.rows:
        if settings.text(row, SETTING) == field.name:
            return with_cell(settings, row, VALUE, value)
    if value is None:
        return settings
    row = len(settings.rows)
    return with_cell(with_cell(_with_empty_row(settings), row, SETTING, field.name), row, VALUE, value)


def without_rows_before(block: Block, field: Field, start: date) -> Block:
    """Drop the rows whose date in the column is earlier than ``start``."""
    block = _copy(block)
    days = [block.day(row, field) or start for row in block.rows]
    block.keep_rows([row for row in block.rows if days[row].toordinal() >= start.toordinal()])
    return block


def with_refilled(book: Book, schema: TableSchema, new: Block) -> Book:
    """Put in a table whose figures are all new. What was found wrong with the old figures goes with them.

    What was found about a heading that stays still holds. A fault there counts where the heading could
    be taken for a week or for one of the table's own.
    """
    old = book.blocks.get(schema)
    names = {key(field.name) for field in schema.columns}

    def standing(found: Sequence[Fault], counts: Callable[[Column], bool]) -> tuple[Fault, ...]:
        places = {old.place(None, c) for c in old.columns if counts(c)} if old else set()
        return tuple(fault for fault in found if not book.concerns(fault, schema) or fault.place in places)

    def misleads(column: Column) -> bool:
        if column.field is DATED:
            return column.heading is not None and not (days_of(column.heading) or is_past_due(column.heading))
        return column.field is None and key(str(column.heading)) in names

    return replace(
        book.with_block(schema, new),
        faults=(*standing(book.faults, misleads), *_past_the_limit(new)),
        warnings=standing(book.warnings, lambda column: column.field is None),
    )


def _past_the_limit(block: Block) -> Iterator[Fault]:
    """Quantities that the workbook could not be read with."""
    for column in block.columns:
        for row, cell in enumerate(column.cells):
            if column.field and isinstance(cell, float) and abs(cell) > LARGEST_NUMBER:
                said = complaint(CellError(f"is {shown(cell)}"), cell, column.field)
                yield Fault(block.place(row, column), f"{subject_of(block, row, column)} {said}")


def _with_empty_row(block: Block) -> Block:
    block = _copy(block)
    block.row_numbers.append(max([block.heading_row, *block.row_numbers]) + 1)
    for column in block.columns:
        column.cells.append(None)
    return block


def _copy(block: Block) -> Block:
    columns = [replace(column, cells=list(column.cells)) for column in block.filled_columns]
    return replace(block, row_numbers=list(block.row_numbers), columns=columns)
