"""What makes one plan better than another: the one definition of shortfalls and cost.

The evaluation of a plan and the scoring of schedules are both built from the terms here. The two-step's
running score, the annealing kernels and the lower bound restate them for speed, and tests hold each of
those to ``score``.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import TOLERANCE, Floats, Ints
from welch_xl.model.group import Group, GroupLine, Schedule


@dataclass(frozen=True)
class Cost:
    setup: float = 0.0
    holding: float = 0.0
    overtime: float = 0.0

    @property
    def total(self) -> float:
        return self.setup + self.holding + self.overtime

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.setup + other.setup, self.holding + other.holding, self.overtime + other.overtime)


class Shortfalls(NamedTuple):
    """The priorities that come before cost, in unit-weeks. An earlier one outranks all after it."""

    late: float
    below_safety: float
    past_cover: float

    @property
    def short_of_stock(self) -> bool:
        return bool(self.late or self.below_safety)


class Score(NamedTuple):
    """Scores compare as tuples: lower is better, and an earlier part outranks all after it."""

    faults: int  # weeks that cannot be run, and lots that break a rule
    shortfalls: Shortfalls
    money: float  # the cost, and the Change cost of the runs added and dropped

    @property
    def before_money(self) -> tuple[int, Shortfalls]:
        return self.faults, self.shortfalls

    @property
    def flawless(self) -> bool:
        """Whether only money is left to save."""
        return not (self.faults or any(self.shortfalls))


def late_units(stock: Floats) -> Floats:
    return (-stock).clip(min=0)


def units_below_safety(stock: Floats, safety: Floats) -> Floats:
    """Late demand is not counted again: an item that is out of stock lacks just its safety stock."""
    return np.asarray(np.maximum(np.round(safety - stock.clip(min=0), 6), 0.0))


def holding_cost(stock: Floats, rates: Floats | float) -> float:
    """``stock`` is by item and week with a rate for each item, or by week with one rate."""
    return float(np.sum(stock.clip(min=0).sum(axis=-1) * rates))


def overtime_hours(used_hours: float, regular_hours: float) -> float:
    return max(0.0, round(used_hours - regular_hours, 9))


def score(group: Group, schedules: Sequence[Schedule]) -> Score:
    """How good the lines' schedules are together."""
    made = _packs_so_far(group, schedules)
    stock = _stock(group, made)
    shortfalls = (
        late_units(stock).sum(),
        units_below_safety(stock, group.wanted_units - group.due_units).sum(),
        (made - group.ceiling).clip(min=0).sum(axis=1) @ group.pack_units,
    )
    faults, money = int((made[:, -1] > group.most_packs).sum()), _holding(group, stock)
    for line, schedule in zip(group.lines, schedules, strict=True):
        load = line_load(line, schedule)
        faults += len(load.unrunnable_weeks) + _lots_too_small(line, schedule)
        money += load.cost.total + np.sum(line.run_charge, where=schedule.packs > 0)
    return Score(faults, Shortfalls(*(round(float(part), 5) for part in shortfalls)), round(float(money), 5))


def cost(group: Group, schedules: Sequence[Schedule]) -> Cost:
    """What the lines' schedules cost, as it is reported: without the Change cost."""
    holding = _holding(group, _stock(group, _packs_so_far(group, schedules)))
    loads = map(line_load, group.lines, schedules)
    return sum((load.cost for load in loads), Cost(holding=holding))


class LineLoad(NamedTuple):
    """A forbidden changeover counts at no hours and no cost."""

    used_hours: list[float]  # by week
    forbidden_weeks: list[int]
    unrunnable_weeks: list[int]  # those, and the weeks that pass their limit of hours
    cost: Cost


def line_load(line: GroupLine, schedule: Schedule) -> LineLoad:
    used: list[float] = (line.firm_hours + line.pack_hours @ schedule.packs).tolist()
    state, setup, forbidden = line.first_state, 0.0, []
    for week, order in enumerate(schedule.orders):
        path = np.array([state, *order] if line.continuous else [state, *order, line.idle])
        costs, hours = (
            matrix[path[:-1], path[1:]] for matrix in (line.changeover_costs, line.changeover_hours)
        )
        allowed = np.isfinite(costs + hours)
        if not allowed.all():
            forbidden.append(week)
        setup += float(costs[allowed].sum())
        used[week] += float(hours[allowed].sum())
        state = path[-1]
    overtime = line.overtime_cost * sum(map(overtime_hours, used, line.hours))
    too_long = [week for week, limit in enumerate(line.hour_limits) if used[week] > limit + TOLERANCE]
    return LineLoad(used, forbidden, sorted({*forbidden, *too_long}), Cost(setup, overtime=overtime))


def _packs_so_far(group: Group, schedules: Sequence[Schedule]) -> Ints:
    packs = np.zeros(group.shape, dtype=np.int64)
    for line, schedule in zip(group.lines, schedules, strict=True):
        packs[line.items] += schedule.packs
    return packs.cumsum(axis=1)


def _stock(group: Group, made: Ints) -> Floats:
    return np.asarray((made * group.pack_units[:, None] - group.due_units).round(6))


def _holding(group: Group, stock: Floats) -> float:
    return holding_cost(stock, group.pack_holding / group.pack_units)


def _lots_too_small(line: GroupLine, schedule: Schedule) -> int:
    small = (schedule.packs < line.min_packs[:, None]) & line.free
    return sum(int(small[order, week].sum()) for week, order in enumerate(schedule.orders))
