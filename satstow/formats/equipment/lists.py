"""A list of containers in a spreadsheet, as a Message."""

from collections import Counter
from dataclasses import replace

from satstow.formats.container_numbers import compact, is_placeholder, keys
from satstow.formats.equipment import A_PLAN, rows
from satstow.formats.fields import label, prose
from satstow.formats.hazards import hazards
from satstow.formats.tables import containers, manifests, size_types
from satstow.formats.tables.columns import Entry
from satstow.formats.tables.grids import readings
from satstow.formats.tables.size_types import SizeType
from satstow.formats.tables.stowage import position_in
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import Equipment, Message, Overhang
from satstow.model.numbers import non_negative, whole
from satstow.model.options import Reading
from satstow.model.units import Units

_MOST_CONTAINERS = 200_000
_NOT_CARRIED = ("imo_group", "required", "stack", "pallet_wide")


def read(data: bytes, reading: Reading, iso_codes: bool) -> Message:
    """A table that `convert` wrote has its codes from a message, and they go back as they came."""
    try:
        entries, kinds, bare, notes, table = manifests.read(data, reading, complete=False)
    except InputError:
        if any("objective_name" in cells for grid in readings(data, reading.encoding) for _, cells in grid.rows[:1]):
            raise InputError(A_PLAN) from None
        raise
    iso_codes = iso_codes and not containers.is_converted(table)
    units: list[Equipment] = []
    for entry, kind in zip(entries, kinds):
        unit = _equipment(entry, kind, bare, iso_codes)
        copies = entry.get("quantity", whole, 1)
        if copies > 1 and unit.position:
            raise InputError(f"{copies} copies cannot be on board in one place; list each alone", entry.place)
        if len(units) + copies > _MOST_CONTAINERS:
            raise InputError(f"there are more containers than the limit of {_MOST_CONTAINERS:,}", entry.place)
        units += [unit] * copies
    for key in _NOT_CARRIED:
        if any(entry.values.get(key) for entry in entries):
            notes.append(f"{quoted(table.matches[key][0].text)} is left out: a carrier's message has no such field")
    return Message(tuple(_with_ids(units, notes)), warnings=tuple(notes))


def _equipment(entry: Entry, kind: SizeType, bare: Units, iso_codes: bool) -> Equipment:
    row = entry.values
    name, code = entry.get("id", label, ""), containers.code(entry, kind, bare.length) or ""
    if iso_codes and size_types.is_trade_spelling(code):
        code = size_types.iso_code(kind._replace(kind=size_types.REEFER) if row["reefer"] else kind) or code
    return Equipment(
        id=name,
        number=rows.number(name, row.get("number_as_sent")),
        size_type=code,
        weight_kg=entry.get("weight", lambda weight: non_negative(weight.to("kg", bare.weight)), None),
        verified=row["verified"],
        load_port=entry.get("load_port", label, ""),
        discharge_port=entry.get("discharge_port", label, ""),
        position=entry.get("position", position_in, None),
        full=row["full"],
        operator=entry.get("operator", label, ""),
        running=row["reefer"],
        celsius=row["celsius"],
        overhang=Overhang(**row["overhang"] or {}),
        hazards=entry.get("hazards", hazards, ()),
        wishes=tuple(row["wishes"] or ()),
        bundled=tuple(row["bundled"] or ()),
        description=entry.get("description", prose, ""),
        place=entry.place,
    )


def _with_ids(units: list[Equipment], notes: list[str]) -> list[Equipment]:
    """A blank or repeated id gives way to a key, as in a message."""
    ids = [unit.id for unit in units]
    if repeated := sum(count - 1 for name, count in Counter(ids).items() if not is_placeholder(name)):
        notes.append(f"containers that repeat an id, {repeated} in all, have a count added to it")
    return [unit if key == compact(unit.id) else replace(unit, id=key) for unit, key in zip(units, keys(ids))]
