"""A list of a ship's containers, with all that a carrier's message says of them. It needs no vessel and no ports."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from satstow.formats.bay.loads import HEIGHT_SPAN, WEIGHT_SPAN, bare_unit
from satstow.formats.lists import chosen_sheets, only_table
from satstow.formats.rescaling import caveats, measures_in
from satstow.formats.tables import containers, stowage, values
from satstow.formats.tables.choices import Choices
from satstow.formats.tables.columns import Columns, Entry
from satstow.formats.tables.grids import readings
from satstow.formats.tables.headings import SWITCH, TEXT, Column, folded, heading_words
from satstow.formats.tables.rows import Table, find_table
from satstow.formats.tables.size_types import REEFER, SizeType
from satstow.formats.units import METRE, TONNE, WEIGHTS
from satstow.model.errors import InputError, quoted
from satstow.model.options import Reading
from satstow.model.units import UNSTATED, Units

_TEMPERATURE = containers.CONTAINERS["temperature"]
MANIFEST = {
    **containers.CONTAINERS,
    **stowage.COLUMNS,
    "temperature": _TEMPERATURE._replace(names=f"{_TEMPERATURE.names} celsius fahrenheit tempf temperaturec"),
    "needs_plug": Column(SWITCH, "needsplug plug rpp running livereefer operating"),
    "nor": Column(SWITCH, "nor nonoperating nonoperatingreefer"),
    "operator": Column(TEXT, "operator > opr > containeroperator > carrier > shippingline > reederei > naviera"),
    "full": Column(TEXT, "full > fullempty > fe > emptyfull > ef > fullmt > laden > ladenempty"),
    "empty": Column(SWITCH, "empty mty"),
    "verified": Column(SWITCH, "verified weightverified"),
    "bundled": Column(TEXT, "bundled bundledwith"),
    "number_as_sent": Column(TEXT, "numberassent"),
}
_FULL = {
    **dict.fromkeys(values.YES, True),
    **dict.fromkeys(values.NO, False),
    **dict.fromkeys(("full", "f", "fcl", "lcl", "laden", "l", "loaded", "5", "voll", "lleno", "plein"), True),
    **dict.fromkeys(("empty", "e", "mt", "mty", "m", "4", "leer", "vacio", "vide"), False),
}
_DEGREES = re.compile(r"'?([+-]?\d{1,3}(?:[.,]\d{1,9})?) ?(?:[\u00b0o]|deg\w*\.?)? ?(c|cel|celsius|f|fah|fahrenheit)?")
_SWITCHED_OFF = re.compile(r"(?<![a-z])(nor|non[- ]?operating|off)\b", re.IGNORECASE)


class Listed(NamedTuple):
    """`kinds` are the entries' sizes and types, and `bare` the units of numbers that name none."""

    entries: list[Entry]
    kinds: list[SizeType]
    bare: Units
    notes: list[str]
    table: Table


def read(data: bytes, reading: Reading, complete: bool) -> Listed:
    """A list that is to be planned must be `complete`: it has columns of sizes, weights and discharge ports."""

    def suffices(keys: Collection[str]) -> bool:
        named = not complete and "id" in keys and not {*containers.CODES, "weight", "position"}.isdisjoint(keys)
        return named or ("discharge_port" in keys and len(keys) > 1 + complete)

    choices = Choices(reading.column, (MANIFEST,))
    grids = chosen_sheets(readings(data, reading.encoding), reading.sheet)
    what = "a ship's containers, with their discharge ports" if complete else "a list of containers"
    table = only_table(lambda some, chosen: find_table(some, MANIFEST, suffices, chosen), grids, choices, what)
    columns = containers.rows(table, complete, has_groups=False, judged=("height", *stowage.SIDES))
    choices.refuse_unused(table.titles)
    entries, on_stowage = stowage.stowed(columns)
    kinds = [containers.size_and_type(entry, leniently=True) for entry in entries]
    entries, on_reefers = _described(columns._replace(entries=entries), kinds)
    notes = [*table.grid.notes, *columns.notes, *on_stowage, *on_reefers]
    heights = [height for entry in entries if (height := containers.given_height(entry, METRE))]
    bare = Units(
        bare_unit("a height", heights, [METRE, "cm", "mm", "ft", "in"], HEIGHT_SPAN, notes),
        bare_unit("a weight", measures_in(entries, WEIGHTS), [TONNE, "kg"], WEIGHT_SPAN, notes),
    )
    notes += caveats([{"weight": entry.values.get("weight")} for entry in entries], UNSTATED)
    return Listed(entries, kinds, bare, notes, table)


def _described(columns: Columns, kinds: Sequence[SizeType]) -> tuple[list[Entry], list[str]]:
    """With `reefer` for whether it needs a plug, `celsius`, `full`, `verified` and `bundled`."""
    temperature, weight = columns.headings.get("temperature"), columns.headings.get("weight")
    fahrenheit = bool(temperature and re.search(r"(?<![a-z])f(ah\w*)?\b", folded(temperature.text)))
    vgm = bool(weight and heading_words(weight.text)[0].startswith(("vgm", "verified")))
    has_settings = any(re.search(r"\d", entry.values.get("temperature") or "") for entry in columns.entries)
    entries, idle = [], 0
    for entry, kind in zip(columns.entries, kinds):
        row = entry.values
        full = entry.get("full", _full, not row["empty"] if "empty" in entry else None)
        running = _running(entry)
        if running is None:
            running = kind.kind == REEFER and full is not False and (not has_settings or "temperature" in entry)
            idle += kind.kind == REEFER and full is not False and not running
        described = entry.adding(
            reefer=running,
            celsius=_celsius(row.get("temperature") or "", fahrenheit),
            full=full,
            verified=row["verified"] if "verified" in entry else vgm and "weight" in entry,
            bundled=[part.strip() for part in re.split("[;,/]", row.get("bundled") or "") if part.strip()] or None,
        )
        entries.append(described)
    notes = [f"reefers with no temperature, {idle} in all, are taken not to be running"] * bool(idle)
    vague = [e for e in entries if e.values["reefer"] and "temperature" in e and "celsius" not in e]
    for entry in vague[:1]:
        what = f"{quoted(entry.values['temperature'])} is no set point, such as -18.5"
        notes.append(f"{entry.at('temperature')}: {what}; such reefers, {len(vague)} in all, run with none")
    return entries, notes


def _running(entry: Entry) -> bool | None:
    """None if only the type can tell."""
    row = entry.values
    if "needs_plug" in entry:
        return bool(row["needs_plug"])
    if re.search(r"\d", row.get("temperature") or ""):
        return True
    texts = (row.get(key) or "" for key in ("temperature", "handling", "stowage", "stow_code", *containers.CODES))
    if row.get("nor") or any(map(_SWITCHED_OFF.search, texts)):
        return False
    return bool(row["reefer"]) if "reefer" in entry else None


def _celsius(text: str, fahrenheit: bool) -> Decimal | None:
    """A range, such as 2-8, is no set point."""
    if not (found := _DEGREES.fullmatch(folded(text).replace("\u2212", "-").replace("\u2013", "-"))):
        return None
    degrees = Decimal(found[1].replace(",", "."))
    return round((degrees - 32) * 5 / 9, 1) if (found[2][0] == "f" if found[2] else fahrenheit) else degrees


def _full(text: str) -> bool:
    if folded(text) not in _FULL:
        raise InputError(
            f"expected full or empty, got {quoted(text)}; if the column means something else, see --column"
        )
    return _FULL[folded(text)]
