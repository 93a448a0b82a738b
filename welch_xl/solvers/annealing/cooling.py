"""One stage of annealing: a search state is loaded and cooled, while the price of overload adapts."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from welch_xl.model.group import Schedule
from welch_xl.solvers.annealing.anneal import anneal
from welch_xl.solvers.annealing.loading import Loader, best_schedule, cells_of, weeks_of
from welch_xl.solvers.annealing.parameters import Parameters
from welch_xl.solvers.annealing.state import SearchState


class Stage(NamedTuple):
    """One cooling from hot to cold."""

    work: float  # in the kernels' steps
    hot: float  # temperatures, in money
    cold: float
    weeks: range | None = None  # heat only these
    whole_packs: bool = False  # lots are whole packs, rather than the flow's fractions
    runs_fixed: bool = False  # only quantities change
    strict: bool = False  # overload starts far too dear to be worth anything


class Found(NamedTuple):
    """The best schedule that a stage met."""

    cost: float  # with the penalties on shortfalls; infinite if no schedule fitted its hours
    schedule: Schedule


def cool(loader: Loader, start: Schedule, stage: Stage, seed: int, advance: Callable[[int], None]) -> Found:
    """Anneal from ``start``, slice by slice. ``advance`` is told of the work done, and may raise to stop."""
    state = loader.load(start, whole_packs=stage.whole_packs)
    _set_overload_prices(state, loader, stage)
    state["random"], state["runs_fixed"], state["best_cost"] = seed, stage.runs_fixed, np.inf
    if stage.weeks:
        state["first_hot"], state["hot_weeks"] = stage.weeks.start, len(stage.weeks)
    parameters = loader.parameters
    slices = max(parameters.least_slices, int(stage.work / parameters.longest_slice_work))
    work = int(stage.work / slices)
    for hot, cold in pairwise(np.geomspace(stage.hot, stage.cold, slices + 1).tolist()):
        anneal(state.base, work, hot, cold)
        _adjust_overload_prices(state, parameters)
        advance(work)
    return Found(float(state["best_cost"]), best_schedule(state) or start)


def _set_overload_prices(state: SearchState, loader: Loader, stage: Stage) -> None:
    """Overload starts somewhat dearer than what the week's hours are worth when it is not allowed."""
    weeks, items = weeks_of(state), state["items"][: state["item_count"]]
    prohibitive = 4 * len(weeks) * (items["late_price"] + items["short_price"]).max()
    made, run_hours = cells_of(state)["made"].copy(), weeks["run_hours"].copy()
    weeks["overload_price"], state["price_noise"], state["whole_packs"] = (
        prohibitive,
        1e-14 * prohibitive,
        False,
    )
    anneal(state.base, 0, 1.0, 1.0)
    cells_of(state)["made"], weeks["run_hours"], state["whole_packs"] = made, run_hours, stage.whole_packs
    worth, overtime_cost = weeks["price"].copy(), state["overtime_cost"]
    usual = loader.typical_cost / loader.typical_hours
    # Where hours keep a shortage away, cheap overload would undo all that the search has settled.
    scarce = worth > items["cover_price"].min() / 2
    weeks["least_overload_price"] = np.where(scarce, 1.5 * worth, 1.05 * overtime_cost + 1e-3 * usual)
    weeks["overload_price"] = 2 * worth + overtime_cost + max(usual, stage.hot / loader.typical_hours)
    weeks["overload_price"] *= loader.parameters.strict_overload_factor if stage.strict else 1
    state["price_noise"], state["most_overload_price"] = 1e-9 * usual + 1e-13 * worth.max(), 1e3 * prohibitive


def _adjust_overload_prices(state: SearchState, parameters: Parameters) -> None:
    """Raise the overloaded weeks' prices if too few samples fitted their hours; else lower all prices."""
    weeks, step = weeks_of(state), parameters.overload_price_step
    if state["samples_that_fit"] < state["samples"] * parameters.fitting_share:
        factor = step ** (2 * weeks["times_overloaded"] / weeks["times_overloaded"].max())
    else:
        factor = step**-0.5
    prices = weeks["overload_price"] * factor
    weeks["overload_price"] = np.minimum(
        np.maximum(prices, weeks["least_overload_price"]), state["most_overload_price"]
    )
    weeks["times_overloaded"] = state["samples"] = state["samples_that_fit"] = 0
