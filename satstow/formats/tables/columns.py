"""Reads the rows under a header as fields with the names that JSON has."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from satstow.formats.fields import Fields
from satstow.formats.tables import values
from satstow.formats.tables.cells import Cell, Row, Unreadable, starts_as_number, text_of
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headers import MEASURES, SIZES, SWITCH, TEXT, WEIGHT, Header, Heading, Schema, find_header
from satstow.formats.tables.notation import Notation
from satstow.formats.units import UNITS, Units
from satstow.model.errors import InputError, located, quoted

TOTAL = re.compile(r"((sub|grand)[ -]?)?(totals?|sum):?", re.IGNORECASE)
_REMARK = re.compile(r"[#*]|((sub[ -]?|grand )?totals?|sum|notes?|nb|remarks?|comments?|end of)\b", re.IGNORECASE)
_DITTO = {'"', "''", "\u3003", "\u201d", '-"-', "ditto", "same as above", "as above"}
_STAND_INS = {"weight": ("total_weight",), "length": ("dimensions",)}


class Entry(Fields):
    """A row, whose errors name the column as its heading has it."""

    def __init__(self, values: dict[str, Any], place: str, headings: Mapping[str, Heading]) -> None:
        super().__init__(values, None, place)
        self.fields, self._headings = values, headings

    def at(self, key: str) -> str:
        return f"{self.place}, {self._headings[key].text if key in self._headings else key}"


@dataclass
class Table:
    """`entries` reads the rows, and fills in `headings`, the columns that are read, and the fields after it."""

    grid: Grid
    schema: Schema
    header: Header
    headings: dict[str, Heading] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    total_weights: list[Decimal] = field(default_factory=list)  # What the rows of totals have under the weight.

    @property
    def matches(self) -> dict[str, list[Heading]]:
        return self.header.matches

    @property
    def header_place(self) -> str:
        return self.grid.place(self.grid.rows[self.header.rows[-1]][0])

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.matches:
                names = self.schema[key].names.replace(">", " ").split()[:4]
                raise InputError(f"there is no {key} column; it may be headed {', '.join(names)}", self.header_place)

    def entries(self, units: Units, essential: Collection[str]) -> list[Entry]:
        """Where some fields are essential, a total, or a remark with none of them, is passed over and noted."""
        with located(place=self.header_place):
            self.headings = {key: self._preferred(key) for key in self.matches}
            rows, remarks = self._parted(essential)
            self.notes += self._ignored(rows)
            self.notes += [f"{self.grid.place(number)} is passed over as a total or a remark" for number, _ in remarks]
            self._settle_units([*self.grid.rows[: self.header.rows.stop], *remarks])
        notation = values.notation_of((cell for row in rows for cell in self._numeric(row)), self.grid.separator)
        for row in remarks if "weight" in self.headings else ():
            with suppress(InputError):
                self.total_weights.append(self._value("weight", self._given(row)["weight"], notation, units))
        return [self._entry(row, notation, units) for row in rows]

    def _preferred(self, key: str) -> Heading:
        first, *others = sorted(self.matches[key], key=lambda heading: heading.rank)
        if others and others[0].rank == first.rank:
            both = f"{quoted(first.text)} and {quoted(others[0].text)}"
            raise InputError(f"the columns {both} could both be the {key.replace('_', ' ')}; rename one")
        return first

    def _header_cells(self) -> list[list[Cell]]:
        return [self.grid.rows[position][1] for position in self.header.rows]

    def _given(self, row: Row) -> dict[str, Cell]:
        return {key: row[1][h.column] if h.column < len(row[1]) else "" for key, h in self.headings.items()}

    def _numeric(self, row: Row) -> Iterator[Cell]:
        return (cell for key, cell in self._given(row).items() if self.schema[key].kind not in (TEXT, SWITCH))

    def _parted(self, essential: Collection[str]) -> tuple[list[Row], list[Row]]:
        """The rows to read, and the totals and remarks."""
        header = self._header_cells()
        body = [row for row in self.grid.rows[self.header.rows.stop :] if row[1] not in header and not _is_rule(row)]
        if not essential:
            return body, []
        rows: list[Row] = []
        remarks: list[Row] = []
        end = max((row[0] for row in body if any(map(starts_as_number, self._numeric(row)))), default=0)
        for row in body:
            given, first = self._given(row), str(next(cell for cell in row[1] if cell != ""))
            cells = [given[key] for key in essential if key in given]
            lacking = not any(map(_stands_for_a_number, cells))
            # Free text counts as a remark only below the list and apart from it: within, it may be an item.
            apart = bool(rows) and row[0] > max(end, rows[-1][0] + 1)
            passed = TOTAL.fullmatch(first) or (lacking and (apart or _REMARK.match(first)))
            if lacking and not passed and sum(cell != "" for cell in row[1]) == 1:
                cause = f"{quoted(first)} has no {' or '.join(essential)}; if it is a remark, start it with #"
                raise InputError(cause, self.grid.place(row[0]))
            if not passed and TOTAL.fullmatch(first.split(" ")[0]):
                self.notes.append(f"{self.grid.place(row[0])}, {quoted(first)}, is read as cargo; is it a total?")
            (remarks if passed else rows).append(row)
        return rows, remarks

    def _ignored(self, rows: list[Row]) -> list[str]:
        """A note of the columns that are not read. One that seems to matter is refused."""
        header, used = self._header_cells(), {heading.column for heading in self.headings.values()}
        names = []
        for n in range(max(len(cells) for cells in (*header, *(cells for _, cells in rows)))):
            heading = " ".join(str(cells[n]) for cells in header if n < len(cells) and cells[n] != "")
            held = {str(cells[n]).casefold() for _, cells in rows if n < len(cells)} - {""}
            if held and held <= UNITS.keys() and re.search("unit|uom", heading.casefold()):
                raise InputError(f"the column {quoted(heading)} holds units; give them in the headings or the cells")
            if n not in used and held:
                self._refuse_if_hinted(heading)
            if n not in used and (held or heading):
                names.append(quoted(heading) if heading else f"number {n + 1}")
        where = f" of sheet {self.grid.name!r}" if self.grid.name else ""
        return [f"ignored column{'s' * (len(names) > 1)}{where}: {', '.join(names[:30])}"] if names else []

    def _refuse_if_hinted(self, heading: str) -> None:
        words = set(re.findall(r"[^\W\d_]+", heading.casefold()))
        for key, column in self.schema.items():
            rivals = [self.headings[k] for k in (key, *_STAND_INS.get(key, ())) if k in self.headings]
            if words & set(column.hints.split()) and all(rival.last_resort for rival in rivals):
                name = key.replace("_", " ")
                raise InputError(f"the column {quoted(heading)} may be the {name}; head it {name!r}, or remove it")

    def _settle_units(self, remarks: list[Row]) -> None:
        measured = {key: kind for key in self.headings if (kind := self.schema[key].kind) in MEASURES}
        for key, kind in measured.items():
            heading, texts = self.headings[key], (cell for _, cells in remarks for cell in cells)
            own = {cell for cells in self._header_cells()[-1:] for cell in cells}
            if heading.unit is None and (unit := values.mentioned_unit((t for t in texts if t not in own), kind)):
                self.headings[key] = heading._replace(unit=unit)
                self.notes.append(f"{quoted(heading.text)} is taken to be in {unit}, as a title or a remark says")
        for usual, of_weight in (("m", False), ("t", True)):
            alike = [self.headings[key] for key, kind in measured.items() if (kind == WEIGHT) == of_weight]
            named, bare = [h for h in alike if h.unit not in (None, usual)], [h for h in alike if h.unit is None]
            if named and bare:
                both = f"{quoted(named[0].text)} names a unit and {quoted(bare[0].text)} does not"
                raise InputError(f"{both}; give each its unit")

    def _entry(self, row: Row, notation: Notation, units: Units) -> Entry:
        (number, cells), width = row, max(map(len, self._header_cells()))
        entry = Entry({}, self.grid.place(number), self.headings)
        if self.grid.separator and any(cell != "" for cell in cells[width:]):
            raise InputError(f"has more values than the header's {width}; is there a stray separator?", entry.place)
        for key, cell in self._given(row).items():
            with located(place=entry.at(key)):
                above = self.grid.merged.get((number, self.headings[key].column))
                if above is not None and self.schema[key].kind not in (TEXT, SWITCH):
                    raise InputError("is merged with the cell above; give each row its own number")
                entry.fields[key] = self._value(key, cell if above is None else above, notation, units)
        return entry

    def _value(self, key: str, cell: Cell, notation: Notation, units: Units) -> Any:
        kind, unit, text = self.schema[key].kind, self.headings[key].unit, text_of(cell)
        if key == "id" or text == "":
            return text or None
        if text.casefold() in _DITTO:
            raise InputError(f"{quoted(text)} points to another row; write the value out")
        if text.casefold() in values.NOTHING:
            if key == "quantity":  # Accounting formats show 0 as a dash, and the default is 1.
                raise InputError(f"{quoted(text)} could mean 0 or 1; write the number")
            return None
        if kind in (TEXT, SWITCH):
            return text if kind == TEXT else values.yes_or_no(text)
        if kind == SIZES:
            return values.sizes_in(cell, unit, notation, units)
        return values.number_in(cell, kind, unit, notation, units)


def _is_rule(row: Row) -> bool:
    """Nothing but dashes, as under a header."""
    return not any(str(cell).strip("-=\u2013\u2014") for cell in row[1])


def _stands_for_a_number(cell: Cell) -> bool:
    return starts_as_number(cell) or isinstance(cell, Unreadable) or str(cell).casefold() in ("?", "tba", "tbc", "tbd")


def find_table(grids: Sequence[Grid], schema: Schema, suffices: Callable[[Collection[str]], bool]) -> Table | None:
    """Of the grids with a header, the one with the most known headings."""
    tables = [Table(grid, schema, header) for grid in grids if (header := find_header(grid, schema, suffices))]
    return max(tables, key=lambda table: len(table.matches), default=None)
