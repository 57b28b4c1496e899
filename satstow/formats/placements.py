"""Placements in JSON. Only their form is checked here: whether they make sense is for the verifier to say."""

from typing import Any

from satstow.formats.fields import Fields, label, labels, one_of, switch
from satstow.model.bay import BOTH, SLOTS, Bay, BayPlacement, BayPlan
from satstow.model.deck import DeckPlacement, DeckPlan, DeckProblem, Item
from satstow.model.errors import InputError
from satstow.model.numbers import ZERO, any_decimal, whole


def placement_fields(placement: DeckPlacement | BayPlacement) -> dict[str, Any]:
    """A placement as the JSON result has it."""
    return {name: value for name, value in vars(placement).items() if value is not None}


def deck_plan(plan: Fields, problem: DeckProblem) -> DeckPlan:
    items = {item.id: item for item in problem.items}
    placements = tuple(_on_deck(entry, items) for entry in plan.children("placements", None))
    return DeckPlan(placements, plan.get("unplaced", labels, None))


def _on_deck(entry: Fields, items: dict[str, Item]) -> DeckPlacement:
    if "stack" in entry and "x" not in entry:
        raise InputError("this is a stowage plan, but the instance is a deck", entry.place)
    name = entry.need("id", label)
    width, length = (items[name].width, items[name].length) if name in items else (ZERO, ZERO)
    rotated = entry.get("rotated", switch, None)
    placed_width = entry.get("width", any_decimal, length if rotated else width)
    placed_length = entry.get("length", any_decimal, width if rotated else length)
    if rotated is None:
        rotated = (
            width != length and placed_width != placed_length and (placed_width < placed_length) != (width < length)
        )
    x, y = entry.need("x", any_decimal), entry.need("y", any_decimal)
    deck, order = entry.get("deck", _number, None), entry.get("order", _number, None)
    return DeckPlacement(name, x, y, placed_width, placed_length, rotated, deck, order)


def bay_plan(plan: Fields, bay: Bay) -> BayPlan:
    twenties = {container.id for container in bay.containers if container.length == 20}
    placements = tuple(_in_bay(entry, twenties) for entry in plan.children("placements", None))
    return BayPlan(placements, plan.get("unplaced", labels, None))


def _in_bay(entry: Fields, twenties: set[str]) -> BayPlacement:
    if "x" in entry and "stack" not in entry:
        raise InputError("this is a deck plan, but the instance is a bay", entry.place)
    name = entry.need("id", label)
    slot = entry.need("slot", one_of(SLOTS)) if name in twenties or "slot" in entry else BOTH
    stack, tier = entry.need("stack", _number), entry.need("tier", _number)
    return BayPlacement(name, stack, tier, slot, entry.get("departure", label, None))


def _number(value: object) -> int:
    return whole(value, -(10**12))
