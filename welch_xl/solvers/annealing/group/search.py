"""The stages through which the search in whole packs goes, for each of its three uses."""

from functools import partial

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import Score, score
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

    def assigned(self, start: Scored, work: float) -> Scored:
        """Settle which line makes what. A chain decides that early, so several start and the better go on."""
        parameters, runner = self._parameters, self._runner
        chains = [start] * (parameters.chains * runner.width)
        if any(start.score.shortfalls):
            chains = runner.side_by_side(
                self._cool,
                chains,
                Stage(
                    work * 0.05 / len(chains),
                    *parameters.chain_cooling.times(self._loader.scales.typical_cost),
                ),
            )
        scale = self._loader.scales.typical_cost
        share = parameters.chains_share
        chains = runner.side_by_side(
            self._cool, chains, Stage(work * share / len(chains), *parameters.chain_cooling.times(scale))
        )
        best = min(start, *chains, key=by_score)
        return self.reheated(best, work * (1 - share))

    def reheated(self, best: Scored, work: float) -> Scored:
        parameters, runner = self._parameters, self._runner
        scales = self._scales(best)
        for scale, share in zip(scales, parameters.round_shares(len(scales)), strict=True):
            count = max(runner.width, round(parameters.group_reheats * share))
            windows = list(runner.windows(count, self._group.shape[1], parameters.group_reheated_weeks))
            week_work = work * share / sum(map(len, windows))
            stages = [
                Stage(week_work * len(each), *parameters.group_reheat_cooling.times(scale), each)
                for each in windows
            ]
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
        loader = self._loader
        return loader.scales.of_rounds(start.score.shortfalls, loader.penalties)
