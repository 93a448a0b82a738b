"""Hours Needed: the hours that a late plan lacks, laid out to be pasted onto Calendar."""

import textwrap
from dataclasses import replace

from welch_xl.model.result import HoursNeeded
from welch_xl.report.description import Area, Format, Sheet, Style
from welch_xl.report.palette import ASIDE, DATE, HOURS, NAVY
from welch_xl.report.tabular import ColumnGroup, body_of, table_sheet

HOURS_NEEDED = "Hours Needed"
_WIDTH = 18
_HOW = (
    "Copy Line, Week and Hours to Calendar, and plan again by the same Method. Hours is the week's new "
    "total: where Calendar has a row for that line and week, replace its Hours and add no second row."
)


def hours_needed_sheet(advice: HoursNeeded) -> Sheet:
    groups = [
        ColumnGroup(["Line"], least_width=_WIDTH),
        ColumnGroup(["Week"], DATE, least_width=_WIDTH),
        ColumnGroup(["Hours"], HOURS, least_width=_WIDTH),
        # Calendar's fourth column is Overtime hours, so a row that is pasted whole must have nothing here.
        ColumnGroup([None]),
        ColumnGroup(["Hours added", "Hours now"], HOURS, least_width=_WIDTH),
    ]
    body = [
        (row.line, row.week, row.total, None, row.hours, round(row.total - row.hours, 9))
        for row in advice.rows
    ]
    outcome = "no demand is late" if advice.complete else "less demand is late, but some still is"
    paragraphs = [f"With these hours, {outcome}. {_HOW}", *filter(None, [advice.provisos])]
    sheet = table_sheet(HOURS_NEEDED, groups, body, note="\n".join(paragraphs))
    rows = body_of(sheet)
    lines = sum(len(textwrap.wrap(paragraph, int(sum(sheet.widths)))) for paragraph in paragraphs)
    note = Style(colour=NAVY, merge=True, wrap=True, height=15 * min(lines, 20) + 8)
    return replace(
        sheet,
        formats=(
            *sheet.formats,
            Format(Area(2, 1, 2, rows.right), note),
            Format(replace(rows, left=5), ASIDE),
        ),
        filter=None,
    )
