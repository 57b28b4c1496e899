"""Puts a ship together from the instance, --vessel and --load."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from satstow.formats import json_text
from satstow.formats.bay.bay_json import port_names
from satstow.formats.fields import Fields, version
from satstow.formats.files import decode_text, read_bytes
from satstow.formats.ship import arrival, benchmark, vessels
from satstow.formats.ship.cargo import MAX_PORTS, Manifest, entries_of
from satstow.formats.ship.placements import ship_plan
from satstow.formats.ship.scale import Scale
from satstow.formats.tables.grids import is_workbook
from satstow.formats.units import read_units
from satstow.model.errors import InputError, located
from satstow.model.options import Reading, flag
from satstow.model.ship import Ship
from satstow.model.vessel import Vessel

KEYS = ("version", "kind", "comment", "units", "ports", "vessel", "containers", "plan")


class Content(NamedTuple):
    """A file as the fields of ship JSON. A list stays bytes, since reading it takes the ports."""

    top: Fields
    table: bytes | None = None


def recognises_text(text: str) -> bool:
    return benchmark.is_load(text) or benchmark.is_vessel(text)


def recognises_json(document: object) -> bool:
    if not isinstance(document, Mapping):
        return False
    return document.get("kind") == "ship" or ("kind" not in document and isinstance(document.get("vessel"), Mapping))


def from_json(document: Mapping[str, Any] | list[Any]) -> Content:
    document = {"containers": document} if isinstance(document, list) else document
    if "placements" in document:
        raise InputError("this is a plan, not an instance; the instance comes first")
    if document.get("kind") not in (None, "ship") or document.keys() & {"stacks", "items", "deck", "decks"}:
        raise InputError("is no ship's vessel or cargo; --vessel and --load are for a whole ship")
    top = Fields(document, KEYS)
    top.get("version", version, 1)
    return Content(top)


def from_bytes(data: bytes, encoding: str | None) -> Content:
    if not is_workbook(data):
        text = decode_text(data, encoding)
        if not text.strip():
            raise InputError("the file is empty")
        if text.lstrip().startswith(("{", "[", "//")):
            return from_json(json_text.loads(text))
        if benchmark.is_vessel(text):
            return Content(Fields({"vessel": benchmark.vessel(text)}))
        if benchmark.is_load(text):
            return Content(benchmark.load(text))
    return Content(Fields({}), data)


def assembled(cargo: Content, reading: Reading) -> Ship:
    for name in ("deck", "location"):
        if getattr(reading, name) is not None:
            raise InputError("is not for a ship, whose cells are its vessel's", flag(name))
    files = [("", cargo)]
    if reading.load is not None:
        with located(source=reading.load):
            files.append((reading.load, more := from_bytes(read_bytes(reading.load), reading.encoding)))
            if "vessel" in more.top:
                raise InputError("holds a vessel, and --load takes containers alone")
    elif "vessel" in cargo.top and "containers" not in cargo.top:
        raise InputError("this is a vessel with no cargo; give the cargo as the instance, and this with --vessel")
    for name in ("sheet", "column"):
        if getattr(reading, name) and not any(content.table for _, content in files):
            raise InputError("is for a list under a header, and this ship has none", flag(name))
    manifest = Manifest(_vessel(cargo.top, reading), _ports(files, reading))
    notes: list[str] = []
    for source, (top, table) in files:
        with located(source=source):
            if table is not None:
                from satstow.formats.ship import lists  # It brings in the whole list reader.

                listed, units, remarks = lists.read(table, reading, manifest.ports)
                manifest.add(entries_of(listed), Scale(units), source, by_name_only=False)
                notes += remarks
            elif "containers" in top or "vessel" not in top:
                manifest.add(entries_of(top), Scale(read_units(top)), source, by_name_only="ports" in top)
    containers = arrival.sharing(manifest.containers, manifest.origins)
    arrival.check_places(manifest.vessel, containers, manifest.origins)
    for container in containers:
        if container.discharge_port == 1:
            cause = "is for this port, the first in the calling order; cargo is for later ones"
            raise InputError(f"container {container.id} {cause}", *manifest.origins[container.id])
    ship = Ship(manifest.vessel, tuple(containers), manifest.ports, notes=tuple(dict.fromkeys(notes)))
    if "plan" in cargo.top:
        return replace(ship, plan=ship_plan(cargo.top.child("plan", None), ship, read_units(cargo.top)))
    return ship


def _vessel(instance: Fields, reading: Reading) -> Vessel:
    if reading.vessel is None:
        if "vessel" not in instance:
            raise InputError("a ship's cargo needs its vessel; give that with --vessel FILE")
        return _vessel_in(instance)
    if "vessel" in instance:
        raise InputError("cannot be used: the instance has its own vessel", "--vessel")
    with located(source=reading.vessel):
        top = from_bytes(read_bytes(reading.vessel), reading.encoding).top
        if "vessel" not in top:
            raise InputError("is no vessel: expected the benchmark's vessel file, or ship JSON with a 'vessel'")
        if top.values.get("containers"):
            raise InputError("holds containers as well as a vessel; give it as the instance, and more with --load")
        return _vessel_in(top)


def _vessel_in(top: Fields) -> Vessel:
    given = top.values["vessel"]
    return vessels.read(
        given if isinstance(given, Fields) else top.child("vessel", vessels.KEYS), Scale(read_units(top))
    )


def _ports(files: list[tuple[str, Content]], reading: Reading) -> tuple[str, ...]:
    """The calling order, which is the same wherever it is given."""
    with located(place="--ports"):
        ports, origin = port_names(reading.ports), "--ports"
    for source, (top, _) in files:
        with located(source=source):
            own = top.get("ports", port_names, ())
            if own and ports and own != ports:
                raise InputError(f"the calling order differs from that of {origin}", "ports")
        if own:
            ports, origin = own, "the instance"
    if len(ports) > MAX_PORTS:
        raise InputError(f"{len(ports):,} ports are more than the limit of {MAX_PORTS:,}", "ports")
    return ports
