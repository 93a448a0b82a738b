"""A proven lower bound on the cost of any plan that is as good on the priorities before cost."""

import time
from collections.abc import Callable, Sequence

from welch_xl.model.evaluate import follow
from welch_xl.model.needs import Needs
from welch_xl.model.plan import Plan
from welch_xl.model.ranking import rank_outcome
from welch_xl.solvers.bound.formulation import Formulation
from welch_xl.solvers.bound.programme import proven_bound

TIME_LIMIT_SECONDS = 30.0  # for the whole plant
MAX_ARCS = 40_000  # in larger models HiGHS does not get through its first relaxation in that time
FEW_ARCS = 500  # up to here it always does, so the weaker model is not needed as a fallback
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
        arcs = needs.shape[0] ** 2 * needs.shape[1]
        models = [False] * (arcs > FEW_ARCS) + [True] * (arcs <= MAX_ARCS)
        for sequenced in models:
            programme = Formulation(needs, standard, sequenced=sequenced, whole_packs=whole_packs).programme
            share = 1.0 if sequenced == models[-1] else 0.1
            seconds = share * (TIME_LIMIT_SECONDS - elapsed()) / (len(lines) - index)
            bound = max(bound, proven_bound(programme, max(0.1, seconds), elapsed))
        saving += max(0.0, outcome.cost.total - bound)
    return saving
