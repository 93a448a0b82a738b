"""What a planner must be told about a plan: the rows of the Exceptions sheet."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

BROKEN_RULES = (
    "capacity",
    "forbidden-changeover",
    "stray-run",
    "repeated-run",
    "lot-size",
    "firm-lot",
    "beyond-need",
)

# Each kind's title, worst first.
TITLES = {
    "capacity": "Does not fit",
    "forbidden-changeover": "Forbidden changeover",
    "stray-run": "Cannot be placed",
    "repeated-run": "Two runs in a week",
    "lot-size": "Wrong lot size",
    "firm-lot": "Firm lot not kept",
    "beyond-need": "More than is needed",
    "late": "Late",
    "below-safety": "Under safety stock",
    "frozen": "Frozen weeks",
    "warning": "Check the input",
    "max-cover": "Past maximum cover",
    "overtime": "Overtime",
    "short-run": "Short run",
    "note": "Note",
}


@dataclass(frozen=True)
class Notice:
    kind: str  # a key of TITLES
    message: str
    line: str | None = None
    week: date | None = None
    item: str | None = None
    quantity: float | None = None  # units short or over
    hours: float | None = None  # hours that would cure it, or hours over

    @property
    def breaks_a_rule(self) -> bool:
        return self.kind in BROKEN_RULES


def worst_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Order by kind; within a kind the nearest week comes first, then the largest quantity."""
    ranks = {kind: rank for rank, kind in enumerate(TITLES)}
    return tuple(
        sorted(
            notices, key=lambda notice: (ranks[notice.kind], notice.week or date.min, -(notice.quantity or 0))
        )
    )


def units(quantity: float) -> str:
    """A quantity as it reads in a message.

    >>> units(4800), units(12.5)
    ('4,800', '12.5')
    """
    return f"{quantity:,.3f}".rstrip("0").rstrip(".")
