"""Demand and Inventory with new figures, in the planner's own layout."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from welch_xl.planning.refresh.figures import Figures
from welch_xl.reading.cells.grid import Cell, Table
from welch_xl.reading.tables.names import is_total

Heading = str | date
Row = dict[Heading, Cell]


def new_inventory(old: Table | None, figures: Figures, planned: Sequence[str]) -> Table:
    if old is None or not {"Item", "On hand"} <= set(old.headings):
        old = Table("Inventory", ("Item", "On hand"), ())
    rows: list[Row] = [
        {"Item": code, "On hand": _amount(figures, code, 0)} for code in _in_order(old, planned)
    ]
    return _refilled(old, list(enumerate(old.headings)), rows)


def new_demand(
    old: Table | None, figures: Figures, planned: Sequence[str], start: date, horizon: int
) -> Table:
    old = old or Table("Demand", ("Item",), ())
    codes = _in_order(old, planned)
    later = {
        week for by_week in figures.by_item.values() for week in by_week if week >= horizon and by_week[week]
    }
    days = {week: start + timedelta(weeks=week) for week in (*range(horizon), *sorted(later))}
    columns: list[tuple[int | None, Heading]] = list(enumerate(old.headings))
    if {"Week", "Quantity"} <= set(old.headings):
        # A row for the last week that the extract reaches shows that demand does not stop short of it.
        last = min(figures.weeks, horizon) - 1
        rows: list[Row] = [
            {"Item": code, "Week": day, "Quantity": amount}
            for code in codes
            for week, day in days.items()
            if (amount := _amount(figures, code, week)) or week == last
        ]
        return _refilled(old, columns, rows)
    first = next(
        (index for index, heading in enumerate(old.headings) if isinstance(heading, date)), len(columns)
    )
    columns = [(index, heading) for index, heading in columns if not isinstance(heading, date)]
    columns[first:first] = [(None, day) for day in days.values()]
    totals = [heading for heading in old.headings if is_total(heading, alone=True)]
    rows = []
    for code in codes:
        amounts = {day: _amount(figures, code, week) for week, day in days.items() if week < figures.weeks}
        rows.append({"Item": code})
        rows[-1].update(amounts.items())
        rows[-1].update(dict.fromkeys(totals, round(sum(amounts.values()), 6)))
    return _refilled(old, columns, rows)


def _amount(figures: Figures, code: str, week: int) -> float:
    return round(figures.by_item.get(code, {}).get(week, 0.0), 6)


def _in_order(old: Table, planned: Sequence[str]) -> list[str]:
    """The planned items, those first that the table had."""
    column = old.headings.index("Item")
    places = {code: place for place, code in enumerate(dict.fromkeys(row[column] for row in old.rows))}
    return sorted(planned, key=lambda code: places.get(code, len(places)))


def _refilled(old: Table, columns: Sequence[tuple[int | None, Heading]], rows: list[Row]) -> Table:
    """The planner's own columns keep what was true of an item on all its rows."""
    item = old.headings.index("Item")
    notes: dict[tuple[Cell, int | None], set[Cell]] = defaultdict(set)
    for index, heading in columns:
        if index is not None and heading not in rows[0]:
            for row in old.rows:
                if row[index] is not None:
                    notes[row[item], index].add(row[index])
    kept = {key: cells.pop() for key, cells in notes.items() if len(cells) == 1}
    numbers = old.column_numbers[: len(columns)]
    free = max(numbers, default=0) + 1
    return replace(
        old,
        headings=tuple(heading for _, heading in columns),
        rows=tuple(
            tuple(row.get(heading, kept.get((row["Item"], index))) for index, heading in columns)
            for row in rows
        ),
        row_numbers=tuple(range(old.heading_row + 1, old.heading_row + 1 + len(rows))),
        column_numbers=(*numbers, *range(free, free + len(columns) - len(numbers))),
    )
