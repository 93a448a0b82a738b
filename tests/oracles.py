"""Right answers by other means than the product's: brute force, Wagner-Whitin and an exact model."""

import math
from itertools import pairwise, permutations

import highspy
import numpy as np

from welch_xl.model.netting import safety_stock


def path_total(matrix, path):
    return sum(matrix[step] for step in pairwise(path))


def cheapest_order_cost(costs, items, start, end):
    ending = [] if end is None else [end]
    return min(path_total(costs, [start, *order, *ending]) for order in permutations(items))


def wagner_whitin(demand, setup_cost, holding_cost):
    """The least cost of one item with no limit on hours."""
    best = [0.0]
    for end in range(1, len(demand) + 1):
        best.append(
            min(
                best[start]
                + setup_cost * any(demand[start:end])
                + holding_cost * sum(age * units for age, units in enumerate(demand[start:end]))
                for start in range(end)
            )
        )
    return best[-1]


def exact_optimum(problem):
    """Late demand, safety shortfall, stock past Max cover and cost of a small line, each least in its turn.

    Every order of every set of runs is a column, so it shares no modelling with the product's lower bound.
    """
    (line,), highs = problem.lines, highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    runs, hours, cost = _orders(highs, line)
    late, short, early = highs.expr(), highs.expr(), highs.expr()
    for number, (item, routing) in enumerate(zip(problem.items, line.routings, strict=True)):
        smallest_lot = item.lot_multiple * max(1, math.ceil(routing.min_lot / item.lot_multiple))
        safety = safety_stock(item, problem.settings.frozen_weeks)
        firm = [
            routing.firm_lots[week].quantity if week in routing.firm_lots else 0 for week in range(len(hours))
        ]
        unplanned = item.on_hand + np.cumsum(np.subtract(firm, item.demand))
        needed = np.maximum.accumulate(np.maximum(0, safety - unplanned))
        made = highs.expr()
        for week, run in enumerate(runs[number]):
            lot = item.lot_multiple * highs.addIntegral(ub=0 if week in routing.firm_lots else 1000)
            if week in routing.firm_lots:
                highs.addConstr(run == float(firm[week] > 0))
            else:
                highs.addConstr(lot >= smallest_lot * run)
                highs.addConstr(lot <= (needed[-1] + smallest_lot) * run)
            made = made + lot
            hours[week] = hours[week] + (lot + firm[week]) * (1 / routing.rate)
            held, owed, under, over = (highs.addVariable() for _ in range(4))
            highs.addConstr(held - owed == made + unplanned[week])
            highs.addConstr(under + owed >= safety[week] - unplanned[week] - made)
            if item.max_cover is not None and week + int(item.max_cover) < len(hours):
                packs = math.ceil(needed[week + int(item.max_cover)] / item.lot_multiple)
                highs.addConstr(over >= made - packs * item.lot_multiple)
            late, short, early, cost = (
                late + owed,
                short + under,
                early + over,
                cost + item.holding_cost * held,
            )
        highs.addConstr(made <= needed[-1] + smallest_lot - 0.01)
    for used, regular in zip(hours, line.hours, strict=True):
        overtime = highs.addVariable(ub=line.overtime_hours if regular else 0)
        highs.addConstr(used - overtime <= regular)
        cost = cost + line.overtime_cost * overtime
    optimum = []
    for objective in (late, short, early, cost):
        highs.minimize(objective)
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        optimum.append(highs.getObjectiveValue())
        highs.addConstr(objective <= optimum[-1] + 1e-5)
    return tuple(round(value, 2) + 0.0 for value in optimum)


def _orders(highs, line):
    """Choose one order a week. Returns whether each item runs, the changeover hours, and their cost."""
    count = len(line.routings)
    orders = [order for size in range(count + 1) for order in permutations(range(count), size)]
    runs = [[highs.expr() for _ in line.hours] for _ in line.routings]
    hours, cost = [highs.expr() for _ in line.hours], highs.expr()
    entering = {line.first_state: 1.0}
    for week in range(len(line.hours)):
        leaving = {}
        for state, share in entering.items():
            choices = highs.expr()
            for order in orders:
                path = [state, *order] if line.continuous else [state, *order, line.idle]
                if math.isfinite(path_total(line.changeover_costs, path)):
                    chosen = highs.addBinary()
                    choices += chosen
                    leaving[path[-1]] = leaving.get(path[-1], highs.expr()) + chosen
                    hours[week] += path_total(line.changeover_hours, path) * chosen
                    cost += path_total(line.changeover_costs, path) * chosen
                    for number in order:
                        runs[number][week] += chosen
            highs.addConstr(choices == share)
        entering = leaving
    return runs, hours, cost
