"""A result as its sheets."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import chain, count

from welch_xl.model.plan import Remark
from welch_xl.model.result import Result
from welch_xl.model.shortages import joined_shortages
from welch_xl.report.changes import CHANGES_NOTES, changes_sheet
from welch_xl.report.description import Sheet
from welch_xl.report.exceptions import exceptions_sheet
from welch_xl.report.floor.sheet import FLOOR_SCHEDULE, floor_schedule_sheet
from welch_xl.report.hours_needed import HOURS_NEEDED, hours_needed_sheet
from welch_xl.report.item_plan import ITEM_PLAN, item_plan_sheet
from welch_xl.report.line_load import line_load_sheet
from welch_xl.report.lot_plan import lot_plan_sheet
from welch_xl.report.projected_stock import projected_stock_sheet
from welch_xl.report.remarks import remarks_of
from welch_xl.report.sequences import SEQUENCES_NOTES, sequences_sheet
from welch_xl.report.summary import summary_sheet

RESULT_SHEETS = (
    "Summary",
    "Lot Plan",
    "Sequences",
    FLOOR_SCHEDULE,
    "Projected Stock",
    ITEM_PLAN,
    "Line Load",
    "Exceptions",
    HOURS_NEEDED,
    "Changes",
)
HEADING_NOTES = (*SEQUENCES_NOTES.values(), *CHANGES_NOTES)  # all the cell notes on those sheets


def result_sheets(result: Result, remarks: Iterable[Remark] | None = None) -> tuple[Sheet, ...]:
    """The sheets in the order of ``RESULT_SHEETS``.

    Hours Needed is there only if more hours would help, and Changes only after a refresh.
    ``remarks`` stand in for those of the problem's own last plan.
    """
    details, weeks = result._details, result.problem.week_starts
    descriptions = {item.code: item.description for item in result.problem.items}
    sheets = [
        summary_sheet(result, details),
        lot_plan_sheet(details.evaluation, weeks),
        sequences_sheet(details.evaluation, remarks_of(result) if remarks is None else remarks),
        floor_schedule_sheet(details.evaluation, date.today()),
        projected_stock_sheet(details.evaluation, weeks),
        item_plan_sheet(result.problem, details.evaluation),
        line_load_sheet(details.evaluation),
        exceptions_sheet(joined_shortages(details.all_notices), descriptions),
    ]
    if details.hours_needed and details.hours_needed.rows:
        sheets.append(hours_needed_sheet(details.hours_needed))
    if details.changes is not None:
        sheets.append(changes_sheet(details.changes, descriptions))
    return tuple(replace(sheet, result=True) for sheet in sheets)


def free_name(name: str, taken: Iterable[str]) -> str:
    """What a result sheet is called beside the planner's own sheets.

    >>> free_name("Summary", ["Items"]), free_name("Summary", ["SUMMARY", "Summary (plan)"])
    ('Summary', 'Summary (plan 2)')
    """
    used = {other.casefold() for other in taken}
    names = chain([name, f"{name} (plan)"], (f"{name} (plan {number})" for number in count(2)))
    return next(candidate for candidate in names if candidate.casefold() not in used)
