"""A host system's file, read as a sheet is, and summed by item and date."""

import gc
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from welch_xl.errors import Fault, InputError, Place
from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.grid import Grid, shown
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.detect.headings import find_headings
from welch_xl.reading.detect.options import Options, setting
from welch_xl.reading.extracts import forms
from welch_xl.reading.extracts.importing import Import, Key, StockKey
from welch_xl.reading.tables.schema import FORMAT_VERSION, SCHEMAS
from welch_xl.reading.tables.versions import schema_in

_MOST_COLUMNS = 1_200  # three years of days


@dataclass(frozen=True)
class Extract:
    """Quantities by item and day, summed. Stock has no day, nor has an item that is listed without demand."""

    table: str
    quantities: Mapping[Key, float]
    report: tuple[str, ...]  # what was understood, and what became of every row
    warnings: tuple[Fault, ...]  # and notes
    dated_stock: Mapping[StockKey, float] = field(default_factory=dict)  # it is in ``quantities`` too
    looks_like_orders: bool = False


def read_extract(
    path: Path,
    table: str,
    options: Options | None = None,
    *,
    weeks: Sequence[date] = (),
    planned: Collection[str] = (),
    version: int = FORMAT_VERSION,
) -> Extract:
    """Read a ``table`` such as ``demand``. A row of data that cannot be read is an ``InputError``.

    The plan's ``weeks`` may settle day against month. If the ``planned`` items are given, a bad row of
    any other item is only reported. The columns are those of a workbook's format ``version``.
    """
    options, known = options or Options(), Codes(planned)
    schema = schema_in(version, next(schema for schema in SCHEMAS if schema.extract == table))
    quantities: defaultdict[Key, float] = defaultdict(float)
    dated_stock: defaultdict[StockKey, float] = defaultdict(float)
    like_orders = False
    report: list[str] = []
    warnings: list[Fault] = []
    collecting = gc.isenabled()
    gc.disable()  # it would search the rows for cycles again and again, for a third of the time
    try:
        for grid in _grids_with(schema, path, options):
            part = _imported(schema, grid, options, weeks, known)
            part.add_to(quantities)
            part.add_dated_stock(dated_stock)
            like_orders |= part.looks_like_orders
            report += part.report()
            warnings += part.findings.warnings
            del part, grid  # so that the collector does not search their cells either
    except InputError as error:
        faults = (Fault(fault.place or Place(path.name), fault.message) for fault in error.faults)
        raise InputError(faults) from None
    finally:
        if collecting:
            gc.enable()
    return Extract(table, quantities, tuple(report), tuple(warnings), dated_stock, like_orders)


def _imported(
    schema: TableSchema, grid: Grid, options: Options, weeks: Sequence[date], known: Codes
) -> Import:
    """Printed totals settle an open decimal mark if they agree with the rows under only one."""
    try:
        return Import(schema, grid, options, weeks, known)
    except InputError as error:
        sound = []
        for mark in ".," if not options.mark and setting("decimal-mark") in str(error) else "":
            with suppress(InputError):
                sound.append(Import(schema, grid, replace(options, decimal_mark=mark), weeks, known))
        if len(sound) != 1:
            raise
        return sound[0]


def _grids_with(schema: TableSchema, path: Path, options: Options) -> list[Grid]:
    """The sheets with the table's headings, named for messages; else the likeliest, to be refused."""
    likeliest: list[Grid] = []
    for sheets in forms.readings(path):
        names = ", ".join(shown(grid.name) for grid in sheets)
        if options.sheet not in ("", "*"):
            sheets = [grid for grid in sheets if grid.name.casefold() == options.sheet.strip().casefold()]
            if not sheets:
                raise InputError(
                    f'there is no sheet "{options.sheet}", only {names}. Mend {setting("sheet")}.'
                )
        ranks = {}
        for grid in sorted(sheets, key=lambda grid: -len(grid.rows)):
            if any(len(row) > _MOST_COLUMNS for row in grid.rows[:100]):
                raise InputError(f"the table has more than {_MOST_COLUMNS:,} columns. Export fewer.")
            likeliest = likeliest or [grid]
            if (found := find_headings(schema, grid, options)) and not found.missing:
                ranks[id(grid)] = found.rank
        best = [grid for grid in sheets if ranks.get(id(grid)) == min(ranks.values(), default=0)]
        if len(best) > 1 and options.sheet != "*":
            raise InputError(
                f"the sheets {' and '.join(shown(grid.name) for grid in best)} could each hold the "
                f"{schema.extract}. Name one in {setting('sheet')}, or give * there to add them up."
            )
        if best:
            likeliest = best
            break
    if not likeliest:
        raise InputError("there is no table in it. Export it as CSV or Excel.")
    return [replace(g, name=path.name if g.row_name else f"[{path.name}]{g.name}") for g in likeliest]
