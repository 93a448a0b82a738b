"""A table as a formatted sheet, and values made safe for any cell."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate

from welch_xl.model.exceptions import decimals_for
from welch_xl.report.description import TEXT, Area, Format, Rule, Sheet, Style, Value
from welch_xl.report.palette import ASIDE, DATE, HAIRLINE, HEADING, NAVY, TITLE, WHOLE

NOTE_HEIGHT = 21  # in points, of a note that is not wrapped
_LONGEST_TEXT = 32_767  # in UTF-16 units, as Excel counts
_WIDEST = 45
_WIDEST_NOTE = 150  # characters; it stays on the screen, and on the first page across
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class ColumnGroup:
    """Neighbouring columns that look alike and share a width: one range, however many weeks there are."""

    headings: Sequence[Value]
    number_format: str = TEXT
    prose_width: float | None = None  # set for sentences, which wrap
    least_width: float = 8
    heading_format: str = ""  # for headings that are dates

    @property
    def style(self) -> Style:
        if self.prose_width:
            return Style(wrap=True, align="left")
        return Style(self.number_format, align="left" if self.number_format in (TEXT, DATE) else "right")


def text_columns(*headings: str) -> list[ColumnGroup]:
    return [ColumnGroup([heading]) for heading in headings]


def own_column(heading: str | date, cells: Iterable[object]) -> ColumnGroup:
    """A column of the planner's own: text, which wraps if it is long, or figures shown in full."""
    filled = [cell for cell in cells if cell is not None]
    if filled and all(isinstance(cell, str) for cell in filled):
        return ColumnGroup([heading], prose_width=95 if max(len(str(c)) for c in filled) > _WIDEST else None)
    return ColumnGroup([heading], "General")


def table_sheet(
    name: str,
    groups: Sequence[ColumnGroup],
    body: Sequence[Sequence[object]],
    *,
    note: str | None = None,
    totals: Sequence[Sequence[object]] = (),
) -> Sheet:
    """A filtered table with frozen headings. With a note it has a title; else its headings are in row 1.

    An empty row parts the totals from the body, so that sorting leaves them alone.
    """
    above = [] if note is None else [[name], [note]]
    top = len(above) + 2
    headings = [heading for group in groups for heading in group.headings]
    rows = rectangle([*above, headings, *body, *([[], *totals] if totals else [])])
    table = Area(top - 1, 1, top - 1 + len(body), len(headings))
    widths: list[float] = []
    formats, align = [], None
    for group in (group for group in groups if group.headings):
        left, right = len(widths) + 1, len(widths) + len(group.headings)
        widths += [_width(group, [row[left - 1 : right] for row in rows[top - 1 :]])] * len(group.headings)
        style = (
            replace(group.style, indent=1) if (align, group.style.align) == ("right", "left") else group.style
        )
        align = style.align
        formats.append(Format(Area(top - 1, left, len(rows), right), style))
        if group.heading_format:
            formats.append(Format(Area(top - 1, left, top - 1, right), Style(group.heading_format)))
    lines = max(
        len(textwrap.wrap(heading, int(width))) if isinstance(heading, str) else 1
        for heading, width in zip(headings, widths, strict=True)
    )
    heading_row = Area(top - 1, 1, top - 1, len(headings))
    # The last line of the heading row is left to the filter buttons.
    height = 15 * min(lines, 4) + 14
    formats.append(Format(heading_row, replace(HEADING, wrap=True, vertical="top", height=height)))
    if body:
        formats.append(Format(replace(table, top=top), Style(line_above=HAIRLINE, vertical="center")))
    if note is not None:
        formats += [
            Format(Area(1, 1, 1, 1), TITLE),
            Format(Area(2, 1, 2, 1), replace(ASIDE, vertical="top", height=NOTE_HEIGHT)),
        ]
    return Sheet(name, rows, tuple(widths), tuple(formats), filter=table, frozen_rows=top - 1)


def with_wrapped_note(sheet: Sheet) -> Sheet:
    """A table sheet whose note wraps within the printed columns."""
    printed = sheet.widths[: sheet.print_area.right] if sheet.print_area else sheet.widths
    right = max(1, sum(edge <= _WIDEST_NOTE for edge in accumulate(printed)))
    paragraphs = str(sheet.rows[1][0]).splitlines()
    lines = sum(len(textwrap.wrap(paragraph, int(sum(printed[:right])))) for paragraph in paragraphs)
    wrapped = Style(merge=True, wrap=True, height=15 * min(lines, 20) + 8)
    return replace(sheet, formats=(*sheet.formats, Format(Area(2, 1, 2, right), wrapped)))


def body_of(sheet: Sheet) -> Area:
    """The rows under a table sheet's headings; one empty row if there are none."""
    assert sheet.filter
    return replace(
        sheet.filter, top=sheet.filter.top + 1, bottom=max(sheet.filter.bottom, sheet.filter.top + 1)
    )


def divider(area: Area, column: str) -> Rule:
    """A line above each row where the column changes."""
    return Rule(area, f"${column}{area.top}<>${column}{area.top - 1}", Style(line_above=NAVY))


def rectangle(rows: Sequence[Sequence[object]]) -> tuple[tuple[Value, ...], ...]:
    """Rows of one length, of values that any workbook can hold.

    >>> rectangle([["bell\\a", float("nan")], [""]])
    (('bell ', None), (None, None))
    """
    width = max(map(len, rows))
    return tuple((*map(_cell, row), *[None] * (width - len(row))) for row in rows)


def clean(text: str) -> str:
    text = _NOT_IN_XML.sub(" ", text.replace("\r\n", "\n"))
    if len(text) * 2 <= _LONGEST_TEXT:
        return text
    return text.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", errors="ignore")


def fitting_format(numbers: Iterable[float], most_decimals: int = 3) -> str:
    """The number format with the fewest decimals that shows all the numbers.

    >>> fitting_format([1200, 5]), fitting_format([0.5, 1.25])
    ('#,##0', '#,##0.00')
    """
    return decimal_format(decimals_for(numbers, most_decimals))


def decimal_format(decimals: int) -> str:
    return f"{WHOLE}.{'0' * decimals}".rstrip(".")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shown_width(value: Value, number_format: str = TEXT) -> float:
    """About how many digits' room a value takes."""
    if isinstance(value, str):
        wide = 0 if value.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in value)
        return len(value) + wide + sum(map(str.isupper, value)) / 4
    if isinstance(value, date):
        return len(number_format) + 1 if "d" in number_format else len(DATE)
    if value is None:
        return 0
    if "0" not in number_format:
        return len(f"{value:.10g}")
    scale = 100 if "%" in number_format else 1
    return len(f"{value * scale:,.0f}") + len(number_format.split(";")[0].partition("0")[2])


def _cell(value: object) -> Value:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, int | date):
        return value
    return clean(str(value)) or None


def _width(group: ColumnGroup, rows: Sequence[Sequence[Value]]) -> float:
    if group.prose_width:
        return group.prose_width
    words = [w for h in group.headings for w in (h.split() if isinstance(h, str) else [h])]
    values = {value for row in rows for value in row}
    widest = max((shown_width(word, group.heading_format) for word in words), default=0)
    widest = max([widest, *(shown_width(value, group.number_format) for value in values)])
    if group.number_format == TEXT:
        widest = max(widest, *map(shown_width, group.headings))
    return min(_WIDEST, max(group.least_width, math.ceil(widest) + 2))
