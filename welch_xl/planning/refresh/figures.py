"""The extracts' quantities, by the plan's items and weeks."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from welch_xl.errors import Fault, InputError, Place
from welch_xl.limits import MAX_WEEKS
from welch_xl.model.exceptions import units
from welch_xl.model.problem import Problem
from welch_xl.planning.refresh.downloads import STALE_DAYS, Download
from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.grid import AmbiguousError
from welch_xl.reading.detect.findings import listing
from welch_xl.reading.tables.schema import ORDERS, RECEIPTS, SCHEMAS

_SPARSE = [schema.extract for schema in SCHEMAS if schema.sparse]
_MOST_LISTED = 50
_ORDERS_FILE = re.compile("order|open|backlog|auftr", re.IGNORECASE)
_JUMP = 5  # times; a lost or added decimal place is 10, and ordinary weeks stay well under this


@dataclass
class Figures:
    """One table's new quantities. Stock stands in week 0, and overdue orders and receipts before it."""

    place: Place
    by_item: dict[str, dict[int, float]] = field(default_factory=dict)
    weeks: int = 0  # as far as the extracts reach
    listed: set[int] = field(default_factory=set)  # the weeks that some item has a figure for, be it 0
    # The dated parts of each item's stock, by Available from and Use by.
    dated: dict[str, dict[tuple[date | None, date | None], float]] = field(default_factory=dict)
    report: list[str] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def amount(self, code: str, week: int) -> float:
        return round(float(self.by_item.get(code, {}).get(week, 0.0)), 6)

    def total(self, weeks: int) -> float:
        return sum(
            amount for by_week in self.by_item.values() for week, amount in by_week.items() if week < weeks
        )


def gather(
    downloads: Sequence[Download],
    planned: Sequence[str],
    start: date,
    horizon: int,
    excused: Collection[str] = (),
) -> Figures:
    """Add up the files of one table. The ``excused`` items need no row."""
    figures = Figures(Place(" and ".join(download.path.name for download in downloads)))
    for download in downloads:
        figures.report += download.extract.report
        figures.warnings += download.extract.warnings
        if download.age_days > STALE_DAYS:
            message = f"the file is {download.age_days:.0f} days old. Check that this week's was downloaded."
            figures.warnings.append(Fault(download.place, message))
        matches = _matches(download, planned, figures.warnings)
        _add(figures, download, matches, start, horizon)
        for (code, available, use_by), quantity in download.extract.dated_stock.items():
            if code in matches:
                figures.dated.setdefault(matches[code], defaultdict(float))[available, use_by] += quantity
    table = downloads[0].extract.table
    if table == "demand" and not figures.weeks:
        message = (
            f"all the demand is dated before the new Plan start, {start}. Download this week's extract, or "
            "give the right date in Next start (--start)."
        )
        raise InputError(Fault(figures.place, message))
    absent = [code for code in planned if code not in figures.by_item and code not in excused]
    if absent and table not in _SPARSE:
        message = (
            f"there is no row for {listing(absent, _MOST_LISTED)}, so the plan assumes no "
            f"{'demand' if table == 'demand' else 'stock'}. Check the extract's selection."
        )
        figures.warnings.append(Fault(figures.place, message))
    return figures


def _matches(download: Download, planned: Sequence[str], warnings: list[Fault]) -> dict[str, str]:
    """The planned item for each of the extract's codes that means one."""
    known = Codes(planned)
    codes = sorted({code for code, _ in download.extract.quantities})
    spellings: dict[str, list[str]] = defaultdict(list)
    faults = []
    for code in codes:
        try:
            if item := known.match(code):
                spellings[item].append(code)
        except AmbiguousError as error:
            faults.append(f"an item {error}. Export the codes as text, with their zeros and capitals.")
    matches = {}
    for item, alike in spellings.items():
        if item not in alike and len(alike) > 1:
            faults.append(f"{listing(alike)} could each be item {item}. Spell it on Items as the host does.")
        matches[item if item in alike else alike[0]] = item
    if not matches and not faults and download.extract.table not in _SPARSE:
        faults.append(
            f"none of its items, such as {listing(codes, 3)}, is on Items. Check the file and Item column."
        )
    if faults:
        raise InputError(Fault(download.place, message) for message in faults)
    if strangers := [code for code in codes if code not in matches]:
        message = f"not on Items, and left out: {listing(strangers, _MOST_LISTED)}. Add those that you make."
        warnings.append(Fault(download.place, message))
    return matches


def _add(figures: Figures, download: Download, matches: dict[str, str], start: date, horizon: int) -> None:
    past_due = later = remote = 0.0
    days, table = set(), download.extract.table
    keeps_overdue = table == RECEIPTS.extract or (table == ORDERS.extract and download.past_due != "drop")
    for (code, day), quantity in download.extract.quantities.items():
        if code not in matches:
            continue
        by_week = figures.by_item.setdefault(matches[code], defaultdict(float))
        week = (day - start).days // 7 if day else 0
        days.add(day)
        if week >= horizon + MAX_WEEKS:
            remote += quantity
            continue
        past_due += quantity * (week < 0)
        later += quantity * (week >= horizon)
        if week < 0 and keeps_overdue:
            by_week[-1 if table == ORDERS.extract else week] += quantity
        elif week >= 0 or download.past_due == "count":
            by_week[max(week, 0)] += quantity
            figures.listed.add(max(week, 0))
            figures.weeks = max(figures.weeks, max(week, 0) + 1 if day else 0)
    if past_due and keeps_overdue:
        fate = "come on top of week 1" if table == ORDERS.extract else "are left out of the plan"
        figures.report.append(
            f"{download.place}: {units(past_due)} units are dated before {start}, and {fate}."
        )
    elif past_due:
        fate = "counted in week 1" if download.past_due == "count" else "dropped"
        told = f"{units(past_due)} units dated before {start} are past due, and were {fate}."
        figures.report.append(f"{download.place}: {told}")
        if not download.past_due:
            remedy = "Set Past due on the Extracts sheet: count for open orders, drop for a forecast."
            figures.warnings.append(Fault(download.place, f"{told} {remedy}"))
    if later:
        figures.report.append(
            f"{download.place}: {units(later)} units past the horizon are kept on {table.title()}."
        )
    if remote:
        message = f"{units(remote)} units dated years past the horizon were left out. Check their dates."
        figures.warnings.append(Fault(download.place, message))
    offsets = [(day - start).days for day in days if day]
    if (
        table not in _SPARSE
        and len(offsets) > 1
        and min(offsets) == -1
        and all(offset % 7 == 6 for offset in offsets)
    ):
        message = (
            "every date is the day before a week of the plan, and was taken as a week's last day. If the "
            "host's weeks begin on that day, make Plan start such a day."
        )
        figures.warnings.append(Fault(download.place, message))


def weigh_stock(figures: Figures, before: Problem) -> None:
    old = sum(item.on_hand for item in before.items)
    _warn_of_jump(figures, old, figures.total(1), "the total")


def weigh_demand(figures: Figures, before: Problem, start: date, *, open_orders: bool) -> None:
    """Compare with the demand that is being replaced, and keep what a forecast said of later weeks."""
    old = _demand_from(before, start)
    known = max(
        (week + 1 for demand in old.values() for week, amount in enumerate(demand) if amount), default=0
    )
    shared = min(known, figures.weeks)
    overlap = sum(sum(demand[:shared]) for demand in old.values())
    _warn_of_jump(figures, overlap, figures.total(shared), "the total of the same weeks")
    _warn_of_emptied_weeks(figures, old, start)
    if not (later := sum(sum(demand[shared:]) for demand in old.values())):
        return
    told = f"the extract ends after week {shared}. The {units(later)} units that Demand had for later weeks"
    # An order that is no longer listed is no longer open, and a short extract is no forecast of the horizon.
    if open_orders or shared < before.settings.weeks - 1:
        figures.warnings.append(
            Fault(figures.place, f"{told} are gone: export more weeks if they still stand.")
        )
        return
    figures.report.append(f"{figures.place}: {told} stay.")
    figures.weeks = known
    figures.listed.update(range(shared, known))
    for code in figures.by_item:
        figures.by_item[code].update(list(enumerate(old[code]))[shared:])


def point_out_orders(downloads: Sequence[Download], version: int) -> list[Fault]:
    """Files of demand are added up, which counts twice the orders that a forecast already allows for."""
    orders = [
        download
        for download in downloads
        if download.extract.looks_like_orders
        or download.past_due == "count"
        or _ORDERS_FILE.search(download.path.stem)
    ]
    message = (
        "this looks like open orders, and was added to the other demand. If the forecast includes these "
        f"orders, they count twice: {'set Format version to 2 on Settings, and ' * (version < 2)}set its "
        "Table to orders on the Extracts sheet."
    )
    return [Fault(download.place, message) for download in orders if len(orders) < len(downloads)]


def refuse_missed_week(downloads: Sequence[Download], before: Problem, start: date) -> None:
    """Stop where the forecast begins after ``start``, and demand was expected in the weeks between.

    Open orders say nothing of that: they may begin in any week.
    """
    forecasts = [download for download in downloads if download.past_due != "count"]
    days = {day for download in forecasts for _, day in download.extract.quantities if day}
    missed = (min(days, default=start) - start).days // 7
    old = _demand_from(before, start)
    if any(_has_demand(old, week) for week in range(min(missed, before.settings.weeks))):
        first = start + timedelta(weeks=missed)
        message = (
            f"the demand begins in the week of {first}, but the plan would move on only to {start}, and "
            f"have no demand until then. If a week was missed, give {first} in Next start on Settings "
            f"(--start {first}). If there is really none before then, give {start}."
        )
        raise InputError(Fault(forecasts[0].place, message))


def _warn_of_emptied_weeks(figures: Figures, old: dict[str, tuple[float, ...]], start: date) -> None:
    """A host may print a week that it has dropped as 0 or as blanks."""
    filled = {week for by_week in figures.by_item.values() for week, amount in by_week.items() if amount}
    if not (emptied := [week for week in sorted(figures.listed - filled) if _has_demand(old, week)]):
        return
    weeks = listing([str(start + timedelta(weeks=week)) for week in emptied], 6)
    message = f"no item has demand in the week of {weeks}, though Demand had some. Check the extract."
    if first := min(filled, default=0):
        message += f" If a week was missed, give {start + timedelta(weeks=first)} in Next start (--start)."
    figures.warnings.append(Fault(figures.place, message))


def _demand_from(before: Problem, start: date) -> dict[str, tuple[float, ...]]:
    rolled = (start - before.settings.plan_start).days // 7
    return {item.code: item.plain_forecast[rolled:] for item in before.items}


def _has_demand(demand: dict[str, tuple[float, ...]], week: int) -> bool:
    return any(any(weekly[week : week + 1]) for weekly in demand.values())


def _warn_of_jump(figures: Figures, old: float, new: float, subject: str) -> None:
    if old > 0 and not 1 / _JUMP < new / old < _JUMP:
        message = (
            f"{subject} has jumped from {units(old)} to {units(new)}. Check Implied decimals on the "
            "Extracts sheet, and the extract's unit."
        )
        figures.warnings.append(Fault(figures.place, message))
