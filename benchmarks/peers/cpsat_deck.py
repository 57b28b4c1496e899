"""Decks in CP-SAT: NoOverlap2D, a Cumulative on each axis, identical items ordered, the mirror images removed."""

import math
import time
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat import run
from benchmarks.peers.grid import Grid, Piece, Size
from benchmarks.task import Answer, Task
from satstow.model.deck import DeckPlan

# CP-SAT's stronger reasoning on rectangles, which is off by default.
_PACKING = {
    "use_energetic_reasoning_in_no_overlap_2d": True,
    "use_timetabling_in_no_overlap_2d": True,
    "use_area_energetic_reasoning_in_no_overlap_2d": True,
}


@dataclass(frozen=True)
class Box:
    """A piece's variables. `ways` has a Boolean for each size in which it may stand."""

    piece: Piece
    x: Any
    y: Any
    ways: dict[Size, Any]

    @property
    def width(self) -> Any:
        return sum(w * chosen for (w, _), chosen in self.ways.items())

    @property
    def length(self) -> Any:
        return sum(h * chosen for (_, h), chosen in self.ways.items())


def solve(task: Task, workers: int, packing: bool = False) -> Answer:
    deadline = time.monotonic() + task.time_limit
    grid = Grid(task)
    if not all(map(grid.upright, grid.pieces)):
        return Answer("infeasible")
    model = cp_model.CpModel()
    longest = grid.shelf_length() if grid.length is None else grid.length
    length = model.new_int_var(grid.least_length(), longest, "") if grid.length is None else longest
    boxes = [_box(model, grid, piece, length, longest) for piece in grid.pieces]
    _keep_apart(model, grid, boxes, length)
    _separate_classes(model, grid, boxes)
    _break_symmetry(model, grid, boxes, length, longest)
    if grid.length is None:
        model.minimize(length)
    status, solver = run(model, deadline, workers, **(_PACKING if packing else {}))
    if status in ("infeasible", "unknown"):
        return Answer(status)
    placements = (
        grid.placement(box.piece, solver.value(box.x), solver.value(box.y), size)
        for box in boxes
        for size, chosen in box.ways.items()
        if solver.value(chosen)
    )
    plan = DeckPlan(tuple(placements))
    if grid.length is not None:
        return Answer("feasible", plan)
    return Answer(status, plan, grid.real(math.ceil(solver.best_objective_bound - 1e-6)))


def _box(model: cp_model.CpModel, grid: Grid, piece: Piece, length: Any, longest: int) -> Box:
    sizes = [size for size in grid.upright(piece) if size[1] <= longest]
    x = model.new_int_var(0, grid.width - min(w for w, _ in sizes), "")
    y = model.new_int_var(0, longest - min(h for _, h in sizes), "")
    if len(sizes) == 1:
        box = Box(piece, x, y, {sizes[0]: 1})
    else:
        turned = model.new_bool_var("")
        box = Box(piece, x, y, {sizes[0]: ~turned, sizes[1]: turned})
    model.add(x + box.width <= grid.width)
    model.add(y + box.length <= length)
    return box


def _keep_apart(model: cp_model.CpModel, grid: Grid, boxes: list[Box], length: Any) -> None:
    across, along, sizes = [], [], []
    for box in boxes:
        for (w, h), chosen in box.ways.items():
            across.append(model.new_optional_fixed_size_interval_var(box.x, w, chosen, ""))
            along.append(model.new_optional_fixed_size_interval_var(box.y, h, chosen, ""))
            sizes.append((w, h))
    model.add_no_overlap_2d(across, along)
    model.add_cumulative(across, [h for _, h in sizes], length)
    model.add_cumulative(along, [w for w, _ in sizes], grid.width)


def _separate_classes(model: cp_model.CpModel, grid: Grid, boxes: list[Box]) -> None:
    for first, second in combinations(boxes, 2):
        if distance := grid.distance(first.piece, second.piece):
            sides = []
            for a, b in ((first, second), (second, first)):
                for apart in (a.x + a.width + distance <= b.x, a.y + a.length + distance <= b.y):
                    sides.append(model.new_bool_var(""))
                    model.add(apart).only_enforce_if(sides[-1])
            model.add_bool_or(sides)


def _break_symmetry(model: cp_model.CpModel, grid: Grid, boxes: list[Box], length: Any, longest: int) -> None:
    """Identical pieces go by x, then y. Some mirror image has the first of the largest in the lower left quadrant."""
    kinds = defaultdict(list)
    for box in boxes:
        kinds[frozenset(box.ways), box.piece.item.cargo_class].append(box)
    for alike in kinds.values():
        for a, b in pairwise(alike):
            model.add(a.x <= b.x)
            model.add(a.x * longest + a.y < b.x * longest + b.y)
    largest = max(boxes, key=lambda box: box.piece.area)
    model.add(2 * largest.x + largest.width <= grid.width)
    model.add(2 * largest.y + largest.length <= length)
