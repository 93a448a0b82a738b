"""The state of one annealing chain, as the kernels see it. Every quantity is in hours of the line."""

from typing import Any, TypeAlias

import numpy as np

from welch_xl.limits import MAX_ITEMS_PER_LINE, MAX_WEEKS
from welch_xl.solvers.annealing.compiling import kernel

MAX_ITEMS = MAX_ITEMS_PER_LINE
FAMILY_DRAWS, LARGEST_FAMILY = 512, 12
NOISE_HOURS = 2e-8
NONE = -1


def _record(floats: str, integers: str = "", flags: str = "") -> np.dtype[Any]:
    kinds = ((floats, np.float64), (integers, np.int64), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# An item in a week. made, due, wanted and ceiling are totals so far, as in Group.
# A continuous line that starts a week set up for an item can make any amount of it, or none, at no cost.
# Where "carries" allows that, it is the week's "carried" item and stays out of the order, so that a move
# which changes a week's last run need not repair the next week's first.
CELL = _record("made due wanted ceiling charge saved_made best_made", flags="runs free carries")

# The prices are for an hour's production that is held, late, under safety stock or past Max cover for a week.
# A pack is one lot multiple; least is the smallest lot, and most the limit on all lots together.
# value is item_value() as of the chain's value_version. edits is the exclusive-or of the keys of the weeks
# in which the move has added or dropped the item: zero if it runs where it did.
ITEM = _record(
    "holding late_price short_price cover_price pack least most value weight least_link",
    "value_version edits",
    flags="touched",
)

# price is the dual value of one of the week's hours. Hours past the limit cost overload_price each.
WEEK = _record(
    "regular limit overload_price least_overload_price price run_hours setup_hours setup_cost "
    "saved_price saved_run_hours saved_setup_hours saved_setup_cost",
    "count carried saved_count saved_carried best_count times_overloaded key",
    "touched",
)

LINK = _record("cost hours")

# Working space, one record a week, for the shortest paths and the dynamic programmes.
NODE = _record("distance entry_cost level", "parent item place queue", "reached settled")

# work counts steps of roughly equal time; version counts accepted moves.
_SCALARS = _record(
    "cost best_cost overtime_cost price_noise most_overload_price",
    "item_count week_count first_state end_state touched_items touched_weeks "
    "work random first_hot hot_weeks version rounds rounds_that_fit",
    "continuous whole_packs runs_fixed",
)

# One record holds it all, with room for the largest line: a kernel then takes a single pointer, which is
# several times faster than a tuple of arrays. Memory that a line does not reach is never committed.
CHAIN = np.dtype(
    [
        *((name, _SCALARS[name]) for name in _SCALARS.names or ()),
        ("items", ITEM, MAX_ITEMS),
        ("weeks", WEEK, MAX_WEEKS),
        ("nodes", NODE, MAX_WEEKS + 1),
        ("lists", np.int64, (5, max(MAX_ITEMS, MAX_WEEKS))),  # [TOUCHED_ITEMS ... HELD, index]
        ("families", np.int64, (FAMILY_DRAWS, 1 + LARGEST_FAMILY)),  # a size, then the items
        ("cells", CELL, (MAX_ITEMS, MAX_WEEKS + 1)),  # [item, week]
        ("links", LINK, (MAX_ITEMS + 2, MAX_ITEMS + 2)),  # [from, to]; after idle comes a free ending
        ("orders", np.int64, (3, MAX_WEEKS, MAX_ITEMS)),  # [CURRENT ... BEST, week, place]
    ],
    align=True,
)
Chain: TypeAlias = Any  # a record of type CHAIN

CURRENT, SAVED, BEST = range(3)
TOUCHED_ITEMS, TOUCHED_WEEKS, PICKED, SPARE, HELD = range(5)


@kernel
def _random_bits(chain: Chain) -> int:
    """31 bits from Knuth's 64-bit linear congruential generator. Each chain has its own stream."""
    chain.random = np.uint64(chain.random) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int((chain.random >> 33) & 0x7FFFFFFF)


@kernel
def draw(chain: Chain, count: int) -> int:
    """A whole number from 0 to count - 1."""
    return (_random_bits(chain) * count) >> 31


@kernel
def uniform(chain: Chain) -> float:
    return (_random_bits(chain) + 0.5) / 2147483648.0


@kernel
def is_chosen(chain: Chain, item: int, week: int) -> bool:
    """Whether the week has a run of the item that is no firm lot."""
    return bool(chain.cells[item, week].runs and chain.cells[item, week].free)


@kernel
def can_make(chain: Chain, item: int, week: int) -> bool:
    return is_chosen(chain, item, week) or bool(chain.weeks[week].carried == item)


@kernel
def lot_hours(chain: Chain, item: int, week: int) -> float:
    made: float = chain.cells[item, week].made
    return made - chain.cells[item, week - 1].made if week else made


@kernel
def used_hours(chain: Chain, week: int) -> float:
    hours: float = chain.weeks[week].run_hours + chain.weeks[week].setup_hours
    return hours


@kernel
def overflows(chain: Chain, week: int) -> bool:
    return bool(used_hours(chain, week) > chain.weeks[week].limit + NOISE_HOURS)


@kernel
def item_value(chain: Chain, item: int) -> float:
    """What the item's stock, shortfalls and Change cost come to, with its hours at the weeks' prices."""
    prices = chain.items[item]
    value = before = 0.0
    for week in range(chain.week_count):
        cell = chain.cells[item, week]
        value += prices.holding * max(0.0, cell.made - cell.due)
        value += chain.weeks[week].price * (cell.made - before) + cell.charge * (cell.made > before)
        before = cell.made
        if cell.made < cell.wanted - NOISE_HOURS:
            value += prices.short_price * (cell.wanted - cell.made)
            value += prices.late_price * max(0.0, cell.due - cell.made)
        elif cell.made > cell.ceiling + NOISE_HOURS:
            value += prices.cover_price * (cell.made - cell.ceiling)
    return value


@kernel
def hours_cost(chain: Chain, week: int, hours: float) -> float:
    """The cost of overtime and overload in a week that uses so many hours."""
    record = chain.weeks[week]
    cost: float = chain.overtime_cost * max(0.0, min(hours, record.limit) - record.regular)
    if hours > record.limit + NOISE_HOURS:
        cost += record.overload_price * (hours - record.limit)
    return cost


@kernel
def add_hours(chain: Chain, item: int, week: int, hours: float) -> None:
    """Enlarge or cut a lot. The item and the week must have been touched."""
    chain.weeks[week].run_hours += hours
    for later in range(week, chain.week_count):
        chain.cells[item, later].made += hours
