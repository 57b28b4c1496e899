"""A cargo list, and the sheets that may come with it: the deck's layout and the separation table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from satstow.formats.fields import Fields, label
from satstow.formats.tables.columns import (
    LENGTH,
    NUMBER,
    SWITCH,
    TEXT,
    WEIGHT,
    Column,
    Entry,
    Table,
    find_table,
    heading_words,
    number_in,
)
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.notation import Notation
from satstow.formats.units import Units, split_unit
from satstow.model.errors import InputError, located, quoted

_WIDTH = Column(LENGTH, "width,w,breadth,b,beam,wide,wid,bredde,breite,breedte,largeur,ancho")
_LENGTH = Column(LENGTH, "length,l,len,long,lgth,lengde,länge,laenge,lengte,longueur,largo,depth,height,h", ranked=True)
_X, _Y = Column(LENGTH, "x,fixedx,xpos,positionx"), Column(LENGTH, "y,fixedy,ypos,positiony")
CARGO = {
    "id": Column(
        TEXT,
        "id,itemid,unitid,cargoid,identifier,ccuid,ccu,tag,ref,reference,unitno,itemno,label,name,itemname,item,"
        "cargo,unit,description,desc",
        ranked=True,
    ),
    "width": _WIDTH,
    "length": _LENGTH,
    "quantity": Column(NUMBER, "quantity,qty,count,pcs,pieces,units,copies,demand,amount,noof,anzahl,antall"),
    "class": Column(TEXT, "class,cargoclass,dgclass,imoclass,imdgclass,hazardclass,dg,imo,imdg,hazard,category", True),
    "weight": Column(WEIGHT, "weight,mass,wt,grossweight,unitweight,gross,gewicht,vekt,poids"),
    "value": Column(NUMBER, "value,profit,worth,revenue"),
    "rotate": Column(SWITCH, "rotate,rotation,rotatable,canrotate,mayrotate,allowrotation,turn,canturn,mayturn"),
    "locked": Column(SWITCH, "locked,lock,norotation,norotate,donotturn"),
    "required": Column(SWITCH, "required,mustgo,must,mandatory"),
    "zone": Column(TEXT, "zone"),
    "x": _X,
    "y": _Y,
    "deck": Column(NUMBER, "deck"),
}
LAYOUT = {
    "type": Column(TEXT, "type,kind,what"),
    "name": Column(TEXT, "name,id,label,description", ranked=True),
    **{"x": _X, "y": _Y, "width": _WIDTH, "length": _LENGTH},
    "max_weight": Column(WEIGHT, "maxweight,weightlimit,maxload,capacity"),
}
PAIRS = {
    "first": Column(TEXT, "classa,class1,firstclass,first,from,fromclass,a,class"),
    "second": Column(TEXT, "classb,class2,secondclass,second,to,toclass,b,otherclass"),
    "distance": Column(LENGTH, "distance,separation,mindistance,minimumdistance,dist"),
}
_BLOCKED = ("blocked", "walkway", "obstacle")
SEPARATION_FORMS = "expected the columns class A, class B and distance, or the same classes along the top and the side"


def find_layout(grids: Sequence[Grid]) -> Table | None:
    """A layout differs from a cargo list with a type column in that one of its rows is of the type `deck`."""
    for grid in grids:
        if table := find_table([grid], LAYOUT, lambda keys: {"type", "width"} <= set(keys)):
            column = table.matches["type"][0].column
            if any(str(cell).casefold() == "deck" for _, cells in grid.rows for cell in cells[column : column + 1]):
                return table
    return None


def has_sizes(grids: Sequence[Grid]) -> Table | None:
    return find_table(grids, CARGO, lambda keys: {"width", "length"} <= set(keys))


def find_cargo(grids: Sequence[Grid]) -> Table | None:
    """A header that lacks a size is found too, so that the message can say which."""
    return has_sizes(grids) or find_table(grids, CARGO, lambda keys: len(keys) > 1)


def items(table: Table, units: Units) -> list[Entry]:
    table.require("width", "length")
    entries, seen = list(table.entries(units, ("width", "length"))), Counter[str]()
    if not entries:
        raise InputError("the list has a header but no items")
    for entry in entries:
        row = entry.fields
        if name := row.get("id"):  # Lists often repeat a description.
            seen[name] += 1
            row["id"] = f"{name} ({seen[name]})" if seen[name] > 1 else name
        row["class"] = _class_name(row.get("class"))
        if "locked" in entry and row.get("rotate") in (None, not row["locked"]):
            row["rotate"] = not row["locked"]
        elif "locked" in entry:
            raise InputError("one column says that it may turn, and another that it may not", entry.place)
        if "x" in entry or "y" in entry:  # Its sizes are as it stands, so a saved plan is a list too.
            row["fixed"] = {key: row.get(key) for key in ("x", "y", "deck")}
    return entries


def layout(table: Table, units: Units) -> dict[str, Any]:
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


def distances(grids: Sequence[Grid], units: Units, notes: list[str]) -> list[Fields] | None:
    """The separation table of deck JSON, from rows of two classes and a distance, or from a matrix."""
    table = find_table(grids, PAIRS, lambda keys: len(keys) == len(PAIRS))
    if table is None:
        return next(filter(None, (list(_matrix(grid, units)) for grid in grids)), None)
    entries = list(table.entries(units, ("distance",)))
    for entry in entries:
        entry.fields["classes"] = [_class_name(entry.need(key, label)) for key in ("first", "second")]
    notes += table.notes
    return [*entries]


def _matrix(grid: Grid, units: Units) -> Iterator[Fields]:
    """The same classes along the top and down the side. The corner may name the unit."""
    for position, (_, top) in enumerate(grid.rows[:50]):
        corner = next((n for n, cell in enumerate(grid.rows[-1][1]) if cell != ""), 0)
        across = {n: _class_name(str(cell)) for n, cell in enumerate(top) if n > corner and cell != ""}
        rows = [(number, cells) for number, cells in grid.rows[position + 1 :] if len(cells) > corner]
        if not across or {_class_name(str(cells[corner])) for _, cells in rows} != set(across.values()):
            continue
        texts = (split_unit(cell)[0] for _, cells in rows for cell in cells[corner + 1 :] if isinstance(cell, str))
        notation, unit = Notation(texts, grid.separator), heading_words(str(top[corner]))[1]
        for number, cells in rows:
            for n in (n for n in across if n < len(cells) and cells[n] not in ("", "-")):
                with located(place=(place := f"{grid.place(number)}, {across[n]}")):
                    distance = number_in(cells[n], LENGTH, unit, notation, units)
                yield Fields(
                    {"classes": [_class_name(str(cells[corner])), across[n]], "distance": distance}, None, place
                )
        return


def _class_name(text: str | None) -> str | None:
    """Where the comma is decimal, a spreadsheet saves class 2.1 as 2,1."""
    return text and (text.replace(",", ".") if re.fullmatch(r"\d+,\d+", text) else text)
