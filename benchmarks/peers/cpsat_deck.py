"""Decks in CP-SAT: NoOverlap2D, a Cumulative on each axis, identical items ordered, the mirror images removed."""

import math
import time
from collections import defaultdict
from decimal import Decimal
from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat import run
from benchmarks.peers.cpsat_bins import fewest_decks
from benchmarks.peers.cpsat_boxes import Box, hint, keep_apart, new_box, spots_of
from benchmarks.peers.cpsat_carriage import carry
from benchmarks.peers.grid import Grid, Piece, Spot
from benchmarks.task import Answer, Task, Unsupported
from satstow.model.deck import DeckPlan
from satstow.model.numbers import common_unit, steps

# CP-SAT's stronger reasoning on rectangles, which is off by default.
_PACKING = {
    "use_energetic_reasoning_in_no_overlap_2d": True,
    "use_timetabling_in_no_overlap_2d": True,
    "use_area_energetic_reasoning_in_no_overlap_2d": True,
}

_MOST_PIECES = 2000
# On a strip this wide nothing is proved, so a plan to start from is worth more than the removal of mirror images.
_FINE_WIDTH = 10_000


def solve(task: Task, workers: int, packing: bool = False) -> Answer:
    deadline, parameters = time.monotonic() + task.time_limit, _PACKING if packing else {}
    objective = task.rules.objective
    grid = Grid.bare(task, ("fit", "length", "value", "decks"), carried=objective == "fit")
    deck = grid.problem.decks[0]
    if len(grid.pieces) > _MOST_PIECES:
        raise Unsupported("too many pieces for a variable each")
    if not all(grid.upright(piece) for piece in grid.pieces if objective != "value" or piece.item.required):
        return Answer("unknown" if grid.rounded else "infeasible")
    if objective == "decks":
        return fewest_decks(grid, deadline, workers, **parameters)
    model = cp_model.CpModel()
    longest = grid.shelf_length() if grid.length is None else grid.length
    length = model.new_int_var(grid.least_length(), longest, "") if grid.length is None else longest
    boxes = [
        new_box(model, grid, piece, length, longest, optional=objective == "value" and not piece.item.required)
        for piece in grid.pieces
        if grid.upright(piece)
    ]
    keep_apart(model, grid, boxes, length)
    _separate_classes(model, grid, boxes)
    start = grid.shelves() if objective == "length" and grid.width > _FINE_WIDTH and not grid.separated else {}
    if start:
        model.add_hint(length, max(spot.y + spot.size[1] for spot in start.values()))
        for box in boxes:
            hint(model, box, start[box.piece])
    elif deck.exit or deck.balance:
        carry(model, grid, boxes)
    elif boxes:
        _break_symmetry(model, grid, boxes, length, longest, by_value=objective == "value")
    if objective == "length":
        model.minimize(length)
    unit = _maximise_value(model, boxes, grid.width * longest) if objective == "value" else grid.unit
    status, solver = run(model, deadline, workers, **parameters)
    if status == "infeasible" and deck.balance:  # A window may need places between those of the grid.
        return Answer("unknown")
    if status in ("infeasible", "unknown"):
        return Answer("feasible", _plan(grid, start), settled_by="shelves") if start else Answer(status)
    plan = _plan(grid, spots_of(solver, boxes))
    if objective == "fit" or grid.rounded:
        return Answer("feasible", plan)
    bound = solver.best_objective_bound
    return Answer(status, plan, unit * (math.floor(bound + 1e-6) if objective == "value" else math.ceil(bound - 1e-6)))


def _plan(grid: Grid, spots: dict[Piece, Spot]) -> DeckPlan:
    left = tuple(piece.item.id for piece in grid.pieces if piece not in spots)
    return DeckPlan(tuple(grid.placement(piece, *spot) for piece, spot in spots.items()), left)


def _maximise_value(model: cp_model.CpModel, boxes: list[Box], area: int) -> Decimal:
    """Returns the unit of the objective. The row for the area gives the linear relaxation its knapsack bound."""
    unit = common_unit(box.piece.item.worth for box in boxes)
    model.add(sum(box.piece.area * box.present for box in boxes) <= area)
    model.maximize(sum(steps(box.piece.item.worth, unit) * box.present for box in boxes))
    return unit


def _separate_classes(model: cp_model.CpModel, grid: Grid, boxes: list[Box]) -> None:
    for first, second in combinations(boxes if grid.separated else (), 2):
        if distance := grid.distance(first.piece, second.piece):
            sides = []
            for a, b in ((first, second), (second, first)):
                for apart in (a.x + a.width + distance <= b.x, a.y + a.length + distance <= b.y):
                    sides.append(model.new_bool_var(""))
                    model.add(apart).only_enforce_if(sides[-1])
            model.add_bool_or(sides).only_enforce_if([first.present, second.present])


def _break_symmetry(
    model: cp_model.CpModel, grid: Grid, boxes: list[Box], length: Any, longest: int, by_value: bool
) -> None:
    """Identical pieces go by x, then y. Some mirror image has the first of the largest in the lower left quadrant."""
    kinds = defaultdict(list)
    for box in boxes:
        item = box.piece.item
        kinds[frozenset(box.ways), item.cargo_class, by_value and (item.worth, item.required)].append(box)
    for alike in kinds.values():
        for a, b in pairwise(alike):
            model.add_implication(b.present, a.present)
            model.add(a.x <= b.x).only_enforce_if(b.present)
            model.add(a.x * longest + a.y < b.x * longest + b.y).only_enforce_if(b.present)
    largest = max(boxes, key=lambda box: box.piece.area)
    model.add(2 * largest.x + largest.width <= grid.width)
    model.add(2 * largest.y + largest.length <= length)
