"""Each move, drawn from a mix that holds nothing else, on a line with ample hours."""

import math
from itertools import combinations
from unittest.mock import Mock

import numpy as np
import pytest

from tests.cases import item, one_line, task_of
from tests.solvers.annealing.line.states import load, orders_of
from welch_xl.model.group import Schedule
from welch_xl.solvers.annealing.line import anneal, undo_log
from welch_xl.solvers.annealing.line.state import Move
from welch_xl.solvers.sequencing.nearest import sequence_cost

pytestmark = pytest.mark.usefixtures("uncompiled")
IDLE = 8
COSTS = np.random.default_rng(0).integers(10, 100, (IDLE + 1, IDLE + 1))
ORDERS = [[5], [0, 1, 2, 3, 4], [5, 6], [7]]
WEEK = 1  # in which the moves are made
RUNS = ORDERS[WEEK]


def state_of(orders=ORDERS, *, continuous=False, holding_cost=1.0, **options):
    items = [item(str(number), [10] * 4, holding_cost=holding_cost) for number in range(IDLE)]
    group = task_of(one_line(items, 1000, COSTS, continuous=continuous)).group
    packs = np.array([[10 * (number in order) for order in orders] for number in range(IDLE)])
    return load(group, Schedule(orders, packs), **options)


def outcomes(move, orders=ORDERS, threshold=math.inf, **options):
    """The different orders to which the move leads from ``orders``."""
    state, found = state_of(orders, idle_mix={move: 1}, continuous_mix={move: 1}, **options), []
    for _ in range(600):
        anneal._change_runs(state, WEEK, threshold, 0.0)
        if (after := orders_of(state)) not in [orders, *found]:
            found.append(after)
        undo_log.finish_move(state, False)
    assert found
    return found


def runs_in(orders):
    return {(number, week) for week, order in enumerate(orders) for number in order}


def difference(after):
    """The runs dropped and the runs added, each as (item, week)."""
    return runs_in(ORDERS) - runs_in(after), runs_in(after) - runs_in(ORDERS)


def with_week(order):
    return [*ORDERS[:WEEK], order, *ORDERS[WEEK + 1 :]]


def cost_of(order):
    return sequence_cost(COSTS, order, IDLE, IDLE)


def test_a_run_is_added_at_its_cheapest_place():
    best = [min(([*RUNS[:at], new, *RUNS[at:]] for at in range(6)), key=cost_of) for new in (5, 6, 7)]
    assert sorted(outcomes(Move.ADD_RUN)) == sorted(map(with_week, best))


def test_any_one_run_is_dropped():
    assert sorted(outcomes(Move.DROP_RUN)) == sorted(with_week([*rest]) for rest in combinations(RUNS, 4))


def test_a_run_is_shifted_to_another_week():
    shifts = [difference(after) for after in outcomes(Move.SHIFT_RUN)]
    for number in RUNS:
        assert all(({(number, WEEK)}, {(number, week)}) in shifts for week in (0, 2))
    assert all(len(dropped) == len(added) <= 1 for dropped, added in shifts)


def test_two_runs_swap_weeks():
    swaps = [change for change in map(difference, outcomes(Move.SWAP_RUNS)) if any(change)]
    assert swaps
    for ((one, week), (other, other_week)), added in swaps:
        assert added == {(one, other_week), (other, week)}


def test_a_segment_is_moved_copied_split_swapped_or_dropped():
    styles = set()
    for after in outcomes(Move.MOVE_SEGMENT):
        dropped, added = difference(after)
        segment = sorted({number for number, _ in dropped | added} & {*RUNS})
        if len(segment) > 1:
            assert segment == RUNS[segment[0] : segment[-1] + 1]
            styles.add((len({week for _, week in dropped}), len({week for _, week in added})))
    assert styles == {(1, 1), (0, 1), (1, 2), (2, 2), (1, 0)}  # weeks that lose runs, and that gain them


def test_a_segment_is_reversed():
    reversals = [RUNS[:a] + RUNS[a : b + 1][::-1] + RUNS[b + 1 :] for a, b in combinations(range(5), 2)]
    assert sorted(outcomes(Move.REVERSE_SEGMENT)) == sorted(map(with_week, reversals))


def test_adjacent_segments_are_exchanged_where_that_pays():
    exchanges = [RUNS[:a] + RUNS[b:c] + RUNS[a:b] + RUNS[c:] for a, b, c in combinations(range(6), 3)]
    cheaper = [with_week(order) for order in exchanges if cost_of(order) < cost_of(RUNS)]
    found = outcomes(Move.EXCHANGE_SEGMENTS, threshold=0.0)
    assert all(after in cheaper for after in found)
    assert with_week(min(exchanges, key=cost_of)) in found


def test_whole_weeks_change_places():
    a, b, c, d = ORDERS
    assert sorted(outcomes(Move.EXCHANGE_WEEKS)) == sorted([[a, c, b, d], [a, c, d, b], [a, d, b, c]])


def test_recreated_items_run_every_week_if_holding_is_dear_and_once_if_it_is_free():
    everything = [list(range(IDLE))] * 4
    scant = [list(range(IDLE)), RUNS, [], []]
    for orders, holding_cost, best in ((scant, 1000.0, [0, 1, 2, 3]), (everything, 0.0, [0])):
        found = outcomes(Move.RUIN_AND_RECREATE, orders, holding_cost=holding_cost)
        weeks = [[[week for week in range(4) if number in after[week]] for number in RUNS] for after in found]
        assert any(each.count(best) > 1 for each in weeks)  # several items at once
        assert all({*best} & {0, WEEK} <= {*own} for each in weeks for own in each)


def test_the_carry_over_move_shifts_the_boundary_or_ends_the_week_on_another_item():
    found = outcomes(Move.CARRY_OVER, continuous=True)
    assert [[5], [0, 1, 2], [3, 4, 5, 6], [7]] in found
    assert [[5], [0, 1, 2, 3, 4, 5], [6], [7]] in found
    assert {after[WEEK][-1] for after in found if sorted(after[WEEK]) == RUNS} >= {0, 1, 2, 3}
    assert all((after[0], after[3]) == (ORDERS[0], ORDERS[3]) for after in found)


@pytest.mark.parametrize("move", Move)
def test_no_move_adds_or_drops_a_firm_lot(move):
    state = state_of(continuous=True, continuous_mix={move: 1})
    state.cells[2, WEEK].free = state.cells[4, WEEK].free = state.cells[5, WEEK].free = False
    for _ in range(200):
        anneal._change_runs(state, WEEK, math.inf, 10.0)
        assert {*orders_of(state)[WEEK]} & {2, 4, 5} == {2, 4}
        undo_log.finish_move(state, False)


@pytest.mark.parametrize("continuous", [False, True])
def test_the_annealing_draws_every_move(monkeypatch, continuous):
    expected = {
        "add_run": True,
        "drop_run": True,
        "shift_run": True,
        "move_segment": True,
        "ruin_and_recreate": True,
        "exchange_weeks": True,
        "reverse_segment": True,
        "exchange_segments": True,
        "change_carry_over": continuous,
    }
    spies = {name: Mock() for name in expected}  # they change nothing, so no week is ever empty
    for name, spy in spies.items():
        monkeypatch.setattr(anneal, name, spy)
    anneal.anneal([state_of(continuous=continuous)], 10_000, 10.0, 1.0)
    assert {name: spy.called for name, spy in spies.items()} == expected
    assert {bool(call.args[2]) for call in spies["shift_run"].call_args_list} == {False, True}  # and swaps
