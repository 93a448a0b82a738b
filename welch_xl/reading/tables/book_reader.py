"""Finding and cleaning every input table of a workbook."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from welch_xl.errors import Fault, InputError, Place
from welch_xl.model.plan import StoredPlan
from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.grid import Grid, text_of
from welch_xl.reading.detect.block import Block, cell_at
from welch_xl.reading.detect.columns import find_table
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.headings import holds
from welch_xl.reading.detect.names import key
from welch_xl.reading.detect.notation import Notation, dates_in
from welch_xl.reading.tables import sheets
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.clean import Cleaner
from welch_xl.reading.tables.matrix import Labels, Matrix, holds_matrix, read_matrix
from welch_xl.reading.tables.scenarios import clean_scenarios
from welch_xl.reading.tables.schema import (
    ADJUSTMENTS,
    CALENDAR,
    DEMAND,
    DOWNTIME,
    EXTRACTS,
    FIRM_LOTS,
    FORMAT_VERSION,
    HOURS_PER_WEEK,
    INVENTORY,
    ITEMS,
    LINES,
    ORDERS,
    RECEIPTS,
    ROUTINGS,
    SCENARIOS,
    SCHEMAS,
    SETTINGS,
    SHIFTS,
)
from welch_xl.reading.tables.settings import clean_settings, week_starts
from welch_xl.reading.tables.stored_plan import stored_plan
from welch_xl.reading.tables.versions import point_out_later_columns, schema_in, schemas_in


def read_book(grids: Sequence[Grid]) -> Book:
    """The clean tables and the stored plan. What is wrong with a table is noted in the book, not raised."""
    reader = _BookReader(grids, Findings())
    return reader.book(stored_plan(grids, reader.cleaner, reader.lines_of_items()))


class _BookReader:
    """Reading goes on past every fault, so a table may be absent and a cell spoiled."""

    def __init__(self, grids: Sequence[Grid], findings: Findings) -> None:
        inputs = [grid for grid in grids if not grid.marked and sheets.wants(grid.name)]
        self._stated = sheets.format_version(inputs)
        self._version = self._stated or FORMAT_VERSION
        self._grids = [grid for grid in inputs if sheets.wants(grid.name, self._version)]
        if not any(sheets.is_table(grid.name) for grid in self._grids):
            names = listing([schema.name for schema in SCHEMAS if schema.required])
            raise InputError(
                f"This is not a planning workbook: it has none of the tables {names}. Start from a new "
                "workbook or from the example."
            )
        self._findings = findings
        self._codes: dict[str, Codes] = {}
        self._matrices: dict[tuple[str, str], Matrix | None] = {}
        self._sheet_names: dict[TableSchema, str] = {}
        self._typed_items = Codes(())  # they tell the item column of a later table from its like
        # Shifts may stand in for Hours per week, and a row on Lines may then hold nothing but a name.
        self._shifts = self._find(SHIFTS) if SHIFTS.since <= self._version else None
        self._blocks = {
            schema: block
            for schema in schemas_in(self._version)
            if schema is not SCENARIOS
            if schema.columns and (block := self._shifts if schema is SHIFTS else self._find(schema))
        }
        if self._shifts and LINES in self._blocks:
            self._blocks[LINES].named_elsewhere = Codes(map(text_of, self._shifts.key.cells))
        planned = [grid for grid in self._grids if key(grid.name) != key(SCENARIOS.name)]
        self.cleaner = Cleaner(Notation(planned, self._blocks.values(), findings), self._codes, findings)
        self._clean_lists()
        self._scenario_faults = self._read_scenarios() if SCENARIOS.since <= self._version else ()
        if self._listed(ITEMS, "Item"):
            self._read_matrices()
        read = {block.grid.name: name for name, block in self._named_blocks()}
        unread = [grid for grid in self._grids if grid.name not in read]
        sheets.report_misspelt(unread, read.values(), findings, self._stated)
        sheets.report_later_tables(
            [grid for grid in inputs if grid.name not in read], findings, self._version
        )
        for grid in self._grids:
            if grid.guessed_encoding and grid.name in read:
                findings.warn(
                    Place(grid.name),
                    f"the file names no encoding, and was read as {grid.guessed_encoding}. If its accents "
                    "look wrong, save it as CSV UTF-8.",
                )

    def book(self, last_plan: StoredPlan | None) -> Book:
        findings = self._findings
        return Book(
            self._blocks,
            self._matrices,
            self._sheet_names,
            last_plan,
            tuple(findings.faults),
            tuple(findings.warnings),
            self._version,
            self._scenario_faults,
        )

    def lines_of_items(self) -> dict[str, str]:
        items, lines = self._blocks.get(ITEMS), self._listed(LINES, "Line")
        only = lines[0] if len(lines) == 1 else ""
        return (
            {items.text(row, "Item"): items.text(row, "Line") or only for row in items.rows} if items else {}
        )

    def _named_blocks(self) -> list[tuple[str, Block]]:
        matrices = [(name, matrix.block) for (name, _), matrix in self._matrices.items() if matrix]
        return [*((block.name, block) for block in self._blocks.values()), *matrices]

    def _find(self, schema: TableSchema) -> Block | None:
        known = schema_in(self._version, schema)
        if schema is LINES and self._shifts:
            columns = (replace(f, required=False) if f is HOURS_PER_WEEK else f for f in known.columns)
            known = replace(known, columns=tuple(columns))
        grid = sheets.sheet_for(schema, self._grids, partial(holds, known), self._findings, self._stated)
        if grid is None:
            if schema is DEMAND and self._has_orders():
                schema = replace(schema, required=False)
            sheets.report_absent(schema, self._grids, self._findings, self._stated)
            return None
        self._sheet_names[schema] = grid.name
        block = find_table(known, grid, self._findings, self._typed_items)
        if block and schema is ITEMS:
            self._typed_items = Codes(map(text_of, block.key.cells))
        if block:
            point_out_later_columns(block, schema, self._version, self._findings)
        return block

    def _read_scenarios(self) -> tuple[Fault, ...]:
        """Returns the table's faults, which are kept apart from the others."""
        others, own = self._findings, Findings()
        self._findings = own
        if block := self._find(SCENARIOS):
            notation = Notation(self._grids, self._blocks.values(), own)
            notation.weeks = self.cleaner.notation.weeks
            clean_scenarios(block, Cleaner(notation, self._codes, own))
            self._blocks[SCENARIOS] = block
        self._findings = others
        others.warnings += own.warnings
        return tuple(own.faults)

    def _has_orders(self) -> bool:
        """Orders are demand enough."""
        return bool(sheets.sheet_for(ORDERS, self._grids, partial(holds, ORDERS), Findings(), self._stated))

    def _clean_lists(self) -> None:
        if settings := self._blocks.get(SETTINGS):
            demand = self._blocks.get(DEMAND) or self._blocks.get(ORDERS)
            clean_settings(settings, dates_in(demand) if demand else (), self.cleaner)
        self.cleaner.notation.weeks = week_starts(settings)
        for schema in (
            LINES,
            ITEMS,
            ROUTINGS,
            CALENDAR,
            SHIFTS,
            DOWNTIME,
            DEMAND,
            ORDERS,
            ADJUSTMENTS,
            INVENTORY,
            RECEIPTS,
            FIRM_LOTS,
            EXTRACTS,
        ):
            if (block := self._blocks.get(schema)) is None:
                continue
            first = schema.columns[0]
            self.cleaner.read(block)
            if first.kind == "code":
                self._codes[first.name.lower()] = Codes(self._listed(schema, first.name))
        self._match_current_setups()

    def _match_current_setups(self) -> None:
        """Lines is read before Items, which refers to it; so its own references are matched afterwards."""
        lines = self._blocks.get(LINES)
        if lines is None or (column := lines.column("Current setup")) is None or column.field is None:
            return
        labels = Labels(self._listed(ITEMS, "Item"), ())
        for row in lines.rows:
            if lines.text(row, column):
                self.cleaner.clean_cell(
                    lines,
                    row,
                    column,
                    column.field,
                    lambda cell: labels.match(cell) or cell,
                    lambda *_: "Current setup",
                )

    def _listed(self, schema: TableSchema, column: str) -> list[str]:
        block = self._blocks.get(schema)
        return [code for row in block.rows if (code := block.text(row, column))] if block else []

    def _read_matrices(self) -> None:
        labels = Labels(self._listed(ITEMS, "Item"), self._listed(ITEMS, "Family"))
        shared = []
        for grid in self._grids:
            own = sheets.own_matrix(grid.name)
            line = own and self._line_of(grid, own[1])
            if own and line:
                if (own[0].name, line) in self._matrices:
                    self._findings.fault(
                        Place(grid.name),
                        f"line {line} has another {own[0].name} sheet. Delete or rename one of them.",
                    )
                name = f"{own[0].name} {line}"
                self._matrices[own[0].name, line] = read_matrix(name, own[0], grid, labels, self.cleaner)
            else:
                shared.append(grid)
        used = {*self.lines_of_items().values(), *self._listed(ROUTINGS, "Line")}
        used = used & set(self._listed(LINES, "Line")) or {""}
        for schema in sheets.MATRICES:
            needed = any((schema.name, line) not in self._matrices for line in used)
            found = sheets.sheet_for(
                schema, shared, partial(holds_matrix, labels=labels), self._findings, self._stated
            )
            if found and (needed or holds_matrix(found, labels)):
                self._matrices[schema.name, ""] = read_matrix(
                    schema.name, schema, found, labels, self.cleaner
                )
            elif needed:
                sheets.report_absent(schema, shared, self._findings, self._stated)
            for grid in shared:
                if grid is not found and (own := sheets.own_matrix(grid.name)) and own[0] is schema:
                    self._findings.warn(
                        Place(grid.name),
                        f'this was not read: "{own[1]}" is no line on Lines. If it is a line\'s own matrix, '
                        "correct its name.",
                    )

    def _line_of(self, grid: Grid, typed: str) -> str | None:
        """The line of its own matrix. A name that no sheet can have may stand in the corner cell."""
        lines = self._listed(LINES, "Line")
        corner = str(cell_at(grid.rows[0], 0)) if grid.rows else ""
        plain = {line: key(line.replace("/", "")) for line in lines}
        cut_short = len(grid.name) == sheets.LONGEST_SHEET_NAME
        titles = {f"{schema.name} {line}": line for schema in sheets.MATRICES for line in lines}
        for found in (
            [titles[corner]] if typed.startswith("#") and corner in titles else [],
            [line for line in lines if line == typed],
            [line for line in lines if key(typed) in (plain[line], f"line{plain[line]}")],
            [line for line in lines if cut_short and plain[line].startswith(key(typed))],
        ):
            if len(set(found)) == 1:
                return found[0]
        return None
