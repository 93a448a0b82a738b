"""A line: its hours, what it can make, and its changeovers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from welch_xl.model.arrays import Floats
from welch_xl.model.routing import Routing

IDLE = "Idle"


@dataclass(frozen=True, eq=False)
class Line:
    """A state is what the line is set up for: an index into ``routings``, or ``idle``, which follows them.

    The matrices are indexed [from state, to state]. Their diagonals are 0, and a forbidden
    changeover is infinite in both.
    """

    name: str
    routings: tuple[Routing, ...]
    hours: tuple[float, ...]  # regular hours in each week of the horizon, the calendar applied
    changeover_costs: Floats
    changeover_hours: Floats
    continuous: bool = False
    current_setup: str | None = None  # an item's code; None is idle
    overtime_hours: float = 0.0
    overtime_cost: float = 0.0

    @cached_property
    def states(self) -> dict[str, int]:
        """The state for each item that the line can make, by its code."""
        return {routing.item: state for state, routing in enumerate(self.routings)}

    @property
    def idle(self) -> int:
        return len(self.routings)

    @property
    def first_state(self) -> int:
        """The state in which the horizon begins."""
        if self.continuous and self.current_setup is not None:
            return self.states[self.current_setup]
        return self.idle

    @property
    def hour_limits(self) -> tuple[float, ...]:
        """Each week's hours with all its overtime. A closed week has none."""
        return tuple(hours + self.overtime_hours if hours > 0 else 0.0 for hours in self.hours)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Line) and all(
            np.array_equal(ours, theirs) if isinstance(ours, np.ndarray) else ours == theirs
            for ours, theirs in ((getattr(self, name), getattr(other, name)) for name in self.__match_args__)
        )
