"""Plans as other programs and papers print them. Each reader gives the fields of plan JSON, which is then read."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from satstow.formats.fields import label, sequence
from satstow.formats.lines import line_at
from satstow.model.bay import AFT, BOTH, FORE, Bay
from satstow.model.deck import DeckProblem, Item
from satstow.model.errors import InputError, located
from satstow.model.numbers import EXACT, any_decimal, show, whole
from satstow.model.outcome import Problem

Document = dict[str, Any]

EDGES = ("Left", "Right", "Bottom", "Top")
_ARRAY = re.compile(r"""\b(Left|Right|Bottom|Top)['"]?\s*[:=]\s*(?:array1d\([^,\[]{0,40},\s*)?\[([^\[\]]*)\]""", re.I)
_CONTAINER = re.compile(r"^[ \t]*Container[ \t]+(\d{1,9})[ \t]*:(.*)$", re.I | re.M)
_FIELD = re.compile(r"\b(\w{1,20})\s*=\s*([^\s,]+)")
_OBJECTIVE = re.compile(r"\bObjective(?: value)?[ \t]*[:=][ \t]*([-+.0-9eE]+)", re.I)
_CELL = re.compile(r"\bC\( *(\d{1,9}) *, *(\d{1,9}) *, *(\d{1,9}) *\)[ \t]*[:=][ \t]*(\S*)")
_CELL_START = re.compile(r"\bC\( *\d")
_ALMOST = Decimal("0.001")  # How far from 0 or 1 a MIP solver leaves a binary variable.


def from_text(text: str, problem: Problem) -> Document | None:
    """None if the text is in none of these forms."""
    text = unicodedata.normalize("NFKC", text)  # Text copied from a page has other kinds of space.
    readers = [
        read
        for pattern, read in ((_ARRAY, _edge_arrays), (_CONTAINER, _container_lines), (_CELL_START, _cell_listing))
        if pattern.search(text)
    ]
    if len(readers) > 1:
        raise InputError("holds plans in two forms; keep the one that is to be checked")
    if not readers:
        return None
    claims = _OBJECTIVE.findall(text)
    return readers[0](text, problem) | ({"objective": claims[-1]} if claims else {})


def has_edges(document: object) -> bool:
    return (
        isinstance(document, Mapping) and "placements" not in document and "left" in map(str.lower, map(str, document))
    )


def from_edges(document: Mapping[str, Any], problem: Problem) -> Document:
    """CSPLib's form: each edge of each item, in the instance's order. The edges say all that `orientation` does."""
    items, given = _items(problem), {str(key).capitalize(): value for key, value in document.items()}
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


def _edge_arrays(text: str, problem: Problem) -> Document:
    """A Python dict or MiniZinc's output. Of several solutions the last counts."""
    return from_edges({name: values.replace(",", " ").split() for name, values in _ARRAY.findall(text)}, problem)


def _container_lines(text: str, problem: Problem) -> Document:
    """Containers count from 0, unless their numbers run from 1 to the number of items."""
    items, lines = _items(problem), [(int(number), rest) for number, rest in _CONTAINER.findall(text)]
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


def _cell_listing(text: str, problem: Problem) -> Document:
    """C(j,k,i) puts container i in stack j, tier k. It names no slots, so 20' take those that are free."""
    if not isinstance(problem, Bay):
        raise InputError("this is a stowage plan, but the instance is a deck")
    for start in _CELL_START.finditer(text):
        if not _CELL.match(text, start.start()):
            raise InputError("expected C(stack,tier,container) : value", line_at(text, start.start()))
    cells = defaultdict(list)
    for stack, tier, number, value in _CELL.findall(text):
        with located(place=f"C({stack},{tier},{number})"):
            if not 1 <= int(number) <= len(problem.containers):
                raise InputError(f"the instance has containers 1 to {len(problem.containers)}")
            if (amount := any_decimal(value.rstrip(",;"))) > _ALMOST:
                if abs(amount - 1) > _ALMOST:
                    raise InputError(f"is {show(amount)}: this is a relaxation, not a plan")
                cells[int(stack), int(tier)].append(problem.containers[int(number) - 1])
    placements = []
    for (stack, tier), containers in cells.items():
        takes = problem.stacks[stack - 1].cells[tier - 1].takes if _has_cell(problem, stack, tier) else ()
        taken = {c.on_board.slot for c in containers if c.on_board}
        free = sorted({FORE, AFT} - taken, key=lambda slot: (slot in takes, slot == FORE))
        for c in sorted(containers, key=lambda c: not c.plugged):
            plugs = problem.stacks[stack - 1].cells[tier - 1].plugs if takes and c.plugged else ()
            free.sort(key=lambda slot: slot in plugs)
            slot = c.on_board.slot if c.on_board else BOTH if c.length == 40 else free.pop() if free else FORE
            placements.append({"id": c.id, "stack": stack, "tier": tier, "slot": slot})
    return {"placements": placements}


def _has_cell(bay: Bay, stack: int, tier: int) -> bool:
    return 1 <= stack <= len(bay.stacks) and 1 <= tier <= len(bay.stacks[stack - 1].cells)


def is_rect_list(document: object) -> bool:
    return isinstance(document, list) and bool(document) and isinstance(document[0], list | tuple)


def from_rect_list(rows: Sequence[Any], problem: Problem) -> Document:
    """rectpack's (bin, x, y, width, height, rid). A rid is an id or a position from 0; without, sizes decide."""
    items, placements = _items(problem), list[Document]()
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


def _items(problem: Problem) -> tuple[Item, ...]:
    if not isinstance(problem, DeckProblem):
        raise InputError("this is a deck plan, but the instance is a bay")
    return problem.items
