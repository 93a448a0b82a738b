"""Cell values as Excel hands them over, turned into the cells that the file back end gives."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from welch_xl.reading.cells.formats import EPOCH_1900, as_formatted
from welch_xl.reading.cells.grid import Cell, Unreadable

SOME_ERROR = Unreadable("an error")
_FIRST_ERROR = -2146826288  # over COM an error is a whole number from here on, and any number is a float
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ERRORS |= {43: "#GETTING_DATA", 45: "#SPILL!", 47: "#BLOCKED!", 49: "#FIELD!", 50: "#CALC!"}


def as_cell(value: object) -> Cell:
    """
    >>> as_cell(-2146826246), as_cell(Decimal("0.25")), as_cell("")
    (Unreadable(text='#N/A'), 0.25, None)
    """
    if isinstance(value, str):
        return value or None
    if value is None or isinstance(value, float | bool):
        return value
    if isinstance(value, int) and 0 <= value - _FIRST_ERROR < 100:
        return Unreadable(_ERRORS.get(value - _FIRST_ERROR, SOME_ERROR.text))
    if isinstance(value, int | Decimal):
        return float(value)
    if isinstance(value, datetime):
        moment = value.replace(tzinfo=None)
        return as_formatted((moment - EPOCH_1900) / timedelta(days=1), "h" if moment.year < 1900 else "d")
    return value if isinstance(value, date) else SOME_ERROR  # a Mac's "missing value"


def as_rows(values: object) -> list[list[Cell]]:
    return [[as_cell(value) for value in row] for row in _rows(values)]


def has_currency(values: object) -> bool:
    return any(isinstance(value, Decimal) for row in _rows(values) for value in row)


def _rows(values: object) -> Sequence[Sequence[object]]:
    """One value, one row or several rows, as rows."""
    rows: Any = values if isinstance(values, list | tuple) else [values]
    return list(rows) if rows and isinstance(rows[0], list | tuple) else [rows]
