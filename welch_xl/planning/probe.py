"""Finding the hours to add so that no demand is late, and trying them before they are shown.

A probe looks for the plan that takes the fewest hours beyond a group's limits. It is quick, and depends on
nothing but the group's demand, hours and rules: not on the seed, the effort or the last plan. Whenever a plan
is late, the planner runs the probe, and takes its answer if that needs no more hours. So hours with which the
probe needs no more are a promise about the next plan, although that has not been made.
"""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import Floats
from welch_xl.model.group import Group, Schedule
from welch_xl.model.line import Line
from welch_xl.model.objective import score
from welch_xl.planning.task import Task
from welch_xl.solvers.least_hours import lacking_hours, with_hours_for_sale
from welch_xl.solvers.two_step.solve import fit, two_step_at_home

MAX_TRIALS = 12
MARGIN = 0.015  # of the hours found so far: added after the first trial that fails, and doubled after each


class Probe(NamedTuple):
    """Schedules that are as little late as any hours allow, and by line and week the hours that they lack."""

    schedules: list[Schedule]
    lacking: Floats
    optimising: bool  # the method that found them


def probe(group: Group, *, optimising: bool) -> Probe:
    """Weeks of more than 168 hours are considered only where nothing less will do."""
    found = []
    for capped in (True, False):
        for_sale = with_hours_for_sale(group, capped=capped)
        schedules = two_step_at_home(for_sale, "min")
        if optimising:
            from welch_xl.solvers.annealing.parameters import PROBE_PARAMETERS
            from welch_xl.solvers.annealing.solve import optimise

            (schedules,) = optimise([for_sale], [schedules], PROBE_PARAMETERS, 0, lambda *_: None)
        found.append((score(for_sale, schedules).shortfalls.late, schedules))
        if not found[-1][0]:
            break
    schedules = min(found, key=lambda each: each[0])[1]
    return Probe(schedules, lacking_hours(group, schedules), optimising)


def as_a_start(group: Group, found: Probe) -> list[Schedule]:
    """A probe that lacks no hours meets demand alone. This adds what it can of the safety stock."""
    schedules = found.schedules
    for number, schedule in enumerate(found.schedules):
        trial = [*schedules]
        trial[number] = fit(group.left_to(number, schedules), schedule)
        schedules = min(schedules, trial, key=partial(score, group))
    return schedules


def enough_hours(task: Task, first: Probe) -> tuple[Task, list[Schedule]] | None:
    """The task with hours added until its probe lacks none, and that probe's schedules; or None."""
    found, total = first, np.zeros(first.lacking.shape)
    for trial in range(MAX_TRIALS):
        if not found.lacking.any():
            return task, found.schedules
        more = found.lacking + (MARGIN * 2 ** (trial - 1) * total if trial else 0.0)
        total += more
        lines = {
            line.name: _with_more(line, task.first_week, own)
            for line, own in zip(task.lines, more, strict=True)
        }
        problem = replace(
            task.problem, lines=tuple(lines.get(line.name, line) for line in task.problem.lines)
        )
        task = replace(task, problem=problem, lines=tuple(lines.values()))
        found = probe(task.group, optimising=first.optimising)
    return None


def _with_more(line: Line, first_week: int, more: Floats) -> Line:
    """The line with regular hours added, in whole tenths. A closed week that opens gets its overtime too."""
    hours = list(line.hours)
    for week, amount in enumerate(more.tolist(), first_week):
        if amount:
            amount -= 0 if hours[week] else line.overtime_in(week)
            hours[week] = round(hours[week] + max(1, math.ceil(amount * 10 - 1e-6)) / 10, 9)
    return replace(line, hours=tuple(hours))
