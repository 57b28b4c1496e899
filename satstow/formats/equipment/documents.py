"""A whole Message as JSON. A container has the fields of a table's row, and the segments that it came with."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from decimal import Decimal
from typing import Any

from satstow.formats.equipment import KIND, rows
from satstow.formats.fields import Fields, claim_id, describe, label, labels, one_of, sequence, switch, version
from satstow.formats.tables.hazard_cells import substances
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import WISHES, BlockedCell, Equipment, Message, Overhang, Position, Segment
from satstow.model.imdg import Hazard
from satstow.model.numbers import ZERO, decimal, non_negative, show, whole

_KEYS = ("version", "kind", "comment", "message", "containers", "other_equipment", "blocked")
_TEXTS, _SWITCHES = ([field.name for field in fields(Message) if type(field.default) is kind] for kind in (str, bool))
_CONTAINER = dict.fromkeys((*rows.NAMES, "dialect", "segments"))
_POSITION = re.compile(r"([0-9]{3})([0-9]{2})([0-9]{2,3})")
_TAG = re.compile("[A-Z][A-Z0-9]{2}")
_dumps = json.JSONEncoder(check_circular=False).encode
_wish = one_of(WISHES)


def write(message: Message) -> bytes:
    """A line for each container. Other equipment has an `index` among them all, which keeps the message's order."""
    about = {name: value for name in (*_TEXTS, *_SWITCHES, "header") if (value := getattr(message, name))}
    units = list(enumerate(message.equipment))
    lists = {
        "containers": [_object(unit) for _, unit in units if unit.kind == rows.CONTAINER],
        "other_equipment": [_object(unit, kind=unit.kind, index=n) for n, unit in units if unit.kind != rows.CONTAINER],
        "blocked": [_dumps({"position": str(c.position), "reason": c.reason, "by": c.by}) for c in message.blocked],
    }
    parts = [f'"version": 1, "kind": "{KIND}"', f'"message": {_dumps(about)}']
    parts += (f'"{key}": [' + ",".join(f"\n  {line}" for line in lines) + "]" for key, lines in lists.items())
    return ("{" + ",\n ".join(parts) + "}\n").encode()


def _object(unit: Equipment, **more: object) -> str:
    """Decimals are written digit for digit, and the rest is left to the quick encoder."""
    given = {name: v for name, v in zip(rows.NAMES, rows.values(unit)) if v is not None or name in rows.ALWAYS} | more
    numbers = [f', "{name}": {show(value)}' for name, value in given.items() if isinstance(value, Decimal)]
    plain = {name: value for name, value in given.items() if not isinstance(value, Decimal)}
    kept = f', "segments": {_dumps(unit.segments)}' if unit.segments else ""
    dialect = f', "dialect": {_dumps(unit.version)}' if unit.version else ""
    return f"{_dumps(plain)[:-1]}{''.join(numbers)}{dialect}{kept}}}"


def read(document: Mapping[str, Any]) -> Message:
    top = Fields(document, _KEYS)
    top.get("version", version, 1)
    about = top.child("message", (*_TEXTS, *_SWITCHES, "header")) if "message" in top else Fields({})
    units = [_equipment(entry) for entry in top.children("containers", _CONTAINER)]
    for entry in top.children("other_equipment", (*_CONTAINER, "kind", "index"), optional=True):
        units.insert(entry.get("index", whole, len(units)), _equipment(entry, entry.need("kind", _text)))
    taken: dict[str, str] = {}
    for unit in units:
        claim_id(unit.id, unit.place, taken)
    blocked = (
        BlockedCell(cell.need("position", _position), cell.get("reason", _text, "LOST"), cell.get("by", _text, ""))
        for cell in top.children("blocked", ("position", "reason", "by"), optional=True)
    )
    given: dict[str, Any] = {name: about.get(name, _text, "") for name in _TEXTS}
    given |= {name: about.get(name, switch, False) for name in _SWITCHES}
    return Message(tuple(units), blocked=tuple(blocked), header=about.get("header", _segments, ()), **given)


def _equipment(entry: Fields, kind: str = rows.CONTAINER) -> Equipment:
    name = entry.need("id", label)
    return Equipment(
        id=name,
        number=rows.number(name, entry.get("number_as_sent", _text, None)),
        kind=kind,
        size_type=entry.get("size_type", _text, ""),
        weight_kg=entry.get("weight_kg", non_negative, None),
        verified=entry.get("verified", switch, False),
        load_port=entry.get("load_port", _text, ""),
        discharge_port=entry.get("discharge_port", _text, ""),
        position=entry.get("position", _position, None),
        full=entry.get("full", switch, None),
        operator=entry.get("operator", _text, ""),
        running=entry.get("running", switch, False),
        celsius=entry.get("celsius", decimal, None),
        overhang=Overhang(*(entry.get(key, non_negative, ZERO) for key in rows.OVERHANG)),
        hazards=_hazards(entry) if "hazard_class" in entry or "un_number" in entry else (),
        wishes=entry.get("wishes", _each(_wish), ()),
        bundled=entry.get("bundled", _each(_text), ()),
        description=entry.get("description", _text, ""),
        segments=entry.get("segments", _segments, ()),
        version=entry.get("dialect", _text, ""),
        place=entry.place,
    )


def _each(parse: Callable[[Any], str]) -> Callable[[Any], tuple[str, ...]]:
    return lambda value: tuple(map(parse, sequence(value)))


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, got {describe(value)}")
    return value


def _position(value: object) -> Position:
    if not (found := _POSITION.fullmatch(_text(value))):
        raise InputError(f"expected bay, row and tier as BBBRRTT, such as 0020182, got {quoted(value)}")
    return Position(*map(int, found.groups()))


def _hazards(entry: Fields) -> tuple[Hazard, ...]:
    found = entry.need("hazard_class", lambda value: [each for text in labels(value) for each in substances(text)])
    numbers = entry.get("un_number", _each(_text), [""] * len(found))
    if len(numbers) != len(found):
        raise InputError('needs one number for each class, or "" for none', entry.at("un_number"))
    return tuple(Hazard(each.main, each.subsidiary, number, each.group) for each, number in zip(found, numbers))


def _segments(value: object) -> tuple[Segment, ...]:
    return tuple(map(_segment, sequence(value)))


def _segment(value: Any) -> Segment:
    match value:
        case [str(tag), [*elements]] if _TAG.fullmatch(tag) and _are_elements(elements):
            return Segment(tag, tuple(map(tuple, elements)))
    raise InputError('a segment is its tag and its elements, such as ["RFF", [["BM", "1"]]]')


def _are_elements(elements: Iterable[Any]) -> bool:
    return all(isinstance(each, list | tuple) and all(isinstance(part, str) for part in each) for each in elements)
