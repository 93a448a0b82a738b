"""Run a plan on paper: the hours that each line works, and the stock that each item has."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from welch_xl.model.line import Line
from welch_xl.model.netting import projected_stock, safety_stock
from welch_xl.model.outcome import Evaluation, ItemOutcome, LineOutcome, Step, WeekLoad
from welch_xl.model.plan import Plan, Run
from welch_xl.model.problem import Problem


def simulate(problem: Problem, plan: Plan) -> Evaluation:
    """What the plan leads to, with no rule checked yet."""
    weeks = set(problem.week_starts)
    placed: dict[str, list[Run]] = defaultdict(list)
    strays: list[Run] = []
    for run in plan.runs:
        (placed[run.line] if problem.can_make(run.line, run.item) and run.week in weeks else strays).append(
            run
        )
    lines = tuple(_line_outcome(problem, line, placed[line.name]) for line in problem.lines)
    made = {item.code: np.zeros(problem.settings.weeks) for item in problem.items}
    for outcome in lines:
        for routing, lots in zip(outcome.line.routings, outcome.made, strict=True):
            made[routing.item] += lots
    items = tuple(
        ItemOutcome(
            item,
            made[item.code],
            projected_stock(item, made[item.code]).round(6) + 0.0,
            safety_stock(item, problem.settings.frozen_weeks),
            (item.late_cost or 0.0) * problem.settings.prices_lateness,
        )
        for item in problem.items
    )
    return Evaluation(lines, items, stray_runs=tuple(strays))


def _line_outcome(problem: Problem, line: Line, runs: Iterable[Run]) -> LineOutcome:
    weekly_runs: dict[date, list[Run]] = defaultdict(list)
    for run in runs:
        weekly_runs[run.week].append(run)
    made = np.zeros((len(line.routings), problem.settings.weeks))
    state, loads = line.first_state, []
    for week, (start, limit) in enumerate(zip(problem.week_starts, line.hour_limits, strict=True)):
        lots = [(line.states[run.item], run.quantity) for run in weekly_runs[start]]
        for row, quantity in lots:
            made[row, week] += quantity
        if lots and not line.continuous:
            lots.append((line.idle, 0.0))
        loads.append(WeekLoad(start, _steps(problem, line, week, state, lots), line.hours[week], limit))
        state = lots[-1][0] if lots else state
    return LineOutcome(line, tuple(loads), made)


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
