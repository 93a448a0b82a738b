"""What the last plan means for the next: frozen weeks, a place to start from, and the list of changes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from welch_xl.errors import InputError
from welch_xl.model.exceptions import Notice, units
from welch_xl.model.needs import Needs, Schedule
from welch_xl.model.plan import Plan, Run
from welch_xl.model.problem import FirmLot, Ints, Item, Line, Problem
from welch_xl.model.result import Change


@dataclass(frozen=True)
class LastSchedules:
    """The last plan's runs after the frozen weeks."""

    as_it_was: Schedule
    resized: Schedule  # to today's needs


@dataclass(frozen=True)
class LineTask:
    """A line's frozen runs, and what is left to plan after them."""

    frozen: tuple[Run, ...]
    needs: Needs | None  # None if no item or week is left
    last: LastSchedules | None = None


def split(problem: Problem) -> tuple[list[LineTask], list[Notice]]:
    """Each line's task, and what the planner should know of the frozen weeks."""
    settings, stored = problem.settings, problem.last_plan
    if stored and stored.faults and (settings.frozen_weeks or settings.change_cost):
        raise InputError(stored.faults)
    runs = stored.plan.runs if stored and not stored.faults else ()
    # Weeks after the last plan's last run were beyond its horizon, or may as well have been.
    last_week = max((run.week for run in runs), default=None)
    known = [week for week in problem.week_starts if last_week and week <= last_week]
    frozen_weeks = known[: settings.frozen_weeks]
    homes = {item.code: line.name for line in problem.lines for item in line.items}
    kept = [run for run in runs if run.week in known and homes.get(run.item) == run.line]
    notices = [
        Notice(
            "frozen",
            f"The frozen run of {units(run.quantity)} of {run.item} on {run.line} in the week of {run.week} "
            "was dropped, because Items does not have that item on that line.",
            run.line,
            run.week,
            run.item,
            run.quantity,
        )
        for run in runs
        if run.week in frozen_weeks and homes.get(run.item) != run.line
    ]
    if frozen_weeks:
        message = (
            f"Runs up to the week of {frozen_weeks[-1]} stay as last planned. "
            "To plan them afresh, set Frozen weeks to 0."
        )
        notices.append(Notice("note", message))
    tasks = [
        _task(problem, line, [run for run in kept if run.line == line.name], len(frozen_weeks), len(known))
        for line in problem.lines
    ]
    return tasks, notices


def _task(problem: Problem, line: Line, runs: list[Run], frozen_weeks: int, known_weeks: int) -> LineTask:
    settings = problem.settings
    first_open = settings.plan_start + timedelta(weeks=frozen_weeks)
    frozen = _with_firm_lots(line, problem.week_starts[:frozen_weeks], runs)
    if not line.items or frozen_weeks == settings.weeks:
        return LineTask(frozen, None)
    rest = replace(
        line,
        items=tuple(_after(item, frozen, frozen_weeks) for item in line.items),
        hours=line.hours[frozen_weeks:],
        current_setup=frozen[-1].item if frozen else line.current_setup,
    )
    settings = replace(settings, plan_start=first_open, weeks=settings.weeks - frozen_weeks)
    needs = Needs.of(rest, settings)
    orders = needs.orders(runs)
    had_run = np.zeros(needs.shape, dtype=bool)
    for week, order in enumerate(orders):
        had_run[order, week] = True
    charge = np.where(had_run, -settings.change_cost, settings.change_cost)
    charge[:, known_weeks - frozen_weeks :] = 0.0
    needs = replace(needs, run_charge=charge)
    if not had_run.any():
        return LineTask(frozen, needs)
    states = {item.code: state for state, item in enumerate(line.items)}
    units_made = np.zeros(needs.shape)
    for run in runs:
        if run.week >= first_open:
            units_made[states[run.item], (run.week - first_open).days // 7] += run.quantity
    as_it_was = (units_made / needs.pack_units[:, None]).round().clip(min=0).astype(np.int64) * needs.free
    resized = _resized(needs, had_run & needs.free, known_weeks - frozen_weeks)
    return LineTask(
        frozen, needs, LastSchedules(_in_order(needs, as_it_was, orders), _in_order(needs, resized, orders))
    )


def _in_order(needs: Needs, packs: Ints, orders: list[list[int]]) -> Schedule:
    """Runs keep the order that they had, and new ones follow."""
    merged = [
        [item for item in order if item in items] + sorted({*items} - {*order})
        for order, items in zip(orders, needs.items_by_week(packs), strict=True)
    ]
    return Schedule(merged, packs)


def _with_firm_lots(line: Line, weeks: tuple[date, ...], runs: list[Run]) -> tuple[Run, ...]:
    """The runs of the frozen weeks. A firm lot is the planner's later word, so it overrules them."""
    frozen = []
    for week, start in enumerate(weeks):
        firm: dict[str, FirmLot] = {
            item.code: item.firm_lots[week] for item in line.items if week in item.firm_lots
        }
        planned = [run for run in runs if run.week == start]
        added = [
            Run(line.name, start, code, 0.0) for code in firm if all(run.item != code for run in planned)
        ]
        for run in planned + added:
            frozen.append(replace(run, quantity=firm[run.item].quantity) if run.item in firm else run)
    return tuple(run for run in frozen if run.quantity > 0)


def _after(item: Item, frozen: tuple[Run, ...], weeks: int) -> Item:
    made = sum(run.quantity for run in frozen if run.item == item.code)
    return replace(
        item,
        on_hand=item.on_hand + made - sum(item.demand[:weeks]),
        demand=item.demand[weeks:],
        firm_lots={week - weeks: lot for week, lot in item.firm_lots.items() if week >= weeks},
    )


def _resized(needs: Needs, had_run: np.ndarray, known_weeks: int) -> Ints:
    """Lots in the last plan's weeks, each covering what is wanted until the next, and others where due."""
    packs = np.zeros(needs.shape, dtype=np.int64)
    for item, wanted in enumerate(needs.wanted):
        made = 0
        for week in np.flatnonzero(needs.free[item]).tolist():
            later = np.flatnonzero(had_run[item, week + 1 :])
            until = week + int(later[0]) if later.size else max(week, known_weeks - 1)
            if made < wanted[until if had_run[item, week] else week]:
                packs[item, week] = max(wanted[until] - made, needs.min_packs[item])
                made += packs[item, week]
    return packs


def changes(before: Problem | None, after: Problem, plan: Plan) -> tuple[Change, ...]:
    """How ``plan`` differs from the last one, nearest week first."""
    old_runs = after.last_plan.plan.runs if after.last_plan else ()
    start = after.settings.plan_start
    old_items = {item.code: item for line in (before.lines if before else ()) for item in line.items}
    new_items = {item.code: item for line in after.lines for item in line.items}
    rolled = (start - before.settings.plan_start).days // 7 if before else 0
    lots: dict[tuple[str, str], tuple[dict[date, float], ...]] = defaultdict(lambda: ({}, {}))
    made_since: dict[str, float] = defaultdict(float)
    for side, runs in enumerate((old_runs, plan.runs)):
        for run in runs:
            if run.week >= start:
                quantities = lots[run.line, run.item][side]
                quantities[run.week] = quantities.get(run.week, 0.0) + run.quantity
            elif before and run.week >= before.settings.plan_start:
                made_since[run.item] += run.quantity
    found = []
    for (line, code), (old, new) in lots.items():
        demand_change = stock_change = 0.0
        if code in old_items and code in new_items and rolled >= 0:
            was, now = old_items[code], new_items[code]
            demand_change = sum(a - b for a, b in zip(now.demand, was.demand[rolled:], strict=False))
            expected = was.on_hand + made_since[code] - sum((*was.demand, *was.later_demand)[:rolled])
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
