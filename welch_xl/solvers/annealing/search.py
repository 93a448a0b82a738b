"""One line's search: which stages of annealing it goes through, and from where each starts."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future

import numpy as np

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import Score, score
from welch_xl.solvers.annealing.cooling import Found, Stage, cool
from welch_xl.solvers.annealing.loading import Loader
from welch_xl.solvers.annealing.parameters import Parameters
from welch_xl.solvers.sequencing.exact import best_orders

GOLDEN_RATIO = 0.6180339887  # its multiples spread the reheated windows evenly
QUARTER_WEEKS = 13


class Search:
    """Plans the stages, and hands them to ``pool``. ``advance`` is told of the work done."""

    def __init__(
        self, group: Group, parameters: Parameters, seed: int, pool: Executor, advance: Callable[[int], None]
    ) -> None:
        self._group, self._parameters, self._pool, self._advance = group, parameters, pool, advance
        self._width = parameters.parallel_stages
        self._loader = Loader(group, parameters)
        self._random = np.random.default_rng(seed % (1 << 64))

    def run(self, start: Schedule, work: float) -> Schedule:
        """A schedule that scores no worse than ``start``."""
        parameters, line, coarseness = self._parameters, self._group.line, self._coarseness()
        packs_share = parameters.packs_share * coarseness
        fractional = self._in_fractions(start, work * (1 - parameters.rounding_share - packs_share))
        best = min(start, self._rounded(fractional, work * parameters.rounding_share), key=self._score)
        if coarseness > parameters.least_coarseness:
            best = self._in_packs(best, work * packs_share, coarseness)
        orders, _ = best_orders(line.changeover_costs, best.orders, line.first_state, line.end_state)
        return min(best, Schedule(orders, best.packs), key=self._score)

    def _in_fractions(self, start: Schedule, work: float) -> Schedule:
        """For each missed priority and then for money: anneal the whole horizon, and reheat parts of it."""
        parameters, scales = self._parameters, self._scales(start)
        missed, for_missed = len(scales) - 1, parameters.shortfall_share
        shares = [*[for_missed / missed] * missed, 1 - for_missed] if missed else [1.0]
        quarters = max(1, self._group.shape[1] / QUARTER_WEEKS)
        best = Found(np.inf, start)
        for scale, share in zip(scales, shares, strict=True):
            horizon_work = work * share * parameters.horizon_share / self._width
            stages = [Stage(horizon_work, *parameters.horizon_cooling.times(scale))] * self._width
            reheats = max(self._width, round(parameters.reheats_per_quarter * share * quarters))
            reheat_work = work * share * (1 - parameters.horizon_share) / reheats
            for weeks in self._windows(reheats):
                stages.append(Stage(reheat_work, *parameters.reheat_cooling.times(scale), weeks))
            best = self._pipeline(best, stages)
        return best.schedule

    def _windows(self, count: int) -> Iterator[range]:
        """The weeks of each reheat. The first and last window come up twice as often as the others."""
        weeks, offset = self._group.shape[1], self._random.random()
        span = min(weeks, self._parameters.reheated_weeks)
        for number in range(count):
            first = int((offset + number * GOLDEN_RATIO) % 1 * (weeks - span + 3)) - 1
            first = min(max(first, 0), weeks - span)
            yield range(first, first + span)

    def _rounded(self, schedule: Schedule, work: float) -> Schedule:
        """Whole packs that fit: first with the runs as they are, then with some freedom to change them."""
        parameters, scales = self._parameters, self._scales(schedule)
        a_pack = min(1.0, self._group.line.pack_hours.mean() / self._loader.typical_hours)
        work /= self._width * (len(scales) + 1)
        for scale in scales:
            hot, cold = parameters.rounding_cooling.times(a_pack).times(scale)
            stage = Stage(work, hot, cold, whole_packs=True, runs_fixed=True, strict=True)
            schedule = self._best_of(schedule, stage)
        hot, cold = parameters.polish_cooling.times(self._loader.typical_cost)
        return self._best_of(schedule, Stage(work, hot, cold, whole_packs=True, strict=True))

    def _in_packs(self, schedule: Schedule, work: float, coarseness: float) -> Schedule:
        """Anneal runs and whole packs together, the hotter the coarser the packs are."""
        scales = self._scales(schedule) * self._parameters.packs_passes
        hot, cold = self._parameters.packs_cooling
        work /= self._width * len(scales)
        for scale in scales:
            stage = Stage(work, scale * (hot + coarseness), scale * cold, whole_packs=True)
            schedule = self._best_of(schedule, stage)
        return schedule

    def _pipeline(self, best: Found, stages: Sequence[Stage]) -> Found:
        """Run stages side by side. Each starts from the best result of those sure to have ended before it."""
        futures: list[Future[Found]] = []
        for place, stage in enumerate([*stages, *[None] * self._width]):
            if place >= self._width:
                best = min(best, futures[place - self._width].result(), key=lambda found: found.cost)
            if stage:
                futures.append(self._submit(best.schedule, stage))
        return best

    def _best_of(self, start: Schedule, stage: Stage) -> Schedule:
        """Run one stage side by side with several seeds, and keep the best schedule."""
        futures = [self._submit(start, stage) for _ in range(self._width)]
        return min(start, *(future.result().schedule for future in futures), key=self._score)

    def _submit(self, start: Schedule, stage: Stage) -> Future[Found]:
        seed = int(self._random.integers(1 << 62))
        return self._pool.submit(cool, self._loader, start, stage, seed, self._advance)

    def _scales(self, schedule: Schedule) -> list[float]:
        """What a typical move is worth: for each priority on which the schedule falls short, and in money."""
        loader, shortfalls = self._loader, self._score(schedule).shortfalls
        rate = float(np.mean(self._group.pack_units / self._group.line.pack_hours))
        unit_weeks = self._parameters.shortfall_scale * loader.typical_hours * rate
        weights = [weight for weight, short in zip(loader.weights, shortfalls, strict=True) if short]
        return [*(weight * unit_weeks for weight in weights), loader.typical_cost]

    def _score(self, schedule: Schedule) -> Score:
        return score(self._group, [schedule])

    def _coarseness(self) -> float:
        """From 0, where packs are so small that fractions of them do not matter, to 1."""
        line, packs = self._group.line, self._parameters.coarse_packs_per_week
        return float(min(1.0, packs * line.pack_hours.max() / max(*line.hours, 1e-9)))
