"""Puts the lengths and weights of a document, or of a whole problem, into other units."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from decimal import Decimal
from typing import Any, TypeVar

from satstow.formats.fields import Fields
from satstow.formats.units import LENGTHS, METRE, TON, TONNE, WEIGHTS, Kind, Measure
from satstow.model.bay import Bay
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError
from satstow.model.numbers import any_decimal
from satstow.model.units import UNSTATED, Units

AnyProblem = TypeVar("AnyProblem", DeckProblem, Bay)

_KINDS = {
    **dict.fromkeys(("x", "y", "width", "length", "height", "max_height", "gap", "margin", "distance"), LENGTHS),
    **dict.fromkeys(("weight", "max_weight"), WEIGHTS),
}


def unit_of(units: Units, kind: Kind) -> str | None:
    return units.length if kind is LENGTHS else units.weight


def _mapped(value: Any, change: Callable[[Any, Kind], Any], key: str = "") -> Any:
    """A copy in which every length and weight has been through `change`."""
    if value is None or isinstance(value, str | Decimal | int | Measure):
        return change(value, _KINDS[key]) if key in _KINDS else value
    if isinstance(value, Fields):
        return value.holding(_mapped(value.values, change))
    if isinstance(value, Mapping):
        return value if key == "units" else {name: _mapped(part, change, name) for name, part in value.items()}
    if isinstance(value, list | tuple):
        parts = [_mapped(part, change) for part in value]
        return parts if isinstance(value, list) else tuple(parts)
    if key in _KINDS:
        return change(value, _KINDS[key])
    if is_dataclass(value) and not isinstance(value, type | Units):
        return replace(value, **{f.name: _mapped(getattr(value, f.name), change, f.name) for f in fields(value)})
    return value


def measured(document: Mapping[str, Any], units: Units) -> dict[str, Any]:
    """JSON with a Measure for each length and weight. What is no number stays, for the JSON's reader to refuse."""

    def wrapped(value: Any, kind: Kind) -> Any:
        with suppress(InputError):
            return Measure(any_decimal(value), unit_of(units, kind))
        return value

    return dict(_mapped(document, wrapped))


def measures_in(document: Any, kind: Kind) -> list[Measure]:
    if isinstance(document, list | tuple):
        return [found for part in document for found in measures_in(part, kind)]
    values = document.values if isinstance(document, Fields) else document
    found = []
    for key, value in values.items() if isinstance(values, Mapping) else ():
        if isinstance(value, Measure):
            found += [value] * (_KINDS.get(key) is kind)
        elif isinstance(value, dict | list | tuple | Fields):
            found += measures_in(value, kind)
    return found


def resolved(document: Any, target: Units, bare: Units) -> Any:
    """The document with a number in the target's units for each Measure."""

    def number(value: Any, kind: Kind) -> Any:
        return value.to(unit_of(target, kind), unit_of(bare, kind)) if isinstance(value, Measure) else value

    return _mapped(document, number)


def caveats(document: Any, target: Units) -> Iterator[str]:
    """What a conversion assumes or loses."""
    if any(weight.unit == TON for weight in measures_in(document, WEIGHTS)):
        yield "tons are taken to be metric, of 1000 kg; for others write 'short tons' or 'long tons'"
    named = {length for length in measures_in(document, LENGTHS) if length.unit}
    if any(Measure(length.to(target.length, None), target.length).base() != length.base() for length in named):
        yield f"some lengths have no exact decimal in {target.length}, and are rounded down at the ninth place"


def rescaled(problem: AnyProblem, wanted: Units, bare: Units = UNSTATED) -> AnyProblem:
    """The problem in the wanted units. If it has none of its own it is in `bare`, or else in those already."""
    own: Units = problem.units
    now = Units(own.length or bare.length, own.weight or bare.weight)
    target: Units = Units(wanted.length or now.length, wanted.weight or now.weight)
    written = (*own.written, now.length or target.length, now.weight or target.weight)
    units = replace(target, written=tuple(dict.fromkeys(filter(None, written))))
    if now.length in (None, target.length) and now.weight in (None, target.weight):
        return replace(problem, units=units)
    lengths: list[dict[str, Measure]] = []

    def number(value: Any, kind: Kind) -> Any:
        if not isinstance(value, Decimal):  # A limit that is absent, or a container's 20 or 40.
            return value
        if kind is LENGTHS:
            lengths.append({"length": Measure(value, now.length)})
        return Measure(value).to(unit_of(target, kind), unit_of(now, kind))

    converted: AnyProblem = _mapped(problem, number)
    return replace(converted, units=units, notes=tuple(dict.fromkeys((*problem.notes, *caveats(lengths, target)))))


def usual_unit(kind: Kind) -> str:
    return METRE if kind is LENGTHS else TONNE
