"""What a planner must be told about a plan: the rows of the Exceptions sheet."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from welch_xl.model.arrays import TOLERANCE

BROKEN_RULES = (
    "capacity",
    "forbidden-changeover",
    "stray-run",
    "repeated-run",
    "lot-size",
    "firm-lot",
)

# Each kind's title, worst first.
TITLES = {
    "capacity": "Does not fit",
    "forbidden-changeover": "Forbidden changeover",
    "stray-run": "Cannot be placed",
    "repeated-run": "Two runs in a week",
    "lot-size": "Wrong lot size",
    "firm-lot": "Firm lot not kept",
    "late": "Late",
    "hours-needed": "Hours needed",
    "below-safety": "Under safety stock",
    "late-after-horizon": "Late after the last week",
    "expiry": "Expires unsold",
    "frozen": "Frozen weeks",
    "beyond-need": "More than is needed",
    "warning": "Check the input",
    "build-ahead": "Built ahead",
    "receipt": "Receipt just too late",
    "bridge": "Bridge",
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
    hours: float | None = None  # that the missing quantity takes, that are needed, or that are over
    # Of a shortage: the sentences of the message that say why, by ``causes.Bar``.
    causes: Mapping[int, str] = field(default_factory=dict, compare=False)
    shown_quantity: float | None = None  # of a shortage: rounded as the message and the sheets have it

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


def tenths(hours: float) -> str:
    """Hours as they read in a message, and on the sheets.

    >>> tenths(40), tenths(1234.56), tenths(0.25), tenths(0.002)
    ('40.0', '1,234.6', '0.3', 'under 0.1')
    """
    rounded = _half_up(hours, 1)
    return "under 0.1" if hours > TOLERANCE and not rounded else f"{rounded:,.1f}"


def shown_shortage(quantity: float, decimals: int) -> float:
    """Rounded as a cell with these decimals shows it, or more finely if that would leave nothing.

    >>> shown_shortage(12.25, 1), shown_shortage(1234.5, 0), shown_shortage(0.042, 0)
    (12.3, 1235.0, 0.04)
    """
    return next(filter(None, (_half_up(quantity, each) for each in range(decimals, 4))), quantity)


def decimals_for(numbers: Iterable[float], most: int) -> int:
    """The fewest decimals that show all the numbers."""
    decimals = 0
    for number in numbers:
        while decimals < most and abs(number - round(number, decimals)) > 1e-6:
            decimals += 1
    return decimals


def _half_up(number: float, decimals: int) -> float:
    """As Excel rounds, where Python takes a half to the even digit."""
    scale = 10.0**decimals
    return math.floor(round(round(number, 6) * scale, 6) + 0.5) / scale


def named(names: Sequence[str], most: int = 3) -> str:
    """Names as they read in a sentence.

    >>> named(["A"]), named(["A", "B", "C"]), named(["A", "B", "C", "D", "E"])
    ('A', 'A, B and C', 'A, B, C and 2 others')
    """
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most:,} others"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
