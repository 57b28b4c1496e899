"""Finds a grid's header, which may run over several rows, and what each of its columns holds."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from satstow.formats.tables.cells import Cell, starts_as_number
from satstow.formats.tables.grids import Grid
from satstow.formats.units import LENGTHS, UNITS, WEIGHTS

TEXT, SWITCH, NUMBER, LENGTH, WEIGHT, SIZES = "text", "switch", "number", "length", "weight", "sizes"
MEASURES = {LENGTH: LENGTHS, SIZES: LENGTHS, WEIGHT: WEIGHTS}
MOST_TITLE_ROWS = 50

_MOST_HEADER_ROWS = 3
_UNIT_WORDS = {*UNITS, "ton", "tons"}  # A ton may be short, long or metric: it is found so that it can be refused.
_NOT_MEASURES = ("-", "pcs", "ea", "y/n", "yes/no")
_BRACKETED = re.compile(r"[(\[](?!each|total|per |gross)([^()\[\]]*)[)\]]")
_SIDE = r"(?:length|width|breadth|height|[lwbh])"
_SIDES = re.compile(rf"[(\[]?\b({_SIDE}(?: ?[x*\u00d7] ?{_SIDE}){{1,2}})\b[)\]]?")


class Column(NamedTuple):
    """`names` are its headings. Two columns for it are ambiguous, unless a `>` between their names prefers one.

    A column with one of the `hints` in its heading is not ignored while this one is missing, or has only a
    heading of the `last_resort`.
    """

    kind: str
    names: str
    hints: str = ""
    last_resort: str = ""


Schema = Mapping[str, Column]


class Heading(NamedTuple):
    column: int
    text: str
    unit: str | None
    rank: int
    last_resort: bool
    cells: int  # How many of the header's cells say something about it.


class Header(NamedTuple):
    rows: range  # Positions among the grid's rows.
    matches: dict[str, list[Heading]]

    @property
    def fit(self) -> tuple[int, int, int]:
        """A row above or below belongs to the header only if it adds something."""
        found = [heading for headings in self.matches.values() for heading in headings]
        return len(found), sum(heading.cells for heading in found), -len(self.rows)


class _Meaning(NamedTuple):
    key: str
    kind: str
    rank: int
    last_resort: bool


def find_header(grid: Grid, schema: Schema, suffices: Callable[[Collection[str]], bool]) -> Header | None:
    """The first row that completes enough known headings, with the rows around it that add to them."""
    known = {
        name: _Meaning(key, column.kind, rank, name in column.last_resort.split())
        for key, column in schema.items()
        for rank, names in enumerate((*column.names.split(">"), *column.last_resort.split()))
        for name in names.split()
    }
    found: list[Header] = []
    for rows in _spans(grid):
        if found and rows.start >= found[0].rows.stop:
            continue
        matches = _matches([grid.rows[position][1] for position in rows], known)
        if suffices(matches.keys()):
            found.append(Header(rows, matches))
    return max(found, key=lambda header: header.fit, default=None)


def _spans(grid: Grid) -> Iterator[range]:
    """The runs of rows that could be a header, by their last row. A row with a number carries none on."""
    for last in range(min(len(grid.rows), MOST_TITLE_ROWS)):
        for first in range(last, max(last - _MOST_HEADER_ROWS, -1), -1):
            yield range(first, last + 1)
            if any(map(starts_as_number, grid.rows[first][1])):
                break


def _matches(rows: Sequence[Sequence[Cell]], known: Mapping[str, _Meaning]) -> dict[str, list[Heading]]:
    matches: dict[str, list[Heading]] = {}
    group = ""
    for column in range(max(map(len, rows))):
        top, *below = (cell if isinstance(cell := _at(row, column), str) else "" for row in rows)
        group = top or group  # A heading over several columns stands in the first of them.
        if match := _match(column, [text for text in (top, *below) if text], "" if top else group, known):
            matches.setdefault(match[0], []).append(match[1])
    return matches


def _at(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def _match(column: int, own: list[str], group: str, known: Mapping[str, _Meaning]) -> tuple[str, Heading] | None:
    """The cells above each other are read as one heading, or failing that, the lower ones are."""
    # Alone, a word such as "ft" or "pcs" is a heading; with others it is their unit.
    worded = [text for text in own if not lone_unit(text)] or own[:1]
    stack = [group, *worded] if group and not lone_unit(group) else worded
    names = ("".join(heading_words(text)[0] for text in stack[start:]) for start in range(len(stack)))
    start, meaning = next(((n, known[name]) for n, name in enumerate(names) if name in known), (0, None))
    if meaning is None or not worded:
        return None
    # A unit over a group is for those of its columns that it can measure.
    inherited = [unit for text in (group, *stack[:start]) if (unit := unit_in(text)) in MEASURES.get(meaning.kind, ())]
    texts = [text for text in own if text not in stack[:start]]
    given = [heading_words(text)[1] if text in worded else lone_unit(text) for text in texts]
    units = [unit for unit in (*given, *inherited) if unit and unit not in _NOT_MEASURES]
    cells = len(stack) - start + len(units) * (meaning.kind in MEASURES)
    text, unit = " ".join(dict.fromkeys([*stack[start:], *texts])), " and ".join(dict.fromkeys(units)) or None
    return meaning.key, Heading(column, text, unit, meaning.rank, meaning.last_resort, cells)


def unit_in(text: str) -> str | None:
    return lone_unit(text) or heading_words(text)[1]


def lone_unit(text: str) -> str | None:
    """The unit of a cell that holds nothing else, as in a row of units."""
    word = text.casefold().strip("()[]. ").removeprefix("in ")
    bracketed = _BRACKETED.fullmatch(text.casefold()) and not _SIDES.search(word)
    return UNITS.get(word, word) if bracketed or word in _UNIT_WORDS or word in _NOT_MEASURES else None


@lru_cache(maxsize=4096)
def heading_words(text: str) -> tuple[str, str | None]:
    """A heading's name in lower case without blanks or punctuation, and the unit that it gives."""
    sides = _SIDES.search(plain := unicodedata.normalize("NFKC", text[:100]).casefold())
    if sides:
        plain = "dimensions " + _SIDES.sub(" ", plain)
    else:
        plain = unicodedata.normalize("NFKC", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:100])).casefold()
    unit = next((inside.strip().removeprefix("in ").strip(" .") for inside in _BRACKETED.findall(plain)), None)
    words = re.findall(r"[^\W_]+", _BRACKETED.sub(" ", plain)) or [plain.strip()]
    if unit is None and len(words) > 1 and words[-1] in _UNIT_WORDS:
        unit = words.pop()
        words = words[:-1] if len(words) > 1 and words[-1] == "in" else words
    return "dimensions" if sides else "".join(words), unit and UNITS.get(unit, unit)


def side_order(heading: str) -> str | None:
    """The order of the sizes in one column, as its heading has it: "lwh" for L x B x H."""
    sides = _SIDES.search(heading.casefold())
    return sides and "".join(side[0] for side in re.findall(_SIDE, sides[1])).replace("b", "w")
