"""The lines and their items, put together from the cleaned tables and checked against each other."""

from dataclasses import replace

from welch_xl.errors import Fault, InputError, Place
from welch_xl.limits import HOURS_IN_A_WEEK, MAX_ITEMS, MAX_LINES, MAX_WEEKS
from welch_xl.model.build_ahead import with_build_ahead
from welch_xl.model.item import Item
from welch_xl.model.line import IDLE, Line
from welch_xl.model.problem import Settings
from welch_xl.model.routing import Routing
from welch_xl.model.scenario import Outlook
from welch_xl.model.timetable import Timetable
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.changeovers import changeovers
from welch_xl.reading.tables.hours import LineCalendar, read_calendar
from welch_xl.reading.tables.matrix import ANY
from welch_xl.reading.tables.routings import check_group_sizes, read_routings, with_firm_lots
from welch_xl.reading.tables.schema import CALENDAR, FIRM_LOTS, ITEMS, LINES, ROUTINGS, SCENARIOS
from welch_xl.reading.tables.shifts import read_timetables
from welch_xl.reading.tables.supply import with_demand_and_supply

_ELSEWHERE = " If a second line can make it, give that line a row on Routings."


def read_plant(book: Book, settings: Settings | None, findings: Findings) -> tuple[tuple[Item, ...], Outlook]:
    """Checks all that can be checked. The items and lines are sound only if no fault has been found."""
    lines, items = book.blocks.get(LINES), book.blocks.get(ITEMS)
    line_rows = _rows_by_code(lines, "Line", MAX_LINES, findings)
    item_rows = _rows_by_code(items, "Item", MAX_ITEMS, findings)
    if items is None or not item_rows:
        return (), Outlook()
    planned = with_demand_and_supply(
        {code: _item(items, row, findings) for code, row in item_rows.items()},
        item_rows,
        book,
        settings,
        findings,
    )
    routings = read_routings(items, item_rows, book.blocks.get(ROUTINGS), line_rows, findings)
    if settings and (firm := book.blocks.get(FIRM_LOTS)):
        complete = not any(book.concerns(fault, ROUTINGS) for fault in findings.faults)
        routings = with_firm_lots(routings, firm, line_rows, settings, findings, complete=complete)
    if settings and settings.prices_lateness:
        _require_late_costs(items, item_rows, findings)
    for code in sorted(
        {item.family for item in planned.values() if item.family != item.code} & planned.keys()
    ):
        findings.warn(
            items.place(item_rows[code], "Item"),
            f"{code} is both an item and a family, and in the setup matrices it means the item. Rename the "
            "family.",
        )
    if lines is None or not line_rows:
        return (), Outlook()
    calendars = read_calendar(book.blocks.get(CALENDAR), line_rows, settings, findings, book.version)
    timetables = read_timetables(book, line_rows, calendars, settings, findings)
    weeks, found = settings.weeks if settings else 1, []
    reach = {name: calendar.weeks for name, calendar in calendars.items()}
    beyond = max(weeks + MAX_WEEKS * (SCENARIOS in book.blocks), *reach.values())
    for name, row in line_rows.items():
        own = {code: item for code, item in planned.items() if name in routings[code]}
        on_line = [routings[code][name] for code in own]
        found.append(_line(book, row, own, on_line, calendars[name], timetables.get(name), beyond, findings))
        _point_out(lines, row, found[-1].within(weeks), findings)
    if further := book.blocks.get(ROUTINGS):
        check_group_sizes(found, further)
    at_home = [
        replace(item, home_line=name)
        for name in line_rows
        for code, item in planned.items()
        if next(iter(routings[code]), None) == name
    ]
    if not findings.faults:
        at_home = with_build_ahead(at_home, found, weeks, reach)
    return tuple(at_home), Outlook(tuple(found), reach)


def _line(
    book: Book,
    row: int,
    items: dict[str, Item],
    routings: list[Routing],
    calendar: LineCalendar,
    timetable: Timetable | None,
    weeks: int,
    findings: Findings,
) -> Line:
    """The line of a row on Lines, with its hours for so many weeks."""
    lines = book.blocks[LINES]
    name, continuous = lines.text(row, "Line"), lines.text(row, "Mode") == "continuous"
    setup = _current_setup(lines, row, list(items), findings) if continuous else None
    unsure = lines.is_spoiled(row, "Mode")
    costs, hours = changeovers(
        name,
        list(items.values()),
        book.matrices_of(name) if items else [],
        findings,
        starts_idle=not unsure and (not continuous or lines.text(row, "Current setup") in ("", IDLE)),
        ends_idle=not (continuous or unsure),
    )
    usual = timetable.usual_hours if timetable else lines.number(row, "Hours per week") or 0.0
    frozen = lines.number(row, "Frozen weeks")
    return Line(
        name,
        tuple(routings),
        tuple(calendar.hours.get(week, usual) for week in range(weeks)),
        costs,
        hours,
        continuous,
        setup,
        overtime_hours=lines.number(row, "Overtime hours") or 0.0,
        overtime_cost=lines.number(row, "Overtime cost") or 0.0,
        min_lot_after_changeover=lines.text(row, "Min lot applies") == "after changeover",
        calendar_overtime=calendar.overtime,
        frozen_weeks=None if frozen is None else int(frozen),
        timetable=timetable,
    )


def _point_out(lines: Block, row: int, line: Line, findings: Findings) -> None:
    """Warn of figures on a line's row that are allowed, but can hardly be meant."""
    if max(line.hour_limits) > HOURS_IN_A_WEEK:
        findings.warn(
            lines.place(row, "Hours per week"),
            f"line {line.name} has up to {max(line.hour_limits):g} hours in a week, which has only "
            f"{HOURS_IN_A_WEEK}. Check its hours, overtime and calendar.",
        )
    if (
        (line.overtime_hours or any(line.calendar_overtime.values()))
        and lines.value(row, "Overtime cost") is None
        and not lines.is_spoiled(row, "Overtime cost")
    ):
        findings.warn(
            lines.place(row, "Overtime hours" if line.overtime_hours else "Line"),
            f"line {line.name} has overtime but no Overtime cost, so the plan takes it as free. Type its "
            "cost an hour.",
        )
    if line.min_lot_after_changeover and not (line.continuous or lines.is_spoiled(row, "Mode")):
        findings.warn(
            lines.place(row, "Min lot applies"),
            f"line {line.name} is in idle mode, where every run follows a changeover, so Min lot applies to "
            "all its runs. Set its Mode to continuous, or empty this cell.",
        )


def _rows_by_code(block: Block | None, column: str, most: int, findings: Findings) -> dict[str, int]:
    if block is None:
        return {}
    noun = column.lower()
    if not block.rows:
        findings.fault(
            block.place(None, column), f"there are no {noun}s. Type a row for each under the headings."
        )
    if len(block.rows) > most:
        message = (
            f"there are {len(block.rows):,} {noun}s, and the limit is {most:,}. Split the plant into "
            "several workbooks."
        )
        raise InputError(Fault(Place(block.grid.name), message))
    rows: dict[str, int] = {}
    for row in block.rows:
        if (code := block.text(row, column)) and rows.setdefault(code, row) != row:
            findings.fault(
                block.place(row, column),
                f"{noun} {code} is listed twice: it also stands in {block.place(rows[code], column).cell}. "
                f"Delete one of the rows, or correct its code.{_ELSEWHERE * (column == 'Item')}",
            )
    return rows


def _item(block: Block, row: int, findings: Findings) -> Item:
    def number(column: str) -> float:
        return block.number(row, column) or 0.0

    item = Item(
        block.text(row, "Item"),
        number("Holding cost"),
        demand=(),
        description=block.text(row, "Description"),
        family=block.text(row, "Family"),
        safety_stock=number("Safety stock"),
        safety_weeks=number("Safety weeks"),
        service_level=block.number(row, "Service level"),
        forecast_error=number("Forecast error"),
        lot_multiple=number("Lot multiple") or 1.0,
        max_cover=block.number(row, "Max cover"),
        late_cost=block.number(row, "Late cost"),
        release_weeks=int(number("Release weeks")),
    )
    for column, code in (("Item", item.code), ("Family", item.family)):
        if code.casefold() in (IDLE.casefold(), ANY):
            findings.fault(
                block.place(row, column),
                f"{code} has its own meaning in the setup matrices. Give the {column.lower()} another name.",
            )
    if (
        item.service_level
        and block.value(row, "Forecast error") is None
        and not block.is_spoiled(row, "Forecast error")
    ):
        findings.warn(
            block.place(row, "Service level"),
            f"item {item.code} has a Service level but no Forecast error, so it adds no safety stock. Type "
            "the error in units a week.",
        )
    return item


def _require_late_costs(items: Block, rows: dict[str, int], findings: Findings) -> None:
    remedy = "or set Late demand to avoid on Settings."
    if not items.column("Late cost"):
        message = f"Late demand is price, but there is no Late cost column. Add it and fill it in, {remedy}"
        findings.fault(items.place(None, "Item"), message)
        return
    for code, row in rows.items():
        if items.value(row, "Late cost") is None and not items.is_spoiled(row, "Late cost"):
            message = f"Late demand is price, but item {code} has no Late cost. Type one, {remedy}"
            findings.fault(items.place(row, "Late cost"), message)


def _current_setup(lines: Block, row: int, codes: list[str], findings: Findings) -> str | None:
    setup = lines.text(row, "Current setup")
    if setup in codes:
        return setup
    if setup not in ("", IDLE):
        findings.fault(
            lines.place(row, "Current setup"),
            f"line {lines.text(row, 'Line')} is set up for {setup}, which is not one of its "
            f"items. Type one of them, or leave it empty for Idle.",
        )
    return None
