"""Moving a workbook's tables on to a new week."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

from welch_xl.errors import Fault, InputError, Place
from welch_xl.planning.refresh import edits, figures, holds, refill, typed
from welch_xl.planning.refresh.checksum import Checksum
from welch_xl.planning.refresh.downloads import Download, read_downloads
from welch_xl.planning.refresh.setups import carry_setups
from welch_xl.reading.cells.grid import Grid, Table
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.periods import periods_of
from welch_xl.reading.tables import LoadedProblem, build_problem, read_book
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.schema import (
    DEMAND,
    EXTRACTS,
    FORMAT_VERSION,
    INVENTORY,
    ITEM,
    ITEMS,
    ORDERS,
    RECEIPTS,
    SCHEMAS,
    SETTINGS,
)
from welch_xl.reading.tables.setting_fields import LAST_REFRESH, NEXT_START, PLAN_START
from welch_xl.reading.tables.settings import read_settings, setting, setting_date
from welch_xl.reading.tables.versions import stated_version

_REFILLED = [schema for schema in SCHEMAS if schema.extract]
_NEXT_START = "Next start on Settings (--start)"


@dataclass(frozen=True)
class Rolled:
    before: LoadedProblem | None  # None if the workbook could not have been planned as it stood
    after: LoadedProblem
    changed: tuple[Table, ...]  # each says where the table that it replaces stands
    replaced: Mapping[str, Table]  # the changed tables as they were, by name; a new one is not there
    report: tuple[str, ...]  # what was read and done; the warnings are on ``after``


def roll(
    grids: Sequence[Grid],
    *,
    folder: Path | None,
    demand: Path | None = None,
    inventory: Path | None = None,
    orders: Path | None = None,
    receipts: Path | None = None,
    start: date | None = None,
) -> Rolled:
    """The workbook as it will be after the refresh. Nothing is written; any fault is an ``InputError``.

    The Extracts sheet's paths start from ``folder``. A file that is given stands in for its table's.
    """
    book = read_book(grids)
    # The tables that extracts fill may be about to be replaced, so their faults can wait.
    if faults := [f for f in book.faults if not any(book.concerns(f, schema) for schema in _REFILLED)]:
        raise InputError(faults)
    refresh = _Refresh(book, start)
    given = {
        DEMAND.extract: demand,
        INVENTORY.extract: inventory,
        ORDERS.extract: orders,
        RECEIPTS.extract: receipts,
    }
    downloads = read_downloads(
        book.blocks.get(EXTRACTS), folder, given, refresh.weeks, refresh.planned, refresh.version
    )
    refresh.move_on(downloads)
    for schema in sorted(
        _REFILLED, key=lambda schema: schema is not ORDERS
    ):  # orders excuse a missing forecast
        refresh.refill(
            schema, [download for download in downloads if download.extract.table == schema.extract]
        )
    refresh.write_settings(downloads)
    return refresh.rolled()


def _is_unfilled(book: Book) -> bool:
    """Whether the workbook has neither a plan nor demand, and so no week behind it."""
    if book.last_plan and book.last_plan.plan.runs:
        return False
    blocks = filter(None, map(book.blocks.get, (DEMAND, ORDERS)))
    return not any(b.number(row, column) for b in blocks for column, _ in periods_of(b) for row in b.rows)


class _Refresh:
    """One refresh under way: the book as it was read, and as it has been edited so far."""

    def __init__(self, book: Book, start: date | None) -> None:
        self._old = self._book = book
        try:
            self._before: LoadedProblem | None = build_problem(book)
        except InputError:
            self._before = None
        self._report: list[str] = []
        self._has_new_demand = False
        self._warnings: list[Fault] = []
        items, block = book.blocks[ITEMS], book.blocks[SETTINGS]
        self._place = Place(block.grid.name)
        self.version = stated_version(block) or FORMAT_VERSION
        self.planned = list(dict.fromkeys(items.text(row, ITEM) for row in items.rows))
        if not self.planned:
            raise InputError(Fault(Place(items.grid.name), "there are no items. Type a row for each."))
        self._asked = start or setting_date(block, NEXT_START)
        self._last_refresh = str(setting(block, LAST_REFRESH.name) or "")
        old_start = setting_date(block, PLAN_START) or self._asked
        settings = read_settings(edits.with_setting(block, PLAN_START, old_start), Findings())
        if settings is None:
            raise InputError(Fault(self._place, "Plan start is empty. Type the first day of week 1."))
        self._old_start = self._start = settings.plan_start
        self._horizon = settings.weeks
        self._first_fill = _is_unfilled(book)
        if self._asked and not self._first_fill:
            self._check_start(self._asked)

    @property
    def weeks(self) -> list[date]:
        """The weeks that the extracts are likely to speak of, whether or not the plan moves on."""
        first = self._asked or self._old_start
        return [first + timedelta(weeks=week) for week in range(self._horizon + 1)]

    def _check_start(self, start: date) -> None:
        old = self._old_start
        if start < old:
            message = (
                f"the new start, {start}, is before Plan start, {old}, and a refresh only moves on. Mend "
                f"{_NEXT_START}; to go back, change Plan start itself."
            )
            raise InputError(Fault(self._place, message))
        if off := (start - old).days % 7:
            earlier = start - timedelta(days=off)
            message = (
                f"the new start, {start}, is a {start:%A}, but the plan's weeks begin on {old:%A}. Give "
                f"{earlier} or {earlier + timedelta(weeks=1)} in {_NEXT_START}."
            )
            raise InputError(Fault(self._place, message))

    def move_on(self, downloads: list[Download]) -> None:
        if not downloads and not self._asked:
            raise InputError(
                "No extract is named. Give its path under File on the Extracts sheet (--demand, --inventory)."
            )
        last = self._last_refresh
        repeated = [download for download in downloads if any(mark in last for mark in download.fingerprints)]
        if self._asked or self._first_fill:
            self._start = self._asked or self._old_start
        elif len(repeated) < len(downloads):
            self._start += timedelta(weeks=1)
            if self._before:
                demand = [download for download in downloads if download.extract.table == DEMAND.extract]
                figures.refuse_missed_week(demand, self._before, self._start)
        else:
            message = (
                f"the extracts are the same as at the last refresh, so Plan start stays at {self._start}. "
                f"Download this week's, or to move on with these, give {_NEXT_START}."
            )
            self._warnings.append(Fault(self._place, message))
        if self._start > self._old_start:
            self._report.append(f"Plan start moved from {self._old_start} to {self._start}.")
            message = f"the file is the same as last time, yet Plan start moved to {self._start}. Check both."
            self._warnings += [Fault(download.place, message) for download in repeated]
            self._book, told = carry_setups(self._book, self._old_start, self._start, self._warnings)
            self._report += told
            self._retire_past_rows()
        else:
            self._report.append(f"Plan start is {self._start}.")

    def write_settings(self, downloads: list[Download]) -> None:
        """The new start, a mark of each table's latest extracts, and one of the demand as it was written."""
        written = [typed.checksum_of(self._book.blocks[DEMAND]).mark] if self._has_new_demand else []
        read = {download.extract.table for download in downloads} | {mark.split(":")[0] for mark in written}
        marks = [
            mark for mark in re.findall(r"\w+:\w+-\w+", self._last_refresh) if mark.split(":")[0] not in read
        ]
        marks += [f"{download.extract.table}:{'-'.join(download.fingerprints)}" for download in downloads]
        block = edits.with_setting(self._book.blocks[SETTINGS], PLAN_START, self._start)
        block = edits.with_setting(block, NEXT_START, None)
        block = edits.with_setting(block, LAST_REFRESH, " ".join(sorted(marks + written)) or None)
        self._book = self._book.with_block(SETTINGS, block)

    def _retire_past_rows(self) -> None:
        for schema in SCHEMAS:
            if schema.retired_by and (old := self._book.blocks.get(schema)):
                new = edits.without_rows_before(old, schema.retired_by, self._start)
                if gone := len(old.rows) - len(new.rows):
                    self._book = self._book.with_block(schema, new)
                    self._report.append(f"{schema.name}: {gone:,} past row{'s' * (gone > 1)} retired.")

    def refill(self, schema: TableSchema, downloads: list[Download]) -> None:
        old = self._book.blocks.get(schema)
        if not downloads:
            # Receipts that a week leaves behind are told of as overdue.
            if old and old.rows and schema is not RECEIPTS and self._start > self._old_start:
                message = (
                    f"no {schema.extract} extract was read, so these are still the figures for "
                    f"{self._old_start}. Bring them up to date, or name a file on the Extracts sheet."
                )
                self._warnings.append(Fault(Place(old.grid.name), message))
            return
        orders = self._book.blocks.get(ORDERS) if schema is DEMAND else None
        ordered = {orders.text(row, ITEM) for row in orders.rows} if orders else set()
        new = figures.gather(downloads, self.planned, self._start, self._horizon, ordered)
        before = None if self._first_fill else self._before
        if schema is INVENTORY:
            if before:
                figures.weigh_stock(new, before)
            new.warnings += typed.lost_stock_notes(typed.OwnColumns(old)) if old else []
            block = refill.stock_table(schema, old, new, self.planned)
        elif schema.sparse:
            new.warnings += typed.lost_rows(typed.OwnColumns(old), new, self._start) if old else []
            block = refill.weekly_table(schema, old, new, self.planned, self._start, self._horizon)
        else:
            new.warnings += figures.point_out_orders(downloads, self.version)
            if before:
                open_orders = all(download.past_due == "count" for download in downloads)
                figures.weigh_demand(new, before, self._start, open_orders=open_orders)
            replaced = self._tell_of_typed_demand(old, new) if old else []
            block = refill.weekly_table(schema, old, new, self.planned, self._start, self._horizon, replaced)
            self._has_new_demand = True
        self._book = edits.with_refilled(self._book, schema, block)
        self._report += new.report
        self._warnings += new.warnings

    def _tell_of_typed_demand(self, old: Block, new: figures.Figures) -> list[int]:
        """Returns the typed rows that are replaced. Their warnings come first, where they are seen."""
        demand = typed.TypedDemand(
            typed.OwnColumns(old), new, self._start, Checksum.read(self._last_refresh), self.version
        )
        self._warnings[:0] = demand.warnings()
        return demand.replaced

    def rolled(self) -> Rolled:
        after = build_problem(self._book)
        changed: list[Table] = []
        replaced: dict[str, Table] = {}
        for schema in SCHEMAS:
            old, new = self._old.blocks.get(schema), self._book.blocks.get(schema)
            if new is None or new is old:
                continue
            # A column that the edit has emptied must still be cleared on the sheet.
            was, table = old.table() if old else None, new.table(with_empty_columns=True)
            if was is None or (was.headings, was.rows) != (table.headings, table.rows):
                changed.append(table)
                replaced |= {was.name: was} if was else {}
        if self._before and not self._first_fill:
            stock = Place(self._book.blocks[INVENTORY].grid.name)
            self._warnings += [Fault(stock, message) for message in holds.lost_dates(self._before, after)]
        warnings = tuple(dict.fromkeys((*self._warnings, *after.warnings)))
        return Rolled(
            self._before, replace(after, warnings=warnings), tuple(changed), replaced, tuple(self._report)
        )
