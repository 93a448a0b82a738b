"""The moves: each changes which items run in a week, or their order. Quantities follow afterwards."""

from welch_xl.solvers.annealing.chain import CURRENT, HELD, PICKED, SPARE, Chain, draw
from welch_xl.solvers.annealing.compiling import kernel
from welch_xl.solvers.annealing.journal import touch_item, touch_week
from welch_xl.solvers.annealing.orders import (
    add_run,
    cheapest_place,
    drop_run,
    link_cost,
    put_in,
    rotate,
    state_at,
    take_out,
)

COPY, SPLIT, SCATTER, DISCARD, SWAP = range(5)  # of eight styles of move_stretch; the rest just move it


@kernel
def nearby_week(chain: Chain, week: int) -> int:
    """Another week, most often the next or the last; the same week if that falls outside the horizon."""
    distance = 1 if draw(chain, 4) else 2 if draw(chain, 2) else 3 + draw(chain, 5)
    other = week + (distance if draw(chain, 2) else -distance)
    return other if 0 <= other < chain.week_count else week


@kernel
def any_run(chain: Chain, week: int) -> int:
    return int(chain.orders[CURRENT, week, draw(chain, chain.weeks[week].count)])


@kernel
def shift_run(chain: Chain, week: int, swapping: bool) -> None:
    """Move a run to a nearby week, and perhaps one from there back. Either may merge with one it meets."""
    item, other_week = any_run(chain, week), nearby_week(chain, week)
    drop_run(chain, item, week)
    if swapping and chain.weeks[other_week].count:
        other = any_run(chain, other_week)
        drop_run(chain, other, other_week)
        add_run(chain, other, week)
    add_run(chain, item, other_week)


@kernel
def exchange_stretches(chain: Chain, week: int, threshold: float) -> None:
    """Cut the order in three places and exchange the stretches between. The third cut is the best one."""
    count, price = chain.weeks[week].count, chain.weeks[week].price
    if count < 2:
        return
    chain.work += 4 + count // 2
    first, second = draw(chain, count + 1), draw(chain, count)
    second += second >= first
    before_first, at_first = state_at(chain, week, first - 1), state_at(chain, week, first)
    before_second, at_second = state_at(chain, week, second - 1), state_at(chain, week, second)
    base = link_cost(chain, before_first, at_second, price)
    base -= link_cost(chain, before_first, at_first, price) + link_cost(
        chain, before_second, at_second, price
    )
    third, best = -1, threshold
    cut = second
    source, ending = at_second, state_at(chain, week, count)
    while True:  # round the order as a ring, from the second cut to the first
        cut += 1
        if cut > count:
            cut, source = 0, state_at(chain, week, -1)
        if cut == first:
            break
        target = chain.orders[CURRENT, week, cut] if cut < count else ending
        change = base + link_cost(chain, before_second, target, price)
        change += link_cost(chain, source, at_first, price) - link_cost(chain, source, target, price)
        if change < best:
            third, best = cut, change
        source = target
    if third >= 0:
        low, high = min(first, second, third), max(first, second, third)
        rotate(chain, week, low, first + second + third - low - high, high)


@kernel
def reverse_stretch(chain: Chain, week: int) -> None:
    """Run a stretch backwards, which pays where changeovers cost much the same both ways."""
    one, other = draw(chain, chain.weeks[week].count), draw(chain, chain.weeks[week].count)
    for offset in range((abs(one - other) + 1) // 2):
        touch_week(chain, week)
        left, right = min(one, other) + offset, max(one, other) - offset
        item = chain.orders[CURRENT, week, left]
        chain.orders[CURRENT, week, left] = chain.orders[CURRENT, week, right]
        chain.orders[CURRENT, week, right] = item


@kernel
def pick_stretch(chain: Chain, week: int, longest: int) -> int:
    """Put a stretch of the week's runs in the PICKED list, and return its length.

    It grows towards the cheaper changeover, so it tends to be a family.
    """
    count = chain.weeks[week].count
    first = last = draw(chain, count)
    for _ in range(draw(chain, min(count, longest))):
        if first == 0 or last == count - 1:
            leftward = first > 0
        else:
            left = chain.links[chain.orders[CURRENT, week, first - 1], chain.orders[CURRENT, week, first]]
            right = chain.links[chain.orders[CURRENT, week, last], chain.orders[CURRENT, week, last + 1]]
            leftward = (left.cost < right.cost) == (draw(chain, 6) > 0)
        first, last = first - leftward, last + (not leftward)
    for place in range(first, last + 1):
        chain.lists[PICKED, place - first] = chain.orders[CURRENT, week, place]
    return last - first + 1


@kernel
def place_stretch(chain: Chain, week: int, length: int) -> None:
    """Run the PICKED items one after another in a week, wherever in it they ran before."""
    kept = 0
    for index in range(length):
        item = chain.lists[PICKED, index]
        if chain.cells[item, week].runs:
            take_out(chain, item, week)
        elif chain.cells[item, week].free:
            touch_item(chain, item)
        else:
            continue
        chain.lists[SPARE, kept] = item
        kept += 1
    if kept:
        place = cheapest_place(chain, week, chain.lists[SPARE, 0], chain.lists[SPARE, kept - 1])[0]
        for index in range(kept):
            put_in(chain, chain.lists[SPARE, index], week, place + index)


@kernel
def move_stretch(chain: Chain, week: int) -> None:
    """Move a stretch of runs to a nearby week, whole or run by run; or copy, split, swap or drop it."""
    length, style = pick_stretch(chain, week, 8), draw(chain, 8)
    if style != COPY:
        for index in range(length):
            drop_run(chain, chain.lists[PICKED, index], week)
    other_week = nearby_week(chain, week)
    if style == SWAP and chain.weeks[other_week].count:
        for index in range(length):
            chain.lists[HELD, index] = chain.lists[PICKED, index]
        returned = pick_stretch(chain, other_week, 8)
        for index in range(returned):
            drop_run(chain, chain.lists[PICKED, index], other_week)
        place_stretch(chain, week, returned)
        for index in range(length):
            chain.lists[PICKED, index] = chain.lists[HELD, index]
    if style == SPLIT and 0 <= 2 * week - other_week < chain.week_count:
        place_stretch(chain, 2 * week - other_week, length)
    if style == SCATTER:
        for index in range(length):
            add_run(chain, chain.lists[PICKED, index], other_week)
    elif style != DISCARD:
        place_stretch(chain, other_week, length)


@kernel
def exchange_weeks(chain: Chain, week: int) -> None:
    """Let a few weeks' runs change places with those of the weeks just after them."""
    middle = week + 1 + (draw(chain, 5) if draw(chain, 2) else 0)
    end = middle + 1 + (draw(chain, 5) if draw(chain, 2) else 0)
    runs = 0
    for other in range(week, min(end, chain.week_count)):
        runs += chain.weeks[other].count
    if end > chain.week_count or (runs > 12 and draw(chain, runs * runs) > 100):
        return
    for low, high in ((week, middle), (middle, end), (week, end)):  # three reversals make a rotation
        for offset in range((high - low) // 2):
            _swap_weeks(chain, low + offset, high - 1 - offset)


@kernel
def _swap_weeks(chain: Chain, week: int, other_week: int) -> None:
    counts = chain.weeks[week].count, chain.weeks[other_week].count
    for side, source in ((0, week), (1, other_week)):
        for place in range(counts[side]):
            chain.lists[PICKED + side, place] = chain.orders[CURRENT, source, place]
        for place in range(counts[side]):
            drop_run(chain, chain.lists[PICKED + side, place], source)
    for side, target in ((0, other_week), (1, week)):
        for place in range(counts[side]):
            item = chain.lists[PICKED + side, place]
            if chain.cells[item, target].free:
                touch_item(chain, item)
                put_in(chain, item, target, chain.weeks[target].count)
