"""A deck's plans as other programs print them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from satstow.formats.fields import label, sequence
from satstow.formats.other_plans import ARRAY, CONTAINER, Document
from satstow.model.deck import DeckProblem, Item
from satstow.model.errors import InputError, located
from satstow.model.numbers import EXACT, any_decimal, whole

EDGES = ("Left", "Right", "Bottom", "Top")
_FIELD = re.compile(r"\b(\w{1,20})\s*=\s*([^\s,]+)")


def from_edges(document: Mapping[str, Any], problem: DeckProblem) -> Document:
    """CSPLib's form: each edge of each item, in the instance's order. The edges say all that `orientation` does."""
    items, given = problem.items, {str(key).capitalize(): value for key, value in document.items()}
    columns = []
    for name in EDGES:
        with located(place=name):
            if name not in given:
                raise InputError(f"is missing; the form needs {', '.join(EDGES)}")
            columns.append([any_decimal(value) for value in sequence(given[name])])
            if len(columns[-1]) != len(items):
                raise InputError(f"has {len(columns[-1])} values, and the instance has {len(items)} items")
    placements = [
        {"id": item.id, "x": x, "y": y, "width": EXACT.subtract(right, x), "length": EXACT.subtract(top, y)}
        for item, x, right, y, top in zip(items, *columns)
    ]
    return {"placements": placements, "objective": given.get("Objective")}


def edge_arrays(text: str, problem: DeckProblem) -> Document:
    """A Python dict or MiniZinc's output. Of several solutions the last counts."""
    return from_edges({name: values.replace(",", " ").split() for name, values in ARRAY.findall(text)}, problem)


def container_lines(text: str, problem: DeckProblem) -> Document:
    """Containers count from 0, unless their numbers run from 1 to the number of items."""
    items, lines = problem.items, [(int(number), rest) for number, rest in CONTAINER.findall(text)]
    numbers = [number for number, _ in lines]
    first = int(min(numbers) > 0 and max(numbers) == len(items))
    placements = []
    for number, rest in lines:
        with located(place=f"Container {number}"):
            if number - first >= len(items):
                raise InputError(f"the instance has only {len(items)} items")
            fields = {name.lower(): value for name, value in _FIELD.findall(rest)}
            if not fields.keys() >= {"x", "y"}:
                raise InputError("expected x = ..., y = ...")
            numeric = {name: any_decimal(fields[name]) for name in ("x", "y", "width", "length") if name in fields}
        placements.append({"id": items[number - first].id, **numeric})
    return {"placements": placements}


def from_rect_list(rows: Sequence[Any], problem: DeckProblem) -> Document:
    """rectpack's (bin, x, y, width, height, rid). A rid is an id or a position from 0; without, sizes decide."""
    items, placements = problem.items, list[Document]()
    for index, row in enumerate(rows):
        with located(place=f"[{index}]"):
            if len(sequence(row)) != 6:
                raise InputError("expected bin, x, y, width, height and rid")
            sizes = dict(zip(("x", "y", "width", "length"), map(any_decimal, row[1:5])))
            placements.append({"id": None if row[5] is None else label(row[5]), "deck": whole(row[0]) + 1, **sizes})
    readings = [{item.id: item for item in items}, {str(n): item for n, item in enumerate(items)}]
    named = max(readings, key=lambda reading: sum(_same_size(reading.get(p["id"]), p) for p in placements))
    used = {named[p["id"]].id for p in placements if p["id"] in named}
    spare = defaultdict(list)
    for item in sorted((item for item in reversed(items) if item.id not in used), key=lambda item: not item.rotate):
        spare[_rounded(item.width, item.length)].append(item)
    for index, p in enumerate(placements):
        if p["id"] is None:
            alike = spare[_rounded(p["width"], p["length"])] or spare[_rounded(p["length"], p["width"])]
            p["id"] = alike.pop().id if alike else f"rectangle {index}"
        elif p["id"] in named:
            p["id"] = named[p["id"]].id
    return {"placements": placements}


def _rounded(*sizes: Decimal) -> tuple[float, ...]:
    return tuple(round(float(size), 6) for size in sizes)


def _same_size(item: Item | None, placement: Document) -> bool:
    placed = sorted(_rounded(placement["width"], placement["length"]))
    return item is not None and sorted(_rounded(item.width, item.length)) == placed
