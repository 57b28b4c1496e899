"""A width, the number of items, then one size a line: the classic strip packing files and the VLSI course's.

The present-wrapping course's files are the same, with a length after the width.
"""

import re
from collections.abc import Sequence
from itertools import islice

from satstow.formats.lines import Line, counted, data_lines
from satstow.model.deck import Deck, DeckProblem, Item
from satstow.model.errors import InputError, quoted
from satstow.model.numbers import positive

_START = re.compile(r"(?:\s*+#[^\n]*+)*+\s*+[+-]?[0-9.]")
_COMMA_ALONE = re.compile(r"[^\s;,]+,[^\s;,]+")


def recognises(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str) -> DeckProblem:
    lines = data_lines(text)
    head = list(islice(lines, 2))
    if len(head) < 2:
        raise InputError("a strip file needs the strip's width, the number of items, and then their sizes")
    rows = counted(head[1], lines, "items")
    sizes = [line.columns("width", "length") for line in rows]
    items = (Item(str(n), s.read("width", positive), s.read("length", positive)) for n, s in enumerate(sizes, 1))
    return DeckProblem((_deck(head[0], rows),), tuple(items))


def _deck(line: Line, rows: Sequence[Line]) -> Deck:
    if _COMMA_ALONE.fullmatch(line.text) and not all(_COMMA_ALONE.fullmatch(row.text) for row in rows):
        choices = f"{line.text.replace(',', '.')} for a strip, or {line.text.replace(',', ' ')} for a sheet"
        raise InputError(f"the comma in {quoted(line.text)} is ambiguous; write {choices[:100]}", line.place)
    size = line.columns("strip width", "length", optional=1)
    return Deck(size.read("strip width", positive), size.read("length", positive) if "length" in size.words else None)
