"""Demand, stock and firm lots, by item and by the plan's weeks."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, timedelta

from welch_xl.cells.codes import Codes
from welch_xl.cells.limits import MOST_WEEKS
from welch_xl.errors import Place
from welch_xl.model.notices import units
from welch_xl.model.problem import TOLERANCE, FirmLot, Settings
from welch_xl.tables.block import Block, Column
from welch_xl.tables.findings import Findings, listing
from welch_xl.tables.headings import DATED


def week_of(day: date, settings: Settings) -> int:
    """The seven-day bucket that a date falls in, counted from 0 at Plan start."""
    return (day - settings.plan_start).days // 7


def suggestion(code: str, known: Collection[str]) -> str:
    nearest = Codes(known).nearest(code)
    return f" (is it {nearest}?)" if nearest else ""


def read_demand(
    block: Block, items: Collection[str], settings: Settings, findings: Findings
) -> dict[str, list[float]]:
    """Each item's demand for the horizon, and on to the last later week in which it has some."""
    sums: dict[str, dict[int, float]] = {code: defaultdict(float) for code in items}
    negative: dict[tuple[str, int], Place] = {}
    covered: set[int] = set()
    past = 0.0
    for row, code, day, column in _dated_cells(block):
        quantity = block.number(row, column)
        week = week_of(day, settings)
        covered.add(week)
        if quantity and code in sums:
            if week < 0:
                past += quantity
            elif week < settings.weeks + MOST_WEEKS:
                sums[code][week] += quantity
                if quantity < 0:
                    negative[code, week] = block.place(row, column)
    for (code, week), place in negative.items():
        if sums[code][week] < -TOLERANCE:
            findings.warn(
                place,
                f"item {code}, week of {_start(week, settings)} has a negative demand of "
                f"{units(sums[code][week])}, which was taken as 0. Put returns in Inventory.",
            )
        sums[code][week] = max(sums[code][week], 0.0)
    if block.rows:
        _match_items(block, items, [block.text(row, "Item") for row in block.rows], "no demand", findings)
        _check_cover(block, covered, past, settings, findings)
    else:
        findings.fault(block.place(None, "Item"), "there is no demand. Type or paste it under the headings.")
    return {
        code: [
            weeks.get(week, 0.0)
            for week in range(max([settings.weeks - 1, *(w for w in weeks if weeks[w])]) + 1)
        ]
        for code, weeks in sums.items()
    }


def read_stock(block: Block, items: Collection[str], findings: Findings) -> dict[str, float]:
    stock: dict[str, float] = defaultdict(float)
    codes = [block.text(row, "Item") for row in block.rows]
    for row, code in enumerate(codes):
        stock[code] += block.number(row, "On hand") or 0.0
    _match_items(block, items, codes, "no stock", findings)
    return stock


def read_firm_lots(
    block: Block, items: Collection[str], settings: Settings, findings: Findings
) -> dict[str, dict[int, FirmLot]]:
    lots: dict[str, dict[int, FirmLot]] = defaultdict(dict)
    for row in block.rows:
        code, day, quantity = block.text(row, "Item"), block.day(row, "Week"), block.number(row, "Quantity")
        if not code or day is None or not 0 <= (week := week_of(day, settings)) < settings.weeks:
            continue
        if code not in items:
            findings.fault(
                block.place(row, "Item"),
                f"item {code} is not on Items{suggestion(code, items)}. Correct the code, or delete the row.",
            )
        elif week in lots[code]:
            findings.fault(
                block.place(row, "Week"),
                f"item {code} has another firm lot in the week of {_start(week, settings)}, at "
                f"{lots[code][week].place}. Add them up in one row.",
            )
        elif quantity is not None:
            lots[code][week] = FirmLot(quantity, block.place(row, "Quantity"))
    return lots


def _start(week: int, settings: Settings) -> date:
    return settings.plan_start + timedelta(weeks=week)


def _dated_cells(block: Block) -> Iterator[tuple[int, str, date, Column]]:
    """The row, item, date and column of each filled cell of demand, in either layout."""
    item, week, quantity = (block.column(name) for name in ("Item", "Week", "Quantity"))
    dated = [(column.heading, column) for column in block.columns if column.field is DATED]
    for row in block.rows:
        code = block.text(row, item or "Item")
        for day, column in [(block.day(row, week), quantity)] if week and quantity else dated:
            if isinstance(day, date) and column.cells[row] is not None:
                yield row, code, day, column


def _match_items(
    block: Block, items: Collection[str], codes: list[str], outcome: str, findings: Findings
) -> None:
    """A stranger beside a planned item that has no row may be that item misspelt, and stops the plan."""
    first_rows: dict[str, int] = {}
    wide = block.column(DATED.name) is not None
    for row, code in enumerate(codes):
        if first_rows.setdefault(code, row) != row and wide and code in items:
            findings.warn(
                block.place(row, "Item"),
                f"item {code} also stands in {block.place(first_rows[code], 'Item').cell}, and the rows "
                "were added up. If one is a copy, delete it.",
            )
    absent = [code for code in items if code not in first_rows]
    strangers = [code for code in first_rows if code and code not in items]
    if absent and strangers:
        for code in strangers:
            findings.fault(
                block.place(first_rows[code], "Item"),
                f"item {code} is not on Items, and there is no row for {listing(absent, 3)}. Correct the "
                "code; if it is right, add the missing rows with 0.",
            )
    elif strangers:
        findings.warn(
            block.place(first_rows[strangers[0]], "Item"),
            f"not on Items, and left out of the plan: {listing(strangers)}. Correct the codes, or add them "
            "to Items.",
        )
    elif absent and "" not in first_rows:
        findings.warn(
            Place(block.grid.name),
            f"there is no row for {listing(absent)}, so the plan assumes {outcome}. Add the figures, or a 0.",
        )


def _check_cover(
    block: Block, covered: set[int], past: float, settings: Settings, findings: Findings
) -> None:
    sheet = Place(block.grid.name)
    if any(
        fault.place and fault.place.sheet == sheet.sheet and "date" in fault.message
        for fault in findings.faults
    ):
        return  # the weeks that seem to be missing may be those whose dates could not be read
    last = max(covered, default=-1)
    if covered and last < 0:
        findings.fault(
            sheet,
            f"all the demand is dated before Plan start, {settings.plan_start}. Correct Plan start, or "
            "bring the demand up to date.",
        )
        return
    if past:
        findings.warn(
            sheet,
            f"{units(past)} units dated before Plan start, {settings.plan_start}, were left out. If they "
            "are still owed, date them in week 1.",
        )
    if last < settings.weeks - 1:
        findings.warn(
            sheet,
            "the demand stops short of the horizon: there is none from the week of "
            f"{_start(last + 1, settings)} on, which is {settings.weeks - last - 1} of the plan's "
            f"{settings.weeks} weeks. Extend the demand, or lower Weeks on Settings.",
        )
    if block.column(DATED.name):
        headed = {
            week_of(column.heading, settings) for column in block.columns if isinstance(column.heading, date)
        }
        if gaps := [
            str(_start(week, settings)) for week in range(min(last, settings.weeks)) if week not in headed
        ]:
            findings.warn(
                sheet,
                f"there is no column for the week of {listing(gaps, 6)}, so the plan assumes no demand "
                "then. Check the dates and Plan start.",
            )
