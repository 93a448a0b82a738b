"""A sheet that is put together from blocks of rows, and the terms of cost that such sheets show."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from welch_xl.model.objective import Cost
from welch_xl.model.problem import Problem
from welch_xl.report import palette
from welch_xl.report.description import Area, Format, Rule, Series, Style


class Term(NamedTuple):
    """A part of the total cost."""

    name: str  # in ``Cost``
    label: str
    series: Series


_TERMS = (
    Term("setup", "Changeover cost", Series("Changeovers", palette.ORANGE)),
    Term("holding", "Holding cost", Series("Holding", palette.BLUE)),
    Term("overtime", "Overtime cost", Series("Overtime", palette.BRICK)),
    Term("production", "Production cost", Series("Production", palette.NAVY)),
    Term("late", "Late cost", Series("Late", palette.GREY)),
)


@dataclass
class Page:
    """Blocks of rows, one under another."""

    right: int  # the last column
    rows: list[Sequence[object]] = field(default_factory=list)
    formats: list[Format] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)

    def add(self, rows: Sequence[Sequence[object]], right: int = 0, style: Style | None = None) -> Area:
        area = Area(len(self.rows) + 1, 1, len(self.rows) + len(rows), right or self.right)
        self.rows += rows
        if style:
            self.paint(area, style)
        return area

    def paint(self, area: Area, style: Style, **edges: int) -> None:
        self.formats.append(Format(replace(area, **edges), style))

    def table(
        self,
        headings: Sequence[object],
        rows: Sequence[Sequence[object]],
        number_format: str,
        heading_height: float = 32,
    ) -> Area:
        """Labels in the first column and figures in the others. Returns the area under the headings."""
        self.add([[]])
        top = self.add(
            [headings],
            len(headings),
            replace(palette.HEADING, wrap=True, vertical="center", height=heading_height),
        ).top
        body = self.add(rows, len(headings), Style(line_above=palette.HAIRLINE, vertical="center", height=17))
        self.paint(body, Style(number_format, align="right"), top=top, left=2)
        return body


def terms_used(problem: Problem) -> list[Term]:
    used = {
        "production": any(routing.unit_cost for line in problem.lines for routing in line.routings),
        "late": problem.settings.prices_lateness,
    }
    return [term for term in _TERMS if used.get(term.name, True)]


def amounts(cost: Cost, terms: Sequence[Term]) -> list[float]:
    return [round(amount, 4) for amount in (*(getattr(cost, term.name) for term in terms), cost.total)]


def money_format(total: float) -> str:
    return palette.WHOLE if total >= 1000 else "#,##0.00"
