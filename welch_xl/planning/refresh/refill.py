"""Tables of demand or stock with new figures, in the shape that the planner gave them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from welch_xl.planning.refresh.edits import empty_block
from welch_xl.planning.refresh.figures import Figures
from welch_xl.reading.cells.grid import Cell
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.fields import DATED, Field, TableSchema
from welch_xl.reading.detect.names import is_total
from welch_xl.reading.tables.schema import ITEM, ON_HAND, QUANTITY, WEEK


def stock_table(schema: TableSchema, old: Block | None, figures: Figures, planned: Sequence[str]) -> Block:
    """A row for each planned item, with its stock."""
    old = old or empty_block(schema, (ITEM, ON_HAND))
    codes = _in_order(old, planned)
    stock = [_amount(figures, code, 0) for code in codes]
    return _with_columns(old, _columns(old, codes, {ON_HAND: stock}))


def weekly_table(
    schema: TableSchema,
    old: Block | None,
    figures: Figures,
    planned: Sequence[str],
    start: date,
    horizon: int,
) -> Block:
    """Quantities by item and week: in rows if the old table had them so, else with the weeks across."""
    old = old or empty_block(schema, (ITEM,))
    codes = _in_order(old, planned)
    later = {
        week for by_week in figures.by_item.values() for week in by_week if week >= horizon and by_week[week]
    }
    days = {week: start + timedelta(weeks=week) for week in (*range(horizon), *sorted(later))}
    if old.column(WEEK) and old.column(QUANTITY):
        return _weeks_down(old, figures, codes, days, last_week=min(figures.weeks, horizon) - 1)
    return _weeks_across(old, figures, codes, days)


def _weeks_down(
    old: Block, figures: Figures, codes: list[str], days: dict[int, date], last_week: int
) -> Block:
    # A row for the last week that the extract reaches shows that demand does not stop short of it.
    rows = [
        (code, week) for code in codes for week in days if _amount(figures, code, week) or week == last_week
    ]
    filled: dict[Field, Sequence[Cell]] = {
        WEEK: [days[week] for _, week in rows],
        QUANTITY: [_amount(figures, code, week) for code, week in rows],
    }
    return _with_columns(old, _columns(old, [code for code, _ in rows], filled))


def _weeks_across(old: Block, figures: Figures, codes: list[str], days: dict[int, date]) -> Block:
    """The new weeks stand where the first old one did. Those that the extract does not reach are empty."""
    reached = [week for week in days if week < figures.weeks]
    weeks = [
        Column(0, day, [_amount(figures, code, week) if week in reached else None for code in codes], DATED)
        for week, day in days.items()
    ]
    was_week = [isinstance(column.heading, date) for column in old.filled_columns]
    columns = _columns(old, codes, {})
    for column in columns:
        if is_total(column.heading, alone=True):
            column.cells = [round(sum(_amount(figures, code, week) for week in reached), 6) for code in codes]
    first = was_week.index(True) if any(was_week) else len(columns)
    after = [column for column, goes in zip(columns[first:], was_week[first:], strict=True) if not goes]
    return _with_columns(old, [*columns[:first], *weeks, *after])


def _amount(figures: Figures, code: str, week: int) -> float:
    return round(float(figures.by_item.get(code, {}).get(week, 0.0)), 6)


def _in_order(old: Block, planned: Sequence[str]) -> list[str]:
    """The planned items, those first that the table had."""
    places = {code: place for place, code in enumerate(dict.fromkeys(_codes(old)))}
    return sorted(planned, key=lambda code: places.get(code, len(places)))


def _codes(block: Block) -> list[Cell]:
    column = block.column(ITEM)
    assert column is not None
    return column.cells


def _columns(old: Block, codes: Sequence[str], filled: Mapping[Field, Sequence[Cell]]) -> list[Column]:
    """The old columns for new rows, one for each of ``codes``. Those not ``filled`` keep their notes."""
    new = {field.name: cells for field, cells in {ITEM: codes, **filled}.items()}
    return [
        replace(column, cells=list(new[column.field.name]))
        if column.field and column.field.name in new
        else Column(column.number, column.heading, _notes(old, column, codes))
        for column in old.filled_columns
    ]


def _notes(old: Block, column: Column, codes: Sequence[str]) -> list[Cell]:
    """A column of the planner's own keeps what was true of an item on all its rows."""
    notes: dict[Cell, set[Cell]] = defaultdict(set)
    for code, cell in zip(_codes(old), column.cells, strict=True):
        if cell is not None:
            notes[code].add(cell)
    return [next(iter(notes[code])) if len(notes[code]) == 1 else None for code in codes]


def _with_columns(old: Block, columns: Sequence[Column]) -> Block:
    """The columns take the old ones' places, and then those to the right."""
    numbers = [column.number for column in old.filled_columns][: len(columns)]
    numbers += range(numbers[-1] + 1, numbers[-1] + 1 + len(columns) - len(numbers))
    top = old.heading_row + 1
    return replace(
        old,
        row_numbers=list(range(top, top + len(columns[0].cells))),
        columns=[replace(column, number=number) for column, number in zip(columns, numbers, strict=True)],
        spoiled=set(),
    )
