"""Units of length and weight. Every factor is exact."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from satstow.formats.fields import Fields, one_of
from satstow.model.errors import InputError, quoted
from satstow.model.numbers import EXACT, any_decimal, tidy

LENGTHS = {
    "m": Decimal(1),
    "cm": Decimal("0.01"),
    "mm": Decimal("0.001"),
    "ft": Decimal("0.3048"),
    "in": Decimal("0.0254"),
}
WEIGHTS = {"kg": Decimal(1), "t": Decimal(1000), "lb": Decimal("0.45359237")}
_SPELLINGS = {
    "m": "meter meters metre metres mtr mtrs",
    "cm": "centimeter centimeters centimetre centimetres",
    "mm": "millimeter millimeters millimetre millimetres",
    "ft": "foot feet '",
    "in": 'inch inches "',
    "kg": "kgs kilo kilos kilogram kilograms",
    "t": "mt te tonne tonnes",
    "lb": "lbs pound pounds",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_WITH_UNIT = re.compile(r"(.*[0-9.])\s*([a-z]+|['\"])\.?")


class Units(NamedTuple):
    """What a problem's numbers are in. None where its file does not say, and it would be unsafe to guess."""

    length: str = "m"
    weight: str | None = "t"


def read_units(top: Fields, limited: bool) -> Units:
    """A JSON file's `units`. Tonnes are assumed only where no weight limit could be in another unit."""
    units = top.child("units", Units._fields) if "units" in top else Fields({})
    return Units(
        units.get("length", one_of(LENGTHS), "m"), units.get("weight", one_of(WEIGHTS), None if limited else "t")
    )


def split_unit(text: str) -> tuple[str, str | None]:
    """The number and the unit of a text such as `2.44 m`."""
    plain = unicodedata.normalize("NFKC", text).casefold().strip().replace("\u2019", "'").replace("\u2032", "'")
    match = _WITH_UNIT.fullmatch(plain)
    return (match[1], UNITS[match[2]]) if match and match[2] in UNITS else (plain, None)


def converted(number: Decimal, unit: str | None, target: str | None, known: Mapping[str, Decimal]) -> Decimal:
    if unit is None:
        return number
    if unit not in known:
        raise InputError(f"{quoted(unit)} is no unit for this; expected one of {', '.join(known)}")
    if target is None:
        raise InputError(f'is in {unit}, but the unit of the weight limits is not known; add "units" to their file')
    return tidy(EXACT.quantize(EXACT.divide(EXACT.multiply(number, known[unit]), known[target]), Decimal("1e-9")))


def measure(text: object, target: str | None, known: Mapping[str, Decimal]) -> Decimal:
    """A flag's value, such as 0.3 or 300mm."""
    number, unit = split_unit(str(text))
    return converted(any_decimal(number), unit, target, known)
