"""What a plan leads to: hours, stock and cost."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from welch_xl.model.exceptions import Notice
from welch_xl.model.plan import Run
from welch_xl.model.problem import Floats, Item, Line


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


@dataclass(frozen=True)
class Step:
    """A changeover and the run that it leads to. A shutdown has no item, and a start-up no ``after``."""

    after: Item | None
    item: Item | None
    quantity: float
    changeover_hours: float
    changeover_cost: float
    start_hour: float  # when the run starts, its changeover done, in hours from the week's start
    end_hour: float
    forbidden: bool = False  # such a changeover is counted at no hours and no cost


@dataclass(frozen=True)
class WeekLoad:
    week: date
    steps: tuple[Step, ...]
    regular_hours: float
    hour_limit: float  # with all the overtime that is allowed

    @property
    def used_hours(self) -> float:
        return self.steps[-1].end_hour if self.steps else 0.0

    @property
    def changeover_hours(self) -> float:
        return sum(step.changeover_hours for step in self.steps)

    @property
    def run_hours(self) -> float:
        return sum(step.end_hour - step.start_hour for step in self.steps)

    @property
    def overtime_hours(self) -> float:
        return max(0.0, round(self.used_hours - self.regular_hours, 9))

    @property
    def spare_hours(self) -> float:
        return max(0.0, round(self.regular_hours - self.used_hours, 9))


@dataclass(frozen=True, eq=False)
class LineOutcome:
    """One line under a plan. The arrays are indexed [item, week]; stock is taken at the week's end."""

    line: Line
    weeks: tuple[WeekLoad, ...]
    made: Floats
    stock: Floats
    safety: Floats
    cost: Cost

    @property
    def late(self) -> Floats:
        return (-self.stock).clip(min=0)

    @property
    def below_safety(self) -> Floats:
        return np.asarray(np.maximum(np.round(self.safety - self.stock.clip(min=0), 6), 0.0))


@dataclass(frozen=True)
class Evaluation:
    lines: tuple[LineOutcome, ...]
    notices: tuple[Notice, ...]  # worst first
    stray_runs: tuple[Run, ...] = ()  # of an unknown item or week, or on the wrong line: not costed

    @property
    def cost(self) -> Cost:
        return sum((line.cost for line in self.lines), Cost())

    @property
    def late(self) -> float:
        """Late demand in unit-weeks."""
        return float(sum(line.late.sum() for line in self.lines))

    @property
    def below_safety(self) -> float:
        """Shortfall against safety stock in unit-weeks."""
        return float(sum(line.below_safety.sum() for line in self.lines))

    @property
    def changeover_hours(self) -> float:
        return sum(week.changeover_hours for line in self.lines for week in line.weeks)

    @property
    def valid(self) -> bool:
        return not any(notice.breaks_a_rule for notice in self.notices)
