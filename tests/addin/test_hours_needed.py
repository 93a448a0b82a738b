"""Hours Needed in the open workbook: it comes with a late plan, and goes with it."""

import pytest

from tests.excel.seeing import cells, names
from welch_xl.addin import macros


@pytest.fixture
def late(excel, plant):
    book = excel(plant)
    items = cells(book["Items"])
    assert items["E1"] == "Rate"
    book["Items"].put("E2", items["E2"] / 20)
    macros.plan()
    assert cells(book["Hours Needed"])["A4"] == "Glass"
    book["Items"].put("E2", items["E2"])
    return book


def test_the_sheet_goes_once_nothing_is_late(late):
    macros.plan()
    assert "Hours Needed" not in names(late)
    assert (late.Application.messages, late.ActiveSheet.Name) == ([], "Summary")


def test_a_protected_workbook_keeps_the_sheet_without_its_hours(late):
    late.ProtectStructure = True
    macros.plan()
    assert list(cells(late["Hours Needed"])) == ["A1"]
    assert late.Application.messages == []
