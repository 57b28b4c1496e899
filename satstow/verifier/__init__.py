"""The rule book. It reads the model and nothing else of satstow's, so no solver's mistake can reach it."""

from dataclasses import replace
from decimal import Decimal
from typing import Any, Protocol

from satstow.model.deck import DeckPlan, DeckProblem
from satstow.model.kinds import Table
from satstow.model.numbers import ZERO, show
from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Verdict, Violation
from satstow.model.rules import suits


class Kind(Protocol):
    TAKES_TOLERANCE: bool

    def verdict_on(self, problem: Any, plan: Any, rules: Rules, tolerance: Decimal | None, /) -> Verdict:
        """Every rule that the plan breaks, or else its objective, in exact arithmetic."""

    def agrees(self, claim: Decimal, objective: Decimal, tolerance: Decimal, /) -> bool:
        """Whether the objective that a plan's author claims is the one recomputed."""


KINDS = Table[Kind](
    deck="satstow.verifier.deck",
    bay="satstow.verifier.bay",
    voyage="satstow.verifier.voyage",
    ship="satstow.verifier.ship",
)


def check(problem: Problem, plan: Plan, rules: Rules, tolerance: Decimal | None = None) -> Verdict:
    """Every rule that the plan breaks, or else its objective."""
    if not suits(plan, problem):
        raise TypeError("the plan is for another kind of problem")
    return KINDS.of(problem).verdict_on(problem, plan, rules, tolerance)


def check_claim(problem: Problem, verdict: Verdict, claim: Decimal | None) -> Verdict:
    """Hold the objective that a plan's author claims against the one recomputed."""
    if claim is None or verdict.objective is None:
        return verdict
    if KINDS.of(problem).agrees(claim, verdict.objective, verdict.tolerance or ZERO):
        return verdict
    message = f"the plan claims an objective of {show(claim)}, but it comes to {show(verdict.objective)}"
    return replace(verdict, violations=(Violation("objective", (), message),))


def fixed_item_violations(problem: DeckProblem, rules: Rules) -> tuple[Violation, ...]:
    """The rules that a deck's fixed items break by themselves, whatever else is placed."""
    items = tuple(item for item in problem.items if item.fixed)
    plan = DeckPlan(tuple(item.fixed for item in items if item.fixed))
    violations = check(replace(problem, items=items), plan, rules).violations
    return tuple(each for each in violations if each.rule != "balance" or len(items) == len(problem.items))
