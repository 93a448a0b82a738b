"""Each line's hours by week: its usual ones, and what Calendar has in their place."""

from collections.abc import Collection
from dataclasses import dataclass, field

from welch_xl.limits import MAX_WEEKS
from welch_xl.model.problem import Settings
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.tables.quantities import week_of


@dataclass
class LineCalendar:
    """One line's weeks that Calendar or Downtime make unusual, from 0. Some may be past the horizon."""

    hours: dict[int, float] = field(default_factory=dict)
    overtime: dict[int, float] = field(default_factory=dict)

    @property
    def weeks(self) -> int:
        """How many weeks the rows span, from the plan's first."""
        return 1 + max([-1, *self.hours, *self.overtime])


def read_calendar(
    block: Block | None, lines: Collection[str], settings: Settings | None, findings: Findings, version: int
) -> dict[str, LineCalendar]:
    """In format version 1, rows past the horizon mean nothing."""
    calendars = {line: LineCalendar() for line in lines}
    rows: dict[tuple[str, int], int] = {}
    if block is None or settings is None:
        return calendars
    reach = settings.weeks + (MAX_WEEKS if version > 1 else 0)
    for row in block.rows:
        line, day = block.text(row, "Line"), block.day(row, "Week")
        if not line or day is None or not 0 <= (week := week_of(day, settings)) < reach:
            continue
        # A row past the horizon only adds stock to the last week, so it stops no plan.
        tell = findings.fault if week < settings.weeks else findings.warn
        hours, overtime = (block.number(row, column) for column in ("Hours", "Overtime hours"))
        if line not in lines:
            tell(block.place(row, "Line"), f"line {line} is not on Lines. Type one of: {listing(lines)}.")
        elif rows.setdefault((line, week), row) != row:
            tell(
                block.place(row, "Week"),
                f"line {line} has another row for the week of {day}, in "
                f"{block.place(rows[line, week], 'Week').cell}. Keep one row, with the whole week's hours.",
            )
        elif hours is None and overtime is None:
            if not (block.is_spoiled(row, "Hours") or block.is_spoiled(row, "Overtime hours")):
                tell(
                    block.place(row, "Hours" if block.column("Hours") else "Week"),
                    f"line {line} has no Hours for the week of {day}. Type them, or 0 to close the line.",
                )
        else:
            if hours is not None:
                calendars[line].hours[week] = hours
            if overtime is not None:
                calendars[line].overtime[week] = overtime
            if hours == 0 and overtime:
                findings.warn(
                    block.place(row, "Overtime hours"),
                    f"line {line} is closed in the week of {day}, and a closed week has no overtime. Type "
                    "the hours under Hours if it is to work.",
                )
    return calendars
