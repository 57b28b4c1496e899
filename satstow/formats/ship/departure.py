"""A ship's plan as the BAPLIE that it leaves with, and such a BAPLIE as a plan."""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Decimal
from typing import cast

from satstow.formats import KINDS, edi
from satstow.formats.container_numbers import number_in
from satstow.formats.files import FilePath
from satstow.formats.ship.lost_cells import lost_cells
from satstow.formats.ship.messages import OF_THE_LOAD, number_key
from satstow.formats.ship.placements import placed_at
from satstow.formats.tables import size_types
from satstow.formats.tables.size_types import by_character
from satstow.model.errors import InputError, located
from satstow.model.exchange import BAPLIE, Equipment, Message, Position
from satstow.model.numbers import EXACT, tidy
from satstow.model.outcome import Problem
from satstow.model.ship import Ship, ShipContainer, ShipPlacement, ShipPlan

_FITTINGS = Decimal("0.02")  # A height may include them.


def writable(problem: Problem, path: FilePath) -> Ship:
    """Refuses a problem of which no plan can be written there as a BAPLIE."""
    with located(source=os.fspath(path)):
        ship = KINDS.of(problem).for_baplie(problem)
        if not ship.ports:
            raise InputError("a BAPLIE needs the names of the ports; give them with --ports")
        for c in ship.containers:
            if not size_types.iso_code(size_types.SizeType(c.length)) and not (c.papers and c.papers.size_type):
                raise InputError(f"a BAPLIE needs a 'size_type' for container {c.id}, which is {c.length}' long")
    return ship


def written(ship: Ship, plan: ShipPlan, version: str | None) -> bytes:
    """All that is on board at departure, in the order of its positions."""
    equipment = _equipment(ship)
    stowed = sorted(plan.placements, key=lambda at: (at.bay, at.stack, at.tier))
    head = ship.papers or Message((), BAPLIE)
    version = version or edi.default_version(head)
    # BAPLIE 2.2 has no segment for a lost cell, and leaves it to the load's DIM.
    lost = lost_cells(ship, plan, {name: each.number for name, each in equipment.items()}) if version == "3.1" else []
    message = replace(
        head,
        equipment=tuple(replace(equipment[at.id], position=_position(at)) for at in stowed),
        blocked=(*head.blocked, *lost),
        port=ship.ports[0],
        next_port=ship.ports[1] if len(ship.ports) > 1 else "",
        ship=head.ship or ship.vessel.name,
    )
    return edi.write(message, version)


def plan_in(message: Message, ship: Ship) -> ShipPlan:
    """Containers are known by their numbers. Of those with the same number or none, by their place or their data."""
    if message.kind not in (BAPLIE, ""):
        raise InputError(f"is a {message.kind}, and a plan is a BAPLIE")
    containers = {container.id: container for container in ship.containers}
    ours = {
        name: replace(each, position=_position(containers[name].on_board)) for name, each in _equipment(ship).items()
    }
    theirs = {index: each for index, each in enumerate(message.equipment) if each.position}
    names: dict[int, str] = {}
    for likeness in _LIKENESSES:
        alike: dict[Hashable, deque[str]] = defaultdict(deque)
        for name, each in ours.items():
            alike[number_key(each.number), likeness(each)].append(name)
        for index, each in theirs.items():
            if index not in names and (found := alike.get((number_key(each.number), likeness(each)))):
                names[index] = found.popleft()
                del ours[names[index]]
    placements = []
    for index, each in theirs.items():
        # A key that the message made up must not pass for one that the instance made up.
        name = names.get(index) or (f"{each.id} at {each.position}" if each.id in containers else each.id)
        length = containers[name].length if name in containers else None
        placements.append(placed_at(cast(Position, each.position), name, length, ship.vessel))
    return ShipPlan(tuple(placements), tuple(ours))


def _data(each: Equipment) -> Hashable:
    handling = each.running, each.overhang, frozenset(each.hazards), frozenset(each.wishes)
    return each.size_type, each.weight_kg, each.discharge_port, handling


_LIKENESSES: tuple[Callable[[Equipment], Hashable], ...] = (
    lambda each: (each.position, _data(each)),
    lambda each: each.position,
    _data,
    lambda each: by_character(each.size_type).feet,
    lambda each: None,
)


def _position(at: ShipPlacement | None) -> Position | None:
    return Position(at.bay, at.stack, at.tier) if at else None


def _equipment(ship: Ship) -> dict[str, Equipment]:
    """What a message said of a container goes out as it came. Only papers from a message have a `place`."""
    restowed, hosts = set(ship.restowed), {c.shares for c in ship.containers}
    equipment = {}
    for c in ship.containers:
        each = c.papers if c.papers and c.papers.place else _from_fields(c, ship, bool(c.shares) or c.id in hosts)
        new = ship.ports and not c.on_board and c.id not in restowed
        equipment[c.id] = replace(each, id=each.id and c.id, load_port=ship.ports[0] if new else each.load_port)
    return equipment


def _from_fields(container: ShipContainer, ship: Ship, sharing: bool) -> Equipment:
    papers = container.papers or Equipment(container.id)
    return replace(
        papers,
        number=number_in(container.id.removesuffix(OF_THE_LOAD)) if papers.id else "",
        size_type=_size_type(container, papers.size_type, sharing),
        weight_kg=tidy(EXACT.multiply(container.weight, 1000)),
        discharge_port=ship.port_name(container.discharge_port),
        running=container.reefer,
        overhang=container.overhang,
        hazards=container.hazards,
        wishes=container.wishes,
        description=container.description,
    )


def _size_type(container: ShipContainer, given: str, sharing: bool) -> str:
    """With a standard height. Only a flat shares its slot or is too wide, and an open top is too high."""
    if given and not size_types.is_trade_spelling(given):
        return given
    top, *sideways = container.overhang
    likely = size_types.FLAT if sharing or any(sideways) else size_types.OPEN_TOP if top else None
    kind = by_character(given)
    height = size_types.standard_height(container.height - _FITTINGS)
    kind = kind._replace(
        feet=container.length, height=height, kind=size_types.REEFER if container.reefer else kind.kind or likely
    )
    return size_types.iso_code(kind) or given
