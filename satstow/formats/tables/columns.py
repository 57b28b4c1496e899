"""A table's rows as typed fields, with the names that JSON has. Lengths and weights keep their own units."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from satstow.formats.area_loads import area_load
from satstow.formats.deck.carriage import span
from satstow.formats.fields import Fields
from satstow.formats.tables import unread, values
from satstow.formats.tables.cells import Cell, Row, Unreadable, as_typed, text_of
from satstow.formats.tables.choices import IGNORE
from satstow.formats.tables.headers import Heading
from satstow.formats.tables.headings import (
    LOAD,
    MEASURES,
    NUMBER,
    RANGE,
    SIZES,
    SUPPLY,
    SWITCH,
    TEXT,
    WEIGHT,
    folded,
    heading_words,
)
from satstow.formats.tables.notation import Notation
from satstow.formats.tables.rows import Table, cell_at, parted
from satstow.formats.units import LENGTHS, METRE, TONNE, UNITS, WEIGHTS, Measure
from satstow.model.errors import InputError, located, quoted
from satstow.model.numbers import any_decimal

_DITTO = {'"', "''", "\u3003", "\u201d", '-"-', "ditto", "same as above", "as above", "idem", "dito"}
_UNIT_COLUMNS = {"length_unit": LENGTHS, "weight_unit": WEIGHTS}
_JUDGED_ALONE = ("thickness", "net_weight", "tare")


class Entry(Fields):
    """A row, whose errors name the column as its heading has it."""

    def __init__(self, values: Mapping[str, Any], place: str, headings: Mapping[str, Heading]) -> None:
        super().__init__(values, None, place)
        self._headings = headings

    def at(self, key: str) -> str:
        return f"{self.place}, {self._headings[key].text if key in self._headings else key}"

    def holding(self, values: Mapping[str, Any]) -> "Entry":
        return Entry(values, self.place, self._headings)

    def adding(self, **values: Any) -> "Entry":
        return self.holding({**self.values, **values})


class Columns(NamedTuple):
    entries: list[Entry]
    headings: Mapping[str, Heading]  # Those that are read.
    notes: list[str]
    total_weights: list[Measure]  # What the rows of totals have under the weight.


def typed(
    table: Table, essential: Collection[str], doubts: unread.Doubts = unread.NO_DOUBTS, judged: Collection[str] = ()
) -> Columns:
    """Rows that are switched off are left out. Only the `judged` columns may lack a unit that others name."""
    with located(place=table.header_place):
        headings = _by_context(table, _preferred(table))
        rows, remarks, passed = parted(table, headings, essential)
        rows, switched_off = _enabled(table, headings, rows)
        notes = [*unread.review(table, headings, rows, doubts), *passed, *switched_off]
        headings, mentions = _with_units(table, headings, [*table.grid.rows[: table.top.stop], *remarks])
        _refuse_mixed_units(table, headings, judged)
    numeric = [h.column for key, h in headings.items() if table.schema[key].kind not in (TEXT, SWITCH)]
    notation = values.notation_of((cell_at(row, n) for row in rows for n in numeric), table.grid.separator)
    totals = []
    for row in remarks if "weight" in headings else ():
        with suppress(InputError):
            weight = headings["weight"]
            totals.append(values.measure_in(cell_at(row, weight.column), WEIGHTS, weight.unit, notation))
    width = max(map(len, table.header))
    entries = [_entry(table, headings, row, notation, width) for row in rows]
    return Columns(entries, headings, [*notes, *mentions], totals)


def _preferred(table: Table) -> dict[str, Heading]:
    every = [*table.dismissed, *(heading for headings in table.matches.values() for heading in headings)]
    table.choices.use(heading.choice for heading in every if heading.choice)
    for heading in table.dismissed:
        if heading.choice and heading.choice.meaning != IGNORE:
            raise InputError(f"this kind of list has no {quoted(heading.choice.meaning)}", "--column")
    preferred = {}
    for key, headings in table.matches.items():
        preferred[key], *others = sorted(headings, key=lambda heading: heading.rank)
        if others and others[0].rank == preferred[key].rank:
            both = f"{quoted(preferred[key].text)} and {quoted(others[0].text)}"
            advice = f"rename one, or settle it with --column '{others[0].text}=ignore'"
            raise InputError(f"the columns {both} could both be the {key.replace('_', ' ')}; {advice}")
    return preferred


def _by_context(table: Table, headings: Mapping[str, Heading]) -> dict[str, Heading]:
    """With the columns whose headings alone do not tell what they are."""
    found = dict(headings)
    settled = {heading.column for heading in (*headings.values(), *table.dismissed) if heading.choice}
    for column, title in enumerate(table.titles):
        key = None if column in settled else _in_context(table, headings, column, title)
        if key and key in table.schema and (key not in found or found[key].column == column):
            for other in [k for k, heading in found.items() if heading.column == column]:
                del found[other]
                if rivals := [heading for heading in table.matches[other] if heading.column != column]:
                    found[other] = min(rivals, key=lambda heading: heading.rank)
            found[key] = Heading(column, title, heading_words(title)[1], 0, False, 1)
    return found


def _in_context(table: Table, headings: Mapping[str, Heading], column: int, title: str) -> str | None:
    name = heading_words(title)[0]
    if name == "t" and title[0] == "T":  # A thickness beside L and W, but tonnes elsewhere.
        return "thickness" if "width" in headings and heading_words(headings["width"].text)[0] == "w" else None
    if name != "nombre" and not any(word in name for word in ("unit", "uom", "einheit", "unidad", "eenheid")):
        return None
    if not (held := {folded(str(cell_at(row, column))) for row in table.body} - {""}):
        return None
    if name == "nombre":  # A name in Spanish, and a count in French.
        return "quantity" if all(text.isdecimal() for text in held) else None
    return next((key for key, kind in _UNIT_COLUMNS.items() if all(UNITS.get(text) in kind for text in held)), None)


def _enabled(table: Table, headings: Mapping[str, Heading], rows: list[Row]) -> tuple[list[Row], list[str]]:
    notes = []
    for key, wanted in (("enabled", True), ("disabled", False)):
        if key not in headings:
            continue
        cells = [
            table.grid.merged.get((row[0], headings[key].column), cell_at(row, headings[key].column)) for row in rows
        ]
        blank = wanted and not values.are_ticks(cells)
        kept = []
        for row, cell in zip(rows, cells):
            with located(place=f"{table.grid.place(row[0])}, {headings[key].text}"):
                text = text_of(cell)
                kept += [row] * ((blank if text in ("", "-") else values.yes_or_no(text)) == wanted)
        if off := len(rows) - len(kept):
            notes.append(f"{quoted(headings[key].text)} switches {off} of the {len(rows)} rows off")
        rows = kept
    return rows, notes


def _with_units(
    table: Table, headings: Mapping[str, Heading], remarks: Sequence[Row]
) -> tuple[dict[str, Heading], list[str]]:
    """A title or a remark gives its unit to the columns that name none."""
    found, notes = dict(headings), []
    texts = [cell for _, cells in remarks for cell in cells if cell not in table.header[-1]]
    for key, kind in _measured(table, headings):
        if headings[key].unit is None and (unit := values.mentioned_unit(texts, kind)):
            found[key] = headings[key]._replace(unit=unit)
            notes.append(f"{quoted(headings[key].text)} is taken to be in {unit}, as a title or a remark says")
    return found, notes


def _measured(table: Table, headings: Mapping[str, Heading]) -> Iterator[tuple[str, str]]:
    return ((key, kind) for key in headings if (kind := table.schema[key].kind) in MEASURES)


def _refuse_mixed_units(table: Table, headings: Mapping[str, Heading], judged: Collection[str]) -> None:
    for usual, of_weight in ((METRE, False), (TONNE, True)):
        keys = [k for k, kind in _measured(table, headings) if (kind == WEIGHT) == of_weight and k not in _JUDGED_ALONE]
        named = [headings[key] for key in keys if headings[key].unit not in (None, usual)]
        bare = [headings[key] for key in keys if headings[key].unit is None and key not in judged]
        if named and bare:
            both = f"{quoted(named[0].text)} names a unit and {quoted(bare[0].text)} does not"
            raise InputError(f"{both}; give each its unit")


def _entry(table: Table, headings: Mapping[str, Heading], row: Row, notation: Notation, width: int) -> Entry:
    (number, cells), fields = row, dict[str, Any]()
    entry = Entry(fields, table.grid.place(number), headings)
    if table.grid.separator and any(cell != "" for cell in cells[width:]):
        raise InputError(f"has more values than the header's {width}; is there a stray separator?", entry.place)
    for key in sorted(headings, key=lambda key: key not in _UNIT_COLUMNS):
        kind, heading = table.schema[key].kind, headings[key]
        above = table.grid.merged.get((number, heading.column))
        if above is None and cell_at(row, heading.column) == "":  # Most cells of a ship's list are empty.
            fields[key] = None
            continue
        with located(place=entry.at(key)):
            if above is not None and kind not in (TEXT, SWITCH) and key != "thickness":
                raise InputError("is merged with the cell above; give each row its own number")
            unit, of_row = heading.unit, fields.get("weight_unit" if kind == WEIGHT else "length_unit")
            if kind in MEASURES and of_row and not (unit and key in _JUDGED_ALONE):
                unit = " and ".join(dict.fromkeys(filter(None, (unit, UNITS.get(folded(of_row), of_row)))))
            fields[key] = _value(key, kind, cell_at(row, heading.column) if above is None else above, unit, notation)
    return entry


def _value(key: str, kind: str, cell: Cell, unit: str | None, notation: Notation) -> Any:
    if key == "description":  # No answer depends on it, so nothing in it is a fault.
        return None if isinstance(cell, Unreadable) else text_of(cell) or None
    text = text_of(cell)
    if key == "id" or text == "":
        return as_typed(cell) or None
    if text.casefold() in _DITTO and key not in _UNIT_COLUMNS:
        raise InputError(f"{quoted(text)} points to another row; write the value out")
    if text.casefold() in values.NOTHING and not (key == "rotate" and text.casefold() == "none"):
        if key == "quantity":  # Accounting formats show 0 as a dash, and the default is 1.
            raise InputError(f"{quoted(text)} could mean 0 or 1; write the number")
        return None
    if kind in (TEXT, SWITCH):
        return text if kind == TEXT else values.yes_or_no(text)
    if kind == SIZES:
        return values.sizes_in(cell, unit, notation)
    if kind == RANGE:
        return span(text, unit, notation.number)
    if kind == LOAD:
        return area_load(text, unit, any_decimal if isinstance(cell, Decimal | Measure) else notation.number)
    if key == "across" and folded(text) == "never":
        return "never"
    if kind == SUPPLY and folded(text) in values.NO_LIMIT:
        return "any"
    if kind in (NUMBER, SUPPLY):
        return values.number_in(cell, unit, notation)
    return values.measure_in(cell, MEASURES[kind], unit, notation)
