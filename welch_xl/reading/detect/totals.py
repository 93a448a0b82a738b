"""Finding the rows that a total adds up, whatever its level, and whether it stands above or below them."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain, compress, count, islice, zip_longest
from operator import not_

from welch_xl.reading.cells.grid import text_of
from welch_xl.reading.detect.block import Column

Figures = Sequence[float | None]  # a column's numbers; None where it is blank or cannot be read

_SAMPLE = 2000  # rows that show whether the figures have fractions
_NEAREST = 6  # the spans that are tried first
_MOST_ROUNDING = 0.05  # of a total


def agrees(total: float, added: float, parts: Figures = ()) -> bool:
    """Whether a total is the sum, or with the ``parts`` given, as near as their rounding allows.

    >>> agrees(100, 99.9), agrees(100, 99.9, [33.3] * 3), agrees(100, 99, [33] * 3), agrees(4, 3, [1, 2])
    (False, True, True, False)
    """
    gap = abs(total - added)
    if gap < 0.002 + 1e-12 * abs(total):
        return True
    if not parts or gap > _MOST_ROUNDING * abs(total):
        return False
    filled = [part for part in parts if part is not None]
    # Errors of rounding mostly cancel, so over many rows they grow as a square root.
    errors = min(len(filled) / 2, 1.5 * math.sqrt(len(filled)))
    return gap <= errors * min(map(_last_place, set(filled)), default=0) + _last_place(total) / 2


def _last_place(number: float) -> float:
    return next((10.0**-places for places in range(4) if round(number, places) == number), 0.0)


class Sums:
    """A total covers the counted rows between itself and a break: an end, a gap or any other row."""

    def __init__(
        self, figures: Sequence[Figures], counted: list[bool], items: Sequence[str], gaps: Iterable[int]
    ) -> None:
        self._figures, self._counted, self._items, self._gaps = figures, counted, items, gaps
        self._running: dict[int, list[float]] = {}
        self._by_name: dict[tuple[Column, int], dict[str, float]] = {}

    def rows(self, span: range) -> list[int]:
        return list(compress(span, self._counted[span.start : span.stop]))

    def added(self, column: int, span: range) -> float:
        if column not in self._running:
            pairs = zip(self._figures[column], self._counted, strict=True)
            self._running[column] = list(accumulate([x if x and on else 0.0 for x, on in pairs], initial=0.0))
        return self._running[column][span.stop] - self._running[column][span.start]

    def covered(self, row: int, sides: str, *, near: bool = False, rounded: bool = False) -> range | None:
        """The rows that add up to each of this row's figures. ``sides`` is "above", "below" or "both"."""
        totals = [(column, x) for column, cells in enumerate(self._figures) if (x := cells[row]) is not None]
        ways = [self._spans(row, step) for step, side in ((-1, "below"), (1, "above")) if sides != side]
        spans = filter(None, chain.from_iterable(zip_longest(*ways)))
        for span in islice(spans, _NEAREST if near or rounded else None):
            if all(
                agrees(x, self.added(column, span), self._parts(column, span) if rounded else ())
                for column, x in totals
            ) and any(self._counted[one] for one in span):
                return span
        return None

    def names_a_group(self, row: int, keys: Sequence[Column]) -> bool:
        """A summary may total an item or a warehouse whose rows are scattered."""
        column, total = next((c, x) for c, cells in enumerate(self._figures) if (x := cells[row]) is not None)
        texts = [text_of(key.cells[row]) for key in keys]
        names = {*texts, *re.findall(r"[^\s:]+", " ".join(texts))} - {""}
        for key in keys:
            if (key, column) not in self._by_name:
                sums = self._by_name[key, column] = defaultdict(float)
                for cell, x in compress(zip(key.cells, self._figures[column], strict=True), self._counted):
                    sums[text_of(cell)] += x or 0
        return any(agrees(total, self._by_name[key, column].get(n, math.inf)) for key in keys for n in names)

    @cached_property
    def has_fractions(self) -> bool:
        return any(x and x % 1 for cells in self._figures for x in islice(cells, _SAMPLE))

    def _parts(self, column: int, span: range) -> Figures:
        return [self._figures[column][row] for row in self.rows(span)]

    @cached_property
    def _breaks(self) -> list[int]:
        skipped = compress(count(), map(not_, self._counted))
        return sorted({0, len(self._counted), *self._gaps, *skipped})

    def _spans(self, row: int, step: int) -> Iterator[range]:
        """From the row to the next break, to the table's end, to its item's, and then to the other breaks."""
        at = bisect_left(breaks := self._breaks, row)
        ends = range(at - 1, -1, -1) if step < 0 else range(at + 1, len(breaks))
        nearest, further = map(breaks.__getitem__, (*ends[:1], *ends[-1:])), map(breaks.__getitem__, ends[1:])
        for end in chain(nearest, self._end_of_item(row, step), further):
            yield range(end, row) if step < 0 else range(row + 1, end)

    def _end_of_item(self, row: int, step: int) -> Iterator[int]:
        """A lone total with no item of its own is not taken for that of the last item."""
        items, counted = self._items, self._counted
        beside = (
            other for other in range(row + step, -1 if step < 0 else len(items), step) if counted[other]
        )
        item = items[next(beside, row)]
        if len(self._breaks) > 3 or items[row] == item:
            yield next((other + (step < 0) for other in beside if items[other] != item), row + (step > 0))
