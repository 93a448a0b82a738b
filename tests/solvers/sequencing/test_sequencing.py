import math
from itertools import permutations, product

import numpy as np
import pytest

from tests.cases import TABLE_1, TABLE_2
from tests.oracles import cheapest_order_cost, path_total
from welch_xl.solvers.sequencing.exact import QUICK_RUNS, best_orders, best_sequence, good_sequence
from welch_xl.solvers.sequencing.nearest import (
    horizon_cost,
    nearest_neighbour,
    nnvo,
    nnvo_continuous,
    sequence_cost,
)


def random_costs(seed, states, forbidden=0.0):
    rng = np.random.default_rng(seed)
    costs = np.where(rng.random((states, states)) < forbidden, np.inf, rng.integers(1, 30, (states, states)))
    np.fill_diagonal(costs, 0)
    return costs


def test_the_articles_arbitrary_sequence_costs_3120():
    assert horizon_cost(TABLE_1, TABLE_2, 0, 0) == 3120


def test_nnvo_gives_the_articles_four_sequences():
    orders = [nnvo(TABLE_1, items, 0, 0) for items in TABLE_2]
    assert orders == [[1, 4, 6], [5, 3, 4, 2], [1, 6], [5, 3, 2]]
    assert [sequence_cost(TABLE_1, order, 0, 0) for order in orders] == [450, 510, 350, 410]


@pytest.mark.parametrize(
    ("start", "origin", "rest", "completion", "total"),
    [
        (0, 1, [4, 6], 300, 450),
        (0, 4, [1, 6], 450, 550),
        (0, 6, [1, 4], 450, 550),
        (1, 4, [6], 200, 300),
        (1, 6, [4], 200, 300),
    ],
)
def test_the_articles_worked_steps(start, origin, rest, completion, total):
    assert sequence_cost(TABLE_1, nearest_neighbour(TABLE_1, rest, origin), origin, 0) == completion
    assert TABLE_1[start, origin] + completion == total


@pytest.mark.parametrize(
    ("rule", "step", "total"),
    [(nnvo, 1, 1720), (nnvo, -1, 2480), (nearest_neighbour, 1, 2980), (nearest_neighbour, -1, 2680)],
)
def test_ties_go_to_the_first_listed_item(rule, step, total):
    assert horizon_cost(TABLE_1, [rule(TABLE_1, items[::step], 0, 0) for items in TABLE_2], 0, 0) == total


@pytest.mark.parametrize("seed", range(20))
def test_continuous_nnvo_looks_ahead_to_the_end_of_the_horizon(seed):
    costs, weeks = random_costs(seed, 7), [[1, 2, 3], [], [2, 4, 5, 6], [1, 6]]

    def completed(state, remaining):
        path = [state]
        for items in remaining:
            path += nearest_neighbour(costs, items, path[-1])
        return path_total(costs, path)

    state, expected = 0, []
    for number, items in enumerate(weeks):
        left, order = list(items), []
        while left:
            totals = [
                costs[state, first]
                + completed(first, [[x for x in left if x != first], *weeks[number + 1 :]])
                for first in left
            ]
            state = left.pop(totals.index(min(totals)))
            order.append(state)
        expected.append(order)
    assert nnvo_continuous(costs, weeks, 0) == expected


def test_nnvo_goes_round_a_forbidden_changeover():
    costs = TABLE_1.copy()
    costs[1, 4] = np.inf
    assert sequence_cost(costs, nnvo(costs, [1, 4, 6], 0, 0), 0, 0) == 450


@pytest.mark.parametrize("end", [0, None])
@pytest.mark.parametrize("seed", range(15))
def test_best_sequence_agrees_with_brute_force(seed, end):
    items = list(range(1, 2 + seed % 6))
    costs = random_costs(seed, 7, forbidden=0.3)
    best = best_sequence(costs, items, 0, end)
    assert (math.inf if best is None else sequence_cost(costs, best, 0, end)) == cheapest_order_cost(
        costs, items, 0, end
    )


@pytest.mark.parametrize("seed", range(8))
def test_best_orders_of_a_continuous_line_agree_with_brute_force(seed):
    costs, weeks = random_costs(seed, 6), [[1, 2, 3], [], [2, 4, 5], [1, 4]]
    orders, proven = best_orders(costs, weeks, 3, None)
    assert proven
    assert [sorted(order) for order in orders] == weeks
    least = min(horizon_cost(costs, choice, 3, None) for choice in product(*map(permutations, weeks)))
    assert horizon_cost(costs, orders, 3, None) == least


def test_the_articles_weeks_cost_1640_at_best_on_a_continuous_line():
    assert horizon_cost(TABLE_1, best_orders(TABLE_1, TABLE_2, 0, None)[0], 0, None) == 1640


def test_a_long_week_is_improved_but_not_proven():
    costs, order = random_costs(0, QUICK_RUNS + 5), list(range(1, QUICK_RUNS + 5))
    better = good_sequence(costs, order, 0, 0)
    assert sorted(better) == order
    assert sequence_cost(costs, better, 0, 0) < sequence_cost(costs, order, 0, 0) / 2
    assert not best_orders(costs, [order], 0, 0)[1]
