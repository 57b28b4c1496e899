"""Finishes the skyline's near misses: SAT repacks a window of the layout so that one more piece goes in.

This is large neighbourhood search (Shaw, 1998). The pieces outside the window stay put, so a failure proves nothing.
"""

import random
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, replace

from satstow.encodings.deck import encode_packing
from satstow.encodings.deck.packing import AXES, Box, Layout, Packing, Piece, Shape, Sheet, Spot, X, Y, boxes
from satstow.encodings.deck.size import pair_clauses
from satstow.encodings.deck.variables import read_layout
from satstow.model.options import Search, Tuning
from satstow.solvers.backends.sat import SatFormula
from satstow.solvers.deck.bounds.counting import free_area
from satstow.solvers.deck.questions import Found, Steps
from satstow.solvers.deck.search.multi_start import NearMiss
from satstow.solvers.race.turns import IDLE

_FEWEST_FREED, _MOST_FREED = 3, 16
_MOST_CLAUSES = 150_000
_EFFORT = 0.05
_PLAIN = Tuning(without=("waste",))


@dataclass
class Windows:
    near_miss: NearMiss
    search: Search

    def __call__(self, packing: Packing) -> Steps:
        if packing.touching or packing.carried:
            return None
        while self.near_miss.packing != packing:
            yield IDLE
        chance, layout = random.Random(self.search.seed), self.near_miss.layout
        while not _answers(packing, layout):
            layout = yield from self.repacked(packing, layout, chance)
            if self.near_miss.packing == packing and _lacking(packing, self.near_miss.layout) < _lacking(
                packing, layout
            ):
                layout = self.near_miss.layout
        return Found("skyline and sat", layout)

    def repacked(self, packing: Packing, layout: Layout, chance: random.Random) -> Generator[float, None, Layout]:
        """One attempt. The newcomer may displace a lesser piece. The old places are the solver's first guesses."""
        yield 2e-4 + 1e-5 * len(layout)
        placed = list(boxes(packing, layout))
        newcomer = chance.choice([n for n, spot in enumerate(layout) if not spot])
        if material := packing.pieces[newcomer].material:
            barred = {sheet for n, sheet, _ in placed if packing.pieces[n].material not in (0, material)}
            placed = [entry for entry in placed if entry[1] not in barred and packing.sheets[entry[1]].takes(material)]
        if not placed:
            return layout
        # The skyline leaves its free space at the far end, or at the far side when it has worked sideways.
        _, sheet, centre = max(chance.choices(placed, k=3), key=lambda entry: (entry[1], sum(entry[2].high)))
        near = sorted((entry for entry in placed if entry[1] == sheet), key=lambda entry: _distance(entry[2], centre))
        freed = [n for n, _, _ in near[: chance.randint(_FEWEST_FREED, _MOST_FREED)]]
        window = _around([box for _, _, box in near[: len(freed)]], packing.pieces[newcomer], packing.sheets[sheet])
        lesser = [n for n in freed if _merit(packing.pieces[n]) < _merit(packing.pieces[newcomer])]
        displaced = chance.choice(lesser) if lesser and chance.random() < 0.6 else None
        moving = [n for n in (*freed, newcomer) if n != displaced]
        part = _part(packing, sheet, window, moving, [(n, box) for n, _, box in near[len(freed) :]])
        if sum(piece.area for piece in part.pieces) > free_area(part) or pair_clauses(part, _PLAIN) > _MOST_CLAUSES:
            return layout
        with closing(SatFormula(seed=self.search.seed)) as formula:
            variables = encode_packing(formula, part, _PLAIN)
            formula.set_phases(variables.phases([_moved(layout[n], 0, window.low, -1) for n in moving]))
            solved = formula.solve(_EFFORT)
            yield formula.spent + 1.5e-6 * formula.constraints_by_family.total()
            if not solved:
                return layout
            spots = dict(zip(moving, read_layout(variables.legend(), formula.assignment())))
        return [
            _moved(spots.get(n), sheet, window.low, 1) if n in (*freed, newcomer) else s for n, s in enumerate(layout)
        ]


def _answers(packing: Packing, layout: Layout) -> bool:
    left_out = [piece for piece, spot in zip(packing.pieces, layout) if not spot]
    spared = packing.max_cost is None or sum(piece.value for piece in left_out) <= packing.max_cost
    return spared and not any(piece.required for piece in left_out)


def _merit(piece: Piece) -> tuple[int, int]:
    return (piece.area, 0) if piece.required else (0, piece.value)


def _lacking(packing: Packing, layout: Layout) -> list[int]:
    return [sum(merits) for merits in zip(*(_merit(p) for p, spot in zip(packing.pieces, layout) if not spot))]


def _distance(box: Box, other: Box) -> int:
    return max(abs(box.low[a] + box.high[a] - other.low[a] - other.high[a]) for a in AXES)


def _around(freed: list[Box], newcomer: Piece, sheet: Sheet) -> Box:
    """The freed pieces' extent, with room for the newcomer on the far sides."""
    x0, y0 = (min(box.low[a] for box in freed) for a in AXES)
    x1, y1 = (min(max(box.high[a] for box in freed) + max(newcomer.shapes[0]), sheet.size[a]) for a in AXES)
    return Box((x0, y0), (x1, y1))


def _moved(spot: Spot | None, sheet: int, by: Shape, sign: int) -> Spot | None:
    return spot and Spot(sheet, spot.x + sign * by[X], spot.y + sign * by[Y], spot.shape)


def _part(packing: Packing, number: int, window: Box, moving: list[int], staying: list[tuple[int, Box]]) -> Packing:
    """The window as a packing of its own, in which the pieces that stay are obstacles."""

    def shifted(box: Box) -> Box:
        low, high = ((point[X] - window.low[X], point[Y] - window.low[Y]) for point in (box.low, box.high))
        return Box(low, high, box.group)

    def matters(box: Box) -> bool:
        reach = max(packing.gaps[box.group])
        return all(box.low[a] - reach < window.high[a] and window.low[a] < box.high[a] + reach for a in AXES)

    def inside(piece: Piece) -> Piece:
        room = shifted(packing.room(piece, number))
        zone = room._replace(low=(max(room.low[X], 0), max(room.low[Y], 0))) if piece.zone else None
        return piece._replace(required=True, value=0, zone=zone, only_sheet=None)

    sheet = packing.sheets[number]
    obstacles = tuple(shifted(box) for box in (*sheet.obstacles, *(box for _, box in staying)) if matters(box))
    spare = None if sheet.max_weight is None else sheet.max_weight - sum(packing.pieces[n].weight for n, _ in staying)
    pieces = tuple(inside(packing.pieces[n]) for n in moving)
    material = max([sheet.material, *(packing.pieces[n].material for n, _ in staying)])
    part = Sheet(shifted(window).high, obstacles, spare, material)
    return replace(packing, pieces=pieces, sheets=(part,), objective="fit", max_cost=None)
