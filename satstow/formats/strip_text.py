"""The classic strip packing files: the strip's width, the number of items, then one size a line."""

import re
from itertools import islice

from satstow.formats.lines import filled_lines
from satstow.model.deck import Deck, DeckProblem, Item
from satstow.model.errors import InputError, located
from satstow.model.numbers import check_count, positive, whole

_START = re.compile(r"(?:\s*+#[^\n]*+)*+\s*+[+-]?[0-9.]")


def recognises(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str) -> DeckProblem:
    lines = (line for line in filled_lines(text) if not line.text.startswith("#"))
    head = list(islice(lines, 2))
    if len(head) < 2:
        raise InputError("a strip file needs the strip's width, the number of items, and then their sizes")
    width = head[0].columns("strip width").read("strip width", positive)
    count = head[1].columns("number of items").read("number of items", whole)
    with located(place=head[1].place):
        check_count(count, "items")
    sizes = [line.columns("width", "length") for line in islice(lines, count)]
    listed = len(sizes) + sum(1 for _ in lines)
    if listed != count:
        raise InputError(f"{count} items are declared, but {listed} are listed", head[1].place)
    items = (Item(str(n), s.read("width", positive), s.read("length", positive)) for n, s in enumerate(sizes, 1))
    return DeckProblem((Deck(width, None),), tuple(items))
