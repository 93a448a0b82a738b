"""The best lots for given runs: a minimum-cost flow of hours between weeks, kept optimal move by move.

Every item's lots are always the best at the weeks' prices. After a move, a week may use more hours
than its price allows, or fewer. Shortest paths shift hours between runs of one item after another
until none does. Each step raises a lower bound on the move's cost, so a bad move is abandoned early.
"""

import math

from welch_xl.solvers.annealing.chain import (
    CURRENT,
    NOISE_HOURS,
    NONE,
    TOUCHED_ITEMS,
    TOUCHED_WEEKS,
    Chain,
    can_make,
    item_value,
    lot_hours,
    used_hours,
)
from welch_xl.solvers.annealing.compiling import inlined, kernel
from welch_xl.solvers.annealing.journal import touch_item, touch_week
from welch_xl.solvers.annealing.orders import recount_changeovers
from welch_xl.solvers.annealing.sizing import size_item, slope


@kernel
def settle_hours(chain: Chain, threshold: float) -> float:
    """Size the lots after a move. Returns its change in cost, or infinity if that passes the threshold."""
    recount_changeovers(chain)
    change = 0.0
    for index in range(chain.touched_weeks):
        edited = chain.weeks[chain.lists[TOUCHED_WEEKS, index]]
        change += edited.setup_cost - edited.saved_setup_cost
        change += edited.price * (edited.setup_hours - edited.saved_setup_hours)
    for index in range(chain.touched_items):
        item = chain.lists[TOUCHED_ITEMS, index]
        record = chain.items[item]
        if not record.edits:
            continue
        if record.value_version != chain.version:
            record.value, record.value_version = item_value(chain, item), chain.version
        if not size_item(chain, item):
            return math.inf
        change += item_value(chain, item) - record.value
    if change > threshold:
        return math.inf
    for index in range(chain.touched_items):
        _recount_run_hours(chain, chain.lists[TOUCHED_ITEMS, index])
    for _ in range(
        20 + 10 * chain.item_count * chain.week_count
    ):  # rounding noise could make paths go round for ever
        week, sign = _worst_week(chain)
        if week == NONE:
            return change
        change += _shift_hours(chain, week, sign, threshold - change)
        if change > threshold:
            break
    return math.inf


@kernel
def _recount_run_hours(chain: Chain, item: int) -> None:
    before = 0.0
    for week in range(chain.week_count):
        more = chain.cells[item, week].made - chain.cells[item, week].saved_made
        if abs(more - before) > 1e-12:
            touch_week(chain, week)
            chain.weeks[week].run_hours += more - before
        before = more


@kernel
def _surplus(chain: Chain, week: int, sign: int) -> float:
    """Hours used beyond the most (sign 1), or short of the fewest (sign -1), that the week's price allows."""
    record = chain.weeks[week]
    probe = record.price + sign * chain.price_noise
    if probe < 0 or probe > record.overload_price:
        return -math.inf
    return float(
        sign * (used_hours(chain, week) - (record.regular if probe < chain.overtime_cost else record.limit))
    )


@kernel
def _price_headroom(chain: Chain, week: int, sign: int) -> float:
    """How far the price may rise or fall before the week's allowance of hours changes."""
    record = chain.weeks[week]
    cheap = record.price + sign * chain.price_noise < chain.overtime_cost
    if sign > 0:
        return float((chain.overtime_cost if cheap else record.overload_price) - record.price)
    return float(record.price - (0.0 if cheap else chain.overtime_cost))


@kernel
def _worst_week(chain: Chain) -> tuple[int, int]:
    worst, worst_sign, worst_hours = NONE, 0, NOISE_HOURS
    for index in range(chain.touched_weeks):
        week = chain.lists[TOUCHED_WEEKS, index]
        for sign in (1, -1):
            hours = _surplus(chain, week, sign)
            if hours > worst_hours:
                worst, worst_sign, worst_hours = week, sign, hours
    return worst, worst_sign


@inlined
def _shift_hours(chain: Chain, start: int, sign: int, allowance: float) -> float:
    """Push hours out of a week (sign 1) or draw them in (-1) along one path. Returns the bound's rise."""
    nodes, unmade = chain.nodes, chain.week_count
    hours = _surplus(chain, start, sign)
    end, length, reached = _shortest_path(chain, start, sign, allowance / hours)
    rise = 0.0
    for index in range(reached):
        week = nodes[index].queue
        step = length - nodes[week].distance
        if nodes[week].settled and step > 0:
            rise += step * max(0.0, _surplus(chain, week, sign))
            touch_week(chain, week)
            chain.weeks[week].price += sign * step
        nodes[week].reached = nodes[week].settled = False
    if end == NONE or rise > allowance:
        return math.inf
    if end != unmade:
        hours = min(hours, -_surplus(chain, end, sign))
    for moving in (False, True):  # first find how much the path can carry
        week = end
        while week != start and hours > 0:
            item, parent = nodes[week].item, nodes[week].parent
            source, target = (parent, week) if sign > 0 else (week, parent)
            if moving:
                _transfer(chain, item, source, target, hours)
            else:
                hours = min(hours, _movable(chain, item, source, target))
            week = parent
    return rise


@kernel
def _shortest_path(chain: Chain, start: int, sign: int, longest: float) -> tuple[int, float, int]:
    """Dijkstra on reduced costs. Returns the path's end, its length, and how many nodes were reached."""
    nodes, unmade = chain.nodes, chain.week_count
    nodes[0].queue, nodes[start].distance, nodes[start].reached = start, 0.0, True
    end, length, reached = NONE, longest, 1
    while True:
        week, distance = NONE, length
        for index in range(reached):
            other = nodes[index].queue
            if not nodes[other].settled and nodes[other].distance < distance:
                week, distance = other, nodes[other].distance
        if week == NONE:
            return end, length, reached
        if week == unmade or _surplus(chain, week, sign) < -NOISE_HOURS:
            return week, distance, reached
        nodes[week].settled = True
        if distance + _price_headroom(chain, week, sign) < length:
            end, length = week, distance + _price_headroom(chain, week, sign)
        chain.work += 6 + 2 * chain.weeks[week].count
        record = chain.weeks[week]
        for place in range(record.count + (record.carried != NONE)):
            item = chain.orders[CURRENT, week, place] if place < record.count else record.carried
            if chain.cells[item, week].free and (sign < 0 or _extra(chain, item, week) > NOISE_HOURS):
                reached = _relax(chain, item, week, sign, length, reached)


@kernel
def _extra(chain: Chain, item: int, week: int) -> float:
    """The hours that a lot can give up. The week after the last gives what may still be made."""
    if week == chain.week_count:
        return float(chain.items[item].most - chain.cells[item, week - 1].made)
    return float(lot_hours(chain, item, week) - chain.items[item].least * chain.cells[item, week].runs)


@kernel
def _relax(chain: Chain, item: int, week: int, sign: int, longest: float, reached: int) -> int:
    """Follow the arcs to the item's other runs. They pass over runs that are down to their smallest lot."""
    nodes, unmade = chain.nodes, chain.week_count
    for step in (-1, 1):
        upward = step != sign
        other, cost = week + step, 0.0
        while 0 <= other <= unmade:
            between = other - (step > 0)
            rate = slope(chain, item, between, chain.cells[item, between].made, upward)[0]
            cost += rate if upward else -rate
            if other == unmade or can_make(chain, item, other):
                gives = _extra(chain, item, other) > NOISE_HOURS
                price = chain.weeks[other].price if other < unmade else 0.0
                distance = nodes[week].distance + max(0.0, cost + sign * (price - chain.weeks[week].price))
                node = nodes[other]
                shorter = not node.reached or distance < node.distance - chain.price_noise
                if (gives or sign > 0) and distance < longest and shorter:
                    if not node.reached:
                        node.reached, nodes[reached].queue = True, other
                        reached += 1
                    node.distance, node.parent, node.item = distance, week, item
                if gives:
                    break
            other += step
    return reached


@kernel
def _movable(chain: Chain, item: int, source: int, target: int) -> float:
    """The hours that can go from one run to another before their cost an hour changes."""
    hours = _extra(chain, item, source)
    for week in range(min(source, target), max(source, target)):
        hours = min(hours, slope(chain, item, week, chain.cells[item, week].made, target < source)[1])
    return hours


@kernel
def _transfer(chain: Chain, item: int, source: int, target: int, hours: float) -> None:
    touch_item(chain, item)
    for week, more in ((source, -hours), (target, hours)):
        if week < chain.week_count:
            touch_week(chain, week)
            chain.weeks[week].run_hours += more
    for week in range(min(source, target), max(source, target)):
        chain.cells[item, week].made += hours if target < source else -hours
