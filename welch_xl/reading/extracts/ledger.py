"""The account of an extract's rows: each is data, a heading, a total or rejected."""

from dataclasses import dataclass

from welch_xl.reading.extracts.checksum import Checksum
from welch_xl.reading.extracts.columns import ParsedColumns


@dataclass(frozen=True)
class Total:
    row: int
    position: int  # how many rows of data stand above it
    group_start: int  # the position at which the last item's rows began


class Ledger:
    """Rows are indexes into the grid, and are entered in order."""

    def __init__(self, columns: ParsedColumns) -> None:
        self._items, self._amounts = columns.items, columns.amounts
        self.rows: list[int] = []  # the data
        self.items: list[str] = []  # theirs, filled down
        self.totals: list[Total] = []
        self.headings = 0
        self.rejected: dict[int, str] = {}  # why; those that have an item are in ``rows`` too
        self.sums = Checksum()
        self._group_start = self._looked_at = 0

    def enter_data(self, start: int, stop: int) -> None:
        """Rows without an item belong to the one above."""
        while start < stop and not (self.items or self._items[start]):
            self.rejected[start] = "there is no item"
            start += 1
        items = self._items[start:stop]
        if not all(items):
            held = items[0] or self.items[-1]
            items = [held := item or held for item in items]
        self.rows += range(start, stop)
        self.items += items
        self.sums.extend(self._amounts[start:stop])

    def enter_heading(self) -> None:
        self.headings += 1
        self.sums.mark_break()

    def enter_total(self, row: int) -> None:
        self.totals.append(Total(row, len(self.rows), self._last_group()))
        self.sums.mark_break()

    def rows_summed_by(self, row: int) -> int:
        """How many of the rows entered so far add up to this row's quantity."""
        amount = self._amounts[row]
        return len(self.sums.covered(amount, len(self.rows), self._last_group()) or ()) if amount else 0

    def _last_group(self) -> int:
        for position in range(len(self.items) - 1, max(self._looked_at, 1) - 1, -1):
            if self.items[position] != self.items[position - 1]:
                self._group_start = position
                break
        self._looked_at = len(self.items)
        return self._group_start
