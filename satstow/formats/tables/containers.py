"""A list of containers, to be stowed in the bay of a location file."""

import re
from collections.abc import Sequence
from decimal import Decimal

from satstow.formats.fields import label
from satstow.formats.tables import weights
from satstow.formats.tables.columns import Entry, Table, find_table
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headers import LENGTH, NUMBER, SWITCH, TEXT, Column
from satstow.formats.units import LENGTHS, Units, converted, split_unit
from satstow.model.errors import InputError, quoted

CONTAINERS = {
    "id": Column(TEXT, "id > containerid > containerno > containernumber > container > cntr > unit > name > ref"),
    "length": Column(TEXT, "length > size > len > l > sizetype > type > feet > ft"),
    "height": Column(LENGTH, "height h"),
    "high_cube": Column(SWITCH, "highcube hc"),
    **weights.COLUMNS,
    "discharge_port": Column(TEXT, "dischargeport pod port portofdischarge discharge destination dest"),
    "load_port": Column(TEXT, "loadport pol portofloading loadingport origin"),
    "reefer": Column(SWITCH, "reefer rf refrigerated", hints="reefer"),
    "imo_group": Column(NUMBER, "imogroup imo dggroup", hints="imo imdg dg hazard"),
    "needs_plug": Column(SWITCH, "needsplug plug rpp"),
    "away_from_heat": Column(SWITCH, "awayfromheat afh"),
    "on_top": Column(SWITCH, "ontop oog outofgauge"),
    "pallet_wide": Column(SWITCH, "palletwide pw"),
    "required": Column(SWITCH, "required mustgo mandatory"),
    "location": Column(TEXT, "location"),
    "stack": Column(NUMBER, "stack"),
    "tier": Column(NUMBER, "tier"),
    "slot": Column(TEXT, "slot"),
}
_STANDARD, _HIGH_CUBE = Decimal("2.59"), Decimal("2.9")
_SIZE_AND_TYPE = re.compile(r"(20|40)(?:[.,]0+)? ?(?:'|ft|feet)? ?(gp|dv|dc|st|hc|hq|rf|rh)?")


def find_containers(grids: Sequence[Grid]) -> Table | None:
    return find_table(grids, CONTAINERS, lambda keys: "discharge_port" in keys and len(keys) > 2)


def containers(table: Table, units: Units, ports: Sequence[str]) -> list[Entry]:
    """The containers of bay JSON. Without a height, a container is 2.59 m high, or 2.9 m as a high cube."""
    table.require("length", "total_weight" if "total_weight" in table.matches else "weight")
    entries, spelt = table.entries(units, ("length", "weight")), {port.casefold(): port for port in ports}
    if not entries:
        raise InputError("the list has a header but no containers")
    weights.share_totals(table, entries)
    for entry in entries:
        row = entry.fields
        row["length"], kind = entry.need("length", _size)
        high = kind in ("hc", "hq", "rh") or row.get("high_cube")
        if "height" not in entry:
            row["height"] = converted(_HIGH_CUBE if high else _STANDARD, "m", units.length, LENGTHS)
        row["reefer"] = row.get("reefer") or kind in ("rf", "rh")
        for key in ("discharge_port", "load_port"):
            if key in entry and not ports and not row[key].isdecimal():
                raise InputError("ports have names, so give their calling order with --ports", entry.at(key))
            row[key] = spelt.get(row[key].casefold(), row[key]) if key in entry else None
        if "stack" in entry or "tier" in entry:
            row["on_board"] = {
                "stack": row.get("stack"),
                "tier": row.get("tier"),
                "slot": entry.get("slot", str.lower, None),
            }
    if "height" not in table.headings:
        table.notes.append("there is no height column: containers are taken as 2.59 m high, and high cubes as 2.9 m")
    return entries


def _size(value: object) -> tuple[int, str | None]:
    text = label(value).casefold().replace("\u2019", "'")
    if size := _SIZE_AND_TYPE.fullmatch(text):
        return int(size[1]), size[2]
    for feet, metres in ((20, r"6([.,][01]\d*)?|6[01]\d{1,2}"), (40, r"12([.,][12]\d*)?|12[12]\d{1,2}")):
        if re.fullmatch(metres, split_unit(text)[0]):
            return feet, None
    raise InputError(f"expected 20 or 40, as in 40, 40' or 40HC, got {quoted(value)}")
