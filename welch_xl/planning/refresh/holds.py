"""Stock that should still be on hold after a refresh, set against what the new Inventory says."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from welch_xl.model.arrays import Floats
from welch_xl.model.exceptions import units
from welch_xl.model.item import Item
from welch_xl.model.netting import flows
from welch_xl.model.problem import Problem

_LEAST_SHARE = 0.5  # of what was expected to be on hold; a lot's yield varies, but not by this much


def lost_dates(before: Problem, after: Problem) -> Iterator[str]:
    """A sentence on each item whose lots awaiting release, holds or Use by dates are not on Inventory."""
    start = after.settings.plan_start
    rolled = (start - before.settings.plan_start).days // 7
    if rolled < 0:
        return
    made: dict[str, Floats] = defaultdict(lambda: np.zeros(rolled + 1))
    for run in before.last_plan.plan.runs if before.last_plan else ():
        if before.settings.plan_start <= run.week < start:
            made[run.item][(run.week - before.settings.plan_start).days // 7] += run.quantity
    for now in after.items:
        if (was := before.item.get(now.code)) and (was.release_weeks or was.dated_stock):
            yield from _lost_hold(was, now, made[now.code], start)
            yield from _lost_use_by(was, now, made[now.code])


def _lost_hold(was: Item, now: Item, made: Floats, start: date) -> Iterator[str]:
    """``made`` has the weeks that have passed, and then the new week 1."""
    expected, rolled = flows(was, made), len(made) - 1
    waiting, held = float(expected.held[-1]), sum(lot.quantity for lot in now.dated_stock if lot.first_week)
    if held >= _LEAST_SHARE * waiting - 1e-6:
        return
    weeks = [week + was.release_weeks for week in np.flatnonzero(made).tolist()]
    day = start + timedelta(weeks=max([*weeks, *(lot.first_week for lot in was.dated_stock)]) - rolled)
    subject = f"{units(waiting)} of item {now.code} should still be on hold, until as late as {day}"
    free = expected.stock[-1] + expected.demand[-1] + expected.expired[-1] - expected.receipts[-1]
    if now.on_hand - held - max(0.0, free) >= _LEAST_SHARE * (waiting - held):
        yield f"{subject}, but seem to be counted as free stock. Give them a row with their Available from."
    elif sum(now.receipts) < _LEAST_SHARE * waiting:
        yield (
            f"{subject}, but no row has them, so the plan may make them again. If they are there, give them "
            "a row with their Available from."
        )


def _lost_use_by(was: Item, now: Item, made: Floats) -> Iterator[str]:
    lots = zip(was.dated_stock, flows(was, made).unsold, strict=True)
    days = [
        lot.use_by for lot, left in lots if lot.use_by and left > 1e-6 and (lot.expiry_week or 0) >= len(made)
    ]
    if days and now.on_hand > 0 and not any(lot.use_by for lot in now.dated_stock):
        yield (
            f"item {now.code} had stock with a Use by of {min(days)}, and the new figures have no such date. "
            "If it still holds, type it again, or add it to the extract."
        )
