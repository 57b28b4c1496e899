"""rectpack: the best of four of its algorithms. It proves nothing, so a failure to pack is `unknown`."""

import time

import rectpack  # type: ignore[import-untyped]

from benchmarks.peers.grid import Grid
from benchmarks.task import Answer, Task, Unsupported
from satstow.model.deck import DeckPlacement, DeckPlan, DeckProblem

ALGORITHMS = ("MaxRectsBssf", "MaxRectsBl", "SkylineMwfWm", "GuillotineBssfSas")


def solve(task: Task) -> Answer:
    deadline = time.monotonic() + task.time_limit
    grid = Grid.bare(task, ("fit", "length"))
    assert isinstance(task.problem, DeckProblem)
    locks = {item.rotate for item in task.problem.items} if task.rules.rotation else {False}
    if len(locks) > 1 or any(rule.distance for rule in task.problem.separation):
        raise Unsupported("rectpack has no separation, and turns all items or none")
    turning = locks == {True}
    if grid.length is None:
        return _shortest(grid, turning, deadline)
    placed = _fullest(grid, grid.length, turning, deadline)
    if len(placed) < len(grid.pieces):
        return Answer("unknown", placed=len(placed))
    return Answer("feasible", DeckPlan(placed))


def _shortest(grid: Grid, turning: bool, deadline: float) -> Answer:
    """Bisection on the length of the bin, starting from one so long that any algorithm fills it."""
    best = Answer("unknown")
    if not all(map(grid.upright, grid.pieces)):
        return best
    too_short, length = grid.least_length() - 1, sum(max(piece.sizes[0]) for piece in grid.pieces)
    enough = length + 1
    while too_short < length < enough and time.monotonic() < deadline:
        placed = _fullest(grid, length, turning, deadline)
        if len(placed) == len(grid.pieces):
            best = Answer("feasible", DeckPlan(placed))
            enough = int(max(p.y + p.length for p in placed) / grid.unit)
        else:
            too_short = length
        length = (too_short + enough) // 2
    return best


def _fullest(grid: Grid, length: int, turning: bool, deadline: float) -> tuple[DeckPlacement, ...]:
    best: list[tuple[int, ...]] = []
    for algorithm in ALGORITHMS:
        packer = rectpack.newPacker(pack_algo=getattr(rectpack, algorithm), rotation=turning)
        packer.add_bin(grid.width, length)
        for number, piece in enumerate(grid.pieces):
            packer.add_rect(*piece.sizes[0], number)
        packer.pack()
        best = max(best, packer.rect_list(), key=len)
        if len(best) == len(grid.pieces) or time.monotonic() > deadline:
            break
    return tuple(grid.placement(grid.pieces[number], x, y, (w, h)) for _, x, y, w, h, number in best)
