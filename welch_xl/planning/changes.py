"""How a plan differs from the last one."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from welch_xl.model.arrays import Floats
from welch_xl.model.netting import projected_stock
from welch_xl.model.plan import Plan
from welch_xl.model.problem import Problem
from welch_xl.model.result import Change


def changes(before: Problem | None, after: Problem, plan: Plan) -> tuple[Change, ...]:
    """How ``plan`` differs from the last one, nearest week first."""
    old_runs = after.last_plan.plan.runs if after.last_plan else ()
    start = after.settings.plan_start
    old_items, new_items = before.item if before else {}, after.item
    rolled = (start - before.settings.plan_start).days // 7 if before else 0
    lots: dict[tuple[str, str], tuple[dict[date, float], ...]] = defaultdict(lambda: ({}, {}))
    made_since: dict[str, Floats] = defaultdict(lambda: np.zeros(rolled))
    for side, runs in enumerate((old_runs, plan.runs)):
        for run in runs:
            if run.week >= start:
                quantities = lots[run.line, run.item][side]
                quantities[run.week] = quantities.get(run.week, 0.0) + run.quantity
            elif before and run.week >= before.settings.plan_start:
                made_since[run.item][(run.week - before.settings.plan_start).days // 7] += run.quantity
    found = []
    for (line, code), (old, new) in lots.items():
        demand_change = stock_change = 0.0
        if code in old_items and code in new_items and rolled >= 0:
            was, now = old_items[code], new_items[code]
            demand_change = sum(a - b for a, b in zip(now.demand, was.demand[rolled:], strict=False))
            expected = float(projected_stock(was, made_since[code])[-1]) if rolled else was.on_hand
            stock_change = now.on_hand - expected
        found += [
            Change(
                kind, line, code, source, target, *quantities, round(demand_change, 6), round(stock_change, 6)
            )
            for kind, source, target, quantities in _differences(old, new)
        ]
    return tuple(sorted(found, key=lambda change: (change.week, change.line, change.item)))


MOVED_WITHIN = timedelta(weeks=2)  # a run dropped and one added this near are one run, moved


def _differences(
    old: dict[date, float], new: dict[date, float]
) -> Iterator[tuple[str, date | None, date | None, tuple[float, float]]]:
    dropped, added = sorted(old.keys() - new.keys()), sorted(new.keys() - old.keys())
    for week in sorted(old.keys() & new.keys()):
        if abs(old[week] - new[week]) > 1e-6:
            yield "resized", week, week, (old[week], new[week])
    for distance, source, target in sorted((abs(a - b), a, b) for a in dropped for b in added):
        if distance <= MOVED_WITHIN and source in dropped and target in added:
            dropped.remove(source)
            added.remove(target)
            yield "moved", source, target, (old[source], new[target])
    yield from (("dropped", week, None, (old[week], 0.0)) for week in dropped)
    yield from (("added", None, week, (0.0, new[week])) for week in added)
