"""Each shortage: which item and week, how much, and why."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import timedelta

import numpy as np

from welch_xl.model.causes import Bar, Causes
from welch_xl.model.exceptions import Notice, shown_shortage, units, worst_first
from welch_xl.model.outcome import Evaluation
from welch_xl.model.problem import Problem

SHORTAGES = ("late", "below-safety")


def shortage_notices(problem: Problem, evaluation: Evaluation, frozen: Mapping[str, int]) -> Iterator[Notice]:
    """One for each item and week. Its hours are those that the missing quantity takes on the home line."""
    causes, decimals = Causes(problem, evaluation, frozen), evaluation.stock_decimals
    for outcome in evaluation.items:
        item, late, below_safety = outcome.item, outcome.late, outcome.below_safety
        for week in np.flatnonzero(late + below_safety).tolist():
            start, quantity = problem.week_starts[week], float(late[week] or below_safety[week])
            kind, state = "late", "short of demand"
            if not late[week]:
                safety = shown_shortage(outcome.safety[week], decimals)
                kind, state = "below-safety", f"under its safety stock of {units(safety)}"
            why, shown = causes.of(item, week, quantity), shown_shortage(quantity, decimals)
            hours = round(quantity / problem.home_routing(item).rate, 6)
            message = (
                f"{item.code} is {units(shown)} {state} in the week of {start}. {' '.join(why.values())}"
            )
            yield Notice(kind, message, item.home_line, start, item.code, quantity, hours, why, shown)


def joined_shortages(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """The notices, worst first, with one for all of an item's unbroken weeks of lateness, or of low stock."""
    joined: list[Notice] = []
    spells: dict[tuple[str, str | None], list[list[Notice]]] = {}
    for notice in worst_first(notices):
        if notice.kind not in SHORTAGES or notice.week is None:
            joined.append(notice)
            continue
        own = spells.setdefault((notice.kind, notice.item), [])
        if not own or own[-1][-1].week != notice.week - timedelta(weeks=1):
            own.append([])
        own[-1].append(notice)
    return worst_first([*joined, *(_spell(weeks) for own in spells.values() for weeks in own)])


def _spell(weeks: list[Notice]) -> Notice:
    """It stands in its first week, with the figures and causes of its worst, and what else began it."""
    first, worst = weeks[0], max(weeks, key=lambda notice: notice.quantity or 0)
    if len(weeks) == 1:
        return first
    state = "short of demand" if first.kind == "late" else "under its safety stock"
    # A smaller lot or an unused hour may explain a small beginning, but would not end the spell.
    began = {bar: why for bar, why in first.causes.items() if Bar.FROZEN <= bar < Bar.HOURS}
    causes = " ".join(why for _, why in sorted({**began, **worst.causes}.items()))
    message = (
        f"{first.item} is {state} for {len(weeks)} weeks from {first.week}, at worst by "
        f"{units(worst.shown_quantity or 0)} in the week of {worst.week}. {causes}"
    )
    return replace(
        first,
        message=message,
        quantity=worst.quantity,
        hours=worst.hours,
        shown_quantity=worst.shown_quantity,
    )
