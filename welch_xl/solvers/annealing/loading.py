"""Load a group and a schedule into a search state, and read the best schedule back."""

import math
from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import Floats, Ints
from welch_xl.model.group import Group, Schedule
from welch_xl.solvers.annealing.parameters import Parameters
from welch_xl.solvers.annealing.state import (
    BEST,
    CLUSTER_DRAWS,
    CURRENT,
    LARGEST_CLUSTER,
    NONE,
    SEARCH_STATE,
    TUNING,
    SearchState,
)
from welch_xl.solvers.sequencing.clusters import clusters


class Weights(NamedTuple):
    """Money for a unit-week of each shortfall, so far apart that the priorities hold."""

    late: float
    below_safety: float
    past_cover: float


class Loader:
    """Makes search states for one line, and knows the scales of its costs and hours."""

    def __init__(self, group: Group, parameters: Parameters) -> None:
        self._group, self.parameters = group, parameters
        mix = parameters.continuous_mix if group.line.continuous else parameters.idle_mix
        self._move_draws = [move for move in sorted(mix) for _ in range(mix[move])]
        self._costs, self._hours = group.line.usable_changeovers()
        self._clusters = _cluster_draws(self._costs[:-1, :-1])
        self._week_keys = np.random.default_rng(0).integers(1 << 62, size=group.shape[1])
        self.weights = _weights(group, float(self._costs.max()))
        self.typical_cost, self.typical_hours = _typical_cost(group), _typical_hours(group)

    def load(self, schedule: Schedule, *, whole_packs: bool) -> SearchState:
        """A state that stands at ``schedule``. Its overload prices are still to be set."""
        group, line = self._group, self._group.line
        state = np.zeros(1, SEARCH_STATE)[0]
        state["item_count"], state["week_count"] = group.shape
        state["continuous"], state["whole_packs"] = line.continuous, whole_packs
        state["first_setup"], state["end_setup"] = line.first_state, line.idle + line.continuous
        state["overtime_cost"] = line.overtime_cost if line.overtime_hours.any() else 0.0
        state["clusters"], state["hot_weeks"], state["version"] = self._clusters, group.shape[1], 1
        changeovers = state["changeovers"][: line.idle + 1, : line.idle + 1]
        changeovers["cost"], changeovers["hours"] = self._costs, self._hours
        self._load_parameters(state)
        self._load_items(state)
        self._load_cells(state, schedule.packs, whole_packs)
        self._load_weeks(state, schedule)
        return state

    def _load_parameters(self, state: SearchState) -> None:
        state["tuning"] = tuple(getattr(self.parameters, name) for name in TUNING.names or ())
        state["move_draw_count"] = len(self._move_draws)
        state["move_draws"][: len(self._move_draws)] = self._move_draws

    def _load_items(self, state: SearchState) -> None:
        group, items = self._group, state["items"][: state["item_count"]]
        rate, pack = group.pack_units / group.line.pack_hours, group.line.pack_hours
        items["holding"] = group.pack_holding / pack
        items["late_price"], items["short_price"], items["cover_price"] = (
            weight * rate for weight in self.weights
        )
        items["pack"], items["min_lot"], items["max_total"] = (
            pack,
            group.line.min_packs * pack,
            group.most_packs * pack,
        )
        items["weight"] = group.pack_holding * group.wanted[:, -1] + 1e-9
        items["cheapest_changeover"] = (self._costs + np.diag(np.full(len(self._costs), np.inf))).min(axis=0)[
            :-1
        ]

    def _load_cells(self, state: SearchState, packs: Ints, whole_packs: bool) -> None:
        group, cells = self._group, cells_of(state)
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

    def _load_weeks(self, state: SearchState, schedule: Schedule) -> None:
        group, weeks, cells = self._group, weeks_of(state), cells_of(state)
        weeks["regular"] = group.line.hours - group.line.firm_hours
        weeks["limit"] = group.line.hour_limits - group.line.firm_hours
        weeks["run_hours"] = group.line.pack_hours @ schedule.packs
        weeks["carried"], weeks["key"] = NONE, self._week_keys
        setup = group.line.first_state
        for week, runs in enumerate(schedule.orders):
            order = runs[1:] if runs[:1] == [setup] and cells["carries"][setup, week] else runs
            weeks["count"][week] = len(order)
            state["orders"][CURRENT, week, : len(order)] = order
            cells["runs"][order, week] = True
            setup = runs[-1] if runs else setup


def best_schedule(state: SearchState) -> Schedule | None:
    """The best schedule that fitted, if any did. Packs are rounded, so it may just overflow."""
    if math.isinf(state["best_cost"]):
        return None
    orders = [
        state["orders"][BEST, week, :count].tolist()
        for week, count in enumerate(weeks_of(state)["best_count"])
    ]
    pack = state["items"]["pack"][: state["item_count"], None]
    packs = np.diff(np.floor(cells_of(state)["best_made"] / pack + 0.499).astype(np.int64), prepend=0)
    for order, lots in zip(orders, packs.T, strict=True):
        order[:0] = {*np.flatnonzero(lots).tolist()} - {*order}  # the carried item, if any of it is made
    return Schedule(orders, packs)


def weeks_of(state: SearchState) -> np.ndarray:
    """A view of the week records that are in use."""
    return np.asarray(state["weeks"][: state["week_count"]])


def cells_of(state: SearchState) -> np.ndarray:
    """A view of the cells that are in use, by item and week."""
    return np.asarray(state["cells"][: state["item_count"], : state["week_count"]])


def _cluster_draws(costs: Floats) -> Ints:
    """The table from which moves draw a cluster: the more distinct one is, the more rows it has."""
    small = [cluster for cluster in clusters(costs) if len(cluster.items) <= LARGEST_CLUSTER]
    shares = np.cumsum([cluster.distinctness * len(cluster.items) + 1e-9 for cluster in small])
    rows = np.zeros((len(small), 1 + LARGEST_CLUSTER), dtype=np.int64)
    for row, cluster in zip(rows, small, strict=True):
        row[: 1 + len(cluster.items)] = [len(cluster.items), *cluster.items]
    return rows[np.searchsorted(shares / shares[-1], (np.arange(CLUSTER_DRAWS) + 0.5) / CLUSTER_DRAWS)]


def _weights(group: Group, dearest_changeover: float) -> Weights:
    """Penalties under which a unit-week of any shortfall costs more than a run that would avoid it.

    A gap is left only below a priority that can be at stake: wider ones would drown money in rounding.
    """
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
