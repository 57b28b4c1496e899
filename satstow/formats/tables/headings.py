"""The words and the unit of one heading, and the columns that a kind of table may have."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from satstow.formats.area_loads import load_units
from satstow.formats.units import LENGTHS, UNITS, WEIGHTS

TEXT, SWITCH, NUMBER, LENGTH, WEIGHT, SIZES = "text", "switch", "number", "length", "weight", "sizes"
SUPPLY = "supply"  # A number, or a word for no limit.
RANGE, LOAD = "range", "load"  # Two lengths, and a weight over an area.
MEASURES = {LENGTH: LENGTHS, RANGE: LENGTHS, SIZES: LENGTHS, WEIGHT: WEIGHTS}
NOT_MEASURES = ("-", "pcs", "ea", "y/n", "yes/no", "$", "\u20ac", "\u00a3")

_QUALIFIERS = r"each|total|per |gross|net|brut|lordo|gesamt|unit|finish|cut\b|s\)"
_BRACKETED = re.compile(rf"[(\[](?!{_QUALIFIERS})([^()\[\]]*)[)\]]")
_PER_PIECE = re.compile(r"(?<=\w) ?(?:/|per )(?:pcs?|piece|ea|each|unit|stk|ud)\.?$")
_LOAD_UNIT = re.compile(
    r"(?<=[a-z])[ _,]+(?:in )?(?:(m?t|te|tonnes|kg|lbs?)(?:/|[ _]per[ _]|_)((?:m|ft)\^?2|sq ?(?:m|ft))|(psf))$"
)
_SIDE = r"(?:length|width|breadth|height|thickness|[lwbhta])"
_SIDES = re.compile(rf"[(\[]?\b({_SIDE}(?: ?[x*\u00d7] ?{_SIDE}){{1,2}})\b[)\]]?")
_SIDE_NAMES = ("length", "width", "breadth", "height", "depth", "thickness")
_BEFORE_A_UNIT = ("in", "en", "em")
_FILLERS = {"de", "del", "della", "di", "do", "da", "du", "des", "der", "van", "d", "s"}


class Column(NamedTuple):
    """`names` are its headings. Two columns for it are ambiguous, unless a `>` between their names prefers one.

    A column with one of the `hints` in its heading is not ignored while this one is missing, or has only a
    heading of the `last_resort`. A hint that ends in * may be part of a longer word.
    """

    kind: str
    names: str
    hints: str = ""
    last_resort: str = ""


Schema = Mapping[str, Column]


class Meaning(NamedTuple):
    key: str
    kind: str
    rank: int
    last_resort: bool


def meanings(schema: Schema) -> Mapping[str, Meaning]:
    """By heading. A column's own key is always one of them."""
    return _meanings(tuple(schema.items()))


@lru_cache(maxsize=32)
def _meanings(columns: tuple[tuple[str, Column], ...]) -> dict[str, Meaning]:
    return {key.replace("_", ""): Meaning(key, column.kind, 0, False) for key, column in columns} | {
        name: Meaning(key, column.kind, rank, name in column.last_resort.split())
        for key, column in columns
        for rank, names in enumerate((*column.names.split(">"), *column.last_resort.split()))
        for name in names.split()
    }


def folded(text: str) -> str:
    """In lower case, and without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(_camel_parted(text)))


def _camel_parted(text: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:100])


def unit_in(text: str) -> str | None:
    return lone_unit(text) or heading_words(text)[1]


def lone_unit(text: str) -> str | None:
    """The unit of a cell that holds nothing else, as in a row of units."""
    word = _unit_word(folded(text).strip("()[]. "))
    bracketed = _BRACKETED.fullmatch(folded(text)) and not _SIDES.search(word)
    return UNITS.get(word, word) if bracketed or word in UNITS or word in NOT_MEASURES or load_units(word) else None


def _unit_word(text: str) -> str:
    return _PER_PIECE.sub("", re.sub(r"^(?:in|en|em) ", "", text.strip()).strip(" ."))


@lru_cache(maxsize=4096)
def heading_words(text: str) -> tuple[str, str | None]:
    """A heading's name in lower case without blanks, accents or punctuation, and the unit that it gives."""
    sides = _SIDES.search(plain := folded(text[:100]))
    plain = "dimensions " + _SIDES.sub(" ", plain) if sides else folded(_camel_parted(text))
    plain = _LOAD_UNIT.sub(lambda unit: f" ({unit[3] or unit[1] + '/' + unit[2]})", plain)
    unit = next((_unit_word(inside) for inside in _BRACKETED.findall(plain)), None)
    words = re.findall(r"[^\W_]+", _BRACKETED.sub(" ", plain)) or [plain.strip()]
    if words[0] in _SIDE_NAMES and unit == words[0][0]:  # As in Thickness (T).
        unit = None
    for count in (2, 1):
        if unit is None and len(words) > count and " ".join(words[-count:]) in UNITS:
            unit, words = " ".join(words[-count:]), words[:-count]
            words = words[:-1] if len(words) > 1 and words[-1] in _BEFORE_A_UNIT else words
    if unit is None and (mark := re.search(r"""\w ?(['"])$""", plain)):
        unit = mark[1]
    if len(words[0]) > 1:  # Initials, as in S/N or P.O.D., are all needed.
        words[1:] = [word for word in words[1:] if word not in _FILLERS]
    return "dimensions" if sides else "".join(words), unit and UNITS.get(unit, unit)


def side_order(heading: str) -> str | None:
    """The order of the sizes in one column, as its heading has it: "lwh" for L x B x H."""
    sides = _SIDES.search(heading.casefold())
    order = sides and "".join(side[0] for side in re.findall(_SIDE, sides[1])).replace("b", "w")
    return order and re.sub("^l[la]", "lw", order)  # Longueur x largeur, and largo x ancho.
