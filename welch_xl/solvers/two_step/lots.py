"""Lots that are being repaired or improved, with a running score and a way back.

The running score restates ``objective.score`` as one integer that a move can update, in which each
priority outweighs all those after it: hours over the limit, late demand, shortfall against safety stock,
stock past Max cover, and money. Integers keep that exact.
"""

import math
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from welch_xl.model.arrays import TOLERANCE, Floats, Ints
from welch_xl.model.group import Group, Schedule
from welch_xl.solvers.two_step.setups import Setups

MONEY = 1_000_000
PAST_COVER = 1 << 90
BELOW_SAFETY = 1 << 240
LATE = 1 << 390
OVERFLOW = 1 << 540
PACK = 1_000_000  # shortfalls are counted in millionths of a pack


def weight_scale(group: Group) -> float:
    """What the weights are multiplied by, so that the least of them still has nine digits when whole."""
    weights = np.concatenate([group.pack_weight * group.urgency.min(), group.cover_weight])
    return float(1e9 / weights[weights > 0].min())


def _whole(figures: Floats, scale: float) -> Any:
    """Nested lists of Python's integers, which do not overflow."""
    return np.frompyfunc(round, 1, 1)(figures * scale).tolist()


class Move(NamedTuple):
    """Packs of an item taken from one week to another. The week after the last means "not made"."""

    item: int
    source: int
    target: int
    packs: int


class Lots:
    def __init__(self, group: Group, packs: Ints, setups: Setups) -> None:
        self.group, self.setups = group, setups
        self.weeks = self.unmade = group.shape[1]
        self.regular, self.limits = group.line.hours, group.line.hour_limits
        self._overtime_cost = group.line.overtime_cost
        # Lists, because single elements of them are read many times faster than those of arrays.
        self.packs: list[list[int]] = packs.tolist()
        self.made = [list(accumulate(row)) for row in self.packs]
        self.wanted: list[list[int]] = np.ceil(group.wanted - TOLERANCE).astype(np.int64).tolist()
        self.free: list[list[bool]] = group.line.free.tolist()
        self.min_packs: list[int] = group.line.min_packs.tolist()
        self.pack_hours: list[float] = group.line.pack_hours.tolist()
        self._marks = _whole(np.dstack([group.due, group.wanted, group.ceiling]), PACK)
        self._demand = _whole(group.demand.clip(max=1e30), PACK)
        self._weights = _whole(np.outer(group.pack_weight, group.urgency), weight_scale(group))
        self._cover_weights = _whole(group.cover_weight, weight_scale(group))
        self._most_packs: list[int] = group.most_packs.tolist()
        self._frozen_weeks = group.frozen_weeks
        self._pack_cost: list[int] = _whole(group.line.pack_cost, MONEY)
        self._holding = [round(cost * MONEY) for cost in group.pack_holding.tolist()]
        self._charge = [[round(charge * MONEY) for charge in row] for row in group.line.run_charge.tolist()]
        self._run_hours: list[float] = (group.line.firm_hours + group.line.pack_hours @ packs).tolist()
        self._week_scores = [self._week_score(week) for week in range(self.weeks)]
        self._history: list[tuple[Move, dict[int, list[int]]]] = []
        self.score = 0  # relative to the lots as they were given

    def schedule(self) -> Schedule:
        packs = np.array(self.packs, dtype=np.int64).reshape(self.group.shape)
        return Schedule([list(order) for order in self.setups.orders], packs)

    def used(self, week: int) -> float:
        return self._run_hours[week] + self.setups.hours[week]

    def spare(self, week: int) -> float:
        """Hours left, overtime included; negative when the week overflows."""
        return self.limits[week] - self._run_hours[week] - self.setups.hours[week]

    def packs_that_fit(self, item: int, week: int, hours: float) -> int:
        if not self.packs[item][week]:
            hours -= self.setups.opening(item, week)[1]
        return math.floor((hours + TOLERANCE / 2) / self.pack_hours[item])

    def slack(self, item: int, source: int, target: int) -> int:
        """Packs made in ``source`` that are not wanted before ``target``."""
        made, wanted = self.made[item], self.wanted[item]
        return min(self.packs[item][source], *(made[week] - wanted[week] for week in range(source, target)))

    def neighbour(self, item: int, week: int, step: int) -> int | None:
        """The week of the item's previous (step -1) or next (step 1) lot."""
        row = self.packs[item]
        for other in range(week + step, self.weeks if step > 0 else -1, step):
            if row[other]:
                return other
        return None

    def legal(self, move: Move) -> bool:
        item, source, target, packs = move
        row, least = self.packs[item], self.min_packs[item]
        if packs <= 0 or source == target:
            return False
        if source == self.unmade:
            if self.made[item][-1] + packs > self._most_packs[item]:
                return False
        elif row[source] != packs and row[source] - packs < least:
            return False
        return target == self.unmade or (self.free[item][target] and row[target] + packs >= least)

    def forecast(self, move: Move) -> tuple[int, float]:
        """The score's change if hours were no limit, and the hours that the move frees in its source."""
        item, source, target, packs = move
        money, freed = 0.0, packs * self.pack_hours[item]
        added = freed
        if source != self.unmade:
            if self.packs[item][source] == packs:
                cost, hours = self.setups.closing(item, source)
                money, freed = -cost, freed + hours
            money += self._overtime_change(source, -freed)
        if target != self.unmade:
            if not self.packs[item][target]:
                cost, hours, _ = self.setups.opening(item, target)
                money, added = money + cost, added + hours
            money += self._overtime_change(target, added)
        return round(money * MONEY) + self._item_change(move), freed

    def apply(self, move: Move) -> None:
        item, source, target, packs = move
        before, orders = {}, self.setups.orders
        if source != self.unmade and self.packs[item][source] == packs:
            before[source] = orders[source]
            self._reorder(source, [other for other in orders[source] if other != item])
        if target != self.unmade and not self.packs[item][target]:
            before[target] = orders[target]
            place = self.setups.opening(item, target)[2]
            self._reorder(target, [*orders[target][:place], item, *orders[target][place:]])
        self._shift(move)
        self._history.append((move, before))

    def reorder(self, week: int, order: list[int]) -> None:
        self._history.append((Move(0, week, week, 0), {week: self.setups.orders[week]}))
        self._reorder(week, order)

    def mark(self) -> int:
        return len(self._history)

    def undo(self, mark: int) -> None:
        while len(self._history) > mark:
            (item, source, target, packs), orders = self._history.pop()
            if packs:
                self._shift(Move(item, target, source, packs))
            for week, order in orders.items():
                self._reorder(week, order)

    def _reorder(self, week: int, order: list[int]) -> None:
        for changed in self.setups.reorder(week, order):
            self._rescore(changed)

    def _shift(self, move: Move) -> None:
        item, source, target, packs = move
        self.score += self._item_change(move)
        for week, change in ((source, -packs), (target, packs)):
            if week != self.unmade:
                self.packs[item][week] += change
                self._run_hours[week] += change * self.pack_hours[item]
                self._rescore(week)
        self.made[item] = list(accumulate(self.packs[item]))

    def _item_change(self, move: Move) -> int:
        item, source, target, packs = move
        change: int = self._holding[item] * packs * (source - target)
        change += self._pack_cost[item] * packs * ((source == self.unmade) - (target == self.unmade))
        if source != self.unmade and self.packs[item][source] == packs:
            change -= self._charge[item][source]
        if target != self.unmade and not self.packs[item][target]:
            change += self._charge[item][target]
        made, marks, weights, demand = (
            self.made[item],
            self._marks[item],
            self._weights[item],
            self._demand[item],
        )
        weeks = range(target, source) if target < source else range(source, target)
        amount, unheld, late, short, early = packs * PACK, 0, 0, 0, 0
        for week in weeks:
            low = made[week] * PACK - (0 if target < source else amount)
            due, wanted, ceiling = marks[week]
            if low < wanted:
                short += weights[week] * (amount if wanted - low > amount else wanted - low)
                if low < due:
                    unheld += min(amount, due - low)  # what meets late demand is not held
                    earlier = self._frozen_weeks + week
                    while low < due:
                        late += weights[week] * (amount if due - low > amount else due - low)
                        due, earlier = due - demand[earlier], earlier - 1
            if low + amount > ceiling:
                early += min(amount, low + amount - ceiling)
        if short or early:
            gain = late * LATE + short * BELOW_SAFETY - early * self._cover_weights[item] * PAST_COVER
            gain += unheld * self._holding[item] // PACK
            change += -gain if target < source else gain
        return change

    def _overtime_change(self, week: int, hours: float) -> float:
        allowed = self.limits[week] - self.regular[week]
        if not allowed:
            return 0.0
        over = self.used(week) - self.regular[week]
        return self._overtime_cost * (min(max(over + hours, 0.0), allowed) - min(max(over, 0.0), allowed))

    def _rescore(self, week: int) -> None:
        score = self._week_score(week)
        self.score += score - self._week_scores[week]
        self._week_scores[week] = score

    def _week_score(self, week: int) -> int:
        overtime = max(0.0, min(self.used(week), self.limits[week]) - self.regular[week])
        money = self.setups.costs[week] + self._overtime_cost * overtime
        overflow = -self.spare(week)
        return round(money * MONEY) + (OVERFLOW * (1 + round(overflow * 1e6)) if overflow > TOLERANCE else 0)
