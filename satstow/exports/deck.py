"""A deck's encoding, as the exports ask for it."""

from decimal import Decimal
from typing import Any

from satstow.encodings.deck import decode_deck as decode
from satstow.encodings.deck import encode_deck, estimate_clauses
from satstow.encodings.deck.scaling import Scale
from satstow.encodings.formula import Formula
from satstow.exports.encoders import Costs
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError
from satstow.model.options import Rules, Tuning
from satstow.verifier import fixed_item_violations

__all__ = ["costs", "decode", "encode", "estimate_clauses", "is_exact", "is_ordered", "ranks_exactly"]


def is_ordered(rules: Rules) -> bool:
    return rules.objective != "fit"


def is_exact(problem: DeckProblem, rules: Rules) -> bool:
    return True


def ranks_exactly(legend: Any) -> bool:
    return True


def costs(problem: DeckProblem, rules: Rules) -> Costs:
    scale = Scale(problem, rules)
    return lambda objective: max(scale.cost(objective), 0), scale.objective


def encode(formula: Formula, problem: DeckProblem, rules: Rules, tuning: Tuning, bound: Decimal | None) -> Any:
    for violation in fixed_item_violations(problem, rules):
        raise InputError(f"the fixed items break a rule by themselves: {violation.message}")
    return encode_deck(formula, problem, rules, tuning, bound)
