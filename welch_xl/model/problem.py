"""The planning problem: lines, their items and their changeovers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from welch_xl.errors import Fault, Place
from welch_xl.model.plan import StoredPlan
from welch_xl.reading.cells.grid import Table

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

IDLE = "Idle"
TOLERANCE = 1e-7  # hours or units that are rounding noise


@dataclass(frozen=True)
class Settings:
    plan_start: date
    weeks: int = 13
    method: str = "optimise"
    setup_estimate: str = "auto"
    effort: str = "normal"
    frozen_weeks: int = 0
    change_cost: float = 0.0

    @property
    def week_starts(self) -> tuple[date, ...]:
        return tuple(self.plan_start + timedelta(weeks=week) for week in range(self.weeks))


@dataclass(frozen=True)
class FirmLot:
    """The planner's own decision for an item in a week. A quantity of 0 forbids the run."""

    quantity: float
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Item:
    code: str
    rate: float  # units an hour
    holding_cost: float  # a unit a week
    demand: tuple[float, ...]  # one figure for each week of the horizon
    later_demand: tuple[float, ...] = ()  # the weeks after the horizon, as far as they are known
    on_hand: float = 0.0
    description: str = ""
    family: str = ""
    safety_stock: float = 0.0
    safety_weeks: float = 0.0
    service_level: float | None = None  # a fraction, such as 0.95
    forecast_error: float = 0.0  # standard deviation, in units a week
    min_lot: float = 0.0
    lot_multiple: float = 1.0
    max_cover: float | None = None  # weeks
    firm_lots: Mapping[int, FirmLot] = field(default_factory=dict)  # by week, counted from 0

    @property
    def smallest_lot(self) -> float:
        """The least that a run may make: ``min_lot``, rounded up to a multiple."""
        return self.lot_multiple * max(1, math.ceil(self.min_lot / self.lot_multiple - TOLERANCE))


@dataclass(frozen=True, eq=False)
class Line:
    """A line and its items. A state is an index into ``items``, or ``idle``, which comes after them.

    The matrices are indexed [from state, to state]. Their diagonals are 0, and a forbidden
    changeover is infinite in both.
    """

    name: str
    items: tuple[Item, ...]
    hours: tuple[float, ...]  # regular hours in each week of the horizon, the calendar applied
    changeover_costs: Floats
    changeover_hours: Floats
    continuous: bool = False
    current_setup: str | None = None  # an item's code; None is idle
    overtime_hours: float = 0.0
    overtime_cost: float = 0.0

    @property
    def idle(self) -> int:
        return len(self.items)

    @property
    def first_state(self) -> int:
        """The state in which the horizon begins."""
        if self.continuous and self.current_setup is not None:
            return [item.code for item in self.items].index(self.current_setup)
        return self.idle

    @property
    def hour_limits(self) -> tuple[float, ...]:
        """Each week's hours with all its overtime. A closed week has none."""
        return tuple(hours + self.overtime_hours if hours > 0 else 0.0 for hours in self.hours)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Line) and all(
            np.array_equal(value, vars(other)[name])
            if isinstance(value, np.ndarray)
            else value == vars(other)[name]
            for name, value in vars(self).items()
        )


@dataclass(frozen=True)
class Problem:
    """Everything that a planning workbook says. ``welch_xl.load`` makes one."""

    settings: Settings
    lines: tuple[Line, ...]
    tables: tuple[Table, ...] = field(default=(), compare=False, repr=False)
    last_plan: StoredPlan | None = field(default=None, compare=False, repr=False)
    warnings: tuple[Fault, ...] = field(default=(), compare=False, repr=False)
    source: Path | None = field(default=None, compare=False, repr=False)  # never to be written to

    @property
    def week_starts(self) -> tuple[date, ...]:
        return self.settings.week_starts
