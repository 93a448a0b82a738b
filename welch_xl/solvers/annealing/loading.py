"""Between a line's needs and schedules, and the record of a chain."""

import math
from typing import NamedTuple

import numpy as np

from welch_xl.model.needs import Needs, Schedule
from welch_xl.model.problem import Floats, Ints
from welch_xl.solvers.annealing.chain import BEST, CHAIN, CURRENT, FAMILY_DRAWS, LARGEST_FAMILY, NONE, Chain
from welch_xl.solvers.sequencing.clusters import families


class Weights(NamedTuple):
    """Money for a unit-week of each shortfall, so far apart that the priorities hold."""

    late: float
    below_safety: float
    past_cover: float


class Loader:
    """Makes chains for one line."""

    def __init__(self, needs: Needs) -> None:
        self._needs = needs
        self._costs, self._hours = needs.usable_changeovers()
        self._families = _family_draws(self._costs[:-1, :-1])
        self._week_keys = np.random.default_rng(0).integers(1 << 62, size=needs.shape[1])
        self.weights = _weights(needs, float(self._costs.max()))
        self.typical_cost, self.typical_hours = _typical_cost(needs), _typical_hours(needs)

    def load(self, schedule: Schedule, *, whole_packs: bool) -> Chain:
        """A chain that stands at ``schedule``. Its overload prices are still to be set."""
        needs, line = self._needs, self._needs.line
        chain = np.zeros(1, CHAIN)[0]
        chain["item_count"], chain["week_count"] = needs.shape
        chain["continuous"], chain["whole_packs"] = line.continuous, whole_packs
        chain["first_state"], chain["end_state"] = line.first_state, line.idle + line.continuous
        chain["overtime_cost"] = line.overtime_cost if line.overtime_hours else 0.0
        chain["families"], chain["hot_weeks"], chain["version"] = self._families, needs.shape[1], 1
        links = chain["links"][: line.idle + 1, : line.idle + 1]
        links["cost"], links["hours"] = self._costs, self._hours
        self._load_items(chain)
        self._load_cells(chain, schedule.packs, whole_packs)
        self._load_weeks(chain, schedule)
        return chain

    def _load_items(self, chain: Chain) -> None:
        needs, items = self._needs, chain["items"][: chain["item_count"]]
        rate, pack = needs.pack_units / needs.pack_hours, needs.pack_hours
        items["holding"] = needs.pack_holding / pack
        items["late_price"], items["short_price"], items["cover_price"] = (
            weight * rate for weight in self.weights
        )
        items["pack"], items["least"], items["most"] = pack, needs.min_packs * pack, needs.most_packs * pack
        items["weight"] = needs.pack_holding * needs.wanted[:, -1] + 1e-9
        items["least_link"] = (self._costs + np.diag(np.full(len(self._costs), np.inf))).min(axis=0)[:-1]

    def _load_cells(self, chain: Chain, packs: Ints, whole_packs: bool) -> None:
        needs, cells = self._needs, cells_of(chain)
        pack = needs.pack_hours[:, None]
        if whole_packs:
            unit = pack / needs.pack_units[:, None]
            cells["due"], cells["wanted"] = needs.due_units * unit, needs.wanted_units * unit
        else:  # targets in whole packs leave little to round
            cells["due"], cells["wanted"] = needs.due * pack, needs.wanted * pack
            any_amount = needs.free & (needs.min_packs == 1)[:, None] & (needs.run_charge == 0)
            cells["carries"] = any_amount & needs.line.continuous
        cells["ceiling"], cells["made"] = needs.ceiling * pack, packs.cumsum(axis=1) * pack
        cells["charge"], cells["free"] = needs.run_charge, needs.free

    def _load_weeks(self, chain: Chain, schedule: Schedule) -> None:
        needs, weeks, cells = self._needs, weeks_of(chain), cells_of(chain)
        weeks["regular"] = needs.line.hours - needs.firm_hours
        weeks["limit"] = needs.line.hour_limits - needs.firm_hours
        weeks["run_hours"] = needs.pack_hours @ schedule.packs
        weeks["carried"], weeks["key"] = NONE, self._week_keys
        state = needs.line.first_state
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


def _weights(needs: Needs, dearest_changeover: float) -> Weights:
    """A gap is left only below a priority that can be at stake: wider ones would drown money in rounding."""
    line = needs.line
    dearest_run = (
        dearest_changeover
        + line.overtime_cost * line.overtime_hours
        + (needs.pack_holding * needs.min_packs).max() * needs.shape[1]
        + needs.settings.change_cost
    )
    past_cover = float(10 * (dearest_run or 1.0) / min(1.0, needs.pack_units.min()))
    below_safety = past_cover * (30 if any(item.max_cover is not None for item in line.items) else 1)
    return Weights(
        below_safety * (300 if (needs.wanted_units > needs.due_units).any() else 1), below_safety, past_cover
    )


def _typical_cost(needs: Needs) -> float:
    """The median changeover's cost, which sets the temperature; where all are free, a week's holding."""
    costs = needs.line.changeover_costs
    paid = np.sort(costs[np.isfinite(costs) & (costs > 0)])
    holding = float(np.mean(needs.pack_holding * needs.wanted[:, -1]) / needs.shape[1])
    return (float(paid[paid.size // 2]) if paid.size else holding) or 1.0


def _typical_hours(needs: Needs) -> float:
    """The hours that a move frees or takes."""
    hours = needs.line.changeover_hours
    return float(
        max(hours[np.isfinite(hours)].mean(), needs.pack_hours.mean(), 0.005 * max(needs.line.hours))
    )
