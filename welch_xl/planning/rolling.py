"""What the last plan means for the next: frozen weeks, and a place to start from."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from welch_xl.errors import InputError
from welch_xl.model.arrays import Flags, Ints
from welch_xl.model.exceptions import Notice, named, units
from welch_xl.model.group import Group, Schedule
from welch_xl.model.line import line_groups
from welch_xl.model.objective import score
from welch_xl.model.plan import Plan, Run
from welch_xl.model.problem import Problem
from welch_xl.planning.frozen import frozen_runs
from welch_xl.planning.task import Task
from welch_xl.solvers.two_step.solve import fit, two_step


class Split(NamedTuple):
    """A problem, parted into what stays as last planned and what is left to plan."""

    frozen: dict[str, list[Run]]  # by line
    frozen_weeks: dict[str, int]  # by line
    tasks: list[Task]
    notices: list[Notice]  # what the planner should know of the frozen weeks

    def plan(self, schedules: Sequence[list[Schedule]]) -> Plan:
        """The whole plan, line by line: the frozen runs, then those of each task's schedules."""
        runs = {line: list(frozen) for line, frozen in self.frozen.items()}
        for task, own in zip(self.tasks, schedules, strict=True):
            for run in task.runs(own):
                runs[run.line].append(run)
        return Plan(tuple(run for own in runs.values() for run in own))


def split(problem: Problem) -> Split:
    settings, stored = problem.settings, problem.last_plan
    asked = {line.name: problem.frozen_weeks(line.name) for line in problem.lines}
    if stored and stored.faults and (any(asked.values()) or settings.change_cost):
        raise InputError(stored.faults)
    runs = stored.plan.runs if stored and not stored.faults else ()
    # Weeks after the last plan's last run were beyond its horizon, or may as well have been.
    last_week = max((run.week for run in runs), default=None)
    known = [week for week in problem.week_starts if last_week and week <= last_week]
    weeks = {name: min(count, len(known)) for name, count in asked.items()}
    kept = [run for run in runs if run.week in known and problem.can_make(run.line, run.item)]
    notices = [
        Notice(
            "frozen",
            f"The frozen run of {units(run.quantity)} of {run.item} on {run.line} in the week of {run.week} "
            "was dropped, because that line cannot make that item.",
            run.line,
            run.week,
            run.item,
            run.quantity,
        )
        for run in runs
        if run.week in known[: weeks.get(run.line, settings.frozen_weeks)]
        and not problem.can_make(run.line, run.item)
    ]
    for count in sorted({*weeks.values()} - {0}):
        names = [name for name in weeks if weeks[name] == count]
        message = (
            f"Runs{'' if len(names) == len(weeks) else f' on {named(names)}'} up to the week of "
            f"{known[count - 1]} stay as last planned. To plan them afresh, set Frozen weeks to 0."
        )
        notices.append(Notice("note", message))
    frozen = {}
    for line in problem.lines:
        frozen[line.name], cuts = frozen_runs(problem, line, weeks[line.name], kept)
        notices += cuts
    tasks = [Task(problem, lines, weeks, frozen, kept, len(known)) for lines in line_groups(problem.lines)]
    return Split(frozen, weeks, [task for task in tasks if task.first_week < settings.weeks], notices)


def best_start(
    task: Task, fresh: list[Schedule], optimising: bool, runs: Sequence[Run] | None = None
) -> list[Schedule]:
    """The best of the two-step's ``fresh`` schedules and those from the last plan, which wins a tie.

    ``runs`` are a plan for the same weeks, to start from in place of the last plan.
    """
    group, settings = task.group, task.problem.settings
    if runs is None and not ((optimising or settings.change_cost) and task.last_runs):
        return fresh
    earlier = task if runs is None else replace(task, last_runs=runs, known_weeks=settings.weeks)
    last = task.schedules(earlier.last_runs)
    adapted = list(last)
    for number, schedule in enumerate(fresh):
        alone = group.left_to(number, adapted) if optimising else group.at_home(number)
        if resized := resized_last_plan(earlier, number, alone):
            schedule = (
                fit(alone, resized) if optimising else two_step(alone, settings.setup_estimate, resized.packs)
            )
        elif optimising and len(fresh) > 1:
            schedule = fit(alone, last[number])
        adapted[number] = schedule
    return min(*[last] * (optimising or runs is not None), adapted, fresh, key=partial(score, group))


def resized_last_plan(task: Task, number: int, alone: Group) -> Schedule | None:
    """The last plan of one of the task's lines, sized to what that line has to make ``alone`` today.

    None if it has no run in an open week.
    """
    line = task.lines[number]
    had_run = task.last_had_run(line)
    if not had_run.any():
        return None
    packs = _resized(alone, had_run & alone.line.free, task.known_weeks - task.first_week)
    return alone.line.in_order(packs, task.orders(line, task.last_runs))


def _resized(group: Group, had_run: Flags, known_weeks: int) -> Ints:
    """Lots in the last plan's weeks, each covering what is wanted until the next, and at home where due."""
    packs = np.zeros(group.shape, dtype=np.int64)
    for item, wanted in enumerate(group.whole_wanted):
        made = 0
        for week in np.flatnonzero(group.line.free[item]).tolist():
            later = np.flatnonzero(had_run[item, week + 1 :])
            until = week + int(later[0]) if later.size else max(week, known_weeks - 1)
            if made < (wanted[until] if had_run[item, week] else wanted[week] * group.line.at_home[item]):
                packs[item, week] = max(wanted[until] - made, group.line.min_packs[item])
                made += packs[item, week]
    return packs
