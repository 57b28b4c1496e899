"""What version 0.1 may have read otherwise in a cargo list."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from satstow.formats import Numbers
from satstow.model.deck import DeckProblem
from satstow.model.numbers import ZERO

_OBJECTIVES = ("fit", "length", "value", "decks")  # Under any other, no column is known to be idle.


def without_idle_columns(problem: DeckProblem, objective: str | None) -> Iterator[DeckProblem]:
    if objective not in _OBJECTIVES:
        return
    yield from _without_item_columns(problem, objective)
    if any(deck.cost is not None for deck in problem.decks):
        unpriced = replace(problem, decks=tuple(replace(deck, cost=None) for deck in problem.decks))
        yield unpriced
        yield from _without_item_columns(unpriced, objective)


def _without_item_columns(problem: DeckProblem, objective: str | None) -> Iterator[DeckProblem]:
    items, decks = problem.items, problem.decks
    idle: dict[str, Any] = {}
    if len({item.material for item in items}) == 1 and not any(deck.material for deck in decks):
        idle["material"] = None
    if all(deck.max_weight is None for deck in decks):
        idle["weight"] = ZERO
    if not problem.separation:
        idle["cargo_class"] = None
    if objective != "value":
        idle["value"] = None
    given = [(key, blank) for key, blank in idle.items() if any(getattr(item, key) != blank for item in items)]
    for count in range(1, len(given) + 1):
        for blanks in combinations(given, count):
            yield replace(problem, items=tuple(replace(item, **dict(blanks)) for item in items))


def rounded_numbers(problem: DeckProblem) -> Numbers:
    places = [(i.width, i.length, i.zone, i.fixed and (i.fixed.x, i.fixed.y)) for i in problem.items]
    decks = [replace(deck, max_weight=None) for deck in problem.decks]
    sizes = places, decks, problem.separation, problem.gap, problem.margin
    return [item.weight for item in problem.items], [deck.max_weight for deck in problem.decks], sizes
