"""The plan reference: a fingerprint of a plan and of what it was planned from.

It is printed on Summary. Its first half tells that nothing has changed since the plan was made,
its second half that Sequences has not been edited.

Saved workbooks hold references, so what is spelled out here must never change for an input that a
release could read. A new input joins only where it differs from its default.
"""

import hashlib

from welch_xl.model.item import Item
from welch_xl.model.line import Line
from welch_xl.model.plan import Plan, StoredPlan
from welch_xl.model.problem import Problem, Settings
from welch_xl.model.routing import Routing

REFERENCE_LABEL = "Plan reference"


def reference(problem: Problem, seed: int, plan: Plan) -> str:
    inputs = [_settings(problem.settings), [_line(problem, line) for line in problem.lines]]
    return f"P{_fingerprint([inputs, seed])}-{_plan_fingerprint(plan)}"


def edited_by_hand(stored: StoredPlan) -> bool:
    return bool(stored.faults) or not stored.reference.endswith(f"-{_plan_fingerprint(stored.plan)}")


def _plan_fingerprint(plan: Plan) -> str:
    return _fingerprint([[(run.line, run.week, run.item, run.quantity) for run in plan.runs]])


def _settings(settings: Settings) -> list[object]:
    return [
        *(settings.plan_start, settings.weeks, settings.method, settings.setup_estimate, settings.effort),
        *(settings.frozen_weeks, settings.change_cost),
        *_unless_default(settings, "late_demand"),
    ]


def _line(problem: Problem, line: Line) -> list[object]:
    return [
        line.name,
        [_item_on_line(problem.item[routing.item], routing, line) for routing in line.routings],
        *(line.hours, line.changeover_costs.ravel().tolist(), line.changeover_hours.ravel().tolist()),
        *(line.continuous, line.current_setup, line.overtime_hours, line.overtime_cost),
        *_unless_default(line, "min_lot_after_changeover", "frozen_weeks"),
        *sorted(line.calendar_overtime.items()),
    ]


def _item_on_line(item: Item, routing: Routing, line: Line) -> list[object]:
    return [
        *(item.code, routing.rate, item.holding_cost, item.demand, item.later_demand, item.on_hand),
        *(item.description, item.family),
        *(item.safety_stock, item.safety_weeks, item.service_level, item.forecast_error),
        *(routing.min_lot, item.lot_multiple, item.max_cover),
        [(week, [routing.firm_lots[week].quantity]) for week in sorted(routing.firm_lots)],
        *_unless_default(item, "late_cost", "build_ahead"),
        *_unless_default(item, "forecast", "adjustments", "orders", "past_due", "receipts", "dated_stock"),
        *_unless_default(item, "release_weeks", "last_week"),
        *_unless_default(routing, "unit_cost"),
        *[item.home_line] * (item.home_line != line.name),
    ]


def _unless_default(record: object, *names: str) -> list[object]:
    """The named fields, each with its name, where they differ from the dataclass's default."""
    return [
        (name, getattr(record, name))
        for name in names
        if getattr(record, name) != getattr(type(record), name)
    ]


def _fingerprint(value: object) -> str:
    return hashlib.sha256(_spelled(value).encode(errors="replace")).hexdigest()[:12]


def _spelled(value: object) -> str:
    """Text that is the same for equal values, also after a spreadsheet has rounded them to 15 digits."""
    if isinstance(value, int | float):
        return f"{value + 0.0:.11g}"
    return f"({','.join(map(_spelled, value))})" if isinstance(value, list | tuple) else repr(value)
