"""The base plan beside the plan of each scenario."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from welch_xl.model.result import Result
from welch_xl.model.scenario import BASE, Scenario

if TYPE_CHECKING:
    import pandas as pd


class Measures(NamedTuple):
    """What plans are compared by, besides their costs. Hours and units are totals over the horizon."""

    late: float  # unit-weeks
    items_late: int
    owed_at_end: float
    below_safety: float  # unit-weeks
    items_below_safety: int
    regular_hours: float
    overtime_hours: float
    changeover_hours: float
    stock_at_end: float  # that can be shipped


def measures(result: Result) -> Measures:
    evaluation = result._details.evaluation
    items, loads = evaluation.items, [load for line in evaluation.lines for load in line.weeks]
    return Measures(
        late=round(evaluation.late, 6),
        items_late=sum(bool(item.late.any()) for item in items),
        owed_at_end=round(float(sum(item.late[-1] for item in items)), 6),
        below_safety=round(evaluation.below_safety, 6),
        items_below_safety=sum(bool(item.below_safety.any()) for item in items),
        regular_hours=round(sum(load.regular_hours for load in loads), 6),
        overtime_hours=round(sum(load.overtime_hours for load in loads), 6),
        changeover_hours=round(evaluation.changeover_hours, 6),
        stock_at_end=round(float(sum(max(0.0, item.stock[-1]) for item in items)), 6),
    )


@dataclass(frozen=True)
class ScenarioResult:
    scenario: Scenario
    result: Result
    remarks: tuple[str, ...] = ()  # where a change did not do just what it says
    saved_by_search: float = 0.0  # money that the plan saves in ways that are open to the base too


@dataclass(frozen=True)
class Comparison:
    """What ``welch_xl.compare`` returns."""

    _base: Result = field(repr=False)
    _scenarios: tuple[ScenarioResult, ...] = field(repr=False)

    @property
    def results(self) -> dict[str, Result]:
        """Each plan by its name. Base comes first."""
        return {BASE: self._base} | {each.scenario.name: each.result for each in self._scenarios}

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each plan, with its costs, service and hours."""
        import pandas as pd

        rows = {
            name: {f"{term}_cost": amount for term, amount in plan["cost"].items()}
            | {"saved_by_search": plan["saved_by_search"], **measures(result)._asdict()}
            for (name, result), plan in zip(self.results.items(), self.to_dict()["scenarios"], strict=True)
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("scenario")

    def to_dict(self) -> dict[str, Any]:
        """The JSON result."""
        by_search = [0.0, *(round(each.saved_by_search, 4) for each in self._scenarios)]
        plans = zip(self.results.items(), by_search, strict=True)
        return {
            "scenarios": [
                {"name": name, **result.to_dict(), "saved_by_search": saved}
                for (name, result), saved in plans
            ]
        }
