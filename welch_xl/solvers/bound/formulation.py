"""A line as a mixed-integer programme: one short function for each rule."""

from collections.abc import Iterator

import numpy as np

from welch_xl.model.arrays import Ints
from welch_xl.model.group import Group
from welch_xl.model.objective import Shortfalls
from welch_xl.solvers.bound.programme import Programme, Terms
from welch_xl.solvers.sequencing.clusters import clusters

LONGEST_COVER_CUT = 8  # weeks


class Formulation:
    """The cheapest plan that is no worse than ``standard`` on the priorities that come before cost.

    Without ``sequenced`` each run pays only its cheapest possible changeover, which is a relaxation,
    as fractions of a pack are without ``whole_packs``.
    """

    def __init__(self, group: Group, standard: Shortfalls, *, sequenced: bool, whole_packs: bool) -> None:
        self.group, self.programme = group, Programme()
        firm = group.line.firm_units > 0
        self.runs = self.programme.columns(group.shape, lower=firm, upper=firm | group.line.free, whole=True)
        most = group.most_packs[:, None]
        self.packs = self.programme.columns(group.shape, upper=most * group.line.free, whole=whole_packs)
        floor = 0 * group.due if standard.late else group.due if standard.below_safety else group.wanted
        self.made = self.programme.columns(group.shape, group.pack_holding[:, None], floor, most)
        self._lots()
        self._cover_cuts(floor)
        self._shortfalls(standard)
        self._capacity(list(self._changeovers() if sequenced else self._cheapest_changeovers()))

    def _lots(self) -> None:
        group, row = self.group, self.programme.row
        for item, week in np.ndindex(group.shape):
            packs, runs = self.packs[item, week], self.runs[item, week]
            row([(self.made[item, week], 1), (self.made[item, :week][-1:], -1), (packs, -1)], 0, 0)
            if group.line.free[item, week]:
                room = min(group.most_packs[item], group.line.hour_limits[week] / group.line.pack_hours[item])
                row([(packs, 1), (runs, -room)], upper=0)
                row([(packs, 1), (runs, -group.line.min_packs[item])], lower=0)

    def _cover_cuts(self, floor: Ints) -> None:
        """Wagner-Whitin inequalities: what a week requires comes from earlier stock or a run since."""
        for item, last in np.argwhere(np.diff(floor, prepend=0) > 0):
            ahead = floor[item, last] - np.concatenate([[0], floor[item, :last]])
            for first in range(max(0, last - LONGEST_COVER_CUT), last + 1):
                weeks = slice(first, last + 1)
                runs = self.runs[item, weeks], ahead[weeks] * self.group.line.free[item, weeks]
                self.programme.row([(self.made[item, :first][-1:], 1), runs], lower=floor[item, last])

    def _shortfalls(self, standard: Shortfalls) -> None:
        """Only the first priority missed is held: a plan that is better there may be worse further on."""
        group, programme = self.group, self.programme
        pack = group.pack_units[:, None]
        programme.offset -= float((group.pack_holding[:, None] * group.due_units / pack).sum())
        if standard.late:  # late demand is no negative stock to be credited
            sign, mark, limit, cost = 1, group.due_units / pack, standard.late, group.pack_holding[:, None]
        elif standard.below_safety:
            sign, mark, limit, cost = 1, group.wanted_units / pack, standard.below_safety, np.zeros(1)
        else:
            sign, mark, limit, cost = -1, group.ceiling.astype(float), standard.past_cover, np.zeros(1)
        missed = programme.columns(group.shape, cost)
        for cell in np.ndindex(group.shape):
            programme.row([(missed[cell], 1), (self.made[cell], sign)], lower=sign * float(mark[cell]))
        programme.row([(missed, pack)], upper=limit * (1 + 1e-9) + 1e-4 * bool(limit))

    def _capacity(self, changeover_hours: list[Terms]) -> None:
        group, line = self.group, self.group.line
        extra = line.overtime_hours
        overtime = self.programme.columns(extra.shape, line.overtime_cost, upper=extra)
        for week, hours in enumerate(line.hours - group.line.firm_hours):
            terms = [
                (self.packs[:, week], group.line.pack_hours),
                (overtime[week], -1),
                *changeover_hours[week],
            ]
            self.programme.row(terms, upper=hours)

    def _cheapest_changeovers(self) -> Iterator[Terms]:
        """On a continuous line one run a week may need no changeover at all."""
        line, count = self.group.line, self.group.line.idle
        others = np.where(np.eye(count + 1), np.inf, 0.0)
        costs, hours = ((matrix + others).min(axis=0)[:-1] for matrix in self.group.line.usable_changeovers())
        for runs in self.runs.T:
            paid = self.programme.columns(count, costs, upper=1)
            for item in range(count):
                self.programme.row([(paid[item], 1), (runs[item], -1)], upper=0)
            self.programme.row([(runs, 1), (paid, -1)], upper=float(line.continuous))
            yield [(paid, hours)]

    def _changeovers(self) -> Iterator[Terms]:
        """A week is a path: from the state in which it starts to a first run, through its runs, to a last."""
        line, count, programme = self.group.line, self.group.line.idle, self.programme
        costs, hours = self.group.line.usable_changeovers()
        allowed = np.isfinite(line.changeover_costs)
        between = allowed[:-1, :-1] & ~np.eye(count, dtype=bool)
        starts = np.arange(count + 1) if line.continuous else np.array([line.idle])
        shuts_down = not line.continuous
        item_sets = [cluster.items for cluster in clusters(costs[:-1, :-1]) if len(cluster.items) > 1]
        carried: list[Terms] = []
        for runs in self.runs.T:
            first = programme.columns(
                (len(starts), count), costs[starts, :-1], upper=allowed[starts, :-1], whole=True
            )
            arcs = programme.columns((count, count), costs[:-1, :-1], upper=between, whole=True)
            last = programme.columns(
                count, costs[:-1, -1] * shuts_down, upper=allowed[:-1, -1] | line.continuous
            )
            empty = programme.columns(len(starts))
            for index, state in enumerate(starts):
                here = float(state == line.first_state and not carried)
                programme.row(
                    [(first[index], 1), (empty[index], 1), *(carried[index] if carried else ())], here, here
                )
            for item in range(count):
                programme.row([(first[:, item], 1), (arcs[:, item], 1), (runs[item], -1)], 0, 0)
                programme.row([(last[item], 1), (arcs[item], 1), (runs[item], -1)], 0, 0)
            self._no_subtours(runs, first, arcs, item_sets)
            if line.continuous:
                carried = [[(empty[state], -1), (last[state : state + 1], -1)] for state in starts]
            yield [(first, hours[starts, :-1]), (arcs, hours[:-1, :-1]), (last, hours[:-1, -1] * shuts_down)]

    def _no_subtours(self, runs: Ints, first: Ints, arcs: Ints, item_sets: list[list[int]]) -> None:
        """A flow from the first run reaches every other. That is weak, so each cluster is entered too."""
        count, programme = len(runs), self.programme
        flow = programme.columns((count, count), upper=count * (1 - np.eye(count)))
        for item in range(count):
            others = np.arange(count) != item
            terms = [
                (flow[others, item], 1),
                (flow[item, others], -1),
                (first[:, item], count),
                (runs[item], -1),
            ]
            programme.row(terms, lower=0)
            for target in np.flatnonzero(others):
                programme.row([(flow[item, target], 1), (arcs[item, target], 1 - count)], upper=0)
        for cluster in item_sets:
            outside = np.setdiff1d(np.arange(count), cluster)
            entered = programme.columns(1)
            programme.row(
                [(first[:, cluster], 1), (arcs[np.ix_(outside, np.array(cluster))], 1), (entered, -1)], 0, 0
            )
            for item in cluster:
                programme.row([(entered, 1), (runs[item], -1)], lower=0)
