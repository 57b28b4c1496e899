"""MiniZinc data for the present-wrapping and VLSI projects of the University of Bologna's optimisation course.

The course hands out text files, and each author converts them under names of their own. So a parameter is known by
its shape and by the words in its name. One with any other word may be a rule, and is refused.
"""

import re
from collections.abc import Iterable
from decimal import Decimal

from satstow.formats.deck.minizinc_syntax import dimensions, rows, values
from satstow.model.deck import Deck, DeckProblem, Item
from satstow.model.errors import InputError, located, quoted
from satstow.model.numbers import check_count, positive, whole

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W_]")
_MEANINGS = {
    "x": "w width x dx cx wc hor horizontal",
    "y": "h height l length y dy cy hc ver vert vertical",
    "count": "n nb nr no num number count",
    "sheet": "paper roll plate board sheet strip deck wrapping wrap silicon grid",
    "piece": "piece present gift circuit chip block rect rectangle item tile box boxe c p r",
    "size": "size dim dimension shape d measure of",
    "most": "max",
}
_MEANING = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()}

_WIDTH, _LENGTH, _SHEET = "the sheet's width", "the sheet's length", "the sheet's size"
_COUNT, _WIDTHS, _LENGTHS, _SIZES = "the number of pieces", "the widths", "the lengths", "the sizes"
_COVERS = {_SHEET: (_WIDTH, _LENGTH), _SIZES: (_WIDTHS, _LENGTHS)}

# For each role, where it is given and the numbers as written.
Given = dict[str, tuple[str, list[str]]]


def read(statements: Iterable[tuple[str, str, str]]) -> DeckProblem:
    given = _by_role(statements)
    if missing := [role for role in (_WIDTH, _WIDTHS, _LENGTHS) if role not in given]:
        raise InputError(f"no parameter gives {' or '.join(missing)}")
    numbers = {role: _numbers(*given[role]) for role in given if role != _COUNT}
    count = len(numbers[_WIDTHS])
    if _COUNT in given:
        with located(place=given[_COUNT][0]):
            count = whole(given[_COUNT][1][0])
    check_count(count, "pieces")
    for role in (_WIDTHS, _LENGTHS):
        if len(numbers[role]) != count:
            raise InputError(f"there are {count} pieces, but {len(numbers[role])} are listed", given[role][0])
    items = tuple(Item(str(n), *size) for n, size in enumerate(zip(numbers[_WIDTHS], numbers[_LENGTHS]), 1))
    return DeckProblem((Deck(numbers[_WIDTH][0], numbers[_LENGTH][0] if _LENGTH in numbers else None),), items)


def _by_role(statements: Iterable[tuple[str, str, str]]) -> Given:
    given: Given = {}
    for line, name, text in statements:
        role = _role(name, dimensions(text))
        if role is None:
            raise InputError(f"unknown parameter {quoted(name)}; expected w, h, n, widths, heights or dims", line)
        place = f"{line}, {name[:40]}"
        with located(place=place):
            for part, column in zip(_COVERS.get(role, (role,)), _columns(role, text)):
                if part in given:
                    raise InputError(f"gives {part} again, after {given[part][0]}")
                given[part] = place, column
    return given


def _role(name: str, shape: int) -> str | None:
    words = [word.lower() for word in _WORD.findall(name)]
    meant = {_MEANING.get(word) or _MEANING.get(word.removesuffix("s")) for word in words}
    axes = meant & {"x", "y"}
    # A greatest width is the plate's. A greatest height may be the sheet's, or only a bound on the length sought.
    if None in meant or len(axes) > 1 or ("most" in meant and (shape or axes != {"x"})):
        return None
    if shape == 0 and axes:
        return None if meant & {"count", "piece"} else _WIDTH if "x" in axes else _LENGTH
    if shape == 0:
        return _COUNT if meant & {"count", "piece"} and "sheet" not in meant else None
    if "count" in meant or (axes and (shape == 2 or "sheet" in meant)):
        return None
    if axes:
        return _WIDTHS if "x" in axes else _LENGTHS
    if "sheet" in meant:
        return _SHEET if shape == 1 and "piece" not in meant else None
    return _SIZES if shape == 2 else None


def _columns(role: str, text: str) -> list[list[str]]:
    if role not in _COVERS:
        return [values(text) if role in (_WIDTHS, _LENGTHS) else [text]]
    pairs = [values(text)] if role == _SHEET else rows(text, 2)
    if any(len(pair) != 2 for pair in pairs) or re.match(r"array2d\s*\([^,]*,(?!\s*1\s*\.\.\s*2\s*,)", text):
        raise InputError("expected a width and a length" + ", in a row for each piece" * (role == _SIZES))
    return [[pair[0] for pair in pairs], [pair[1] for pair in pairs]]


def _numbers(place: str, words: list[str]) -> list[Decimal]:
    with located(place=place):
        return [positive(word) for word in words]
