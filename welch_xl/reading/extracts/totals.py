"""Printed totals as a check on the rows."""

import re
from collections import defaultdict
from functools import cache
from itertools import accumulate

from welch_xl.reading.cells.grid import shown
from welch_xl.reading.extracts.columns import ParsedColumns
from welch_xl.reading.extracts.layout import text_of
from welch_xl.reading.extracts.ledger import Ledger, Total

_TOLERANCE = 0.002


def disagreements(columns: ParsedColumns, ledger: Ledger) -> dict[int, str]:
    """By row, how a printed total differs from what it sums."""
    faults = _across(columns, ledger)

    @cache
    def sums_by(column: int) -> dict[str, float]:
        sums: dict[str, float] = defaultdict(float)
        for row, item in zip(ledger.rows, ledger.items, strict=True):
            key = item if column == columns.layout.item else text_of(columns.cell(row, column))
            sums[key] += columns.amounts[row] or 0
        return sums

    def sums_a_named_group(total: Total, amount: float) -> bool:
        """A summary at the end may total an item or a warehouse whose rows are scattered."""
        texts = list(map(text_of, columns.source.grid.rows[total.row]))
        names = {*texts, *re.findall(r"[^\s:]+", " ".join(texts))} - {""}
        keys = {columns.layout.item, *range(min(columns.layout.quantities))}
        return any(
            abs(sums_by(key).get(name, float("inf")) - amount) < _TOLERANCE for key in keys for name in names
        )

    running = {
        column: list(accumulate((columns.values[column][row] or 0.0 for row in ledger.rows), initial=0.0))
        for column in (columns.layout.weeks if ledger.totals else ())
    }
    previous = 0
    for total in ledger.totals:
        amount = columns.amounts[total.row]
        if amount is None:
            continue
        covered = ledger.sums.covered(
            amount, total.position, total.group_start if total.position and len(ledger.totals) > 1 else None
        )
        if covered is not None:
            faults |= _down(columns, running, total, covered)
        elif not sums_a_named_group(total, amount) and not _counts_rows(columns, ledger, total):
            start = previous if previous < total.position else 0
            added = ledger.sums.between(start, total.position or len(ledger.rows))
            faults[total.row] = f"the printed total is {shown(amount)}, but the rows add up to {shown(added)}"
            if not re.search(r"[^\W\d]|\*", " ".join(map(text_of, columns.source.grid.rows[total.row]))):
                faults[total.row] = (
                    f"there is no item, and {shown(amount)} is not the rows' total, {shown(added)}"
                )
        previous = total.position
    return faults


def _counts_rows(columns: ParsedColumns, ledger: Ledger, total: Total) -> bool:
    label = " ".join(map(text_of, columns.source.grid.rows[total.row])).lower()
    counts = (len(ledger.rows), len(set(ledger.items))) if "items" in label else ()
    return columns.amounts[total.row] in counts


def _across(columns: ParsedColumns, ledger: Ledger) -> dict[int, str]:
    """A wide table's column of totals."""
    if columns.layout.row_total is None:
        return {}
    printed = columns.values[columns.layout.row_total]
    return {
        row: f"the row's printed total is {shown(total)}, but its weeks add up to {shown(added)}"
        for row in (*ledger.rows, *(total.row for total in ledger.totals))
        if (total := printed[row]) is not None
        and row not in columns.unreadable
        and abs(total - (added := columns.amounts[row] or 0)) > _TOLERANCE
    }


def _down(
    columns: ParsedColumns, running: dict[int, list[float]], total: Total, covered: range
) -> dict[int, str]:
    """A wide table's row of totals must hold for each week, not only for their sum."""
    for column, sums in running.items():
        printed, added = columns.values[column][total.row] or 0, sums[covered.stop] - sums[covered.start]
        if abs(printed - added) > _TOLERANCE:
            return {
                total.row: f"the printed total of {columns.layout.name(column)} is {shown(printed)}, "
                f"but the rows add up to {shown(round(added, 6))}"
            }
    return {}
