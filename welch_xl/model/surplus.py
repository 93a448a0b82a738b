"""What a plan makes beyond need, or sooner than Max cover allows. Neither stops it from being run."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from welch_xl.model import netting
from welch_xl.model.arrays import Floats
from welch_xl.model.exceptions import Notice, units
from welch_xl.model.item import Item
from welch_xl.model.line import IDLE
from welch_xl.model.outcome import Evaluation, LineOutcome
from welch_xl.model.problem import Problem

NOISE = 1e-6

Lots = Mapping[str, Floats]  # by line: an item's units in each week, apart from its firm lots


def surplus_notices(problem: Problem, evaluation: Evaluation) -> Iterator[Notice]:
    lines = {outcome.line.name: outcome for outcome in evaluation.lines}
    for outcome in evaluation.items:
        item, routings = outcome.item, problem.routings[outcome.item.code]
        firm = {name: netting.firm_units(routing, len(outcome.made)) for name, routing in routings.items()}
        chosen = {
            name: lines[name].made[lines[name].line.states[item.code]] * (firm[name] == 0)
            for name in routings
        }
        safety = netting.safety_stock(item, problem.frozen_weeks(item.home_line))
        needs = netting.requirements(item, routings.values(), safety, np.sum(list(firm.values()), axis=0))
        needed = netting.running_peak(needs.wanted) * item.lot_multiple
        if (made := float(np.sum(list(chosen.values())))) > needs.most_packs * item.lot_multiple + NOISE:
            bridges = [notice for name in routings for notice in _bridges(item, lines[name])]
            yield from bridges
            if (
                made - sum(each.quantity or 0 for each in bridges)
                > needs.most_packs * item.lot_multiple + NOISE
            ):
                yield _beyond_need(problem, item, chosen, float(needed[-1]))
        if item.max_cover is not None:
            yield from _past_cover(problem, item, chosen, needed, needs.most_packs)


def _bridges(item: Item, outcome: LineOutcome) -> Iterator[Notice]:
    """The item's smallest lots that stand between two setups with a forbidden changeover."""
    line = outcome.line
    smallest = item.packs_for(line.routings[line.states[item.code]].min_lot) * item.lot_multiple
    steps = [(load.week, step) for load in outcome.weeks for step in load.steps]
    for (week, step), (_, following) in pairwise(steps):
        if step.item is item and not step.firm and step.quantity <= smallest + NOISE:
            source, target = (each.code if each else IDLE for each in (step.after, following.item))
            if np.isinf(
                line.changeover_hours[line.states.get(source, line.idle), line.states.get(target, line.idle)]
            ):
                message = (
                    f"{units(step.quantity)} of {item.code} are made on {line.name} in the week of {week}, "
                    f"needed or not, to bridge the forbidden changeover from {source} to {target}."
                )
                yield Notice("bridge", message, line.name, week, item.code, step.quantity)


def _beyond_need(problem: Problem, item: Item, chosen: Lots, needed: float) -> Notice:
    """Frozen runs were sized for an earlier week's demand."""
    weekly = np.sum(list(chosen.values()), axis=0)
    made, last = float(weekly.sum()), int(np.flatnonzero(weekly)[-1])
    line = max(chosen, key=lambda name: chosen[name][last])
    frozen = last < problem.frozen_weeks(line)
    remedy = (
        "Its runs are in frozen weeks; cut them by hand if you can."
        if frozen
        else "If that is not meant, cut or drop a run."
    )
    message = f"The plan makes {units(made)} of {item.code} where {units(needed)} are needed. {remedy}"
    return Notice(
        "frozen" if frozen else "beyond-need",
        message,
        line,
        problem.week_starts[last],
        item.code,
        made - needed,
    )


def _past_cover(
    problem: Problem, item: Item, chosen: Lots, needed: Floats, most_packs: int
) -> Iterator[Notice]:
    """``needed`` is the units so far by each week. What is made in the last weeks may be for later ones."""
    weekly, routings = np.sum(list(chosen.values()), axis=0), problem.routings[item.code]
    allowed = np.full(len(weekly), most_packs * item.lot_multiple)
    ahead = needed[int(item.max_cover or 0) :]
    allowed[: len(ahead)] = [netting.round_up(each, min(1.0, item.lot_multiple)) for each in ahead]
    early = np.minimum(weekly, weekly.cumsum() - allowed)
    smallest = {line: item.packs_for(routings[line].min_lot) * item.lot_multiple for line in chosen}
    for week in np.flatnonzero(early > NOISE):
        lots = {line: made[week] for line, made in chosen.items() if made[week] > 0}
        line = max(lots, key=lots.__getitem__)
        if smallest[line] > item.lot_multiple and all(lots[each] <= smallest[each] + NOISE for each in lots):
            reason = f"Its Min lot{f' on {line}' * (len(chosen) > 1)} is {units(routings[line].min_lot)}."
        elif early[week] < item.lot_multiple - NOISE:
            reason = f"Its Lot multiple is {units(item.lot_multiple)}."
        elif week < problem.frozen_weeks(line):
            reason = "The week is frozen, or later weeks have no room for them."
        else:
            reason = "That is right only where making them later would cause a shortage."
        start, quantity = problem.week_starts[week], float(early[week])
        message = (
            f"{units(quantity)} of the {item.code} made in the week of {start} are not needed within "
            f"its Max cover of {units(item.max_cover or 0)} week{'s' * (item.max_cover != 1)}. {reason}"
        )
        yield Notice("max-cover", message, line, start, item.code, quantity)
