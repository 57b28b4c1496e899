"""A cargo list: a row for each item, or for several that are alike."""

from collections import Counter
from collections.abc import Sequence

from satstow.formats.tables import weights
from satstow.formats.tables.classes import Spellings
from satstow.formats.tables.columns import Entry, Table, find_table
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headers import LENGTH, NUMBER, SIZES, SWITCH, TEXT, Column, side_order
from satstow.formats.units import Units
from satstow.model.errors import InputError, quoted

CARGO = {
    "id": Column(
        TEXT,
        "id > itemid > unitid > cargoid > identifier > ccuid > ccu > tag > ref > reference > unitno > itemno > "
        "label > name > itemname > item > cargo > unit > description > desc",
    ),
    "width": Column(LENGTH, "width w breadth b beam wide wid bredde breite breedte largeur ancho"),
    "length": Column(
        LENGTH,
        "length > l > len > long > lgth > lengde länge laenge lengte longueur largo",
        hints="length len lgth",
        last_resort="depth height h",
    ),
    "dimensions": Column(SIZES, "dimensions dimension dims dim measurements footprint"),
    **weights.COLUMNS,
    "class": Column(
        TEXT,
        "class cargoclass dgclass imoclass imdgclass hazardclass hazclass unclass klasse > imdg > imo",
        hints="class dg imdg imo hazard hazmat dangerous",
        last_resort="dg hazard dangerousgoods category",
    ),
    "value": Column(NUMBER, "value profit worth revenue"),
    "rotate": Column(SWITCH, "rotate rotation rotatable canrotate mayrotate allowrotation turn canturn mayturn"),
    "locked": Column(SWITCH, "locked lock norotation norotate donotturn"),
    "required": Column(SWITCH, "required mustgo must mandatory"),
    "zone": Column(TEXT, "zone"),
    "x": Column(LENGTH, "x fixedx xpos positionx"),
    "y": Column(LENGTH, "y fixedy ypos positiony"),
    "deck": Column(NUMBER, "deck"),
}


def has_sizes(grids: Sequence[Grid]) -> Table | None:
    return find_table(grids, CARGO, lambda keys: {"width", "length"} <= set(keys) or {"dimensions"} < set(keys))


def find(grids: Sequence[Grid]) -> Table | None:
    """A header that lacks a size is found too, so that the message can say which."""
    return has_sizes(grids) or find_table(grids, CARGO, lambda keys: len(keys) > 1)


def items(table: Table, units: Units) -> list[Entry]:
    entries, seen, spellings = _sized_entries(table, units), Counter[str](), Spellings()
    if not entries:
        raise InputError("the list has a header but no items")
    _refuse_flags_as_classes(table, entries)
    weights.share_totals(table, entries)
    for entry in entries:
        row = entry.fields
        if name := row.get("id"):  # Lists often repeat a description.
            seen[name] += 1
            row["id"] = f"{name} ({seen[name]})" if seen[name] > 1 else name
        row["class"] = entry.get("class", spellings.of_item, None)
        if "locked" in entry and row.get("rotate") in (None, not row["locked"]):
            row["rotate"] = not row["locked"]
        elif "locked" in entry:
            raise InputError("one column says that it may turn, and another that it may not", entry.place)
        if "x" in entry or "y" in entry:  # Its sizes are as it stands, so a saved plan is a list too.
            row["fixed"] = {key: row.get(key) for key in ("x", "y", "deck")}
    return entries


def _refuse_flags_as_classes(table: Table, entries: list[Entry]) -> None:
    """A column headed DG often says only whether an item is dangerous."""
    used = {entry.fields["class"].casefold() for entry in entries if "class" in entry}
    if used & {"y", "yes"} and used <= {"y", "yes", "n", "no"} and table.headings["class"].last_resort:
        cause = f"{quoted(table.headings['class'].text)} holds yes and no, not classes; add a column headed 'class'"
        raise InputError(cause, table.header_place)


def _sized_entries(table: Table, units: Units) -> list[Entry]:
    """Sizes come from a column each, or else from one column such as L x W x H."""
    if "width" in table.matches or "dimensions" not in table.matches:
        table.matches.pop("dimensions", None)
        if not table.matches.keys() & {"width", "length"}:
            cause = "there are no sizes; head two columns 'width' and 'length', or one 'L x W'"
            raise InputError(cause, table.header_place)
        table.require("width", "length")
        return table.entries(units, ("width", "length"))
    table.matches.pop("length", None)
    entries = table.entries(units, ("dimensions",))
    heading = table.headings["dimensions"].text
    order = side_order(heading)
    if order is None:
        table.notes.append(f"{quoted(heading)} is read as length x width, then any height")
    elif not {"l", "w"} <= set(order):
        raise InputError(f"{quoted(heading)} must name both the length and the width", table.header_place)
    for entry in entries:
        sizes = entry.need("dimensions", list)
        sides = dict(zip(order or "lwh", sizes))
        if not {"l", "w"} <= sides.keys():
            raise InputError("has fewer sizes than its heading", entry.at("dimensions"))
        entry.fields.update(width=sides["w"], length=sides["l"])
    return entries
