"""Plan a problem: the two-step for each line, then the optimiser, then one evaluation of the whole."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from welch_xl.choices import EFFORTS, METHODS, SETUP_ESTIMATES
from welch_xl.errors import Fault, InputError, Place
from welch_xl.model.evaluate import evaluate, follow
from welch_xl.model.exceptions import Notice, units
from welch_xl.model.needs import Needs, Schedule
from welch_xl.model.plan import Plan
from welch_xl.model.problem import TOLERANCE, Problem
from welch_xl.model.ranking import rank
from welch_xl.model.reference import reference
from welch_xl.model.result import Details, Result
from welch_xl.planning import rolling
from welch_xl.planning.rolling import LastSchedules, LineTask
from welch_xl.solvers.sequencing.exact import best_orders
from welch_xl.solvers.sequencing.nearest import horizon_cost
from welch_xl.solvers.two_step.solve import fit, two_step

Progress = Callable[[str, float], None]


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
    tasks, notices = rolling.split(problem)
    lines = [task.needs for task in tasks if task.needs]
    baseline: list[Schedule] = []
    for needs in lines:
        report("Sizing and sequencing lots", len(baseline) / len(lines))
        baseline.append(two_step(replace(needs, run_charge=0 * needs.run_charge)))
    _require_runnable(lines, baseline)
    if problem.settings.method == "optimise" and (error := _load_optimiser(report)):
        notices.append(_no_optimiser(error))
        problem = _with_options(problem, method="mods-nnvo")
    stored, optimising = problem.last_plan, problem.settings.method == "optimise"
    if stored and stored.reference == reference(problem, seed, stored.plan):
        chosen = stored.plan  # nothing has changed since it was made
    else:
        lasts = [task.last for task in tasks if task.needs]
        schedules = [_start(*line, optimising) for line in zip(lines, baseline, lasts, strict=True)]
        if optimising:
            from welch_xl.solvers.annealing.solve import optimise

            schedules = optimise(lines, schedules, seed, report)
        chosen = _assemble(tasks, schedules)
    evaluation, bound = evaluate(problem, chosen), None
    details = Details(
        evaluation,
        baseline=evaluate(problem, _assemble(tasks, baseline)) if optimising else evaluation,
        notices=(*notices, *_warnings(problem)),
        reference=reference(problem, seed, chosen),
    )
    if not optimising:
        loss, proven = _sequencing_loss(lines, chosen)
        details = replace(details, sequencing_loss=loss, sequencing_proven=proven)
    elif problem.settings.effort == "thorough":
        from welch_xl.solvers.bound.solve import possible_saving

        bound = math.floor(100 * (evaluation.cost.total - possible_saving(lines, chosen, report))) / 100
    return Result(problem, chosen, problem.settings.method, details, bound)


def replan(before: Problem | None, after: Problem, **options: Any) -> Result:
    """Plan a refreshed problem, and list how the plan differs from the last one."""
    result = plan(after, **options)
    return replace(
        result, _details=replace(result._details, changes=rolling.changes(before, after, result.plan))
    )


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


def _silent(message: str, fraction: float) -> None:
    """The progress callback of a caller who wants none."""


def _load_optimiser(progress: Progress) -> Exception | None:
    try:
        from welch_xl.solvers.annealing.solve import compile_kernels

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


def _start(needs: Needs, fresh: Schedule, last: LastSchedules | None, optimising: bool) -> Schedule:
    """The best of the two-step's schedule and those from the last plan, which wins a tie."""
    if last is None or not (optimising or needs.settings.change_cost):
        return fresh
    offers = (
        [last.as_it_was, fit(needs, last.resized)] if optimising else [two_step(needs, last.resized.packs)]
    )
    return min(*offers, fresh, key=lambda schedule: rank(needs, schedule))


def _assemble(tasks: Sequence[LineTask], schedules: Sequence[Schedule]) -> Plan:
    remaining, runs = iter(schedules), []
    for task in tasks:
        runs += [*task.frozen, *(task.needs.runs(next(remaining)) if task.needs else ())]
    return Plan(tuple(runs))


def _require_runnable(lines: Sequence[Needs], schedules: Sequence[Schedule]) -> None:
    """Only firm lots can leave the two-step with a week that cannot be run."""
    faults = []
    for needs, schedule in zip(lines, schedules, strict=True):
        for week, load in enumerate(follow(needs.line, needs.settings, needs.runs(schedule)).weeks):
            if any(step.forbidden for step in load.steps):
                fault = "need a forbidden changeover. Move one, or add a firm lot that can run between them"
            elif load.used_hours > load.hour_limit + TOLERANCE:
                fault = (
                    f"take {load.used_hours:,.2f} hours with their changeovers, and the week has "
                    f"{units(load.hour_limit)}. Cut or move them, or add hours on Calendar"
                )
            else:
                continue
            firm = [item for row, item in enumerate(needs.line.items) if needs.firm_units[row, week]]
            codes = ", ".join(item.code for item in firm)
            place = firm[0].firm_lots[week].place if firm else None
            message = f"the firm lots of {codes} on {needs.line.name} in the week of {load.week} {fault}."
            faults.append(Fault(place or Place("Firm Lots"), message))
    if faults:
        raise InputError(faults)


def _sequencing_loss(lines: Sequence[Needs], plan: Plan) -> tuple[float, bool]:
    """What the plan's changeovers cost beyond the best order of the same runs, and whether that is proven."""
    loss, proven = 0.0, True
    for needs in lines:
        line, costs = needs.line, needs.line.changeover_costs
        ours = needs.orders(plan.runs)
        best, exact = best_orders(costs, ours, line.first_state, needs.end_state)
        paid, least = (
            horizon_cost(costs, orders, line.first_state, needs.end_state) for orders in (ours, best)
        )
        loss, proven = loss + max(0.0, paid - least), proven and exact
    return loss, proven


def _warnings(problem: Problem) -> list[Notice]:
    return [Notice("warning", str(warning)) for warning in problem.warnings]


def _no_optimiser(error: Exception) -> Notice:
    message = (
        f"The optimiser could not be loaded ({error}), so this is the two-step plan, which may cost more. "
        "Install welch-xl again to mend it."
    )
    return Notice("warning", message)
