"""Search states of plain Python objects, for the kernels under the ``uncompiled`` fixture."""

from types import SimpleNamespace

import numpy as np

from welch_xl.solvers.annealing import anneal
from welch_xl.solvers.annealing.loading import Loader, weeks_of
from welch_xl.solvers.annealing.parameters import Parameters
from welch_xl.solvers.annealing.state import CURRENT


def load(group, schedule, *, whole_packs=False, **parameters):
    """A state that stands at the schedule's runs, with its cost worked out."""
    loader = Loader(group, Parameters(**parameters))
    record = loader.load(schedule, whole_packs=whole_packs)
    weeks_of(record)["overload_price"] = 50 + loader.weights.below_safety * np.linspace(
        0.1, 9, group.shape[1]
    )
    record["price_noise"], record["best_cost"] = 1e-7, np.inf
    state = _plain(record, max(group.shape) + 2)
    anneal._recompute(state)
    return state


def orders_of(state):
    return [
        state.orders[CURRENT, week, : state.weeks[week].count].tolist() for week in range(state.week_count)
    ]


def _plain(record, size):
    """A record with its fields as attributes, as numba offers them. Tables are cut to ``size``."""
    fields = {}
    for name in record.dtype.names:
        value = record[name]
        if not value.shape:
            fields[name] = _plain(value, size) if value.dtype.names else value.item()
        elif value.dtype.names:
            table = value[(slice(size),) * value.ndim]
            fields[name] = np.array([_plain(each, size) for each in table.flat]).reshape(table.shape)
        else:
            fields[name] = value.copy()
    return SimpleNamespace(**fields)
