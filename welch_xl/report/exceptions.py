"""Exceptions: what a planner must be told, worst first."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from welch_xl.model.exceptions import BROKEN_RULES, TITLES, Notice
from welch_xl.report.description import Area, Format, Sheet
from welch_xl.report.palette import BAD, DATE, DOUBTFUL, HOURS, REMARKABLE, WHOLE
from welch_xl.report.tabular import ColumnGroup, body_of, counted, fitting_format, table_sheet, text_columns

# The kinds of one colour are neighbours in ``TITLES``, so each colour is one range.
_COLOURED = (
    (BAD, (*BROKEN_RULES, "late")),
    (
        DOUBTFUL,
        ("hours-needed", "below-safety", "late-after-horizon", "expiry", "frozen", "beyond-need", "warning"),
    ),
    (REMARKABLE, ("build-ahead", "receipt", "bridge")),
)


def exceptions_sheet(notices: Sequence[Notice], descriptions: Mapping[str, str]) -> Sheet:
    body, quantities = [], [notice.shown_quantity or notice.quantity for notice in notices]
    for rank, (notice, quantity) in enumerate(zip(notices, quantities, strict=True), 1):
        where = (notice.line, notice.week, notice.item, descriptions.get(notice.item or ""))
        body.append((rank, TITLES[notice.kind], *where, notice.message, quantity, notice.hours))
    groups = [
        ColumnGroup(["Rank"], WHOLE),
        *text_columns("Exception", "Line"),
        ColumnGroup(["Week"], DATE),
        *text_columns("Item", "Description"),
        ColumnGroup(["What happens, and why"], prose_width=80),
        ColumnGroup(["Quantity"], fitting_format(filter(None, quantities))),
        ColumnGroup(["Hours"], HOURS),
    ]
    note = (
        f"{counted(len(notices), 'exception')}, worst first." if notices else "This plan has no exceptions."
    )
    sheet = table_sheet("Exceptions", groups, body, note=note)
    return replace(sheet, formats=(*sheet.formats, *severity_formats(notices, body_of(sheet).top, 2)))


def severity_formats(notices: Sequence[Notice], top: int, column: int) -> list[Format]:
    """Colours for the titles of notices that are listed, worst first, from the row ``top``."""
    formats = []
    for style, kinds in _COLOURED:
        if rows := [row for row, notice in enumerate(notices, top) if notice.kind in kinds]:
            formats.append(Format(Area(rows[0], column, rows[-1], column), style))
    return formats
