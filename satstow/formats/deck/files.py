"""What --deck gives: a size, deck JSON, a layout table or a stock list."""

import re
from collections.abc import Mapping
from typing import Any

from satstow.formats import json_text
from satstow.formats.deck.loads import Part, loaded
from satstow.formats.fields import Fields
from satstow.formats.files import decode_text, is_workbook, names_a_file, read_bytes
from satstow.formats.rescaling import measured
from satstow.formats.tables import layouts, stock
from satstow.formats.tables.choices import Choices
from satstow.formats.tables.grids import readings
from satstow.formats.units import METRE, TONNE, read_units, sizes
from satstow.model.errors import InputError, located, quoted
from satstow.model.numbers import positive
from satstow.model.options import Reading
from satstow.model.units import UNSTATED, Units

_FORMS = "deck JSON, a stock list with widths and lengths, or a layout table with a row of the type 'deck'"


def deck_part(reading: Reading, choices: Choices) -> Part:
    if reading.deck is None:
        return Part({}, "--deck")
    if not names_a_file(reading.deck):
        return Part({"deck": _size(reading.deck)}, f"--deck {reading.deck}")
    with located(source=reading.deck):
        part = _from_file(read_bytes(reading.deck), reading.deck, reading.encoding, choices)
        units = UNSTATED if part.is_json else Units(METRE, TONNE)  # A table may leave its units to the list.
        loaded(Part({"items": []}, ""), part, units)  # So that its faults are laid at its own door.
        return part


def json_part(document: Mapping[str, Any], name: str) -> Part:
    units = read_units(Fields(document))
    if isinstance(code := document.get("separation"), str):
        document = {**document, "separation": [code]}
    return Part(measured(document, units), name, units=units, is_json=True)


def json_in(data: bytes, encoding: str | None) -> dict[str, Any] | None:
    if is_workbook(data) or not (text := decode_text(data, encoding)).lstrip().startswith("{"):
        return None
    return dict(json_text.loads(text))


def _size(text: str) -> dict[str, Any]:
    """WIDTHxLENGTH. A width alone leaves the length open."""
    width, *rest = re.split(r"[xX*\u00d7]", text)
    with located(place="--deck"):
        try:
            sides = sizes([width, *filter(str.strip, rest)])
        except InputError:
            sides = []
        if not sides or len(rest) > 1:
            raise InputError(f"expected WIDTHxLENGTH, such as 16x40.5 or 48x96in, got {quoted(text)}")
        for side in sides:
            positive(side.to(None, None))
    return dict(zip(("width", "length"), sides))


def _from_file(data: bytes, name: str, encoding: str | None, choices: Choices) -> Part:
    if (document := json_in(data, encoding)) is not None:
        return json_part(document, f"a size in {name}")
    grids = readings(data, encoding)
    if layout := layouts.find(grids):
        document, notes = layouts.read(layout)
    elif table := stock.find(sheets := [grid for grid in grids if stock.is_named_so(grid)] or grids, choices):
        if sum(bool(grid.name and stock.find([grid], choices)) for grid in sheets) > 1:
            raise InputError("several sheets could be the stock list; name one of them 'Stock'")
        document, notes = stock.read(table)
    else:
        raise InputError(f"is no deck layout: expected {_FORMS}")
    document["decks"] = [
        deck.adding(cost_doubt=f"{name}: {deck.values['cost_doubt']}") if "cost_doubt" in deck else deck
        for deck in document["decks"]
    ]
    return Part(document, f"a size in {name}", tuple(f"{name}: {note}" for note in (*grids[0].notes, *notes)))
