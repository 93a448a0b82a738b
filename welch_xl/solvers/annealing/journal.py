"""Moves edit the chain in place. What they touch is saved first, so that a rejected move can be undone."""

from welch_xl.solvers.annealing.chain import CURRENT, SAVED, TOUCHED_ITEMS, TOUCHED_WEEKS, Chain
from welch_xl.solvers.annealing.compiling import kernel


@kernel
def touch_item(chain: Chain, item: int) -> None:
    if chain.items[item].touched:
        return
    chain.items[item].touched = True
    chain.lists[TOUCHED_ITEMS, chain.touched_items] = item
    chain.touched_items += 1
    chain.work += 4 + chain.week_count
    for week in range(chain.week_count):
        chain.cells[item, week].saved_made = chain.cells[item, week].made


@kernel
def touch_week(chain: Chain, week: int) -> None:
    record = chain.weeks[week]
    if record.touched:
        return
    record.touched = True
    chain.lists[TOUCHED_WEEKS, chain.touched_weeks] = week
    chain.touched_weeks += 1
    chain.work += 4 + record.count // 2
    record.saved_price, record.saved_run_hours = record.price, record.run_hours
    record.saved_setup_hours, record.saved_setup_cost = record.setup_hours, record.setup_cost
    record.saved_count, record.saved_carried = record.count, record.carried
    for place in range(record.count):
        chain.orders[SAVED, week, place] = chain.orders[CURRENT, week, place]


@kernel
def finish_move(chain: Chain, accepted: bool) -> None:
    chain.version += accepted
    for index in range(chain.touched_items):
        item = chain.lists[TOUCHED_ITEMS, index]
        chain.items[item].touched, chain.items[item].edits = False, 0
        if not accepted:
            for week in range(chain.week_count):
                chain.cells[item, week].made = chain.cells[item, week].saved_made
    for index in range(chain.touched_weeks):
        week = chain.lists[TOUCHED_WEEKS, index]
        record = chain.weeks[week]
        record.touched = False
        if not accepted:
            for place in range(record.count):
                chain.cells[chain.orders[CURRENT, week, place], week].runs = False
            record.price, record.run_hours = record.saved_price, record.saved_run_hours
            record.setup_hours, record.setup_cost = record.saved_setup_hours, record.saved_setup_cost
            record.count, record.carried = record.saved_count, record.saved_carried
            for place in range(record.count):
                item = chain.orders[SAVED, week, place]
                chain.orders[CURRENT, week, place] = item
                chain.cells[item, week].runs = True
    chain.touched_items = chain.touched_weeks = 0
