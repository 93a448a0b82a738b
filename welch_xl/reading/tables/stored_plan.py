"""The plan on Sequences. It may be out of date or half edited, so nothing in it stops a new plan."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import timedelta

from welch_xl.model.line import IDLE
from welch_xl.model.plan import Plan, Run, StoredPlan
from welch_xl.model.reference import REFERENCE_LABEL
from welch_xl.reading.cells.grid import CellError, Grid, is_blank
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.columns import find_table
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.headings import holds
from welch_xl.reading.detect.keys import fill_merged
from welch_xl.reading.detect.rows import keep_records
from welch_xl.reading.tables.clean import Cleaner
from welch_xl.reading.tables.remarks import on_runs, typed_remarks
from welch_xl.reading.tables.schema import SEQUENCES
from welch_xl.reading.tables.sheets import result_name


def stored_plan(grids: Sequence[Grid], cleaner: Cleaner, home_lines: Mapping[str, str]) -> StoredPlan | None:
    """``cleaner`` is the input tables' own. A run with no line is on its item's line in ``home_lines``."""
    ours_first = sorted(grids, key=lambda grid: not grid.marked)
    named = (grid for grid in ours_first if result_name(grid.name) == "sequence")
    grid = next((grid for grid in named if (grid.marked and grid.rows) or holds(SEQUENCES, grid)), None)
    if grid is None:
        return None
    findings = Findings()
    block = find_table(SEQUENCES, grid, findings)
    typed = typed_remarks(block) if block else {}
    runs = _runs(block, Cleaner(cleaner.notation, cleaner.codes, findings), home_lines) if block else {}
    plan, remarks = Plan(tuple(runs.values())), tuple(on_runs(typed, runs))
    return StoredPlan(plan, _reference(ours_first), tuple(findings.faults), remarks)


def _runs(block: Block, cleaner: Cleaner, home_lines: Mapping[str, str]) -> dict[int, Run]:
    """The runs by their rows on the sheet."""
    findings = cleaner.findings
    item, line, quantity = (block.column(name) for name in ("Item", "Line", "Quantity"))
    assert item is not None and line is not None and quantity is not None  # noqa: PT018
    fill_merged(block, findings, summed=True)
    block.keep_rows(
        [
            row
            for row, code in enumerate(item.cells)
            if str(code).strip().casefold() != IDLE.casefold() and (code is not None or quantity.cells[row])
        ]
    )
    keep_records(block, cleaner.codes.get("item"), cleaner.notation, findings)
    read = cleaner.reader(SEQUENCES.columns[2], item.cells, block)
    for row in block.rows:
        if line.cells[row] is None:
            with suppress(CellError):  # it is reported with the column
                line.cells[row] = home_lines.get(str(read(item.cells[row]))) or None
    cleaner.clean(block)
    weeks = cleaner.notation.weeks
    runs = {}
    for row in block.rows:
        day, amount = block.day(row, "Week"), block.number(row, quantity)
        if block.text(row, line) and block.text(row, item) and day and amount is not None:
            week = day - timedelta(days=(day - weeks[0]).days % 7) if weeks else day
            runs[block.row_numbers[row]] = Run(
                block.text(row, line), week, block.text(row, item), amount, block.place(row, item)
            )
    return runs


def _reference(grids: Sequence[Grid]) -> str:
    for grid in grids:
        for row in grid.rows if result_name(grid.name) == "summary" else ():
            filled = [cell for cell in row if not is_blank(cell)]
            if REFERENCE_LABEL in filled[:-1]:
                return str(filled[filled.index(REFERENCE_LABEL) + 1]).strip()
    return ""
