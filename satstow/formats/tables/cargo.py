"""A cargo or cutting list: a row for each item, or for several that are alike."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from satstow.formats.habits import habits
from satstow.formats.tables import carriage, turning, vocabulary, weights
from satstow.formats.tables.choices import Choices
from satstow.formats.tables.classes import Spellings
from satstow.formats.tables.columns import Columns, Entry, typed
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headings import LENGTH, NUMBER, SWITCH, TEXT, Column, heading_words, side_order
from satstow.formats.tables.materials import Board
from satstow.formats.tables.rows import Table, find_table
from satstow.formats.tables.unread import Doubts
from satstow.model.errors import InputError, quoted

CARGO = {
    "id": Column(
        TEXT,
        "id > itemid > unitid > cargoid > identifier > ccuid > ccu > tag > ref > reference > unitno > itemno > "
        "label > name > itemname > item > cargo > unit",
        last_resort=vocabulary.MARKS,
    ),
    "description": vocabulary.DESCRIPTION,
    **vocabulary.SIZE_COLUMNS,
    "quantity": vocabulary.QUANTITY,
    **vocabulary.WEIGHT_COLUMNS,
    "class": Column(
        TEXT,
        "class cargoclass dgclass imoclass imdgclass hazardclass hazclass unclass klasse > imdg > imo > "
        "clase classe claseimo classeimo imoklasse gefahrgutklasse gefahrenklasse gevarenklasse adrclass adrklasse",
        hints="class dg imdg imo adr un unno hazard* hazmat dangerous clase classe klasse* "
        "gefahr* gevaar* peligro* dangereu* pericolos* perigos*",
        last_resort="dg hazard dangerousgoods category",
    ),
    "value": Column(NUMBER, "value profit worth revenue > valor valeur wert waarde valore"),
    **turning.COLUMNS,
    **vocabulary.MATERIAL_COLUMNS,
    **vocabulary.SWITCHES,
    "required": Column(
        SWITCH, "required mustgo must mandatory > obligatorio obligatoire pflicht verplicht obbligatorio obrigatorio"
    ),
    "zone": Column(TEXT, "zone > zona"),
    "x": Column(LENGTH, "x fixedx xpos positionx"),
    "y": Column(LENGTH, "y fixedy ypos positiony"),
    "deck": Column(NUMBER, "deck"),
    **carriage.ITEM_COLUMNS,
}
_BOARDS = r"mdf|hdf|osb|ply(wood)?|multiplex|melamin\w*|chipboard|spanplatte|oak|birch|pine|beech|walnut|maple|acrylic"
_SIGNS: dict[str, Callable[[str], object]] = {
    "grain": turning.is_direction,
    "material": re.compile(rf"(\S+ )?({_BOARDS})\b(?: ?[\d./]+ ?(mm|in|\")?| \w*(ply|board)\w*)*").fullmatch,
}
_PLAN_COLUMNS = ("rotated", "order", "objectivename", "decktype")  # A saved plan is a list too, sized as it stands.


def sized(grids: Sequence[Grid], choices: Choices) -> Table | None:
    return find_table(
        grids, CARGO, lambda keys: {"width", "length"} <= set(keys) or {"dimensions"} < set(keys), choices
    )


def find(grids: Sequence[Grid], choices: Choices) -> Table | None:
    """A header that lacks a size is found too, so that the message can say which."""
    return sized(grids, choices) or find_table(
        grids, CARGO, lambda keys: len(set(keys) - set(carriage.ITEM_COLUMNS)) > 1, choices
    )


def read(table: Table, limited: bool, voyage: carriage.Voyage) -> tuple[list[Entry], list[str]]:
    """The items of deck JSON, and notes. `limited` is whether weights can change the answer."""
    table, on_idle = carriage.without_idle(table, voyage)
    is_plan = {"x", "y"} <= table.matches.keys()
    columns = with_sizes(
        table, Doubts(_SIGNS, limited, _PLAN_COLUMNS if is_plan else (), boards=True), ("width", "length")
    )
    if not columns.entries:
        raise InputError("the list has a header but no items" + ", or all are switched off" * bool(table.body))
    _refuse_flags_as_classes(table, columns)
    if voyage.by_code:
        carriage.refuse_lost_hazards(table, columns)
    entries, on_weights = weights.weighed(columns)
    entries, on_turning = turning.settled(table, columns._replace(entries=entries))
    spellings, items = Spellings(), []
    for entry, name in zip(entries, _names(columns)):
        fields: dict[str, Any] = {
            "id": None if habits().numbers_rows else name,
            "class": entry.get("class", spellings.of if voyage.by_code else spellings.of_item, None),
            **carriage.item_fields(entry, voyage),
            "material": board(entry),
        }
        if "x" in entry or "y" in entry:
            fields["fixed"] = {key: entry.values.get(key) for key in ("x", "y", "deck")}
        items.append(entry.adding(**fields))
    return items, [*columns.notes, *on_idle, *on_weights, *on_turning]


def board(entry: Entry) -> Board | None:
    """A thickness with no unit has that of the row's sizes, unless it is too large for that, as 18 is for metres."""
    name, thickness, width = (entry.values.get(key) for key in ("material", "thickness", "width"))
    if thickness and not thickness.unit and width and width.unit in ("mm", "in"):
        thickness = replace(thickness, unit=width.unit) if width.unit == "mm" or thickness.number < 3 else thickness
    return Board(name, thickness) if name or thickness else None


def _names(columns: Columns) -> list[str | None]:
    """A column headed Description names the items better than one that numbers them. Names are often repeated."""
    marks, words = columns.headings.get("id"), columns.headings.get("description")
    plain = words is not None and heading_words(words.text)[0] in ("description", "desc") and not words.choice
    key = "description" if marks is None or (marks.last_resort and plain) else "id"
    names, seen = [], Counter[str]()
    for entry in columns.entries:
        name = entry.values.get(key)
        seen[name or ""] += 1
        names.append(f"{name} ({seen[name]})" if name and seen[name] > 1 else name)
    return names


def _refuse_flags_as_classes(table: Table, columns: Columns) -> None:
    """A column headed DG often says only whether an item is dangerous."""
    used = {entry.values["class"].casefold() for entry in columns.entries if "class" in entry}
    if used & {"y", "yes"} and used <= {"y", "yes", "n", "no"} and columns.headings["class"].last_resort:
        cause = f"{quoted(columns.headings['class'].text)} holds yes and no, not classes; add a column headed 'class'"
        raise InputError(cause, table.header_place)


def with_sizes(table: Table, doubts: Doubts, judged: Sequence[str] = ()) -> Columns:
    """Sizes come from a column each, or else from one column such as L x W x H."""
    apart = "width" in table.matches or "dimensions" not in table.matches
    if apart and not table.matches.keys() & {"width", "length"}:
        cause = "there are no sizes; head two columns 'width' and 'length', or one 'L x W', or name them with --column"
        raise InputError(cause, table.header_place)
    spare = "dimensions" if apart else "length"
    table = replace(table, matches={key: headings for key, headings in table.matches.items() if key != spare})
    if apart:
        table.require("width", "length")
        return typed(table, ("width", "length"), doubts, judged)
    columns = typed(table, ("dimensions",), doubts)
    heading = columns.headings["dimensions"].text
    order = side_order(heading)
    if order is not None and not {"l", "w"} <= set(order):
        raise InputError(f"{quoted(heading)} must name both the length and the width", table.header_place)
    notes = [] if order else [f"{quoted(heading)} is read as length x width, then any height"]
    entries = [_split(entry, order or "lwh") for entry in columns.entries]
    return columns._replace(entries=entries, notes=[*columns.notes, *notes])


def _split(entry: Entry, order: str) -> Entry:
    sides = dict(zip(order, entry.need("dimensions", list)))
    if not {"l", "w"} <= sides.keys():
        raise InputError("has fewer sizes than its heading", entry.at("dimensions"))
    return entry.adding(width=sides["w"], length=sides["l"], thickness=sides.get("t", entry.values.get("thickness")))
