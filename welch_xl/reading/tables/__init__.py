"""Grids of cells to a validated Problem. Knows neither Excel nor files."""

from welch_xl.reading.tables.read import (
    LoadedProblem,
    problem_from,
    read_changeovers,
    read_problem,
    read_stored_plan,
    read_tables,
)
from welch_xl.reading.tables.sheets import is_table, wants

__all__ = [
    "LoadedProblem",
    "is_table",
    "problem_from",
    "read_changeovers",
    "read_problem",
    "read_stored_plan",
    "read_tables",
    "wants",
]
