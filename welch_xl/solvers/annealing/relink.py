"""Moves for a continuous line, on which one week's last run and the next week's first belong together."""

import math

from welch_xl.solvers.annealing.chain import CURRENT, Chain, draw
from welch_xl.solvers.annealing.compiling import kernel
from welch_xl.solvers.annealing.moves import any_run
from welch_xl.solvers.annealing.orders import (
    add_run,
    busy_week,
    drop_run,
    link_cost,
    put_in,
    rotate,
    state_at,
)


@kernel
def relink(chain: Chain, week: int) -> None:
    """On a continuous line, choose anew the item that is carried over from this week to the next."""
    following = busy_week(chain, week, 1)
    if following < 0:
        return
    if draw(chain, 3):
        _move_boundary(chain, week, week + 1)
        return
    carried = chain.orders[CURRENT, following, 0]
    if carried == state_at(chain, following, -1) and draw(chain, 3):
        drop_run(chain, carried, week if draw(chain, 2) else following)
    origin = week if draw(chain, 2) else following
    if not chain.weeks[origin].count:
        return
    item = any_run(chain, origin)
    for side in (week, following):
        add_run(chain, item, side)
        if not chain.cells[item, side].runs:
            return
    _bring_to_end(chain, item, week, True)
    _bring_to_end(chain, item, following, False)
    if chain.cells[item, following].carries or not draw(chain, 4):
        drop_run(
            chain, item, following if chain.cells[item, following].carries else week + following - origin
        )


@kernel
def _move_boundary(chain: Chain, week: int, following: int) -> None:
    """Pass a week's last runs to the start of the next, or the next's first runs back, in the same order."""
    forward = draw(chain, 2)
    source, target = (week, following) if forward else (following, week)
    for _ in range(1 + draw(chain, 1 + draw(chain, 5))):
        if not chain.weeks[source].count:
            return
        item = chain.orders[CURRENT, source, chain.weeks[source].count - 1 if forward else 0]
        if not (chain.cells[item, source].free and chain.cells[item, target].free):
            return
        drop_run(chain, item, source)
        if not chain.cells[item, target].runs or draw(chain, 2):
            drop_run(chain, item, target)
            put_in(chain, item, target, 0 if forward else chain.weeks[target].count)


@kernel
def _bring_to_end(chain: Chain, item: int, week: int, last: bool) -> None:
    """Make a run the week's last or first: alone, or with the stretch of its neighbours that costs least."""
    count, price = chain.weeks[week].count, chain.weeks[week].price
    place = 0
    while chain.orders[CURRENT, week, place] != item:
        place += 1
    if place == (count - 1 if last else 0):
        return
    chain.work += count
    best_cut, best = 0, math.inf
    for cut in range(place + 1) if last else range(place + 1, count + 1):
        source, target = state_at(chain, week, cut - 1), state_at(chain, week, cut)
        if last:
            entry, onward = state_at(chain, week, place + 1), state_at(chain, week, count - 1)
        else:
            entry, onward = state_at(chain, week, 0), state_at(chain, week, place - 1)
        cost = link_cost(chain, source, entry, price) + link_cost(chain, onward, target, price)
        cost -= link_cost(chain, source, target, price)
        if cost < best:
            best_cut, best = cut, cost
    if last:
        rotate(chain, week, best_cut, place + 1, count)
    else:
        rotate(chain, week, 0, place, best_cut)
