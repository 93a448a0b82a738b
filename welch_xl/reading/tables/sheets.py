"""Which sheet, or file of a folder, holds which table."""

import re
from collections.abc import Callable, Collection, Sequence

from welch_xl.errors import Place
from welch_xl.reading.cells.grid import Grid
from welch_xl.reading.detect import wordings
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.names import Match, Vocabulary, key
from welch_xl.reading.tables.schema import SCHEMAS, SETUP_COSTS, SETUP_HOURS

LONGEST_SHEET_NAME = 31
MATRICES = (SETUP_COSTS, SETUP_HOURS)

_TABLES = Vocabulary(wordings.TABLES, [schema.name for schema in SCHEMAS])
_KEPT_COPY = re.compile("Previous .*|.* with formulas")  # what the add-in keeps before it replaces a table
_RESULT = re.compile(r"(summary|sequences?)(?:\W+plan\W*\d*\W*)?", re.IGNORECASE)


def wants(sheet_name: str) -> bool:
    """Whether a sheet may hold an input table or the stored plan, or is named too like one to ignore.

    >>> wants("Changeover costs L2"), wants("Calender"), wants("Pivot")
    (True, True, False)
    """
    name = _title(sheet_name)
    if _KEPT_COPY.fullmatch(name):
        return False
    return bool(_table_named(name) or result_name(name) or own_matrix(name) or _near_miss(name))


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


def sheet_for(
    schema: TableSchema, grids: Sequence[Grid], holds_table: Callable[[Grid], bool], findings: Findings
) -> Grid | None:
    """The sheet with the table's own name, else the one named in other words that holds such a table."""
    named = [
        (match.rank, grid)
        for grid in grids
        if (match := _table_named(_title(grid.name))) and match.name == schema.name
    ]
    exact = [grid for rank, grid in named if rank == 0]
    found = exact or [grid for _, grid in named]
    if len(found) > 1 or not (exact or schema.required):
        fitting = [grid for grid in found if holds_table(grid)]
        if found and not fitting and not schema.required:
            headings = listing([column.name for column in schema.columns if column.required])
            findings.warn(
                Place(found[0].name),
                f"this was not read as {schema.name}. If it should be, give it the headings {headings}.",
            )
        found = fitting or (found[:1] if schema.required else [])
    if schema.required and not found:
        found = [grid for grid in grids if _near_miss(_title(grid.name)) == schema.name and holds_table(grid)]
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


def report_absent(schema: TableSchema, grids: Sequence[Grid], findings: Findings) -> None:
    """Name a required table that is missing, and any sheet that may have been meant as this table."""
    near = [grid.name for grid in grids if _near_miss(_title(grid.name)) == schema.name]
    for name in near:
        tell = findings.fault if schema.required or _misspelt(_title(name)) else findings.warn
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


def report_misspelt(unread: Sequence[Grid], present: Collection[str], findings: Findings) -> None:
    """Name sheets that are a slip away from a table that was read elsewhere, or from a line's own matrix."""
    for grid in unread:
        name = _title(grid.name)
        if _near_miss(name) in present and (meant := _misspelt(name)):
            findings.warn(
                Place(grid.name),
                f"this was not read, but its name is like {meant}. If it should count, correct its name.",
            )


def is_table(sheet_name: str) -> bool:
    return _table_named(_title(sheet_name)) is not None


def _title(sheet_name: str) -> str:
    """The name without a file's suffix or a number in front, as in "02 items.csv"."""
    return re.sub(r"^\d\d?[-_.) ]+|\.(csv|tsv|txt)$", "", sheet_name.strip(), flags=re.IGNORECASE)


def _table_named(name: str) -> Match | None:
    """A table that may be absent is not taken from a sheet with a remark, such as "Firm Lots (old)"."""
    match = _TABLES.match(name)
    optional = [schema.name for schema in SCHEMAS if not schema.required]
    return None if match and match.remarked and match.name in optional else match


def _matrix_named(name: str) -> TableSchema | None:
    match = _TABLES.match(name)
    return next(
        (schema for schema in MATRICES if match and match.name == schema.name and not match.remarked), None
    )


def _near_miss(name: str) -> str | None:
    if _table_named(name) or own_matrix(name):
        return None
    return _misspelt(name) or _TABLES.resembled(name)


def _misspelt(name: str) -> str | None:
    starts = (name[: gap.start()] for gap in re.finditer(r"[\W_]+", name[:100]))
    matrices = [schema.name for schema in MATRICES]
    if _TABLES.match(name):
        return None
    return _TABLES.misspelt(name) or next(
        (meant for start in starts if (meant := _TABLES.misspelt(start)) in matrices), None
    )
