"""Simulated annealing: the one kernel that Python calls."""

import math

import numpy as np

from welch_xl.solvers.annealing.chain import (
    BEST,
    CURRENT,
    Chain,
    draw,
    hours_cost,
    item_value,
    overflows,
    uniform,
    used_hours,
)
from welch_xl.solvers.annealing.compiling import entry_point, inlined, kernel
from welch_xl.solvers.annealing.flow import settle_hours
from welch_xl.solvers.annealing.journal import finish_move, touch_item, touch_week
from welch_xl.solvers.annealing.moves import (
    any_run,
    exchange_stretches,
    exchange_weeks,
    move_stretch,
    reverse_stretch,
    shift_run,
)
from welch_xl.solvers.annealing.orders import add_run, drop_run, recount_changeovers
from welch_xl.solvers.annealing.packs import resize_touched, settle_packs, shift_packs
from welch_xl.solvers.annealing.relink import relink
from welch_xl.solvers.annealing.replant import replant

MOVES_PER_ROUND = 200  # between two samples of whether the state fits its hours
SIDE_WEEKS, SIDE_WARMTH = 3, 0.25  # beside the hot weeks, these few adapt to them at a lower temperature

# Of every 100 moves that change runs, those below each figure and not below the one before it.
ADD, DROP, SHIFT, SWAP, STRETCH, REPLANT, WEEKS, REVERSE, RELINK = 9, 18, 32, 38, 48, 66, 68, 74, 84


@entry_point
def anneal(chains: np.ndarray, work: int, hot: float, cold: float) -> None:
    """Do so much work while the temperature falls, and keep the best state that fits its hours.

    ``chains`` holds the one chain: numba takes a millisecond to recognise a bare record.
    """
    chain = chains[0]
    chain.work = 0
    _restart(chain)
    _keep_if_best(chain)
    while chain.work < work:
        temperature = hot * (cold / hot) ** (chain.work / work)
        for _ in range(MOVES_PER_ROUND):
            week, warmth = _draw_week(chain)
            threshold = -temperature * warmth * math.log(uniform(chain))  # the most that the move may cost
            change = _try_move(chain, week, threshold, temperature * warmth)
            finish_move(chain, change <= threshold)
            if change <= threshold:
                chain.cost += change
                _keep_if_best(chain)
        chain.rounds += 1
        chain.rounds_that_fit += _fits(chain)
        for week in range(chain.week_count):
            chain.weeks[week].times_overloaded += overflows(chain, week)


@kernel
def _draw_week(chain: Chain) -> tuple[int, float]:
    """A week for a move, and its share of the temperature."""
    if chain.hot_weeks == chain.week_count or draw(chain, 4):
        return chain.first_hot + draw(chain, chain.hot_weeks), 1.0
    first = max(0, chain.first_hot - SIDE_WEEKS)
    week = first + draw(chain, min(chain.week_count, chain.first_hot + chain.hot_weeks + SIDE_WEEKS) - first)
    return week, 1.0 if 0 <= week - chain.first_hot < chain.hot_weeks else SIDE_WARMTH


@inlined
def _try_move(chain: Chain, week: int, threshold: float, temperature: float) -> float:
    """Make a move and return its change in cost; infinity if it did nothing or cannot be accepted."""
    chain.work += 6
    resizing = chain.whole_packs and (chain.runs_fixed or draw(chain, 3) > 0)
    if resizing:
        shift_packs(chain, week)
    else:
        _change_runs(chain, week, threshold, temperature)
    if not chain.touched_weeks:
        return math.inf
    if not chain.whole_packs:
        return settle_hours(chain, threshold)
    return settle_packs(chain) if resizing or resize_touched(chain) else math.inf


@inlined
def _change_runs(chain: Chain, week: int, threshold: float, temperature: float) -> None:
    style = draw(chain, 100)
    if style < ADD or not chain.weeks[week].count:
        add_run(chain, draw(chain, chain.item_count), week)
    elif style < DROP:
        drop_run(chain, any_run(chain, week), week)
    elif style < SWAP:
        shift_run(chain, week, style >= SHIFT)
    elif style < STRETCH:
        move_stretch(chain, week)
    elif style < REPLANT:
        replant(chain, week, temperature)
    elif style < WEEKS:
        exchange_weeks(chain, week)
    elif style < REVERSE:
        reverse_stretch(chain, week)
    elif style < RELINK and chain.continuous:
        relink(chain, week)
    else:
        exchange_stretches(chain, week, threshold)


@inlined
def _restart(chain: Chain) -> None:
    """Work everything out afresh: the overload prices have changed, and rounding errors add up."""
    for week in range(chain.week_count):
        touch_week(chain, week)
        chain.weeks[week].price = 0.0
    if chain.whole_packs:
        recount_changeovers(chain)
    else:
        for item in range(chain.item_count):
            touch_item(chain, item)
            chain.items[item].edits = 1
        settle_hours(chain, math.inf)
    finish_move(chain, True)
    chain.cost = 0.0
    for item in range(chain.item_count):
        chain.cost += item_value(chain, item)
    for week in range(chain.week_count):
        record = chain.weeks[week]
        chain.cost += record.setup_cost + hours_cost(chain, week, used_hours(chain, week))
        chain.cost -= record.price * record.run_hours


@kernel
def _fits(chain: Chain) -> bool:
    overflowing = 0
    for week in range(chain.week_count):
        overflowing += overflows(chain, week)
    return overflowing == 0


@kernel
def _keep_if_best(chain: Chain) -> None:
    if chain.cost < chain.best_cost - 1e-7 and _fits(chain):
        chain.best_cost = chain.cost
        for week in range(chain.week_count):
            chain.weeks[week].best_count = chain.weeks[week].count
            for item in range(chain.item_count):
                chain.orders[BEST, week, item] = chain.orders[CURRENT, week, item]
                chain.cells[item, week].best_made = chain.cells[item, week].made
