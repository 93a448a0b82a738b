import sys

import numpy as np
import pytest

from tests.cases import article, juice_line, plant, small_case, small_group, task_of
from tests.oracles import exact_optimum
from welch_xl.model.objective import cost, score
from welch_xl.planning import planner
from welch_xl.solvers.bound import programme
from welch_xl.solvers.bound import solve as bound
from welch_xl.solvers.bound.formulation import Formulation


def saving_on(problem, result):
    task = task_of(problem)
    return bound.possible_saving([task.group], [task.schedules(result.plan.runs)], lambda *_: None)


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_stays_under_the_exact_optimum_and_reaches_it_where_nothing_is_short(seed):
    problem = (small_group if seed % 4 > 1 else small_case)(seed, count=2 + seed % 2, weeks=3 + seed % 3)
    task, result = task_of(problem), planner.plan(problem, method="mods-nnvo")
    schedules = task.schedules(result.plan.runs)
    proven, optimum = (
        cost(task.group, schedules).total - saving_on(problem, result),
        exact_optimum(problem)[-1],
    )
    assert 0 < proven <= optimum + 0.01
    unreported = task.group.priced and (task.group.wanted > task.group.due).any()
    if score(task.group, schedules).flawless and not unreported:
        assert proven >= 0.98 * optimum


@pytest.mark.parametrize("seed", range(30))
def test_the_programme_costs_given_lots_as_the_objective_does(seed):
    problem = (small_group if seed % 4 > 1 else small_case)(seed, count=2 + seed % 2, weeks=3 + seed % 3)
    task = task_of(problem)
    schedules = task.schedules(planner.plan(problem, effort="quick").plan.runs)
    model = Formulation(task.group, score(task.group, schedules).shortfalls, sequenced=True, whole_packs=True)
    solver = model.programme.solver()
    for line, schedule in zip(model.lines, schedules, strict=True):
        lots = schedule.packs.ravel().astype(float)
        solver.changeColsBounds(lots.size, line.packs.ravel().astype(np.int32), lots, lots)
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(cost(task.group, schedules).total, abs=0.01)


@pytest.mark.parametrize("most_arcs", [bound.MAX_ARCS, 0])
@pytest.mark.parametrize(("continuous", "optimum"), [(False, 1720), (True, 1640)])
def test_thorough_effort_proves_a_bound(monkeypatch, continuous, optimum, most_arcs):
    monkeypatch.setattr(bound, "MAX_ARCS", most_arcs)
    monkeypatch.setattr(bound, "FEW_ARCS", 0)
    result = planner.plan(article(continuous), effort="thorough")
    assert result.cost.total == optimum
    assert optimum * (0.999 if most_arcs else 0.4) < result.lower_bound <= optimum


def test_a_bound_that_is_cut_short_still_holds(monkeypatch):
    monkeypatch.setattr(bound, "TIME_LIMIT_SECONDS", 4)
    problem = plant(juice_line(8, continuous=True))
    two_step, best = planner.plan(problem, method="mods-nnvo"), planner.plan(problem, effort="quick")
    assert two_step.cost.total > saving_on(problem, two_step) >= two_step.cost.total - best.cost.total > 0


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for HiGHS is a shell script")
@pytest.mark.parametrize("script", ["exit 3", "echo bound 5; kill -9 $$", "exit 0", "exec sleep 60"])
def test_a_solver_that_crashes_or_proves_nothing_gives_no_bound(monkeypatch, tmp_path, script):
    broken = tmp_path / "python"
    broken.write_text(f"#!/bin/sh\n{script}\n")
    broken.chmod(0o755)
    monkeypatch.setattr(programme.sys, "executable", str(broken))
    monkeypatch.setattr(bound, "TIME_LIMIT_SECONDS", 0.5)
    result = planner.plan(small_case(0, count=2, weeks=3), effort="thorough")
    assert result.to_dict()["lower_bound"] is None
    assert result.exceptions["message"].str.contains("No lower bound").any()
