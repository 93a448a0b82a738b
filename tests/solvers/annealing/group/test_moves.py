"""Each move, drawn from a mix that holds nothing else, on two lines that can both make everything."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.cases import item, one_line, task_of
from tests.solvers.annealing.group.states import load, schedules_of
from welch_xl.model.group import Schedule
from welch_xl.solvers.annealing.group import anneal
from welch_xl.solvers.annealing.group.state import GroupMove

pytestmark = pytest.mark.usefixtures("uncompiled")
ORDERS = [[[0], [0, 1, 2], [3, 0], [1]], [[4], [4, 5], [4], []]]  # by line and week
WEEK = 1  # of the first line, in which the moves are made
LOT = 12


def outcomes(move, hours=1000, **line):
    """For each different result of the move: the orders, and the packs added by (line, item, week)."""
    packs = np.array(
        [[[LOT * (code in order) for order in orders] for code in range(6)] for orders in ORDERS]
    )
    demand = packs.sum(axis=0)
    problem = one_line([item(str(code), demand[code], holding_cost=0) for code in range(6)], hours, **line)
    (first,) = problem.lines
    second = replace(first, name="L2", routings=tuple(replace(each, rate=2) for each in first.routings))
    group = task_of(replace(problem, lines=(first, second))).group
    state, found = load(group, list(map(Schedule, ORDERS, packs)), group_mix={move: 1}), []
    for _ in range(800):
        if anneal._try_move(state, WEEK, 1e30) < math.inf:
            after = schedules_of(state)
            added = np.array([each.packs for each in after]) - packs
            outcome = (
                [each.orders for each in after],
                {tuple(at): added[*at] for at in np.argwhere(added).tolist()},
            )
            found += [outcome] * (outcome not in found and outcome != (ORDERS, {}))
        anneal._finish_move(state, math.inf)
    assert found
    return found


def changes(move, **options):
    return [added for _, added in outcomes(move, **options)]


def test_a_lot_is_transferred_in_whole_or_part_to_another_week_or_line_or_is_not_made():
    found = changes(GroupMove.TRANSFER)
    assert {(0, 0, WEEK): -LOT, (0, 0, 0): LOT} in found
    assert {(0, 2, WEEK): -LOT, (1, 2, WEEK): LOT} in found
    assert {(0, 2, WEEK): -LOT} in found
    assert any(len(added) == 2 and 0 < max(added.values()) < LOT for added in found)
    assert all(len({code for _, code, _ in added}) == 1 for added in found)


def test_hours_are_swapped_at_each_lines_own_rate():
    assert {(0, 1, WEEK): -LOT, (1, 1, WEEK): LOT, (1, 5, WEEK): -LOT, (0, 5, WEEK): LOT} in changes(
        GroupMove.SWAP_HOURS
    )
    assert all(len({code for _, code, _ in added}) <= 2 for added in changes(GroupMove.SWAP_HOURS))


def test_segments_change_places_with_their_whole_lots():
    there = {(0, 1, WEEK): -LOT, (0, 2, WEEK): -LOT, (1, 1, WEEK): LOT, (1, 2, WEEK): LOT}
    found = changes(GroupMove.SWAP_SEGMENTS)
    assert there in found
    assert there | {(1, 5, WEEK): -LOT, (0, 5, WEEK): LOT} in found


def test_an_item_changes_line_for_several_weeks_against_one_that_comes_the_other_way():
    going = {(line, 0, week): LOT * (2 * line - 1) for line in (0, 1) for week in (1, 2)}
    coming = {(line, 4, week): LOT * (1 - 2 * line) for line in (0, 1) for week in (1, 2)}
    found = changes(GroupMove.CHANGE_LINE)
    assert going in found
    assert going | coming in found


def test_one_item_is_made_to_end_the_week_and_start_the_next():
    found = [orders[0] for orders, _ in outcomes(GroupMove.CARRY_OVER, continuous=True)]
    assert {weeks[1][-1] for weeks in found if weeks[1][-1:] == weeks[2][:1]} == {0, 1, 2, 3}


def test_whole_weeks_change_places():
    a, b, c, d = map(sorted, ORDERS[0])
    found = [list(map(sorted, orders[0])) for orders, _ in outcomes(GroupMove.EXCHANGE_WEEKS)]
    assert sorted(found) == sorted([[a, c, b, d], [a, c, d, b], [a, d, b, c]])


def test_a_full_week_ejects_just_enough_to_take_a_lot():
    found = changes(GroupMove.TRANSFER, hours=3 * LOT + 5)
    taken = [added for added in found if added.get((0, 3, WEEK)) == LOT]
    assert taken
    assert any(
        sum(packs for (line, _, week), packs in added.items() if (line, week) == (0, WEEK)) == 5
        for added in taken
    )
