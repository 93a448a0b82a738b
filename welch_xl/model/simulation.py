"""Run a plan on paper: the hours that each line works, and the stock that each item has."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from welch_xl.model.arrays import Floats
from welch_xl.model.item import Item
from welch_xl.model.line import Line
from welch_xl.model.netting import flows, safety_stock
from welch_xl.model.outcome import Evaluation, ItemOutcome, LineOutcome, Step, WeekLoad
from welch_xl.model.plan import Plan, Run
from welch_xl.model.problem import Problem


def simulate(problem: Problem, plan: Plan) -> Evaluation:
    """What the plan leads to, with no rule checked yet."""
    weeks = {start: week for week, start in enumerate(problem.week_starts)}
    placed: dict[str, list[Run]] = defaultdict(list)
    strays: list[Run] = []
    for run in plan.runs:
        known = problem.can_make(run.line, run.item) and run.week in weeks
        (placed[run.line] if known and problem.line[run.line].hours[weeks[run.week]] else strays).append(run)
    lines = tuple(_line_outcome(problem, line, placed[line.name]) for line in problem.lines)
    made = {item.code: np.zeros(problem.settings.weeks) for item in problem.items}
    for outcome in lines:
        for routing, lots in zip(outcome.line.routings, outcome.made, strict=True):
            made[routing.item] += lots
    items = tuple(_item_outcome(problem, item, made[item.code]) for item in problem.items)
    return Evaluation(lines, items, stray_runs=tuple(strays))


def _item_outcome(problem: Problem, item: Item, made: Floats) -> ItemOutcome:
    found = flows(item, made)
    safety = safety_stock(item, problem.frozen_weeks(item.home_line))[: len(made)]
    late_price = (item.late_cost or 0.0) * problem.settings.prices_lateness
    return ItemOutcome(item, made, found.stock.round(6) + 0.0, safety, late_price, float(found.held.sum()))


def _line_outcome(problem: Problem, line: Line, runs: Iterable[Run]) -> LineOutcome:
    weekly_runs: dict[date, list[Run]] = defaultdict(list)
    for run in runs:
        weekly_runs[run.week].append(run)
    made = np.zeros((len(line.routings), problem.settings.weeks))
    state, loads = line.first_state, []
    for week, start in enumerate(problem.week_starts):
        for run in weekly_runs[start]:
            made[line.states[run.item], week] += run.quantity
        loads.append(week_load(problem, line, week, state, weekly_runs[start]))
        if line.continuous and weekly_runs[start]:
            state = line.states[weekly_runs[start][-1].item]
    return LineOutcome(line, tuple(loads), made)


def week_load(problem: Problem, line: Line, week: int, state: int, runs: Sequence[Run]) -> WeekLoad:
    """What the runs take of one of the line's weeks, which starts in ``state``."""
    lots = [(line.states[run.item], run.quantity) for run in runs]
    if lots and not line.continuous:
        lots.append((line.idle, 0.0))
    steps = _steps(problem, line, week, state, lots)
    return WeekLoad(
        problem.week_starts[week], steps, line.hours[week], line.hour_limits[week], line.timetable
    )


def _steps(
    problem: Problem, line: Line, week: int, state: int, lots: Sequence[tuple[int, float]]
) -> tuple[Step, ...]:
    """The week's changeovers and runs, from the state in which it starts. A lot is a state and its units."""
    steps, hour = [], 0.0
    for target, quantity in lots:
        hours, cost = float(line.changeover_hours[state, target]), float(line.changeover_costs[state, target])
        forbidden = not np.isfinite(hours + cost)
        if forbidden:
            hours = cost = 0.0
        after, item = (
            None if s == line.idle else problem.item[line.routings[s].item] for s in (state, target)
        )
        start = hour + hours
        hour = start + (quantity / line.routings[target].rate if item else 0.0)
        firm = item is not None and week in line.routings[target].firm_lots
        steps.append(Step(after, item, quantity, hours, cost, start, hour, forbidden, firm))
        state = target
    return tuple(steps)
