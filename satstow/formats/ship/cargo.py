"""A ship's containers from the fields of ship JSON. Containers in every format are validated here."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from satstow.formats.bay.checks import container_length
from satstow.formats.fields import Fields, claim_id, copy_ids, label, one_of, prose, switch
from satstow.formats.ship.placements import placement
from satstow.formats.ship.scale import Scale, between
from satstow.model.bay import AFT, BOTH, FORE
from satstow.model.errors import InputError, quoted
from satstow.model.numbers import show
from satstow.model.ship import MAX_CONTAINERS, ShipContainer, ShipPlacement
from satstow.model.vessel import Vessel

MAX_WEIGHT, MAX_HEIGHT, MAX_PORTS = 1000, 20, 1000
_CONTAINER = (
    *("id", "length", "height", "weight", "discharge_port", "quantity"),
    *("reefer", "required", "on_board", "description"),
)
_length = lru_cache(maxsize=16)(container_length)


def checked_weight(tonnes: Decimal) -> Decimal:
    if not 0 <= tonnes <= MAX_WEIGHT:
        raise InputError(f"a container weighs 0 to {MAX_WEIGHT} t, got {show(tonnes)} t")
    return tonnes


def _checked_height(metres: Decimal) -> Decimal:
    if not 0 < metres <= MAX_HEIGHT:
        raise InputError(f"a container's height is above 0 and up to {MAX_HEIGHT} m, got {show(metres)} m")
    return metres


class Manifest:
    """Gathers the containers of one file after another. One with no id gets its position among them all."""

    def __init__(self, vessel: Vessel, ports: tuple[str, ...]) -> None:
        self.vessel, self.ports = vessel, ports
        self.containers: list[ShipContainer] = []
        self._ids: dict[str, str] = {}
        self._slots: dict[tuple[int, int, int, str], str] = {}

    def add(self, top: Fields, scale: Scale) -> None:
        self._ids = dict.fromkeys(self._ids, "a container of the instance")
        metres, tonnes, port = scale.length(), scale.weight(), self._port_reader("ports" in top)
        for position, entry in enumerate(top.children("containers", _CONTAINER), len(self.containers) + 1):
            quantity = entry.get("quantity", between(0, 10**12), 1)
            if (count := len(self.containers) + quantity) > MAX_CONTAINERS:
                raise InputError(f"{count:,} containers are more than the limit of {MAX_CONTAINERS:,}", entry.place)
            name, length = entry.get("id", label, str(position)), entry.need("length", lambda n: _length(str(n)))
            at = None
            if "on_board" in entry:
                if quantity != 1:
                    raise InputError(f"{quantity} copies cannot be on board in one place; list each alone", entry.place)
                at = placement(entry.child("on_board", ("bay", "stack", "tier", "slot")), name, length)
                self._occupy(at, length, entry.place)
            container = ShipContainer(
                name,
                length,
                entry.need("height", lambda value: _checked_height(metres(value))),
                entry.need("weight", lambda value: checked_weight(tonnes(value))),
                entry.need("discharge_port", port),
                entry.get("reefer", switch, False),
                entry.get("required", switch, False),
                at,
                entry.get("description", prose, ""),
            )
            for copy in copy_ids(name, quantity):
                claim_id(copy, entry.place, self._ids)
                self.containers.append(container if copy == name else replace(container, id=copy))

    def _port_reader(self, by_name_only: bool) -> Callable[[Any], int]:
        """A file that lists no ports may number them, this one being 0."""
        numbers = {name: number for number, name in enumerate(self.ports)}
        named, numbered = one_of(numbers), between(0, len(self.ports or range(MAX_PORTS)) - 1)

        def port(value: object) -> int:
            if self.ports and (by_name_only or isinstance(value, str)):
                number = numbers[named(value)]
            elif isinstance(value, str) and not value.isdecimal():
                raise InputError(
                    f"to name a port, such as {quoted(value)}, give the calling order as 'ports' or --ports"
                )
            else:
                number = numbered(value)
            if not number:
                raise InputError(
                    f"{quoted(value)} is this port, the first in the calling order; cargo is for later ones"
                )
            return number + 1

        return port

    def _occupy(self, at: ShipPlacement, length: int, place: str) -> None:
        cell = at.bay, at.stack, at.tier
        where = f"container {at.id} is on board in bay {at.bay}, stack {at.stack}, tier {at.tier}"
        if cell not in self.vessel.places:
            raise InputError(f"{where}, where the vessel has no cell; is this cargo for another vessel?", place)
        if (at.slot == BOTH) != (length == 40):
            raise InputError(f"{where}, in the slot {at.slot!r}, which does not suit a {length}'", place)
        for end in (FORE, AFT) if at.slot == BOTH else (at.slot,):
            if (other := self._slots.get((*cell, end))) is not None:
                raise InputError(f"{where}, in the same slot as container {other}", place)
            self._slots[*cell, end] = at.id
