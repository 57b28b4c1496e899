"""A deck's layout as a table: a row for each deck, blocked area and zone."""

from collections.abc import Sequence
from typing import Any

from satstow.formats.fields import label
from satstow.formats.tables.cargo import CARGO
from satstow.formats.tables.columns import Entry, Table, find_table
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headers import TEXT, WEIGHT, Column
from satstow.formats.units import Units
from satstow.model.errors import InputError, quoted

LAYOUT = {
    "type": Column(TEXT, "type kind what"),
    "name": Column(TEXT, "name > id > label > description"),
    **{key: CARGO[key] for key in ("x", "y", "width", "length")},
    "max_weight": Column(WEIGHT, "maxweight maximumweight weightlimit maxload capacity", hints="weight"),
}
_BLOCKED = ("blocked", "walkway", "obstacle")


def find(grids: Sequence[Grid]) -> Table | None:
    """A layout differs from a cargo list with a type column in that one of its rows is of the type `deck`."""
    for grid in grids:
        if table := find_table([grid], LAYOUT, lambda keys: {"type", "width"} <= set(keys)):
            column = table.matches["type"][0].column
            if any(str(cell).casefold() == "deck" for _, cells in grid.rows for cell in cells[column : column + 1]):
                return table
    return None


def read(table: Table, units: Units) -> dict[str, Any]:
    """The deck fields of deck JSON. Blocked areas and zones belong to the deck above them."""
    decks: list[Entry] = []
    zones, distances = [], {}
    for entry in table.entries(units, ("width",)):
        kind = entry.need("type", label).casefold()
        if kind == "deck":
            entry.fields["blocked"] = []
            decks.append(entry)
        elif kind in ("gap", "margin"):
            distances[kind] = entry.need("width", lambda width: width)
        elif kind not in (*_BLOCKED, "zone"):
            known = ", ".join(("deck", *_BLOCKED, "zone", "gap", "margin"))
            raise InputError(f"{quoted(kind)} is not known; expected one of {known}", entry.at("type"))
        elif not decks:
            raise InputError("an area must come after the row of its deck", entry.place)
        elif kind == "zone":
            entry.fields["deck"] = len(decks)
            zones.append(entry)
        else:
            decks[-1].fields["blocked"].append(entry)
    for zone in zones if len(decks) == 1 else ():
        zone.fields["deck"] = None
    return {"decks": decks, "zones": zones, **distances}
