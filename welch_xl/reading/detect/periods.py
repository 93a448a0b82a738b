"""The days, weeks and months that a table's quantities are for. A clean month is text, such as "Mar 2027"."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

from welch_xl.errors import Place
from welch_xl.reading.cells.date_forms import month_after, month_named, month_number, numbered_period
from welch_xl.reading.cells.grid import Cell, CellError, shown, text_of
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.names import OTHER_COLUMNS, key
from welch_xl.reading.detect.notation import Notation
from welch_xl.reading.detect.options import setting

_SAYS_WEEK = re.compile("week|wk|ww|kw|woche|sema|settim", re.IGNORECASE)
_SAYS_MONTH = re.compile(r"month|monat|mois|\bm[eê]se?\b|maand", re.IGNORECASE)
_MONTH_HEADINGS = [key(word) for word in ("month", "monat", "mois", "mes", "mese", "maand")]
_STAMPED = re.compile(r" *([\d/.-]{6,10})[-T ]\d\d?[:.]\d\d[\d:. ]*(?:[AP]M|Z)? *")
_DAY = timedelta(days=1)


def days_of(period: Cell) -> list[date]:
    """The days that a clean period's quantity is spread over: a date is itself, and a month is all of its."""
    if isinstance(period, date):
        return [period]
    first = month_named(period)
    return [first + day * _DAY for day in range((month_after(first) - first).days)] if first else []


def is_past_due(heading: Cell) -> bool:
    return OTHER_COLUMNS.name_of(heading) == "past due"


def periods_of(block: Block, start: date | None = None) -> Iterator[tuple[Column, Sequence[Cell]]]:
    """Each quantity column of a clean table, with the period of each of its rows: None for stock.

    A column of what is past due is dated a week before the other columns and the plan's ``start``.
    """
    days = [day for column in block.dated for day in days_of(column.heading)[:1]] + [start] * bool(start)
    before = min(filter(None, days)) - 7 * _DAY if days else None
    for column in block.dated:
        yield column, [before if is_past_due(column.heading) else column.heading] * len(block.rows)
    if quantity := block.required("quantity"):
        week = block.required("date")
        yield quantity, week.cells if week else [None] * len(block.rows)


def dated_quantities(block: Block, start: date | None = None) -> Iterator[tuple[int, Column, date, float]]:
    """The row, column, date and quantity of each filled cell of a clean table. A month's is spread evenly."""
    days = cache(days_of)
    for column, periods in periods_of(block, start):
        for row, period in enumerate(periods):
            if (cell := column.cells[row]) is not None:
                amount = cell if isinstance(cell, float) and not block.spoiled else block.number(row, column)
                for day in (spread := days(period)):
                    yield row, column, day, (amount or 0.0) / len(spread)


def join_years(block: Block, column: Column) -> None:
    """Where the year has a column of its own, join it to the number of the week or the month."""
    years = next((other for other in block.columns if other.role == "year"), None)
    if years and all(len(text_of(cell)) < 3 or month_number(cell) for cell in set(column.cells)):
        gap = "-W" if _SAYS_WEEK.search(column.typed) else " "
        pairs = zip(years.cells, column.cells, strict=True)
        column.cells = [cell and f"{text_of(year)}{gap}{text_of(cell)}" for year, cell in pairs]
        years.cells = [None] * len(years.cells) if block.options else years.cells


def period_reader(
    cells: Iterable[Cell], heading: str, block: Block, notation: Notation, findings: Findings
) -> Callable[[Cell], Cell]:
    """Reads a column of periods, or a row of them, each as a date or a month."""
    place = Place(block.grid.name)
    spelt: dict[Cell, Cell] = {cell: _without_time(cell) for cell in dict.fromkeys(cells) if cell is not None}
    months = {cell: first for cell in spelt if (first := month_named(cell))}
    months |= _months_with_short_years(spelt)
    numbered = {cell: period for cell in spelt if (period := numbered_period(cell))}
    if numbered and _are_months(numbered, len(numbered) < len(spelt), heading, block, findings):
        months |= {cell: date(year, month, 1) for cell, (year, month) in numbered.items()}
    else:
        spelt |= {cell: f"{year}-W{week}" for cell, (year, week) in numbered.items()}
    dates = notation.dates((spelt[cell] for cell in spelt if cell not in months), options=block.options)
    days: dict[Cell, date] = {}
    for cell in spelt.keys() - months.keys():
        with suppress(CellError):
            days[cell] = dates(spelt[cell]) or date.min
    if block.schema.monthly:
        if named := _months_without_years(spelt, [*days.values(), *months.values()] or notation.weeks):
            cell, first = next(iter(named.items()))
            findings.warn(place, f"{shown(cell)} was taken as {first:%B %Y}. Give each month its year.")
        run = _monthly_run(set(days.values()))
        if not block.dated and key(heading) in _MONTH_HEADINGS and _one_a_month(set(days.values())):
            run = set(days.values())
        elif run:
            findings.warn(
                place,
                f"the dates from {min(run)} on are a month apart, so each month's quantity was spread over "
                f"its days. If that is right, write them like {min(run):%b %Y}; if not, add the other weeks.",
            )
        months |= named | {cell: day.replace(day=1) for cell, day in days.items() if day in run}

    def read(cell: Cell) -> Cell:
        if cell in months and not block.schema.monthly:
            raise CellError(f"is {shown(cell)}, a month and not a date")
        return f"{months[cell]:%b %Y}" if cell in months else days.get(cell) or dates(spelt.get(cell))

    return read


def set_aside_month_totals(block: Block, findings: Findings) -> None:
    """A month that follows its own weeks is their total. One that only begins in them is told of."""
    weeks = [(column.heading, column) for column in block.dated if isinstance(column.heading, date)]
    for column in block.dated:
        days = days_of(column.heading) if isinstance(column.heading, str) else []
        own = [(day, week) for day, week in weeks if days and days[0] <= day <= days[-1]]
        if own and (
            max(day for day, _ in own) + 6 * _DAY >= days[-1] or _adds_up(column, [w for _, w in own])
        ):
            column.field, column.heading = None, f"{column.heading} total"
            findings.warn(
                block.place(None, column),
                f"{column.title} was taken as the total of its weeks, and left out. Head it Total.",
            )
        elif own:
            findings.warn(
                block.place(None, column),
                f"{column.title} was spread over the whole month, on top of the weeks that have their own "
                "columns. If it includes them, take them out of it.",
            )


def _adds_up(total: Column, parts: list[Column]) -> bool:
    def added(columns: list[Column]) -> float:
        return sum(c.numbers.values.get(cell, 0) for c in columns if c.numbers for cell in c.cells)

    return abs(added([total]) - added(parts)) < 0.5 < added(parts)


def _without_time(cell: Cell) -> Cell:
    """There are too many times of day to read each."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    return stamped[1] if isinstance(cell, str) and (stamped := _STAMPED.fullmatch(cell)) else cell


def _are_months(
    numbered: dict[Cell, tuple[int, int]], after_dates: bool, heading: str, block: Block, findings: Findings
) -> bool:
    """Whether periods such as 202701 count months rather than weeks."""
    order = block.options.order if block.options else ""
    if any(number > 12 for _, number in numbered.values()) or order == "ymd":
        return False
    if order == "months" or _SAYS_MONTH.search(heading) or (after_dates and block.dated):
        return True
    if _SAYS_WEEK.search(heading):
        return False
    if len({year for year, _ in numbered.values()}) > 1:
        return True
    example, place = next(iter(numbered)), Place(block.grid.name)
    remedy = "Write weeks like 2027-W01, and months like Jan 2027."
    if block.options:
        remedy = f"Choose year first for weeks, or months, in {setting('date-order')}."
    if re.fullmatch(r"\d{4}-\d\d", text_of(example)):
        findings.warn(place, f"{shown(example)} was taken as a month and not a week. {remedy}")
    else:
        findings.fault(place, f"the date {shown(example)} could be a week or a month. {remedy}")
    return True


def _months_with_short_years(cells: Iterable[Cell]) -> dict[Cell, date]:
    """ "Jan 27" is a day; but beside "Feb 27" and no other such day, it is a month."""
    split = {cell: match for cell in cells if (match := re.fullmatch(r"(\D+) ([2-6]\d)", text_of(cell)))}
    months = {
        cell: first for cell, match in split.items() if (first := month_named(f"{match[1]}-{match[2]}"))
    }
    firsts = sorted(months.values())
    return months if firsts[1:] and all(month_after(a) == b for a, b in pairwise(firsts)) else {}


def _months_without_years(cells: Iterable[Cell], near: Sequence[date]) -> dict[Cell, date]:
    """Names of months in their order, in the year in which they come nearest to the other dates."""
    names = [(cell, number) for cell in cells if (number := month_number(cell))]
    if not names or not near:
        return {}

    def starting(year: int) -> dict[Cell, date]:
        return {cell: date(year + (number < names[0][1]), number, 1) for cell, number in names}

    def distance(months: dict[Cell, date]) -> int:
        return sum(min(abs((first - day).days + 15) for first in months.values()) for day in near)

    return min((starting(min(near).year + shift) for shift in (0, 1, -1)), key=distance)


def _one_a_month(days: set[date]) -> bool:
    return len({day.replace(day=1) for day in days}) == len(days)


def _monthly_run(days: set[date]) -> set[date]:
    """The dates that stand for months: all firsts or all lasts, or firsts that follow a run of weeks."""
    firsts = {day for day in days if day.day == 1}
    if len(days) > 2 and all((day + _DAY).day == 1 for day in days):
        return days
    if firsts == days:
        return days if any(month_after(day) in days for day in days) else set()
    *weeks, last = sorted(days)
    run = [last]
    while run[-1] in firsts and weeks[-1] in firsts and month_after(weeks[-1]) == run[-1]:
        run.append(weeks.pop())
    weekdays = {day.weekday() for day in weeks}
    follows = len(run) > 1 and len(weeks) > 1 and len(weekdays) == 1
    unbroken = weeks[-2:] == [run[-1] - 14 * _DAY, run[-1] - 7 * _DAY]
    return set(run) if follows and (unbroken or any(day.weekday() not in weekdays for day in run)) else set()
