"""Write a refresh's tables over the planner's own, in place, so that it can be taken back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from itertools import groupby

from welch_xl.errors import Fault, InputError, Place
from welch_xl.reading.cells.grid import Cell, Grid, Table, address, is_blank
from welch_xl.reading.detect.block import laid_out
from welch_xl.reading.tables.schema import ITEM, SCHEMAS, WEEK
from welch_xl.report.description import Area, Format, Style
from welch_xl.report.inputs import WEEK_NOTE
from welch_xl.workbook.live import draw, filters
from welch_xl.workbook.live.book import OpenWorkbook
from welch_xl.workbook.live.notes import add_notes, delete_notes, read_notes
from welch_xl.workbook.live.optional import optional
from welch_xl.workbook.live.read import read_formulas
from welch_xl.workbook.live.values import as_cell

_REFILLED = [schema.name for schema in SCHEMAS if schema.extract]
_KEYS = (ITEM.name, WEEK.name)
_SHORTENED = [schema.name for schema in SCHEMAS if schema.retired_by]


class Rewrite:
    """One table's change. An extract's table is refilled, past rows deleted, and else single cells set."""

    def __init__(self, workbook: OpenWorkbook, grids: Sequence[Grid], old: Table | None, new: Table) -> None:
        self._workbook, self._old, self._new = workbook, old, new
        wanted = (new.sheet or new.name).casefold()
        self.grid = next((grid for grid in grids if grid.name.casefold() == wanted), Grid(new.name, []))
        self.refills = new.name in _REFILLED
        self.formulas = read_formulas(workbook[self.grid.name], self.grid) if self.grid.rows else {}
        self._source, self._target = laid_out(old) if old else Grid(new.name, []), laid_out(new)
        self._written: list[Area] = []
        self._cells = [] if self.refills or new.name in _SHORTENED else self._changed_cells()

    @property
    def replaces_formulas(self) -> bool:
        return self.refills and any(row >= self._new.heading_row for row, _ in self.formulas)

    def require_writable(self) -> None:
        """Refuse if writing would lose what was typed meanwhile, or go across a filter."""
        if self.grid.name in self._workbook.names:
            self._workbook.require_unchanged([self.grid])
            if self.refills or self._cells:
                filters.require_all_rows(self._workbook[self.grid.name])

    @contextmanager
    def written(self) -> Iterator[None]:
        """Write all but cells with formulas, and take everything back if what follows fails."""
        try:
            if self.refills:
                self._refill()
            for cell in self._cells:
                if (cell.top, cell.left) not in self.formulas:
                    self._write(cell)
            yield
        except BaseException:
            for area in self._written:
                with optional(f"putting back {self.grid.name}!{area.address}"):
                    self._put_back(area)
            raise

    def overrule_formulas(self) -> list[str]:
        """A formula that has come to the new value by itself stays. Returns a sentence on each other one."""
        told = []
        for cell in self._cells:
            if formula := self.formulas.get((cell.top, cell.left)):
                value = as_cell(self._workbook[self.grid.name].range(cell.address).raw_value)
                if value != _at(self._target, cell.top, cell.left):
                    self._write(cell)
                    place = Place(self.grid.name, address(cell.top, cell.left))
                    told.append(f"{place} had to move on, so a value has replaced its formula {formula}")
        return told

    def move_notes(self, previous: str) -> list[str]:
        """Take each note off a cell that has come to mean something else, and put it on the same cell of the
        sheet ``previous``, which has the old table. Returns a sentence that quotes them."""
        if not (self.refills and self._old):
            return []
        sheet = self._workbook[self.grid.name]
        notes = {
            position: text
            for position, text in read_notes(sheet).items()
            if not text.startswith(WEEK_NOTE) and not self._means_the_same(*position)
        }
        if not notes:
            return []
        quoted = "; ".join(f'{address(*position)} "{text}"' for position, text in notes.items())
        with optional(f"moving the notes of {self.grid.name}"):
            add_notes(self._workbook[previous], notes)
            delete_notes(sheet, notes)
            return [f"These notes on {self.grid.name} went with their old cells to {previous}: {quoted}."]
        return [f"These notes on {self.grid.name} were about cells that have been replaced: {quoted}."]

    def _means_the_same(self, row: int, column: int) -> bool:
        """Whether a cell has the value, the heading, and the item and week in its row that it had."""
        old = self._old
        assert old is not None
        keys = (n for n, name in zip(old.column_numbers, old.headings, strict=True) if name in _KEYS)
        cells = [(row, column), (old.heading_row, column), *((row, key) for key in keys)]
        return row < old.heading_row or all(_at(self._source, *c) == _at(self._target, *c) for c in cells)

    def retire_rows(self) -> None:
        """Past rows do no harm, so they stay where deleting them could break a formula or a merged cell."""
        if self._old is None or self._new.name not in _SHORTENED or self.formulas or self.grid.merged:
            return
        past = sorted(set(self._old.row_numbers) - set(self._new.row_numbers), reverse=True)
        left, right = min(self._old.column_numbers), max(self._old.column_numbers)
        sheet = self._workbook[self.grid.name]
        with optional(f"deleting past rows of {self.grid.name}"):
            filters.require_all_rows(sheet)
            for _, neighbours in groupby(enumerate(past), sum):
                rows = [row for _, row in neighbours]
                sheet.range(Area(rows[-1], left, rows[0], right).address).delete("up")

    def _changed_cells(self) -> list[Area]:
        before, changed = self._source, []
        for row in (self._new.heading_row, *self._new.row_numbers):
            for column in self._new.column_numbers:
                if _at(before, row, column) == _at(self._target, row, column):
                    continue
                if _at(before, row, column) is None and not is_blank(_at(self.grid, row, column)):
                    message = "the refresh must add to the table in this cell. Move what stands in it."
                    raise InputError(Fault(Place(self.grid.name, address(row, column)), message))
                changed.append(Area(row, column, row, column))
        return changed

    def _refill(self) -> None:
        """From the headings down. Titles above them stay, and so do formats, notes and validation."""
        grid, new = self.grid, self._new
        sheet = self._workbook.planners_sheet(grid.name)
        bottom = max(grid.first_row + len(grid.rows) - 1, len(self._target.rows))
        right = max(grid.first_column + max(map(len, grid.rows), default=0) - 1, *new.column_numbers)
        area = Area(new.heading_row, min(new.column_numbers), bottom, right)
        sheet.range(area.address).unmerge()
        self._write(area)

    def _write(self, area: Area) -> None:
        sheet = self._workbook[self.grid.name]
        self._written.append(area)
        # A format made for text or dates would spoil a number, and the other way round.
        columns = range(area.left, area.right + 1)
        for spoilt, neighbours in groupby(columns, lambda column: self._changes_kind(area, column)):
            if spoilt:
                left, *others = neighbours
                plain = Format(replace(area, left=left, right=left + len(others)), Style("General"))
                with optional(f"resetting the format of {self.grid.name}!{plain.area.address}"):
                    draw.apply_format(sheet, plain, self._workbook.symbols)
        draw.write(sheet, _cut(self._target, area), area.top, area.left)

    def _changes_kind(self, area: Area, column: int) -> bool:
        rows = range(area.top, min(area.top + 1, area.bottom) + 1)
        pairs = ((_at(self.grid, row, column), _at(self._target, row, column)) for row in rows)
        return any(None not in (old, new) and _kind(old) is not _kind(new) for old, new in pairs)

    def _put_back(self, area: Area) -> None:
        rows = _cut(self.grid, area)
        formulas = {(row - area.top, column - area.left): f for (row, column), f in self.formulas.items()}
        draw.write(self._workbook[self.grid.name], rows, area.top, area.left, formulas)


def _kind(cell: Cell) -> type:
    return date if isinstance(cell, date) else type(cell)


def _at(grid: Grid, row: int, column: int) -> Cell:
    row, column = row - grid.first_row, column - grid.first_column
    return grid.rows[row][column] if 0 <= row < len(grid.rows) and 0 <= column < len(grid.rows[row]) else None


def _cut(grid: Grid, area: Area) -> list[list[Cell]]:
    columns = range(area.left, area.right + 1)
    return [[_at(grid, row, column) for column in columns] for row in range(area.top, area.bottom + 1)]
