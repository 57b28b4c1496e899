"""The JSON of the OR-Datasets collection, in which `Length` runs along x and `Height` along y."""

from collections.abc import Mapping
from typing import Any

from satstow.formats.fields import Fields, copy_ids, counting
from satstow.model.deck import Deck, DeckProblem, Item
from satstow.model.errors import InputError, located
from satstow.model.numbers import check_count, non_negative, positive, whole


def recognises(document: Mapping[str, Any]) -> bool:
    return "Objects" in document


def read(document: Mapping[str, Any]) -> DeckProblem:
    top = Fields(document, ("Name", "Objects", "Items"))
    items: list[Item] = []
    notes = []
    for position, entry in enumerate(top.children("Items", ("Length", "Height", "Demand", "DemandMax", "Value")), 1):
        width, length = entry.need("Length", positive), entry.need("Height", positive)
        value, demand = entry.get("Value", non_negative, None), entry.get("Demand", whole, 1)
        with located(place=entry.place):
            check_count(len(items) + demand, "items")
        items += [Item(name, width, length, value=value) for name in copy_ids(str(position), demand)]
        if entry.get("DemandMax", whole, demand) != demand:
            notes = ["DemandMax is not used: each item has as many copies as its Demand"]
    return DeckProblem(_decks(top), tuple(items), notes=tuple(notes))


def _decks(top: Fields) -> tuple[Deck, ...]:
    decks: list[Deck] = []
    for entry in top.children("Objects", ("Length", "Height", "Stock", "Cost")):
        stock = entry.get("Stock", counting, 1)
        with located(place=entry.place):
            check_count(len(decks) + stock, "decks")
        decks += [Deck(entry.need("Length", positive), entry.get("Height", positive, None))] * stock
    if not decks:
        raise InputError("there is no object to place the items on", "Objects")
    if len(decks) > 1 and any(deck.length is None for deck in decks):
        raise InputError("with several objects, each needs a Height", "Objects")
    return tuple(decks)
