"""Each item's demand and supply, from Demand, Orders, Adjustments, Inventory and Receipts."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, timedelta

from welch_xl.errors import Place
from welch_xl.limits import MAX_WEEKS
from welch_xl.model.arrays import TOLERANCE
from welch_xl.model.exceptions import units
from welch_xl.model.item import DatedStock, Item
from welch_xl.model.netting import by_week, planned_demand
from welch_xl.model.problem import Settings
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.quantities import (
    Weekly,
    check_cover,
    match_items,
    read_demand,
    read_weekly,
    week_of,
)
from welch_xl.reading.tables.schema import (
    ADJUSTMENTS,
    AVAILABLE_FROM,
    DEMAND,
    INVENTORY,
    ITEM,
    ITEMS,
    ON_HAND,
    ORDERS,
    RECEIPTS,
    USE_BY,
)


def with_demand_and_supply(
    items: dict[str, Item], rows: Mapping[str, int], book: Book, settings: Settings | None, findings: Findings
) -> dict[str, Item]:
    """``rows`` says where each item stands on Items."""
    inventory = book.blocks.get(INVENTORY)
    if inventory:
        match_items(inventory, items, findings)
    if settings is None:
        return items
    forecast, orders = (read_demand(book.blocks.get(s), items, settings, findings) for s in (DEMAND, ORDERS))
    adjustments = _adjustments(book.blocks.get(ADJUSTMENTS), forecast, items, settings, findings)
    _check_demand(book, forecast, {*orders.sums, *adjustments.sums}, items, settings, findings)
    receipts = _receipts(book.blocks.get(RECEIPTS), items, settings, findings)
    on_hand, dated = _stock(inventory, settings, findings) if inventory else ({}, {})
    reach = min(max(forecast.covered, default=0) + 1, settings.weeks + MAX_WEEKS)
    found = {}
    for code, item in items.items():
        day = book.blocks[ITEMS].day(rows[code], "Last week")
        last = week_of(day, settings) if day else None
        # Up to a last week, weeks that the forecast leaves empty are known to have no demand.
        known = max(settings.weeks, 0 if last is None else min(last + 1, reach))
        parts = forecast.coming(code, known), adjustments.coming(code), orders.coming(code)
        past_due = max(0.0, orders.past(code))
        demand = planned_demand(*parts, past_due).tolist()
        if past_due or any(parts[1:]):
            item = replace(item, forecast=parts[0], adjustments=parts[1], orders=parts[2], past_due=past_due)
        found[code] = replace(
            item,
            demand=tuple(demand[: settings.weeks]),
            later_demand=tuple(demand[settings.weeks :]),
            on_hand=on_hand.get(code, 0.0),
            dated_stock=dated.get(code, ()),
            receipts=receipts.coming(code),
            last_week=last,
        )
        if last is not None and (after := sum(demand[max(0, last + 1) :])):
            findings.warn(
                book.blocks[ITEMS].place(rows[code], "Last week"),
                f"item {code} has a demand of {units(after)} after its Last week, which is still planned "
                "for. Take it out of the demand, or move Last week.",
            )
    return found


def _check_demand(
    book: Book,
    forecast: Weekly,
    with_other_demand: Collection[str],
    items: Collection[str],
    settings: Settings,
    findings: Findings,
) -> None:
    demand, orders = book.blocks.get(DEMAND), book.blocks.get(ORDERS)
    if orders:
        match_items(orders, items, findings, excused=items if demand and demand.rows else ())
    if demand and demand.rows:
        match_items(demand, items, findings, excused=with_other_demand)
        if forecast.covered or not with_other_demand:
            check_cover(demand, forecast, settings, findings)
    elif not (orders and orders.rows) and (empty := demand or orders):
        findings.fault(empty.place(None, ITEM), "there is no demand. Type or paste it under the headings.")


def _adjustments(
    block: Block | None, forecast: Weekly, items: Collection[str], settings: Settings, findings: Findings
) -> Weekly:
    found = read_weekly(block, items, settings)
    for row in block.rows if block else ():
        if block and (code := block.text(row, ITEM)) and code not in items:
            findings.fault(
                block.place(row, ITEM), f"item {code} is not on Items. Correct the code, or delete the row."
            )
    for (code, week), place in found.places.items():
        quantity, expected = found.sums[code][week], by_week(forecast.coming(code), max(0, week) + 1)[-1]
        subject = (
            f"item {code}'s adjustment of {units(quantity)} in the week of "
            f"{settings.plan_start + timedelta(weeks=week)}"
        )
        if week < 0:
            findings.warn(place, f"{subject} is before Plan start, and was left out. Move or delete it.")
        elif quantity + expected < -TOLERANCE:
            findings.warn(
                place, f"{subject} takes away more than the forecast of {units(expected)}, so 0 is left."
            )
    return found


def _receipts(block: Block | None, items: Collection[str], settings: Settings, findings: Findings) -> Weekly:
    found = read_weekly(block, items, settings)
    if block:
        match_items(block, items, findings, excused=items)
    overdue: dict[str, Place] = {code: place for (code, week), place in found.places.items() if week < 0}
    if overdue:
        listed = listing([f"{units(found.past(code))} of {code}" for code in overdue], 20)
        findings.warn(
            next(iter(overdue.values())),
            f"overdue receipts, dated before Plan start, were left out: {listed}. Give what is still to come "
            "a new date, and delete what has come.",
        )
    return found


def _stock(
    block: Block, settings: Settings, findings: Findings
) -> tuple[dict[str, float], dict[str, tuple[DatedStock, ...]]]:
    """Each item's stock in all, and its dated parts. A negative figure is a backlog, whatever its dates."""
    on_hand: dict[str, float] = defaultdict(float)
    parts: dict[tuple[str, int, date], float] = defaultdict(float)
    for row in block.rows:
        code, quantity = block.text(row, ITEM), block.number(row, ON_HAND) or 0.0
        available, use_by = block.day(row, AVAILABLE_FROM), block.day(row, USE_BY)
        on_hand[code] += quantity
        first = max(0, week_of(available, settings)) if available else 0
        if first or use_by:
            parts[code, first, use_by or date.max] += quantity
        if available and use_by and use_by < available:
            findings.warn(
                block.place(row, USE_BY),
                f"item {code}'s Use by, {use_by}, is before its Available from, {available}, so this stock "
                "serves no week. Check both dates.",
            )
    dated: dict[str, tuple[DatedStock, ...]] = defaultdict(tuple)
    for (code, first, use_by), quantity in sorted(parts.items()):
        if quantity > TOLERANCE:
            expiry = max(0, ((use_by - settings.plan_start).days + 1) // 7)
            lot = DatedStock(quantity, first, expiry, use_by)
            dated[code] += (lot if use_by < date.max else DatedStock(quantity, first),)
    return on_hand, dated
