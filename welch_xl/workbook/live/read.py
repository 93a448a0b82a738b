"""Read a live sheet as a grid: its values in one call, then the little that values do not tell."""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import astuple, replace
from typing import Any

import xlwings as xw
from openpyxl.utils import range_boundaries

from welch_xl.errors import Fault, InputError, Place
from welch_xl.limits import MAX_CELLS
from welch_xl.reading.cells.grid import Cell, Grid, Unreadable
from welch_xl.report.description import LAST_COLUMN, LAST_ROW, Area
from welch_xl.workbook.live import native
from welch_xl.workbook.live.formats import as_shown
from welch_xl.workbook.live.optional import optional
from welch_xl.workbook.live.values import SOME_ERROR, as_rows, has_currency

_log = logging.getLogger(__name__)

Rows = list[list[Cell]]
Position = tuple[int, int]  # a row and a column, counted from 1

_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")
_CELLS_A_READ = 500_000
_FEW_CELLS = 50_000  # quicker to read than to ask which of them are empty
_MOST_NAMED_ERRORS = 20
_LONG_LISTS = ("items", "inventory")  # a cell merged across their columns means no more than its first
_MOST_QUESTIONS_ON_CODES = 100  # zeros in front of a code only change how it looks: see ``codes.loose``


def read_sheet(sheet: xw.Sheet, name: str, marked: bool = False) -> Grid:
    area = _filled_area(sheet)
    rows = _values(sheet, name, area)
    if marked:  # drawn by us, so its formats hide nothing
        return Grid(name, rows, area.top, area.left, marked=True)
    _apply_formats(sheet, rows, area)
    merged = _merged_on_mac(sheet, name, rows, area) if native.on_mac() else _merged(sheet, rows, area)
    return Grid(name, rows, area.top, area.left, merged=merged)


def read_formulas(sheet: xw.Sheet, grid: Grid) -> dict[Position, str]:
    """The formulas among a grid's cells."""
    if not grid.rows:
        return {}
    top, left = grid.first_row, grid.first_column
    area = Area(top, left, top + len(grid.rows) - 1, left + max(map(len, grid.rows)) - 1)
    values = dict(_cells(grid.rows, area))
    return {
        position: entry
        for position, entry in _cells(as_rows(sheet.range(area.address).formula), area)
        if isinstance(entry, str) and entry.startswith("=") and entry != values.get(position)
    }


def area_of(cells: xw.Range) -> Area:
    left, top, right, bottom = range_boundaries(cells.address)
    return Area(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)


def _filled_area(sheet: xw.Sheet) -> Area:
    """The used range, less most of the rows and columns that are only formatted."""
    area = area_of(sheet.used_range)
    for first, last, span in (("top", "bottom", 1024), ("left", "right", 64)):
        while _size(area) > _FEW_CELLS and (edge := getattr(area, first) + span) <= getattr(area, last):
            if native.is_empty(sheet, replace(area, **{first: edge})):
                area = replace(area, **{last: edge - 1})
            span *= 4
    return area


def _values(sheet: xw.Sheet, name: str, area: Area) -> Rows:
    """Rows down to the last that holds something, each without the empty cells at its end."""
    rows: Rows = []
    step, cells = max(1, _CELLS_A_READ // (area.right - area.left + 1)), 0
    for top in range(area.top, area.bottom + 1, step):
        part = replace(area, top=top, bottom=min(area.bottom, top + step - 1))
        for row in _on_mac(sheet, part) if native.on_mac() else _on_windows(sheet, part):
            while row and row[-1] is None:
                row.pop()
            rows.append(row)
            cells += len(row)
        if cells > MAX_CELLS:
            message = f"this sheet has more than {MAX_CELLS:,} cells. Move what is not planned to another."
            raise InputError(Fault(Place(name), message))
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _on_windows(sheet: xw.Sheet, area: Area) -> Rows:
    cells = sheet.range(area.address)
    values = cells.raw_value  # xlwings' converter would turn an error cell into an empty one
    rows = as_rows(values)
    if has_currency(values):
        with optional("reading money to more than four decimals"):
            return [
                [exact if isinstance(cell, float) else cell for cell, exact in zip(*pair, strict=True)]
                for pair in zip(rows, as_rows(native.unrounded_values(cells)), strict=True)
            ]
    return rows


def _on_mac(sheet: xw.Sheet, area: Area) -> Rows:
    """A Mac leaves error cells out of the rows that it returns, or crashes on them: so read around them."""
    cells: Any = sheet.range(area.address)
    try:
        kinds = ("formulas", "constants")
        found = [area_of(part) for kind in kinds for part in cells.get_special_cells(kind, "errors")]
    except Exception:
        _log.info("Excel does not list its error cells, so the rows are read one by one", exc_info=True)
        lines = range(area.top, area.bottom + 1)
        return [_named(sheet, replace(area, top=row, bottom=row)) for row in lines]
    rows = _around(sheet, area, found)
    errors = [position for position, cell in _cells(rows, area) if cell == SOME_ERROR]
    for row, column in errors[:_MOST_NAMED_ERRORS]:
        (named,) = _named(sheet, Area(row, column, row, column))
        rows[row - area.top][column - area.left] = named if isinstance(named, Unreadable) else SOME_ERROR
    return rows


def _around(sheet: xw.Sheet, area: Area, errors: Sequence[Area]) -> Rows:
    """Halve the area until each part is all errors or comes back whole. A protected sheet lists no errors."""
    height, width = area.bottom - area.top + 1, area.right - area.left + 1
    errors = [error for error in errors if _overlap(error, area)]
    if not errors:
        rows = as_rows(sheet.range(area.address).raw_value)
        if [len(row) for row in rows] == [width] * height:
            return rows
    if _size(area) == 1 or any(_overlap(error, area) == area for error in errors):
        return [[SOME_ERROR] * width for _ in range(height)]
    if width > 1:
        middle = area.left + width // 2
        halves = replace(area, right=middle - 1), replace(area, left=middle)
        return [
            left + right for left, right in zip(*(_around(sheet, h, errors) for h in halves), strict=True)
        ]
    middle = area.top + height // 2
    return _around(sheet, replace(area, bottom=middle - 1), errors) + _around(
        sheet, replace(area, top=middle), errors
    )


def _named(sheet: xw.Sheet, row: Area) -> list[Cell]:
    """One row with its errors by name, which is the most that xlwings can name at once on a Mac."""
    with suppress(IndexError, TypeError):  # xlwings trips over a row that is short, or comes as a table
        (cells,) = as_rows(sheet.range(row.address).options(ndim=2, err_to_str=True).value)
        if len(cells) == _size(row):
            return [Unreadable(c) if isinstance(c, str) and _ERROR.fullmatch(c) else c for c in cells]
    return _around(sheet, row, [])[0]


def _apply_formats(sheet: xw.Sheet, rows: Rows, area: Area) -> None:
    """Make text of numbers that are shown as codes or durations. Excel names a format that cells share."""
    numbers = {position: cell for position, cell in _cells(rows, area) if isinstance(cell, float)}
    groups, questions = [list(numbers)] if numbers else [], 0
    while groups:
        group = groups.pop()
        questions += 1
        if questions > _MOST_QUESTIONS_ON_CODES and all(numbers[position].is_integer() for position in group):
            continue
        number_format = sheet.range(_bounds(group).address).number_format
        if isinstance(number_format, str):
            for row, column in group:
                rows[row - area.top][column - area.left] = as_shown(numbers[row, column], number_format)
        elif len(group) > 1:
            groups += reversed(_parted(group, first_row_apart=questions == 1))


def _merged(sheet: xw.Sheet, rows: Rows, area: Area) -> tuple[tuple[int, int, int, int], ...]:
    """A merged range starts at a filled cell that has an empty one to its right or below it."""
    filled = dict(_cells(rows, area))
    starts = [(r, c) for r, c in filled if (r + 1, c) not in filled or (r, c + 1) not in filled]
    groups, found = [starts] if starts else [], set()
    with optional("looking for merged cells"):
        while groups:
            group = groups.pop()
            cells = sheet.range(_bounds(group).address)
            if cells.merge_cells is False:  # neither True nor False where only some are merged
                continue
            if len(group) > 1:
                groups += _parted(group)
            elif _size(merged := area_of(cells.merge_area)) > 1:
                found.add(astuple(merged))
    return tuple(sorted(found))


def _merged_on_mac(
    sheet: xw.Sheet, name: str, rows: Rows, area: Area
) -> tuple[tuple[int, int, int, int], ...]:
    """A Mac may deny that a range has merged cells if only some are, so each cell takes a question.

    Only gaps among the rows under the first are asked about: nothing else that is merged changes a table.
    """
    filled = dict(_cells(rows, area))
    if not filled:
        return ()
    table, found = _bounds(list(filled)), list[Area]()
    steps = [(1, 0)] if name.casefold() in _LONG_LISTS else [(1, 0), (0, 1)]
    gaps = {
        (r + down, c + across) for r, c in filled if r > table.top for down, across in steps
    } - filled.keys()
    with optional("looking for merged cells"):
        for gap in (Area(*position, *position) for position in sorted(gaps)):
            if _overlap(gap, table) and not any(_overlap(gap, merged) for merged in found):
                cell = sheet.range(gap.address)
                if cell.merge_cells is True:
                    found.append(area_of(cell.merge_area))
    return tuple(map(astuple, found))


def _parted(group: list[Position], first_row_apart: bool = False) -> tuple[list[Position], list[Position]]:
    """Two smaller groups. Columns are parted before rows, as a column's cells tend to be alike."""
    bounds = _bounds(group)
    if first_row_apart and bounds.top < bounds.bottom:
        axis, last = 0, bounds.top
    elif bounds.left < bounds.right:
        axis, last = 1, (bounds.left + bounds.right) // 2
    else:
        axis, last = 0, (bounds.top + bounds.bottom) // 2
    return [p for p in group if p[axis] <= last], [p for p in group if p[axis] > last]


def _cells(rows: Sequence[Sequence[Cell]], area: Area) -> Iterator[tuple[Position, Cell]]:
    for row, cells in enumerate(rows, area.top):
        yield from (((row, column), cell) for column, cell in enumerate(cells, area.left) if cell is not None)


def _bounds(group: Sequence[Position]) -> Area:
    rows, columns = zip(*group, strict=True)
    return Area(min(rows), min(columns), max(rows), max(columns))


def _overlap(one: Area, other: Area) -> Area | None:
    top, left = max(one.top, other.top), max(one.left, other.left)
    bottom, right = min(one.bottom, other.bottom), min(one.right, other.right)
    return Area(top, left, bottom, right) if top <= bottom and left <= right else None


def _size(area: Area) -> int:
    return (area.bottom - area.top + 1) * (area.right - area.left + 1)
