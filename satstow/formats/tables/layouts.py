"""A deck's layout as a table: a row for each deck, blocked area and zone."""

from collections.abc import Sequence
from typing import Any

from satstow.formats.fields import label
from satstow.formats.tables import carriage, prices, values
from satstow.formats.tables.cargo import CARGO, board
from satstow.formats.tables.cells import starts_as_number
from satstow.formats.tables.columns import Entry, typed
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headings import SUPPLY, TEXT, Column, folded
from satstow.formats.tables.rows import Table, find_table
from satstow.formats.tables.stock import MAX_WEIGHT, copies
from satstow.formats.tables.unread import without_namesakes
from satstow.model.errors import InputError, quoted
from satstow.model.numbers import MAX_ITEMS

LAYOUT = {
    "type": Column(TEXT, "type kind what"),
    "name": Column(TEXT, "name > id > label > description"),
    "quantity": CARGO["quantity"]._replace(kind=SUPPLY),
    "cost": prices.COST,
    **{key: CARGO[key] for key in ("x", "y", "width", "length", "material", "thickness")},
    "max_weight": MAX_WEIGHT,
    **carriage.DECK_COLUMNS,
}
_BLOCKED = ("blocked", "walkway", "obstacle")
_ZONES = ("zone", "weak zone")


def find(grids: Sequence[Grid]) -> Table | None:
    """A layout differs from a cargo list with a type column in that one of its rows is of the type `deck`."""
    for grid in grids:
        if table := find_table([grid], LAYOUT, lambda keys: {"type", "width"} <= set(keys)):
            column = table.matches["type"][0].column
            if any(str(cell).casefold() == "deck" for _, cells in grid.rows for cell in cells[column : column + 1]):
                return table
    return None


def _may_be_a_side(text: str) -> bool:
    """A column headed Ramp may also say whether there is one, or how wide it is."""
    return folded(text) not in (values.YES | values.NO) - {"n", "s"} and not starts_as_number(text)


def read(table: Table) -> tuple[dict[str, Any], list[str]]:
    """The deck fields of deck JSON, and notes. Blocked areas and zones belong to the deck above them."""
    decks: list[Entry] = []
    zones: list[Entry] = []
    distances, first = {}, 0
    carriage.refuse_lost_windows(table)
    table, on_loads = carriage.with_loads(without_namesakes(table, "exit", "ramp door", _may_be_a_side))
    columns = typed(prices.set_aside(table), ("width",))
    listed = [entry for entry in columns.entries if entry.need("type", label).casefold() == "deck"]
    priced = enumerate(prices.priced(table, listed), 1)
    for entry in columns.entries:
        kind = entry.need("type", label).casefold()
        if kind == "deck":
            (count, supply), (place, deck) = copies(entry, 1, MAX_ITEMS), next(priced)
            first = len(decks)
            decks += [
                carriage.balanced(deck).adding(blocked=[], material=board(entry), quantity=supply, entry=place)
            ] * count
        elif kind in ("gap", "margin"):
            distances[kind] = entry.need("width", lambda width: width)
        elif kind not in (*_BLOCKED, *_ZONES):
            known = ", ".join(("deck", *_BLOCKED, *_ZONES, "gap", "margin"))
            raise InputError(f"{quoted(kind)} is not known; expected one of {known}", entry.at("type"))
        elif not decks:
            raise InputError("an area must come after the row of its deck", entry.place)
        elif kind in _ZONES:
            zones.append(entry.adding(deck=len(decks)))
            if kind == "weak zone" or "max_load" in entry:
                entry.need("max_load", lambda load: load)
                if len(listed) > 1 and decks[-1].values["quantity"]:
                    raise InputError("among several decks, one with a weak zone needs a quantity", entry.place)
                zones += [entry.adding(name=None, deck=number) for number in range(first + 1, len(decks))]
        else:
            decks[-1].values["blocked"].append(entry)
    zones = [zone.adding(deck=None) for zone in zones] if len(decks) == 1 else zones
    return {"decks": decks, "zones": zones, **distances}, [*columns.notes, *on_loads]
