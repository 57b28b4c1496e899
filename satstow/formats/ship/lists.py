"""A list of containers in a spreadsheet, as the fields of ship JSON."""

from satstow.formats.bay.loads import HEIGHT_SPAN, WEIGHT_SPAN, bare_unit
from satstow.formats.fields import Fields
from satstow.formats.lists import chosen_sheets, only_table
from satstow.formats.rescaling import caveats, measures_in
from satstow.formats.tables import containers
from satstow.formats.tables.choices import Choices
from satstow.formats.tables.columns import Entry
from satstow.formats.tables.grids import readings
from satstow.formats.tables.headings import NUMBER, Column
from satstow.formats.units import LENGTHS, METRE, TONNE, WEIGHTS
from satstow.model.errors import InputError, quoted
from satstow.model.options import Reading
from satstow.model.units import UNSTATED, Units

_SCHEMA = containers.CONTAINERS | {"bay": Column(NUMBER, "bay")}
_NO_RULE = ("imo_group", "away_from_heat", "on_top", "pallet_wide", "location")


def read(data: bytes, reading: Reading, ports: tuple[str, ...]) -> tuple[Fields, Units, list[str]]:
    """The containers, the units of their bare numbers, and notes."""
    choices = Choices(reading.column, (_SCHEMA,))
    grids = chosen_sheets(readings(data, reading.encoding), reading.sheet)
    what = "a ship's containers, with their discharge ports"
    table = only_table(lambda some, chosen: containers.find(some, chosen, _SCHEMA), grids, choices, what)
    entries, notes = containers.read(table, ports, METRE)
    choices.refuse_unused(table.titles)
    units = Units(
        bare_unit("a height", measures_in(entries, LENGTHS), [METRE, "cm", "mm", "ft", "in"], HEIGHT_SPAN, notes),
        bare_unit("a weight", measures_in(entries, WEIGHTS), [TONNE, "kg"], WEIGHT_SPAN, notes),
    )
    notes += caveats([{"weight": entry.values.get("weight")} for entry in entries], UNSTATED)
    here = ports[0] if ports else "0"
    return Fields({"containers": [_container(entry, here) for entry in entries]}), units, [*table.grid.notes, *notes]


def _container(entry: Entry, here: str) -> Entry:
    row = entry.values
    for key in _NO_RULE:
        if row.get(key):
            cause = "a whole ship has no rule for this; to plan without it, give --column 'HEADING=ignore'"
            raise InputError(cause, entry.at(key))
    placed = "on_board" in entry or "bay" in entry
    if not placed and "load_port" in entry and row["load_port"] != here:
        cause = f"is loaded at {quoted(row['load_port'])}, and a ship is planned for one port, here {quoted(here)}"
        raise InputError(cause, entry.at("load_port"))
    place = {"bay": row.get("bay"), **(row.get("on_board") or {})} if placed else None
    return entry.adding(reefer=bool(row.get("reefer") or row.get("needs_plug")), on_board=place)
