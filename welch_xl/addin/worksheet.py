"""What makes a Python function a worksheet function, and how its arguments are read."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

import numpy as np
import xlwings as xw

from welch_xl.errors import InputError
from welch_xl.limits import LARGEST_NUMBER
from welch_xl.model.arrays import Floats
from welch_xl.reading.cells.codes import code_text
from welch_xl.reading.cells.grid import Cell, CellError, shown
from welch_xl.reading.cells.numbers import NumberReader
from welch_xl.workbook.live.values import as_rows

Rows = list[list[Cell]]


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool


@dataclass(frozen=True)
class Function:
    """What the add-in's VBA must know of a worksheet function."""

    name: str
    help: str
    arguments: tuple[Argument, ...]


def worksheet_function(
    listed: list[Function], **helps: str
) -> Callable[[Callable[..., Rows]], Callable[..., Rows]]:
    """Offer a function to Excel. Its docstring and ``helps`` are the help text; bad input gets words."""

    def decorate(function: Callable[..., Rows]) -> Callable[..., Rows]:
        @wraps(function, assigned=("__module__", "__name__", "__doc__"))  # xlwings takes hints for converters
        def in_words(*arguments, **named):  # type: ignore[no-untyped-def]
            try:
                return function(*arguments, **named)
            except InputError as error:
                return [[f"#WELCH: {error.faults[0].message}"[:255]]]  # the most that a cell takes from VBA

        arguments = tuple(
            Argument(name, helps[name], parameter.default is not parameter.empty)
            for name, parameter in inspect.signature(function).parameters.items()
        )
        listed.append(Function(function.__name__, " ".join((function.__doc__ or "").split()), arguments))
        offered = xw.func(category="Welch")(in_words)
        for argument in arguments:
            # Raw, because xlwings' converter would turn an error cell into an empty one.
            offered = xw.arg(argument.name, "raw", doc=argument.help)(offered)
        return in_words

    return decorate


def numbers(name: str, value: object, blank: float | None = None, least: float = 0.0) -> Floats:
    """A range of numbers, rows by columns. An empty cell is ``blank``; without that, it is an error."""
    rows = as_rows(value)
    read = NumberReader(cell for row in rows for cell in row)

    def number(cell: Cell) -> float:
        found = read(cell)
        if found is None and blank is None:
            raise CellError("is empty")
        if found is not None and not least <= found <= LARGEST_NUMBER:
            raise CellError(f"is {shown(cell)}, which is too {'small' if found < least else 'large'}")
        return blank or 0.0 if found is None else found

    return np.array(_each(name, rows, number))


def one_each(name: str, value: object, count: int, of: str, **options: Any) -> Floats:
    """One number for each of ``count`` items or weeks, or one for them all."""
    found = numbers(name, value, **options)
    if found.size not in (1, count) or min(found.shape) > 1:
        shape = " by ".join(map(str, found.shape))
        raise InputError(f"{name} is {shape} cells. Give one number, or one for each {of} ({count}).")
    return np.broadcast_to(found.ravel(), count)


def codes(name: str, value: object) -> list[list[str]]:
    return _each(name, as_rows(value), code_text)


def _each(name: str, rows: Rows, read: Callable[[Cell], Any]) -> list[list[Any]]:
    def at(row: int, column: int, cell: Cell) -> Any:
        try:
            return read(cell)
        except CellError as error:
            place = name if len(rows) * len(rows[0]) == 1 else f"{name}, row {row}, column {column}"
            raise InputError(f"{place} {error}.") from error

    return [
        [at(row, column, cell) for column, cell in enumerate(cells, 1)] for row, cells in enumerate(rows, 1)
    ]
