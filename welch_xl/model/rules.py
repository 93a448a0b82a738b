"""The rules that a plan must keep, and the points in a sound plan that deserve a look."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from welch_xl.model.exceptions import Notice, tenths, units
from welch_xl.model.line import IDLE
from welch_xl.model.outcome import Evaluation, LineOutcome, Step, WeekLoad
from welch_xl.model.plan import Run
from welch_xl.model.problem import Problem
from welch_xl.model.routing import Routing

NOISE = 1e-6
SHORT_RUN = 0.25  # of the changeover hours before and after it


def rule_notices(problem: Problem, evaluation: Evaluation) -> Iterator[Notice]:
    for run in evaluation.stray_runs:
        yield _stray_run(problem, run)
    for outcome in evaluation.lines:
        yield from _line_notices(problem, outcome)


def _line_notices(problem: Problem, outcome: LineOutcome) -> Iterator[Notice]:
    line, name = outcome.line, outcome.line.name
    named = {code: _named(problem, code, name) for code in line.states}
    for week, load in enumerate(outcome.weeks):
        yield from _hours(name, load)
        yield from _forbidden_changeovers(name, load, named)
        yield from _repeated_runs(name, load, named)
        for step in load.steps:
            if step.item:
                routing = line.routings[line.states[step.item.code]]
                if line.waives_min_lot and step.after is step.item:
                    routing = replace(routing, min_lot=0.0)
                yield from _lot_size(name, week, load, step, routing, named[routing.item])
    yield from _short_runs(outcome, named)
    for row, routing in enumerate(line.routings):
        yield from _firm_lots(outcome, row, routing, named[routing.item])


def _named(problem: Problem, code: str, line: str) -> str:
    """An item as a message names it: with the line, if several can make it."""
    return f"{code} on {line}" if len(problem.routings[code]) > 1 else code


def _stray_run(problem: Problem, run: Run) -> Notice:
    kind = "stray-run"
    if run.item not in problem.item:
        fault = "is not on the Items sheet. Correct the code or add the item"
    elif not problem.can_make(run.line, run.item):
        known = any(line.name == run.line for line in problem.lines)
        remedy = "Move the run there, or add a row on Routings" if known else "Correct the line's name"
        fault = f"is made on {' or '.join(problem.routings[run.item])}, not on {run.line}. {remedy}"
    elif run.week in problem.week_starts:
        kind = "capacity"
        fault = f"is not made, because {run.line} is closed in the week of {run.week}. "
        fault += "Move the run, or add hours on Calendar"
    else:
        first, last = problem.week_starts[0], problem.week_starts[-1]
        fault = f"is planned for {run.week}. Choose one of the plan's weeks, from {first} to {last}"
    where = f"{run.place}: " if run.place else ""
    return Notice(kind, f"{where}{run.item} {fault}.", run.line, run.week, run.item, run.quantity)


def _hours(line: str, load: WeekLoad) -> Iterator[Notice]:
    over = load.used_hours - load.hour_limit
    if over > NOISE:
        message = (
            f"The week of {load.week} does not fit on {line}: its runs and changeovers take {tenths(over)} "
            f"hours more than its {tenths(load.hour_limit)}. Cut or move runs, or add hours on Calendar."
        )
        yield Notice("capacity", message, line, load.week, hours=round(over, 6))
    elif load.overtime_hours:
        message = f"{line} needs {tenths(load.overtime_hours)} hours of overtime in the week of {load.week}."
        yield Notice("overtime", message, line, load.week, hours=round(load.overtime_hours, 6))


def _forbidden_changeovers(line: str, load: WeekLoad, named: Mapping[str, str]) -> Iterator[Notice]:
    for step in load.steps:
        if step.forbidden:
            source, target = (item.code if item else IDLE for item in (step.after, step.item))
            shared = any(named.get(code, code) != code for code in (source, target))
            message = (
                f"The changeover from {source} to {target}{f' on {line}' * shared} in the week of "
                f"{load.week} is forbidden. Change the order, or put another run between them."
            )
            yield Notice("forbidden-changeover", message, line, load.week, target if step.item else source)


def _repeated_runs(line: str, load: WeekLoad, named: Mapping[str, str]) -> Iterator[Notice]:
    for code, count in Counter(step.item.code for step in load.steps if step.item).items():
        if count > 1:
            message = f"{named[code]} has {count} runs in the week of {load.week}. Join them into one."
            yield Notice("repeated-run", message, line, load.week, code)


def _lot_size(
    line: str, week: int, load: WeekLoad, step: Step, routing: Routing, named: str
) -> Iterator[Notice]:
    item, quantity = step.item, step.quantity
    assert item is not None
    packs = quantity / item.lot_multiple
    if quantity <= 0:
        fault = "is not above zero"
    elif quantity < routing.min_lot - NOISE:
        fault = f"is under its Min lot of {units(routing.min_lot)}"
    elif abs(packs - round(packs)) > NOISE:
        fault = f"is not a multiple of {units(item.lot_multiple)}"
    else:
        return
    firm = week in routing.firm_lots and abs(routing.firm_lots[week].quantity - quantity) <= NOISE
    ending = "It is a firm lot, so it stands." if firm else "Change the quantity."
    message = f"The lot of {units(quantity)} of {named} in the week of {load.week} {fault}. {ending}"
    yield Notice("warning" if firm else "lot-size", message, line, load.week, item.code, quantity)


def _short_runs(outcome: LineOutcome, named: Mapping[str, str]) -> Iterator[Notice]:
    steps: list[tuple[WeekLoad, Step]] = [(load, step) for load in outcome.weeks for step in load.steps]
    for index, (load, step) in enumerate(steps):
        run_hours = step.end_hour - step.start_hour
        around = sum(near.changeover_hours for _, near in steps[index : index + 2])
        following = steps[index + 1][1].item if index + 1 < len(steps) else None
        continued = step.item is step.after or step.item is following
        if step.item and not continued and 0 < run_hours < SHORT_RUN * around:
            message = (
                f"{named[step.item.code]} runs for only {tenths(run_hours)} hours "
                f"({units(step.quantity)} units) in the week of {load.week}, between {tenths(around)} hours "
                "of changeovers. If that is too short to be practical, raise its Min lot."
            )
            yield Notice("short-run", message, outcome.line.name, load.week, step.item.code, step.quantity)


def _firm_lots(outcome: LineOutcome, row: int, routing: Routing, named: str) -> Iterator[Notice]:
    for week, lot in routing.firm_lots.items():
        made, start = float(outcome.made[row, week]), outcome.weeks[week].week
        if abs(made - lot.quantity) > NOISE:
            message = (
                f"Firm Lots has {units(lot.quantity)} of {named} in the week of {start}, "
                f"but the plan makes {units(made)}. Change one of them."
            )
            yield Notice("firm-lot", message, outcome.line.name, start, routing.item, made)
