"""Write a result as a workbook, keeping or naming all of the planner's work that it does not hold."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from welch_xl import report
from welch_xl.errors import InputError
from welch_xl.model.comparison import Comparison
from welch_xl.model.plan import Remark
from welch_xl.model.result import Result
from welch_xl.reading.tables import LoadedProblem, read_book
from welch_xl.report.comparison import comparison_sheet
from welch_xl.report.remarks import remarks_of, with_lost_remarks
from welch_xl.report.sequences import lost_remarks
from welch_xl.workbook.file.left_behind import left_behind
from welch_xl.workbook.file.read import read_grids
from welch_xl.workbook.file.saving import copy_kept, refuse_input
from welch_xl.workbook.file.seal import holds_work
from welch_xl.workbook.file.write import check_workbook_path, write_sheets


class Output(NamedTuple):
    result: Result  # as written: with an exception for each remark whose run is gone
    told: list[str]  # what was kept under another name, and what was not carried


def write_output(result: Result, path: Path, comparison: Comparison | None = None) -> Output:
    """The result sheets and the input tables, whole or not at all. A comparison stands ahead of them."""
    loaded = result.problem if isinstance(result.problem, LoadedProblem) else None
    source, tables = (loaded.source, loaded.tables) if loaded else (None, ())
    if source:
        refuse_input(path, source)
    check_workbook_path(path)
    edited, remarks = holds_work(path), remarks_of(result)
    # An untouched output of a workbook with a plan has only that workbook's remarks, as they were then.
    if edited or result.problem.last_plan is None:
        taken = {(r.line, r.week, r.item, r.heading) for r in remarks}
        remarks += tuple(r for r in _remarks_in(path) if (r.line, r.week, r.item, r.heading) not in taken)
    result = with_lost_remarks(result, lost_remarks(result, remarks))
    sheets = report.result_sheets(result, remarks) + (report.input_sheets(tables) if tables else ())
    if comparison:
        sheets = (comparison_sheet(comparison), *sheets)
    told = []
    if edited:
        with copy_kept(path) as copy:
            write_sheets(sheets, path)
        told.append(f"{path} was not as welch-xl had written it, so it is kept as {copy}.")
    else:
        write_sheets(sheets, path)
    if source and source.is_file():
        runs = result.problem.last_plan.plan.runs if result.problem.last_plan else ()
        carried = {table.sheet for table in tables} | {run.place.sheet for run in runs if run.place}
        told += left_behind(source, carried)
    return Output(result, told)


def _remarks_in(path: Path) -> tuple[Remark, ...]:
    with suppress(InputError):  # there may be no such file, or it may be no planning workbook
        if stored := read_book(read_grids(path)).last_plan:
            return stored.remarks
    return ()
