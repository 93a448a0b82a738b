"""``welch-xl demo`` wrote format_version_1.xlsx. Every later release must read it: never rewrite it."""

from datetime import date
from pathlib import Path

import pytest

from welch_xl.model.evaluate import evaluate
from welch_xl.model.reference import edited_by_hand
from welch_xl.reading.tables import read_problem
from welch_xl.workbook.file.read import read_grids


def test_a_workbook_of_format_version_1_opens_whole():
    problem = read_problem(read_grids(Path(__file__).with_name("format_version_1.xlsx")))
    stored = problem.last_plan
    assert (problem.settings.plan_start, problem.settings.weeks, problem.warnings) == (
        date(2027, 1, 4),
        13,
        (),
    )
    assert (len(problem.lines), len(problem.items)) == (3, 35)
    assert (len(problem.tables), len(stored.plan.runs), edited_by_hand(stored)) == (12, 301, False)
    # The total that its own Summary shows.
    assert evaluate(problem, stored.plan).cost.total == pytest.approx(132_895.69, abs=0.01)
