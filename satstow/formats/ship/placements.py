"""A ship's plan in JSON. Only its form is checked here: whether it makes sense is for the verifier to say."""

from decimal import Decimal

from satstow.formats.fields import Fields, label, labels, one_of, sequence
from satstow.formats.ship.scale import Scale, between
from satstow.model.bay import BOTH, SLOTS
from satstow.model.errors import InputError
from satstow.model.numbers import any_decimal
from satstow.model.ship import Ship, ShipPlacement, ShipPlan
from satstow.model.units import Units

_ordinal, _slot = between(-(10**12), 10**12), one_of(SLOTS)
_FINEST = -100  # The last decimal place of a tank's water. Sums with finer ones would be rounded.


def ship_plan(plan: Fields, ship: Ship, units: Units) -> ShipPlan:
    lengths = {container.id: container.length for container in ship.containers}
    placements = []
    for entry in plan.children("placements", None):
        if "bay" not in entry and ("x" in entry or "stack" in entry):
            raise InputError("'bay' is missing, as in a plan for a deck or one bay; this is a ship", entry.place)
        name = entry.need("id", label)
        placements.append(placement(entry, name, lengths.get(name)))
    water = Scale(units).weight(_water)
    ballast = plan.get("ballast", lambda value: tuple(map(water, sequence(value))), ())
    return ShipPlan(tuple(placements), plan.get("unplaced", labels, None), ballast)


def placement(at: Fields, name: str, length: int | None) -> ShipPlacement:
    slot = at.need("slot", _slot) if length == 20 or "slot" in at else BOTH
    return ShipPlacement(name, at.need("bay", _ordinal), at.need("stack", _ordinal), at.need("tier", _ordinal), slot)


def _water(value: object) -> Decimal:
    water = any_decimal(value)
    if int(water.as_tuple().exponent) < _FINEST:
        raise InputError(f"has more than {-_FINEST} decimals, which is the limit")
    return water
