"""A host system's file, read as quantities by item and date."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from welch_xl.cells.codes import loose
from welch_xl.cells.grid import Cell, address, shown
from welch_xl.errors import Fault, InputError, Place
from welch_xl.extracts import forms, sieve, wordings
from welch_xl.extracts.columns import Columns
from welch_xl.extracts.days import Days, read_days, with_years
from welch_xl.extracts.forms.source import Source
from welch_xl.extracts.layout import Layout, NoLayoutError, find_layout, text_of
from welch_xl.extracts.ledger import account
from welch_xl.extracts.options import Options, setting
from welch_xl.extracts.totals import disagreements

_MOST_LISTED = 20

Key = tuple[str, date | None]


@dataclass(frozen=True)
class Extract:
    """Quantities by item and day, summed. Stock has no day, nor has an item that is listed without demand."""

    table: str
    quantities: Mapping[Key, float]
    report: tuple[str, ...]  # what was understood, and what became of every row
    warnings: tuple[Fault, ...]


def read_extract(
    path: Path,
    table: str,
    options: Options | None = None,
    *,
    weeks: Sequence[date] = (),
    planned: Collection[str] = (),
) -> Extract:
    """Read ``demand`` or ``inventory``. A row of data that cannot be read is an ``InputError``.

    The plan's ``weeks`` may settle day against month. If the ``planned`` items are given, a bad row of
    any other item is only reported.
    """
    options = options or Options()
    try:
        parts = [
            _Reading(path.name, source, layout, options, weeks, planned)
            for source, layout in _tables_in(path, table, options)
        ]
    except InputError as error:
        raise InputError(
            Fault(fault.place or Place(path.name), fault.message) for fault in error.faults
        ) from None
    quantities: dict[Key, float] = defaultdict(float)
    for part in parts:
        for key, quantity in part.entries():
            quantities[key] += quantity
    return Extract(
        table,
        {key: round(quantity, 6) + 0.0 for key, quantity in quantities.items()},
        tuple(line for part in parts for line in part.report()),
        tuple(Fault(Place(path.name), warning) for part in parts for warning in part.warnings()),
    )


def _tables_in(path: Path, table: str, options: Options) -> list[tuple[Source, Layout]]:
    refusals: list[InputError] = []
    for sheets in forms.readings(path):
        if options.sheet not in ("", "*"):
            sheets = _named_sheet(sheets, options.sheet)
        found = []
        for sheet in sorted(sheets, key=lambda sheet: -len(sheet.grid.rows)):
            try:
                found.append((sheet, find_layout(sheet, table, options)))
            except NoLayoutError as refusal:
                refusals.append(refusal)
        best = [
            (sheet, layout) for sheet, layout in found if layout.rank == min(one.rank for _, one in found)
        ]
        if len(best) > 1 and options.sheet != "*":
            names = " and ".join(shown(sheet.grid.name) for sheet, _ in best)
            raise InputError(
                f"the sheets {names} could each hold the {table}. Name one in {setting('sheet')}, "
                "or give * there to add them up."
            )
        if best:
            return best
    raise refusals[0] if refusals else InputError("there is no table in it. Export it as CSV or Excel.")


def _named_sheet(sheets: list[Source], name: str) -> list[Source]:
    named = [sheet for sheet in sheets if sheet.grid.name.casefold() == name.strip().casefold()]
    if not named:
        names = ", ".join(shown(sheet.grid.name) for sheet in sheets)
        raise InputError(f'there is no sheet "{name}", only {names}. Mend {setting("sheet")}.')
    return named


class _Reading:
    """One table of the file. It can only be made if every row that matters was understood."""

    def __init__(
        self,
        name: str,
        source: Source,
        layout: Layout,
        options: Options,
        weeks: Sequence[date],
        planned: Collection[str],
    ) -> None:
        self._name, self._source, self._layout = name, source, layout
        self._columns = columns = Columns(source, layout, options)
        self._ledger = ledger = account(columns, set(planned))
        if not ledger.rows and not ledger.rejected:
            raise InputError("there are no rows of data under the headings. Download the extract again.")
        self._kept = sieve.kept(columns, ledger, options.conditions) if ledger.rows else []
        self._dates = sieve.keys(columns, ledger, layout.date)
        if layout.date is not None and (years := layout.columns_like(wordings.YEAR)):
            self._dates = with_years(
                self._dates, layout.name(layout.date), sieve.keys(columns, ledger, years[0])
            )
        self._days = self._read_days(options, weeks)
        self._rejected = self._rejections()
        wanted = set(map(loose, planned))
        harmless = {
            row
            for row, item_row, kept in zip(ledger.rows, ledger.item_rows, self._kept, strict=True)
            if row in self._rejected
            and columns.items[item_row] not in columns.bad_codes
            and (not kept or (wanted and loose(columns.items[item_row]) not in wanted))
        }
        faults = {row: why for row, why in self._rejected.items() if row not in harmless}
        if faults:
            raise InputError(self._faults(faults, "Mend the row, or have the extract made again."))
        self._checked = not any(row in columns.unreadable or row in ledger.rejected for row in harmless)
        if self._checked and (faults := disagreements(columns, ledger)):
            raise InputError(
                self._faults(faults, "Rows may be lost or altered: have the extract made again.")
            )

    def _read_days(self, options: Options, weeks: Sequence[date]) -> Days:
        layout = self._layout
        if not layout.weeks:
            return read_days(
                self._dates, "" if layout.date is None else layout.name(layout.date), options, weeks
            )
        days = read_days(layout.weeks.values(), " ".join(layout.headings), options, weeks)
        for why in days.faults.values():
            raise InputError(f"the heading {why}. Mend it, or {setting('date-order')}.")
        if len(set(days.values.values())) < len(layout.weeks):
            raise InputError("two columns have the same date. Export one column for each week.")
        return days

    def _rejections(self) -> dict[int, str]:
        columns, ledger, days = self._columns, self._ledger, self._days
        rejected = dict(ledger.rejected)
        for row, item_row, cell in zip(ledger.rows, ledger.item_rows, self._dates, strict=True):
            item = columns.items[item_row]
            if item in columns.bad_codes:
                rejected[row] = f"the item {columns.bad_codes[item]}"
            elif row in columns.unreadable:
                column, bad = columns.unreadable[row]
                rejected[row] = f"item {item}: {self._layout.name(column)} {columns.read.faults[bad]}"
            elif self._layout.date is not None and cell not in days.values and columns.amounts[row]:
                rejected[row] = f"item {item}: the date {days.faults.get(cell, 'is missing')}"
        return dict(sorted(rejected.items()))

    def _place(self, row: int) -> Place:
        grid = self._source.grid
        number = row + grid.first_row
        if "workbook" not in self._source.form:
            return Place(f"{self._name}, {'row' if 'web' in self._source.form else 'line'} {number}")
        column = self._columns.unreadable.get(row, (self._layout.item,))[0]
        return Place(f"[{self._name}]{grid.name}", address(number, column + grid.first_column))

    def _faults(self, faults: dict[int, str], remedy: str) -> list[Fault]:
        listed = [
            Fault(self._place(row), f"{faults[row]}. {remedy}") for row in sorted(faults)[:_MOST_LISTED]
        ]
        more = (
            f" The first {_MOST_LISTED} of {len(faults):,} faults are listed."
            if len(listed) < len(faults)
            else ""
        )
        return [*listed, Fault(None, f"{self._counts()}. Nothing was imported.{more}")]

    def entries(self) -> Iterator[tuple[Key, float]]:
        columns, layout, days = self._columns, self._layout, self._days.values
        before = min(days.values()) - timedelta(weeks=1) if layout.weeks else None  # for a "Past due" column
        for row, item_row, kept, cell in zip(
            self._ledger.rows, self._ledger.item_rows, self._kept, self._dates, strict=True
        ):
            if kept and row not in self._rejected:
                item = columns.items[item_row]
                if layout.weeks:
                    for column in layout.quantities:
                        yield (
                            (item, days.get(layout.weeks.get(column), before)),
                            columns.values[column][row] or 0.0,
                        )
                else:
                    yield (item, days.get(cell)), columns.amounts[row] or 0.0

    def _counts(self) -> str:
        ledger = self._ledger
        read = sum(
            kept and row not in self._rejected for row, kept in zip(ledger.rows, self._kept, strict=True)
        )
        filtered = sum(
            not kept and row not in self._rejected for row, kept in zip(ledger.rows, self._kept, strict=True)
        )
        return (
            f"{_counted(read, 'row')} read, "
            + (f"{filtered:,} filtered out, " if filtered else "")
            + f"{_counted(ledger.headings, 'heading')} and {_counted(len(ledger.totals), 'total')} skipped, "
            f"{_counted(len(self._rejected), 'row')} rejected"
        )

    def report(self) -> Iterator[str]:
        layout, days = self._layout, self._days
        sheet = f', sheet "{self._source.grid.name}"' if "workbook" in self._source.form else ""
        roles = [f"item from {layout.name(layout.item)}"]
        if layout.weeks:
            roles.append(
                _noted(
                    f"{_counted(len(layout.weeks), 'date')} across the top",
                    (*days.notes, *self._columns.read.notes),
                )
            )
        else:
            if layout.date is not None:
                roles.append(_noted(f"date from {layout.name(layout.date)}", days.notes))
            roles.append(
                _noted(f"quantity from {layout.name(layout.quantities[0])}", self._columns.read.notes)
            )
        yield f"{self._name}: {self._source.form}{sheet}; {', '.join(roles)}."
        agreed = " The printed totals agree with the rows." if self._ledger.totals and self._checked else ""
        yield f"{self._name}: {self._counts()}.{agreed}"
        for row, why in list(self._rejected.items())[:_MOST_LISTED]:
            yield f"{self._place(row)}: rejected, but not needed for the plan: {why}."

    def warnings(self) -> Iterator[str]:
        columns, ledger = self._columns, self._ledger
        yield from columns.read.warnings
        yield from self._days.warnings
        if ledger.totals and not self._checked:
            yield "the printed totals could not be checked, because rows were rejected."
        if self._source.guessed and (odd := next((code for code in columns.items if not code.isascii()), "")):
            yield f'the file does not say its code page. If "{odd}" is misspelt, export it as UTF-8.'
        for column in self._layout.columns_like(wordings.UNIT)[:1]:
            units: dict[str, set[Cell]] = defaultdict(set)
            for row, item_row, kept in zip(ledger.rows, ledger.item_rows, self._kept, strict=True):
                if kept:
                    units[columns.items[item_row]].add(columns.cell(row, column))
            for item, cells in units.items():
                if len(names := sorted(set(map(text_of, cells)) - {""})) > 1:
                    yield f"item {item}: {' and '.join(names)} were added up. Export a single unit."
                    break


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _noted(text: str, notes: Iterable[str]) -> str:
    return f"{text} ({listed})" if (listed := ", ".join(notes)) else text
