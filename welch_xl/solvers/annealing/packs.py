"""The search in whole packs, where the flow's fractions of a lot multiple will not do.

A move shifts packs between an item's runs, or changes runs and sizes them afresh. A few further random
shifts then try to clear what overflows; they may fail, and the overload is paid for. Prices are zero here.
"""

import math

from welch_xl.solvers.annealing.compiling import kernel
from welch_xl.solvers.annealing.moves import any_run, nearby_week
from welch_xl.solvers.annealing.orders import add_run, drop_run, recount_changeovers
from welch_xl.solvers.annealing.state import (
    LOGGED_ITEMS,
    LOGGED_WEEKS,
    NOISE_HOURS,
    SearchState,
    add_hours,
    draw,
    hours_cost,
    is_chosen,
    item_value,
    lot_hours,
    overflows,
    used_hours,
)
from welch_xl.solvers.annealing.undo_log import log_item, log_week


@kernel
def _round_to_packs(state: SearchState, item: int, hours: float, upward: bool) -> float:
    """Hours rounded up or down to whole packs of the item."""
    pack: float = state.items[item].pack
    return pack * (
        math.ceil((hours - NOISE_HOURS) / pack) if upward else math.floor((hours + NOISE_HOURS) / pack)
    )


@kernel
def resize_logged_items(state: SearchState) -> bool:
    """Let each run of the logged items make what is wanted until the next. False if too much is made."""
    weeks = state.week_count
    for index in range(state.logged_items):
        item = state.lists[LOGGED_ITEMS, index]
        prices, made = state.items[item], 0.0
        prices.value = item_value(state, item)
        for week in range(weeks):
            lot = 0.0
            if is_chosen(state, item, week):
                lot = prices.min_lot
                for later in range(week, _next_run(state, item, week, 1)):
                    lot = max(lot, _round_to_packs(state, item, state.cells[item, later].wanted - made, True))
            made += lot
            more = lot - lot_hours(state, item, week)
            if abs(more) > NOISE_HOURS:
                log_week(state, week)
                add_hours(state, item, week, more)
        if made > prices.max_total + NOISE_HOURS:
            return False
    recount_changeovers(state)
    return True


@kernel
def _next_run(state: SearchState, item: int, week: int, step: int) -> int:
    """The item's next or previous run; past either end of the horizon, the week that means "not made"."""
    week += step
    while 0 <= week < state.week_count:
        if is_chosen(state, item, week):
            return week
        week += step
    return int(state.week_count)


@kernel
def shift_packs(state: SearchState, week: int) -> None:
    """Move some packs of an item between this week and another."""
    runs_fixed = state.runs_fixed
    item = (
        any_run(state, week) if state.weeks[week].count and draw(state, 4) else draw(state, state.item_count)
    )
    other = _other_week(state, item, week)
    source, target = (week, other) if draw(state, 2) else (other, week)
    prices, unmade = state.items[item], state.week_count
    lot = (
        lot_hours(state, item, source)
        if source < unmade
        else prices.max_total - state.cells[item, unmade - 1].made
    )
    style = draw(state, 6)
    if style == 0 and target < unmade:
        limit = state.weeks[target].limit if draw(state, 2) else state.weeks[target].regular
        hours = _round_to_packs(state, item, limit - used_hours(state, target), False)
    elif style == 1 and source < unmade:
        limit = state.weeks[source].limit if draw(state, 2) else state.weeks[source].regular
        hours = _round_to_packs(state, item, used_hours(state, source) - limit, True)
    elif style == 2 and source != target:
        cell = state.cells[item, min(source, target) + draw(state, abs(source - target))]
        hours = _round_to_packs(
            state, item, abs(cell.made - (cell.wanted if draw(state, 3) else cell.due)), target < source
        )
    elif style == 3 and not runs_fixed:
        hours = lot
    else:
        hours = prices.pack * (1 + draw(state, 1 << draw(state, 5)))
    _transfer(state, item, source, target, min(hours, lot))


@kernel
def _other_week(state: SearchState, item: int, week: int) -> int:
    """A week to trade packs with: mostly the item's next or previous run, else one nearby or "not made"."""
    style = draw(state, 8)
    if style == 0:
        return int(state.week_count)
    if style < 3:
        return nearby_week(state, week)
    return _next_run(state, item, week, 1 if draw(state, 2) else -1)


@kernel
def _transfer(state: SearchState, item: int, source: int, target: int, hours: float) -> None:
    """Move about so many hours, as the smallest lot allows; or nothing, if no such move is allowed."""
    prices, unmade = state.items[item], state.week_count
    if source == target or hours < NOISE_HOURS:
        return
    opens = target < unmade and not state.cells[item, target].runs
    if target < unmade and not state.cells[item, target].free:
        return
    if opens:
        hours = max(hours, prices.min_lot)
    closes = False
    if source < unmade:
        lot = lot_hours(state, item, source)
        closes = hours > lot - prices.min_lot + NOISE_HOURS
        if closes:
            hours = lot
    elif state.cells[item, unmade - 1].made + hours > prices.max_total + NOISE_HOURS:
        return
    if hours < NOISE_HOURS or ((opens or closes) and state.runs_fixed):
        return
    if not prices.logged:
        prices.value = item_value(state, item)
        log_item(state, item)
    for week, more in ((source, -hours), (target, hours)):
        if week < unmade:
            log_week(state, week)
            add_hours(state, item, week, more)
    if closes:
        drop_run(state, item, source)
    if opens:
        add_run(state, item, target)
    if opens or closes:
        recount_changeovers(state)


@kernel
def repair_and_cost(state: SearchState) -> float:
    """Try a few shifts of packs in the weeks that the move changed. Returns the change in cost of it all."""
    for _ in range(draw(state, state.tuning.max_repairs + 1) if state.logged_weeks else 0):
        _repair_week(state)
    change = 0.0
    for index in range(state.logged_items):
        item = state.lists[LOGGED_ITEMS, index]
        change += item_value(state, item) - state.items[item].value
    for index in range(state.logged_weeks):
        week = state.lists[LOGGED_WEEKS, index]
        record = state.weeks[week]
        change += record.setup_cost + hours_cost(state, week, used_hours(state, week))
        change -= record.saved_setup_cost + hours_cost(
            state, week, record.saved_run_hours + record.saved_setup_hours
        )
    return change


@kernel
def _repair_week(state: SearchState) -> None:
    """Relieve a logged week that overflows; if none does, perhaps fill one that has been left with room."""
    state.work += 8
    offset, week = draw(state, state.logged_weeks), 0
    for index in range(state.logged_weeks):
        week = state.lists[LOGGED_WEEKS, (offset + index) % state.logged_weeks]
        if overflows(state, week):
            break
    if not state.weeks[week].count or not (overflows(state, week) or draw(state, 3) == 0):
        return
    item = any_run(state, week)
    other = _other_week(state, item, week) if draw(state, 3) else state.lists[LOGGED_WEEKS, offset]
    limit = state.weeks[week].limit if overflows(state, week) or draw(state, 2) else state.weeks[week].regular
    excess = used_hours(state, week) - limit
    if excess > 0:
        _transfer(state, item, week, other, _round_to_packs(state, item, excess, True))
    else:
        _transfer(state, item, other, week, _round_to_packs(state, item, -excess, False))
