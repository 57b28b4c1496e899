"""Variations on a deck problem, and the words for its parts."""

import math
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any, cast

from satstow.conflicts.trials import Case
from satstow.encodings.deck.packing import Y
from satstow.encodings.deck.scaling import Scale
from satstow.model.deck import Area, DeckProblem, Numbering
from satstow.model.numbers import EXACT, MAX_DECIMALS, ZERO, show, tidy

_PLACES_IN_WORDS = 4


def problem_of(case: Case) -> DeckProblem:
    return cast(DeckProblem, case.problem)


def with_item(name: str, fields: dict[str, Any], case: Case) -> Case:
    return case.changed(items=tuple(replace(i, **fields) if i.id == name else i for i in problem_of(case).items))


def with_deck(number: int, case: Case, **fields: Any) -> Case:
    decks = problem_of(case).decks
    return case.changed(decks=tuple(replace(d, **fields) if n == number else d for n, d in enumerate(decks)))


def choosing(case: Case) -> Case:
    """The same room under the objective `value`, which alone may leave items out."""
    problem, objective = problem_of(case), case.rules.objective
    if objective == "length":
        case = with_deck(0, case, length=ample_length(case))
    elif Numbering(problem.decks, objective).copies_lone_deck:
        case = with_deck(0, case, quantity=None)
    return case.under(objective="value")


def ample_length(case: Case) -> Decimal:
    """Pushed to the south, no plan is longer than a single row beyond all that has a place of its own."""
    problem = problem_of(case)
    if (scale := Scale(problem, case.rules)).window_sets_length:  # That may keep a plan from being pushed.
        return scale.objective(scale.packing.extent[Y]) or ZERO
    places = (place for item in problem.items for place in (item.fixed, item.zone) if place)
    distance = max([problem.gap, *(rule.distance for rule in problem.separation)])
    with localcontext(EXACT):
        start = max([ZERO, *(p.y + p.length for p in (*problem.decks[0].blocked, *problem.weak_zones, *places))])
        return start + sum(max(item.width, item.length) + distance for item in problem.items) + 2 * problem.margin


def deck_name(problem: DeckProblem, number: int) -> str:
    return f"deck {problem.decks[number].name or number + 1}" if len(problem.decks) > 1 else "the deck"


def area_name(area: Area, otherwise: str) -> str:
    return area.name or f"{otherwise} at ({show(area.x)}, {show(area.y)})"


def rounded_up(amount: Fraction, places: int = MAX_DECIMALS) -> Decimal:
    """By default the least number that an instance can hold, and that is enough."""
    return tidy(Decimal(math.ceil(amount * 10**places)).scaleb(-places, EXACT))


def in_words(amount: Fraction) -> str:
    """A short number that is enough."""
    short = rounded_up(amount, _PLACES_IN_WORDS)
    return show(short) if short == amount else f"just under {show(short)}"
