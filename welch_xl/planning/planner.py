"""Plan a problem: the two-step for each line, then the optimiser, then one evaluation of the whole."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from importlib.util import find_spec
from typing import Any

from welch_xl.choices import EFFORTS, METHODS, SETUP_ESTIMATES
from welch_xl.errors import Fault, InputError, Note, Place
from welch_xl.model.evaluate import evaluate
from welch_xl.model.exceptions import Notice, tenths
from welch_xl.model.group import Group, Schedule
from welch_xl.model.objective import line_load, score
from welch_xl.model.outcome import Evaluation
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
from welch_xl.solvers.two_step.solve import two_step_at_home

Progress = Callable[[str, float], None]
# Gives the two-step's schedules for a task's number and arrays, if they have been worked out before.
Known = Callable[[int, Group], list[Schedule] | None]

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
    problem = with_options(problem, method=method, setup_estimate=setup_estimate, effort=effort)
    return completed(first_draft(problem, seed, progress))


@dataclass(frozen=True)
class Draft:
    """A problem that is ready to be searched: parted into tasks, each with the two-step's schedules."""

    problem: Problem
    seed: int
    progress: Progress
    split: rolling.Split
    baseline: list[list[Schedule]]
    notices: tuple[Notice, ...] = ()  # beyond the split's

    @property
    def tasks(self) -> list[Task]:
        return self.split.tasks

    @property
    def optimising(self) -> bool:
        return self.problem.settings.method == "optimise"

    @cached_property
    def two_step(self) -> Evaluation:
        return evaluate(self.problem, self.split.plan(self.baseline))

    def of(self, problem: Problem, known: Known) -> "Draft":
        """The draft of a problem that is like this one."""
        split = rolling.split(problem)
        baseline = _baseline(problem, split.tasks, self.progress, known)
        return replace(self, problem=problem, split=split, baseline=baseline)

    def broken_weeks(self) -> set[tuple[str | None, date | None]]:
        """The lines and weeks that cannot be run even in the two-step's plan, which takes firm lots."""
        return {(each.line, each.week) for each in self.two_step.notices if each.breaks_a_rule}

    def improved(self, starts: dict[int, list[Schedule]], share: float = 1.0) -> dict[int, list[Schedule]]:
        """What the optimiser, if it is the method, makes of tasks' schedules with a share of its work."""
        if not (self.optimising and starts):
            return starts
        from welch_xl.solvers.annealing.parameters import EFFORT_PARAMETERS
        from welch_xl.solvers.annealing.solve import optimise

        parameters = EFFORT_PARAMETERS[self.problem.settings.effort]
        parameters = replace(parameters, work_per_item_week=share * parameters.work_per_item_week)
        groups = [self.tasks[number].group for number in starts]
        found = optimise(groups, list(starts.values()), parameters, self.seed, self.progress)
        return dict(zip(starts, found, strict=True))


def first_draft(problem: Problem, seed: int, progress: Progress | None) -> Draft:
    """Raises ``InputError`` if firm lots cannot be run. Without an optimiser, the method is the two-step."""
    report, split = progress or silent, rolling.split(problem)
    draft = Draft(problem, seed, report, split, _baseline(problem, split.tasks, report, lambda *_: None))
    _require_runnable(draft.tasks, draft.baseline)
    if draft.optimising and (error := _load_optimiser(report)):
        problem = with_options(problem, method="mods-nnvo")
        return replace(draft, problem=problem, notices=(_no_optimiser(error),))
    return draft


def completed(draft: Draft) -> Result:
    """The stored plan if nothing has changed since it was made, or else a new one."""
    problem, stored = draft.problem, draft.problem.last_plan
    if stored and stored.reference == reference(problem, draft.seed, stored.plan):
        evaluation = evaluate(problem, stored.plan, draft.split.frozen_weeks)
        if evaluation.valid:
            schedules = [task.schedules(stored.plan.runs) for task in draft.tasks]
            return _bounded(draft, finished(draft, schedules, (stored.plan, evaluation)))
    starts = map(partial(rolling.best_start, optimising=draft.optimising), draft.tasks, draft.baseline)
    return _bounded(draft, finished(draft, list(draft.improved(dict(enumerate(starts))).values())))


def finished(
    draft: Draft, schedules: list[list[Schedule]], known: tuple[Plan, Evaluation] | None = None
) -> Result:
    """The result of each task's schedules, with advice if they are late. Their plan may be ``known``."""
    problem, split, wanting_hours = draft.problem, draft.split, {}
    for number, found in _probes(draft.tasks, schedules, draft.optimising, draft.progress):
        if found.lacking.any():
            wanting_hours[number] = found
        else:  # the search missed a plan that is less late
            start, known = as_a_start(draft.tasks[number].group, found), None
            schedules[number] = draft.improved({number: start})[number]
    chosen = known[0] if known else split.plan(schedules)
    evaluation = known[1] if known else evaluate(problem, chosen, split.frozen_weeks)
    advice = None
    if evaluation.late and not problem.settings.prices_lateness:
        advice = hours_needed(problem, split, schedules, wanting_hours)
    notices = (*split.notices, *draft.notices, *_warnings(problem))
    details = Details(
        evaluation,
        baseline=draft.two_step if draft.optimising else evaluation,
        notices=(*notices, *map(advice_notice, filter(None, [advice]))),
        reference=reference(problem, draft.seed, chosen),
        hours_needed=advice,
    )
    return Result(problem, chosen, problem.settings.method, details)


def _bounded(draft: Draft, result: Result) -> Result:
    """The result with what is known of how much cheaper a plan could be."""
    details, tasks = result._details, draft.tasks
    if not draft.optimising:
        loss, proven = _sequencing_loss(tasks, result.plan)
        return replace(result, _details=replace(details, sequencing_loss=loss, sequencing_proven=proven))
    if draft.problem.settings.effort != "thorough":
        return result
    from welch_xl.solvers.bound.solve import possible_saving

    schedules = [task.schedules(result.plan.runs) for task in tasks]
    saving = possible_saving([task.group for task in tasks], schedules, draft.progress)
    if saving is None:
        return replace(result, _details=replace(details, notices=(*details.notices, _NO_BOUND)))
    return replace(result, lower_bound=math.floor(100 * (result.cost.total - saving)) / 100)


def replan(before: Problem | None, after: Problem, **options: Any) -> Result:
    """Plan a refreshed problem, and list how the plan differs from the last one, if there is one."""
    result = plan(after, **options)
    if after.last_plan is None:
        return result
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
    return _load_optimiser(progress or silent) is None


def why_no_optimiser() -> str | None:
    """A sentence or two for the user if numba is not installed, which is on purpose where it has no wheel."""
    if find_spec("numba"):
        return None
    return (
        "The optimiser needs numba, which is not installed: it is not made for every Python on an Intel Mac "
        "or Windows on Arm. With Python 3.13, installing welch-xl brings it on every system."
    )


def silent(message: str, fraction: float) -> None:
    """The progress callback of a caller who wants none."""


def _load_optimiser(progress: Progress) -> Exception | None:
    try:
        from welch_xl.solvers.annealing.kernels import compile_kernels

        compile_kernels(progress)
    except Exception as error:  # numba fails in many ways: a missing library, a numpy that is too new
        return error
    return None


def with_options(problem: Problem, **options: str | None) -> Problem:
    choices = {"method": METHODS, "setup_estimate": SETUP_ESTIMATES, "effort": EFFORTS}
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        if value not in choices[name]:
            raise InputError(f"{name} is {value!r}. Choose one of: {', '.join(choices[name])}.")
    return replace(problem, settings=replace(problem.settings, **given))


def _baseline(
    problem: Problem, tasks: Sequence[Task], progress: Progress, known: Known
) -> list[list[Schedule]]:
    baseline, estimate = [], problem.settings.setup_estimate
    for number, task in enumerate(tasks):
        progress("Sizing and sequencing lots", number / len(tasks))
        baseline.append(
            known(number, task.group) or two_step_at_home(task.group.without_change_cost(), estimate)
        )
    return baseline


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
