"""The rules on how a deck carries its cargo and gives it up: balance, unloading and strength."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from satstow.model.deck import EAST, NORTH, SOUTH, WEST, Area, DeckPlacement, Item
from satstow.model.numbers import ZERO, rounded, show
from satstow.model.outcome import Violation
from satstow.verifier.deck.loaded import LoadedDeck, extent

_PLACES = 4


def centre_of_gravity(deck: LoadedDeck) -> dict[str, Decimal | int] | None:
    """Rounded, for the result."""
    if not (found := _centre(deck)):
        return None
    weight, x, y = found
    return {"deck": deck.number, "x": rounded(x, _PLACES), "y": rounded(y, _PLACES), "weight": weight}


def _centre(deck: LoadedDeck) -> tuple[Decimal, Fraction, Fraction] | None:
    """An item's weight acts at its middle."""
    loads = [(weight, p) for p in deck.placed if (weight := deck.items[p.id].weight)]
    if not (total := sum((weight for weight, _ in loads), ZERO)):
        return None
    across = sum(weight * (2 * p.x + p.width) for weight, p in loads)
    along = sum(weight * (2 * p.y + p.length) for weight, p in loads)
    return total, Fraction(across) / Fraction(2 * total), Fraction(along) / Fraction(2 * total)


def balance(deck: LoadedDeck) -> Iterator[Violation]:
    """The centre of gravity lies in the window. Cargo that weighs nothing has none."""
    if (window := deck.deck.balance) and (found := _centre(deck)):
        for axis, span, at in zip("xy", (window.x, window.y), found[1:]):
            if span and (miss := max(Fraction(span[0]) - at, at - Fraction(span[1]))) > deck.tolerance:
                places = next(places for places in range(_PLACES, 10**5) if rounded(miss, places))
                where = f"at {axis} = {show(rounded(at, places))}, outside {show(span[0])} to {show(span[1])}"
                yield Violation("balance", (), f"the centre of gravity of deck {deck.number} is {where}")


def unloading(deck: LoadedDeck) -> Iterator[Violation]:
    """An item slides straight out by the exit, so none for a later stop stands between it and that side."""
    if side := deck.deck.exit:
        for p in deck.placed:
            if (stop := deck.items[p.id].stop) is not None:
                for q in deck.nearby.closer_than(-deck.tolerance, _lane(deck, p, side)):
                    if _stop(other := deck.items[q.id]) > stop:
                        later = "stays to the end" if other.stop is None else f"is for stop {other.stop}"
                        message = f"{p.id}, for stop {stop}, cannot leave to the {side}: {q.id} is in the way"
                        yield Violation("unloading", (p.id, q.id), f"{message}, and {later}")


def _stop(item: Item) -> float:
    return math.inf if item.stop is None else item.stop


def _lane(deck: LoadedDeck, p: DeckPlacement, side: str) -> Area:
    top, right = p.y + p.length, p.x + p.width
    return {
        SOUTH: Area(p.x, ZERO, p.width, p.y),
        NORTH: Area(p.x, top, p.width, deck.length - top),
        WEST: Area(ZERO, p.y, p.x, p.length),
        EAST: Area(right, p.y, deck.deck.width - right, p.length),
    }[side]


def deck_load(deck: LoadedDeck) -> Iterator[Violation]:
    """No item weighs more for its own area than the deck bears, or any zone that it overlaps."""
    limits = [("the deck", deck.deck.max_load, deck.placed)] + [
        (f"the zone {zone.name} ({extent(zone)})", zone.max_load, list(deck.nearby.closer_than(-deck.tolerance, zone)))
        for zone in deck.problem.weak_zones
        if zone.deck in (None, deck.number)
    ]
    for place, limit, placed in limits:
        for item in (deck.items[p.id] for p in placed) if limit is not None else ():
            if limit is not None and item.weight > limit * item.width * item.length:
                load = show(rounded(Fraction(item.weight) / Fraction(item.width * item.length), _PLACES))
                message = f"{item.id} weighs {load} for each unit of its area, and {place} bears {show(limit)}"
                yield Violation("deck-load", (item.id,), message)
