"""What a deck problem demands, and the changes that a planner can make to it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any, cast

from satstow.conflicts.minimal import minimal_conflict
from satstow.conflicts.trials import Case, Demand, Trials, lifted
from satstow.model.deck import Area, DeckProblem, Item, Numbering, Separation
from satstow.model.explanation import Explanation, Fix
from satstow.model.numbers import EXACT, ZERO, common_unit, show, steps, tidy
from satstow.model.options import Rules, Search, Tuning

_LOADING_ORDER = Demand("the loading order", None, lambda c: c.under(loading_order=False), "drop --loading-order")
_MATERIAL = Demand(
    "each deck takes one material",
    None,
    lambda c: c.changed(items=tuple(replace(item, material=None) for item in _deck(c).items)),
    "let the items go on decks of any material",
)


def explain(problem: DeckProblem, rules: Rules, tuning: Tuning, search: Search) -> Explanation:
    return minimal_conflict(demands_of, _fixes, problem, rules, tuning, search)


def demands_of(case: Case) -> tuple[list[Demand], Callable[[Sequence[Demand]], Case]]:
    """The demands, those to try dropping first in front; and the problem that keeps only some."""
    problem, rules = _deck(case), case.rules
    going = [item for item in problem.items if rules.objective != "value" or item.required or item.fixed]
    # Of like items the last are dropped first, so that the conflict names the first copies.
    going.reverse()
    going.sort(key=lambda item: EXACT.multiply(item.width, item.length))
    demands = [*(Demand(_described(item), item.id) for item in going), *_rules(case)]
    if rules.loading_order:  # First, because fixed items can be left out of the set only once this rule is.
        demands.insert(0, _LOADING_ORDER)

    def keeping(kept: Sequence[Demand]) -> Case:
        names, relaxed = {demand.item for demand in kept}, lifted(case, demands, kept)
        items = _deck(relaxed).items
        if relaxed.rules.loading_order and rules.objective in ("fit", "value", "cost"):
            # An item may need another to lean on, so the others may still come along. A fixed item stays as it is:
            # set free, it would have to lean on something itself.
            standing = {item.id: item for item in problem.items if item.fixed}
            optional = (replace(standing.get(i.id, i), required=i.id in names, value=ZERO) for i in items)
            return relaxed.changed(items=tuple(optional)).under(objective="value")
        fewer = relaxed.changed(items=tuple(item for item in items if item.id in names))
        return fewer.under(objective="fit") if rules.objective == "value" else fewer

    return demands, keeping


def _rules(case: Case) -> Iterator[Demand]:
    problem = _deck(case)
    if not case.rules.rotation:
        yield Demand("nothing may turn", None, lambda c: c.under(rotation=True), "drop --no-rotation")
    if any(item.material for item in problem.items):
        yield _MATERIAL
    for item in problem.items:
        if not item.rotate and not item.fixed:
            lift = partial(_with_item, item.id, {"rotate": True})
            yield Demand(f"{item.id} may not turn", None, lift, f"let {item.id} turn")
        if item.zone:
            lift = partial(_with_item, item.id, {"zone": None})
            yield Demand(
                f"{item.id} stays in {_named(item.zone, 'its zone')}", None, lift, f"let {item.id} out of its zone"
            )
        if item.fixed:
            lift = partial(_with_item, item.id, {"fixed": None, "required": True})
            yield Demand(f"{item.id} is fixed", None, lift, f"let {item.id} move")
    for number, deck in enumerate(problem.decks):
        name = f"deck {deck.name or number + 1}" if len(problem.decks) > 1 else "the deck"
        if deck.max_weight is not None:
            words = f"{name} carries at most {show(deck.max_weight)}"
            yield Demand(words, None, partial(_unweighed, number), f"raise the weight limit of {name}")
        if deck.material:
            lift = partial(_with_deck, number, material=None)
            yield Demand(f"{name} is of {deck.material}", None, lift, f"let {name} be of another material")
        for area in deck.blocked:
            what = _named(area, "the area")
            yield Demand(f"{what} of {name} is blocked", None, partial(_unblocked, number, area), f"clear {what}")
    yield from _quantities(problem, case.rules.objective)
    subjects: list[Separation | str] = ["margin", "gap", *problem.separation]
    for subject in subjects:
        if distance := _distance(problem, subject):
            lift = partial(_with_distance, subject, ZERO)
            yield Demand(f"{_subject_words(subject)} is {show(distance)}", None, lift, subject=subject)


def _quantities(problem: DeckProblem, objective: str | None) -> Iterator[Demand]:
    """Lifting one numbers the later decks anew, so it is not tried where an item names a deck beyond the first."""
    if any((place := item.fixed or item.zone) and (place.deck or 1) > 1 for item in problem.items):
        return
    for deck, rows in Counter(problem.decks).items():
        if deck.quantity is not None and (objective == "cost" or deck.quantity > 1 or deck.counted):
            number = problem.decks.index(deck)
            name = f"deck {deck.name or deck.entry or number + 1}" if len(problem.decks) > 1 else "the deck"
            lift = partial(_with_deck, number, quantity=None, counted=False)
            yield Demand(f"the quantity of {name} is {rows * deck.quantity}", None, lift, f"get more of {name}")


def _fixes(case: Case, needed: Sequence[Demand], trials: Trials, deadline: float) -> Iterator[Fix]:
    distances = [demand.subject for demand in needed if demand.subject]
    yield from _leave_ashore(case, trials, trials.share(deadline, 3 + len(distances)))
    yield from _more_length(case, trials, trials.share(deadline, 2 + len(distances)))
    for done, subject in enumerate(distances):
        yield from _less_distance(case, subject, trials, trials.share(deadline, 1 + len(distances) - done))


def _leave_ashore(case: Case, trials: Trials, deadline: float) -> Iterator[Fix]:
    problem, objective = _deck(case), case.rules.objective
    if objective in ("length", "decks"):  # With room enough for anything, only what is impossible alone must stay.
        alone = ((item.id, trials.first_plan(case.changed(items=(item,)), deadline)) for item in problem.items)
        names = tuple(name for name, outcome in alone if outcome.status == "infeasible")
        rest = case.changed(items=tuple(item for item in problem.items if item.id not in names))
        if objective == "length":  # There is one deck, so all but one material must stay too.
            names += _of_other_materials(_deck(rest).items)
            rest = case.changed(items=tuple(item for item in problem.items if item.id not in names))
        if names and trials.has_plan(rest, deadline):
            # With a loading order, an item that cannot stand alone may yet lean on another.
            yield Fix("ashore", f"leave ashore {', '.join(names)}", names, smallest=not case.rules.loading_order)
        if objective == "length" or (len(problem.decks) == 1 and Numbering(problem.decks, objective).unlimited):
            return
    going = {item.id for item in problem.items if objective != "value" or item.required}
    items = tuple(replace(item, value=Decimal(item.id in going), required=False) for item in problem.items)
    outcome, _ = trials.best(case.changed(items=items).under(objective="value"), deadline)
    if outcome.plan:
        names = tuple(name for name in outcome.plan.unplaced or () if name in going)
        yield Fix("ashore", f"leave ashore {', '.join(names)}", names, smallest=outcome.status == "optimal")


def _of_other_materials(items: Sequence[Item]) -> tuple[str, ...]:
    """Those that are not of the fixed items' material, or else of the commonest."""
    shares = Counter(item.material for item in items)
    named = [item for item in items if item.material]
    usual = max(named, key=lambda item: (bool(item.fixed), shares[item.material]), default=None)
    return tuple(item.id for item in named if usual and item.material != usual.material)


def _more_length(case: Case, trials: Trials, deadline: float) -> Iterator[Fix]:
    problem = _deck(case)
    length = problem.decks[0].length
    if length is None or problem.numbering.several or case.rules.objective not in ("fit", "value", "cost"):
        return
    if case.rules.loading_order and (problem.decks[0].blocked or any(i.fixed or i.zone for i in problem.items)):
        return
    going = tuple(item for item in problem.items if case.rules.objective != "value" or item.required or item.fixed)
    outcome, verdict = trials.best(case.changed(items=going).under(objective="length"), deadline)
    if verdict.objective is not None and verdict.objective > length:
        more = tidy(EXACT.subtract(verdict.objective, length))
        message = f"make the deck {show(more)} longer, {show(verdict.objective)} in all"
        yield Fix("length", message, amount=more, smallest=outcome.status == "optimal")


def _less_distance(case: Case, subject: Separation | str, trials: Trials, deadline: float) -> Iterator[Fix]:
    """Bisects in the steps in which the instance's own sizes are given."""
    problem = _deck(case)
    sizes = [size for item in problem.items for size in (item.width, item.length)]
    sizes += [size for deck in problem.decks for size in (deck.width, deck.length or ZERO)]
    unit = common_unit([*sizes, Decimal(1), _distance(problem, subject)])
    fits, fails, proved = -1, steps(_distance(problem, subject), unit), True
    while fails - fits > 1 and trials.may_go_on(deadline):
        middle = (fits + fails) // 2 if fits >= 0 else 0
        relaxed = _with_distance(subject, EXACT.multiply(middle, unit), case)
        status = trials.first_plan(relaxed, trials.share(deadline, 3)).status
        fits, fails = (middle, fails) if status == "feasible" else (fits, middle)
        proved = proved if status == "feasible" else status == "infeasible"
    if fits >= 0:
        distance = tidy(EXACT.multiply(fits, unit))
        message = f"relax {_subject_words(subject)} from {show(_distance(problem, subject))} to {show(distance)}"
        # Under a loading order, items lean on each other at exactly their distance, so less of it can lose a plan.
        smallest = proved and fails - fits == 1 and not case.rules.loading_order
        yield Fix("distance", f"{message}, in steps of {show(unit)}", amount=distance, smallest=smallest)


def _deck(case: Case) -> DeckProblem:
    return cast(DeckProblem, case.problem)


def _described(item: Item) -> str:
    kind = f", class {item.cargo_class}" if item.cargo_class else ""
    kind += f", {item.material}" if item.material else ""
    return f"item {item.id} ({show(item.width)} x {show(item.length)}{kind})"


def _named(area: Area, otherwise: str) -> str:
    return area.name or f"{otherwise} at ({show(area.x)}, {show(area.y)})"


def _subject_words(subject: Separation | str) -> str:
    if isinstance(subject, str):
        return {"gap": "the gap between items", "margin": "the margin at the edge"}[subject]
    return "the distance between classes {} and {}".format(*subject.classes)


def _distance(problem: DeckProblem, subject: Separation | str) -> Decimal:
    return {"gap": problem.gap, "margin": problem.margin}[subject] if isinstance(subject, str) else subject.distance


def _with_distance(subject: Separation | str, distance: Decimal, case: Case) -> Case:
    if isinstance(subject, str):
        return case.changed(**{subject: distance})
    return case.changed(
        separation=tuple(replace(r, distance=distance) if r == subject else r for r in _deck(case).separation)
    )


def _with_item(name: str, fields: dict[str, Any], case: Case) -> Case:
    return case.changed(items=tuple(replace(item, **fields) if item.id == name else item for item in _deck(case).items))


def _with_deck(number: int, case: Case, **fields: Any) -> Case:
    return case.changed(
        decks=tuple(replace(d, **fields) if n == number else d for n, d in enumerate(_deck(case).decks))
    )


def _unweighed(number: int, case: Case) -> Case:
    return _with_deck(number, case, max_weight=None)


def _unblocked(number: int, area: Area, case: Case) -> Case:
    return _with_deck(number, case, blocked=tuple(each for each in _deck(case).decks[number].blocked if each != area))
