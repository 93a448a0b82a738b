"""What solvers are given and what they answer: a group of lines as arrays, and a schedule for each line.

Quantities are counted in packs: an item's pack is its ``Lot multiple``. Firm lots are netted out,
so a schedule's packs are only those that a solver is free to choose. Weeks count from the first
that is not frozen.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import TOLERANCE, Flags, Floats, Ints


def whole_packs(units_so_far: Floats, pack_units: float) -> Ints:
    """The packs so far that cover every figure up to each week.

    >>> whole_packs(np.array([-5, 30, 10, 41.0]), 20).tolist()
    [0, 2, 2, 3]
    """
    peak = np.maximum.accumulate(units_so_far, axis=-1)
    return np.ceil((peak - TOLERANCE) / pack_units).clip(min=0).astype(np.int64)


class Schedule(NamedTuple):
    """One line's part of a plan."""

    orders: list[list[int]]  # each week's states in running order, firm lots among them
    packs: Ints  # [state, week]


@dataclass(frozen=True, eq=False)
class GroupLine:
    """One line of a group. A state is one of the items that it can make, or ``idle``, which follows them."""

    items: Ints  # [state]: the item's row in the group
    pack_hours: Floats  # [state]
    min_packs: Ints  # [state]: the smallest lot
    firm_units: Floats  # [state, week]
    firm_hours: Floats  # [week]: the run hours of the firm lots
    free: Flags  # [state, week]: a solver may place a run here
    run_charge: Floats  # [state, week]: the Change cost of a run; negative where the last plan had one
    hours: tuple[float, ...]  # [week]: regular hours
    hour_limits: tuple[float, ...]  # [week]: with all the overtime that is allowed
    overtime_cost: float
    changeover_costs: Floats  # [from state, to state]; infinite where forbidden
    changeover_hours: Floats  # likewise
    continuous: bool
    first_state: int

    @property
    def idle(self) -> int:
        return len(self.items)

    @property
    def end_state(self) -> int | None:
        """The state to which a week with runs returns."""
        return None if self.continuous else self.idle

    @property
    def overtime_hours(self) -> Floats:
        """The most overtime in each week."""
        return np.subtract(self.hour_limits, self.hours)

    def usable_changeovers(self) -> tuple[Floats, Floats]:
        """Finite costs and hours, in which a forbidden changeover is one too long for any week."""
        allowed = np.isfinite(self.changeover_costs + self.changeover_hours)
        return (
            np.where(allowed, self.changeover_costs, 2 * self.changeover_costs[allowed].max() + 1),
            np.where(allowed, self.changeover_hours, max(self.hour_limits) + 1),
        )

    def states_by_week(self, packs: Ints) -> list[list[int]]:
        """The states that have a run in each week, by ``packs`` or by a firm lot."""
        return [np.flatnonzero(column).tolist() for column in ((packs > 0) | (self.firm_units > 0)).T]

    def in_order(self, packs: Ints, orders: list[list[int]]) -> Schedule:
        """A schedule of ``packs`` and the firm lots. Runs keep their place in ``orders``; new ones follow."""
        merged = [
            [state for state in order if state in states] + sorted({*states} - {*order})
            for order, states in zip(orders, self.states_by_week(packs), strict=True)
        ]
        return Schedule(merged, packs)


@dataclass(frozen=True, eq=False)
class Group:
    """Lines that share items, and what those items need. ``netting.Requirements`` explains the marks."""

    lines: tuple[GroupLine, ...]
    pack_units: Floats  # [item]
    pack_holding: Floats  # [item]: the cost of holding a pack for a week
    due_units: Floats  # [item, week]
    wanted_units: Floats  # [item, week]
    due: Ints  # [item, week]
    wanted: Ints  # [item, week]
    ceiling: Ints  # [item, week]
    most_packs: Ints  # [item]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of items and of weeks."""
        items, weeks = self.wanted.shape
        return items, weeks

    @property
    def line(self) -> GroupLine:
        """The line of a group that has only one. Its states are the group's items, in their order."""
        (line,) = self.lines
        return line

    def without_change_cost(self) -> "Group":
        return replace(
            self, lines=tuple(replace(line, run_charge=0 * line.run_charge) for line in self.lines)
        )
