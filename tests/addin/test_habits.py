"""The buttons in an Excel that is set up otherwise, or behaves as only some reports say."""

import atexit
import importlib

import pytest
import xlwings as xw

import welch_xl.addin
from tests.excel import languages
from tests.excel.seeing import at_rest, cells, snapshot, where
from tests.excel.windows import xlwings_modules
from welch_xl.addin import macros
from welch_xl.planning import planner
from welch_xl.reading import tables
from welch_xl.reading.cells.grid import address
from welch_xl.report.description import Area, Format, Style
from welch_xl.workbook.file.read import read_grids
from welch_xl.workbook.live import draw
from welch_xl.workbook.live.book import OpenWorkbook

FORMATS = ["General", "yyyy-mm-dd", "#,##0.00", "ddd d mmm hh:mm", "0.0%", '0 "days"']


def standing():
    return tables.read_problem(OpenWorkbook(xw.Book.caller()).read())


@pytest.mark.parametrize("com_is_local", [False, True])
@pytest.mark.parametrize("name", ["GERMAN", "SPANISH", "DUTCH", "FINNISH"])
def test_formats_are_read_and_written_in_either_language(windows_excel, plant, name, com_is_local):
    book = windows_excel(plant)
    app, settings = book.Application, book["Settings"]
    app.language = getattr(languages, name)
    app.com_language = app.language if com_is_local else languages.ENGLISH
    assert standing() == tables.read_problem(read_grids(plant))
    workbook = OpenWorkbook(xw.Book.caller())
    for row, english in enumerate(FORMATS, 50):
        draw.apply_format(
            workbook["Settings"], Format(Area(row, 1, row, 1), Style(english)), workbook.symbols
        )
    assert [settings.cell_formats[row, 1] for row in range(50, 50 + len(FORMATS))] == FORMATS
    settings.put("A60", 1.25, "[h]:mm")
    assert next(grid for grid in workbook.read() if grid.name == "Settings").rows[59] == ["30:00:00"]


@pytest.mark.parametrize("mixed_is_false", [False, True])
@pytest.mark.parametrize("excel", ["mac"], indirect=True)
def test_a_merged_minimum_lot_counts_for_both_its_items(excel, plant, mixed_is_false):
    book = excel(plant)
    book.Application.mixed_is_false = mixed_is_false
    items = book["Items"]
    column = items.Range(where(items, "Min lot")).Column
    items.put(address(3, column), 4800)
    items.put(address(4, column), None)
    items.merged.append(items.Range(f"{address(3, column)}:{address(4, column)}"))
    assert [routing.min_lot for routing in standing().lines[0].routings[1:3]] == [4800, 4800]


def test_r1c1_references_cost_no_colour_and_stay_on(excel, plant):
    book = excel(plant)
    book.Application.ReferenceStyle = -4150
    macros.plan()
    assert any(rule.Interior.Color for rule in book["Projected Stock"].rules)
    assert book.Application.ReferenceStyle == -4150


def test_the_printer_is_asked_twice_a_sheet(windows_excel, plant):
    book = windows_excel(plant)
    macros.plan()
    drawn = [sheet for sheet in book.Worksheets if sheet.PageSetup.CenterFooter]
    assert 0 < book.Application.printer_calls <= 2 * len(drawn)
    assert at_rest(book.Application)


def test_what_is_typed_on_sequences_while_planning_is_not_lost(excel, plant, monkeypatch):
    book = excel(plant)
    macros.plan()
    plan = planner.plan
    monkeypatch.setattr(
        planner, "plan", lambda *given, **options: book["Sequences"].put("E3", 7) or plan(*given, **options)
    )
    summary = snapshot(book)["Summary"]
    macros.plan()
    assert "Sequences was edited while" in book.Application.messages[0]
    assert (cells(book["Sequences"])["E3"], snapshot(book)["Summary"]) == (7, summary)


def test_loading_the_add_in_stops_xlwings_from_ending_other_excels(monkeypatch):
    unregistered, (engine, _) = [], xlwings_modules()
    monkeypatch.setattr(xw, "_xlwindows", engine, raising=False)
    monkeypatch.setattr(atexit, "unregister", unregistered.append)
    importlib.reload(welch_xl.addin)
    assert unregistered == [engine.cleanup]
