"""A plan with everything that is known about it."""

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any

from welch_xl.model.exceptions import Notice, worst_first
from welch_xl.model.item_plan import FIGURES, item_plans
from welch_xl.model.objective import Cost
from welch_xl.model.outcome import Evaluation
from welch_xl.model.plan import Plan
from welch_xl.model.problem import Problem

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Change:
    """A run that differs from the last plan, beside what changed for its item."""

    kind: str  # "added", "dropped", "moved", "resized", or "rerouted" to another line
    line: str
    item: str
    old_week: date | None
    new_week: date | None
    old_quantity: float
    new_quantity: float
    demand_change: float  # over the weeks that both horizons cover
    stock_change: float  # on hand now, less what the last plan expected
    old_line: str | None = None  # of a run that was rerouted
    # The parts of the stock change, where they can be told apart.
    from_sales: float | None = None
    from_line: float | None = None

    @property
    def week(self) -> date:
        """The nearest week that the change touches."""
        return min(week for week in (self.old_week, self.new_week) if week)


@dataclass(frozen=True)
class ExtraHours:
    """Regular hours to add to a line in a week."""

    line: str
    week: date
    hours: float
    total: float  # with those that the week has: what Calendar is to say


@dataclass(frozen=True)
class HoursNeeded:
    """What to add to Calendar so that the next plan is not late."""

    rows: tuple[ExtraHours, ...]
    complete: bool  # False if some demand stays late whatever the hours
    provisos: str  # sentences on what else that takes


@dataclass(frozen=True)
class Details:
    """The rest of what the result sheets show. Not part of the public API."""

    evaluation: Evaluation
    baseline: Evaluation | None = None  # the two-step's plan; None for a plan that was only checked
    sequencing_loss: float | None = None  # with mods-nnvo: NNVO's changeover cost less the best order's
    sequencing_proven: bool = True  # False if a week had too many runs for the best order to be proven
    changes: tuple[Change, ...] | None = None  # after a refresh
    notices: tuple[Notice, ...] = ()  # beyond the evaluation's own
    reference: str = ""
    hours_needed: HoursNeeded | None = None  # for a plan that is late, unless lateness is priced

    @property
    def all_notices(self) -> tuple[Notice, ...]:
        return worst_first((*self.evaluation.notices, *self.notices))


@dataclass(frozen=True)
class Result:
    """A costed and verified plan. The tables are pandas data frames."""

    problem: Problem = field(repr=False)
    plan: Plan = field(repr=False)
    method: str  # "optimise", "mods-nnvo", or "check" for a plan that was given
    _details: Details = field(repr=False)
    lower_bound: float | None = None

    @property
    def cost(self) -> Cost:
        return self._details.evaluation.cost

    @property
    def baseline_total(self) -> float | None:
        """What MODS and NNVO cost."""
        return self._details.baseline.cost.total if self._details.baseline else None

    @property
    def valid(self) -> bool:
        """Whether the plan keeps every rule. A shortage breaks none."""
        return self._details.evaluation.valid

    @property
    def runs(self) -> "pd.DataFrame":
        """The runs in running order. If any line has shifts, also when they start and end."""
        runs = _frame(self._run_rows(), _RUN_KEYS)
        return runs if self._details.evaluation.has_shifts else runs.drop(columns=["start", "end"])

    @property
    def lots(self) -> "pd.DataFrame":
        """Quantities made on all lines together, items by weeks."""
        return self._by_item_and_week("made")

    @property
    def stock(self) -> "pd.DataFrame":
        """Stock at each week's end, items by weeks. Negative stock is late demand."""
        return self._by_item_and_week("stock")

    @property
    def item_plan(self) -> "pd.DataFrame":
        """Each item's demand, supply and stock: a row for each item and week. ``runs`` has the lines."""
        rows = [
            (plan.item.code, start, *(getattr(plan.figures, name)[week] for name in FIGURES))
            for plan in item_plans(self.problem, self._details.evaluation)
            for week, start in enumerate(self.problem.week_starts)
        ]
        return _frame(rows, ["item", "week", *FIGURES])

    @property
    def load(self) -> "pd.DataFrame":
        """Hours of each line in each week."""
        hours = ["regular_hours", "run_hours", "changeover_hours", "overtime_hours", "spare_hours"]
        rows = [
            (outcome.line.name, week.week, *(getattr(week, name) for name in hours))
            for outcome in self._details.evaluation.lines
            for week in outcome.weeks
        ]
        return _frame(rows, ["line", "week", *hours])

    @property
    def exceptions(self) -> "pd.DataFrame":
        """Broken rules, shortages and warnings, worst first."""
        rows = [tuple(getattr(notice, key) for key in _NOTICE_KEYS) for notice in self._details.all_notices]
        return _frame(rows, _NOTICE_KEYS)

    @property
    def extra_hours(self) -> "pd.DataFrame":
        """Regular hours to add so that no demand is late. Empty unless such hours were found and tried."""
        return _frame([(row.line, row.week, row.hours) for row in self._curing_hours()], _EXTRA_HOURS_KEYS)

    def to_dict(self) -> dict[str, Any]:
        """The JSON result."""
        terms = ("setup", "holding", "overtime", "production", "late", "total")
        return {
            "method": self.method,
            "runs": [dict(zip(_RUN_KEYS, map(_plain, row), strict=True)) for row in self._run_rows()],
            "cost": {term: round(float(getattr(self.cost, term)), 4) for term in terms},
            "baseline_total": None if self.baseline_total is None else round(self.baseline_total, 4),
            "lower_bound": self.lower_bound,
            "exceptions": [
                {key: _plain(getattr(notice, key)) for key in _NOTICE_KEYS}
                for notice in self._details.all_notices
            ],
            "extra_hours": [
                {key: _plain(getattr(row, key)) for key in _EXTRA_HOURS_KEYS} for row in self._curing_hours()
            ],
        }

    def _run_rows(self) -> list[tuple[object, ...]]:
        runs = self.plan.runs
        return [
            (run.line, run.week, run.item, run.quantity, *(times or (None, None)))
            for run, times in zip(runs, self._details.evaluation.times_of(runs), strict=True)
        ]

    def _curing_hours(self) -> tuple[ExtraHours, ...]:
        advice = self._details.hours_needed
        return advice.rows if advice and advice.complete else ()

    def _by_item_and_week(self, array: str) -> "pd.DataFrame":
        rows = [(outcome.item.code, *getattr(outcome, array)) for outcome in self._details.evaluation.items]
        return _frame(rows, ["item", *self.problem.week_starts]).set_index("item")


_RUN_KEYS = ["line", "week", "item", "quantity", "start", "end"]
_NOTICE_KEYS = ["kind", "line", "week", "item", "quantity", "hours", "message"]
_EXTRA_HOURS_KEYS = ["line", "week", "hours"]


def _frame(rows: list[Any], columns: list[Any]) -> "pd.DataFrame":
    import pandas as pd  # a third of a second that the command line does not need

    return pd.DataFrame(rows, columns=columns)


def _plain(value: object) -> object:
    if isinstance(value, date):
        return value.isoformat()
    return int(value) if isinstance(value, float) and value.is_integer() else value
