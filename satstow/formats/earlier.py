"""A problem as version 0.1 may have read it, wherever that asks the same question as today's reading."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import combinations
from typing import Any

from satstow.formats.habits import Habits, reading_with
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError
from satstow.model.numbers import ZERO
from satstow.model.outcome import Problem

NOTE = "the list is read as satstow 0.1 read it, since only that suits this file; ids and rounding may differ"
_HABITS = (Habits(numbers_rows=True), Habits(rounds_to_nearest=True), Habits(True, True))
_OBJECTIVES = ("fit", "length", "value", "decks")  # Under any other, no column is known to be idle.
_MOST_SUMS = 200_000


def rereadings(problem: Problem, read: Callable[[], Problem]) -> Iterator[Problem]:
    """Those that differ from `problem`. `read` reads it again."""
    seen = [problem]
    for habits in _HABITS:
        try:
            with reading_with(habits):
                other = read()
        except InputError:
            continue
        if other not in seen:
            seen.append(other)
            yield replace(other, notes=(*other.notes, NOTE))


def without_idle_columns(problem: Problem, objective: str | None) -> Iterator[Problem]:
    """The problem, and then without each choice of the columns that cannot change its answer."""
    yield problem
    if not isinstance(problem, DeckProblem) or objective not in _OBJECTIVES:
        return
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


def rounding_loses_plans(problem: Problem, earlier: Problem) -> bool | None:
    """Whether a load that is within a weight limit is over it in the earlier reading. None if that cannot be told."""
    (weights, limits, sizes), (old_weights, old_limits, old_sizes) = _numbers(problem), _numbers(earlier)
    if sizes != old_sizes:
        return None
    bounds = {(new, old) for new, old in zip(limits, old_limits) if new is not None and old is not None}
    if not bounds or (weights, limits) == (old_weights, old_limits):
        return False
    most = max(new for new, _ in bounds)
    heaviest = {ZERO: ZERO}  # For each load, the most that it weighed in the earlier reading.
    for new, old in zip(weights, old_weights):
        for load, old_load in list(heaviest.items()):
            if load + new <= most:
                heaviest[load + new] = max(heaviest.get(load + new, ZERO), old_load + old)
        if len(heaviest) > _MOST_SUMS:
            return None
    return any(load <= new and old_load > old for load, old_load in heaviest.items() for new, old in bounds)


def _numbers(problem: Problem) -> tuple[list[Decimal], list[Decimal | None], object]:
    """The weights, their limits, and whatever else rounding may change."""
    if isinstance(problem, DeckProblem):
        places = [(i.width, i.length, i.zone, i.fixed and (i.fixed.x, i.fixed.y)) for i in problem.items]
        decks = [replace(deck, max_weight=None) for deck in problem.decks]
        sizes = places, decks, problem.separation, problem.gap, problem.margin
        return [item.weight for item in problem.items], [deck.max_weight for deck in problem.decks], sizes
    weights = [container.weight for container in problem.containers]
    ranks = {weight: rank for rank, weight in enumerate(sorted(set(weights)))}
    heights = [(container.height, ranks[container.weight]) for container in problem.containers]
    return weights, [stack.max_weight for stack in problem.stacks], (heights, problem.stacks)
