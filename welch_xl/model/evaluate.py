"""Cost and verify any plan. No solver's own figures are trusted: every result passes through here."""

from dataclasses import replace

from welch_xl.model.exceptions import worst_first
from welch_xl.model.outcome import Evaluation
from welch_xl.model.plan import Plan
from welch_xl.model.problem import Problem
from welch_xl.model.rules import rule_notices
from welch_xl.model.shortages import shortage_notices
from welch_xl.model.simulation import simulate


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    evaluation = simulate(problem, plan)
    notices = (*rule_notices(problem, evaluation), *shortage_notices(problem, evaluation))
    return replace(evaluation, notices=worst_first(notices))
