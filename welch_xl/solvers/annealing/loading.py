"""Between a line's needs and schedules, and the record of a chain."""

import math
from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import Floats, Ints
from welch_xl.model.group import Group, Schedule
from welch_xl.solvers.annealing.chain import BEST, CHAIN, CURRENT, FAMILY_DRAWS, LARGEST_FAMILY, NONE, Chain
from welch_xl.solvers.sequencing.clusters import families


class Weights(NamedTuple):
    """Money for a unit-week of each shortfall, so far apart that the priorities hold."""

    late: float
    below_safety: float
    past_cover: float


class Loader:
    """Makes chains for one line."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._costs, self._hours = group.line.usable_changeovers()
        self._families = _family_draws(self._costs[:-1, :-1])
        self._week_keys = np.random.default_rng(0).integers(1 << 62, size=group.shape[1])
        self.weights = _weights(group, float(self._costs.max()))
        self.typical_cost, self.typical_hours = _typical_cost(group), _typical_hours(group)

    def load(self, schedule: Schedule, *, whole_packs: bool) -> Chain:
        """A chain that stands at ``schedule``. Its overload prices are still to be set."""
        group, line = self._group, self._group.line
        chain = np.zeros(1, CHAIN)[0]
        chain["item_count"], chain["week_count"] = group.shape
        chain["continuous"], chain["whole_packs"] = line.continuous, whole_packs
        chain["first_state"], chain["end_state"] = line.first_state, line.idle + line.continuous
        chain["overtime_cost"] = line.overtime_cost if line.overtime_hours.any() else 0.0
        chain["families"], chain["hot_weeks"], chain["version"] = self._families, group.shape[1], 1
        links = chain["links"][: line.idle + 1, : line.idle + 1]
        links["cost"], links["hours"] = self._costs, self._hours
        self._load_items(chain)
        self._load_cells(chain, schedule.packs, whole_packs)
        self._load_weeks(chain, schedule)
        return chain

    def _load_items(self, chain: Chain) -> None:
        group, items = self._group, chain["items"][: chain["item_count"]]
        rate, pack = group.pack_units / group.line.pack_hours, group.line.pack_hours
        items["holding"] = group.pack_holding / pack
        items["late_price"], items["short_price"], items["cover_price"] = (
            weight * rate for weight in self.weights
        )
        items["pack"], items["least"], items["most"] = (
            pack,
            group.line.min_packs * pack,
            group.most_packs * pack,
        )
        items["weight"] = group.pack_holding * group.wanted[:, -1] + 1e-9
        items["least_link"] = (self._costs + np.diag(np.full(len(self._costs), np.inf))).min(axis=0)[:-1]

    def _load_cells(self, chain: Chain, packs: Ints, whole_packs: bool) -> None:
        group, cells = self._group, cells_of(chain)
        pack = group.line.pack_hours[:, None]
        if whole_packs:
            unit = pack / group.pack_units[:, None]
            cells["due"], cells["wanted"] = group.due_units * unit, group.wanted_units * unit
        else:  # targets in whole packs leave little to round
            cells["due"], cells["wanted"] = group.due * pack, group.wanted * pack
            any_amount = group.line.free & (group.line.min_packs == 1)[:, None] & (group.line.run_charge == 0)
            cells["carries"] = any_amount & group.line.continuous
        cells["ceiling"], cells["made"] = group.ceiling * pack, packs.cumsum(axis=1) * pack
        cells["charge"], cells["free"] = group.line.run_charge, group.line.free

    def _load_weeks(self, chain: Chain, schedule: Schedule) -> None:
        group, weeks, cells = self._group, weeks_of(chain), cells_of(chain)
        weeks["regular"] = group.line.hours - group.line.firm_hours
        weeks["limit"] = group.line.hour_limits - group.line.firm_hours
        weeks["run_hours"] = group.line.pack_hours @ schedule.packs
        weeks["carried"], weeks["key"] = NONE, self._week_keys
        state = group.line.first_state
        for week, runs in enumerate(schedule.orders):
            order = runs[1:] if runs[:1] == [state] and cells["carries"][state, week] else runs
            weeks["count"][week] = len(order)
            chain["orders"][CURRENT, week, : len(order)] = order
            cells["runs"][order, week] = True
            state = runs[-1] if runs else state


def best_schedule(chain: Chain) -> Schedule | None:
    """The best state that fitted, if any did. Fractions of a pack are rounded, so it may just overflow."""
    if math.isinf(chain["best_cost"]):
        return None
    orders = [
        chain["orders"][BEST, week, :count].tolist()
        for week, count in enumerate(weeks_of(chain)["best_count"])
    ]
    pack = chain["items"]["pack"][: chain["item_count"], None]
    packs = np.diff(np.floor(cells_of(chain)["best_made"] / pack + 0.499).astype(np.int64), prepend=0)
    for order, lots in zip(orders, packs.T, strict=True):
        order[:0] = {*np.flatnonzero(lots).tolist()} - {*order}  # the carried item, if any of it is made
    return Schedule(orders, packs)


def weeks_of(chain: Chain) -> np.ndarray:
    return np.asarray(chain["weeks"][: chain["week_count"]])


def cells_of(chain: Chain) -> np.ndarray:
    return np.asarray(chain["cells"][: chain["item_count"], : chain["week_count"]])


def _family_draws(costs: Floats) -> Ints:
    """The table from which moves draw a family: the more distinct one is, the more rows it has."""
    small = [family for family in families(costs) if len(family.items) <= LARGEST_FAMILY]
    shares = np.cumsum([family.distinctness * len(family.items) + 1e-9 for family in small])
    rows = np.zeros((len(small), 1 + LARGEST_FAMILY), dtype=np.int64)
    for row, family in zip(rows, small, strict=True):
        row[: 1 + len(family.items)] = [len(family.items), *family.items]
    return rows[np.searchsorted(shares / shares[-1], (np.arange(FAMILY_DRAWS) + 0.5) / FAMILY_DRAWS)]


def _weights(group: Group, dearest_changeover: float) -> Weights:
    """A gap is left only below a priority that can be at stake: wider ones would drown money in rounding."""
    line = group.line
    dearest_run = (
        dearest_changeover
        + line.overtime_cost * line.overtime_hours.max()
        + (group.pack_holding * group.line.min_packs).max() * group.shape[1]
        + np.abs(line.run_charge).max()
    )
    past_cover = float(10 * (dearest_run or 1.0) / min(1.0, group.pack_units.min()))
    below_safety = past_cover * (30 if (group.ceiling < group.most_packs[:, None]).any() else 1)
    return Weights(
        below_safety * (300 if (group.wanted_units > group.due_units).any() else 1), below_safety, past_cover
    )


def _typical_cost(group: Group) -> float:
    """The median changeover's cost, which sets the temperature; where all are free, a week's holding."""
    costs = group.line.changeover_costs
    paid = np.sort(costs[np.isfinite(costs) & (costs > 0)])
    holding = float(np.mean(group.pack_holding * group.wanted[:, -1]) / group.shape[1])
    return (float(paid[paid.size // 2]) if paid.size else holding) or 1.0


def _typical_hours(group: Group) -> float:
    """The hours that a move frees or takes."""
    hours = group.line.changeover_hours
    return float(
        max(hours[np.isfinite(hours)].mean(), group.line.pack_hours.mean(), 0.005 * max(group.line.hours))
    )
