"""Which of two schedules is the better, by the plant's priorities."""

from typing import NamedTuple

import numpy as np

from welch_xl.model.evaluate import follow
from welch_xl.model.needs import Needs, Schedule
from welch_xl.model.outcome import LineOutcome
from welch_xl.model.problem import TOLERANCE


class Rank(NamedTuple):
    """Lower is better, and an earlier field outranks all later ones. Shortfalls are in unit-weeks."""

    faults: int  # weeks that cannot be run, and lots that break a rule
    late: float
    below_safety: float
    past_cover: float
    cost: float  # with the Change cost


def rank(needs: Needs, schedule: Schedule) -> Rank:
    standing = rank_outcome(needs, follow(needs.line, needs.settings, needs.runs(schedule)))
    too_small = sum(
        schedule.packs[item, week] < needs.min_packs[item] and needs.free[item, week]
        for week, order in enumerate(schedule.orders)
        for item in order
    )
    too_many = (schedule.packs.sum(axis=1) > needs.most_packs).sum()
    return standing._replace(faults=standing.faults + int(too_small + too_many))


def rank_outcome(needs: Needs, outcome: LineOutcome) -> Rank:
    chosen = outcome.made - needs.firm_units
    past_cover = (chosen.cumsum(axis=1) - needs.ceiling * needs.pack_units[:, None]).clip(min=0).sum()
    figures = (
        outcome.late.sum(),
        outcome.below_safety.sum(),
        past_cover,
        outcome.cost.total + np.sum(needs.run_charge, where=chosen > 0),
    )
    unrunnable = sum(
        week.used_hours > week.hour_limit + TOLERANCE or any(step.forbidden for step in week.steps)
        for week in outcome.weeks
    )
    return Rank(unrunnable, *(round(float(figure), 5) for figure in figures))
