"""Hours Needed: the hours that a late plan lacks, laid out to be pasted onto Calendar."""

from dataclasses import replace

from welch_xl.model.result import HoursNeeded
from welch_xl.report.description import Area, Format, Sheet, Style
from welch_xl.report.palette import ASIDE, DATE, HOURS, NAVY
from welch_xl.report.tabular import ColumnGroup, body_of, table_sheet, with_wrapped_note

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
    sheet = with_wrapped_note(table_sheet(HOURS_NEEDED, groups, body, note="\n".join(paragraphs)))
    note, aside = Format(Area(2, 1, 2, 1), Style(colour=NAVY)), Format(replace(body_of(sheet), left=5), ASIDE)
    return replace(sheet, formats=(*sheet.formats, note, aside), filter=None)
