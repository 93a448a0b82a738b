"""Finding the rows that a total adds up, whatever its level, and whether it stands above or below them."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain, compress, count, islice, zip_longest
from operator import not_, sub

from welch_xl.reading.cells.grid import text_of
from welch_xl.reading.detect.block import Column
from welch_xl.reading.detect.kinds import Rows
from welch_xl.reading.detect.marks import TOTAL_OR_ALL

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

    def __init__(self, table: Rows, items: Sequence[str], counted: list[bool]) -> None:
        self.table, self.counted = table, counted
        self.items = items  # filled down
        self._running: dict[int, list[float]] = {}
        self._grouped: dict[tuple[int, *tuple[Column, ...]], dict[tuple[str, ...], float]] = {}

    def without(self, rows: Collection[int]) -> "Sums":
        counted = self.counted.copy()
        for row in rows:
            counted[row] = False
        return Sums(self.table, self.items, counted) if rows else self

    def rows(self, span: range) -> list[int]:
        return list(compress(span, self.counted[span.start : span.stop]))

    def figures_of(self, row: int) -> list[tuple[int, float]]:
        return [
            (column, x) for column, cells in enumerate(self.table.figures) if (x := cells[row]) is not None
        ]

    def added(self, column: int, span: range) -> float:
        if column not in self._running:
            pairs = zip(self.table.figures[column], self.counted, strict=True)
            self._running[column] = list(accumulate([x if x and on else 0.0 for x, on in pairs], initial=0.0))
        return self._running[column][span.stop] - self._running[column][span.start]

    def covered(self, row: int, sides: str, *, far: bool = True, rounded: bool = False) -> range | None:
        """The rows that add up to each of this row's figures. ``sides`` is "above", "below" or "both"."""
        ways = [self._spans(row, step) for step, side in ((-1, "below"), (1, "above")) if sides != side]
        spans, totals = filter(None, chain.from_iterable(zip_longest(*ways))), self.figures_of(row)
        near = list(islice(spans, _NEAREST))
        tries = [(near, False), (near if rounded else (), True), (spans if far else (), False)]
        return next((s for some, loose in tries for s in some if self._adds_up(s, totals, loose)), None)

    def _adds_up(self, span: range, totals: list[tuple[int, float]], rounded: bool) -> bool:
        for column, total in totals:
            added = self.added(column, span)
            close = rounded and abs(total - added) <= _MOST_ROUNDING * abs(total)
            if not agrees(
                total, added, [self.table.figures[column][r] for r in self.rows(span)] if close else ()
            ):
                return False
        return any(map(self.counted.__getitem__, span))

    def is_grand_total(self, row: int) -> bool:
        return all(agrees(x, self.added(column, self.table.block.rows)) for column, x in self.figures_of(row))

    def is_summary(self, row: int) -> bool:
        """Whether the row counts the items, or totals scattered rows: those of an item, a week or a site."""
        table, key = self.table, self.table.block.key
        texts = {c: text for c in (key, *table.labels) if (text := text_of(c.cells[row]))}
        said = " ".join(texts.values())
        if "items" in said.lower():
            items = list(compress(self.items, self.counted))
            if table.figures[0][row] in (len(items), len(set(items))):
                return True
        named = {c: text for c, text in texts.items() if not TOTAL_OR_ALL.search(text)}
        words = [{column: word} for column in texts for word in re.findall(r"[^\s:]+", texts[column])]
        return any(self._sums_group(row, group) for group in ([named] if key in named else [named, *words]))

    def _sums_group(self, row: int, group: dict[Column, str]) -> bool:
        for column, total in self.figures_of(row):
            if (column, *group) not in self._grouped:
                sums = self._grouped[column, *group] = defaultdict(float)
                keys = zip(*(map(text_of, compress(key.cells, self.counted)) for key in group), strict=True)
                for cells, x in zip(keys, compress(self.table.figures[column], self.counted), strict=False):
                    sums[cells] += x or 0
            if not agrees(total, self._grouped[column, *group].get(tuple(group.values()), math.inf)):
                return False
        return True

    @cached_property
    def has_fractions(self) -> bool:
        return any(x and x % 1 for cells in self.table.figures for x in islice(cells, _SAMPLE))

    @cached_property
    def _breaks(self) -> list[int]:
        numbers = self.table.block.row_numbers
        gaps = compress(count(1), map((1).__lt__, map(sub, numbers[1:], numbers)))
        return sorted({0, len(numbers), *gaps, *compress(count(), map(not_, self.counted))})

    def _spans(self, row: int, step: int) -> Iterator[range]:
        """From the row to the next break, to the table's end, to its item's, and then to the other breaks."""
        at = bisect_left(breaks := self._breaks, row)
        ends = range(at - 1, -1, -1) if step < 0 else range(at + 1, len(breaks))
        nearest, further = map(breaks.__getitem__, (*ends[:1], *ends[-1:])), map(breaks.__getitem__, ends[1:])
        for end in chain(nearest, self._end_of_item(row, step), further):
            yield range(end, row) if step < 0 else range(row + 1, end)

    def _end_of_item(self, row: int, step: int) -> Iterator[int]:
        """A lone total with no item of its own is not taken for that of the last item."""
        items, counted = self.items, self.counted
        beside = (
            other for other in range(row + step, -1 if step < 0 else len(items), step) if counted[other]
        )
        item = items[next(beside, row)]
        if len(self._breaks) > 3 or items[row] == item:
            yield next((other + (step < 0) for other in beside if items[other] != item), row + (step > 0))
