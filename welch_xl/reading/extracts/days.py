"""An extract's dates, and the signs that they are not days or weeks at all."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from welch_xl.errors import InputError
from welch_xl.reading.cells.dates import DateReader
from welch_xl.reading.cells.grid import AmbiguousError, Cell, CellError, shown
from welch_xl.reading.extracts.layout import text_of
from welch_xl.reading.extracts.options import Options, setting

_FORM_NAMES = {
    "dmy": "day first",
    "mdy": "month first",
    "ymd": "year first",
    "serial": "Excel serial numbers",
    "YYYYWW": "year and week",
}
_SAYS_WEEK = re.compile("week|wk|ww|kw|woche|sema", re.IGNORECASE)
_PERIOD = re.compile(r"20\d\d\W?\d\d|\d\d?\W20\d\d")


@dataclass(frozen=True)
class Days:
    values: dict[Cell, date]  # blank cells are left out
    faults: dict[Cell, str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def with_years(cells: list[Cell], heading: str, years: list[Cell]) -> list[Cell]:
    """Week numbers joined to their years.

    >>> with_years(["1", 2.0], "Week", ["2027", 2027.0])
    ['2027-W1', '2027-W2']
    """
    if not _SAYS_WEEK.search(heading) or any(len(text_of(cell)) > 2 for cell in set(cells)):
        return cells
    return [f"{text_of(year)}-W{text_of(week)}" for year, week in zip(years, cells, strict=True)]


def read_days(cells: Iterable[Cell], heading: str, options: Options, weeks: Sequence[date]) -> Days:
    spellings = {cell: _respelt(cell) for cell in dict.fromkeys(cells)}
    read = DateReader(spellings.values(), order=options.order, weeks=weeks, host=True)
    values: dict[Cell, date] = {}
    faults: dict[Cell, str] = {}
    for cell, spelling in spellings.items():
        try:
            if day := read(spelling):
                values[cell] = day
        except AmbiguousError as error:
            raise InputError(
                f"a date {error}, and the other rows do not settle it. "
                f"Choose day first, month first or year first in {setting('date-order')}."
            ) from None
        except CellError as error:
            faults[cell] = str(error)
    days = set(values.values())
    periods = [
        cell for cell, day in values.items() if _PERIOD.fullmatch(text_of(cell)) and day.weekday() == 0
    ]
    could_be_months = (
        periods and len(periods) == len(values) and max(day.isocalendar().week for day in days) <= 12
    )
    if could_be_months and not options.order and not _SAYS_WEEK.search(heading):
        raise InputError(
            f"the date {shown(periods[0])} could be a week or a month. Export days or weeks; "
            f"if these are weeks, choose year first in {setting('date-order')}."
        )
    monthly = len(days) > 2 and any(
        all((day + timedelta(shift)).day == 1 for day in days) for shift in (0, 1)
    )
    warning = "the dates are a month apart, so a month's demand falls in one week. Export it by day or week."
    notes = (_FORM_NAMES.get(read.form, read.form),) if read.form else ()
    return Days(values, faults, notes, (warning,) if monthly else ())


def _respelt(cell: Cell) -> Cell:
    """Without the time of day, of which there are too many to read each; and ``2027/01`` as a week."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    if isinstance(cell, str):
        if stamped := re.fullmatch(r" *([\d/.-]{6,10})[-T ]\d\d?[:.]\d\d[\d:. ]*(?:[AP]M|Z)? *", cell):
            return stamped[1]
        return re.sub(r"^ *(20\d\d)[-/.](\d\d) *$", r"\1-W\2", cell)
    return cell
