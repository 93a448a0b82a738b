"""MODS, the modified Dixon-Silver lot sizing. docs/methods.md says how it was reconstructed."""

from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from welch_xl.model.needs import Needs
from welch_xl.model.problem import Floats, Ints, Item, Line, Settings
from welch_xl.solvers.two_step.construct import construct
from welch_xl.solvers.two_step.estimates import Estimates
from welch_xl.solvers.two_step.improve import improve
from welch_xl.solvers.two_step.lots import Lots
from welch_xl.solvers.two_step.repair import repair
from welch_xl.solvers.two_step.setups import EstimatedSetups


def size_lots(needs: Needs, estimates: Estimates, start: Ints | None = None) -> Ints:
    """Steps 3 to 6, in packs. With ``start``, those lots take the place of steps 3 and 4."""
    packs = construct(needs, estimates) if start is None else start
    lots = Lots(needs, packs, EstimatedSetups(needs.items_by_week(packs), estimates))
    repair(lots)
    improve(lots)
    return lots.schedule().packs


def mods(
    requirements: ArrayLike,
    hours: ArrayLike,
    rates: ArrayLike,
    holding_costs: ArrayLike,
    setup_costs: ArrayLike,
    setup_hours: ArrayLike,
) -> Floats:
    """Whole-unit lots [item, week] for setups that do not depend on the order. Short hours give short lots.

    >>> mods([[110, 49, 0, 82], [48, 75, 15, 120]], [160] * 4, [1, 1], [4, 1], [100, 50], [0, 0]).tolist()
    [[110.0, 49.0, 0.0, 82.0], [48.0, 75.0, 57.0, 78.0]]
    """
    demand, weekly, rate, holding, costs, setups = (
        np.asarray(values, dtype=float)
        for values in (requirements, hours, rates, holding_costs, setup_costs, setup_hours)
    )
    items = tuple(Item(str(row), rate[row], holding[row], tuple(demand[row])) for row in range(len(demand)))
    unused = np.zeros((len(items) + 1, len(items) + 1))
    needs = Needs.of(Line("", items, tuple(weekly.tolist()), unused, unused), Settings(date.min, len(weekly)))
    return size_lots(needs, Estimates(costs, setups)).astype(float)
