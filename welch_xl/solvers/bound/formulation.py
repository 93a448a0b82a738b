"""A group as a mixed-integer programme: one short function for each rule. ``line`` has each line's own."""

from typing import Any

import numpy as np

from welch_xl.model.arrays import Floats, Ints
from welch_xl.model.group import Group
from welch_xl.model.objective import Shortfalls, due_by_age
from welch_xl.solvers.bound.line import LineModel
from welch_xl.solvers.bound.programme import Programme

LONGEST_COVER_CUT = 8  # weeks


class Formulation:
    """The cheapest plan that is no worse than ``standard`` on the priorities that come before cost.

    Without ``sequenced`` each run pays only its cheapest possible changeover, which is a relaxation,
    as fractions of a pack are without ``whole_packs``.
    """

    def __init__(self, group: Group, standard: Shortfalls, *, sequenced: bool, whole_packs: bool) -> None:
        self.group, self.programme = group, Programme()
        self.lines = [
            LineModel(
                self.programme,
                line,
                group.most_packs[line.items],
                sequenced=sequenced,
                whole_packs=whole_packs,
            )
            for line in group.lines
        ]
        self._routings: list[list[tuple[LineModel, int]]] = [[] for _ in group.most_packs]  # by item
        for model in self.lines:
            for state, item in enumerate(model.line.items):
                self._routings[item].append((model, state))
        floor = group.whole_due if standard.below_safety else group.whole_wanted
        floor = floor * (not (standard.late or group.priced))
        self.made = self.programme.columns(
            group.shape, group.pack_holding[:, None], floor, group.most_packs[:, None]
        )
        self.programme.offset -= float((group.pack_holding[:, None] * group.due).sum())
        self._totals()
        self._cover_cuts(floor)
        self._shortfalls(standard)

    def _totals(self) -> None:
        for item, week in np.ndindex(self.group.shape):
            lots = [(model.packs[state, week], -1) for model, state in self._routings[item]]
            self.programme.row([(self.made[item, week], 1), (self.made[item, :week][-1:], -1), *lots], 0, 0)

    def _cover_cuts(self, floor: Ints) -> None:
        """Wagner-Whitin inequalities: what a week requires comes from earlier stock or a run since."""
        for item, last in np.argwhere(np.diff(floor, prepend=0) > 0):
            ahead = floor[item, last] - np.concatenate([[0], floor[item, :last]])
            for first in range(max(0, last - LONGEST_COVER_CUT), last + 1):
                weeks = slice(first, last + 1)
                runs = [
                    (model.runs[state, weeks], ahead[weeks] * model.line.free[state, weeks])
                    for model, state in self._routings[item]
                ]
                self.programme.row([(self.made[item, :first][-1:], 1), *runs], lower=floor[item, last])

    def _shortfalls(self, standard: Shortfalls) -> None:
        """Only the first priority missed is held: a plan that is better there may be worse further on."""
        group = self.group
        weights = np.outer(group.pack_weight, group.urgency)
        holding = group.pack_holding[:, None]  # late demand is no negative stock to be credited
        if group.priced:
            self._missed(group.due, holding + weights)
        if standard.late:
            marks = enumerate(due_by_age(group))
            self._hold(
                [self._missed(due, holding * (age == 0)) for age, due in marks], weights, standard.late
            )
        elif standard.below_safety:
            self._hold([self._missed(group.wanted)], weights, standard.below_safety)
        else:
            self._hold(
                [self._missed(group.ceiling.astype(float), sign=-1)],
                group.cover_weight[:, None],
                standard.past_cover,
            )

    def _missed(self, marks: Floats, cost: Any = 0, sign: int = 1) -> Ints:
        """Columns for the packs by which the totals fall short of the marks; with ``sign`` -1, pass them."""
        missed = self.programme.columns(self.group.shape, cost)
        for item, week in np.argwhere((marks > 0) | (sign < 0)):
            terms = [(missed[item, week], 1), (self.made[item, week], sign)]
            self.programme.row(terms, lower=sign * marks[item, week])
        return missed

    def _hold(self, missed: list[Ints], weights: Floats, limit: float) -> None:
        least = weights.min()
        self.programme.row(
            [(each, weights / least) for each in missed],
            upper=limit / least * (1 + 1e-9) + 1e-4 * bool(limit),
        )
