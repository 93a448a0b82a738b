"""Sequences: the runs in running order. It is the shop floor's list and the stored plan."""

from collections.abc import Iterator
from dataclasses import replace

from welch_xl.model.line import IDLE
from welch_xl.model.outcome import Evaluation, Step, WeekLoad
from welch_xl.model.rules import NOISE
from welch_xl.report.description import LAST_ROW, TEXT, Area, Format, Rule, Sheet, Style
from welch_xl.report.palette import ASIDE, BAD, DATE, NAVY, PALE
from welch_xl.report.tabular import ColumnGroup, body_of, fitting_format, table_sheet, text_columns

_FORBIDDEN = "Forbidden changeover"
_TOO_LONG = "Does not fit"
_STRAY = "Cannot be placed"
_FIRM, _SET_UP, _OVERTIME = "Firm lot", "Already set up", "Overtime"
REMARKS = (_FORBIDDEN, _TOO_LONG, _STRAY, _FIRM, _SET_UP, _OVERTIME)  # joined by ", " where several apply
_NEW_WEEK = "($A2<>$A1)+($B2<>$B1)"
_NOTES = {
    (1, 3): "The rows' order is the running order. To change the plan, move, insert or delete rows, or "
    "change Week and Quantity; then click Check Plan. Only Line, Week, Item and Quantity are read, and "
    "rows without an Item are skipped. Sorting this sheet changes the plan; filtering does not.",
    (1, 9): "Hours from the start of the line's week, once the changeover is done.",
}


def sequences_sheet(evaluation: Evaluation) -> Sheet:
    body: list[tuple[object, ...]] = []
    first_rows = set()
    for outcome in evaluation.lines:
        first_rows.add(len(body) + 2)
        for load in outcome.weeks:
            body += [(outcome.line.name, load.week, *row) for row in _week_rows(load)]
    body += [
        (run.line, run.week, run.item, None, run.quantity, *[None] * 5, _STRAY)
        for run in evaluation.stray_runs
    ]
    steps = [step for outcome in evaluation.lines for load in outcome.weeks for step in load.steps]
    quantities = [step.quantity for step in steps] + [run.quantity for run in evaluation.stray_runs]
    groups = [
        ColumnGroup(["Line"]),
        ColumnGroup(["Week"], DATE),
        *text_columns("Item", "Description"),
        ColumnGroup(["Quantity"], fitting_format(quantities)),
        ColumnGroup(["Change from"]),
        ColumnGroup(["Changeover hours"], "#,##0.00"),
        ColumnGroup(["Changeover cost"], fitting_format((step.changeover_cost for step in steps), 2)),
        ColumnGroup(["Start hour", "End hour"], "#,##0.00", least_width=11),
        ColumnGroup(["Remark"]),
    ]
    sheet = table_sheet("Sequences", groups, body)
    rows = body_of(sheet)
    plain, no_run = replace(rows, right=10), replace(ASIDE, fill=PALE)
    broken = "+".join(f'($K2="{remark}")' for remark in (_FORBIDDEN, _TOO_LONG, _STRAY))
    return replace(
        sheet,
        formats=(
            *sheet.formats,
            Format(Area(2, 3, LAST_ROW, 3), Style(TEXT, bold=True)),  # a code typed below keeps its zeros
            Format(replace(rows, left=5, right=5), Style(bold=True)),
        ),
        rules=(
            Rule(plain, f'($C2<>"")*({_NEW_WEEK}>0)>0', Style(line_above=NAVY)),
            Rule(plain, f'($C2="")*({_NEW_WEEK}>0)>0', replace(no_run, line_above=NAVY)),
            Rule(plain, f'($C2="")*({_NEW_WEEK}=0)>0', no_run),
            Rule(replace(rows, left=11), f"{broken}>0", BAD),
        ),
        notes=_NOTES,
        page_breaks=tuple(sorted(row for row in first_rows if 2 < row <= len(sheet.rows))),
    )


def _week_rows(load: WeekLoad) -> Iterator[tuple[object, ...]]:
    """Each row from Item on. A start-up or a shutdown has a row of its own, with no item."""
    for step in load.steps:
        changeover = (step.changeover_hours, step.changeover_cost)
        remark = _remark(step, load)
        if step.item is None or step.after is None:
            hours = (round(step.start_hour - step.changeover_hours, 6), round(step.start_hour, 6))
            title, after = ("Shutdown", step.after.code) if step.after else ("Start-up", IDLE)
            concerns_it = step.forbidden or step.item is None
            yield (None, title, None, after, *changeover, *hours, remark if concerns_it else None)
        if step.item:
            lead_in = (step.after.code, *changeover) if step.after else (None, None, None)
            hours = (round(step.start_hour, 6), round(step.end_hour, 6))
            yield (step.item.code, step.item.description, step.quantity, *lead_in, *hours, remark)


def _remark(step: Step, load: WeekLoad) -> str | None:
    if step.forbidden:
        return _FORBIDDEN
    if step.end_hour > load.hour_limit + NOISE:
        return _TOO_LONG
    remarks = {
        _FIRM: step.firm,
        _SET_UP: step.item is step.after,
        _OVERTIME: step.end_hour > load.regular_hours + NOISE,
    }
    return ", ".join(remark for remark, applies in remarks.items() if applies) or None
