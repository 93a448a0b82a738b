"""The search in whole packs, where the flow's fractions of a lot multiple will not do.

A move shifts packs between an item's runs, or changes runs and sizes them afresh. A short random
chain of further shifts then clears what overflows. Prices are all zero here.
"""

import math

from welch_xl.solvers.annealing.chain import (
    NOISE_HOURS,
    TOUCHED_ITEMS,
    TOUCHED_WEEKS,
    Chain,
    add_hours,
    draw,
    hours_cost,
    is_chosen,
    item_value,
    lot_hours,
    overflows,
    used_hours,
)
from welch_xl.solvers.annealing.compiling import kernel
from welch_xl.solvers.annealing.journal import touch_item, touch_week
from welch_xl.solvers.annealing.moves import any_run, nearby_week
from welch_xl.solvers.annealing.orders import add_run, drop_run, recount_changeovers

MAX_FOLLOW_UPS = 5


@kernel
def _whole(chain: Chain, item: int, hours: float, upward: bool) -> float:
    pack: float = chain.items[item].pack
    return pack * (
        math.ceil((hours - NOISE_HOURS) / pack) if upward else math.floor((hours + NOISE_HOURS) / pack)
    )


@kernel
def resize_touched(chain: Chain) -> bool:
    """Let each run of the touched items make what is wanted until the next. False if too much is made."""
    weeks = chain.week_count
    for index in range(chain.touched_items):
        item = chain.lists[TOUCHED_ITEMS, index]
        prices, made = chain.items[item], 0.0
        prices.value = item_value(chain, item)
        for week in range(weeks):
            lot = 0.0
            if is_chosen(chain, item, week):
                lot = prices.least
                for later in range(week, _next_run(chain, item, week, 1)):
                    lot = max(lot, _whole(chain, item, chain.cells[item, later].wanted - made, True))
            made += lot
            more = lot - lot_hours(chain, item, week)
            if abs(more) > NOISE_HOURS:
                touch_week(chain, week)
                add_hours(chain, item, week, more)
        if made > prices.most + NOISE_HOURS:
            return False
    recount_changeovers(chain)
    return True


@kernel
def _next_run(chain: Chain, item: int, week: int, step: int) -> int:
    """The item's next or previous run; past either end of the horizon, the week that means "not made"."""
    week += step
    while 0 <= week < chain.week_count:
        if is_chosen(chain, item, week):
            return week
        week += step
    return int(chain.week_count)


@kernel
def shift_packs(chain: Chain, week: int) -> None:
    """Move some packs of an item between this week and another."""
    runs_fixed = chain.runs_fixed
    item = (
        any_run(chain, week) if chain.weeks[week].count and draw(chain, 4) else draw(chain, chain.item_count)
    )
    other = _other_week(chain, item, week)
    source, target = (week, other) if draw(chain, 2) else (other, week)
    prices, unmade = chain.items[item], chain.week_count
    lot = (
        lot_hours(chain, item, source)
        if source < unmade
        else prices.most - chain.cells[item, unmade - 1].made
    )
    style = draw(chain, 6)
    if style == 0 and target < unmade:
        limit = chain.weeks[target].limit if draw(chain, 2) else chain.weeks[target].regular
        hours = _whole(chain, item, limit - used_hours(chain, target), False)
    elif style == 1 and source < unmade:
        limit = chain.weeks[source].limit if draw(chain, 2) else chain.weeks[source].regular
        hours = _whole(chain, item, used_hours(chain, source) - limit, True)
    elif style == 2 and source != target:
        cell = chain.cells[item, min(source, target) + draw(chain, abs(source - target))]
        hours = _whole(
            chain, item, abs(cell.made - (cell.wanted if draw(chain, 3) else cell.due)), target < source
        )
    elif style == 3 and not runs_fixed:
        hours = lot
    else:
        hours = prices.pack * (1 + draw(chain, 1 << draw(chain, 5)))
    _transfer(chain, item, source, target, min(hours, lot))


@kernel
def _other_week(chain: Chain, item: int, week: int) -> int:
    style = draw(chain, 8)
    if style == 0:
        return int(chain.week_count)
    if style < 3:
        return nearby_week(chain, week)
    return _next_run(chain, item, week, 1 if draw(chain, 2) else -1)


@kernel
def _transfer(chain: Chain, item: int, source: int, target: int, hours: float) -> None:
    """Move about so many hours, as the smallest lot allows; or nothing, if no such move is allowed."""
    prices, unmade = chain.items[item], chain.week_count
    if source == target or hours < NOISE_HOURS:
        return
    opens = target < unmade and not chain.cells[item, target].runs
    if target < unmade and not chain.cells[item, target].free:
        return
    if opens:
        hours = max(hours, prices.least)
    closes = False
    if source < unmade:
        lot = lot_hours(chain, item, source)
        closes = hours > lot - prices.least + NOISE_HOURS
        if closes:
            hours = lot
    elif chain.cells[item, unmade - 1].made + hours > prices.most + NOISE_HOURS:
        return
    if hours < NOISE_HOURS or ((opens or closes) and chain.runs_fixed):
        return
    if not prices.touched:
        prices.value = item_value(chain, item)
        touch_item(chain, item)
    for week, more in ((source, -hours), (target, hours)):
        if week < unmade:
            touch_week(chain, week)
            add_hours(chain, item, week, more)
    if closes:
        drop_run(chain, item, source)
    if opens:
        add_run(chain, item, target)
    if opens or closes:
        recount_changeovers(chain)


@kernel
def settle_packs(chain: Chain) -> float:
    """Follow a move up, and return its whole change in cost."""
    for _ in range(draw(chain, MAX_FOLLOW_UPS + 1) if chain.touched_weeks else 0):
        _follow_up(chain)
    change = 0.0
    for index in range(chain.touched_items):
        item = chain.lists[TOUCHED_ITEMS, index]
        change += item_value(chain, item) - chain.items[item].value
    for index in range(chain.touched_weeks):
        week = chain.lists[TOUCHED_WEEKS, index]
        record = chain.weeks[week]
        change += record.setup_cost + hours_cost(chain, week, used_hours(chain, week))
        change -= record.saved_setup_cost + hours_cost(
            chain, week, record.saved_run_hours + record.saved_setup_hours
        )
    return change


@kernel
def _follow_up(chain: Chain) -> None:
    """Relieve a touched week that overflows; if none does, perhaps fill one that has been left with room."""
    chain.work += 8
    offset, week = draw(chain, chain.touched_weeks), 0
    for index in range(chain.touched_weeks):
        week = chain.lists[TOUCHED_WEEKS, (offset + index) % chain.touched_weeks]
        if overflows(chain, week):
            break
    if not chain.weeks[week].count or not (overflows(chain, week) or draw(chain, 3) == 0):
        return
    item = any_run(chain, week)
    other = _other_week(chain, item, week) if draw(chain, 3) else chain.lists[TOUCHED_WEEKS, offset]
    limit = chain.weeks[week].limit if overflows(chain, week) or draw(chain, 2) else chain.weeks[week].regular
    excess = used_hours(chain, week) - limit
    if excess > 0:
        _transfer(chain, item, week, other, _whole(chain, item, excess, True))
    else:
        _transfer(chain, item, other, week, _whole(chain, item, -excess, False))
