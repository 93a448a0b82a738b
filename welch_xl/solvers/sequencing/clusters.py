"""Groups of items with cheap changeovers between them, found from the matrix alone."""

from typing import NamedTuple

import numpy as np

from welch_xl.model.arrays import Floats


class Family(NamedTuple):
    items: list[int]
    distinctness: float  # how much dearer it is to change to the nearest group than within this one


def families(costs: Floats) -> list[Family]:
    """Nested groups by average-linkage clustering: each single item, and so on up to the whole line."""
    groups = {item: ([item], 0.0) for item in range(len(costs))}
    distances = (costs + costs.T) / 2 + np.diag(np.full(len(costs), np.inf))
    found = []
    while len(groups) > 1:
        one, other = divmod(int(distances.argmin()), len(costs))
        height = float(distances[one, other])
        (kept, _), (joined, _) = merged = groups[one], groups.pop(other)
        found += [Family(items, height - own_height) for items, own_height in merged]
        mean = (len(kept) * distances[one] + len(joined) * distances[other]) / len(kept + joined)
        distances[one] = distances[:, one] = mean
        distances[other] = distances[:, other] = np.inf
        groups[one] = kept + joined, height
    return [*found, *(Family(items, 0.0) for items, _ in groups.values())]
