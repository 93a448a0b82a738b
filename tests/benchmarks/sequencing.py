"""The article's 16-run experiment (its table 3): each sequencing rule against the exact optimum.

python -m tests.benchmarks.sequencing [REPEATS]
"""

import sys

import numpy as np

from tests.cases import item, one_line
from welch_xl.planning import planner
from welch_xl.solvers.sequencing.exact import best_sequence
from welch_xl.solvers.sequencing.nearest import horizon_cost, nearest_neighbour, nnvo

WEEKS = 13
# Percent above the optimum in D'Itri, Allen and Schuster's runs 1 to 16.
PUBLISHED_NNVO = [1.02, 6.63, 0, 6.49, 0, 39.36, 6.39, 14.8, 0.34, 1.59, 0.01, 1.05, 0, 1.4, 0, 3.7]
PUBLISHED_RANDOM = [
    *(27.64, 31.28, 24.29, 71.72, 22.58, 392.44, 129.71, 171.4),
    *(1.24, 22.97, 8.05, 10.34, 14.74, 20.07, 8.26, 58.0),
]


def changeover_costs(rng, states, varied, symmetric):
    width = 100 if varied else 50
    if symmetric:
        upper = lower = rng.uniform(100 - width / 2, 100 + width / 2, (states, states))
    else:
        heads = rng.choice([-1, 1], (states, states))
        upper, lower = (100 + side * rng.uniform(0, width, (states, states)) for side in (heads, -heads))
    return np.triu(upper, 1) + np.triu(lower, 1).T


def trial(rng, count, dense, uneven, varied, symmetric):
    """Percent above the optimum for a random order, NN, NNVO and the optimiser."""
    costs = changeover_costs(rng, count + 1, varied, symmetric)
    mean, spread = count * (0.75 if dense else 0.25), 2 if uneven else 1
    sizes = np.maximum(1, np.round(rng.uniform(mean - spread, mean + spread, WEEKS))).astype(int)
    shuffled = [rng.choice(count, size, replace=False).tolist() for size in sizes]
    weeks = [sorted(items) for items in shuffled]
    orders = [
        shuffled,
        *(
            [rule(costs, items, count, count) for items in weeks]
            for rule in (nearest_neighbour, nnvo, best_sequence)
        ),
    ]
    *totals, optimum = (horizon_cost(costs, order, count, count) for order in orders)
    fixed = [
        item(
            str(number),
            [number in items for items in weeks],
            firm={t: float(number in items) for t, items in enumerate(weeks)},
        )
        for number in range(count)
    ]
    totals.append(planner.plan(one_line(fixed, costs=costs), effort="quick").cost.total)
    return [100 * (round(total / optimum, 9) - 1) for total in totals]


def main(repeats=5):
    print("| Run | Items | Dense | Uneven | Varied | Symm. | Random | Article | NN | NNVO | Article | Ours |")
    print("| --- " * 12 + "|")
    table = []
    for run in range(16):
        factors = [bool(run >> bit & 1) for bit in range(4)]
        count = 20 if sum(factors) % 2 == 0 else 8  # the half fraction's fifth factor
        rng = np.random.default_rng(run)
        random, nearest, variable, ours = np.mean(
            [trial(rng, count, *factors) for _ in range(int(repeats))], axis=0
        )
        table.append([random, PUBLISHED_RANDOM[run], nearest, variable, PUBLISHED_NNVO[run], ours])
        cells = [
            run + 1,
            count,
            *("+" if high else "-" for high in factors),
            *(f"{x:.2f}" for x in table[-1]),
        ]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
    print(f"| Mean | | | | | | {' | '.join(f'{x:.2f}' for x in np.mean(table, axis=0))} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
