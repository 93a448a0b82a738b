"""Release 1.0 wrote these workbooks, by ``demo`` and by ``refresh``. Every later one must read them.

Never rewrite them.
"""

from dataclasses import replace
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import welch_xl
from welch_xl.model.reference import edited_by_hand
from welch_xl.solvers.annealing import solve

FOLDER = Path(__file__).parent
# Each one's Plan start, its number of runs, and the total that its own Summary shows.
SAVED = {
    "format_version_1.xlsx": (date(2027, 1, 4), 301, 132_895.69),
    "refreshed_by_1_0.xlsx": (date(2027, 1, 11), 303, 134_559.89),
}


class SearchedAgainError(Exception):
    pass


@pytest.fixture
def no_search(monkeypatch):
    def refuse(*_):
        raise SearchedAgainError

    monkeypatch.setattr(solve, "optimise", refuse)


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_workbook_opens_whole(name):
    problem, (start, runs, total) = welch_xl.load(FOLDER / name), SAVED[name]
    stored = problem.last_plan
    assert (problem.settings.plan_start, problem.settings.weeks, problem.warnings) == (start, 13, ())
    assert (len(problem.lines), len(problem.items), len(problem.tables)) == (3, 35, 12)
    assert (len(stored.plan.runs), edited_by_hand(stored)) == (runs, False)
    assert welch_xl.evaluate(problem).cost.total == pytest.approx(total, abs=0.01)


@pytest.mark.parametrize("name", SAVED)
def test_its_plan_reference_is_recognised_and_its_tables_are_written_back(name, no_search, tmp_path):
    problem = welch_xl.load(FOLDER / name)
    result = welch_xl.plan(problem)
    assert (result.plan, result._details.reference) == (problem.last_plan.plan, problem.last_plan.reference)
    welch_xl.write(result, tmp_path / "again.xlsx")
    saved, again = (openpyxl.load_workbook(path) for path in (FOLDER / name, tmp_path / "again.xlsx"))
    for table in problem.tables:
        ours, theirs = (
            [row[: len(table.headings)] for row in book[table.name].values] for book in (again, saved)
        )
        assert [row[:2] if table.name == "Settings" else row for row in ours] == [
            row[:2] if table.name == "Settings" else row for row in theirs
        ]


def test_another_seed_or_input_is_searched_again(no_search):
    problem = welch_xl.load(FOLDER / "format_version_1.xlsx")
    with pytest.raises(SearchedAgainError):
        welch_xl.plan(problem, seed=1)
    with pytest.raises(SearchedAgainError):
        welch_xl.plan(replace(problem, items=(replace(problem.items[0], on_hand=1), *problem.items[1:])))
