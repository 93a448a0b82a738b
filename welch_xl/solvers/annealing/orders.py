"""Edits to a week's running order, and what its changeovers come to."""

import math

from welch_xl.solvers.annealing.chain import CURRENT, NONE, SPARE, TOUCHED_WEEKS, Chain, is_chosen
from welch_xl.solvers.annealing.compiling import kernel
from welch_xl.solvers.annealing.journal import touch_item, touch_week


@kernel
def busy_week(chain: Chain, week: int, step: int) -> int:
    """The nearest week with runs before (step -1) or after (step 1) this one, or NONE."""
    week += step
    while 0 <= week < chain.week_count:
        if chain.weeks[week].count:
            return week
        week += step
    return NONE


@kernel
def state_at(chain: Chain, week: int, place: int) -> int:
    """The item at a place in the order. Just outside it stand the states before and after the week."""
    if 0 <= place < chain.weeks[week].count:
        return int(chain.orders[CURRENT, week, place])
    neighbour = busy_week(chain, week, -1 if place < 0 else 1) if chain.continuous else NONE
    if neighbour < 0:
        return int(chain.first_state if place < 0 else chain.end_state)
    return int(chain.orders[CURRENT, neighbour, chain.weeks[neighbour].count - 1 if place < 0 else 0])


@kernel
def link_cost(chain: Chain, source: int, target: int, price: float) -> float:
    link = chain.links[source, target]
    return float(link.cost + price * link.hours)


@kernel
def cheapest_place(chain: Chain, week: int, head: int, tail: int) -> tuple[int, float]:
    """Where a stretch of runs from ``head`` to ``tail`` adds least, with hours at their price."""
    count, price = chain.weeks[week].count, chain.weeks[week].price
    chain.work += 2 + count // 2
    source, ending = state_at(chain, week, -1), state_at(chain, week, count)
    best_place, best_cost = 0, math.inf
    for place in range(count + 1):
        target = chain.orders[CURRENT, week, place] if place < count else ending
        cost = link_cost(chain, source, head, price) + link_cost(chain, tail, target, price)
        cost -= link_cost(chain, source, target, price)
        if cost < best_cost:
            best_place, best_cost = place, cost
        source = target
    return best_place, best_cost


@kernel
def take_out(chain: Chain, item: int, week: int) -> None:
    """Take a run out of the order, to put it back elsewhere in the week."""
    touch_week(chain, week)
    record, kept = chain.weeks[week], 0
    for place in range(record.count):
        other = chain.orders[CURRENT, week, place]
        chain.orders[CURRENT, week, kept] = other
        kept += other != item
    record.count = kept
    chain.cells[item, week].runs = False
    chain.items[item].edits ^= record.key


@kernel
def put_in(chain: Chain, item: int, week: int, place: int) -> None:
    touch_week(chain, week)
    record = chain.weeks[week]
    for later in range(record.count, place, -1):
        chain.orders[CURRENT, week, later] = chain.orders[CURRENT, week, later - 1]
    chain.orders[CURRENT, week, place] = item
    record.count += 1
    chain.cells[item, week].runs = True
    chain.items[item].edits ^= record.key


@kernel
def rotate(chain: Chain, week: int, low: int, middle: int, high: int) -> None:
    """Exchange the runs from ``low`` to ``middle`` with those from there to ``high``."""
    touch_week(chain, week)
    for index in range(high - low):
        place = middle + index
        chain.lists[SPARE, index] = chain.orders[CURRENT, week, place if place < high else place - high + low]
    for index in range(high - low):
        chain.orders[CURRENT, week, low + index] = chain.lists[SPARE, index]


@kernel
def drop_run(chain: Chain, item: int, week: int) -> None:
    """Drop the run, if there is one and it is no firm lot."""
    if is_chosen(chain, item, week):
        touch_item(chain, item)
        take_out(chain, item, week)


@kernel
def add_run(chain: Chain, item: int, week: int) -> None:
    """Add the run at its cheapest place, if it is allowed and not there yet."""
    if chain.cells[item, week].free and not chain.cells[item, week].runs:
        touch_item(chain, item)
        put_in(chain, item, week, cheapest_place(chain, week, item, item)[0])


@kernel
def recount_changeovers(chain: Chain) -> None:
    """Bring the touched weeks' changeovers up to date, and on a continuous line those of the weeks after."""
    edited = chain.touched_weeks
    if chain.continuous:
        for index in range(edited):
            week = chain.lists[TOUCHED_WEEKS, index]
            for later in range(week + 1, chain.week_count):
                touch_week(chain, later)
                if chain.weeks[later].count:
                    break
    for index in range(chain.touched_weeks):
        week = chain.lists[TOUCHED_WEEKS, index]
        record = chain.weeks[week]
        source, cost, hours = state_at(chain, week, -1), 0.0, 0.0
        carries = source < chain.item_count and chain.cells[source, week].carries
        carried = source if carries and not chain.cells[source, week].runs else NONE
        if carried != record.carried:
            for item in (carried, record.carried):
                if item != NONE:
                    touch_item(chain, item)
                    chain.items[item].edits ^= record.key >> 1
            record.carried = carried
        for place in range(record.count + (not chain.continuous)):
            target = chain.orders[CURRENT, week, place] if place < record.count else chain.end_state
            cost += chain.links[source, target].cost
            hours += chain.links[source, target].hours
            source = target
        record.setup_cost, record.setup_hours = cost, hours
