import inspect

import pandas as pd
import pytest

import welch_xl
from tests.cases import START, article, write_folder


@pytest.fixture
def result(tmp_path):
    return welch_xl.plan(welch_xl.load(write_folder(article(), tmp_path / "article")), method="mods-nnvo")


def test_the_public_surface_is_the_one_that_was_promised():
    assert welch_xl.__all__[:4] == ["Comparison", "InputError", "Problem", "Result"]
    arguments = {
        name: list(inspect.signature(getattr(welch_xl, name)).parameters) for name in welch_xl.__all__[4:]
    }
    assert arguments == {
        "compare": ["problem", "method", "setup_estimate", "effort", "seed", "progress"],
        "evaluate": ["problem", "runs"],
        "load": ["path"],
        "plan": ["problem", "method", "setup_estimate", "effort", "seed", "progress"],
        "write": ["result", "path"],
    }


def test_results_are_pandas_tables(result):
    assert list(result.runs.columns) == ["line", "week", "item", "quantity"]
    assert result.lots.loc["4"].tolist() == [1000, 1000, 0, 0]
    assert result.stock.loc["4", START] == 0
    assert result.load["changeover_hours"].tolist() == pytest.approx([4.5, 5.1, 3.5, 4.1])
    assert result.exceptions.empty


def test_evaluate_costs_a_table_of_runs_in_its_row_order(result):
    runs = result.runs.sort_values(["week", "item"]).assign(week=lambda table: pd.to_datetime(table["week"]))
    assert welch_xl.evaluate(result.problem, runs).cost.total == 3120


@pytest.mark.parametrize("change", [{"quantity": float("nan")}, {"week": "soon"}, {"week": pd.NaT}])
def test_evaluate_refuses_a_run_that_it_cannot_read(result, change):
    with pytest.raises(welch_xl.InputError, match="Give a date and a quantity"):
        welch_xl.evaluate(result.problem, result.runs.assign(**change))


def test_write_never_replaces_what_was_loaded(result, tmp_path):
    welch_xl.write(result, tmp_path / "plan.xlsx")
    checked = welch_xl.evaluate(welch_xl.load(tmp_path / "plan.xlsx"))
    assert checked.plan == result.plan
    with pytest.raises(welch_xl.InputError):
        welch_xl.write(checked, tmp_path / "plan.xlsx")
