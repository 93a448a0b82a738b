"""One table of an extract, read and checked. It can only be made if every row that matters was understood."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, timedelta
from itertools import compress

from welch_xl.errors import Fault, InputError, Place
from welch_xl.reading.cells.codes import loose
from welch_xl.reading.cells.grid import address
from welch_xl.reading.extracts import sieve, wordings
from welch_xl.reading.extracts.classify import classify_rows
from welch_xl.reading.extracts.columns import ParsedColumns
from welch_xl.reading.extracts.days import Days, read_days, with_years
from welch_xl.reading.extracts.forms.source import Source
from welch_xl.reading.extracts.layout import Layout, text_of
from welch_xl.reading.extracts.options import Options, setting
from welch_xl.reading.extracts.totals import disagreements

_MOST_LISTED = 20

Key = tuple[str, date | None]


class Import:
    def __init__(
        self,
        name: str,
        source: Source,
        layout: Layout,
        weeks: Sequence[date],
        planned: Collection[str],
        options: Options,
    ) -> None:
        self._name, self._source, self._layout = name, source, layout
        self._columns = columns = ParsedColumns(source, layout, options)
        self._ledger = ledger = classify_rows(columns, set(planned))
        if not ledger.rows and not ledger.rejected:
            raise InputError("there are no rows of data under the headings. Download the extract again.")
        kept = sieve.kept(columns, ledger, options.conditions) if ledger.rows else []
        self._dates = sieve.keys(columns, ledger, self._layout.date)
        self._days = self._read_days(options, weeks)
        self._rejected = self._rejections()
        self._taken, self._filtered, self._checked = kept, kept.count(False), True
        if self._rejected:
            self._pass_over_rejected(kept, set(map(loose, planned)))
        if all(columns.amounts[row] is None for row in ledger.rows):
            raise InputError(f"every quantity is empty. Check the extract, and {setting('quantity')}.")
        if self._checked and (faults := disagreements(columns, ledger)):
            raise self._refusal(faults, "Rows may be lost or altered: have the extract made again.")

    def _read_days(self, options: Options, weeks: Sequence[date]) -> Days:
        layout = self._layout
        if layout.weeks:
            days = read_days(layout.weeks.values(), " ".join(layout.headings), options, weeks)
            if days.faults:
                raise InputError(
                    f"a heading {min(days.faults.values())}. Mend it, or {setting('date-order')}."
                )
            if len(set(days.values.values())) < len(layout.weeks):
                raise InputError("two columns have the same date. Export one column for each week.")
            return days
        heading = "" if layout.date is None else layout.name(layout.date)
        if heading and (years := layout.columns_like(wordings.YEAR)):
            self._dates = with_years(self._dates, heading, sieve.keys(self._columns, self._ledger, years[0]))
        return read_days(self._dates, heading, options, weeks)

    def _rejections(self) -> dict[int, str]:
        columns, ledger, days = self._columns, self._ledger, self._days
        rejected = dict(ledger.rejected)
        undated = set() if self._layout.date is None else set(self._dates) - days.values.keys()
        for row, item, cell in zip(ledger.rows, ledger.items, self._dates, strict=True):
            if item in columns.bad_codes:
                rejected[row] = f"the item {columns.bad_codes[item]}"
            elif row in columns.unreadable:
                column, bad = columns.unreadable[row]
                rejected[row] = f"item {item}: {self._layout.name(column)} {columns.read.faults[bad]}"
            elif cell in undated and columns.amounts[row]:
                rejected[row] = f"item {item}: the date {days.faults.get(cell, 'is missing')}"
        return dict(sorted(rejected.items()))

    def _pass_over_rejected(self, kept: list[bool], planned: set[str]) -> None:
        """A rejected row stops the import, unless it would have been left out anyway."""
        columns, ledger = self._columns, self._ledger
        faults = dict(self._rejected)
        self._taken = list(kept)
        for position, (row, item) in enumerate(zip(ledger.rows, ledger.items, strict=True)):
            if row in faults:
                self._taken[position] = False
                self._filtered -= not kept[position]
                self._checked &= row not in columns.unreadable and row not in ledger.rejected
                unplanned = planned and loose(item) not in planned and item not in columns.bad_codes
                if row not in ledger.rejected and (unplanned or not kept[position]):
                    del faults[row]
        if faults:
            raise self._refusal(faults, "Mend the row, or have the extract made again.")

    def _place(self, row: int) -> Place:
        grid = self._source.grid
        number = row + grid.first_row
        if not self._source.sheet:
            return Place(f"{self._name}, {self._source.row_name} {number}")
        column = self._columns.unreadable.get(row, (self._layout.item,))[0]
        return Place(f"[{self._name}]{grid.name}", address(number, column + grid.first_column))

    def _refusal(self, faults: dict[int, str], remedy: str) -> InputError:
        listed = [
            Fault(self._place(row), f"{faults[row]}. {remedy}") for row in sorted(faults)[:_MOST_LISTED]
        ]
        more = f" The first {len(listed)} of {len(faults):,} faults are listed." * (len(listed) < len(faults))
        return InputError([*listed, Fault(None, f"{self._counts()}. Nothing was imported.{more}")])

    def add_to(self, quantities: defaultdict[Key, float]) -> None:
        columns, layout, days = self._columns, self._layout, self._days.values
        rows = list(compress(self._ledger.rows, self._taken))
        items = list(compress(self._ledger.items, self._taken))
        for column in layout.quantities:
            if column in layout.weeks:
                dates: Iterable[date | None] = [days[layout.weeks[column]]] * len(rows)
            elif layout.weeks:  # past due
                dates = [min(days.values()) - timedelta(weeks=1)] * len(rows)
            else:
                dates = map(days.get, compress(self._dates, self._taken))
            values = columns.values[column]
            for row, key in zip(rows, zip(items, dates, strict=True), strict=True):
                quantities[key] += values[row] or 0.0

    def _counts(self) -> str:
        return (
            f"{_counted(sum(self._taken), 'row')} read, "
            + (f"{self._filtered:,} filtered out, " if self._filtered else "")
            + f"{_counted(self._ledger.headings, 'heading')} and "
            f"{_counted(len(self._ledger.totals), 'total')} skipped, "
            f"{_counted(len(self._rejected), 'row')} rejected"
        )

    def report(self) -> Iterator[str]:
        layout, days, notes = self._layout, self._days, self._columns.read.notes
        roles = [f"item from {layout.name(layout.item)}"]
        if layout.weeks:
            roles.append(
                _noted(f"{_counted(len(layout.weeks), 'date')} across the top", (*days.notes, *notes))
            )
        else:
            if layout.date is not None:
                roles.append(_noted(f"date from {layout.name(layout.date)}", days.notes))
            roles.append(_noted(f"quantity from {layout.name(layout.quantities[0])}", notes))
        sheet = f', sheet "{self._source.grid.name}"' if self._source.sheet else ""
        yield f"{self._name}: {self._source.form}{sheet}; {', '.join(roles)}."
        agreed = (
            " The printed totals agree with the rows." if self._ledger.totals and self._all_checked else ""
        )
        yield f"{self._name}: {self._counts()}.{agreed}"
        for row, why in list(self._rejected.items())[:_MOST_LISTED]:
            yield f"{self._place(row)}: rejected, but not needed for the plan: {why}."

    @property
    def _all_checked(self) -> bool:
        return self._checked and not any(
            total.row in self._columns.unreadable for total in self._ledger.totals
        )

    def warnings(self) -> Iterator[str]:
        columns, ledger = self._columns, self._ledger
        yield from columns.read.warnings
        yield from self._days.warnings
        if ledger.totals and not self._all_checked:
            yield "the printed totals could not be checked, because some figures cannot be read."
        if self._source.guessed and (odd := next((code for code in ledger.items if not code.isascii()), "")):
            yield f'the file does not say its code page. If "{odd}" is misspelt, export it as UTF-8.'
        for column in self._layout.columns_like(wordings.UNIT)[:1]:
            cells = columns.column(column)
            units: dict[str, set[str]] = defaultdict(set)
            pairs = zip(ledger.items, map(cells.__getitem__, ledger.rows), strict=True)
            for item, cell in set(compress(pairs, self._taken)):
                units[item] |= {text_of(cell)} - {""}
            if mixed := min((item for item in units if len(units[item]) > 1), default=""):
                yield f"item {mixed}: {' and '.join(sorted(units[mixed]))} were added up. Export one unit."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _noted(text: str, notes: Iterable[str]) -> str:
    return f"{text} ({listed})" if (listed := ", ".join(notes)) else text
