"""A proven lower bound on the cost of any plan that is as good on the priorities before cost."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any

import highspy

from welch_xl.model.evaluate import follow
from welch_xl.model.needs import Needs
from welch_xl.model.plan import Plan
from welch_xl.model.ranking import rank_outcome
from welch_xl.optimiser.formulation import Formulation

TIME_LIMIT_SECONDS = 30.0  # for the whole plant
MOST_ARCS = 40_000  # in larger models HiGHS does not get through its first relaxation in that time
SMALL_LOT_PACKS = 50  # up to here, whole packs tighten the bound for little time


def possible_saving(lines: Sequence[Needs], plan: Plan, progress: Callable[[str, float], None]) -> float:
    """The most that another plan could save on these lines."""
    began, saving = time.monotonic(), 0.0

    def elapsed() -> float:
        seconds = time.monotonic() - began
        progress("Proving a lower bound", min(1.0, seconds / TIME_LIMIT_SECONDS))
        return seconds

    for index, needs in enumerate(sorted(lines, key=lambda needs: needs.shape)):
        runs = [run for run in plan.runs if run.line == needs.line.name]
        outcome = follow(needs.line, needs.settings, runs)
        standard, bound = rank_outcome(needs, outcome), 0.0
        whole_packs = bool((needs.most_packs / needs.shape[1]).max() <= SMALL_LOT_PACKS)
        large = needs.shape[0] ** 2 * needs.shape[1] > MOST_ARCS
        for sequenced, share in ((False, 1.0),) if large else ((False, 0.1), (True, 1.0)):
            highs = Formulation(
                needs, standard, sequenced=sequenced, whole_packs=whole_packs
            ).programme.solver()
            seconds = share * (TIME_LIMIT_SECONDS - elapsed()) / (len(lines) - index)
            bound = max(bound, _solve(highs, max(0.1, seconds), elapsed))
        saving += max(0.0, outcome.cost.total - bound)
    return saving


def _solve(highs: Any, seconds: float, tick: Callable[[], float]) -> float:
    highs.setOptionValue("time_limit", seconds)
    highs.HandleUserInterrupt = True
    highs.startSolve()  # on a thread of its own, so that progress shows and Ctrl-C is heard
    try:
        while not highs.wait(0.2)[0]:
            tick()
    except BaseException:
        highs.cancelSolve()
        highs.wait()
        raise
    proven = highs.getModelStatus() in (
        highspy.HighsModelStatus.kOptimal,
        highspy.HighsModelStatus.kTimeLimit,
    )
    bound = float(highs.getInfo().mip_dual_bound)
    return bound * (1 - 1e-7) if proven and math.isfinite(bound) else 0.0
