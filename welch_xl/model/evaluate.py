"""Cost and verify any plan. No solver's own figures are trusted: every result passes through here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from welch_xl.model.exceptions import Notice, worst_first
from welch_xl.model.needs import Needs
from welch_xl.model.netting import safety_stock
from welch_xl.model.outcome import Cost, Evaluation, LineOutcome, Step, WeekLoad
from welch_xl.model.plan import Plan, Run
from welch_xl.model.problem import Line, Problem, Settings
from welch_xl.model.rules import rule_notices
from welch_xl.model.shortages import shortage_notices


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    homes = {item.code: line.name for line in problem.lines for item in line.items}
    weeks = set(problem.week_starts)
    placed: dict[str, list[Run]] = defaultdict(list)
    strays: list[Run] = []
    for run in plan.runs:
        (placed[run.line] if homes.get(run.item) == run.line and run.week in weeks else strays).append(run)
    outcomes = tuple(follow(line, problem.settings, placed[line.name]) for line in problem.lines)
    notices = [_stray_notice(run, homes.get(run.item), problem) for run in strays]
    for outcome in outcomes:
        needs = Needs.of(outcome.line, problem.settings)
        notices += [*rule_notices(outcome, needs), *shortage_notices(outcome, needs)]
    return Evaluation(outcomes, worst_first(notices), tuple(strays))


def follow(line: Line, settings: Settings, runs: Iterable[Run]) -> LineOutcome:
    """The hours, stock and cost to which a line's runs lead."""
    weekly_runs: dict[date, list[Run]] = defaultdict(list)
    for run in runs:
        weekly_runs[run.week].append(run)
    states = {item.code: state for state, item in enumerate(line.items)}
    made = np.zeros((len(line.items), settings.weeks))
    state, loads = line.first_state, []
    for week, (start, limit) in enumerate(zip(settings.week_starts, line.hour_limits, strict=True)):
        lots = [(states[run.item], run.quantity) for run in weekly_runs[start]]
        for row, quantity in lots:
            made[row, week] += quantity
        if lots and not line.continuous:
            lots.append((line.idle, 0.0))
        loads.append(WeekLoad(start, _steps(line, state, lots), line.hours[week], limit))
        state = lots[-1][0] if lots else state
    stock, safety = np.zeros_like(made), np.zeros_like(made)
    for row, item in enumerate(line.items):
        stock[row] = (item.on_hand + np.cumsum(made[row] - item.demand)).round(6) + 0.0
        safety[row] = safety_stock(item, settings.frozen_weeks)
    cost = Cost(
        setup=sum(step.changeover_cost for load in loads for step in load.steps),
        holding=float(stock.clip(min=0).sum(axis=1) @ [item.holding_cost for item in line.items]),
        overtime=line.overtime_cost * sum(load.overtime_hours for load in loads),
    )
    return LineOutcome(line, tuple(loads), made, stock, safety, cost)


def _steps(line: Line, state: int, lots: Sequence[tuple[int, float]]) -> tuple[Step, ...]:
    items = (*line.items, None)
    steps, hour = [], 0.0
    for target, quantity in lots:
        hours, cost = float(line.changeover_hours[state, target]), float(line.changeover_costs[state, target])
        forbidden = not np.isfinite(hours + cost)
        if forbidden:
            hours = cost = 0.0
        item = items[target]
        start = hour + hours
        hour = start + (quantity / item.rate if item else 0.0)
        steps.append(Step(items[state], item, quantity, hours, cost, start, hour, forbidden))
        state = target
    return tuple(steps)


def _stray_notice(run: Run, home: str | None, problem: Problem) -> Notice:
    if home is None:
        fault = "is not on the Items sheet. Correct the code or add the item"
    elif home != run.line:
        fault = f"is made on {home}, not on {run.line}. Move the run to its line"
    else:
        first, last = problem.week_starts[0], problem.week_starts[-1]
        fault = f"is planned for {run.week}. Choose one of the plan's weeks, from {first} to {last}"
    where = f"{run.place}: " if run.place else ""
    return Notice("stray-run", f"{where}{run.item} {fault}.", run.line, run.week, run.item, run.quantity)
