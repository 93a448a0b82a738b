from dataclasses import replace
from itertools import groupby

import pytest

from tests.excel.fixtures import excel, nothing_skipped, windows_excel  # noqa: F401
from welch_xl import report
from welch_xl.workbook.file.write import write_sheets
from workbook_templates import example_tables


@pytest.fixture(scope="session")
def two_step_tables():
    """The example plant, planned by MODS and NNVO."""
    settings, *others = example_tables()
    quick = {"Method": "mods-nnvo", "Setup estimate": "max"}
    rows = tuple((name, quick.get(name, value), *rest) for name, value, *rest in settings.rows)
    return (replace(settings, rows=rows), *others)


@pytest.fixture(scope="session")
def small_tables(two_step_tables):
    """Its first line, two items of each other line, and the best seller that the co-packer can make."""
    named = {table.name: table for table in two_step_tables}
    line, setup = named["Items"].headings.index("Line"), named["Lines"].headings.index("Current setup")
    by_line = [[row[0] for row in rows] for _, rows in groupby(named["Items"].rows, lambda row: row[line])]
    kept = {*by_line[0], *(code for codes in by_line for code in codes[:2])}
    kept |= {row[setup] for row in named["Lines"].rows}
    kept.add(named["Routings"].rows[0][0])
    return tuple(
        replace(table, rows=tuple(row for row in table.rows if row[0] in kept))
        if table.headings[0] == "Item"
        else table
        for table in two_step_tables
    )


@pytest.fixture(scope="session")
def plant(small_tables, tmp_path_factory):
    path = tmp_path_factory.mktemp("plant") / "plant.xlsx"
    write_sheets(report.input_sheets(small_tables), path)
    return path
