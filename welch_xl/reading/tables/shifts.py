"""Shifts and Downtime: each line's timetable, and the hours that it leaves in each week."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, datetime, timedelta
from itertools import product

from welch_xl.limits import MAX_WEEKS
from welch_xl.model.problem import Settings
from welch_xl.model.timetable import DAY, WEEK, Shift, Span, Timetable, joined, midnight, without
from welch_xl.reading.cells.times import WEEKDAYS, minutes_of_day, weekdays
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.hours import LineCalendar
from welch_xl.reading.tables.matrix import ANY
from welch_xl.reading.tables.schema import DOWNTIME, HOURS_PER_WEEK, LINES, SHIFTS

_ROUNDING = 0.05  # hours; Hours per week may be typed to a tenth

_Stops = dict[int, Span]  # by row on Downtime


def read_timetables(
    book: Book,
    line_rows: Mapping[str, int],
    calendars: Mapping[str, LineCalendar],
    settings: Settings | None,
    findings: Findings,
) -> dict[str, Timetable]:
    """The timetable of each line that has shifts. The weeks that downtime shortens join its calendar."""
    block, downtime = book.blocks.get(SHIFTS), book.blocks.get(DOWNTIME)
    shifts, faulty = _read_shifts(block, line_rows, findings) if block else ({}, set())
    if "" in faulty or (block is None and any(book.concerns(fault, SHIFTS) for fault in findings.faults)):
        faulty = set(line_rows)  # it cannot be told whose shifts are missing
    stops = _read_downtime(downtime, line_rows, {*shifts, *faulty}, findings) if downtime else {}
    timetables = {
        line: Timetable(tuple(sorted(own)), tuple(joined(stops.get(line, {}).values())))
        for line, own in shifts.items()
    }
    for line, row in line_rows.items():
        if line not in faulty:
            _check_hours(book.blocks[LINES], row, block, timetables.get(line), findings)
        if downtime and settings and line in timetables and line not in faulty:
            _take_out(
                downtime, stops.get(line, {}), line, timetables[line], calendars[line], settings, findings
            )
    return timetables


def _read_shifts(
    block: Block, lines: Collection[str], findings: Findings
) -> tuple[dict[str, list[Shift]], set[str]]:
    """Each line's shifts, and the lines that have a faulty row; "" stands for a line that is not known."""
    rows: dict[str, dict[Shift, int]] = defaultdict(dict)
    faulty = set()
    for row in block.rows:
        line, days, start, end = (block.text(row, field) for field in SHIFTS.columns)
        if line and line not in lines:
            findings.fault(
                block.place(row, "Line"), f"line {line} is not on Lines. Type one of: {listing(lines)}."
            )
        if not (line in lines and days and start and end):
            faulty.add(line if line in lines else "")
            continue
        begins, ends = (timedelta(minutes=minutes_of_day(text)) for text in (start, end))
        own = [Shift((day * DAY + begins) % WEEK, (ends - begins) % DAY or DAY) for day in weekdays(days)]
        clashes = ((new, old) for new, old in product(own, rows[line]) if _overlap(new, old))
        if clash := next(clashes, None):
            other = rows[line][clash[1]]
            findings.fault(
                block.place(row, "Start"),
                f"line {line}: the shift from {WEEKDAYS[clash[0].start.days]} {start} to {end} overlaps the "
                f"one in {block.place(other, 'Start').cell}, from {WEEKDAYS[clash[1].start.days]} "
                f"{block.text(other, 'Start')} to {block.text(other, 'End')}. Change one of them.",
            )
            faulty.add(line)
        else:
            rows[line] |= dict.fromkeys(own, row)
    return {line: list(own) for line, own in rows.items() if own}, faulty


def _overlap(one: Shift, other: Shift) -> bool:
    return (other.start - one.start) % WEEK < one.length or (one.start - other.start) % WEEK < other.length


def _check_hours(
    lines: Block, row: int, shifts: Block | None, timetable: Timetable | None, findings: Findings
) -> None:
    line, typed = lines.text(row, "Line"), lines.number(row, HOURS_PER_WEEK)
    place = lines.place(row, HOURS_PER_WEEK)
    if timetable is None:
        if typed is None and not lines.is_spoiled(row, HOURS_PER_WEEK):
            findings.fault(
                place, f"line {line} has no Hours per week. Type them, or give it a row on Shifts."
            )
    elif shifts and typed is not None and abs(typed - timetable.usual_hours) > _ROUNDING:
        first = next(each for each in shifts.rows if shifts.text(each, "Line") == line)
        findings.fault(
            place,
            f"line {line} has {typed:g} Hours per week, but its shifts, from {shifts.place(first, 'Line')}, "
            f"come to {round(timetable.usual_hours, 2):g}. Correct the one or the other, or empty this cell.",
        )


def _read_downtime(
    block: Block, lines: Collection[str], with_shifts: Collection[str], findings: Findings
) -> dict[str, _Stops]:
    stops: dict[str, _Stops] = defaultdict(dict)
    left_out = [line for line in lines if line not in with_shifts]
    for row in block.rows:
        line, first, last = block.text(row, "Line"), block.day(row, "From"), block.day(row, "To")
        place = block.place(row, "Line")
        if line and line != ANY and line not in lines:
            findings.fault(
                place, f"line {line} is not on Lines. Type one of: {listing(lines)}; or * for all."
            )
        elif line in left_out or (line == ANY and not with_shifts):
            findings.fault(
                place,
                f"{'no line has' if line == ANY else f'line {line} has no'} shifts to take this downtime out "
                "of. Fill in Shifts, or give the week's hours on Calendar instead.",
            )
        elif line and first and last:
            span = Span(_moment(first), _moment(last) + DAY * (not isinstance(last, datetime)))
            if span.end <= span.start:
                findings.fault(
                    block.place(row, "To"),
                    f"the downtime ends ({_shown(last)}) no later than it begins ({_shown(first)}). Correct "
                    "From or To.",
                )
                continue
            for stopped in with_shifts if line == ANY else [line]:
                stops[stopped][row] = span
    everywhere = [row for row in block.rows if block.text(row, "Line") == ANY]
    if everywhere and with_shifts and left_out:
        findings.warn(
            block.place(everywhere[0], "Line"),
            f"* stops only the lines that have Shifts, and not {listing(left_out)}. If those stop too, give "
            "them Shifts, or their hours on Calendar; if not, name the lines here.",
        )
    return stops


def _take_out(
    block: Block,
    stops: _Stops,
    line: str,
    timetable: Timetable,
    calendar: LineCalendar,
    settings: Settings,
    findings: Findings,
) -> None:
    """Weeks past the horizon count too, for building ahead. A week's own Hours on Calendar stand."""
    for week in range(settings.weeks + MAX_WEEKS if stops else 0):
        start = settings.plan_start + week * WEEK
        if midnight(start) >= timetable.downtime[-1].end:
            break
        hours = timetable.hours_in(start)
        if hours == timetable.usual_hours:
            continue
        given = calendar.hours.setdefault(week, hours)
        if given > hours + _ROUNDING and week < settings.weeks:
            shifts = timetable.shifts_in(start)
            row = next(row for row, span in stops.items() if without(shifts, [span]) != shifts)
            findings.warn(
                block.place(row, "From"),
                f"downtime leaves line {line} {round(hours, 2):g} hours of shifts in the week of {start}, "
                f"but Calendar overrules that with {given:g}. If the other {round(given - hours, 2):g} will "
                "not be worked, change Calendar.",
            )


def _moment(day: date) -> datetime:
    return day if isinstance(day, datetime) else midnight(day)


def _shown(day: date) -> str:
    return f"{day:%Y-%m-%d %H:%M}" if isinstance(day, datetime) else str(day)
