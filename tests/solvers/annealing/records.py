"""Search states of plain Python objects, for the kernels under the ``uncompiled`` fixture."""

from types import SimpleNamespace

import numpy as np

from welch_xl.model.objective import score


def plain(record, size, only=None):
    """A record with its fields as attributes, as numba offers them. Tables are cut to ``size``."""
    fields = {}
    for name in [only] if only else record.dtype.names:
        value = record[name]
        if not value.shape:
            fields[name] = plain(value, size) if value.dtype.names else value.item()
        elif value.dtype.names:
            table = value[(slice(size),) * value.ndim]
            fields[name] = np.array([plain(each, size) for each in table.flat]).reshape(table.shape)
        else:
            fields[name] = (
                value[(slice(size),) * value.ndim].copy()
                if value.ndim > 1 and name != "clusters"
                else value.copy()
            )
    return SimpleNamespace(**fields)


def penalised(group, schedules, penalties):
    """The objective's score as the one figure that the kernels make of it."""
    true = score(group, schedules)
    past_cover = true.shortfalls.past_cover * penalties.past_cover[0] / group.cover_weight[0]
    if group.priced:
        return true.money + past_cover
    owed = group.pack_weight @ (group.due - group.packs_so_far(schedules)).clip(min=0) @ group.urgency
    short = true.shortfalls.below_safety + owed  # to the kernels, what is late is under safety stock too
    return (
        true.money
        + past_cover
        + (true.shortfalls.late * penalties.late[0] + short * penalties.below_safety[0])
        / group.pack_weight[0]
    )
