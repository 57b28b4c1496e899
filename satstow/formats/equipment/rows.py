"""A container as named fields: a row of a table, or an object of JSON."""

from collections import Counter
from typing import Any

from satstow.formats.container_numbers import number_in
from satstow.formats.tables.hazard_cells import NO_NUMBER
from satstow.model.exchange import IN_GAUGE, Equipment, Message

CONTAINER, UNNUMBERED = "CN", "(blank)"
ALWAYS = ("id", "size_type", "weight_kg", "load_port", "discharge_port", "position")
OVERHANG = ("over_height_m", "over_port_m", "over_starboard_m", "over_fore_m", "over_aft_m")
NAMES = (
    *(*ALWAYS, "verified", "full", "operator", "running", "celsius", *OVERHANG),
    *("hazard_class", "un_number", "wishes", "bundled", "description", "number_as_sent"),
)
_LISTS = [NAMES.index(name) for name in ("hazard_class", "un_number", "wishes", "bundled")]
_NO_OVERHANG = (None,) * len(OVERHANG)
_OTHER_KINDS = {"BB": "break-bulk", "TE": "trailers"}


def values(unit: Equipment) -> list[Any]:
    """By `NAMES`, with None for what is not given."""
    numbers = [each.un_number for each in unit.hazards]
    return [
        unit.id,
        unit.size_type or None,
        unit.weight_kg,
        unit.load_port or None,
        unit.discharge_port or None,
        unit.position and str(unit.position),
        unit.verified,
        unit.full,
        unit.operator or None,
        unit.running,
        unit.celsius,
        *(_NO_OVERHANG if unit.overhang == IN_GAUGE else (size or None for size in unit.overhang)),
        [*map(str, unit.hazards)] or None,
        numbers if any(numbers) else None,
        unit.wishes or None,
        unit.bundled or None,
        unit.description or None,
        None if unit.number == unit.id else unit.number or UNNUMBERED,
    ]


def number(name: str, as_sent: str | None) -> str:
    return "" if as_sent == UNNUMBERED else as_sent or number_in(name)


def table(message: Message) -> list[list[Any]]:
    rows = [values(unit) for unit in message.equipment if unit.kind == CONTAINER]
    for row in rows:
        for column in _LISTS:
            if row[column]:
                row[column] = "; ".join(part or NO_NUMBER for part in row[column])
    return [list(NAMES), *rows]


def left_out(message: Message) -> list[str]:
    others = (unit.kind for unit in message.equipment if unit.kind != CONTAINER)
    counts = Counter(_OTHER_KINDS.get(kind, f"equipment of kind {kind}") for kind in others)
    counts += Counter({"blocked cells": len(message.blocked)})
    what = ", ".join(f"{name} ({count})" for name, count in counts.items())
    return [f"a table holds only containers, and leaves out {what}; JSON keeps everything"] if counts else []
