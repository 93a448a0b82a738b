"""Running sums, for checking a printed total against the rows without knowing its level."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate

_UNITS = 1_000_000  # sums are kept in millionths, so that they are exact
_STEP = 1_000  # and compared in thousandths, for the sake of numbers that were stored unrounded


class Checksum:
    """A total covers the rows between itself and a break: the start, a heading or another total.

    >>> sums = Checksum()
    >>> sums.extend([5.0]); sums.mark_break(); sums.extend([2.0, 1.5])
    >>> sums.covered(3.5, 3), sums.covered(8.5, 3), sums.covered(1.5, 3)
    (range(1, 3), range(0, 3), None)
    """

    def __init__(self) -> None:
        self._sums = [0]
        self._breaks: dict[int, list[int]] = defaultdict(list, {0: [0]})

    def extend(self, quantities: Iterable[float | None]) -> None:
        units = [round(quantity * _UNITS) if quantity else 0 for quantity in quantities]
        self._sums += accumulate(units, initial=self._sums.pop())

    def mark_break(self) -> None:
        self._breaks[self._sums[-1] // _STEP].append(len(self._sums) - 1)

    def between(self, start: int, end: int) -> float:
        return (self._sums[end] - self._sums[start]) / _UNITS

    def covered(self, total: float, position: int, group_start: int | None = None) -> range | None:
        """The rows that add up to a total printed after ``position`` rows, above or below it."""
        if group_start is not None and abs(self.between(group_start, position) - total) < _STEP / _UNITS:
            return range(group_start, position)
        for direction in (-1, 1):
            step = (self._sums[position] + direction * round(total * _UNITS)) // _STEP
            for near in (step, step - 1, step + 1):
                breaks = self._breaks.get(near, [])
                above, below = bisect_left(breaks, position), bisect_right(breaks, position)
                if direction < 0 and above:
                    return range(breaks[above - 1], position)
                if direction > 0 and below < len(breaks):
                    return range(position, breaks[below])
        return None
