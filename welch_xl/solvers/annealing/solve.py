"""Optimise a plant's lines on all cores. The work is fixed first, so the cores do not change the plan."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial

import numba

from welch_xl.model.group import Group, Schedule
from welch_xl.solvers.annealing.anneal import anneal
from welch_xl.solvers.annealing.compiling import compile_now
from welch_xl.solvers.annealing.parameters import Parameters
from welch_xl.solvers.annealing.search import Search
from welch_xl.solvers.annealing.state import SEARCH_STATE


def compile_kernels(progress: Callable[[str, float], None]) -> None:
    """Load the compiled search, or compile it and say so."""
    signature = (numba.from_dtype(SEARCH_STATE)[::1], numba.int64, numba.float64, numba.float64)
    compile_now(
        anneal,
        signature,
        partial(progress, "Compiling the optimiser. This is done once, in about half a minute"),
    )


def optimise(
    groups: Sequence[Group],
    starts: Sequence[Schedule],
    parameters: Parameters,
    seed: int,
    progress: Callable[[str, float], None],
) -> list[Schedule]:
    """For each line, a schedule that ranks no worse than its start."""
    small, boost = parameters.small_group_item_weeks, parameters.small_group_boost
    sizes = [max(group.wanted.size, min(small, boost * group.wanted.size)) for group in groups]
    thinning = min(1.0, parameters.large_plant_item_weeks / max(1, sum(sizes))) ** 0.5
    works = [parameters.work_per_item_week * size * thinning for size in sizes]
    done: list[int] = []
    stop = threading.Event()

    def advance(work: int) -> None:
        done.append(work)
        if stop.is_set():
            raise CancelledError

    # The runners do the work. A leader only hands them one line's stages, and waits.
    with ThreadPoolExecutor(_cores()) as runners, ThreadPoolExecutor(2 * _cores()) as leaders:
        try:
            futures = [
                leaders.submit(Search(group, parameters, seed, runners, advance).run, start, work)
                for group, start, work in zip(groups, starts, works, strict=True)
            ]
            while futures:
                progress("Optimising lots and sequences", min(1.0, sum(done) / sum(works)))
                if not wait(futures, timeout=0.25).not_done:
                    break
        finally:
            stop.set()
            leaders.shutdown(cancel_futures=True)
    return [future.result() for future in futures]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
