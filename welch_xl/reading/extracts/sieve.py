"""The filter, and the keys that a report prints only on a group's first row."""

from collections.abc import Sequence
from itertools import pairwise

from welch_xl.errors import InputError
from welch_xl.reading.cells.codes import loose
from welch_xl.reading.cells.grid import Cell, is_blank, shown
from welch_xl.reading.extracts.columns import ParsedColumns
from welch_xl.reading.extracts.layout import named_columns, text_of
from welch_xl.reading.extracts.ledger import Ledger
from welch_xl.reading.extracts.options import Condition, setting


def keys(columns: ParsedColumns, ledger: Ledger, column: int | None) -> list[Cell]:
    """The column's cell for each row of data, filled down where it is a group's key."""
    cells = columns.column(column)
    blanks = set(filter(is_blank, set(cells)))
    own = [cells[row] for row in ledger.rows]
    if column is None or blanks.isdisjoint(own):
        return own
    heads = column < columns.layout.item
    # A key is never printed twice running, except at the top of a page.
    neighbours = ((cells[row], cells[after]) for row, after in pairwise(ledger.rows) if after == row + 1)
    if any(cell == after and cell not in blanks for cell, after in neighbours) and (
        heads or not columns.source.printed
    ):
        return own
    data, totals = set(ledger.rows), {total.row for total in ledger.totals}
    filled: list[Cell] = []
    held: Cell = None
    for row in range(columns.layout.heading_rows.stop, len(cells)):
        if row in data:
            # A key to the right of the item starts afresh with each item.
            if cells[row] not in blanks or not (heads or not columns.items[row]):
                held = cells[row]
            filled.append(held)
        elif heads and row not in totals and _stands_alone(columns, row, column):
            held = cells[row]
    return own if heads and is_blank(filled[0]) else filled


def _stands_alone(columns: ParsedColumns, row: int, column: int) -> bool:
    cells = columns.source.grid.rows[row]
    return [c for c, cell in enumerate(cells) if not is_blank(cell)] == [column] and " " not in text_of(
        cells[column]
    )


def kept(columns: ParsedColumns, ledger: Ledger, conditions: list[Condition]) -> list[bool]:
    """For each row of data, whether it passes the filter."""
    passes = [True] * len(ledger.rows)
    for condition in conditions:
        headings = columns.layout.headings
        found = named_columns(condition.column, headings, columns.source.grid.first_column)
        if len(found) != 1:
            raise InputError(
                f'the filter\'s column "{condition.column}" is not one of the headings '
                f"{', '.join(shown(text) for text in headings[:30] if text)}. Mend {setting('filter')}."
            )
        item = found[0] == columns.layout.item
        cells: Sequence[Cell] = ledger.items if item else keys(columns, ledger, found[0])
        wanted = {value and loose(value) for value in condition.values}
        texts = {cell: text_of(cell) for cell in set(cells)}
        fits = {
            cell: ((text and loose(text)) in wanted) != condition.excludes for cell, text in texts.items()
        }
        passes = [passed and fits[cell] for passed, cell in zip(passes, cells, strict=True)]
        if not any(passes):
            seen = ", ".join(map(shown, sorted(set(texts.values()))[:12]))
            raise InputError(
                f"the filter keeps no rows: {condition.column} holds {seen}. Mend {setting('filter')}."
            )
    return passes
