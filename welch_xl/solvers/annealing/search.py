"""One group's way through the two searches."""

from dataclasses import replace

import numpy as np

from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import score
from welch_xl.solvers.annealing.group.search import PackSearch, by_score
from welch_xl.solvers.annealing.line.search import search_line
from welch_xl.solvers.annealing.stages import Runner
from welch_xl.solvers.sequencing.exact import best_orders


def search(group: Group, start: list[Schedule], work: float, runner: Runner) -> list[Schedule]:
    """Schedules that score no worse than ``start``.

    The measure of lateness is often all but indifferent between shorting an item next week and shorting it
    more in two months, when the forecast will have changed. The near weeks are then kept on time.
    """
    parameters, best = runner.parameters, _searched(group, start, work, runner)
    near = np.arange(group.shape[1]) < parameters.near_weeks
    near_alone = replace(group, urgency=group.urgency * near)
    late = score(group, best).shortfalls.late
    if not 0 < score(near_alone, best).shortfalls.late <= parameters.near_tolerance * late:
        return best
    urgent = replace(group, urgency=group.urgency * np.where(near, parameters.near_urgency, 1))
    other = _searched(urgent, best, work * parameters.near_work, runner)
    standing = score(group, other)
    close = standing.shortfalls.late <= (1 + parameters.near_tolerance) * late and standing <= score(
        group, start
    )
    return other if close and not score(near_alone, other).shortfalls.late else best


def _searched(group: Group, start: list[Schedule], work: float, runner: Runner) -> list[Schedule]:
    if len(group.lines) == 1:
        return [_one_line(group, start[0], work, runner, afresh=True)]
    parameters, packs = runner.parameters, PackSearch(group, runner)
    finishing = float(np.interp(group.shared_fraction, (0, 1), parameters.finishing_shares))
    best = packs.assigned(packs.scored(start), work * (1 - finishing))
    for number, line in enumerate(group.lines):
        share = finishing * line.idle / sum(each.idle for each in group.lines)
        schedules = list(best.schedules)
        schedules[number] = _one_line(
            group.left_to(number, schedules), schedules[number], work * share, runner, afresh=False
        )
        best = min(best, packs.scored(schedules), key=by_score)
    return best.schedules


def _one_line(group: Group, start: Schedule, work: float, runner: Runner, *, afresh: bool) -> Schedule:
    """Search in fractions of a pack and round them; go on in whole packs where they are coarse."""
    parameters, line, packs = runner.parameters, group.line, PackSearch(group, runner)
    # From 0, where packs are so small that fractions of them do not matter, to 1.
    coarseness = min(1.0, parameters.coarse_packs_per_week * line.pack_hours.max() / max(*line.hours, 1e-9))
    packs_share = parameters.packs_share * coarseness * afresh
    fractional = search_line(
        group, start, work * (1 - parameters.rounding_share - packs_share), runner, afresh=afresh
    )
    rounded = packs.rounded(packs.scored([fractional]), work * parameters.rounding_share)
    best = min(packs.scored([start]), rounded, key=by_score)
    if afresh and coarseness > parameters.least_coarseness:
        best = packs.coarse(best, work * packs_share, coarseness)
    (schedule,) = best.schedules
    orders, _ = best_orders(line.changeover_costs, schedule.orders, line.first_state, line.end_state)
    return min(schedule, Schedule(orders, schedule.packs), key=lambda each: score(group, [each]))
