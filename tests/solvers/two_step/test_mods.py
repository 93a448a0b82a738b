import numpy as np
import pytest

from tests.cases import article, item, one_line, task_of
from tests.oracles import wagner_whitin
from welch_xl.solvers.two_step.construct import construct
from welch_xl.solvers.two_step.estimates import Estimates, estimate_setups
from welch_xl.solvers.two_step.mods import mods, size_lots


def group_of(problem):
    return task_of(problem).group


def cost(lots, demand, setup_costs, holding_costs):
    return (lots > 0).sum(axis=1) @ setup_costs + (lots - demand).cumsum(axis=1).sum(axis=1) @ holding_costs


def test_the_hand_check_costs_557_and_then_542():
    demand = np.array([[110, 49, 0, 82], [48, 75, 15, 120]])
    group = group_of(one_line([item("A", demand[0], holding_cost=4), item("B", demand[1])], hours=160))
    estimates = Estimates(np.array([100.0, 50.0]), np.zeros(2))
    built = construct(group, estimates)
    assert built.tolist() == [[110, 49, 0, 82], [48, 90, 42, 78]]
    assert cost(built, demand, [100, 50], [4, 1]) == 557
    assert cost(size_lots(group, estimates), demand, [100, 50], [4, 1]) == 542


def test_one_item_with_ample_hours_comes_near_wagner_whitin():
    rng, gaps = np.random.default_rng(0), []
    for _ in range(40):
        demand = rng.integers(0, 100, (1, 13))
        lots = mods(demand, [2000] * 13, [1], [1], [150], [0])
        assert (lots - demand).cumsum().min() >= 0
        gaps.append(cost(lots, demand, [150], [1]) / wagner_whitin(demand[0].tolist(), 150, 1) - 1)
    assert min(gaps) == 0
    assert np.mean(gaps) < 0.03


def test_setup_hours_count_against_the_week():
    assert mods([[0, 100]], [60, 60], [1], [1], [5], [10]).tolist() == [[50, 50]]


@pytest.mark.parametrize(
    ("rule", "of_item_1", "startup"), [("max", 150, 1.5), ("average", 115, 7.1 / 6), ("min", 90, 1)]
)
def test_estimates_come_from_the_matrix_row(rule, of_item_1, startup):
    estimates = estimate_setups(group_of(article()), rule)
    assert (estimates.costs[0], estimates.hours[0]) == pytest.approx((of_item_1, of_item_1 / 100))
    assert estimates.startup_hours == pytest.approx(startup)


@pytest.mark.parametrize(("hours", "expected"), [(21, 30), (40, 20)])
def test_auto_takes_the_maximum_at_high_utilisation(hours, expected):
    costs = np.array([[0, 10, 30], [1, 0, 1], [1, 1, 0]])
    problem = one_line([item("A", [10]), item("B", [10])], hours, costs)
    assert estimate_setups(group_of(problem), "auto").costs[0] == expected
