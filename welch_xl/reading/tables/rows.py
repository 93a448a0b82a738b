"""Telling a table's records from its totals, notes and repeated headings, and filling its merged cells."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Sequence

from welch_xl.errors import Place
from welch_xl.reading.cells.codes import Codes, code_text
from welch_xl.reading.cells.dates import could_be_date
from welch_xl.reading.cells.grid import Cell, Unreadable, address, shown
from welch_xl.reading.cells.numbers import readings
from welch_xl.reading.detect.block import Block, Column, cell_at
from welch_xl.reading.detect.fields import NUMERIC
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.names import is_total

_MOST_FAILED_SUMS = 3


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


def check_commas(block: Block, findings: Findings) -> None:
    """In a file parted by commas, 4,602 without quotes is two fields, and would be read as 4."""
    rows, first = block.grid.rows, block.grid.first_row
    if not block.grid.decimal_mark:
        return
    width = len(rows[block.heading_row - first])
    for number in block.row_numbers:
        if any(map(is_figure, rows[number - first][width:])):
            place = Place(block.grid.name, address(number, width + 1))
            findings.fault(
                place,
                "this row has more fields than there are headings. Put quotes round a number or text that "
                "holds a comma, or add the heading.",
            )


def keep_records(block: Block, key: Column, known: Codes | None, findings: Findings) -> None:
    """Drop the rows that are no records. ``known`` holds the codes that the ``key`` column may refer to."""
    others = [column for column in block.columns if column.field and column is not key]
    codes = {
        cell for cell in set(key.cells) if known and isinstance(cell, str) and known.has_like(code_text(cell))
    }
    labels = [key, *(column for column in others if column.field and column.field.kind == "date")]
    totals = {cell for column in labels for cell in set(column.cells) if is_total(cell)} - codes
    heading = cell_at(
        block.grid.rows[block.heading_row - block.grid.first_row], key.number - block.grid.first_column
    )
    kept: list[int] = []
    since_total = failed_sums = 0
    for row, code in enumerate(key.cells):
        if code is None:
            if not any(is_figure(column.cells[row]) for column in others):
                continue
            # A row with no code is a fault unless it is a total, so a few failed sums are enough.
            summed = failed_sums < _MOST_FAILED_SUMS and not any(column.cells[row] for column in labels)
            if any(is_total(column.cells[row]) for column in block.columns) or (
                summed and any(sums_up(others, row, above) for above in (kept[since_total:], kept))
            ):
                since_total = len(kept)
                continue
            failed_sums += 1
        elif totals and _is_total_row(labels, others, row, totals, defines=known is None):
            since_total = len(kept)
            continue
        elif code not in codes and code in (heading, key.heading):
            continue
        elif code not in codes and _is_note(code) and all(column.cells[row] is None for column in others):
            if known is None and len(str(code).split()) < 4:
                findings.warn(
                    block.place(row, key),
                    f"{shown(code)} has nothing beside it and was taken as a note. If it should count, fill "
                    "in its row.",
                )
            continue
        kept.append(row)
    if len(kept) < len(key.cells):
        block.keep_rows(kept)


def _is_total_row(
    labels: list[Column], others: list[Column], row: int, totals: Container[Cell], *, defines: bool
) -> bool:
    if not any(column.cells[row] in totals for column in labels):
        return False
    if not defines:
        return True
    # An item may be called Total 0%. It is one if its row is filled in as a total's would not be.
    fields = [(column.field, column.cells[row]) for column in others if column.field]
    complete = all(cell is not None for field, cell in fields if field.required)
    worded = any(cell is not None for field, cell in fields if field.kind not in NUMERIC)
    return not (complete and (worded or not is_total(labels[0].cells[row], alone=True)))


def _is_note(cell: Cell) -> bool:
    """Words rather than a code."""
    return isinstance(cell, str) and (not re.search(r"[\d#]", cell) or ":" in cell or len(cell.split()) > 1)


def is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return any(readings(cell).values()) or could_be_date(cell)
    return bool(cell) and not isinstance(cell, Unreadable)


def sums_up(columns: list[Column], row: int, above: Sequence[int]) -> bool:
    """Whether each figure in a row is the sum of those in the rows ``above``."""
    return len(above) > 1 and any(
        all(
            math.isclose(_value(column.cells[row], mark), sum(_value(column.cells[r], mark) for r in above))
            for column in columns
            if column.cells[row] is not None
        )
        for mark in ".,"
    )


def _value(cell: Cell, mark: str) -> float:
    if isinstance(cell, str):
        return readings(cell).get(mark, 0.0)
    return cell if isinstance(cell, int | float) else 0.0
