"""A host system's file, read as quantities by item and date."""

import gc
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from welch_xl.errors import Fault, InputError, Place
from welch_xl.reading.cells.grid import shown
from welch_xl.reading.extracts import forms
from welch_xl.reading.extracts.forms.source import Source
from welch_xl.reading.extracts.importing import Import, Key
from welch_xl.reading.extracts.layout import Layout, NoLayoutError, find_layout
from welch_xl.reading.extracts.options import Options, setting
from welch_xl.reading.extracts.quantities import OpenMarkError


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
    quantities: defaultdict[Key, float] = defaultdict(float)
    report: list[str] = []
    warnings: list[Fault] = []
    collecting = gc.isenabled()
    gc.disable()  # it would search the rows for cycles again and again, for a third of the time
    try:
        for source, layout in _tables_in(path, table, options):
            part = _imported(partial(Import, path.name, source, layout, weeks, planned), options)
            part.add_to(quantities)
            report += part.report()
            warnings += (Fault(Place(path.name), warning) for warning in part.warnings())
    except InputError as error:
        faults = (Fault(fault.place or Place(path.name), fault.message) for fault in error.faults)
        raise InputError(faults) from None
    finally:
        if collecting:
            gc.enable()
    return Extract(table, quantities, tuple(report), tuple(warnings))


def _imported(read: Callable[[Options], Import], options: Options) -> Import:
    """Printed totals settle an open decimal mark if they agree with the rows under only one."""
    try:
        return read(options)
    except OpenMarkError:
        sound = []
        for mark in ".,":
            with suppress(InputError):
                sound.append(read(replace(options, decimal_mark=mark)))
        if len(sound) != 1:
            raise
        return sound[0]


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
