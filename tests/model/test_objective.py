"""The objective, and those who restate it."""

from itertools import pairwise

import numpy as np
import pytest

from tests.cases import item, one_line, plan_of, small_case, task_of
from welch_xl.model.evaluate import evaluate
from welch_xl.model.objective import Score, Shortfalls, cost, score
from welch_xl.model.plan import Plan


def test_each_part_of_the_score_by_hand():
    items = [item("A", [10, 10], safety_stock=4), item("B", [0, 6], holding_cost=2, max_cover=0)]
    task = task_of(one_line(items, 10, costs=5, overtime_hours=10, overtime_cost=3))
    schedules = task.schedules(plan_of([("A", 7), ("B", 6)], [("A", 14)]).runs)
    assert score(task.group, schedules) == Score(
        faults=0, shortfalls=Shortfalls(late=3, below_safety=4 + 3, past_cover=6), money=25 + 13 + 21
    )


def test_an_earlier_part_outranks_all_later_ones():
    ranked = [
        Score(0, Shortfalls(0, 0, 0), 1e9),
        Score(0, Shortfalls(0, 0, 1), 0),
        Score(0, Shortfalls(0, 1, 0), 0),
        Score(0, Shortfalls(1, 0, 0), 0),
        Score(1, Shortfalls(0, 0, 0), 0),
    ]
    assert all(better < worse for better, worse in pairwise(ranked))


@pytest.mark.parametrize("seed", range(40))
def test_schedules_score_as_their_plan_is_evaluated(seed):
    problem, rng = small_case(seed), np.random.default_rng(seed)
    task = task_of(problem)
    group, line = task.group, task.group.line
    packs = rng.integers(0, 9, group.shape) * line.free * (rng.random(group.shape) < 0.6)
    schedules = [line.in_order(packs, [rng.permutation(line.idle).tolist() for _ in line.hours])]
    scored, evaluation = score(group, schedules), evaluate(problem, Plan(tuple(task.runs(schedules))))
    assert vars(cost(group, schedules)) == pytest.approx(vars(evaluation.cost))
    assert (scored.shortfalls.late, scored.shortfalls.below_safety, scored.money) == pytest.approx(
        (evaluation.late, evaluation.below_safety, evaluation.cost.total)
    )
    assert bool(scored.faults) == (not evaluation.valid)
