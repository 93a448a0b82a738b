"""A mixed-integer programme, and a bound on it from HiGHS.

HiGHS can go for minutes without looking at its time limit or at Ctrl-C. It therefore runs in a process
of its own, which is this module, prints each bound that it proves, and is killed when its time is up.
"""

import math
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any

import highspy
import numpy as np

from welch_xl.model.arrays import Floats, Ints

Terms = Iterable[tuple[Any, Any]]  # columns and their coefficients, each a number or an array

START_SECONDS = 1.0  # for the process to load


class SolverError(Exception):
    """HiGHS crashed, or could not solve the programme. What it printed before is not trusted."""


class Programme:
    """Columns and rows, gathered in lists and handed to HiGHS at once."""

    def __init__(self) -> None:
        self.offset = 0.0
        self._columns: list[Floats] = []  # cost, lower, upper, whole
        self._rows: list[tuple[float, float, Ints, Floats]] = []
        self._count = 0

    def columns(
        self, shape: Any, cost: Any = 0, lower: Any = 0, upper: Any = math.inf, whole: Any = False
    ) -> Ints:
        size = int(np.prod(shape))
        self._columns.append(
            np.array([np.broadcast_to(v, shape).ravel() for v in (cost, lower, upper, whole)], float)
        )
        self._count += size
        return np.arange(self._count - size, self._count).reshape(shape)

    def row(self, terms: Terms, lower: float = -math.inf, upper: float = math.inf) -> None:
        pairs = [
            (np.ravel(columns), np.broadcast_to(factor, np.shape(columns)).ravel())
            for columns, factor in terms
        ]
        columns, factors = (np.concatenate(side) for side in zip(*pairs, strict=True))
        self._rows.append((lower, upper, columns, factors))

    def solver(self) -> Any:
        cost, lower, upper, whole = np.concatenate(self._columns, axis=1)
        lowers, uppers, columns, factors = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        highs: Any = highspy.Highs()
        highs.silent()
        highs.addVars(self._count, lower, upper)
        highs.changeColsCost(self._count, np.arange(self._count), cost)
        highs.changeColsIntegrality(self._count, np.arange(self._count), whole.astype(np.uint8))
        highs.addRows(
            len(lowers),
            lowers,
            uppers,
            starts[-1],
            starts[:-1],
            np.concatenate(columns),
            np.concatenate(factors),
        )
        highs.changeObjectiveOffset(self.offset)
        return highs


def proven_bound(programme: Programme, seconds: float, tick: Callable[[], object]) -> float | None:
    """The best bound that HiGHS proves in about so long; None if it proves none in that time.

    ``tick`` is called while it works. Raises ``SolverError`` if HiGHS fails.
    """
    with TemporaryFile() as task, TemporaryFile() as bounds:
        pickle.dump((programme, seconds), task)
        task.seek(0)
        deadline = time.monotonic() + START_SECONDS + seconds
        with subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],  # -P: import nothing from the current folder
            stdin=task,
            stdout=bounds,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as process:
            try:
                while process.poll() is None and time.monotonic() < deadline:
                    tick()
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.2)
                if process.poll():
                    raise SolverError(f"HiGHS ended with status {process.returncode}")
            finally:
                process.kill()
        bounds.seek(0)
        whole_lines = bounds.read().split(b"\n")[:-1]
    proven = [float(line[6:]) for line in whole_lines if line.startswith(b"bound ")]
    return max(0.0, *proven) * (1 - 1e-7) if proven else None


def _print_bounds(programme: Programme, seconds: float) -> None:
    highs, best = programme.solver(), -math.inf

    def report(bound: float) -> None:
        nonlocal best
        if best < bound < math.inf:
            best = bound
            print("bound", bound, flush=True)

    highs.setOptionValue("time_limit", seconds + START_SECONDS)  # in case nobody is left to kill it
    highs.cbMipInterrupt.subscribe(lambda event: report(event.data_out.mip_dual_bound))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        report(highs.getInfo().mip_dual_bound)
    elif highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
        sys.exit(1)  # the plan in hand is a solution, so any other end is a failure


if __name__ == "__main__":
    _print_bounds(*pickle.load(sys.stdin.buffer))
