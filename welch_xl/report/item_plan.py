"""Item Plan: each item's master schedule record, in the rows that the item has a use for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import accumulate

from welch_xl.model.arrays import Floats
from welch_xl.model.item_plan import ItemPlan, item_plans
from welch_xl.model.outcome import Evaluation
from welch_xl.model.problem import Problem
from welch_xl.report.description import Rule, Sheet, Style
from welch_xl.report.palette import BAD, DAY, DOUBTFUL, NAVY, PALE
from welch_xl.report.tabular import (
    NOTE_HEIGHT,
    ColumnGroup,
    body_of,
    decimal_format,
    table_sheet,
    text_columns,
    with_wrapped_note,
)

ITEM_PLAN = "Item Plan"
_NOTE = "Units in the week that starts on each date; stock at its end. Red: late. Amber: under safety stock."
_ORDERS_NOTE = (
    " Demand is the greater of adjusted forecast and orders. Available to promise is a running total."
)
_STOCK, _SAFETY = "Projected stock", "Safety stock"
# Points, on the landscape page of A4 or Letter that holds the fewest rows.
_PAGE_WIDTH, _PAGE_HEIGHT, _HEADINGS_HEIGHT, _ROW_HEIGHT, _CHARACTER_WIDTH = 785, 500, 95, 15, 5.25
_MOST_PAGE_BREAKS = 1000  # Excel takes few more

_Row = tuple[str, float | None, Floats]  # its name, its figure before week 1, and those of the weeks


def item_plan_sheet(problem: Problem, evaluation: Evaluation) -> Sheet:
    plans = item_plans(problem, evaluation)
    has_orders = any(item.orders or item.past_due for item in problem.items)
    count = problem.settings.weeks + max((item.release_weeks for item in problem.items), default=0)
    weeks = [problem.settings.plan_start + timedelta(weeks=week) for week in range(count)]
    records = [
        [
            (plan.item.code, plan.item.description, ", ".join(plan.by_line), name, before, *_shown(name, row))
            for name, before, row in _rows(plan, has_orders)
        ]
        for plan in plans
    ]
    groups = [
        *text_columns("Item", "Description", "Line", "Figure"),
        ColumnGroup(["Before", *weeks], decimal_format(evaluation.stock_decimals), heading_format=DAY),
    ]
    body = [row for record in records for row in record]
    sheet = with_wrapped_note(table_sheet(ITEM_PLAN, groups, body, note=_NOTE + _ORDERS_NOTE * has_orders))
    rows = body_of(sheet)
    top = rows.top
    is_stock, cell, safety = f'($D{top}="{_STOCK}")', f"F{top}", f"F{top + 1}"
    short = f'{is_stock}*({cell}>=0)*({cell}<{safety})*($D{top + 1}="{_SAFETY}")'
    figures, shaded = replace(rows, left=6), Style(bold=True, fill=PALE)
    sheet = replace(
        sheet,
        rules=(
            Rule(rows, f"$A{top}<>$A{top - 1}", Style(line_above=NAVY)),
            Rule(figures, f"{is_stock}*({cell}<0)>0", BAD),
            Rule(figures, f"{short}>0", DOUBTFUL),
            Rule(figures, f"{is_stock}*({cell}>=0)-{short}>0", shaded),
            Rule(replace(rows, left=4, right=5), f"{is_stock}>0", shaded),
        ),
        frozen_columns=4,
    )
    return replace(sheet, page_breaks=_page_breaks(sheet, [*map(len, records)]))


def _rows(plan: ItemPlan, has_orders: bool) -> Iterator[_Row]:
    item, figures = plan.item, plan.figures
    if item.forecast:
        yield "Forecast", None, figures.forecast
    if figures.adjustments.any():
        yield "Adjustments", None, figures.adjustments
    if figures.orders.any() or item.past_due:
        yield "Orders", item.past_due or None, figures.orders
    yield "Demand", None, figures.demand
    if figures.receipts.any():
        yield "Receipts", None, figures.receipts
    for line, made in plan.by_line.items():
        yield f"Production on {line}" if len(plan.by_line) > 1 else "Production", None, made
    if item.release_weeks or plan.opening != item.on_hand:
        yield "On hold", item.on_hand - plan.opening, figures.on_hold
        # Lots that are free at once stand under Production alone.
        yield "Released", None, (figures.released - figures.production * (not item.release_weeks)).round(6)
    if figures.expired.any():
        yield "Expired", None, figures.expired
    yield _STOCK, plan.opening, figures.stock
    if figures.safety_stock.any():
        yield _SAFETY, None, figures.safety_stock
    if has_orders:
        yield "Available to promise", None, figures.available_to_promise


def _shown(name: str, figures: Floats) -> list[float | None]:
    """A week in which nothing moves is left empty, so that the lots stand out."""
    levels = (_STOCK, _SAFETY, "Demand", "Forecast", "Available to promise")
    return [figure if figure or name in levels else None for figure in figures.tolist()]


def _page_breaks(sheet: Sheet, lengths: Sequence[int]) -> tuple[int, ...]:
    """The first rows of the items that would not fit on their page. ``lengths`` are the items' rows."""
    scale = min(1.0, _PAGE_WIDTH * sheet.pages_wide / (_CHARACTER_WIDTH * sum(sheet.widths)))
    wrapped_note = sum(each.style.height or 0 for each in sheet.formats if each.style.merge) - NOTE_HEIGHT
    room = (_PAGE_HEIGHT / scale - _HEADINGS_HEIGHT - wrapped_note) // _ROW_HEIGHT
    page = body_of(sheet).top
    breaks = []
    for first, length in zip(accumulate(lengths, initial=page), lengths, strict=False):
        if first + length - page > room and first > page:
            breaks.append(page := first)
    return tuple(breaks[:_MOST_PAGE_BREAKS])
