"""The plan reference: a fingerprint of a plan and of what it was planned from.

It is printed on Summary. Its first half tells that nothing has changed since the plan was made,
its second half that Sequences has not been edited.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass

import numpy as np

from welch_xl.model.plan import Plan, StoredPlan
from welch_xl.model.problem import Problem

REFERENCE_LABEL = "Plan reference"


def reference(problem: Problem, seed: int, plan: Plan) -> str:
    return f"P{fingerprint((problem, seed))}-{fingerprint(plan)}"


def edited_by_hand(stored: StoredPlan) -> bool:
    return bool(stored.faults) or not stored.reference.endswith(f"-{fingerprint(stored.plan)}")


def fingerprint(value: object) -> str:
    return hashlib.sha256(_spelled(value).encode(errors="replace")).hexdigest()[:12]


def _spelled(value: object) -> str:
    """Text that is the same for equal values, also after a spreadsheet has rounded them to 15 digits."""
    if isinstance(value, int | float):
        return f"{value + 0.0:.11g}"
    if isinstance(value, np.ndarray):
        value = value.ravel().tolist()
    elif isinstance(value, Mapping):
        value = sorted(value.items())
    elif is_dataclass(value):
        value = [getattr(value, field.name) for field in fields(value) if field.compare]
    return f"({','.join(map(_spelled, value))})" if isinstance(value, list | tuple) else repr(value)
