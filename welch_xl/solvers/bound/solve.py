"""A proven lower bound on the cost of any plan that is as good on the priorities before cost."""

import time
from collections.abc import Callable, Sequence

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import cost, score
from welch_xl.solvers.bound.formulation import Formulation
from welch_xl.solvers.bound.programme import proven_bound

TIME_LIMIT_SECONDS = 30.0  # for the whole plant
MAX_ARCS = 40_000  # in larger models HiGHS does not get through its first relaxation in that time
FEW_ARCS = 500  # up to here it always does, so the weaker model is not needed as a fallback
SMALL_LOT_PACKS = 50  # up to here, whole packs tighten the bound for little time


def possible_saving(
    groups: Sequence[Group], plans: Sequence[Sequence[Schedule]], progress: Callable[[str, float], None]
) -> float:
    """The most that another plan could save on these lines."""
    began, saving = time.monotonic(), 0.0

    def elapsed() -> float:
        seconds = time.monotonic() - began
        progress("Proving a lower bound", min(1.0, seconds / TIME_LIMIT_SECONDS))
        return seconds

    smallest_first = sorted(zip(groups, plans, strict=True), key=lambda pair: pair[0].shape)
    for index, (group, schedules) in enumerate(smallest_first):
        standard, bound = score(group, schedules).shortfalls, 0.0
        whole_packs = bool((group.most_packs / group.shape[1]).max() <= SMALL_LOT_PACKS)
        arcs = group.shape[0] ** 2 * group.shape[1]
        models = [False] * (arcs > FEW_ARCS) + [True] * (arcs <= MAX_ARCS)
        for sequenced in models:
            programme = Formulation(group, standard, sequenced=sequenced, whole_packs=whole_packs).programme
            share = 1.0 if sequenced == models[-1] else 0.1
            seconds = share * (TIME_LIMIT_SECONDS - elapsed()) / (len(groups) - index)
            bound = max(bound, proven_bound(programme, max(0.1, seconds), elapsed))
        saving += max(0.0, cost(group, schedules).total - bound)
    return saving
