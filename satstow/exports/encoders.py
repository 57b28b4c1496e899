"""The encoder of each kind of problem, behind one set of calls."""

import math
from decimal import Decimal
from typing import Any

from satstow.encodings import bay, deck, formulations, voyage
from satstow.encodings.deck.scaling import Scale
from satstow.encodings.formula import Assignment, Formula
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError
from satstow.model.options import Rules, Tuning
from satstow.model.outcome import Plan, Problem
from satstow.model.voyage import is_voyage
from satstow.verifier import fixed_item_violations


class Scores:
    """Objective values as whole costs, the lower the better and none below 0. Meaningful only if `ordered`."""

    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._scale = Scale(problem, rules) if isinstance(problem, DeckProblem) else None
        self.ordered = rules.objective not in ("fit", "lexicographic") and not (rules.roll and not self._scale)
        self.ordered &= self._scale is not None or rules.model != "1"

    def cost(self, objective: Decimal) -> int:
        return max(self._scale.cost(objective), 0) if self._scale else int(objective)

    def objective(self, cost: int) -> Decimal | None:
        return self._scale.objective(cost) if self._scale else Decimal(cost)


def estimate_clauses(
    problem: Problem, rules: Rules, tuning: Tuning, bound: Decimal | None, ordered: bool = True
) -> int:
    if isinstance(problem, DeckProblem):
        return deck.estimate_clauses(problem, rules, tuning, bound, ordered)
    module = formulations if rules.model else voyage if is_voyage(problem) else bay
    return int(module.estimate_clauses(problem, rules))


def encode_problem(formula: Formula, problem: Problem, rules: Rules, tuning: Tuning, bound: Decimal | None) -> Any:
    """Returns the legend."""
    if isinstance(problem, DeckProblem):
        for violation in fixed_item_violations(problem, rules):
            raise InputError(f"the fixed items break a rule by themselves: {violation.message}")
        return deck.encode_deck(formula, problem, rules, tuning, bound)
    if bound is not None and (rules.roll or rules.objective == "lexicographic"):
        raise InputError("one number cannot bound an order of priorities, as --roll and lexicographic set", "--bound")
    if bound is not None and rules.model == "1":
        raise InputError("model 1 loads every container, so it has no objective to bound", "--bound")
    encode = voyage.encode_voyage if is_voyage(problem) else bay.encode_bay
    legend = (formulations.encode_formulation if rules.model else encode)(formula, problem, rules, tuning)
    if bound is not None:
        formula.family("bound")
        formula.limit_cost(math.floor(bound))
    return legend


def decode_problem(problem: Problem, rules: Rules, legend: Any, assignment: Assignment) -> Plan:
    if isinstance(problem, DeckProblem):
        return deck.decode_deck(problem, rules, legend, assignment)
    decode = voyage.decode_voyage if is_voyage(problem) else bay.decode_bay
    return (formulations.decode_formulation if rules.model else decode)(problem, legend, assignment)
