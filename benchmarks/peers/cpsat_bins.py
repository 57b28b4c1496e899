"""The fewest decks in CP-SAT: the decks laid end to end, so that one NoOverlap2D and two Cumulatives hold them all."""

import math
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat import run
from benchmarks.peers.cpsat_boxes import hint, keep_apart, new_box, spots_of
from benchmarks.peers.grid import Grid, Piece, Spot
from benchmarks.task import Answer, Unsupported
from satstow.model.deck import DeckPlan


def fewest_decks(grid: Grid, deadline: float, workers: int, **parameters: bool) -> Answer:
    """Starts from a plan in shelves, which is also the answer if CP-SAT has no time to read it."""
    if grid.separated or grid.length is None:
        raise Unsupported("no separation across several decks")
    length, model = grid.length, cp_model.CpModel()
    alike = grid.alike()
    large = [piece for pieces in alike for piece in pieces if _is_large(grid, piece, length)]
    start = _in_order(grid.shelves(), large, alike, length)
    most = max(spot.y for spot in start.values()) // length + 1
    by_area = -(-sum(piece.area for piece in grid.pieces) // (grid.width * length))
    decks = model.new_int_var(max(len(large), by_area), most, "")
    model.add_hint(decks, most)
    boxes = {piece: new_box(model, grid, piece, decks * length, most * length) for piece in grid.pieces}
    for piece, box in boxes.items():
        deck = large.index(piece) if piece in large else model.new_int_var(0, most - 1, "")
        model.add(box.y >= deck * length)
        model.add(box.y + box.length <= (deck + 1) * length)
        hint(model, box, start[piece])
        if piece not in large:
            model.add(deck < decks)
            model.add_hint(deck, start[piece].y // length)
    for pieces in alike:
        for first, second in pairwise(pieces):
            model.add(boxes[first].y <= boxes[second].y)
    keep_apart(model, grid, list(boxes.values()), decks * length)
    model.minimize(decks)
    status, solver = run(model, deadline, workers, **parameters)
    spots = start if status == "unknown" else spots_of(solver, boxes.values())
    plan = DeckPlan(
        tuple(
            replace(grid.placement(p, x, y % length, size), deck=y // length + 1) for p, (x, y, size) in spots.items()
        )
    )
    if status == "unknown":
        return Answer("feasible", plan, settled_by="shelves")
    return Answer(status, plan, Decimal(math.ceil(solver.best_objective_bound - 1e-6)))


def _is_large(grid: Grid, piece: Piece, length: int) -> bool:
    """No two such pieces share a deck, so each can be given one in advance."""
    return all(2 * w > grid.width and 2 * h > length for w, h in grid.upright(piece))


def _in_order(spots: dict[Piece, Spot], large: list[Piece], alike: list[list[Piece]], length: int) -> dict[Piece, Spot]:
    """The same plan as the model wants it: the large pieces' decks first, and identical pieces by y."""
    old = dict.fromkeys(spots[piece].y // length for piece in (*large, *spots))
    new = {deck: number for number, deck in enumerate(old)}
    moved = {piece: spot._replace(y=new[spot.y // length] * length + spot.y % length) for piece, spot in spots.items()}
    return {
        piece: spot
        for pieces in alike
        for piece, spot in zip(pieces, sorted(map(moved.get, pieces), key=lambda s: s.y))
    }
