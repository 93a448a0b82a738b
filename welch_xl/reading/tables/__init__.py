"""Grids of cells to a validated Problem. Knows neither Excel nor files."""

from welch_xl.reading.tables.book_reader import read_book
from welch_xl.reading.tables.read import (
    LoadedProblem,
    build_problem,
    problem_from,
    read_changeovers,
    read_problem,
)
from welch_xl.reading.tables.sheets import format_version, is_table, wants

__all__ = [
    "LoadedProblem",
    "build_problem",
    "format_version",
    "is_table",
    "problem_from",
    "read_book",
    "read_changeovers",
    "read_problem",
    "wants",
]
