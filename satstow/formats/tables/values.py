"""A cell as a number, as a length or a weight, as several sizes, or as yes or no."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from satstow.formats.tables.cells import Cell, text_of
from satstow.formats.tables.headings import LENGTH, WEIGHT, folded
from satstow.formats.tables.notation import Notation
from satstow.formats.units import LENGTHS, UNITS, WEIGHTS, Kind, Measure, checked_unit, measure, sizes, split_unit
from satstow.model.errors import InputError, quoted

NOTHING = {"", "-", "--", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan"}
NO_LIMIT = {"any", "unlimited", "no limit", "infinite", "inf", "\u221e", "unbegrenzt", "beliebig", "onbeperkt"}
NO_LIMIT |= {"illimite", "ilimitado", "illimitato"}

_TICKS = {"x", "\u2713", "\u2714", "\u2611"}
_AFFIRMATIONS = "yes y true t 1 on ja j oui o si s sim wahr vrai waar vero verdadero verdadeiro"
_DENIALS = "no n false f 0 off none nein nei nej nee non nao falsch faux onwaar falso \u2610"
YES, NO = {*_TICKS, *_AFFIRMATIONS.split()}, set(_DENIALS.split())
_TIMES = re.compile("[xX*\u00d7]")
_PIECES = re.compile(r"(?<=\d) ?(pcs?|pieces?|ea|off|x|stk|st|stuck|stuks|uds?|un|u|pzas?|pz|pces?)\.?$")
_SIZE_NOUNS = "dimension|size|measurement|distance|length|unit|masse|abmessungen|medida|misure|maten|afmetingen|cote"
_MENTIONS = {
    kind: re.compile(
        rf"(?<!total )(?<!deck )(?<!max )\b(?:{nouns})(?:s|es|i)?\b(?: \w+){{0,3}}?(?: in | en | em |: ?| ?[(\[])(\w+)"
    )
    for kind, nouns in ((LENGTH, _SIZE_NOUNS + "|dimensoes"), (WEIGHT, "weight|mass|unit|gewichte?n?|poids|peso|pesi"))
}


def notation_of(cells: Iterable[Cell], separator: str) -> Notation:
    texts = (part for cell in cells if cell and isinstance(cell, str) for part in _TIMES.split(cell))
    return Notation((split_unit(text)[0] for text in texts), separator)


def number_in(cell: Cell, unit: str | None, notation: Notation) -> Decimal:
    if not isinstance(cell, Decimal):
        text, own = split_unit(text_of(cell))
        cell, unit = notation.number(_PIECES.sub("", folded(text))), own or unit
    if unit in UNITS:
        raise InputError(f"is in {unit}, where a plain number is expected")
    return cell


def measure_in(cell: Cell, kind: Kind, unit: str | None, notation: Notation) -> Measure:
    if isinstance(cell, Measure):
        return Measure(cell.number, checked_unit(cell.unit, kind))
    if isinstance(cell, Decimal):
        return Measure(cell, checked_unit(unit, kind))
    return measure(text_of(cell), kind, unit, notation.number)


def sizes_in(cell: Cell, unit: str | None, notation: Notation) -> list[Measure]:
    parts = _TIMES.split(text_of(cell))
    if len(parts) not in (2, 3):
        raise InputError(f"expected two or three sizes, such as 6.06 x 2.44, got {quoted(cell)}")
    return sizes(parts, unit, notation.number)


def yes_or_no(text: str) -> bool:
    if folded(text) not in YES | NO:
        raise InputError(f"expected yes or no, got {quoted(text)}; if the column means something else, see --column")
    return folded(text) in YES


def are_ticks(cells: Sequence[Cell]) -> bool:
    """Whether a column says yes with a tick and nothing else, so that an empty cell says no."""
    marks = {str(cell).casefold() for cell in cells} - {"", "-"}
    return bool(marks) and marks <= _TICKS


def mentioned_unit(remarks: Iterable[Cell], kind: str) -> str | None:
    """The unit that a title or a remark gives to all lengths or weights, as in "All dimensions in mm"."""
    known = WEIGHTS if kind == WEIGHT else LENGTHS
    pattern = _MENTIONS[WEIGHT if kind == WEIGHT else LENGTH]
    words = (word for cell in remarks if isinstance(cell, str) for word in pattern.findall(folded(cell)))
    found = sorted({UNITS[word] for word in words if UNITS.get(word) in known})
    if len(found) > 1:
        raise InputError(f"the remarks name both {found[0]} and {found[1]}; give the unit in each heading")
    return found[0] if found else None
