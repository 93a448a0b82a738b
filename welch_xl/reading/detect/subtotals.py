"""Subtotals that do not say so: the rows of groups in pivot tables and grouped lists."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

from welch_xl.reading.cells.grid import Cell
from welch_xl.reading.detect.block import Column
from welch_xl.reading.detect.marks import TOTAL_WORD
from welch_xl.reading.detect.totals import Sums

_WORDED = re.compile(rf"{TOTAL_WORD.pattern}|^\W*(?:alle?|tous|tod[oa]s|tutti)\W*$", re.IGNORECASE)
_WITH_COUNT = re.compile(r".* \(\d+\)")  # how Odoo labels a group
_MOST_SUBTOTALS = 0.75  # of the rows: three levels above each


@dataclass
class Subtotals:
    """Rows are subtotals if they differ from the others in one way, and each adds up its neighbours."""

    labels: Sequence[Column]  # the columns that hold no figures, but for the item's
    own_items: Sequence[str]
    items: Sequence[str]  # filled down
    known: Container[str]
    counted: list[bool]  # the rows that hold a figure and have not been found to be totals
    sums: Callable[[Sequence[int]], Sums]  # of the counted rows, without these

    def find(self, bare: list[int]) -> list[int]:
        """The rows that say again what others say. Those that are ``bare`` show nothing but figures."""
        found = self._worded()
        for rows in self._unlike_rows(bare):
            if rows and len(rows) <= _MOST_SUBTOTALS * sum(self.counted):
                sums = self.sums(rows)
                again = self._said_again(rows, sums, "below") or self._said_again(rows, sums, "above")
                found += self._uncounted(again)
        return found

    def _uncounted(self, rows: list[int]) -> list[int]:
        for row in rows:
            self.counted[row] = False
        return rows

    def _where(self, cells: Sequence[Cell], wanted: set[Cell]) -> list[int]:
        rows = compress(range(len(cells)), map(wanted.__contains__, cells)) if wanted else ()
        return [row for row in rows if self.counted[row]]

    def _worded(self) -> list[int]:
        """Such as "North total". A name with that word in it stands on each of its item's rows."""
        rows = set()
        for column in self.labels:
            cells = [None, *column.cells, None]
            worded = {cell for cell in set(cells) if isinstance(cell, str) and _WORDED.search(cell)}
            if column.role == "name":
                worded = {cell for cell in worded if _WORDED.search(cell.split()[-1])}
            rows |= {
                r for r in self._where(column.cells, {*worded}) if cells[r] != cells[r + 1] != cells[r + 2]
            }
        sums = self.sums(sorted(rows)) if rows else None
        spans = {row: sums.covered(row, "both", near=True) for row in rows if sums}
        return self._uncounted([r for r, s in spans.items() if sums and s and self._is_of(r, sums.rows(s))])

    def _unlike_rows(self, bare: list[int]) -> Iterator[list[int]]:
        yield bare
        codes = set(self.own_items) - {""}
        yield self._where(self.own_items, {code for code in codes if _WITH_COUNT.fullmatch(code)})
        for column in self.labels:
            if 0 < column.cells.count(None) <= _MOST_SUBTOTALS * len(self.counted):
                yield self._where(column.cells, {None})
        # In a compact pivot table, the groups and their members share a column.
        for kind in ({c for c in codes if re.search(r"\d", c)}, {c for c in codes if c in self.known}):
            for half in (codes - kind, kind) if kind and kind != codes else ():
                yield self._where(self.own_items, {*half})

    def _said_again(self, rows: list[int], sums: Sums, side: str) -> list[int]:
        groups = {}
        for row in rows:
            if not (span := sums.covered(row, side) or sums.covered(row, side, rounded=sums.has_fractions)):
                return []
            groups[row] = sums.rows(span)
        own = [self.own_items[row] for row in rows]
        members = [row for group in groups.values() for row in group]
        several = any(len(group) > 1 for group in groups.values())
        if all(self._is_of(row, group) for row, group in groups.items()):
            outlined = len(rows) > 2 or not any(self.own_items[row] for row in members)
            return rows if several or (all(own) and outlined) else []
        if all(map(_WITH_COUNT.fullmatch, own)):
            return rows
        planned = [any(self.own_items[row] in self.known for row in some) for some in (rows, members)]
        coded = [all(re.search(r"\d", self.own_items[row]) for row in some) for some in (rows, members)]
        is_item, are_items = planned if any(planned) else coded
        if not several or (len(rows) < 2 and any(own) and (side == "above" or is_item == are_items)):
            return []
        if is_item and not are_items:  # its warehouses or customers stand under it
            return members if side == "below" else []
        return [] if planned[0] else rows

    def _is_of(self, row: int, group: list[int]) -> bool:
        """Whether the group's rows have the row's item, and whatever else it names."""
        named = [c.cells for c in self.labels if c.cells[row] and not _WORDED.search(str(c.cells[row]))]
        return all(
            self.items[other] == self.items[row]
            and all(cells[other] in (cells[row], None) for cells in named)
            for other in group
        )
