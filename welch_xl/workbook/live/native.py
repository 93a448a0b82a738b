"""What xlwings has no portable call for: COM on Windows, AppleScript on a Mac. Nothing else uses ``.api``."""

import sys
from typing import Any

import xlwings as xw

from welch_xl.report.description import Area, Sheet, column_letters
from welch_xl.workbook.live.optional import optional

_XL_CATEGORY_SCALE, _XL_CONTINUOUS, _XL_LANDSCAPE, _XL_PAGE_BREAK_MANUAL, _XL_TOP = 2, 1, 2, -4135, -4160
_XL_FORMAT_SYMBOLS = {
    ".": 3,
    ",": 4,
    "y": 19,
    "m": 20,
    "d": 21,
    "General": 26,
}  # in Application.International
_MARGIN_POINTS = 29


def on_mac() -> bool:
    return sys.platform == "darwin"


def activate(book: xw.Book, sheet: xw.Sheet) -> None:
    """xlwings' own ``activate`` fails beside a second Excel, and on a Mac asks to control System Events."""
    book.impl.activate()
    sheet.impl.activate()


def is_protected(sheet: xw.Sheet) -> bool:
    with optional("asking whether a sheet is protected"):
        return _get(sheet.api, "ProtectContents", "protect_contents") is True
    return False


def has_fixed_sheets(book: xw.Book) -> bool:
    with optional("asking whether the workbook is protected"):
        return _get(book.api, "ProtectStructure", "protect_structure") is True
    return False


def is_empty(sheet: xw.Sheet, area: Area) -> bool:
    """False if that cannot be told. Unlike Find, COUNTA sees hidden and filtered rows."""
    with optional("counting filled cells"):
        if not on_mac():
            return bool(sheet.api.Evaluate(f"COUNTA({area.address})") == 0)
        cells = sheet.range(area.address).get_address(external=True)
        return bool(sheet.book.app.api.evaluate(name=f"COUNTA({cells})") == 0)
    return False


def unrounded_values(cells: xw.Range) -> Any:
    """COM rounds cells in a currency format to four decimals, unless it is asked for Value2."""
    return _get(cells.api, "Value2", "value2")


def local_format_symbols(app: xw.App) -> dict[str, str]:
    """What this user's number formats are spelt with, where that is not English. COM goes by it."""
    with optional("asking how number formats are spelt"):
        if not on_mac():
            settings = app.api.International
            symbols = {english: settings[index - 1] for english, index in _XL_FORMAT_SYMBOLS.items()}
            return {
                english: local
                for english, local in symbols.items()
                if isinstance(local, str) and local != english
            }
    return {}


def set_local_format(cells: xw.Range, number_format: str) -> None:
    _set(cells.api, "NumberFormatLocal", "number_format_local", number_format)


def indent(cells: xw.Range, level: int) -> None:
    _set(cells.api, "IndentLevel", "indent_level", level)


def remove_filter(sheet: xw.Sheet) -> None:
    _set(sheet.api, "AutoFilterMode", "autofilter_mode", False)


def show_all_rows(sheet: xw.Sheet) -> None:
    if _get(sheet.api, "FilterMode", "filter_mode") is True:
        _call(sheet.api, "ShowAllData", "show_all_data")


def add_filter(cells: xw.Range) -> None:
    if on_mac():
        cells.api.autofilter_range(field=1)
    else:
        cells.api.AutoFilter(Field=1)


def set_view(book: xw.Book, described: Sheet) -> None:
    """Freeze the headings of the active sheet, and show or hide its gridlines."""
    window = book.api.windows[1] if on_mac() else book.api.Windows(1)
    _set(window, "DisplayGridlines", "display_gridlines", described.gridlines)
    if (described.frozen_rows or described.frozen_columns) and not _get(
        window, "FreezePanes", "freeze_panes"
    ):
        _set(window, "ScrollRow", "scroll_row", 1)  # the split is counted from what is in view
        _set(window, "ScrollColumn", "scroll_column", 1)
        _set(window, "SplitRow", "split_row", described.frozen_rows)
        _set(window, "SplitColumn", "split_column", described.frozen_columns)
        _set(window, "FreezePanes", "freeze_panes", True)


def rule_line_above(rule: xw.ConditionalFormat, colour: str) -> None:
    if on_mac():
        border = rule.impl.api.get_border(which_border=_keyword("border_top"))
        border.line_style.set(_keyword("continuous"))
        border.color.set(tuple(bytes.fromhex(colour)))
    else:
        border = rule.impl.api.Borders(_XL_TOP)
        border.LineStyle = _XL_CONTINUOUS
        border.Color = _com_colour(colour)


def set_categories(series: xw.ChartSeries, cells: xw.Range) -> None:
    """A chart takes its categories from its first series. xlwings sets them on each, at two calls a time."""
    _set(series.api, "XValues", "xvalues", cells.api)


def colour_series(series: xw.ChartSeries, colour: str, *, line: bool) -> None:
    """A new series is solid and visible already, which xlwings would spend calls on."""
    if on_mac():
        setattr(series, "line_color" if line else "fill_color", f"#{colour}")
    else:
        look = series.api.Format
        (look.Line if line else look.Fill).ForeColor.RGB = _com_colour(colour)


def categories_as_labels(chart: xw.Chart) -> None:
    """Otherwise weekly dates get an axis of days, with hairline columns."""
    if on_mac():
        chart.category_axis.api.category_type.set(_keyword("category_scale"))
    else:
        chart.api[1].Axes(1).CategoryType = _XL_CATEGORY_SCALE


def set_up_printing(sheet: xw.Sheet, described: Sheet) -> None:
    setup = sheet.page_setup.api
    rows, columns = described.frozen_rows, described.frozen_columns
    landscape = _keyword("landscape") if on_mac() else _XL_LANDSCAPE
    if _get(setup, "Orientation", "page_orientation") != landscape:  # Excel asks the printer at each of these
        _set(setup, "Orientation", "page_orientation", landscape)
        _set(setup, "Zoom", "zoom", False)
        _set(
            setup, "FitToPagesTall", "fit_to_pages_tall", 9999 if on_mac() else False
        )  # a Mac takes a number
        _set(setup, "PrintTitleRows", "print_title_rows", f"$1:${rows}" if rows else "")
        _set(
            setup,
            "PrintTitleColumns",
            "print_title_columns",
            f"$A:${column_letters(columns)}" if columns else "",
        )
        _set(setup, "LeftMargin", "left_margin", _MARGIN_POINTS)
        _set(setup, "RightMargin", "right_margin", _MARGIN_POINTS)
        _set(setup, "CenterFooter", "center_footer", "&F: &A, printed &D, page &P of &N")
    _set(setup, "FitToPagesWide", "fit_to_pages_wide", described.pages_wide)
    _set(setup, "PrintArea", "print_area", described.print_area.address if described.print_area else "")
    _call(sheet.api, "ResetAllPageBreaks", "reset_all_page_breaks")
    for row in described.page_breaks:
        manual = _keyword("page_break_manual") if on_mac() else _XL_PAGE_BREAK_MANUAL
        _set(sheet.range(f"{row}:{row}").api, "PageBreak", "page_break", manual)


def _com_colour(colour: str) -> int:
    return int.from_bytes(bytes.fromhex(colour), "little")


def _get(api: Any, com: str, mac: str) -> Any:
    return getattr(api, mac).get() if on_mac() else getattr(api, com)


def _set(api: Any, com: str, mac: str, value: object) -> None:
    if on_mac():
        getattr(api, mac).set(value)
    else:
        setattr(api, com, value)


def _call(api: Any, com: str, mac: str) -> None:
    getattr(api, mac if on_mac() else com)()


def _keyword(name: str) -> Any:
    from appscript import k  # installed with xlwings on a Mac alone

    return getattr(k, name)
