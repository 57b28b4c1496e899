"""Puts a ship together from the instance, --vessel and --load: to plan its call, or to audit it as it stands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from satstow.formats.bay.bay_json import port_names
from satstow.formats.fields import Fields
from satstow.formats.files import read_bytes
from satstow.formats.ship import arrival, audit, call, notes
from satstow.formats.ship.cargo import MAX_PORTS, Manifest, entries_of
from satstow.formats.ship.contents import NO_CARGO, Content, from_bytes
from satstow.formats.ship.messages import NO_PORT, Listing, not_yet_on_board
from satstow.formats.ship.placements import position, ship_plan
from satstow.formats.ship.scale import Scale
from satstow.formats.ship.vessel_files import read_vessel, vessel_in, with_particulars
from satstow.formats.units import read_units
from satstow.model.errors import InputError, located, quoted
from satstow.model.options import Reading, Rules, flag
from satstow.model.ship import Ship, ShipContainer
from satstow.model.units import UNSTATED, Units
from satstow.model.vessel import Vessel

_PLACES = ("position", "on_board")


class _Cargo(NamedTuple):
    """One file's containers. The instance's `source` is blank, since whoever reads it names it."""

    source: str
    entries: list[Fields]
    units: Units
    notes: list[str]
    names_ports: bool = False
    listing: Listing | None = None


def assembled(instance: Content, reading: Reading, audit_by: Rules | None = None) -> Ship:
    """With `audit_by`, a message or a list that gives places is a plan to be checked by those rules."""
    files = _files(instance, reading)
    messages = [call.sent(each.message, source, as_load=bool(source)) for source, each in files if each.message]
    auditing = audit_by is not None and (
        instance.table is not None or bool(instance.message and not messages[0].to_load)
    )
    if audit_by is not None and instance.message and not auditing:
        raise InputError("holds no plan: its containers are still to be loaded; give a plan after the instance")
    vessel = None if auditing and reading.vessel is None else _vessel(instance.top, reading)
    order = _given_order(files, reading)
    here = call.this_port(reading.port, () if auditing else messages)
    ports = call.from_here(order, here)
    cargoes = [_cargo(source, content, reading, ports, auditing) for source, content in files]
    found = call.ports_in(entry for cargo in cargoes for entry in cargo.entries)
    unordered = auditing and not order and (instance.message is not None or not all(map(str.isdecimal, found)))
    if not unordered:
        call.check_order(ports, found, here)
    if auditing and (unordered or (order and here is None)):
        unknown = [NO_PORT] * any(cargo.listing and cargo.listing.lacks_ports for cargo in cargoes)
        ports = call.after_leaving(order, here or (instance.message and instance.message.port) or None, found + unknown)
    if len(ports) > MAX_PORTS:
        raise InputError(f"{len(ports):,} ports are more than the limit of {MAX_PORTS:,}", "ports")
    for cargo in cargoes:
        if cargo.listing and cargo.listing.lacks_ports:
            if not ports:
                raise InputError("give the calling order with --ports, this port first")
            cargo.listing.name_ports(NO_PORT if unordered else ports[-1])
    ship = _ship(Manifest(vessel or _implied(cargoes[0], reading), ports), cargoes, messages, auditing)
    if audit_by is not None and auditing:
        return audit.as_plan(ship, ordered=not unordered, ballast=audit_by.ballast)
    if "plan" in instance.top:
        return replace(ship, plan=ship_plan(instance.top.child("plan", None), ship, read_units(instance.top)))
    return ship


def _files(instance: Content, reading: Reading) -> list[tuple[str, Content]]:
    for name in ("deck", "location"):
        if getattr(reading, name) is not None:
            raise InputError("is not for a ship, whose cells are its vessel's", flag(name))
    files = [("", instance)]
    if reading.load is not None:
        with located(source=reading.load):
            files.append((reading.load, more := from_bytes(read_bytes(reading.load), reading.encoding)))
            if "vessel" in more.top:
                raise InputError("holds a vessel, and --load takes containers alone")
    elif "vessel" in instance.top and "containers" not in instance.top:
        raise InputError(NO_CARGO)
    for name in ("sheet", "column"):
        if getattr(reading, name) and not any(content.table for _, content in files):
            raise InputError("is for a list under a header, and this ship has none", flag(name))
    return files


def _vessel(instance: Fields, reading: Reading) -> Vessel:
    if reading.vessel is None:
        if "vessel" not in instance:
            raise InputError("a ship's cargo needs its vessel; give that with --vessel FILE")
        return with_particulars(vessel_in(instance), reading)
    if "vessel" in instance:
        raise InputError("cannot be used: the instance has its own vessel", "--vessel")
    return read_vessel(reading.vessel, reading)


def _implied(cargo: _Cargo, reading: Reading) -> Vessel:
    from satstow.formats.ship.implied_vessel import implied

    if reading.particulars is not None:
        raise InputError("adds to a vessel; give that with --vessel FILE", "--particulars")
    positions = [entry.need("position", position) for entry in cargo.entries if "position" in entry]
    if not positions:
        raise InputError("has no ISO positions to draw the bays from; give the vessel with --vessel FILE")
    return implied(positions)


def _given_order(files: list[tuple[str, Content]], reading: Reading) -> tuple[str, ...]:
    """The calling order, which is the same wherever it is given."""
    with located(place="--ports"):
        ports, origin = port_names(reading.ports), "--ports"
    for source, content in files:
        with located(source=source):
            own = content.top.get("ports", port_names, ())
            if own and ports and own != ports:
                raise InputError(f"the calling order differs from that of {origin}", "ports")
        if own:
            ports, origin = own, "the instance"
    return ports


def _cargo(source: str, content: Content, reading: Reading, ports: tuple[str, ...], auditing: bool) -> _Cargo:
    top, table, message = content
    with located(source=source):
        if message is not None:
            to_load = call.sent(message, source, as_load=bool(source)).to_load
            listing = Listing(message, to_load=to_load, audit=auditing)
            cargo = _Cargo(source, listing.entries, UNSTATED, list(message.warnings), True, listing)
            if message.partial and not to_load:
                cargo.notes.append(
                    "the message tells of only a part of the cargo, and the rest is not taken into account"
                )
            return _to_load(cargo) if to_load else cargo
        if table is not None:
            from satstow.formats.ship import lists  # It brings in the whole list reader.

            listed, units, remarks = lists.read(table, reading, ports)
            cargo = _Cargo(source, entries_of(listed), units, remarks)
        else:
            entries = entries_of(top) if "containers" in top or "vessel" not in top else []
            cargo = _Cargo(source, entries, read_units(top), [], "ports" in top)
        return _to_load(cargo) if source else cargo


def _to_load(cargo: _Cargo) -> _Cargo:
    """Without the places that a load list may propose."""
    placed = sum(any(key in entry for key in _PLACES) for entry in cargo.entries)
    if not placed:
        return cargo
    entries = [entry.holding({**entry.values, **dict.fromkeys(_PLACES)}) for entry in cargo.entries]
    note = f"{notes.containers(placed)} to be loaded, so the position that the file gives is not kept"
    return cargo._replace(entries=entries, notes=[*cargo.notes, note])


def _ship(manifest: Manifest, cargoes: Sequence[_Cargo], messages: Sequence[call.Sent], auditing: bool) -> Ship:
    first, *more = cargoes
    vessel, ports = manifest.vessel, manifest.ports
    containers = arrival.sharing(_added(manifest, first, first.entries), manifest.origins)
    discharge = arrival.Discharge(containers, [], [], [])
    if not auditing:
        arrival.check_places(vessel, containers, manifest.origins)
        discharge = arrival.discharged(vessel, containers)
    containers, remarks = list(discharge.staying), [*call.other_ship(messages), *_notes_of(first)]
    remarks += arrival.discharge_notes(discharge, ports[0] if ports else "this port")
    for cargo in more:
        manifest.forget(each.id for each in discharge.landed)
        entries, doubles = not_yet_on_board(cargo.entries, manifest.origins)
        containers = arrival.sharing([*containers, *_added(manifest, cargo, entries)], manifest.origins)
        remarks += _notes_of(cargo)
        if doubles and not auditing:
            twice = f"{notes.containers(len(doubles))} in the instance too, and not loaded a second time"
            remarks.append(f"{cargo.source}: {twice}: {notes.some(doubles)}")
    restowed = tuple(each.id for each in discharge.lifted)
    if not auditing:
        remarks += _check_load(containers, manifest, set(restowed))
    blocked = arrival.still_blocked([cell for each in messages for cell in each.message.blocked], discharge)
    unweighed = [name for cargo in cargoes if cargo.listing for name in cargo.listing.unweighed]
    return Ship(
        arrival.with_blocked(vessel, blocked),
        tuple(containers),
        ports,
        notes=tuple(dict.fromkeys(remarks)),
        restowed=restowed,
        unchecked=(("cargo-weight", f"no weight is given for {notes.some(unweighed)}"),) * bool(unweighed),
        papers=call.departure_head([each.message for each in messages], blocked),
    )


def _added(manifest: Manifest, cargo: _Cargo, entries: list[Fields]) -> list[ShipContainer]:
    with located(source=cargo.source):
        return manifest.add(entries, Scale(cargo.units), cargo.source, by_name_only=cargo.names_ports)


def _notes_of(cargo: _Cargo) -> Iterator[str]:
    for note in (*cargo.notes, *(cargo.listing.notes if cargo.listing else ())):
        yield f"{cargo.source}: {note}" if cargo.source and cargo.listing else note


def _check_load(containers: Sequence[ShipContainer], manifest: Manifest, restowed: set[str]) -> list[str]:
    """A message may name a terminal or a feeder's port as a box's own, where a list that does so is for many calls."""
    here, elsewhere = manifest.ports[0] if manifest.ports else "0", []
    for c in containers:
        if c.on_board or c.id in restowed:
            continue
        if c.discharge_port == 1:
            cause = f"container {c.id} is to be loaded, and is for this port, {here}; cargo is for later ones"
            raise InputError(f"{cause}. If this port is another, name it with --port", *manifest.origins[c.id])
        if c.papers and c.papers.load_port and c.papers.load_port.casefold() != here.casefold():
            if not c.papers.place:
                cause = f"container {c.id} is loaded at {quoted(c.papers.load_port)}"
                cause += f", and a ship is planned for one port, here {quoted(here)}"
                raise InputError(cause, *manifest.origins[c.id])
            elsewhere.append(c.id)
    words = f"to be loaded at {here}, though listed with another load port"
    return [f"{notes.containers(len(elsewhere))} {words}: {notes.some(elsewhere)}"] * bool(elsewhere)
