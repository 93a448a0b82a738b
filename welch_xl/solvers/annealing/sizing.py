"""One item's best lots for given runs, when the weeks' hours can be had at their prices.

Each run makes its smallest lot and something extra. The extra so far may never fall, and its cost
between two runs is convex, so this is an isotonic regression: pool adjacent violators.
"""

import math

from welch_xl.solvers.annealing.chain import NOISE_HOURS, Chain, can_make
from welch_xl.solvers.annealing.compiling import kernel


@kernel
def slope(chain: Chain, item: int, week: int, made: float, upward: bool) -> tuple[float, float]:
    """The cost of an hour's more stock in a week, just above or below ``made``, and how far that holds."""
    cell, prices = chain.cells[item, week], chain.items[item]
    probe = made + NOISE_HOURS if upward else made - NOISE_HOURS
    if probe > cell.ceiling:
        return prices.holding + prices.cover_price, math.inf if upward else made - cell.ceiling
    if probe > cell.wanted:
        return prices.holding, cell.ceiling - made if upward else made - cell.wanted
    if probe > cell.due:
        return prices.holding - prices.short_price, cell.wanted - made if upward else made - cell.due
    return -prices.short_price - prices.late_price, cell.due - made if upward else math.inf


@kernel
def size_item(chain: Chain, item: int) -> bool:
    """Set the item's lots. False if its runs' smallest lots alone are more than may be made."""
    weeks, nodes, least = chain.week_count, chain.nodes, chain.items[item].least
    smallest = 0.0
    for week in range(weeks):
        cell = chain.cells[item, week]
        smallest += least * (cell.runs and cell.free)
        cell.made = smallest
    most_extra = chain.items[item].most - smallest
    if most_extra < -NOISE_HOURS:
        return False
    # A stack of pools, the earliest on top: each has its first week in place, and its extra in level.
    pools, end = 0, weeks
    for first in range(weeks - 1, -1, -1):
        if not can_make(chain, item, first):
            continue
        extra = _best_extra(chain, item, first, end, most_extra)
        while pools and extra > nodes[pools - 1].level:
            pools -= 1
            extra = _best_extra(chain, item, first, nodes[pools - 1].place if pools else weeks, most_extra)
        nodes[pools].place, nodes[pools].level = first, extra
        pools, end = pools + 1, first
    end = weeks
    for pool in range(pools):
        for week in range(nodes[pool].place, end):
            chain.cells[item, week].made += nodes[pool].level
        end = nodes[pool].place
    return True


@kernel
def _best_extra(chain: Chain, item: int, first: int, end: int, most_extra: float) -> float:
    """The cheapest extra to hold from week ``first`` until ``end``, made in the one rather than the other."""
    prices = chain.items[item]
    tilt = chain.weeks[first].price - (chain.weeks[end].price if end < chain.week_count else 0.0)
    extra, headroom = 0.0, math.inf
    for week in range(first, end):
        cell = chain.cells[item, week]
        extra, headroom = max(extra, cell.wanted - cell.made), min(headroom, cell.ceiling - cell.made)
    extra = min(extra, most_extra)
    usual_slope = tilt + prices.holding * (end - first)
    if extra <= headroom and -chain.price_noise <= usual_slope <= prices.short_price:
        return extra  # just what is wanted: the usual case
    for upward in (True, False):
        for _ in range(3 * (end - first) + 1):  # each step ends at one of a week's three marks
            if extra >= most_extra if upward else extra <= 0:
                break
            total, step = tilt, math.inf
            for week in range(first, end):
                cost, reach = slope(chain, item, week, chain.cells[item, week].made + extra, upward)
                total, step = total + cost, min(step, reach)
            chain.work += 1 + (end - first) // 2
            if (-total if upward else total) <= chain.price_noise:
                break
            extra = min(most_extra, extra + step) if upward else max(0.0, extra - step)
    return extra
