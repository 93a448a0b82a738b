"""One line's task as the solvers see it, and the schedule with which they answer.

Quantities are counted in packs: an item's pack is its ``Lot multiple``. Firm lots are netted out,
so a schedule's packs are only those that a solver is free to choose.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from welch_xl.model.netting import running_peak, safety_stock
from welch_xl.model.plan import Run
from welch_xl.model.problem import TOLERANCE, Floats, Ints, Line, Settings


class Schedule(NamedTuple):
    orders: list[list[int]]  # each week's items in running order, firm lots among them
    packs: Ints  # [item, week]


@dataclass(frozen=True, eq=False)
class Needs:
    """Arrays are indexed [item] or [item, week]. Those marked "so far" are cumulative."""

    line: Line
    settings: Settings
    pack_units: Floats
    pack_hours: Floats
    pack_holding: Floats
    min_packs: Ints
    most_packs: Ints  # in all: the net requirement, and less than one smallest lot more
    due_units: Floats  # so far, for nothing to be late
    wanted_units: Floats  # so far, to keep the safety stock too
    due: Ints  # packs so far that cover every due_units up to the week
    wanted: Ints  # likewise for wanted_units
    ceiling: Ints  # packs so far beyond which Max cover is passed
    firm_units: Floats
    free: NDArray[np.bool_]  # a solver may place a run here
    run_charge: Floats  # Change cost of having a run; negative where the last plan had one

    @classmethod
    def of(cls, line: Line, settings: Settings) -> "Needs":
        shape = len(line.items), len(line.hours)
        pack_units = np.array([item.lot_multiple for item in line.items], dtype=float)
        min_packs = np.array([round(item.smallest_lot / item.lot_multiple) for item in line.items], dtype=int)
        firm_units, due_units, safety = np.zeros(shape), np.zeros(shape), np.zeros(shape)
        free = np.tile(np.array(line.hours) > 0, (len(line.items), 1))
        for row, item in enumerate(line.items):
            for week, lot in item.firm_lots.items():
                firm_units[row, week], free[row, week] = lot.quantity, False
            due_units[row] = np.cumsum(item.demand - firm_units[row]) - item.on_hand
            safety[row] = safety_stock(item, settings.frozen_weeks)
        due, wanted = (
            np.ceil((running_peak(units) - TOLERANCE) / pack_units[:, None]).clip(min=0).astype(np.int64)
            for units in (due_units, due_units + safety)
        )
        most_packs = wanted[:, -1] + min_packs - 1
        ceiling = np.tile(most_packs[:, None], (1, shape[1]))
        for row, item in enumerate(line.items):
            if item.max_cover is not None:
                ahead = wanted[row, int(item.max_cover) :]
                ceiling[row, : len(ahead)] = ahead
        return cls(
            line=line,
            settings=settings,
            pack_units=pack_units,
            pack_hours=pack_units / [item.rate for item in line.items],
            pack_holding=pack_units * [item.holding_cost for item in line.items],
            min_packs=min_packs,
            most_packs=most_packs,
            due_units=due_units,
            wanted_units=due_units + safety,
            due=due,
            wanted=wanted,
            ceiling=ceiling,
            firm_units=firm_units,
            free=free,
            run_charge=np.zeros(shape),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.line.items), len(self.line.hours)

    @property
    def firm_hours(self) -> Floats:
        """Each week's run hours of firm lots."""
        return np.asarray((self.pack_hours / self.pack_units) @ self.firm_units)

    @property
    def end_state(self) -> int | None:
        """The state to which a week with runs returns."""
        return None if self.line.continuous else self.line.idle

    def usable_changeovers(self) -> tuple[Floats, Floats]:
        """Finite costs and hours, in which a forbidden changeover is one too long for any week."""
        line = self.line
        allowed = np.isfinite(line.changeover_costs + line.changeover_hours)
        return (
            np.where(allowed, line.changeover_costs, 2 * line.changeover_costs[allowed].max() + 1),
            np.where(allowed, line.changeover_hours, max(line.hour_limits) + 1),
        )

    def items_by_week(self, packs: Ints) -> list[list[int]]:
        return [np.flatnonzero(column).tolist() for column in ((packs > 0) | (self.firm_units > 0)).T]

    def orders(self, runs: Iterable[Run]) -> list[list[int]]:
        """Each week's items in running order, from those of the runs that belong to this line and horizon."""
        states = {item.code: state for state, item in enumerate(self.line.items)}
        orders: dict[date, list[int]] = {start: [] for start in self.settings.week_starts}
        for run in runs:
            if run.week in orders and run.item in states and states[run.item] not in orders[run.week]:
                orders[run.week].append(states[run.item])
        return list(orders.values())

    def runs(self, schedule: Schedule) -> list[Run]:
        units = schedule.packs * self.pack_units[:, None]
        return [
            Run(
                self.line.name,
                start,
                self.line.items[item].code,
                float(self.firm_units[item, week]) or round(float(units[item, week]), 9),
            )
            for week, start in enumerate(self.settings.week_starts)
            for item in schedule.orders[week]
        ]
