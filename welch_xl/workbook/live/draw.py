"""Draw a described sheet in live Excel: its values in one write, then its looks by range."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from itertools import groupby

import xlwings as xw

from welch_xl.reading.cells.grid import Cell, Grid, Unreadable
from welch_xl.report.description import Area, Chart, Format, Rule, Sheet
from welch_xl.workbook.live import native
from welch_xl.workbook.live.formats import in_local_spelling
from welch_xl.workbook.live.optional import optional
from welch_xl.workbook.live.read import area_of

_USUAL_WIDTH = 8.43


def clear(sheet: xw.Sheet) -> None:
    """Empty a sheet without deleting a cell of it, so that formulas which point at it stay whole."""
    with optional("removing a filter"):  # Excel clears only the rows that a filter shows
        native.remove_filter(sheet)
        for table in sheet.tables:
            native.show_all_table_rows(table)
    with optional("resetting rows and columns"):
        used = area_of(sheet.used_range)
        cells = sheet.range(Area(1, 1, used.bottom, used.right).address)
        cells.column_width = _USUAL_WIDTH
        cells.rows.hidden = False
    sheet.clear()
    with optional("removing charts"):
        charts = sheet.charts
        for _ in range(len(charts)):
            charts(1).delete()


def write(
    sheet: xw.Sheet,
    rows: Sequence[Sequence[Cell]],
    top: int = 1,
    left: int = 1,
    formulas: Mapping[tuple[int, int], str] | None = None,
) -> None:
    """``formulas`` take the place of values, by row and column counted from 0."""
    entries = [
        [(formulas or {}).get((row, column)) or _entry(value) for column, value in enumerate(values)]
        for row, values in enumerate(rows)
    ]
    cells = sheet.range(Area(top, left, top + len(rows) - 1, left + len(rows[0]) - 1).address)
    # Assigning to ``value`` converts in the same way, but first asks Excel some forty questions.
    cells.raw_value = xw.conversion.write(entries, None, {})  # type: ignore[no-untyped-call]


def write_grid(sheet: xw.Sheet, grid: Grid) -> None:
    """Put cells that were read back at the same addresses."""
    if any(grid.rows):
        width = max(map(len, grid.rows))
        rows = [[*row, *[None] * (width - len(row))] for row in grid.rows]
        write(sheet, rows, grid.first_row, grid.first_column)


def _entry(value: Cell) -> object:
    """Excel reads a written string as if it were typed, so 001, 1-2 and =1+1 need the apostrophe."""
    if isinstance(value, Unreadable):
        return value.text
    if isinstance(value, str):
        return f"'{value}"
    return datetime.combine(value, time()) if type(value) is date else value


def dress(book: xw.Book, sheet: xw.Sheet, described: Sheet, symbols: Mapping[str, str]) -> None:
    """Everything but the values. ``symbols`` are ``native.local_format_symbols``."""
    name = described.name
    with optional(f"activating {name}"):
        native.activate(book, sheet)
        native.set_view(book, described)
    with optional(f"column widths of {name}"):
        _size_columns(sheet, described.widths)
    with optional(
        f"row heights of {name}"
    ):  # they follow wrapped text from here on, unless a format fixes them
        sheet.autofit("rows")
    for format_ in _joined(described.formats):
        with optional(f"the format of {name}!{format_.area.address}"):
            apply_format(sheet, format_, symbols)
    for area, rules in groupby(described.rules, lambda rule: rule.area):
        with optional(f"the conditional formats of {name}!{area.address}"):
            add_rules(sheet.range(area.address), rules)
    for (row, column), note in described.notes.items():
        with optional(f"a note on {name}"):
            sheet.range(Area(row, column, row, column).address).add_note(note)
    if described.filter:
        with optional(f"the filter of {name}"):
            native.add_filter(sheet.range(described.filter.address))
    for chart in described.charts:
        with optional(f"the chart {chart.title}"):
            _add_chart(sheet, chart)
    with optional(f"page set-up of {name}"):
        native.set_up_printing(sheet, described)
    if described.rules:
        with optional(f"selecting {name}!A1"):
            sheet.range("A1").select()


def _size_columns(sheet: xw.Sheet, widths: Sequence[float]) -> None:
    left = 1
    for width, alike in groupby(widths):
        right = left + len(list(alike)) - 1
        sheet.range(Area(1, left, 1, right).address).column_width = width
        left = right + 1


def _joined(formats: Iterable[Format]) -> list[Format]:
    """Formats that look alike and stand side by side, made one."""
    joined: list[Format] = []
    for format_ in formats:
        if joined and not format_.style.merge:
            last = joined[-1]
            if format_ == replace(
                last, area=replace(last.area, left=last.area.right + 1, right=format_.area.right)
            ):
                format_ = replace(last, area=replace(joined.pop().area, right=format_.area.right))
        joined.append(format_)
    return joined


def apply_format(sheet: xw.Sheet, format_: Format, symbols: Mapping[str, str]) -> None:
    area, style = format_.area, format_.style
    cells = sheet.range(area.address)
    if style.number_format:
        local = in_local_spelling(style.number_format, symbols)
        if local == style.number_format:
            native.set_format(cells, local)
        else:
            native.set_local_format(cells, local)
    _set_given(
        cells,
        color=style.fill and f"#{style.fill}",
        horizontal_alignment=style.align,
        vertical_alignment=style.vertical,
        wrap_text=style.wrap,
        row_height=style.height,
    )
    if (style.bold, style.size, style.colour) != (None, None, None):
        _set_given(cells.font, bold=style.bold, size=style.size, color=style.colour and f"#{style.colour}")
    if style.line_above:
        for side in ("edge_top", "inside_horizontal")[: area.bottom - area.top + 1]:
            cells.borders[side].color = f"#{style.line_above}"  # a colour alone makes a thin line
    if style.indent:
        native.indent(cells, style.indent)
    if style.merge:
        cells.merge(across=True)


def _set_given(target: object, **properties: object) -> None:
    for name, value in properties.items():
        if value is not None:
            setattr(target, name, value)


def add_rules(cells: xw.Range, rules: Iterable[Rule]) -> None:
    cells.select()  # Excel reads a formula as if it were typed in the active cell
    formats = cells.conditional_formats
    for rule in rules:
        native.add_rule(formats, rule)


def _add_chart(sheet: xw.Sheet, described: Chart) -> None:
    place = sheet.range(described.place.address)
    chart = sheet.charts.add(
        place.left,
        place.top,
        place.width,
        place.height,
        chart_type="column_stacked",
        source=sheet.range(described.values.address),
        plot_by="rows" if described.series_in_rows else "columns",
        style=None,
    )
    chart.title = described.title
    chart.legend.position = "bottom"
    all_drawn = list(chart.series)
    native.set_categories(all_drawn[0], sheet.range(described.categories.address))
    for drawn, series in zip(all_drawn, described.series, strict=True):
        if series.line:
            drawn.chart_type = "line"
        drawn.name = series.name
        native.colour_series(drawn, series.colour, line=series.line)
    native.categories_as_labels(chart)
