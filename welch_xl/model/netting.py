"""Demand set against supply. Every stock figure and every requirement in the product comes from here."""

import math
from collections.abc import Iterable, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import TOLERANCE, Floats, Ints
from welch_xl.model.group import whole_packs
from welch_xl.model.item import Item
from welch_xl.model.routing import Routing


class Requirements(NamedTuple):
    """What an item needs beyond its firm lots, as totals so far at each week's end.

    A pack is one lot multiple.
    """

    due: Floats  # packs for nothing to be late; negative while there is stock
    wanted: Floats  # packs to keep the safety stock too
    ceiling: Ints  # packs beyond which Max cover is passed
    most_packs: int  # in all: the net requirement, less than the largest smallest lot more, and any bridges


def projected_stock(item: Item, made: Floats) -> Floats:
    """Stock at each week's end, for as many weeks as ``made`` has. Negative stock is late demand.

    >>> projected_stock(Item("A", 1, (30, 30), later_demand=(5,), on_hand=50), np.array([0, 5, 20])).tolist()
    [20.0, -5.0, 10.0]
    """
    demand = np.zeros(len(made))
    known = (*item.demand, *item.later_demand)[: len(made)]
    demand[: len(known)] = known
    return item.on_hand + np.cumsum(made - demand)


def safety_stock(item: Item, frozen_weeks: int = 0) -> Floats:
    """The stock to hold at each week's end: the largest of three figures.

    They are the fixed safety stock, the next ``safety_weeks`` of demand (as far as demand is known),
    and z(service level) * forecast error * sqrt(frozen weeks + 1). The last week adds what is built ahead.

    >>> safety_stock(Item("A", 1, demand=(10, 20, 40), safety_stock=15, safety_weeks=1.5)).tolist()
    [40.0, 40.0, 15.0]
    """
    floor = item.safety_stock
    if item.service_level:
        z_score = NormalDist().inv_cdf(item.service_level)
        floor = max(floor, z_score * item.forecast_error * math.sqrt(frozen_weeks + 1))
    so_far = np.cumsum([*item.demand, *item.later_demand], dtype=float)
    weeks = np.arange(len(item.demand))
    ahead = np.interp(weeks + item.safety_weeks, np.arange(len(so_far)), so_far) - so_far[weeks]
    return np.asarray(np.maximum(floor, ahead) + item.build_ahead * (weeks == len(weeks) - 1))


def firm_units(routing: Routing, weeks: int) -> Floats:
    """The routing's firm lots by week."""
    units = np.zeros(weeks)
    for week, lot in routing.firm_lots.items():
        units[week] = lot.quantity
    return units


def requirements(
    item: Item,
    routings: Iterable[Routing],
    safety: Floats,
    decided: Floats,
    first_week: int = 0,
    *,
    priced: bool = False,
    bridge_packs: int = 0,
) -> Requirements:
    """What is left to make from ``first_week`` on, when so much is ``decided`` for each week already.

    Max cover outranks ``priced`` lateness, so it then leaves room for a smallest lot when one is wanted.
    So many ``bridge_packs`` may be made beyond need. They count as past Max cover, so only a shortage calls
    for them; where lateness is priced, only an item that is not needed at all can bridge.

    >>> item = Item("A", 1, (30, 30, 30), on_hand=50, lot_multiple=20, max_cover=1)
    >>> needs = requirements(item, [Routing("A", 1)], np.full(3, 10.0), decided=np.zeros(3))
    >>> needs.due.tolist(), needs.wanted.tolist(), needs.ceiling.tolist()
    ([-1.0, 0.5, 2.0], [-0.5, 1.0, 2.5], [1, 3, 3])
    """
    due_units = -projected_stock(item, decided)[first_week:]
    due, wanted = (
        (units / item.lot_multiple).round(8) for units in (due_units, due_units + safety[first_week:])
    )
    whole, smallest_lots = whole_packs(wanted), [item.packs_for(routing.min_lot) for routing in routings]
    most_packs = int(whole[-1]) + max(smallest_lots) - 1
    ceiling = np.full(len(whole), most_packs)
    if item.max_cover is not None:
        ahead = whole[int(item.max_cover) :]
        ceiling[: len(ahead)] = ahead
    if priced:
        ceiling = np.maximum(ceiling, whole + min(smallest_lots) - 1)
        ceiling += bridge_packs * (whole[-1] == 0)
    return Requirements(due, wanted, ceiling, most_packs + bridge_packs)


def net_requirements(demand: Sequence[float], on_hand: float, safety: Floats | float = 0.0) -> Floats:
    """What must be made in each week, and not sooner, to meet demand and keep the safety stock.

    >>> net_requirements([30, 30, 30], on_hand=50, safety=10).tolist()
    [0.0, 20.0, 30.0]
    """
    stock = projected_stock(Item("", 0.0, tuple(demand), on_hand=on_hand), np.zeros(len(demand)))
    return np.diff(running_peak(safety - stock), prepend=0.0)


def running_peak(shortfall: Floats) -> Floats:
    """Production so far that clears every shortfall up to each week."""
    return np.maximum.accumulate(np.maximum(shortfall, 0.0), axis=-1)


def round_up(quantity: float, multiple: float) -> float:
    return multiple * math.ceil(quantity / multiple - TOLERANCE)
