"""An extract's dates, and the signs that they are not days or weeks at all."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from welch_xl.cells.dates import DateReader
from welch_xl.cells.grid import AmbiguousError, Cell, CellError, shown
from welch_xl.errors import InputError
from welch_xl.extracts.options import Options, setting

_FORM_NAMES = {
    "dmy": "day first",
    "mdy": "month first",
    "ymd": "year first",
    "serial": "Excel serial numbers",
    "YYYYWW": "year and week",
}


@dataclass(frozen=True)
class Days:
    values: dict[Cell, date]  # blank cells are left out
    faults: dict[Cell, str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_days(cells: Iterable[Cell], heading: str, options: Options, weeks: Sequence[date]) -> Days:
    distinct = list(dict.fromkeys(cells))
    read = DateReader(distinct, order=options.order, weeks=weeks, host=True)
    values: dict[Cell, date] = {}
    faults: dict[Cell, str] = {}
    for cell in distinct:
        try:
            if day := read(cell):
                values[cell] = day
        except AmbiguousError as error:
            raise InputError(
                f"a date {error}, and the other rows do not settle it. "
                f"Choose day first, month first or year first in {setting('date-order')}."
            ) from None
        except CellError as error:
            faults[cell] = str(error)
    days = set(values.values())
    weekly = options.order or re.search("(?i)w[ek]|kw|woche|sema", heading)
    numbered = [
        cell for cell in values if re.fullmatch(r"\"? *(?:\d{6}|\d\d?\W\d{4}|\d{4}\W\d\d?) *\"?", shown(cell))
    ]
    if (
        read.form not in ("dmy", "mdy", "ymd", "CYYDDD")
        and numbered
        and not weekly
        and all(day.isocalendar().week <= 12 for day in days)
    ):
        raise InputError(
            f"the date {shown(numbered[0])} could be a week or a month. Export days or weeks; "
            f"if these are weeks, choose year first in {setting('date-order')}."
        )
    monthly = len(days) > 2 and any(
        all((day + timedelta(shift)).day == 1 for day in days) for shift in (0, 1)
    )
    warning = (
        "the dates are a month apart, so each month's demand falls in one week. Export it by day or week."
    )
    notes = (_FORM_NAMES.get(read.form, read.form),) if read.form else ()
    return Days(values, faults, notes, (warning,) if monthly else ())
