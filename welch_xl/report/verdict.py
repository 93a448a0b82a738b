"""Summary's sentences: whether the plan can be run, whether it meets demand, and how good it is."""

import math
from dataclasses import dataclass

import numpy as np

from welch_xl.model.exceptions import shown_shortage, tenths, units
from welch_xl.model.outcome import Evaluation, fill_rate
from welch_xl.model.result import Details, Result
from welch_xl.report.description import Style
from welch_xl.report.palette import BAD, DOUBTFUL, GOOD
from welch_xl.report.tabular import counted

CENT = 0.005


@dataclass(frozen=True)
class Verdict:
    headline: str
    detail: str
    style: Style


def verdict(result: Result) -> Verdict:
    evaluation = result._details.evaluation
    service = _service(result._details, priced=result.problem.settings.prices_lateness)
    if broken := sum(notice.breaks_a_rule for notice in evaluation.notices):
        headline = f"This plan breaks {counted(broken, 'rule')}. Mend it before it is run: see Exceptions."
        return Verdict(headline, service.headline, BAD)
    return service


def standing(result: Result, details: Details) -> list[str]:
    """Where the plan stands against the two-step, the best order and the proven bound."""
    sentences = []
    if result.method == "optimise" and details.baseline:
        sentences.append(_against_two_step(result, details.evaluation, details.baseline))
    sentences += two_step_caveats(result)
    if details.sequencing_loss is not None:
        best = "the best order" if details.sequencing_proven else "the best order found"
        if details.sequencing_loss < CENT:
            sentences.append(f"NNVO lost nothing against {best} of the same runs.")
        else:
            sentences.append(
                f"NNVO lost {money_in_words(details.sequencing_loss)} against {best} of the same runs."
            )
    if result.lower_bound is not None:
        gap = max(0.0, 1 - result.lower_bound / result.cost.total) if result.cost.total else 0.0
        percent = math.ceil(round(gap * 1000, 6)) / 10  # rounded up, so that the claim stays true
        claim = f"more than {percent:g}% cheaper" if percent else "cheaper"
        sentences.append(f"No plan can be {claim}{bound_proviso(result)}.")
    return sentences


def two_step_caveats(result: Result) -> list[str]:
    """What must be known to read the two-step's cost, be it the plan's own or the one beside it."""
    problem, plan, two_step = result.problem, result._details.evaluation, result._details.baseline
    if result.method == "check" or two_step is None:
        return []
    sentences = []
    if any(len(lines) > 1 for lines in problem.routings.values()):
        unused = ": only optimise chooses among Routings" if result.method == "mods-nnvo" else ""
        sentences.append(f"The two-step keeps each item on its home line{unused}.")
    shortages = [("under safety stock", plan.below_safety, two_step.below_safety)]
    if not problem.settings.prices_lateness:  # else it is in both costs
        shortages.insert(0, ("late", plan.late, two_step.late))
    for state, ours, theirs in shortages:
        if abs(ours - theirs) > CENT:
            sentences.append(
                f"The costs are not like for like: the two-step has {shortage_in_words(theirs, plan)} "
                f"unit-weeks {state}, and this plan {shortage_in_words(ours, plan) if ours else 'none'}."
            )
            if ours > theirs and not problem.settings.prices_lateness:
                sentences.append("Shortages are weighed by item and week, not just counted.")
            break
    return sentences


def bound_proviso(result: Result) -> str:
    """What a plan would have to give up in order to cost less than the lower bound, as a clause."""
    problem, evaluation, ways = result.problem, result._details.evaluation, []
    if not problem.settings.prices_lateness:
        short = evaluation.late or evaluation.below_safety
        ways.append(f"runs shorter of stock{' (weighed by item and week)' if short else ''}")
    if any(item.max_cover is not None for item in problem.items):
        ways.append("goes further past Max cover")
    if problem.last_plan and any(problem.frozen_weeks(line.name) for line in problem.lines):
        ways.append("changes the frozen weeks")
    return f", unless it {' or '.join(ways)}" if ways else ""


def _service(details: Details, *, priced: bool) -> Verdict:
    evaluation, advice = details.evaluation, details.hours_needed
    late = np.array([outcome.late for outcome in evaluation.items])
    below = np.array([outcome.below_safety for outcome in evaluation.items])
    short = late if late.any() else below
    if not short.any():
        return Verdict("All demand is met on time.", "No item falls under its safety stock.", GOOD)
    count = int(short.any(axis=1).sum())
    items = f"{count:,} of {counted(len(short), 'item')} {'is' if count == 1 else 'are'}"
    first = f"first in the week of {evaluation.lines[0].weeks[int(short.any(axis=0).argmax())].week}"
    if not late.any():
        detail = f"{items} under safety stock, {first}."
        return Verdict("All demand is met on time, but not all safety stock is kept.", detail, DOUBTFUL)
    owed = float(late[:, -1].sum())
    detail = (
        f"{100 * fill_rate(evaluation.items):.1f}% of the units demanded are on time, "
        f"and {shortage_in_words(owed, evaluation) if owed else 'none'} are still owed at the end."
    )
    if priced:
        headline = f"{items} late, {first}, at a Late cost of {money_in_words(evaluation.cost.late)}."
        return Verdict(
            headline, f"{detail} Lateness is priced, so it may be by choice: see Exceptions.", DOUBTFUL
        )
    detail += " Exceptions says why."
    if advice and advice.rows:
        detail += f" Hours Needed has the hours that {'cure it' if advice.complete else 'cure a part'}."
    return Verdict(f"Demand is not met: {items} late, {first}.", detail, BAD)


def _against_two_step(result: Result, plan: Evaluation, two_step: Evaluation) -> str:
    saving = two_step.cost.total - plan.cost.total
    hours = round(two_step.changeover_hours - plan.changeover_hours, 6)
    better = better_service(plan, two_step, priced=result.problem.settings.prices_lateness)
    if saving >= CENT:
        share = saving / two_step.cost.total
        sentence = f"This plan saves {money_in_words(saving)} ({share:.1%}) against the two-step"
        sentence += f" and {better}." if better else "."
    elif saving > -CENT:
        sentence = f"This plan costs the same as the two-step's{f' and {better}' if better else ''}."
    else:
        if not better and result.problem.last_plan and result.problem.settings.change_cost:
            better = "stays closer to the last plan"
        sentence = f"This plan costs {money_in_words(-saving)} more than the two-step's"
        sentence += f", because it {better}." if better else "."
    if abs(hours) >= 0.05:
        sentence += f" It takes {tenths(abs(hours))} {'fewer' if hours > 0 else 'more'} changeover hours."
    return sentence


def better_service(plan: Evaluation, two_step: Evaluation, *, priced: bool) -> str:
    """The first priority before cost on which the plans differ, in words that the plain counts bear out.

    Plans are ranked on weighted shortfalls, so the better one may have more unit-weeks.
    """
    priorities = [("late", "leaves less demand late"), ("below_safety", "keeps more safety stock")]
    for shortfall, words in priorities[priced:]:
        ours, theirs = (
            np.array([getattr(item, shortfall) for item in each.items]) for each in (plan, two_step)
        )
        if ours.sum() < theirs.sum() - CENT:
            return words
        if not priced and not np.allclose(ours, theirs):
            return "shares the shortage out differently"
    return "keeps closer to Max cover" if _past_cover(plan) < _past_cover(two_step) - CENT else ""


def _past_cover(evaluation: Evaluation) -> float:
    return sum(notice.quantity or 0.0 for notice in evaluation.notices if notice.kind == "max-cover")


def shortage_in_words(quantity: float, evaluation: Evaluation) -> str:
    return units(shown_shortage(quantity, evaluation.stock_decimals))


def money_in_words(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 100 or amount == round(amount) else f"{amount:,.2f}"
