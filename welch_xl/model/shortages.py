"""Each shortage: which item and week, how much, why, and the hours that would cure it."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from welch_xl.model.exceptions import Notice, units
from welch_xl.model.netting import round_up
from welch_xl.model.outcome import Evaluation, ItemOutcome, LineOutcome
from welch_xl.model.problem import Problem


class _Cure(NamedTuple):
    """A larger lot, or a new one, in the latest week that could have it."""

    week: int
    quantity: float
    hours: float  # its run and changeover hours


def shortage_notices(problem: Problem, evaluation: Evaluation) -> Iterator[Notice]:
    outcomes = {each.item.code: each for each in evaluation.items}
    for outcome in evaluation.lines:
        items = [outcomes[routing.item] for routing in outcome.line.routings]
        if any(item.late.any() or item.below_safety.any() for item in items):
            yield from _line_shortages(_Cures(outcome, items, problem.settings.frozen_weeks))


def _line_shortages(cures: "_Cures") -> Iterator[Notice]:
    home = np.array([[each.item.home_line == cures.outcome.line.name] for each in cures.items])
    late = np.array([item.late for item in cures.items]) * home
    below_safety = np.array([item.below_safety for item in cures.items]) * home
    for kind, shortfall in (("late", late), ("below-safety", late + below_safety)):
        whole_line = cures.hours_for_all(shortfall)
        listed = late > 0 if kind == "late" else (below_safety > 0) & (late == 0)
        for row, week in np.argwhere(listed).tolist():
            yield _notice(cures, kind, row, week, float(shortfall[row, week]), whole_line[week])


def _notice(cures: "_Cures", kind: str, row: int, week: int, quantity: float, whole_line: float) -> Notice:
    outcome = cures.outcome
    line, start = outcome.line, outcome.weeks[week].week
    code = line.routings[row].item
    if kind == "late":
        fact = f"{code} is {units(quantity)} short of demand in the week of {start}."
    else:
        short, safety = (units(math.ceil(figure)) for figure in (quantity, cures.items[row].safety[week]))
        fact = f"{code} is {short} under its safety stock of {safety} in the week of {start}."
    cure = cures.find(row, week, quantity)
    if cure is None:
        hours = _tenths(quantity / line.routings[row].rate)
        why = f"{cures.obstacle(row, week)} The missing quantity takes {hours:,.1f} hours, by that week."
        return Notice(kind, f"{fact} {why}", line.name, start, code, quantity, hours)
    load = outcome.weeks[cure.week]
    spare = max(0.0, load.hour_limit - load.used_hours)
    hours = _tenths(cure.hours - spare)
    frozen = cure.week < cures.frozen_weeks
    if not hours:
        why = (
            f"{'That week is frozen' if frozen else 'The plan does not make enough by then'}. "
            f"{units(cure.quantity)} more in the week of {load.week} would cure it: "
            f"that takes {_tenths(cure.hours):,.1f} hours, which the week has spare."
        )
        return Notice(kind, f"{fact} {why}", line.name, start, code, quantity, hours)
    if not load.hour_limit:
        cause = f"{line.name} is closed in the week of {load.week}"
    else:
        cause = f"{line.name} has too few hours by then: the week of {load.week} has {spare:,.1f} spare"
    why = (
        f"{cause}{', and is frozen' if frozen else ''}. "
        f"{hours:,.1f} more hours by the week of {load.week} would cure it"
    )
    if whole_line > hours:
        state = "late" if kind == "late" else "short"
        why += f" ({whole_line:,.1f} for all that is {state} on {line.name} by then)"
    return Notice(kind, f"{fact} {why}.", line.name, start, code, quantity, hours)


def _tenths(hours: float) -> float:
    return max(0, math.ceil(hours * 10 - 1e-6)) / 10


class _Cures:
    def __init__(self, outcome: LineOutcome, items: list[ItemOutcome], frozen_weeks: int) -> None:
        self.outcome, self.items, self.frozen_weeks = outcome, items, frozen_weeks
        states = outcome.line.states
        self._orders = [
            [states[step.item.code] for step in load.steps if step.item] for load in outcome.weeks
        ]

    def find(
        self, row: int, week: int, quantity: float, orders: list[list[int]] | None = None
    ) -> _Cure | None:
        item, routing, orders = self.items[row].item, self.outcome.line.routings[row], orders or self._orders
        possible = [earlier for earlier in range(week, -1, -1) if earlier not in routing.firm_lots]
        for candidate in sorted(possible, key=lambda earlier: not self.outcome.line.hours[earlier]):
            lot, hours = round_up(quantity, item.lot_multiple), 0.0
            if row not in orders[candidate]:
                lot, hours = (
                    max(lot, item.packs_for(routing.min_lot) * item.lot_multiple),
                    self._opening(row, candidate, orders)[0],
                )
            if math.isfinite(hours):
                return _Cure(candidate, lot, hours + lot / routing.rate)
        return None

    def hours_for_all(self, shortfall: np.ndarray) -> list[float]:
        """For each week, the extra hours that would cure every shortfall up to it."""
        orders = [list(order) for order in self._orders]
        added = np.zeros(len(shortfall))
        lacking = np.array([min(0.0, load.used_hours - load.hour_limit) for load in self.outcome.weeks])
        totals = []
        for week in range(len(orders)):
            for row in np.flatnonzero(shortfall[:, week] > added + 1e-6).tolist():
                if cure := self.find(row, week, shortfall[row, week] - added[row], orders):
                    if row not in orders[cure.week]:
                        orders[cure.week].insert(self._opening(row, cure.week, orders)[1], row)
                    added[row] += cure.quantity
                    lacking[cure.week] += cure.hours
            totals.append(_tenths(lacking.clip(min=0).sum()))
        return totals

    def obstacle(self, row: int, week: int) -> str:
        """Why no number of hours would be a cure."""
        if all(earlier in self.outcome.line.routings[row].firm_lots for earlier in range(week + 1)):
            return "Firm Lots fixes its quantity in every week up to then: raise or remove a firm lot."
        return "Forbidden changeovers leave it no place up to then: allow one that leads to it and from it."

    def _opening(self, row: int, week: int, orders: list[list[int]]) -> tuple[float, int]:
        """The fewest changeover hours that a new run adds to the week, and its place."""
        line, hours = self.outcome.line, self.outcome.line.changeover_hours
        before, after = line.idle, line.idle
        if line.continuous:
            before = next((order[-1] for order in reversed(orders[:week]) if order), line.first_state)
            after = next((order[0] for order in orders[week + 1 :] if order), row)
        detours: list[float] = []
        for source, target in pairwise([before, *orders[week], after]):
            direct = hours[source, target] if math.isfinite(hours[source, target]) else 0.0
            onward = hours[row, target] - direct
            if line.continuous and len(detours) == len(orders[week]) and math.isfinite(onward):
                onward = 0.0  # that changeover belongs to a later week
            detours.append(float(hours[source, row] + onward))
        return min(detours), detours.index(min(detours))
