"""Which sheet, or file of a folder, holds which table."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cache, partial

from welch_xl.errors import Place
from welch_xl.reading.cells.grid import Grid
from welch_xl.reading.detect import wordings
from welch_xl.reading.detect.block import top_rows
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.headings import holds
from welch_xl.reading.detect.names import Match, Vocabulary, key
from welch_xl.reading.tables.schema import FORMAT_VERSION, SCHEMAS, SETTINGS, SETUP_COSTS, SETUP_HOURS
from welch_xl.reading.tables.versions import not_read, schemas_in, version_on

LONGEST_SHEET_NAME = 31
MATRICES = (SETUP_COSTS, SETUP_HOURS)

_KEPT_COPY = re.compile("Previous .*|.* with formulas")  # what the add-in keeps before it replaces a table
_RESULT = re.compile(r"(summary|sequences?)(?:\W+plan\W*\d*\W*)?", re.IGNORECASE)


def wants(sheet_name: str, version: int = FORMAT_VERSION) -> bool:
    """Whether a sheet may hold an input table or the stored plan, or is named too like one to ignore.

    >>> wants("Changeover costs L2"), wants("Calender"), wants("Pivot")
    (True, True, False)
    """
    name = _title(sheet_name)
    if _KEPT_COPY.fullmatch(name):
        return False
    return bool(
        _table_named(name, version) or result_name(name) or own_matrix(name) or _near_miss(name, version)
    )


def result_name(sheet_name: str) -> str:
    """``summary`` or ``sequence`` for the result sheets that are read back."""
    match = _RESULT.fullmatch(_title(sheet_name))
    return key(match[1]) if match else ""


def own_matrix(sheet_name: str) -> tuple[TableSchema, str] | None:
    """The matrix and the line that a name such as "Setup Costs L2" or "L2 setup costs" stands for."""
    name = _title(sheet_name)
    if _matrix_named(name):
        return None
    cuts = [(name[: gap.start()], name[gap.end() :]) for gap in re.finditer(r"(?:[^\w#]|_)+", name[:100])]
    for table, line in [*reversed(cuts), *((after, before) for before, after in cuts)]:
        if (schema := _matrix_named(table)) and line.strip(" ()[]"):
            return schema, line.strip(" ()[]")
    return None


def format_version(grids: Sequence[Grid]) -> int | None:
    """The version that the workbook's Settings sheet states, if any."""
    grid = sheet_for(SETTINGS, grids, partial(holds, SETTINGS), Findings(), None)
    return version_on(grid) if grid else None


def sheet_for(
    schema: TableSchema,
    grids: Sequence[Grid],
    holds_table: Callable[[Grid], bool],
    findings: Findings,
    version: int | None,
) -> Grid | None:
    """The sheet with the table's own name, else the one named in other words that holds such a table.

    ``version`` is the format version that the workbook states.
    """
    named = [
        (match.rank, grid)
        for grid in grids
        if (match := _table_named(_title(grid.name), version)) and match.name == schema.name
    ]
    exact = [grid for rank, grid in named if rank == 0]
    found = exact or [grid for _, grid in named]
    if len(found) > 1 or not (exact or schema.required) or _may_be_own(schema, version):
        fitting = [grid for grid in found if holds_table(grid)]
        if found and not fitting and not schema.required:
            headings = listing([column.name for column in schema.columns if column.required])
            findings.warn(
                Place(found[0].name),
                f"this was not read as {schema.name}. If it should be, give it the headings {headings}.",
            )
        found = fitting or (found[:1] if schema.required else [])
    if schema.required and not found:
        found = [
            grid
            for grid in grids
            if _near_miss(_title(grid.name), version) == schema.name and holds_table(grid)
        ]
        if len(found) == 1:
            findings.warn(
                Place(found[0].name),
                f"this was read as the {schema.name} table. If that is right, name it {schema.name}.",
            )
    if len(found) > 1:
        names = listing([f'"{grid.name}"' for grid in found])
        findings.fault(
            None, f"{names} could each be the {schema.name} table. Name only the right one {schema.name}."
        )
    return found[0] if found else None


def report_absent(
    schema: TableSchema, grids: Sequence[Grid], findings: Findings, version: int | None
) -> None:
    """Name a required table that is missing, and any sheet that may have been meant as this table."""
    near = [grid.name for grid in grids if _near_miss(_title(grid.name), version) == schema.name]
    for name in near:
        slip = _misspelt(_title(name), version) and not _may_be_own(schema, version)
        tell = findings.fault if schema.required or slip else findings.warn
        tell(
            Place(name),
            f"this was not read, and there is no {schema.name} table. If this is it, name it {schema.name}; "
            "if not, give it a name less like that.",
        )
    if schema.required and not near:
        file = f"{schema.name.lower().replace(' ', '_')}.csv"
        findings.fault(
            Place(schema.name),
            f"this table is missing. Add a sheet named {schema.name} ({file} in a folder).",
        )


def report_misspelt(
    unread: Sequence[Grid], present: Collection[str], findings: Findings, version: int | None
) -> None:
    """Name sheets that are a slip away from a table that was read elsewhere, or from a line's own matrix."""
    for grid in unread:
        name = _title(grid.name)
        if _near_miss(name, version) in present and (meant := _misspelt(name, version)):
            findings.warn(
                Place(grid.name),
                f"this was not read, but its name is like {meant}. If it should count, correct its name.",
            )


def report_later_tables(unread: Sequence[Grid], findings: Findings, version: int) -> None:
    """Name the filled sheets that only a later format version than the workbook's would read."""
    later = {schema.name: schema for schema in SCHEMAS if schema.since > version}
    for grid in unread:
        if (match := _table_named(_title(grid.name), None)) and match.name in later and top_rows(grid)[1:]:
            findings.warn(Place(grid.name), not_read("this sheet", later[match.name], version))


def is_table(sheet_name: str) -> bool:
    return _table_named(_title(sheet_name), None) is not None


def _may_be_own(schema: TableSchema, version: int | None) -> bool:
    """A workbook that states no version may have had a sheet of that name before the table existed."""
    return version is None and schema.since > 1


@cache
def _tables(version: int | None) -> Vocabulary:
    return Vocabulary(wordings.TABLES, [schema.name for schema in schemas_in(version or FORMAT_VERSION)])


def _title(sheet_name: str) -> str:
    """The name without a file's suffix or a number in front, as in "02 items.csv"."""
    return re.sub(r"^\d\d?[-_.) ]+|\.(csv|tsv|txt)$", "", sheet_name.strip(), flags=re.IGNORECASE)


def _table_named(name: str, version: int | None) -> Match | None:
    """A table that may be absent is not taken from a sheet with a remark, such as "Firm Lots (old)"."""
    match = _tables(version).match(name)
    optional = [schema.name for schema in SCHEMAS if not schema.required]
    return None if match and match.remarked and match.name in optional else match


def _matrix_named(name: str) -> TableSchema | None:
    match = _tables(None).match(name)
    return next(
        (schema for schema in MATRICES if match and match.name == schema.name and not match.remarked), None
    )


def _near_miss(name: str, version: int | None) -> str | None:
    if _table_named(name, version) or own_matrix(name):
        return None
    return _misspelt(name, version) or _tables(version).resembled(name)


def _misspelt(name: str, version: int | None) -> str | None:
    starts = (name[: gap.start()] for gap in re.finditer(r"[\W_]+", name[:100]))
    matrices, tables = [schema.name for schema in MATRICES], _tables(version)
    if tables.match(name):
        return None
    return tables.misspelt(name) or next(
        (meant for start in starts if (meant := tables.misspelt(start)) in matrices), None
    )
