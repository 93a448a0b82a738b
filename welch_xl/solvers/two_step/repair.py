"""MODS step 5: take out of each week what does not fit in it."""

import math
from collections.abc import Collection, Iterator

from welch_xl.model.arrays import TOLERANCE
from welch_xl.solvers.two_step.lots import BELOW_SAFETY, Lots, Move


def repair(lots: Lots) -> None:
    """Shift what overflows to earlier weeks, then to overtime; what is still left is made late, or never."""
    for week in range(lots.weeks - 1, 0, -1):
        while (excess := lots.used(week) - lots.regular[week]) > TOLERANCE:
            earlier = [target for target in range(week) if lots.regular[target] > 0]
            move = (
                cheapest_relief(lots, week, excess, earlier, overtime=False, harmless=True)
                or cheapest_relief(lots, week, excess, earlier[-1:], overfill=True)
                or (lots.spare(week) < -TOLERANCE and cheapest_relief(lots, week, excess, earlier))
            )
            if not move:
                break
            lots.apply(move)
    shed(lots)


def shed(lots: Lots) -> None:
    """Bring every week within its limit, first to last, at the least harm an hour."""
    for week in range(lots.weeks):
        later = [target for target in range(week + 1, lots.weeks) if lots.limits[target] > 0]
        for _ in range(20 * len(lots.packs) + 20):  # a bridge may be put in and taken out again
            excess = -lots.spare(week)
            if excess <= TOLERANCE:
                break
            move = (
                cheapest_relief(lots, week, excess, range(lots.weeks), harmless=True)
                or cheapest_relief(lots, week, excess, later[:1], overfill=True, harmless=True)
                or cheapest_bridge(lots, week)
                or cheapest_relief(lots, week, excess, [*later[:2], lots.unmade], overfill=True)
                or _any_lot(lots, week)
            )
            if not move:
                break
            lots.apply(move)


def cheapest_relief(
    lots: Lots,
    week: int,
    excess_hours: float,
    targets: Collection[int],
    *,
    overtime: bool = True,
    overfill: bool = False,
    harmless: bool = False,
    after: Move | None = None,
) -> Move | None:
    """The move out of ``week`` that costs least for each of the excess hours that it frees.

    ``overfill`` lets the target overflow in its turn, ``harmless`` rules out any new shortage,
    and ``after`` is the move for which room is wanted.
    """
    spared, vacated = (after.item, after.source) if after else (None, None)
    hours = lots.limits if overtime else lots.regular
    rooms = {
        target: math.inf if overfill or target == lots.unmade else hours[target] - lots.used(target)
        for target in targets
        if target != week
    }
    rooms = {target: room for target, room in rooms.items() if room > TOLERANCE}
    # Besides an item's own next and last runs, only these weeks are tried.
    usual = {
        max((target for target in rooms if target < week), default=None),
        min((target for target in rooms if target > week), default=None),
        max(rooms, key=lambda target: (rooms[target], -abs(target - week)), default=None),
        max((target for target in rooms if target < week), key=rooms.__getitem__, default=None),
        vacated,
    }
    best, best_rate = None, math.inf
    for item in lots.setups.orders[week]:
        if item == spared or not lots.packs[item][week]:
            continue
        tried = {*usual, lots.neighbour(item, week, -1), lots.neighbour(item, week, 1)}
        stays = harmless and lots.made[item][week] <= lots.wanted[item][week]
        choice = {
            target: room
            for target, room in rooms.items()
            if target in tried and not (stays and target > week)
        }
        for move in _ways_out(lots, item, week, excess_hours, choice, harmless):
            change, freed = lots.forecast(move)
            if freed > TOLERANCE and not (harmless and change > BELOW_SAFETY // 2):
                rate = change / min(freed, excess_hours)
                if rate < best_rate:
                    best, best_rate = move, rate
    return best


def _ways_out(
    lots: Lots, item: int, week: int, excess_hours: float, rooms: dict[int, float], harmless: bool
) -> Iterator[Move]:
    lot, least = lots.packs[item][week], lots.min_packs[item]
    enough = math.ceil((excess_hours - TOLERANCE / 2) / lots.pack_hours[item])
    for target, room in rooms.items():
        slack = lots.slack(item, week, target) if target > week else lot
        if harmless and slack <= 0:
            continue
        most = lot if math.isinf(room) else min(lot, lots.packs_that_fit(item, target, room))
        if harmless:
            most = min(most, slack)
        if most <= 0:
            continue
        joins = target == lots.unmade or lots.packs[item][target]
        part = min(enough if joins else max(enough, least), most, lot - least)
        for packs in {part, min(part, slack), lot}:
            move = Move(item, week, target, packs)
            if packs <= most and lots.legal(move):
                yield move


def cheapest_bridge(lots: Lots, week: int) -> Move | None:
    """A smallest lot that saves the week hours, as one that stands between a forbidden pair does."""
    offers = []
    for item, row in enumerate(lots.packs):
        least = lots.min_packs[item]
        if row[week] or not lots.free[item][week]:
            continue
        hours = lots.setups.opening(item, week)[1]
        if hours + least * lots.pack_hours[item] >= -TOLERANCE:
            continue
        for source in (lots.neighbour(item, week, 1), lots.neighbour(item, week, -1), lots.unmade):
            if source is None:
                continue
            for packs in {least, least if source == lots.unmade else row[source]}:
                move = Move(item, source, week, packs)
                if lots.legal(move) and hours + packs * lots.pack_hours[item] < -TOLERANCE:
                    mark, before = lots.mark(), lots.score
                    lots.apply(move)
                    offers.append((lots.score - before, move))
                    lots.undo(mark)
    return min(offers)[1] if offers and min(offers)[0] < 0 else None


def _any_lot(lots: Lots, week: int) -> Move | None:
    """When no single move frees hours, the week can only be emptied lot by lot."""
    moves = (Move(item, week, lots.unmade, lots.packs[item][week]) for item in lots.setups.orders[week])
    return next((move for move in moves if move.packs), None)
