"""For `value`: choose the pieces that are worth most for the room they take, and ask the skyline to fit just those.

Given all pieces, the skyline takes whatever fits a gap well, however little it is worth.
"""

import math
import random
from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

from satstow.encodings.deck.packing import Layout, Packing, Piece, Sheet
from satstow.solvers.deck.bounds.counting import free_area
from satstow.solvers.deck.questions import Found
from satstow.solvers.deck.search.compaction import pushed
from satstow.solvers.deck.search.multi_start import LocalSearch
from satstow.solvers.race.incumbent import Incumbent

_FIRST_SPARE = 0.1  # The share of the room that a list leaves free.
_FIRST_PATIENCE = 0.05  # Nominal seconds for one list.
_BLUR = 0.1


@dataclass
class Shortlist:
    """A strategy. A list that fits is followed by a fuller one, and one that does not by a looser one."""

    packing: Packing
    search: LocalSearch

    def __call__(self, incumbent: Incumbent) -> Iterator[float]:
        packing, chance = self.packing, random.Random(self.search.seed)
        areas = [free_area(replace(packing, sheets=(sheet,))) for sheet in packing.sheets]
        fitting = {piece for piece in set(packing.pieces) if packing.fitting_shapes(piece)}
        spare, patience = _FIRST_SPARE, _FIRST_PATIENCE
        while not incumbent.settled:
            sheets = self._with_materials(areas, fitting, chance) if packing.materials else packing.sheets
            rooms: dict[int, float] = defaultdict(float)
            strengths: dict[int, float] = defaultdict(int)
            for sheet, area in zip(sheets, areas):
                rooms[sheet.material] += area * (1 - spare)
                strengths[sheet.material] += math.inf if sheet.max_weight is None else sheet.max_weight
            chosen = self._chosen(fitting, rooms, strengths, chance)
            cost = sum(piece.value for piece in packing.pieces) - sum(packing.pieces[n].value for n in chosen)
            yield 1e-3 + 5e-6 * len(packing.pieces)
            if not chosen or cost >= incumbent.cost:
                spare *= 0.8
            elif layout := (yield from self._fitted(chosen, sheets, patience)):
                incumbent.offer(layout, packing.cost(layout), "skyline")
                spare *= 0.6
            else:
                spare, patience = min(1.3 * spare + 0.002, 0.9), 1.1 * patience

    def _with_materials(self, areas: list[int], fitting: set[Piece], chance: random.Random) -> tuple[Sheet, ...]:
        """Give each open sheet the material whose remaining pieces would fill it best, required ones above all."""
        waiting = sorted(
            filter(fitting.__contains__, self.packing.pieces), key=lambda p: (not p.required, -p.value / p.area)
        )
        sheets = list(self.packing.sheets)
        for n in sorted(range(len(sheets)), key=lambda n: (not sheets[n].material, -areas[n])):
            loads = {m: _load(waiting, m, areas[n]) for m in self.packing.materials if sheets[n].takes(m)}
            if loads:
                material = max(loads, key=lambda m: _worth([waiting[k] for k in loads[m]], chance))
                sheets[n] = sheets[n]._replace(material=material)
                waiting = [piece for k, piece in enumerate(waiting) if k not in loads[material]]
        return tuple(sheets)

    def _chosen(
        self, fitting: set[Piece], rooms: dict[int, float], strengths: dict[int, float], chance: random.Random
    ) -> list[int]:
        """A greedy knapsack for the sheets of each material, blurred so that the lists differ."""
        pieces, chosen = self.packing.pieces, []
        room, strength = sum(rooms.values()), sum(strengths.values())
        takes = [piece.area / max(room, 1) + piece.weight / max(strength, 1) for piece in pieces]
        merits = [piece.value / taken * chance.uniform(1 - _BLUR, 1) for piece, taken in zip(pieces, takes)]
        for n in sorted(range(len(pieces)), key=lambda n: (not pieces[n].required, -merits[n])):
            piece = pieces[n]
            at = piece.material or max(rooms, key=rooms.__getitem__)
            if piece.required or (piece in fitting and piece.area <= rooms[at] and piece.weight <= strengths[at]):
                rooms[at], strengths[at] = rooms[at] - piece.area, strengths[at] - piece.weight
                chosen.append(n)
        return chosen

    def _fitted(
        self, chosen: list[int], sheets: tuple[Sheet, ...], patience: float
    ) -> Generator[float, None, Layout | None]:
        packing = self.packing
        pieces = tuple(packing.pieces[n]._replace(required=True) for n in chosen)
        self.search.start_afresh()
        steps = self.search(replace(packing, pieces=pieces, sheets=sheets, objective="fit"))
        try:
            yield next(steps)  # This charges the work on the list before.
            while patience > 0:
                patience -= (spent := next(steps))
                yield spent
        except StopIteration as stop:
            if not isinstance(stop.value, Found):
                return None
            spots = dict(zip(chosen, stop.value.layout))
            layout = [spots.get(n) for n in range(len(packing.pieces))]
            return layout if packing.touching else pushed(packing, layout)
        return None


def _load(pieces: list[Piece], material: int, room: int) -> set[int]:
    """The numbers of the first pieces of a material whose areas fit the room."""
    load = set()
    for n, piece in enumerate(pieces):
        if piece.material == material and piece.area <= room:
            room -= piece.area
            load.add(n)
    return load


def _worth(load: list[Piece], chance: random.Random) -> tuple[bool, float]:
    return any(piece.required for piece in load), sum(piece.value for piece in load) * chance.uniform(1 - _BLUR, 1)
