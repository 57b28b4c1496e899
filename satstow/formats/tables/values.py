"""A cell as a number in the problem's units, as several sizes, or as yes or no."""

import re
from collections.abc import Iterable
from decimal import Decimal

from satstow.formats.tables.cells import Cell, text_of
from satstow.formats.tables.headers import LENGTH, NUMBER, WEIGHT
from satstow.formats.tables.notation import Notation
from satstow.formats.units import LENGTHS, UNITS, WEIGHTS, Units, converted, split_unit
from satstow.model.errors import InputError, quoted

NOTHING = {"", "-", "--", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan"}

_YES = {"yes", "y", "true", "t", "1", "x", "ja", "oui", "si", "wahr", "vrai", "\u2713"}
_NO = {"no", "n", "false", "f", "0", "nein", "nei", "nej", "non", "falsch", "faux"}
_TIMES = re.compile("[xX*\u00d7]")
_FEET_AND_INCHES = re.compile(r"(\d{1,9}) ?' ?-? ?(\d{1,2})")
_PIECES = re.compile(r"(?<=\d) ?(pcs?|ea|off|x)\.?$")
_MENTIONS = {
    kind: re.compile(rf"(?<!total )(?<!deck )(?<!max )\b(?:{nouns})s?\b(?: \w+){{0,3}}?(?: in |: ?| ?[(\[])(\w+)")
    for kind, nouns in ((LENGTH, "dimension|size|measurement|distance|length|unit"), (WEIGHT, "weight|mass|unit"))
}


def notation_of(cells: Iterable[Cell], separator: str) -> Notation:
    texts = (part for cell in cells if isinstance(cell, str) for part in _TIMES.split(cell))
    return Notation((split_unit(text)[0] for text in texts), separator)


def number_in(cell: Cell, kind: str, unit: str | None, notation: Notation, units: Units) -> Decimal:
    if not isinstance(cell, Decimal):
        text, own_unit = split_unit(text_of(cell))
        if feet := kind == LENGTH and _FEET_AND_INCHES.fullmatch(text):
            text, own_unit = str(12 * int(feet[1]) + int(feet[2])), "in"
        cell, unit = notation.number(_PIECES.sub("", text) if kind == NUMBER else text), own_unit or unit
    if kind != NUMBER:
        return converted(cell, unit, *((units.length, LENGTHS) if kind == LENGTH else (units.weight, WEIGHTS)))
    if unit in UNITS:
        raise InputError(f"is in {unit}, where a plain number is expected")
    return cell


def sizes_in(cell: Cell, unit: str | None, notation: Notation, units: Units) -> list[Decimal]:
    """Such as 606 x 244 cm, where the last unit is for all."""
    parts = _TIMES.split(text_of(cell))
    if len(parts) not in (2, 3):
        raise InputError(f"expected two or three sizes, such as 6.06 x 2.44, got {quoted(cell)}")
    return [number_in(part, LENGTH, split_unit(parts[-1])[1] or unit, notation, units) for part in parts]


def yes_or_no(text: str) -> bool:
    if text.casefold() not in _YES | _NO:
        raise InputError(f"expected yes or no, got {quoted(text)}")
    return text.casefold() in _YES


def mentioned_unit(remarks: Iterable[Cell], kind: str) -> str | None:
    """The unit that a title or a remark gives to all lengths or weights, as in "All dimensions in mm"."""
    known = WEIGHTS if kind == WEIGHT else LENGTHS
    pattern = _MENTIONS[WEIGHT if kind == WEIGHT else LENGTH]
    words = (word for cell in remarks if isinstance(cell, str) for word in pattern.findall(cell.casefold()))
    found = sorted({UNITS[word] for word in words if UNITS.get(word) in known})
    if len(found) > 1:
        raise InputError(f"the remarks name both {found[0]} and {found[1]}; give the unit in each heading")
    return found[0] if found else None
