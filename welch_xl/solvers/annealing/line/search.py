"""The stages through which the search of one line goes."""

from functools import partial

import numpy as np

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import score
from welch_xl.solvers.annealing.line.cooling import Found, cool
from welch_xl.solvers.annealing.line.loading import Loader
from welch_xl.solvers.annealing.stages import QUARTER_WEEKS, Runner, Stage


def search_line(
    group: Group, start: Schedule, work: float, runner: Runner, *, afresh: bool = True
) -> Schedule:
    """For each missed priority and then for money: anneal the whole horizon, and reheat parts of it.

    Unless ``afresh``, there are only the reheats. The packs are rounded, so a week may just overflow.
    """
    parameters, weeks = runner.parameters, group.shape[1]
    loader = Loader(group, parameters)
    missed = score(group, [start]).shortfalls
    scales = loader.scales.of_rounds(missed, loader.penalties)
    horizon_share = parameters.horizon_share * afresh
    spans = parameters.continuous_reheated_weeks if group.line.continuous else parameters.reheated_weeks
    best = Found(np.inf, start)
    for number, (scale, share) in enumerate(zip(scales, parameters.round_shares(len(scales)), strict=True)):
        if number and not group.priced:  # little can change in a week whose hours keep a shortage down
            short = (group.packs_so_far([best.schedule]) < group.wanted - 1).any(axis=0)
            share *= np.where(short, parameters.short_week_share, 1.0).mean()
        horizon_work = work * share * horizon_share / runner.width
        stages = [Stage(horizon_work, *parameters.horizon_cooling.times(scale))] * (runner.width * afresh)
        count = parameters.reheats_per_quarter if afresh else parameters.finishing_reheats_per_quarter
        count = max(runner.width, round(count * share * max(1, weeks / QUARTER_WEEKS)))
        cooling = parameters.reheat_cooling.times(scale)
        stages += runner.reheats(count, work * share * (1 - horizon_share), cooling, weeks, spans)
        best = runner.pipeline(partial(cool, loader), best, stages, key=lambda found: found.cost)
    return best.schedule
