"""What each ribbon button does. Each returns the message to show at its end, if it has one."""

import sys
from collections.abc import Callable, Sequence
from functools import wraps
from itertools import chain, count

import platformdirs
import xlwings as xw

from welch_xl import __version__, report
from welch_xl.addin.locations import log_file
from welch_xl.addin.problems import list_problems, put_away_problems
from welch_xl.addin.refreshing import refresh_week
from welch_xl.addin.results import Results
from welch_xl.errors import InputError
from welch_xl.planning import planner, scenarios
from welch_xl.reading import tables
from welch_xl.reading.cells.grid import Grid, Table
from welch_xl.report.comparison import COMPARISON, comparison_sheet
from welch_xl.workbook.file.write import write_sheets
from welch_xl.workbook.live import native
from welch_xl.workbook.live.book import OpenWorkbook
from welch_xl.workbook.live.optional import optional
from workbook_templates import blank_tables, example_tables

Action = Callable[[xw.Book], str | None]

ANSWER_SHEET = "welch-xl doctor"
_HELP = """\
New Workbook opens a planning workbook, blank or filled in. Its sheet "Start here" says what goes where.

Plan 13 Weeks works out what to make, how much, in which week and order. Start reading on Summary.

Check Plan costs and verifies the plan after you have edited it on Sequences.

Refresh Week reads the files named on Extracts, moves the plan on a week and plans again. \
What it replaced stays on the sheets named "Previous".

Compare plans each what-if on Scenarios beside the base, and leaves your plan as it is.

On Windows, type =WELCH_ in a cell for the worksheet functions.

If a button does not work, run welch-xl doctor in a terminal.
This is welch-xl {version}, and its log is {log}"""


def _on_planning_workbook(action: Callable[[OpenWorkbook, list[Grid]], str | None]) -> Action:
    """Read the workbook for an action, and list on a sheet what is wrong with its input."""

    @wraps(action)
    def run(book: xw.Book) -> str | None:
        workbook = OpenWorkbook(book)
        if sum(map(tables.is_table, workbook.names)) < 2:  # many a workbook has one sheet called Stock
            return (
                "This is not a planning workbook: it has no sheets such as Lines, Items and Demand. "
                "Switch to yours, or click New Workbook."
            )
        try:
            workbook.say("Reading the workbook")
            return action(workbook, workbook.read())
        except InputError as error:
            if len(error.faults) == 1 and error.faults[0].place is None:
                raise
            return list_problems(workbook, error.faults)

    return run


@_on_planning_workbook
def plan(workbook: OpenWorkbook, grids: list[Grid]) -> str | None:
    problem = tables.read_problem(grids)
    results = Results(workbook, grids, planner.plan(problem, progress=workbook.say))
    with workbook.at_work():
        return results.publish()


@_on_planning_workbook
def check(workbook: OpenWorkbook, grids: list[Grid]) -> str | None:
    results = Results(workbook, grids, planner.check(tables.read_problem(grids)))
    with workbook.at_work():
        return results.publish()


@_on_planning_workbook
def refresh(workbook: OpenWorkbook, grids: list[Grid]) -> str:
    return refresh_week(workbook, grids)


@_on_planning_workbook
def compare(workbook: OpenWorkbook, grids: list[Grid]) -> None:
    problem = tables.read_problem(grids)
    workbook.require_unprotected([COMPARISON])
    sheet = comparison_sheet(scenarios.compare(problem, progress=workbook.say))
    with workbook.at_work():
        workbook.say("Drawing the comparison")
        workbook.draw([sheet])
        with optional("putting away the list of problems"):
            put_away_problems(workbook)
        workbook.show(COMPARISON)


def new_blank(book: xw.Book) -> None:
    _open_new(book.app, blank_tables(), "Production plan")


def new_example(book: xw.Book) -> None:
    _open_new(book.app, example_tables(), "Juice plant")


def show_help(book: xw.Book) -> str:
    return _HELP.format(version=__version__, log=log_file())


def answer(book: xw.Book) -> None:
    book.sheets[ANSWER_SHEET].range("A1").raw_value = f"'{sys.executable}"


def _open_new(app: xw.App, inputs: Sequence[Table], title: str) -> None:
    """Save it among the user's documents and open that. Excel cannot hold two workbooks of one name."""
    folder = platformdirs.user_documents_path()
    folder.mkdir(parents=True, exist_ok=True)
    in_use = {book.name.casefold() for book in app.books}
    names = chain([f"{title}.xlsx"], (f"{title} {number}.xlsx" for number in count(2)))
    path = next(
        folder / name for name in names if name.casefold() not in in_use and not (folder / name).exists()
    )
    write_sheets(report.input_sheets(inputs), path)
    native.open_for_user(app, path)
