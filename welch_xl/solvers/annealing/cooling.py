"""One annealing run: a chain is loaded and cooled, while the price of overload adapts."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from welch_xl.model.group import Schedule
from welch_xl.solvers.annealing.anneal import anneal
from welch_xl.solvers.annealing.chain import Chain
from welch_xl.solvers.annealing.loading import Loader, best_schedule, cells_of, weeks_of

PRICE_STEP = 1.25
LEAST_SLICES = 24
LONGEST_SLICE = 1_000_000  # work between two looks at the overload prices and at Ctrl-C


class Stage(NamedTuple):
    work: float
    hot: float  # temperatures, in money
    cold: float
    weeks: range | None = None  # heat only these
    whole_packs: bool = False
    runs_fixed: bool = False
    strict: bool = False  # overload starts far too dear to be worth anything


class Found(NamedTuple):
    cost: float  # as the chain counts it, shortfalls included; infinite if no state fitted its hours
    schedule: Schedule


def cool(loader: Loader, start: Schedule, stage: Stage, seed: int, advance: Callable[[int], None]) -> Found:
    """``advance`` is told of the work done, and may raise to stop the run."""
    chain = loader.load(start, whole_packs=stage.whole_packs)
    _set_overload_prices(chain, loader, stage)
    chain["random"], chain["runs_fixed"], chain["best_cost"] = seed, stage.runs_fixed, np.inf
    if stage.weeks:
        chain["first_hot"], chain["hot_weeks"] = stage.weeks.start, len(stage.weeks)
    slices = max(LEAST_SLICES, int(stage.work / LONGEST_SLICE))
    work = int(stage.work / slices)
    for hot, cold in pairwise(np.geomspace(stage.hot, stage.cold, slices + 1).tolist()):
        anneal(chain.base, work, hot, cold)
        _adjust_overload_prices(chain)
        advance(work)
    return Found(float(chain["best_cost"]), best_schedule(chain) or start)


def _set_overload_prices(chain: Chain, loader: Loader, stage: Stage) -> None:
    """Overload starts somewhat dearer than what the week's hours are worth when it is not allowed."""
    weeks, items = weeks_of(chain), chain["items"][: chain["item_count"]]
    prohibitive = 4 * len(weeks) * (items["late_price"] + items["short_price"]).max()
    made, run_hours = cells_of(chain)["made"].copy(), weeks["run_hours"].copy()
    weeks["overload_price"], chain["price_noise"], chain["whole_packs"] = (
        prohibitive,
        1e-14 * prohibitive,
        False,
    )
    anneal(chain.base, 0, 1.0, 1.0)
    cells_of(chain)["made"], weeks["run_hours"], chain["whole_packs"] = made, run_hours, stage.whole_packs
    worth, overtime_cost = weeks["price"].copy(), chain["overtime_cost"]
    usual = loader.typical_cost / loader.typical_hours
    # Where hours keep a shortage away, cheap overload would undo all that the search has settled.
    scarce = worth > items["cover_price"].min() / 2
    weeks["least_overload_price"] = np.where(scarce, 1.5 * worth, 1.05 * overtime_cost + 1e-3 * usual)
    weeks["overload_price"] = 2 * worth + overtime_cost + max(usual, stage.hot / loader.typical_hours)
    weeks["overload_price"] *= 30 if stage.strict else 1
    chain["price_noise"], chain["most_overload_price"] = 1e-9 * usual + 1e-13 * worth.max(), 1e3 * prohibitive


def _adjust_overload_prices(chain: Chain) -> None:
    """Aim for half of the states to fit their hours."""
    weeks = weeks_of(chain)
    if chain["rounds_that_fit"] < chain["rounds"] / 2:
        factor = PRICE_STEP ** (2 * weeks["times_overloaded"] / weeks["times_overloaded"].max())
    else:
        factor = PRICE_STEP**-0.5
    prices = weeks["overload_price"] * factor
    weeks["overload_price"] = np.minimum(
        np.maximum(prices, weeks["least_overload_price"]), chain["most_overload_price"]
    )
    weeks["times_overloaded"] = chain["rounds"] = chain["rounds_that_fit"] = 0
