import sys

import numpy as np
import pytest


@pytest.fixture
def uncompiled(monkeypatch):
    """Makes every kernel its plain Python function, so that a test can call it and compiles nothing."""
    for name, module in list(sys.modules.items()):
        if name.startswith("welch_xl.solvers.annealing."):
            for attribute, value in list(vars(module).items()):
                if hasattr(value, "py_func"):
                    monkeypatch.setattr(module, attribute, value.py_func)
    with np.errstate(over="ignore"):  # the random number generator wraps round
        yield
