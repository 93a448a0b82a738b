"""Random numbers for the kernels. Each search state has its own stream, in its field ``random``."""

from typing import Any

import numpy as np

from welch_xl.solvers.annealing.compiling import kernel


@kernel
def _random_bits(state: Any) -> int:
    """31 bits from Knuth's 64-bit linear congruential generator."""
    state.random = np.uint64(state.random) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int((state.random >> 33) & 0x7FFFFFFF)


@kernel
def draw(state: Any, count: int) -> int:
    """A whole number from 0 to count - 1."""
    return (_random_bits(state) * count) >> 31


@kernel
def uniform(state: Any) -> float:
    """A number between 0 and 1, and never either."""
    return (_random_bits(state) + 0.5) / 2147483648.0


@kernel
def nearby_week(state: Any, week: int) -> int:
    """Another week, most often the next or the last; the same week if that falls outside the horizon."""
    distance = 1 if draw(state, 4) else 2 if draw(state, 2) else 3 + draw(state, 5)
    other = week + (distance if draw(state, 2) else -distance)
    return other if 0 <= other < state.week_count else week
