"""Everything found wrong while reading, gathered so that the planner hears it all at once."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import islice

from welch_xl.errors import Fault, InputError, Note, Place

_MOST_A_SHEET = 200


class Findings:
    """Faults stop the plan; warnings go with it, and so do the notes among them."""

    def __init__(self, faults: Iterable[Fault] = (), warnings: Iterable[Fault] = ()) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []
        self._counts: Counter[tuple[str, bool]] = Counter()
        for fault in faults:
            self.fault(fault.place, fault.message)
        for warning in warnings:
            self._add(self.warnings, warning)

    def fault(self, place: Place | None, message: str) -> None:
        self._add(self.faults, Fault(place, message))

    def warn(self, place: Place | None, message: str) -> None:
        self._add(self.warnings, Fault(place, message))

    def note(self, place: Place | None, message: str) -> None:
        self._add(self.warnings, Note(place, message))

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)

    def _add(self, found: list[Fault], fault: Fault) -> None:
        place = fault.place
        tally = (place.sheet if place else "", found is self.faults)
        self._counts[tally] += 1
        if self._counts[tally] <= _MOST_A_SHEET:
            found.append(fault)
        elif self._counts[tally] == _MOST_A_SHEET + 1:
            more = f"there is more than the {_MOST_A_SHEET} problems listed. Mend these to see the rest."
            found.append(Fault(place and Place(place.sheet), more))


def listing(names: Collection[str], most: int = 12) -> str:
    """Names as a message lists them.

    >>> listing(["A", "B", "C"]), listing(["A", "B", "C", "D"], most=2)
    ('A, B and C', 'A, B and 2 more')
    """
    *others, last = [*islice(names, most), f"{len(names) - most:,} more"] if len(names) > most else names
    return f"{', '.join(others)} and {last}" if others else last
