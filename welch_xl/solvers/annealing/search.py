"""One line's search: which annealing runs it makes, and from where each starts."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future

import numpy as np

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import Score, score
from welch_xl.solvers.annealing.cooling import Found, Stage, cool
from welch_xl.solvers.annealing.loading import Loader
from welch_xl.solvers.sequencing.exact import best_orders

HOT, REHEATED, COLD = 0.3, 0.22, 0.03  # temperatures, as shares of what a typical move is worth
WHOLE_SHARE = 0.2  # of the work goes to the whole horizon, and the rest to windows
WINDOW_WEEKS, REHEATS = 4, 44  # so many reheats for every 13 weeks
GOLDEN_RATIO = 0.6180339887  # its multiples spread the reheated windows evenly


class Search:
    def __init__(
        self, group: Group, width: int, seed: int, pool: Executor, advance: Callable[[int], None]
    ) -> None:
        """``width`` runs are under way at a time, whatever the number of cores."""
        self._group, self._width, self._pool, self._advance = group, width, pool, advance
        self._loader = Loader(group)
        self._random = np.random.default_rng(seed % (1 << 64))

    def run(self, start: Schedule, work: float) -> Schedule:
        """A schedule that scores no worse than ``start``."""
        coarse = _coarseness(self._group)
        fractional = self._in_hours(start, work * (0.96 - 0.6 * coarse))
        best = min(start, self._rounded(fractional, work * 0.04), key=self._score)
        if coarse > 0.02:
            best = self._in_packs(best, work * 0.6 * coarse, coarse)
        line = self._group.line
        orders, _ = best_orders(
            line.changeover_costs, best.orders, line.first_state, self._group.line.end_state
        )
        return min(best, Schedule(orders, best.packs), key=self._score)

    def _in_hours(self, start: Schedule, work: float) -> Schedule:
        """Anneal the whole horizon, for each priority in turn; then reheat a few weeks at a time."""
        scales = self._scales(start)
        shares = [1.0] if len(scales) == 1 else [*[0.5 / (len(scales) - 1)] * (len(scales) - 1), 0.5]
        best = Found(np.inf, start)
        weeks = self._group.shape[1]
        span = min(weeks, WINDOW_WEEKS)
        for scale, share in zip(scales, shares, strict=True):
            whole = Stage(work * share * WHOLE_SHARE / self._width, HOT * scale, COLD * scale)
            stages = [whole] * self._width
            reheats = max(self._width, round(REHEATS * share * max(1, weeks / 13)))
            offset = self._random.random()
            for number in range(reheats):
                first = int((offset + number * GOLDEN_RATIO) % 1 * (weeks - span + 3)) - 1
                first = min(max(first, 0), weeks - span)
                stage_work = work * share * (1 - WHOLE_SHARE) / reheats
                stages.append(Stage(stage_work, REHEATED * scale, COLD * scale, range(first, first + span)))
            best = self._relay(best, stages)
        return best.schedule

    def _rounded(self, schedule: Schedule, work: float) -> Schedule:
        """Whole packs that fit: first with the runs as they are, then with some freedom to change them."""
        scales, money = self._scales(schedule), self._loader.typical_cost
        a_pack = min(1.0, self._group.line.pack_hours.mean() / self._loader.typical_hours)
        work /= self._width * (len(scales) + 1)
        stages = [
            Stage(work, 0.3 * a_pack * scale, 0.003 * a_pack * scale, None, True, True, True)
            for scale in scales
        ]
        stages.append(Stage(work, 0.01 * money, 0.001 * money, whole_packs=True, strict=True))
        for stage in stages:
            schedule = self._best_of(schedule, stage)
        return schedule

    def _in_packs(self, schedule: Schedule, work: float, coarse: float) -> Schedule:
        scales, rounds = self._scales(schedule), 3
        for scale in scales * rounds:
            share = work / (self._width * len(scales) * rounds)
            schedule = self._best_of(
                schedule, Stage(share, scale * (HOT / 2 + coarse), 0.005 * scale, whole_packs=True)
            )
        return schedule

    def _relay(self, best: Found, stages: Sequence[Stage]) -> Found:
        """Each run starts from the best result of those at least ``width`` places before it."""
        futures: list[Future[Found]] = []
        for place, stage in enumerate([*stages, *[None] * self._width]):
            if place >= self._width:
                best = min(best, futures[place - self._width].result(), key=lambda found: found.cost)
            if stage:
                futures.append(self._submit(best.schedule, stage))
        return best

    def _best_of(self, start: Schedule, stage: Stage) -> Schedule:
        futures = [self._submit(start, stage) for _ in range(self._width)]
        return min(start, *(future.result().schedule for future in futures), key=self._score)

    def _submit(self, start: Schedule, stage: Stage) -> Future[Found]:
        seed = int(self._random.integers(1 << 62))
        return self._pool.submit(cool, self._loader, start, stage, seed, self._advance)

    def _scales(self, schedule: Schedule) -> list[float]:
        """What a typical move is worth: for each priority on which the schedule falls short, and in money."""
        loader, shortfalls = self._loader, self._score(schedule).shortfalls
        unit_weeks = (
            3 * loader.typical_hours * float(np.mean(self._group.pack_units / self._group.line.pack_hours))
        )
        weights = [weight for weight, short in zip(loader.weights, shortfalls, strict=True) if short]
        return [*(weight * unit_weeks for weight in weights), loader.typical_cost]

    def _score(self, schedule: Schedule) -> Score:
        return score(self._group, [schedule])


def _coarseness(group: Group) -> float:
    """From 0, where packs are so small that fractions of them do not matter, to 1."""
    return float(min(1.0, 20 * group.line.pack_hours.max() / max(*group.line.hours, 1e-9)))
