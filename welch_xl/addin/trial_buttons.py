"""For ``doctor --excel``: click each button on a copy of the example, and compare with a headless run."""

import csv
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import xlwings as xw

from welch_xl import report
from welch_xl.addin import actions
from welch_xl.planning import planner, scenarios
from welch_xl.planning.refresh import roll
from welch_xl.reading import tables
from welch_xl.reading.cells.grid import Cell, Grid, Table, address
from welch_xl.reading.cells.xlsx import read_xlsx
from welch_xl.report.comparison import comparison_sheet
from welch_xl.report.description import Sheet
from welch_xl.workbook.file.read import read_grids
from welch_xl.workbook.file.write import write_sheets
from welch_xl.workbook.live.assumptions import SurpriseError
from welch_xl.workbook.live.book import OpenWorkbook
from welch_xl.workbook.live.read import read_sheet

_STOCK_FILE = "stock.csv"


class Example:
    """A plant's workbook in ``folder``, with a stock extract. The two-step plans it, as that is quick."""

    def __init__(self, folder: Path, plant: Sequence[Table]) -> None:
        self.path, self._planned = folder / f"{folder.name}.xlsx", folder / "planned.xlsx"
        plant = _with_cell(plant, "Settings", "Method", "mods-nnvo")
        self._inputs = report.input_sheets(_with_cell(plant, "Extracts", "inventory", _STOCK_FILE))
        write_sheets(self._inputs, self.path)

    def plan(self, book: xw.Book) -> str:
        """The other buttons go on from this plan."""
        sheets = report.result_sheets(planner.plan(tables.read_problem(read_grids(self.path))))
        write_sheets(sheets + self._inputs, self._planned)
        return self._compared(book, actions.plan(book), sheets)

    def check(self, book: xw.Book) -> str:
        result = planner.check(tables.read_problem(read_grids(self._planned)))
        return self._compared(book, actions.check(book), report.result_sheets(result))

    def compare(self, book: xw.Book) -> str:
        comparison = scenarios.compare(tables.read_problem(read_grids(self._planned)))
        return self._compared(book, actions.compare(book), [comparison_sheet(comparison)])

    def refresh(self, book: xw.Book) -> str:
        grids = read_grids(self._planned)
        with self.path.with_name(_STOCK_FILE).open("w", encoding="utf-8", newline="") as file:
            stock = ((item.code, round(item.on_hand) + 1) for item in tables.read_problem(grids).items)
            csv.writer(file).writerows([("Item", "On hand"), *stock])
        rolled = roll(grids, folder=self.path.parent)
        result = planner.replan(rolled.before, rolled.after)
        outcome = self._compared(book, actions.refresh(book), report.result_sheets(result))
        if tables.read_problem(OpenWorkbook(book).read()) != rolled.after:
            raise SurpriseError("the input sheets differ from the headless refresh's")
        return outcome

    def _compared(self, book: xw.Book, message: str | None, sheets: Iterable[Sheet]) -> str:
        """Raises at the first cell of Excel's that is not the one which the command line would write."""
        path, workbook, count = self.path.with_name("headless.xlsx"), OpenWorkbook(book), 0
        said = f". The button said: {' '.join(message.split())[:300]}" if message else ""
        write_sheets(tuple(sheets), path)
        for grid in read_xlsx(path, path.name):
            if not workbook.ours(grid.name):
                raise SurpriseError(f"there is no sheet {grid.name}{said}")
            live, filed = _filled(read_sheet(workbook[grid.name], grid.name, marked=True)), _filled(grid)
            for place in sorted(live.keys() | filed.keys()):
                if not _alike(found := live.get(place), wanted := filed.get(place)):
                    cell = f"{grid.name}!{address(*place)}"
                    raise SurpriseError(f"{cell} is {found!r}, and headless it is {wanted!r}{said}")
            count += len(filed)
        return f"{count:,} cells equal the headless result's"


def _with_cell(plant: Sequence[Table], name: str, key: str, value: str) -> list[Table]:
    """The tables, with ``value`` beside ``key`` in the one of that name."""
    return [
        replace(table, rows=tuple((key, value, *row[2:]) if row[0] == key else row for row in table.rows))
        if table.name == name
        else table
        for table in plant
    ]


def _filled(grid: Grid) -> dict[tuple[int, int], Cell]:
    return {
        (row, column): cell
        for row, cells in enumerate(grid.rows, grid.first_row)
        for column, cell in enumerate(cells, grid.first_column)
        if cell not in (None, "")
    }


def _alike(one: Cell, other: Cell) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, abs_tol=1e-9)
    return one == other
