"""Finds a grid's header, and reads the rows under it as fields with the names that JSON has."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from satstow.formats.fields import Fields
from satstow.formats.tables.grids import Cell, Grid, Unreadable
from satstow.formats.tables.notation import Notation
from satstow.formats.units import LENGTHS, UNITS, WEIGHTS, Units, converted, split_unit
from satstow.model.errors import InputError, located, quoted
from satstow.model.numbers import show

TEXT, SWITCH, NUMBER, LENGTH, WEIGHT = "text", "switch", "number", "length", "weight"

_MOST_TITLE_ROWS = 50
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_YES = {"yes", "y", "true", "t", "1", "x", "ja", "oui", "si", "wahr", "vrai", "\u2713"}
_NO = {"no", "n", "false", "f", "0", "nein", "nei", "nej", "non", "falsch", "faux"}
_NOTHING = {"-", "--", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan"}
_TOTAL = re.compile(r"((sub|grand) ?)?(totals?|sum):?", re.IGNORECASE)
_REMARK = re.compile(r"(#|(sub ?|grand )?totals?\b|sum\b|notes?\b|remarks?\b|end of\b)", re.IGNORECASE)


class Column(NamedTuple):
    """`names` are its headings, parted by commas. Of two columns, the one with the earlier name wins only if
    `ranked`: otherwise two are ambiguous."""

    kind: str
    names: str
    ranked: bool = False


Schema = Mapping[str, Column]


class Heading(NamedTuple):
    column: int
    text: str
    unit: str | None
    rank: int


class Entry(Fields):
    """A row, whose errors name the column as its heading has it."""

    def __init__(self, values: dict[str, Any], place: str, headings: Mapping[str, Heading]) -> None:
        super().__init__(values, None, place)
        self.fields, self._headings = values, headings

    def at(self, key: str) -> str:
        return f"{self.place}, {self._headings[key].text if key in self._headings else key}"


@dataclass
class Table:
    grid: Grid
    schema: Schema
    header: int  # Its position among the grid's rows.
    matches: dict[str, list[Heading]]
    notes: list[str] = field(default_factory=list)

    @cached_property
    def headings(self) -> dict[str, Heading]:
        chosen = {}
        for key, found in self.matches.items():
            first, *others = sorted(found, key=lambda heading: heading.rank)
            if others and (not self.schema[key].ranked or others[0].rank == first.rank):
                both = f"{quoted(first.text)} and {quoted(others[0].text)}"
                raise InputError(f"the columns {both} could both be the {key}; rename one", self._header_place)
            chosen[key] = first
        return chosen

    @property
    def _header_place(self) -> str:
        return self.grid.place(self.grid.rows[self.header][0])

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.matches:
                names = self.schema[key].names.split(",")[:4]
                raise InputError(f"there is no {key} column; it may be headed {', '.join(names)}", self._header_place)

    def entries(self, units: Units, essential: Collection[str]) -> Iterator[Entry]:
        """Where some fields are essential, a total, or a remark with none of them, is passed over and noted."""
        header, rows = self.grid.rows[self.header][1], self.grid.rows[self.header + 1 :]
        self._check_units()
        self._note_ignored(header, [cells for _, cells in rows])
        numeric = [h.column for key, h in self.headings.items() if self.schema[key].kind in (NUMBER, LENGTH, WEIGHT)]
        texts = (cells[n] for _, cells in rows for n in numeric if n < len(cells))
        notation = Notation((split_unit(text)[0] for text in texts if isinstance(text, str)), self.grid.separator)
        for number, cells in rows:
            place, given = (
                self.grid.place(number),
                {k: cells[h.column] for k, h in self.headings.items() if h.column < len(cells)},
            )
            first = next(cell for cell in cells if cell != "")
            if cells == header:
                continue
            lacking = not any(re.search(r"\d", str(given.get(key, ""))) for key in essential)
            if essential and (_TOTAL.fullmatch(str(first)) or (lacking and _REMARK.match(str(first)))):
                self.notes.append(f"{place} is passed over as a total or a remark")
                continue
            if self.grid.separator and any(cell != "" for cell in cells[len(header) :]):
                raise InputError(f"has more values than the header's {len(header)}; is there a stray separator?", place)
            yield Entry(
                {key: self._value(key, cell, notation, units, place) for key, cell in given.items()},
                place,
                self.headings,
            )

    def _check_units(self) -> None:
        sizes = [heading for key, heading in self.headings.items() if self.schema[key].kind == LENGTH]
        named, bare = [h for h in sizes if h.unit not in (None, "m")], [h for h in sizes if h.unit is None]
        if named and bare:
            cause = f"{quoted(named[0].text)} names a unit and {quoted(bare[0].text)} does not; give each its unit"
            raise InputError(cause, self._header_place)

    def _note_ignored(self, header: Sequence[Cell], rows: list[list[Cell]]) -> None:
        used = {heading.column for heading in self.headings.values()}
        filled = {n for cells in rows for n, cell in enumerate(cells) if cell != ""}
        named = {n: quoted(cell) for n, cell in enumerate(header) if cell != ""}
        ignored = [named.get(n, f"number {n + 1}") for n in sorted((filled | named.keys()) - used)]
        if ignored:
            where = f" of sheet {self.grid.name!r}" if self.grid.name else ""
            self.notes.append(f"ignored column{'s' * (len(ignored) > 1)}{where}: {', '.join(ignored[:30])}")

    def _value(self, key: str, cell: Cell, notation: Notation, units: Units, place: str) -> Any:
        kind, heading = self.schema[key].kind, self.headings[key]
        with located(place=f"{place}, {heading.text}"):
            if isinstance(cell, Unreadable):
                raise InputError(f"holds {cell.what}; format the column as text, and type the value again")
            if cell == "" or (key != "id" and str(cell).casefold() in _NOTHING):
                return None
            if kind in (TEXT, SWITCH):
                text = show(cell) if isinstance(cell, Decimal) else str(cell)
                return text if kind == TEXT else _switch(text)
            return number_in(cell, kind, heading.unit, notation, units)


def number_in(cell: Cell, kind: str, unit: str | None, notation: Notation, units: Units) -> Decimal:
    if not isinstance(cell, Decimal):
        text, own_unit = split_unit(str(cell))
        if feet := kind == LENGTH and re.fullmatch(r"(\d+) ?' ?-? ?(\d+)", text):
            text, own_unit = str(12 * int(feet[1]) + int(feet[2])), "in"
        cell, unit = notation.number(text), own_unit or unit
    if kind == NUMBER:
        return cell
    return converted(cell, unit, *((units.length, LENGTHS) if kind == LENGTH else (units.weight, WEIGHTS)))


def _switch(text: str) -> bool:
    if text.casefold() not in _YES | _NO:
        raise InputError(f"expected yes or no, got {quoted(text)}")
    return text.casefold() in _YES


def find_table(grids: Sequence[Grid], schema: Schema, suffices: Callable[[Collection[str]], bool]) -> Table | None:
    """Of the first rows with enough known headings, the one with the most."""
    known = {
        name.strip(): (key, rank) for key, column in schema.items() for rank, name in enumerate(column.names.split(","))
    }
    tables = []
    for grid in grids:
        for position, (_, cells) in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
            matches: dict[str, list[Heading]] = {}
            for index, cell in enumerate(cells):
                name, unit = heading_words(str(cell)) if isinstance(cell, str) else ("", None)
                if name in known:
                    matches.setdefault(known[name][0], []).append(Heading(index, str(cell), unit, known[name][1]))
            if suffices(matches.keys()):
                tables.append(Table(grid, schema, position, matches))
                break
    return max(tables, key=lambda table: len(table.matches), default=None)


def heading_words(text: str) -> tuple[str, str | None]:
    """A heading's name in lower case without blanks or punctuation, and the unit that it gives."""
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:100])).casefold()
    unit = next((inside.strip().removeprefix("in ").strip(" .") for inside in _BRACKETED.findall(text)), None)
    words = re.findall(r"[^\W_]+", _BRACKETED.sub(" ", text)) or [text.strip()]
    if unit is None and len(words) > 1 and words[-1] in (*UNITS, "ton", "tons"):
        unit = words.pop()
        words = words[:-1] if len(words) > 1 and words[-1] == "in" else words
    return "".join(words), unit and UNITS.get(unit, unit)
