"""A checksum of the demand that a refresh wrote, by which the next one notices figures typed over it."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

Quantities = Mapping[tuple[str, date], float]  # by item and date

_PARTS = 1000  # of a unit
_PRIME = 2**61 - 1
_MARK = re.compile(r"\bwritten:(n?\d{1,30})-([0-9a-f]{1,16})\b")


@dataclass(frozen=True)
class Checksum:
    """A plain sum, and one with a weight for each item and date. Together they locate a single change.

    >>> monday = date(2027, 1, 4)
    >>> written = Checksum.of({("A", monday): 5, ("B", monday): 7})
    >>> Checksum.read(f"demand:ab-cd {written.mark}") == written
    True
    >>> written.only_change({("A", monday): 5, ("B", monday): 90})
    ('B', datetime.date(2027, 1, 4))
    >>> written.only_change({("A", monday): 6, ("B", monday): 90})
    """

    total: int
    weighted: int

    @classmethod
    def of(cls, quantities: Quantities) -> "Checksum":
        parts = {key: round(amount * _PARTS) for key, amount in quantities.items()}
        return cls(sum(parts.values()), sum(_weight(*key) * part for key, part in parts.items()) % _PRIME)

    @classmethod
    def read(cls, marks: str) -> "Checksum | None":
        """The checksum among the marks of the Last refresh setting."""
        found = _MARK.search(marks)
        return cls(int(found[1].replace("n", "-")), int(found[2], 16)) if found else None

    @property
    def mark(self) -> str:
        return f"written:{str(self.total).replace('-', 'n')}-{self.weighted:x}"

    def units_over(self, other: "Checksum") -> float:
        return (self.total - other.total) / _PARTS

    def only_change(self, quantities: Quantities) -> tuple[str, date] | None:
        """The item and date, if just one of the quantities differs from those that were summed."""
        now = Checksum.of(quantities)
        change, weighted = now.total - self.total, (now.weighted - self.weighted) % _PRIME
        return next(
            (key for key in quantities if change and _weight(*key) * change % _PRIME == weighted), None
        )


def _weight(code: str, day: date) -> int:
    return int.from_bytes(hashlib.sha256(f"{code}\t{day}".encode(errors="replace")).digest()[:7])
