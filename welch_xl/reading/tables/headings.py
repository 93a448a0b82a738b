"""Finding a table's headings on its sheet, and telling which column is which."""

import re
from collections import defaultdict
from collections.abc import Sequence

from welch_xl.errors import Place
from welch_xl.reading.cells.dates import could_be_date
from welch_xl.reading.cells.grid import Cell, Grid, Unreadable, address, shown
from welch_xl.reading.detect.block import Block, Column, cell_at, cut, top_rows
from welch_xl.reading.detect.fields import DATED, NUMERIC, Field, TableSchema
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.names import Vocabulary, is_total, vocabulary_of, wrong_unit
from welch_xl.reading.tables.schema import DEMAND

_LIKE_A_WEEK = re.compile(r"\d+[-/.]\d+[-/.]\d+|^\W*(?:week|wk|w|cw|kw)\W*\d", re.IGNORECASE)


def holds(schema: TableSchema, grid: Grid) -> bool:
    """Whether the sheet has all the headings that the table needs."""
    found = _heading_row(schema, grid)
    return found is not None and not _missing(schema, found[1])


def find_table(schema: TableSchema, grid: Grid, findings: Findings) -> Block | None:
    """The table on the sheet, with its known columns named; None if a required one is missing."""
    found = _heading_row(schema, grid)
    if found is None:
        if schema.required or len(top_rows(grid)) > 1:
            names = listing([field.name for field in schema.columns if field.required])
            findings.fault(
                Place(grid.name), f"the table's headings were not found. Put {names} in a row above it."
            )
        return None
    block = cut(schema.name, grid, *found)
    fields = schema.columns
    if schema is DEMAND and _weeks_across(found[1]):
        fields = fields[:1]
        _name_dated_columns(block)
    vocabulary = vocabulary_of(schema.name, fields)
    _name_columns(block, fields, vocabulary, findings)
    pointed_out = _point_out_near_misses(block, fields, vocabulary, findings)
    missing = [field.name for field in fields if field.required and not block.column(field.name)]
    if unexplained := [name for name in missing if name not in pointed_out]:
        remedy = "Add it, or correct its heading."
        if schema is DEMAND and "Week" in unexplained:
            remedy = "Add it, or head a column for each week with its date, such as 2027-01-04."
        for name in unexplained[:1] if schema is DEMAND else unexplained:
            findings.fault(block.place(None, name), f"there is no {name} column. {remedy}")
    return None if missing else block


def _heading_row(schema: TableSchema, grid: Grid) -> tuple[int, list[Cell]] | None:
    """The first row with the most known headings. Under a heading of two rows, it is the lower."""
    vocabulary = vocabulary_of(schema.name, schema.columns)
    best, most = None, (-len(schema.columns), 0)
    above: Sequence[Cell] = ()

    def is_date(cell: Cell) -> bool:
        return schema is DEMAND and could_be_date(cell)

    for index, row in top_rows(grid):
        headings = [cell_at(row, column) for column in range(max(len(row), len(above)))]
        dated = any(map(is_date, headings))
        if dated or any(map(vocabulary.match, headings)):
            undated = not dated and (_weeks_across(headings) or "Week" in _missing(schema, headings))
            dates_above = undated and sum(map(is_date, above)) > 1
            for column, cell in enumerate(above):
                if (headings[column] is None and vocabulary.match(cell)) or (dates_above and is_date(cell)):
                    headings[column] = cell
        known = {match.name for cell in headings if (match := vocabulary.match(cell))}
        score = (-len(_missing(schema, headings)), len(known) + sum(map(is_date, headings)))
        if (known or sum(is_date(c) and not isinstance(c, float) for c in headings) > 1) and score > most:
            best, most = (index, headings), score
        elif most[0] == 0:
            break
        # A lone cell above is a title, unless it is the Item over a row of dates.
        above = row if schema is DEMAND or sum(map(bool, row)) > 1 else ()
    return best


def _missing(schema: TableSchema, headings: Sequence[Cell]) -> set[str]:
    vocabulary = vocabulary_of(schema.name, schema.columns)
    fields = schema.columns[:1] if schema is DEMAND and _weeks_across(headings) else schema.columns
    known = {match.name for cell in headings if (match := vocabulary.match(cell))}
    return {field.name for field in fields if field.required} - known


def _weeks_across(headings: Sequence[Cell]) -> bool:
    vocabulary = vocabulary_of(DEMAND.name, DEMAND.columns)
    known = {match.name for cell in headings if (match := vocabulary.match(cell))}
    return not {"Week", "Quantity"} <= known and any(map(_heads_a_week, headings))


def _heads_a_week(cell: Cell) -> bool:
    """A heading that should be a date and is not counts too, so that its fault is reported."""
    return could_be_date(cell) or (
        isinstance(cell, str) and bool(_LIKE_A_WEEK.search(cell)) and not is_total(cell)
    )


def _name_dated_columns(block: Block) -> None:
    dated = [column.number for column in block.columns if _heads_a_week(column.heading)]
    first, *others = block.columns
    if first.heading is None and others[0].number == dated[0]:
        first.heading = "Item"  # the corner of a grid of items by weeks is often left empty
    for column in block.columns:
        unheaded = column.heading is None and dated[0] < column.number < dated[-1]
        if unheaded or _heads_a_week(column.heading) or isinstance(column.heading, Unreadable):
            column.field = DATED


def _name_columns(block: Block, fields: Sequence[Field], vocabulary: Vocabulary, findings: Findings) -> None:
    ranked: dict[str, list[tuple[int, int, Column]]] = defaultdict(list)
    for column in block.columns:
        if match := vocabulary.match(column.heading):
            ranked[match.name].append((match.rank, column.number, column))
    for field in fields:
        if not ranked[field.name]:
            continue
        (rank, _, column), *others = sorted(ranked[field.name])
        for other_rank, _, other in others:
            # Of two wordings for a code the surer wins, but nothing tells which of two figures is meant.
            if other_rank == rank or (rank > 1 and field.kind in NUMERIC):
                first = f"{shown(column.heading)} in {address(block.heading_row, column.number)}"
                findings.fault(
                    block.place(None, other),
                    f"{shown(other.heading)} and {first} could both be {field.name}. Head only the right "
                    f"one {field.name}.",
                )
        if unit := wrong_unit(str(column.heading), field):
            findings.fault(
                block.place(None, column),
                f'{shown(column.heading)} says "{unit}", but {field.name} means: {field.note} Convert the '
                "figures and correct the heading.",
            )
        column.heading, column.field = field.name, field


def _point_out_near_misses(
    block: Block, fields: Sequence[Field], vocabulary: Vocabulary, findings: Findings
) -> set[str]:
    """Returns the absent columns that a fault has been reported for."""
    reported = set()
    required = {field.name for field in fields if field.required}
    for column in block.columns:
        if column.field or vocabulary.match(column.heading):
            continue
        misspelt = vocabulary.misspelt(column.heading)
        meant = misspelt or vocabulary.resembled(column.heading)
        if meant is None or (block.column(meant) and not misspelt):
            continue
        message = (
            f"the heading {shown(column.heading)} is not known, but looks like {meant}. If that is meant, "
            f"head it {meant}; if not, give it a name less like that."
        )
        if not block.column(meant) and (misspelt or meant in required):
            reported.add(meant)
            findings.fault(block.place(None, column), message)
        else:
            findings.warn(block.place(None, column), message)
    return reported
