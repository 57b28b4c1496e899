"""What unloading by stops and the strength of a deck demand, and what would mend a conflict with them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

from satstow.conflicts.deck_cases import area_name, deck_name, in_words, problem_of, rounded_up, with_deck
from satstow.conflicts.trials import Case, Demand, Trials
from satstow.model.deck import SIDES, Area, DeckProblem
from satstow.model.explanation import Fix
from satstow.model.numbers import show

Bearing = Callable[[Decimal | None, Case], Case]


def demands(problem: DeckProblem) -> Iterator[Demand]:
    for number, deck in enumerate(problem.decks):
        name = deck_name(problem, number)
        if deck.exit:
            words = f"unloading: cargo leaves {name} to the {deck.exit}, stop by stop"
            remedy = f"drop the exit of {name}, and lift the cargo off"
            yield Demand(words, None, partial(with_deck, number, exit=None), remedy, partial(_other_exits, number))
        if deck.max_load is not None:
            yield _strength(name, deck.max_load, partial(_deck_bearing, number))
    for zone in dict.fromkeys(problem.weak_zones):
        if zone.max_load is not None:
            name = f"the zone {area_name(zone, '').strip()}" + (f" on deck {zone.deck}" if zone.deck else "")
            yield _strength(name, zone.max_load, partial(_zone_bearing, zone))


def _other_exits(number: int, case: Case, trials: Trials, deadline: float) -> Iterator[Fix]:
    problem = problem_of(case)
    sides = [side for side in SIDES if side != problem.decks[number].exit]
    for done, side in enumerate(sides):
        if trials.some_plan(with_deck(number, case, exit=side), trials.share(deadline, len(sides) - done)).plan:
            yield Fix("rule", f"unload {deck_name(problem, number)} to the {side}")


def _strength(name: str, limit: Decimal, bearing: Bearing) -> Demand:
    words = f"deck-load: {name} bears at most {show(limit)} for each unit of area"
    return Demand(words, None, partial(bearing, None), subject=partial(_more_strength, name, limit, bearing))


def _more_strength(
    name: str, limit: Decimal, bearing: Bearing, case: Case, trials: Trials, deadline: float
) -> Iterator[Fix]:
    """Bisects among the items' own loads: a limit between two of them admits no more than the lower."""
    loads = {Fraction(i.weight) / (Fraction(i.width) * Fraction(i.length)) for i in problem_of(case).items}
    above = sorted(load for load in loads if load > limit)
    fails, fits, proved = -1, len(above), True
    while fits - fails > 1 and trials.may_go_on(deadline):
        middle = (fails + fits) // 2 if fits < len(above) else fits - 1
        outcome = trials.some_plan(bearing(rounded_up(above[middle]), case), trials.share(deadline, 2))
        fails, fits = (fails, middle) if outcome.plan else (middle, fits)
        proved = proved if outcome.plan else outcome.status == "infeasible"
    if fits < len(above):
        message = f"let {name} bear {in_words(above[fits])} for each unit of area, not {show(limit)}"
        yield Fix("deck-load", message, amount=rounded_up(above[fits]), smallest=proved and fits - fails == 1)


def _deck_bearing(number: int, limit: Decimal | None, case: Case) -> Case:
    return with_deck(number, case, max_load=limit)


def _zone_bearing(zone: Area, limit: Decimal | None, case: Case) -> Case:
    zones = (replace(each, max_load=limit) if each == zone else each for each in problem_of(case).weak_zones)
    return case.changed(weak_zones=tuple(each for each in zones if each.max_load is not None))
