"""The ship as it arrives: where the cargo on board stands, and what leaves it at this port."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from satstow.formats.ship import notes
from satstow.formats.ship.messages import number_key
from satstow.formats.tables.size_types import FLAT, by_character
from satstow.model.bay import BOTH
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import BlockedCell, Position
from satstow.model.ship import ShipContainer, ShipPlacement
from satstow.model.vessel import Vessel, ends_of

Origins = Mapping[str, tuple[str, str]]
_HALF_HEIGHT = Decimal("1.448")  # Half of a high cube.


class Discharge(NamedTuple):
    """`staying` has the `lifted` as cargo that must be loaded. `covering` stand on covers that have to be opened."""

    staying: list[ShipContainer]
    landed: list[ShipContainer]
    lifted: list[ShipContainer]
    covering: list[ShipContainer]


def sharing(containers: Sequence[ShipContainer], origins: Origins) -> list[ShipContainer]:
    """With flats and half-height boxes in one place sharing it, and every `shares` checked."""
    firsts: dict[tuple[int, int, int, str], ShipContainer] = {}
    by_id, shared = {c.id: c for c in containers}, []
    hosts = {c.shares for c in containers}
    for container in sorted(containers, key=lambda c: c.id not in hosts):
        if (at := container.on_board) and not container.shares:
            first = firsts.setdefault((at.bay, at.stack, at.tier, at.slot), container)
            if first is not container and container.id not in hosts and _stack_up(first, container):
                by_id[container.id] = replace(container, shares=first.id)
    for container in by_id.values():
        host = by_id.get(container.shares or "")
        if container.shares and (fault := _sharing_fault(container, host)):
            cause = f"container {container.id} shares the slot of {quoted(container.shares)}, {fault}"
            raise InputError(cause, *origins[container.id])
        follows = host and host.on_board and replace(host.on_board, id=container.id)
        shared.append(replace(container, on_board=follows) if follows else container)
    return shared


def _stack_up(first: ShipContainer, second: ShipContainer) -> bool:
    def low(container: ShipContainer) -> bool:
        papers = container.papers
        return container.height <= _HALF_HEIGHT or bool(papers and by_character(papers.size_type).kind == FLAT)

    break_bulk = any(c.papers and c.papers.kind == "BB" for c in (first, second))  # It lies on or in the other.
    return first.length == second.length and (break_bulk or (low(first) and low(second)))


def _sharing_fault(container: ShipContainer, host: ShipContainer | None) -> str | None:
    if host is None or host is container:
        return "which is no other container"
    if host.shares:
        return "which shares another's itself; all in one slot name the same container"
    if host.length != container.length:
        return "which has another length"
    if container.on_board and replace(container.on_board, id=host.id) != host.on_board:
        return "which is not in the same place"
    return None


def check_places(vessel: Vessel, containers: Sequence[ShipContainer], origins: Origins) -> None:
    """Each container on board has a slot of its own that the vessel has."""
    taken: dict[tuple[int, int, str], str] = {}
    for container in containers:
        if (at := container.on_board) and not container.shares:
            for fault in _place_faults(vessel, container, at, taken):
                where = vessel.where(at.bay, at.stack, at.tier)
                where += f" ({Position(at.bay, at.stack, at.tier)})" * vessel.iso
                raise InputError(f"container {at.id} is on board in {where}, {fault}", *origins[container.id])


def _place_faults(
    vessel: Vessel, container: ShipContainer, at: ShipPlacement, taken: dict[tuple[int, int, str], str]
) -> Iterator[str]:
    if (cell := vessel.places.get((at.bay, at.stack, at.tier))) is None:
        yield "where the vessel has no cell; is this cargo for another vessel?"
        return
    if (at.slot == BOTH) != container.long or vessel.bay_of(vessel.sections[cell[0]], at.slot) != at.bay:
        yield f"in {'a bay that' if vessel.iso else f'the slot {at.slot!r}, which'} does not suit a {container.length}'"
    for end in ends_of(at.slot):
        if (other := taken.setdefault((*cell, end), at.id)) != at.id:
            yield f"in the same slot as container {other}"


def discharged(vessel: Vessel, containers: Sequence[ShipContainer]) -> Discharge:
    """Cargo for this port leaves. What stands above it at the same end is lifted, as is what shares its slot."""
    landed = [c for c in containers if c.on_board and c.discharge_port == 1]
    if not landed:
        return Discharge(list(containers), [], [], [])
    slots: dict[tuple[int, int, str], list[ShipContainer]] = defaultdict(list)
    for container in containers:
        if at := container.on_board:
            slots[*vessel.places[at.bay, at.stack, at.tier], at.slot].append(container)
    opened: dict[int, set[str]] = defaultdict(set)
    lifted: dict[str, ShipContainer] = {}
    fixed = []
    for (section, _, slot), held in sorted(slots.items()):
        if opened.get(section, set()).isdisjoint(ends_of(slot)) and all(c.discharge_port > 1 for c in held):
            fixed += [(vessel.sections[section], c) for c in held]
            continue
        opened[section].update(ends_of(slot))
        going_on = [c for c in held if c.discharge_port > 1]
        for c in going_on:
            host = None if c is going_on[0] else going_on[0].id
            lifted[c.id] = replace(c, on_board=None, required=True, shares=host)
    holds = {vessel.sections[index].hatch for index in opened if not vessel.sections[index].on_deck}
    covering = [c for section, c in fixed if section.on_deck and section.hatch in holds]
    gone = {c.id for c in landed}
    return Discharge(
        [lifted.get(c.id, c) for c in containers if c.id not in gone], landed, [*lifted.values()], covering
    )


def discharge_notes(discharge: Discharge, here: str) -> Iterator[str]:
    _, landed, lifted, covering = ([c.id for c in containers] for containers in discharge)
    if landed:
        yield f"{notes.containers(len(landed))} for {here}, and discharged first"
    if lifted:
        yield f"{notes.containers(len(lifted))} lifted off cargo for {here}, and loaded again: {notes.some(lifted)}"
    if covering:
        where = f"on hatch covers over cargo for {here}, and taken to be put back in place"
        yield f"{notes.containers(len(covering))} {where}: {notes.some(covering)}"


def still_blocked(cells: Sequence[BlockedCell], discharge: Discharge) -> tuple[BlockedCell, ...]:
    """A cell is free again once the container whose load was in the way has gone."""
    gone = {number_key(c.papers.number) for c in (*discharge.landed, *discharge.lifted) if c.papers}
    gone -= {number_key(c.papers.number) for c in discharge.staying if c.papers and c.on_board}
    return tuple(cell for cell in cells if not cell.by or number_key(cell.by) not in gone)


def with_blocked(vessel: Vessel, cells: Sequence[BlockedCell]) -> Vessel:
    """A blocked position that the vessel does not have takes nothing anyway."""
    if cells and not vessel.iso:
        raise InputError(f"the blocked cell {cells[0].position} needs a vessel with ISO bay, row and tier numbers")
    sections = list(vessel.sections)
    for blocked in cells:
        if slot := vessel.slot_at(*blocked.position):
            index, level = vessel.places[blocked.position]
            stack = list(sections[index].cells)
            stack[level] = replace(stack[level], blocked=tuple(sorted({*stack[level].blocked, *ends_of(slot)})))
            sections[index] = replace(sections[index], cells=tuple(stack))
    return replace(vessel, sections=tuple(sections)) if cells else vessel
