"""Safety stock, and what must be made to keep it."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from welch_xl.model.problem import TOLERANCE, Floats, Item


def safety_stock(item: Item, frozen_weeks: int = 0) -> Floats:
    """The stock to hold at each week's end: the largest of three figures.

    They are the fixed safety stock, the next ``safety_weeks`` of demand (as far as demand is known),
    and z(service level) * forecast error * sqrt(frozen weeks + 1).

    >>> safety_stock(Item("A", 1, 1, demand=(10, 20, 40), safety_stock=15, safety_weeks=1.5)).tolist()
    [40.0, 40.0, 15.0]
    """
    floor = item.safety_stock
    if item.service_level:
        z_score = NormalDist().inv_cdf(item.service_level)
        floor = max(floor, z_score * item.forecast_error * math.sqrt(frozen_weeks + 1))
    so_far = np.cumsum([*item.demand, *item.later_demand], dtype=float)
    weeks = np.arange(len(item.demand))
    ahead = np.interp(weeks + item.safety_weeks, np.arange(len(so_far)), so_far) - so_far[weeks]
    return np.asarray(np.maximum(floor, ahead))


def net_requirements(demand: Sequence[float], on_hand: float, safety: Floats | float = 0.0) -> Floats:
    """What must be made by each week, and not sooner, to meet demand and keep the safety stock.

    >>> net_requirements([30, 30, 30], on_hand=50, safety=10).tolist()
    [0.0, 20.0, 30.0]
    """
    return np.diff(running_peak(np.cumsum(demand, dtype=float) + safety - on_hand), prepend=0.0)


def running_peak(shortfall: Floats) -> Floats:
    """Production so far that clears every shortfall up to each week."""
    return np.maximum.accumulate(np.maximum(shortfall, 0.0), axis=-1)


def round_up(quantity: float, multiple: float) -> float:
    return multiple * math.ceil(quantity / multiple - TOLERANCE)
