"""A list of containers in a spreadsheet, as the fields of ship JSON."""

from collections import Counter
from collections.abc import Mapping

from satstow.formats.container_numbers import is_placeholder, keys
from satstow.formats.fields import Fields
from satstow.formats.tables import containers, manifests
from satstow.formats.tables.columns import Entry
from satstow.formats.tables.size_types import STANDARD, SizeType
from satstow.formats.tables.stowage import position_in
from satstow.formats.units import METRE, Measure
from satstow.model.errors import InputError, quoted
from satstow.model.options import Reading
from satstow.model.units import Units

_NO_RULE = ("imo_group", "pallet_wide", "location")


def read(data: bytes, reading: Reading, ports: tuple[str, ...]) -> tuple[Fields, Units, list[str]]:
    """The containers, the units of their bare numbers, and notes. Ports stay names, spelt as `ports` has them."""
    entries, kinds, units, notes, _ = manifests.read(data, reading, complete=True)
    spelt = {port.casefold(): port for port in ports}
    notes += containers.assumptions(entries, kinds, of_a_bay=False)
    entries = _numbered(entries)
    listed = [_container(entry, kind, spelt, units) for entry, kind in zip(entries, kinds)]
    for entry in listed:
        port = entry.values.get("load_port")
        if port in ports[1:] and port != reading.port and "on_board" not in entry and "position" not in entry:
            cause = f"is loaded at {quoted(port)}, a later port, and a ship is planned for one port"
            raise InputError(cause, entry.at("load_port"))
    return Fields({"containers": listed}), units, notes


def _numbered(entries: list[Entry]) -> list[Entry]:
    """Containers that have no numbers yet all say the same, such as TBA. Any other repeated id is a fault."""
    ids = [entry.values.get("id") or "" for entry in entries]
    shared = {name for name, count in Counter(ids).items() if name and count > 1 and is_placeholder(name)}
    return [entry.adding(id=key) if name in shared else entry for entry, name, key in zip(entries, ids, keys(ids))]


def _container(entry: Entry, kind: SizeType, spelt: Mapping[str, str], bare: Units) -> Entry:
    row = entry.values
    for key in _NO_RULE:
        if row.get(key) and not (key == "location" and position_in(row[key])):
            cause = "a whole ship has no rule for this; to plan without it, give --column 'HEADING=ignore'"
            raise InputError(cause, entry.at(key))
    if kind.feet is None:
        cause = "the container's length is missing, or its code does not say it; give it in a column headed 'size'"
        raise InputError(cause, entry.place)
    place = None
    if "stack" in entry or ("tier" in entry and "position" not in entry):
        place = {key: row.get(key) for key in ("bay", "stack", "tier")} | {"slot": entry.get("slot", str.lower, None)}
    return entry.adding(
        length=kind.feet,
        height=containers.given_height(entry, METRE) or Measure(kind.height or STANDARD, METRE),
        size_type=containers.code(entry, kind, bare.length),
        on_board=place,
        **{key: spelt.get(row[key].casefold(), row[key]) for key in ("discharge_port", "load_port") if key in entry},
    )
