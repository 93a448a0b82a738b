"""Cost and verify any plan. No solver's own figures are trusted: every result passes through here."""

from collections.abc import Mapping
from dataclasses import replace

from welch_xl.model.build_ahead import build_ahead_notices
from welch_xl.model.exceptions import worst_first
from welch_xl.model.outcome import Evaluation
from welch_xl.model.plan import Plan
from welch_xl.model.problem import Problem
from welch_xl.model.rules import rule_notices
from welch_xl.model.shortages import shortage_notices
from welch_xl.model.simulation import simulate
from welch_xl.model.supply import supply_notices
from welch_xl.model.surplus import surplus_notices


def evaluate(problem: Problem, plan: Plan, frozen: Mapping[str, int] | None = None) -> Evaluation:
    """``frozen`` is how many of each line's first weeks were kept as last planned, if any were."""
    evaluation = simulate(problem, plan)
    notices = (
        *rule_notices(problem, evaluation),
        *shortage_notices(problem, evaluation, frozen or {}),
        *surplus_notices(problem, evaluation),
        *supply_notices(problem, evaluation),
        *build_ahead_notices(problem),
    )
    return replace(evaluation, notices=worst_first(notices))
