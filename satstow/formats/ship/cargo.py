"""A ship's containers from the fields of ship JSON. Containers in every format are validated here."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from satstow.formats.fields import Fields, claim_id, copy_ids, label, labels, one_of, prose, sequence, switch
from satstow.formats.hazards import hazards
from satstow.formats.ship.placements import placed_at, placement, position
from satstow.formats.ship.scale import Parse, Scale, between
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import IN_GAUGE, ON_DECK, UNDER_DECK, WISHES, Equipment, Overhang
from satstow.model.numbers import ZERO, decimal, non_negative, show
from satstow.model.ship import MAX_CONTAINERS, ShipContainer, ShipPlacement
from satstow.model.vessel import Vessel

MAX_WEIGHT, MAX_HEIGHT, MAX_PORTS = 1000, 20, 1000
SHORTEST, LONGEST = 10, 53  # Feet.
_PAPERS: dict[str, Callable[[Any], Any]] = {
    "size_type": label,
    "load_port": label,
    "operator": label,
    "full": switch,
    "celsius": decimal,
    "kind": one_of(("CN", "BB", "TE")),
    "verified": switch,
    "bundled": labels,
}
_CONTAINER = (
    *("id", "length", "height", "weight", "discharge_port", "quantity", "reefer", "required", "description"),
    *("on_board", "position", "shares", "hazards", "overhang", "wishes", *_PAPERS),
)
_length, _quantity, _wish = between(SHORTEST, LONGEST), between(0, 10**12), one_of(WISHES)


def checked_weight(tonnes: Decimal) -> Decimal:
    if not 0 <= tonnes <= MAX_WEIGHT:
        raise InputError(f"a container weighs 0 to {MAX_WEIGHT} t, got {show(tonnes)} t")
    return tonnes


def _checked_height(metres: Decimal) -> Decimal:
    if not 0 < metres <= MAX_HEIGHT:
        raise InputError(f"a container's height is above 0 and up to {MAX_HEIGHT} m, got {show(metres)} m")
    return metres


def entries_of(top: Fields) -> list[Fields]:
    return list(top.children("containers", _CONTAINER))


class Manifest:
    """Gathers the containers of one file after another. One with no id gets its position among them all.

    `origins` has each one's file and its place there. Where they stand is checked once all are known.
    """

    def __init__(self, vessel: Vessel, ports: tuple[str, ...]) -> None:
        self.vessel, self.ports = vessel, ports
        self._count = 0
        self.origins: dict[str, tuple[str, str]] = {}

    def add(self, entries: list[Fields], scale: Scale, source: str, *, by_name_only: bool) -> list[ShipContainer]:
        containers: list[ShipContainer] = []
        ids = dict.fromkeys(self.origins, "a container of the instance")
        metres, tonnes, over = scale.length(), scale.weight(), scale.length(non_negative)
        port = self._port_reader(by_name_only)
        for number, entry in enumerate(entries, self._count + 1):
            quantity = entry.get("quantity", _quantity, 1)
            if (count := len(self.origins) + quantity) > MAX_CONTAINERS:
                raise InputError(f"{count:,} containers are more than the limit of {MAX_CONTAINERS:,}", entry.place)
            name, length = entry.get("id", label, str(number)), entry.need("length", _length)
            at = self._place(entry, name, length)
            if at and quantity != 1:
                raise InputError(f"{quantity} copies cannot be on board in one place; list each alone", entry.place)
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
                _overhang(entry, over) if "overhang" in entry else IN_GAUGE,
                entry.get("wishes", _wishes, ()),
                entry.get("hazards", hazards, ()),
                entry.get("shares", label, None),
                entry.values.get("papers") or _papers(entry, name),
            )
            for copy in copy_ids(name, quantity):
                claim_id(copy, entry.place, ids)
                self.origins[copy] = entry.place, source
                containers.append(container if copy == name else replace(container, id=copy))
        self._count += len(containers)
        return containers

    def forget(self, names: Iterable[str]) -> None:
        """A container that is discharged may be loaded again."""
        for name in names:
            del self.origins[name]

    def _place(self, entry: Fields, name: str, length: int) -> ShipPlacement | None:
        if "position" in entry:
            if "on_board" in entry:
                raise InputError("give 'position' or 'on_board', not both", entry.place)
            return placed_at(entry.need("position", position), name, length, self.vessel, entry.place)
        if "on_board" in entry:
            return placement(entry.child("on_board", ("bay", "stack", "tier", "slot")), name, length, self.vessel)
        return None

    def _port_reader(self, by_name_only: bool) -> Callable[[Any], int]:
        """A file that lists no ports may number them, this one being 0."""
        numbers = {name: number for number, name in enumerate(self.ports)}
        alike = {name.casefold(): number for name, number in numbers.items()}
        named, numbered = one_of(numbers), between(0, len(self.ports or range(MAX_PORTS)) - 1)

        def port(value: object) -> int:
            if self.ports and (by_name_only or isinstance(value, str)):
                number = numbers.get(str(value), alike.get(str(value).strip().casefold()))
                return 1 + (numbers[named(value)] if number is None else number)
            if isinstance(value, str) and not value.isdecimal():
                raise InputError(
                    f"to name a port, such as {quoted(value)}, give the calling order as 'ports' or --ports"
                )
            return 1 + numbered(value)

        return port


def _overhang(entry: Fields, metres: Parse) -> Overhang:
    def bounded(value: object) -> Decimal:
        if (size := metres(value)) > MAX_HEIGHT:
            raise InputError(f"a load stands out by up to {MAX_HEIGHT} m, got {show(size)} m")
        return size

    sides = entry.child("overhang", Overhang._fields)
    return Overhang(*(sides.get(side, bounded, ZERO) for side in Overhang._fields))


def _wishes(value: object) -> tuple[str, ...]:
    wishes = {_wish(each) for each in sequence(value)}
    if wishes >= {ON_DECK, UNDER_DECK}:
        raise InputError("a container cannot go both on deck and under deck")
    return tuple(sorted(wishes))


def _papers(entry: Fields, name: str) -> Equipment | None:
    """What no rule reads, and a BAPLIE passes on. An id that was not given is no container number, and is left out."""
    if "id" in entry and _PAPERS.keys().isdisjoint(entry.values):
        return None
    given: Mapping[str, Any] = {key: entry.need(key, parse) for key, parse in _PAPERS.items() if key in entry}
    return Equipment(name if "id" in entry else "", **given)
