"""The stages through which the search in whole packs goes, for each of its three uses."""

import math
from functools import partial

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import Score, cost, score
from welch_xl.solvers.annealing.group.cooling import Scored, cool
from welch_xl.solvers.annealing.group.loading import Loader
from welch_xl.solvers.annealing.parameters import Cooling
from welch_xl.solvers.annealing.stages import Runner, Stage


def by_score(scored: Scored) -> Score:
    return scored.score


class PackSearch:
    """No method returns schedules that score worse than those it is given."""

    def __init__(self, group: Group, runner: Runner) -> None:
        self._group, self._runner, self._parameters = group, runner, runner.parameters
        self._loader = Loader(group, runner.parameters)
        self._cool = partial(cool, self._loader)

    def scored(self, schedules: list[Schedule]) -> Scored:
        return Scored(score(self._group, schedules), schedules)

    def rounded(self, start: Scored, work: float) -> Scored:
        """Make a flow's rounded lots fit their hours, and polish them."""
        scales = self._loader.scales
        a_pack = min(1.0, scales.pack_hours.mean() / scales.typical_hours)
        start = self._in_rounds(start, work / 2, self._parameters.rounding_cooling.times(a_pack))
        stage = Stage(
            work / 2 / self._runner.width, *self._parameters.polish_cooling.times(scales.typical_cost)
        )
        return self._best_of(start, stage)

    def coarse(self, best: Scored, work: float, coarseness: float) -> Scored:
        """Anneal runs and whole packs together, the hotter the coarser the packs are."""
        (hot, cold), passes = self._parameters.packs_cooling, self._parameters.packs_passes
        for _ in range(passes):
            best = self._in_rounds(best, work / passes, Cooling(hot + coarseness, cold))
        return best

    def assigned(self, best: Scored, work: float) -> Scored:
        """Settle which line makes what: cure shortages, and cool the whole horizon in parallel chains.

        A long cooling beats reheats, which seldom take an item to another line. They are left for a group
        that misses a priority, whose chains are too hot to see money.
        """
        parameters = self._parameters

        def cooled(start: Scored, share: float, scale: float) -> Scored:
            return self._best_of(
                start, Stage(work * share / self._runner.width, *parameters.chain_cooling.times(scale))
            )

        # Other lines' hours mostly cure a shortage at once. If they do not, it is annealed at its own scale.
        best = cooled(best, parameters.opening_share, self._scales(best)[-1])
        if any(best.score.shortfalls):
            best = cooled(best, 3 * parameters.opening_share, self._scales(best)[0])
        scale, *later_rounds = self._scales(best)
        if not later_rounds:
            return cooled(best, 1.0, scale)
        best = cooled(best, parameters.chains_share, scale)
        return self._reheated(best, work * (1 - parameters.chains_share))

    def _reheated(self, best: Scored, work: float) -> Scored:
        """A few weeks at a time: for each priority that is missed, and then for money."""
        parameters, runner = self._parameters, self._runner
        scales = self._scales(best)
        for scale, share in zip(scales, parameters.round_shares(len(scales)), strict=True):
            count = max(runner.width, round(parameters.group_reheats * share))
            cooling = parameters.group_reheat_cooling.times(scale)
            stages = runner.reheats(
                count, work * share, cooling, self._group.shape[1], parameters.group_reheated_weeks
            )
            best = runner.pipeline(self._cool, best, stages, key=by_score)
        return best

    def _in_rounds(self, best: Scored, work: float, cooling: Cooling) -> Scored:
        """One stage for each priority that is missed, and one for money."""
        scales = self._scales(best)
        for scale in scales:
            best = self._best_of(best, Stage(work / len(scales) / self._runner.width, *cooling.times(scale)))
        return best

    def _best_of(self, start: Scored, stage: Stage) -> Scored:
        return min(
            start, *self._runner.side_by_side(self._cool, [start] * self._runner.width, stage), key=by_score
        )

    def _scales(self, start: Scored) -> list[float]:
        """What a typical move is worth in each round. Priced lateness makes a changeover's hours dear."""
        *missed, money = self._loader.scales.of_rounds(start.score.shortfalls, self._loader.penalties)
        runs = sum(len(order) for schedule in start.schedules for order in schedule.orders)
        return [*missed, math.sqrt(money * (money + cost(self._group, start.schedules).late / max(1, runs)))]
