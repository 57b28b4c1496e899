"""A plan as a CSV of placements, one a row, with the field names of plan JSON as its header."""

import csv
import io
from typing import Any

from satstow.formats.fields import Fields
from satstow.model.errors import InputError, quoted

_NAMES = {"item": "id", "name": "id", "container": "id", "w": "width", "h": "length", "height": "length"}
_NUMBERS = ("x", "y", "width", "length")
_SWITCHES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def placement_rows(text: str) -> list[Fields] | None:
    """None if the text is no such table."""
    for separator in ",;\t":
        try:
            rows = [(n, row) for n, row in enumerate(csv.reader(io.StringIO(text), delimiter=separator), 1) if any(row)]
        except csv.Error:
            continue
        header = [_NAMES.get(name := cell.strip().lower(), name) for _, row in rows[:1] for cell in row]
        if "id" in header and ({"x", "y"} <= set(header) or {"stack", "tier"} <= set(header)):
            return [_entry(header, row, f"line {number}", separator) for number, row in rows[1:]]
    return None


def _entry(header: list[str], row: list[str], place: str, separator: str) -> Fields:
    if any(row[len(header) :]):
        raise InputError(f"has {len(row)} values, and the header has {len(header)}", place)
    values: dict[str, Any] = {name: cell.strip() or None for name, cell in zip(header, row)}
    for name in _NUMBERS if separator != "," else ():
        values[name] = values.get(name) and values[name].replace(",", ".")
    if word := values.get("rotated"):
        if word.lower() not in _SWITCHES:
            raise InputError(f"rotated must be true or false, got {quoted(word)}", place)
        values["rotated"] = _SWITCHES[word.lower()]
    return Fields(values, None, place)
