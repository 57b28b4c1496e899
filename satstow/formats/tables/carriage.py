"""The columns on how cargo is carried: an item's stop and hazards, and a deck's exit, balance and strength."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from satstow.formats.area_loads import load_units, split_load
from satstow.formats.tables import hazards, values
from satstow.formats.tables.cells import Cell
from satstow.formats.tables.choices import IGNORE
from satstow.formats.tables.columns import Columns, Entry
from satstow.formats.tables.headers import Heading
from satstow.formats.tables.headings import LOAD, RANGE, TEXT, Column, folded, heading_words
from satstow.formats.tables.rows import Table, cell_at
from satstow.formats.tables.unread import mentions
from satstow.model.errors import InputError, quoted, suggestion

ITEM_COLUMNS = {
    "stop": Column(
        TEXT,
        "stop > stopno > stopnumber > drop > dropno > dropoff > deliverystop > unloadingstop > unloadorder > "
        "unloadingorder > dischargeorder > parada > arret > escale > stopp > halt > fermata > paragem",
        last_resort="dischargeport portofdischarge pod port destination",
    ),
    "subsidiary": hazards.COLUMNS["subsidiary_hazard"],
    "open": Column(TEXT, "open > openunit > openclosed > closedopen"),
}
DECK_COLUMNS = {
    "exit": Column(TEXT, "exit > exitside > ramp > door"),
    "balance_x": Column(RANGE, "balancex cogx cgx tcg"),
    "balance_y": Column(RANGE, "balancey cogy cgy lcg"),
    "max_load": Column(LOAD, "deckload maxdeckload deckstrength areaload maxareaload loadperarea floorload > strength"),
}
_STOP = re.compile(r"(?:(?:stop|drop) ?)?#?(\d{1,9})(?:[.,]0+|\.|st|nd|rd|th)?")
_MOST_BY_AREA = 50  # Tonnes on a square metre.
_RANGE = re.compile(r"\d(\.\.|:|-| to )\d|[xy] ?[=:]", re.IGNORECASE)
_NEEDS = {"stop": "an exit, such as --exit south", "subsidiary": "--separation imdg", "open": "--separation imdg-roro"}


class Voyage(NamedTuple):
    """What decides whether an item's columns count. `by_code` is whether the IMDG Code gives the distances."""

    has_exit: bool = False
    ports: Sequence[str] = ()
    by_code: bool = False


def without_idle(table: Table, voyage: Voyage) -> tuple[Table, list[str]]:
    """Sets aside the columns that no rule asks for, so that nothing in them is a fault. Plain stops are kept."""
    idle = [] if voyage.by_code else ["subsidiary", "open"]
    stops = sorted(table.matches.get("stop", ()), key=lambda heading: heading.rank)
    if stops and not (voyage.has_exit or voyage.ports):
        plain = len(stops) == 1 and not stops[0].last_resort and all(map(_STOP.fullmatch, _held(table, stops[0])))
        idle += ["stop"] * (not plain)
    aside = [(key, h) for key in idle for h in table.matches.get(key, ()) if h.choice or not h.last_resort]
    notes = [f"the column {quoted(h.text)} is ignored, since it needs {_NEEDS[key]}" for key, h in aside]
    dismissed = [h._replace(choice=h.choice and h.choice._replace(meaning=IGNORE)) for _, h in aside]
    matches = {key: headings for key, headings in table.matches.items() if key not in idle}
    return replace(table, matches=matches, dismissed=[*table.dismissed, *dismissed]), notes


def _held(table: Table, heading: Heading) -> list[str]:
    texts = (folded(str(cell_at(row, heading.column))) for row in table.body)
    return [text for text in texts if text not in values.NOTHING]


def item_fields(entry: Entry, voyage: Voyage) -> dict[str, Any]:
    return {
        "stop": entry.get("stop", lambda text: _stop(text, voyage.ports), None),
        "subsidiary": entry.get("subsidiary", lambda t: None if folded(t) in hazards.HARMLESS_CARGO else t, None),
        "open": entry.get("open", _is_open, None),
    }


def _stop(text: str, ports: Sequence[str]) -> int:
    names = [folded(port) for port in ports]
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(f"--ports names {quoted(name)} twice, so its stop is not known")
    if folded(text) in names:
        return names.index(folded(text)) + 1
    number = _STOP.fullmatch(folded(text))
    # A saved plan has a port's place in the order.
    if ports and not (number and 1 <= int(number[1]) <= len(ports) and not any(map(_STOP.fullmatch, names))):
        raise InputError(f"{quoted(text)} is not among --ports; {suggestion(text, ports)}")
    if not number:
        raise InputError(f"expected a stop's number, got {quoted(text)}; for names, give their order as --ports A,B,C")
    return int(number[1])


def _is_open(text: str) -> bool:
    return folded(text) == "open" if folded(text) in ("open", "closed") else values.yes_or_no(text)


def refuse_lost_hazards(table: Table, columns: Columns) -> None:
    """Under the IMDG Code, a second column of classes or a UN number with no class must not be passed over."""
    hazards.refuse_more_classes(table, columns, "class")
    main, dismissed = columns.headings.get("class"), {heading.column for heading in table.dismissed}
    for column, title in enumerate(table.titles):
        for row in table.body if main and column not in dismissed and mentions(title, "un unno onu") else ():
            if main and re.search(r"\d{4}", text := str(cell_at(row, column))) and cell_at(row, main.column) == "":
                cause = f"{quoted(text)} marks dangerous goods, so the row needs its hazard class"
                raise InputError(cause, f"{table.grid.place(row[0])}, {title}")


def refuse_lost_windows(table: Table) -> None:
    """A window in any other form must not be passed over. A bare `Balance` of numbers is what is left in stock."""
    known = {heading.column for headings in (*table.matches.values(), table.dismissed) for heading in headings}
    for column, title in enumerate(table.titles):
        if column not in known and mentions(title, "balance cog cg gravity tcg lcg"):
            held = " ".join(str(cell_at(row, column)) for row in table.body).strip()
            if held and (mentions(title, "x y tcg lcg") or _RANGE.search(held)):
                advice = "give each axis one column, as 'balance x' with 7.5..8.5, or remove it"
                cause = f"the column {quoted(title)} may be a window for the centre of gravity; {advice}"
                raise InputError(cause, table.header_place)


def with_loads(table: Table, stock: bool = False) -> tuple[Table, list[str]]:
    """`Max load` is the weight of all the cargo, unless its unit or the rest of the table shows that it is by area.

    In a `stock` list, the JSON field's spelling means what that does. In a layout, version 0.1 read it as a total.
    """
    weights, loads, notes = list(table.matches.get("max_weight", ())), list(table.matches.get("max_load", ())), []
    for heading in list(weights):
        units = [unit for unit in (heading.unit, *(split_load(text)[1] for text in _held(table, heading))) if unit]
        meant = heading.choice.meaning if heading.choice else heading_words(heading.text)[0]
        doubtful = meant == "maxload" and not units and not loads
        by_area = any(map(load_units, units)) or (doubtful and (len(weights) > 1 or _zones_show_area(table, heading)))
        if by_area or (stock and doubtful and not heading.choice and heading.text.strip() == "max_load"):
            weights.remove(heading)
            loads.append(heading)
            if not by_area:
                notes.append(
                    "'max_load' is read as a load by area, as in JSON; for all the cargo, head it 'max_weight'"
                )
            elif doubtful and not weights and not _cells_of(table, heading, "weak zone"):
                advice = "for the weight of all the cargo, head it 'Max weight'"
                notes.append(f"{quoted(heading.text)} is read as a load by area, since a zone has one; {advice}")
        elif doubtful:
            zones = ", and is not read for zones" * bool(_cells_of(table, heading, "zone"))
            advice = "for a load by area, head it 'Deck load' or 'Max load (t/m2)'"
            notes.append(f"{quoted(heading.text)} is read as the most that all the cargo may weigh{zones}; {advice}")
    matches = {**table.matches, "max_weight": weights, "max_load": loads}
    return replace(table, matches={key: headings for key, headings in matches.items() if headings}), notes


def _zones_show_area(table: Table, heading: Heading) -> bool:
    """A zone has a figure too, and no deck's is so large that it can only be a total."""
    if _cells_of(table, heading, "weak zone"):
        return True
    on_decks = _cells_of(table, heading, "deck")
    notation = values.notation_of((cell_at(row, heading.column) for row in table.body), table.grid.separator)
    with suppress(InputError):  # The fault is named when its row is read.
        if any(values.number_in(cell, None, notation) > _MOST_BY_AREA for cell in on_decks):
            return False
    return bool(_cells_of(table, heading, "zone"))


def _cells_of(table: Table, heading: Heading, kind: str) -> list[Cell]:
    """Those that are filled, on a layout's rows of this type."""
    types = [each.column for each in table.matches.get("type", ())]
    rows = (row for row in table.body for column in types if folded(str(cell_at(row, column))) == kind)
    return [cell for row in rows if folded(str(cell := cell_at(row, heading.column))) not in values.NOTHING]


def balanced(entry: Entry) -> Entry:
    """With the window as JSON has it."""
    window = {axis: entry.values[key] for axis in "xy" if (key := f"balance_{axis}") in entry}
    return entry.adding(balance=window or None)
