"""The rule book. It reads the model and nothing else of satstow's, so no solver's mistake can reach it."""

from dataclasses import replace
from decimal import Decimal, localcontext

from satstow.model.bay import Bay, BayPlan
from satstow.model.deck import DeckPlan, DeckProblem
from satstow.model.numbers import EXACT, EXACT_IN_PLANS, ZERO, show
from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Verdict, Violation
from satstow.model.voyage import is_voyage
from satstow.verifier.bay import check_bay
from satstow.verifier.deck import check_deck
from satstow.verifier.voyage import check_voyage


def check(problem: Problem, plan: Plan, rules: Rules, tolerance: Decimal | None = None) -> Verdict:
    """Every rule that the plan breaks, or else its objective."""
    with localcontext(EXACT_IN_PLANS if isinstance(plan, DeckPlan) else EXACT):
        if isinstance(problem, DeckProblem) and isinstance(plan, DeckPlan):
            return replace(check_deck(problem, plan, rules, tolerance or ZERO), tolerance=tolerance)
        if isinstance(problem, Bay) and isinstance(plan, BayPlan):
            return (check_voyage if is_voyage(problem) else check_bay)(problem, plan, rules)
    raise TypeError("the plan is for another kind of problem")


def check_claim(verdict: Verdict, claim: Decimal | None) -> Verdict:
    """Hold the objective that a plan's author claims against the one recomputed."""
    if claim is None or verdict.objective is None:
        return verdict
    if EXACT.subtract(claim, verdict.objective).copy_abs() <= (verdict.tolerance or ZERO):
        return verdict
    message = f"the plan claims an objective of {show(claim)}, but it comes to {show(verdict.objective)}"
    return replace(verdict, violations=(Violation("objective", (), message),))


def fixed_item_violations(problem: DeckProblem, rules: Rules) -> tuple[Violation, ...]:
    """The rules that a deck's fixed items break by themselves, whatever else is placed."""
    items = tuple(item for item in problem.items if item.fixed)
    plan = DeckPlan(tuple(item.fixed for item in items if item.fixed))
    return check(replace(problem, items=items), plan, rules).violations
