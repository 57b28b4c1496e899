"""Rectangles as CP-SAT's variables: NoOverlap2D, and a Cumulative on each axis."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.grid import Grid, Piece, Size, Spot


@dataclass(frozen=True)
class Box:
    """A piece's variables. `ways` has a Boolean for each size in which it may stand."""

    piece: Piece
    x: Any
    y: Any
    ways: dict[Size, Any]
    present: Any = True

    @property
    def width(self) -> Any:
        return sum(w * chosen for (w, _), chosen in self.ways.items())

    @property
    def length(self) -> Any:
        return sum(h * chosen for (_, h), chosen in self.ways.items())


def new_box(
    model: cp_model.CpModel, grid: Grid, piece: Piece, length: Any, longest: int, optional: bool = False
) -> Box:
    sizes = [size for size in grid.upright(piece) if size[1] <= longest]
    x = model.new_int_var(0, grid.width - min(w for w, _ in sizes), "")
    y = model.new_int_var(0, longest - min(h for _, h in sizes), "")
    if optional:
        box = Box(piece, x, y, {size: model.new_bool_var("") for size in sizes}, model.new_bool_var(""))
        model.add_exactly_one([*box.ways.values(), ~box.present])
        model.add(x + y == 0).only_enforce_if(~box.present)
    elif len(sizes) == 1:
        box = Box(piece, x, y, {sizes[0]: 1})
    else:
        turned = model.new_bool_var("")
        box = Box(piece, x, y, {sizes[0]: ~turned, sizes[1]: turned})
    model.add(x + box.width <= grid.width)
    model.add(y + box.length <= length)
    return box


def keep_apart(model: cp_model.CpModel, grid: Grid, boxes: list[Box], length: Any) -> None:
    across, along, sizes = [], [], []
    for box in boxes:
        for (w, h), chosen in box.ways.items():
            across.append(model.new_optional_fixed_size_interval_var(box.x, w, chosen, ""))
            along.append(model.new_optional_fixed_size_interval_var(box.y, h, chosen, ""))
            sizes.append((w, h))
    model.add_no_overlap_2d(across, along)
    model.add_cumulative(across, [h for _, h in sizes], length)
    model.add_cumulative(along, [w for w, _ in sizes], grid.width)


def hint(model: cp_model.CpModel, box: Box, spot: Spot) -> None:
    model.add_hint(box.x, spot.x)
    model.add_hint(box.y, spot.y)
    for size, turned in list(box.ways.items())[1:]:
        model.add_hint(turned, size == spot.size)


def spots_of(solver: cp_model.CpSolver, boxes: Iterable[Box]) -> dict[Piece, Spot]:
    return {
        box.piece: Spot(solver.value(box.x), solver.value(box.y), size)
        for box in boxes
        for size, chosen in box.ways.items()
        if solver.value(chosen)
    }
