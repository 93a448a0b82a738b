"""Cells that count for more than their own row: merged ones, and keys written on a group's first row only."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import compress, pairwise

from welch_xl.errors import Fault, InputError, Place
from welch_xl.reading.cells.codes import loose
from welch_xl.reading.cells.grid import Cell, shown, text_of
from welch_xl.reading.cells.numbers import is_figure
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.headings import is_named
from welch_xl.reading.detect.marks import is_total
from welch_xl.reading.detect.options import Condition, setting


def merged_ranges(block: Block) -> Iterator[tuple[list[int], list[Column]]]:
    """The rows and columns of each merged range that begins in the table's body."""
    numbers = [column.number for column in block.columns]
    for top, left, bottom, right in block.grid.merged:
        rows = range(bisect_left(block.row_numbers, top), bisect_right(block.row_numbers, bottom))
        columns = block.columns[bisect_left(numbers, left) : bisect_right(numbers, right)]
        if rows and columns and (block.row_numbers[rows[0]], columns[0].number) == (top, left):
            yield list(rows), columns


def fill_merged(block: Block, findings: Findings, *, summed: bool) -> None:
    """A cell merged down counts for each of its rows. In a table whose quantities are ``summed``, one
    that is merged over several items or weeks could be for each of them or for all together."""
    amounts = []
    for rows, columns in merged_ranges(block):
        first = columns[0]
        if summed and first.field and first.field.kind == "quantity":
            amounts.append((rows, columns))
        else:
            first.cells[rows[0] : rows[-1] + 1] = [first.cells[rows[0]]] * len(rows)
    keys = [column for column in block.columns if column.field and column.field.kind in ("item", "date")]
    for rows, columns in amounts:
        records = {tuple(column.cells[row] for column in keys) for row in rows}
        cell = columns[0].cells[rows[0]]
        if cell and (len(records) > 1 or any(column.field for column in columns[1:])):
            findings.fault(
                block.place(rows[0], columns[0]),
                f"{shown(cell)} is merged over several items or weeks. Unmerge it and give each its own "
                "quantity.",
            )


def fill_keys(
    block: Block, items: list[str], kept: list[bool], totals: Sequence[int], findings: Findings
) -> list[str]:
    """Fill down the item, the date and the filter's columns in the ``kept`` rows. Returns each row's item."""
    key, records = block.key, list(compress(block.rows, kept))
    conditions = block.options.conditions if block.options else []
    filters = [_column_of(block, condition) for condition in conditions]
    for column in block.columns:
        if (
            column is block.required("date")
            or column.role == "year"
            or (column in filters and not column.field)
        ):
            _fill_down(block, column, records, set(totals))
    if all(map(items.__getitem__, records)) or (_is_repeated(key, records) and not block.grid.printed):
        return items
    items, names = items.copy(), [column.cells for column in block.columns if _holds_names(column, block)]
    named = {row for cells in names for row in compress(block.rows, cells)}
    first, told = None, block.grid.printed
    for row in sorted([*records, *(row for row in totals if items[row] and not is_total(items[row]))]):
        if items[row]:
            first = row
        elif first is not None and (row not in named or all(c[row] in (None, c[first]) for c in names)):
            items[row], key.cells[row] = items[first], key.cells[first]
            if not told:
                findings.note(
                    block.place(row, key),
                    "this row and any others with no item count for the item above them.",
                )
                told = True
    return items


def _holds_names(column: Column, block: Block) -> bool:
    """A name of its own shows that a row with no code is another item."""
    if column.field or column.role or block.grid.printed:
        return column.role == "name"
    cells = column.sample
    return (
        len(set(cells)) > 0.8 * len(cells) > 2
        and not column.mostly(is_figure)
        and len(set(block.key.sample)) > 1
    )


def _is_repeated(column: Column, records: list[int]) -> bool:
    """A key that stands on row after row is not left out for being the same."""
    cells = column.cells
    return any(cells[row] == cells[after] is not None for row, after in pairwise(records) if after == row + 1)


def _fill_down(block: Block, column: Column, records: list[int], totals: set[int]) -> None:
    cells, leads = column.cells, column.number < block.key.number
    if None not in map(cells.__getitem__, records):
        return
    if _is_repeated(column, records) and (leads or not block.grid.printed):
        return
    held: Cell = None
    kept = set(records)
    for row in block.rows:
        if row in kept:
            # A key to the right of the item starts afresh with each item.
            if cells[row] is not None or not (leads or block.key.cells[row] is None):
                held = cells[row]
            elif held is None and leads:
                return
            cells[row] = held
        elif leads and row not in totals and [c for c in block.columns if c.cells[row]] == [column]:
            held = held if " " in text_of(cells[row]) else cells[row]


def filtered(block: Block, records: list[int]) -> list[int]:
    """The rows that pass an extract's filter."""
    for condition in block.options.conditions if block.options and records else ():
        cells = _column_of(block, condition).cells
        wanted = {value and loose(value) for value in condition.values}
        texts = {cell: text_of(cell) for cell in set(map(cells.__getitem__, records))}
        fits = {
            cell: ((text and loose(text)) in wanted) != condition.excludes for cell, text in texts.items()
        }
        if not (records := [row for row in records if fits[cells[row]]]):
            seen = ", ".join(map(shown, sorted(set(texts.values()))[:12]))
            message = f"the filter keeps no rows: {condition.column} holds {seen}. Mend {setting('filter')}."
            raise InputError(Fault(Place(block.grid.name), message))
    return records


def _column_of(block: Block, condition: Condition) -> Column:
    found = [column for column in block.columns if is_named(condition.column, column.typed, column.number)]
    if len(found) != 1:
        message = (
            f'the filter\'s column "{condition.column}" is not one of the headings '
            f"{', '.join(column.title for column in block.columns[:30])}. Mend {setting('filter')}."
        )
        raise InputError(Fault(Place(block.grid.name), message))
    return found[0]
