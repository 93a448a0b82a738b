"""The public API, which the command line uses too."""

import logging
import os
from dataclasses import replace
from datetime import date, datetime
from math import isfinite
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

from welch_xl.errors import Fault, InputError, Place
from welch_xl.model.comparison import Comparison
from welch_xl.model.plan import Plan, Run
from welch_xl.model.problem import Problem
from welch_xl.model.result import Result
from welch_xl.planning import planner
from welch_xl.planning.planner import plan
from welch_xl.planning.scenarios import compare
from welch_xl.reading.tables import read_problem
from welch_xl.workbook.file.read import read_grids

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Comparison", "InputError", "Problem", "Result", "compare", "evaluate", "load", "plan", "write"]

_RUN_COLUMNS = ["line", "week", "item", "quantity"]


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a planning workbook, or a folder of CSV tables. Raises ``InputError`` with all that is wrong."""
    return replace(read_problem(read_grids(Path(path))), source=Path(path).absolute())


def evaluate(problem: Problem, runs: "pd.DataFrame | None" = None) -> Result:
    """Cost and verify ``runs``, a table like ``Result.runs``; without it, the plan on Sequences."""
    return planner.check(problem, None if runs is None else _as_plan(runs))


def write(result: Result | Comparison, path: str | os.PathLike[str]) -> None:
    """Write the result sheets and the input tables as a workbook, whole or not at all.

    A comparison is written as its own sheet and those of its base. A file there that has been edited is kept
    under another name. That, and whatever the workbook does not carry from its input, is logged as a warning.
    """
    from welch_xl.workbook.file.output import write_output

    plan, comparison = (result._base, result) if isinstance(result, Comparison) else (result, None)
    for sentence in write_output(plan, Path(path), comparison).told:
        logging.getLogger("welch_xl").warning(sentence)


def _as_plan(runs: "pd.DataFrame") -> Plan:
    if missing := [column for column in _RUN_COLUMNS if column not in runs.columns]:
        raise InputError(Fault(Place("runs"), f"there is no column {missing[0]!r}. Start from Result.runs."))
    read, faults = [], []
    for label, line, week, item, quantity in runs[_RUN_COLUMNS].itertuples():
        start = _as_date(week)
        if start and isinstance(quantity, Real) and isfinite(quantity):
            read.append(Run(str(line), start, str(item), float(quantity)))
        else:
            message = f"row {label}, item {item}: {week!r}, {quantity!r}. Give a date and a quantity."
            faults.append(Fault(Place("runs"), message))
    if faults:
        raise InputError(faults)
    return Plan(tuple(read))


def _as_date(week: object) -> date | None:
    try:
        return datetime.fromisoformat(str(week)).date()
    except ValueError:
        return None
