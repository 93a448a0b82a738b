"""Plan a problem: the two-step for each line, then the optimiser, then one evaluation of the whole."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any

from welch_xl.choices import EFFORTS, METHODS, SETUP_ESTIMATES
from welch_xl.errors import Fault, InputError, Note, Place
from welch_xl.model.evaluate import evaluate
from welch_xl.model.exceptions import Notice, tenths
from welch_xl.model.group import Schedule
from welch_xl.model.objective import line_load, score
from welch_xl.model.plan import Plan
from welch_xl.model.problem import Problem
from welch_xl.model.reference import reference
from welch_xl.model.result import Details, Result
from welch_xl.planning import rolling
from welch_xl.planning.changes import changes
from welch_xl.planning.hours_needed import advice_notice, hours_needed
from welch_xl.planning.probe import Probe, as_a_start, probe
from welch_xl.planning.task import Task
from welch_xl.solvers.sequencing.exact import best_orders
from welch_xl.solvers.sequencing.nearest import horizon_cost
from welch_xl.solvers.two_step.solve import fit, two_step, two_step_at_home

Progress = Callable[[str, float], None]

_NO_BOUND = Notice("note", "No lower bound on the cost could be proven. The plan itself is not affected.")


def plan(
    problem: Problem,
    *,
    method: str | None = None,
    setup_estimate: str | None = None,
    effort: str | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Result:
    """Make a plan. An option that is not given is taken from the Settings sheet.

    ``progress`` is called with a message and the fraction of that work done.
    """
    problem = _with_options(problem, method=method, setup_estimate=setup_estimate, effort=effort)
    report = progress or _silent
    split = rolling.split(problem)
    tasks, notices, groups = split.tasks, split.notices, [task.group for task in split.tasks]
    baseline: list[list[Schedule]] = []
    for task in tasks:
        report("Sizing and sequencing lots", len(baseline) / len(tasks))
        baseline.append(two_step_at_home(task.group.without_change_cost(), problem.settings.setup_estimate))
    _require_runnable(tasks, baseline)
    if problem.settings.method == "optimise" and (error := _load_optimiser(report)):
        notices.append(_no_optimiser(error))
        problem = _with_options(problem, method="mods-nnvo")
    stored, optimising = problem.last_plan, problem.settings.method == "optimise"
    unchanged = stored and stored.reference == reference(problem, seed, stored.plan)
    if stored and unchanged and (evaluation := evaluate(problem, stored.plan, split.frozen_weeks)).valid:
        chosen, schedules = stored.plan, [task.schedules(stored.plan.runs) for task in tasks]
    else:
        starts = [_start(task, fresh, optimising) for task, fresh in zip(tasks, baseline, strict=True)]
        schedules, unchanged = _improved(problem, tasks, starts, seed, report), False
    wanting_hours = {}
    for number, found in _probes(tasks, schedules, optimising, report):
        if found.lacking.any():
            wanting_hours[number] = found
        else:  # the search missed a plan that is less late
            start, unchanged = as_a_start(groups[number], found), False
            (schedules[number],) = _improved(problem, [tasks[number]], [start], seed, report)
    if not unchanged:
        chosen = split.plan(schedules)
        evaluation = evaluate(problem, chosen, split.frozen_weeks)
    advice = bound = None
    if evaluation.late and not problem.settings.prices_lateness:
        advice = hours_needed(problem, split, schedules, wanting_hours)
    details = Details(
        evaluation,
        baseline=evaluate(problem, split.plan(baseline)) if optimising else evaluation,
        notices=(*notices, *_warnings(problem), *map(advice_notice, filter(None, [advice]))),
        reference=reference(problem, seed, chosen),
        hours_needed=advice,
    )
    if not optimising:
        loss, proven = _sequencing_loss(tasks, chosen)
        details = replace(details, sequencing_loss=loss, sequencing_proven=proven)
    elif problem.settings.effort == "thorough":
        from welch_xl.solvers.bound.solve import possible_saving

        saving = possible_saving(groups, [task.schedules(chosen.runs) for task in tasks], report)
        if saving is None:
            details = replace(details, notices=(*details.notices, _NO_BOUND))
        else:
            bound = math.floor(100 * (evaluation.cost.total - saving)) / 100
    return Result(problem, chosen, problem.settings.method, details, bound)


def replan(before: Problem | None, after: Problem, **options: Any) -> Result:
    """Plan a refreshed problem, and list how the plan differs from the last one."""
    result = plan(after, **options)
    return replace(result, _details=replace(result._details, changes=changes(before, after, result.plan)))


def check(problem: Problem, plan: Plan | None = None) -> Result:
    """Cost and verify ``plan``, or the one that stands on Sequences."""
    stored = problem.last_plan
    if plan is None:
        if stored is None:
            message = "there is no such sheet, so there is no plan to check. Make a plan first."
            raise InputError(Fault(Place("Sequences"), message))
        if stored.faults:
            raise InputError(stored.faults)
        plan = stored.plan
    details = Details(
        evaluate(problem, plan),
        notices=tuple(_warnings(problem)),
        reference=stored.reference if stored else "",
    )
    return Result(problem, plan, "check", details)


def warm_up(progress: Progress | None = None) -> bool:
    """Compile the optimiser, unless that is done. False if numba cannot load."""
    return _load_optimiser(progress or _silent) is None


def why_no_optimiser() -> str | None:
    """A sentence or two for the user if numba is not installed, which is on purpose where it has no wheel."""
    if find_spec("numba"):
        return None
    return (
        "The optimiser needs numba, which is not installed: it is not made for every Python on an Intel Mac "
        "or Windows on Arm. With Python 3.13, installing welch-xl brings it on every system."
    )


def _silent(message: str, fraction: float) -> None:
    """The progress callback of a caller who wants none."""


def _load_optimiser(progress: Progress) -> Exception | None:
    try:
        from welch_xl.solvers.annealing.kernels import compile_kernels

        compile_kernels(progress)
    except Exception as error:  # numba fails in many ways: a missing library, a numpy that is too new
        return error
    return None


def _with_options(problem: Problem, **options: str | None) -> Problem:
    choices = {"method": METHODS, "setup_estimate": SETUP_ESTIMATES, "effort": EFFORTS}
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        if value not in choices[name]:
            raise InputError(f"{name} is {value!r}. Choose one of: {', '.join(choices[name])}.")
    return replace(problem, settings=replace(problem.settings, **given))


def _start(task: Task, fresh: list[Schedule], optimising: bool) -> list[Schedule]:
    """The best of the two-step's schedules and those from the last plan, which wins a tie."""
    group, settings = task.group, task.problem.settings
    if not (optimising or settings.change_cost) or not task.last_runs:
        return fresh
    last = task.schedules(task.last_runs)
    adapted = list(last)
    for number, schedule in enumerate(fresh):
        alone = group.left_to(number, adapted) if optimising else group.at_home(number)
        if resized := rolling.resized_last_plan(task, number, alone):
            schedule = (
                fit(alone, resized) if optimising else two_step(alone, settings.setup_estimate, resized.packs)
            )
        elif optimising and len(fresh) > 1:
            schedule = fit(alone, last[number])
        adapted[number] = schedule
    return min(*[last] * optimising, adapted, fresh, key=partial(score, group))


def _improved(
    problem: Problem, tasks: Sequence[Task], starts: list[list[Schedule]], seed: int, progress: Progress
) -> list[list[Schedule]]:
    """What the optimiser makes of each task's schedules, if it is the method."""
    if problem.settings.method != "optimise":
        return starts
    from welch_xl.solvers.annealing.parameters import EFFORT_PARAMETERS
    from welch_xl.solvers.annealing.solve import optimise

    return optimise(
        [task.group for task in tasks], starts, EFFORT_PARAMETERS[problem.settings.effort], seed, progress
    )


def _probes(
    tasks: Sequence[Task], schedules: Sequence[list[Schedule]], optimising: bool, progress: Progress
) -> Iterator[tuple[int, Probe]]:
    """The number and the probe of each task that the probe shows could be less late."""
    for number, task in enumerate(tasks):
        if late := score(task.group, schedules[number]).shortfalls.late:
            progress("Working out the hours needed", number / len(tasks))
            found = probe(task.group, optimising=optimising)
            if score(task.group, found.schedules).shortfalls.late < late:
                yield number, found


def _require_runnable(tasks: Sequence[Task], schedules: Sequence[list[Schedule]]) -> None:
    """Only firm lots can leave the two-step with a week that cannot be run."""
    faults = []
    loads = [
        (task, line, load)
        for task, own in zip(tasks, schedules, strict=True)
        for line, load in zip(task.lines, map(line_load, task.group.lines, own), strict=True)
    ]
    for task, line, load in loads:
        for open_week in load.unrunnable_weeks:
            week = task.first_week + open_week
            if open_week in load.forbidden_weeks:
                fault = "need a forbidden changeover. Move one, or add a firm lot that can run between them"
            else:
                limit = line.hour_limits[week]
                fault = (
                    f"take, with their changeovers, {tenths(load.used_hours[open_week] - limit)} hours more "
                    f"than the week's {tenths(limit)}. Cut or move them, or add hours on Calendar"
                )
            lots = {each.item: each.firm_lots[week] for each in line.routings if week in each.firm_lots}
            firm = {code: lot.place for code, lot in lots.items() if lot.quantity}
            start = task.problem.week_starts[week]
            message = f"the firm lots of {', '.join(firm)} on {line.name} in the week of {start} {fault}."
            faults.append(Fault(next(iter(firm.values()), None) or Place("Firm Lots"), message))
    if faults:
        raise InputError(faults)


def _sequencing_loss(tasks: Sequence[Task], plan: Plan) -> tuple[float, bool]:
    """What the plan's changeovers cost beyond the best order of the same runs, and whether that is proven."""
    loss, proven = 0.0, True
    for task in tasks:
        for line, schedule in zip(task.group.lines, task.schedules(plan.runs), strict=True):
            costs, ends = line.changeover_costs, (line.first_state, line.end_state)
            best, exact = best_orders(costs, schedule.orders, *ends)
            paid, least = (horizon_cost(costs, orders, *ends) for orders in (schedule.orders, best))
            loss, proven = loss + max(0.0, paid - least), proven and exact
    return loss, proven


def _warnings(problem: Problem) -> list[Notice]:
    """The warnings about the input, and all its notes as one."""
    notes = " ".join(str(note) for note in problem.warnings if isinstance(note, Note))
    warnings = [Notice("warning", str(one)) for one in problem.warnings if not isinstance(one, Note)]
    return [*warnings, Notice("note", notes)] if notes else warnings


def _no_optimiser(error: Exception) -> Notice:
    if absence := why_no_optimiser():
        return Notice("warning", f"This is the two-step plan, which may cost more. {absence}")
    message = (
        f"The optimiser could not be loaded ({error}), so this is the two-step plan, which may cost more. "
        "Install welch-xl again to mend it."
    )
    return Notice("warning", message)
