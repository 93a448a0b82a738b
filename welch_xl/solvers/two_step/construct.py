"""MODS steps 3 and 4: Dixon and Silver's week-by-week lots, with setup times."""

import math

import numpy as np

from welch_xl.model.arrays import TOLERANCE, Ints
from welch_xl.model.group import Group
from welch_xl.solvers.two_step.estimates import Estimates


def construct(group: Group, estimates: Estimates) -> Ints:
    """Packs by item and week. They cover every requirement, but a week may overflow."""
    lots = _Construction(group, estimates)
    for week in range(group.shape[1]):
        lots.meet_min_lots(week)
        lots.extend(week)
        lots.look_ahead(week)
    return np.array(lots.packs, dtype=np.int64).reshape(group.shape)


def requirements(group: Group) -> Ints:
    """Step 1, in packs. What falls in a week that cannot have the run goes to the nearest one that can."""
    packs = np.diff(group.whole_wanted, prepend=0)
    for item, week in zip(*np.nonzero(packs * ~group.line.free), strict=True):
        open_weeks = np.flatnonzero(group.line.free[item])
        amount, packs[item, week] = packs[item, week], 0
        if open_weeks.size:
            packs[item, open_weeks[max(0, int(np.searchsorted(open_weeks, week)) - 1)]] += amount
    return packs


class _Construction:
    """Up to the current week ``packs`` holds lots; after it, the requirements that are still uncovered."""

    def __init__(self, group: Group, estimates: Estimates) -> None:
        packs = requirements(group)
        self.group, self.weeks = group, group.shape[1]
        self.packs: list[list[int]] = packs.tolist()
        self.setup_costs: list[float] = estimates.costs.tolist()
        self.setup_hours: list[float] = estimates.hours.tolist()
        self.pack_hours: list[float] = group.line.pack_hours.tolist()
        self.pack_holding: list[float] = group.pack_holding.tolist()
        setups = estimates.hours @ ((packs > 0) | group.line.firm)
        hours = (np.array(group.line.hours) - estimates.startup_hours).clip(min=0)
        self.spare: list[float] = (
            hours - group.line.firm_hours - group.line.pack_hours @ packs - setups
        ).tolist()

    def meet_min_lots(self, week: int) -> None:
        for item, row in enumerate(self.packs):
            if row[week]:
                self._top_up(item, week)

    def extend(self, week: int) -> None:
        """Step 3: extend the lot whose average cost a week falls most for the hours that it takes."""
        while True:
            last = self._first_overflow(week)[0]
            offers = [self._extension(item, week, last) for item, row in enumerate(self.packs) if row[week]]
            best = max(offers, default=None, key=lambda offer: offer[0])
            if best is None or best[0] <= 0:
                return
            _, item, source = best
            self._pull(item, source, week, self.packs[item][source])

    def look_ahead(self, week: int) -> None:
        """Step 4: while later weeks lack hours, pull requirements forward at the least cost an hour."""
        while True:
            last, lacking = self._first_overflow(week)
            offers = [
                offer
                for item in range(len(self.packs))
                if lacking and (offer := self._pull_offer(item, week, last, lacking))
            ]
            if not offers:
                return
            _, item, source, packs = min(offers)
            self._pull(item, source, week, packs)
            self._top_up(item, week)

    def _extension(self, item: int, week: int, last: int) -> tuple[float, int, int]:
        """The priority U = (AC(T) - AC(T + 1)) / hours of covering the item's next requirement."""
        source = self._next_requirement(item, week, last)
        if source is None:
            return 0.0, item, week
        packs = self.packs[item][source]
        hours = packs * self.pack_hours[item]
        if hours > self.spare[week] + TOLERANCE or packs > self._room_under_cover(item, week):
            return 0.0, item, week
        made, wanted = sum(self.packs[item][: week + 1]), self.group.whole_wanted[item]
        before = made - self.packs[item][week]
        carried = sum(max(0, made - max(before, int(wanted[later]))) for later in range(week, source))
        covered = source - week
        cost = self.setup_costs[item] + self.pack_holding[item] * carried
        extended = cost + self.pack_holding[item] * covered * packs
        return (cost / covered - extended / (covered + 1)) / hours, item, source

    def _pull_offer(
        self, item: int, week: int, last: int, lacking: float
    ) -> tuple[float, int, int, int] | None:
        source = self._next_requirement(item, week, last)
        if source is None or not self.group.line.free[item, week]:
            return None
        opens = not self.packs[item][week]
        spare = self.spare[week] - opens * self.setup_hours[item]
        room = min(math.floor(spare / self.pack_hours[item] + TOLERANCE), self._room_under_cover(item, week))
        packs = min(room, self.packs[item][source], math.ceil(lacking / self.pack_hours[item] - TOLERANCE))
        if packs <= 0 or (opens and room < self.group.line.min_packs[item]):
            return None
        closes = packs == self.packs[item][source]
        cost = self.pack_holding[item] * packs * (source - week) + (opens - closes) * self.setup_costs[item]
        return cost / (packs * self.pack_hours[item] + closes * self.setup_hours[item]), item, source, packs

    def _first_overflow(self, week: int) -> tuple[int, float]:
        """The first later week by which more hours are required than there are, and how many more."""
        lacking = 0.0
        for later in range(week + 1, self.weeks):
            lacking -= self.spare[later]
            if lacking > TOLERANCE:
                return later, lacking
        return self.weeks - 1, 0.0

    def _next_requirement(self, item: int, week: int, last: int) -> int | None:
        return next((later for later in range(week + 1, last + 1) if self.packs[item][later]), None)

    def _room_under_cover(self, item: int, week: int) -> int:
        return int(self.group.ceiling[item, week]) - sum(self.packs[item][: week + 1])

    def _top_up(self, item: int, week: int) -> None:
        while (lacking := int(self.group.line.min_packs[item]) - self.packs[item][week]) > 0:
            source = self._next_requirement(item, week, self.weeks - 1)
            if source is None:
                self._add(item, week, lacking)
            else:
                self._pull(item, source, week, min(lacking, self.packs[item][source]))

    def _pull(self, item: int, source: int, week: int, packs: int) -> None:
        self._add(item, source, -packs)
        self._add(item, week, packs)

    def _add(self, item: int, week: int, packs: int) -> None:
        before = self.packs[item][week]
        self.packs[item][week] += packs
        setups = (before + packs > 0) - (before > 0)
        self.spare[week] -= packs * self.pack_hours[item] + setups * self.setup_hours[item]
