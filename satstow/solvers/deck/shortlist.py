"""For `value`: choose the pieces that are worth most for the room they take, and ask the skyline to fit just those.

Given all pieces, the skyline takes whatever fits a gap well, however little it is worth.
"""

import math
import random
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

from satstow.encodings.deck.packing import Layout, Packing, Piece
from satstow.solvers.board import Board
from satstow.solvers.deck.bounds import free_area
from satstow.solvers.deck.local_search import LocalSearch
from satstow.solvers.deck.pushing import pushed
from satstow.solvers.deck.questions import Found

_FIRST_SPARE = 0.1  # The share of the room that a list leaves free.
_FIRST_PATIENCE = 0.05  # Nominal seconds for one list.
_BLUR = 0.1


@dataclass
class Shortlist:
    """A strategy. A list that fits is followed by a fuller one, and one that does not by a looser one."""

    packing: Packing
    search: LocalSearch

    def __call__(self, board: Board) -> Iterator[float]:
        packing, chance = self.packing, random.Random(self.search.seed)
        room = sum(free_area(replace(packing, sheets=(sheet,))) for sheet in packing.sheets)
        strength = sum(math.inf if sheet.max_weight is None else sheet.max_weight for sheet in packing.sheets)
        fitting = {piece for piece in set(packing.pieces) if packing.fitting_shapes(piece)}
        spare, patience = _FIRST_SPARE, _FIRST_PATIENCE
        while not board.settled:
            chosen = self._chosen(fitting, room * (1 - spare), strength, chance)
            cost = sum(piece.value for piece in packing.pieces) - sum(packing.pieces[n].value for n in chosen)
            yield 1e-3 + 5e-6 * len(packing.pieces)
            if not chosen or cost >= board.cost:
                spare *= 0.8
            elif layout := (yield from self._fitted(chosen, patience)):
                board.offer(layout, packing.cost(layout), "skyline")
                spare *= 0.6
            else:
                spare, patience = min(1.3 * spare + 0.002, 0.9), 1.1 * patience

    def _chosen(self, fitting: set[Piece], room: float, strength: float, chance: random.Random) -> list[int]:
        """A greedy knapsack, blurred so that the lists differ."""
        pieces, chosen = self.packing.pieces, []
        takes = [piece.area / max(room, 1) + piece.weight / max(strength, 1) for piece in pieces]
        merits = [piece.value / taken * chance.uniform(1 - _BLUR, 1) for piece, taken in zip(pieces, takes)]
        for n in sorted(range(len(pieces)), key=lambda n: (not pieces[n].required, -merits[n])):
            piece = pieces[n]
            if piece.required or (piece in fitting and piece.area <= room and piece.weight <= strength):
                room, strength = room - piece.area, strength - piece.weight
                chosen.append(n)
        return chosen

    def _fitted(self, chosen: list[int], patience: float) -> Generator[float, None, Layout | None]:
        packing = self.packing
        pieces = tuple(packing.pieces[n]._replace(required=True) for n in chosen)
        self.search.start_afresh()
        steps = self.search(replace(packing, pieces=pieces, objective="fit"))
        try:
            yield next(steps)  # This charges the work on the list before.
            while patience > 0:
                patience -= (spent := next(steps))
                yield spent
        except StopIteration as stop:
            assert isinstance(stop.value, Found)
            spots = dict(zip(chosen, stop.value.layout))
            layout = [spots.get(n) for n in range(len(packing.pieces))]
            return layout if packing.touching else pushed(packing, layout)
        return None
