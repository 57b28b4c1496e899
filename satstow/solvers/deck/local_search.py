"""The heuristic method: many walks of the skyline search, from different starts, for ever longer."""

import random
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field
from itertools import count

from satstow.encodings.deck.packing import Layout, Packing, Piece, X, Y
from satstow.solvers.deck.pushing import leans, pushed
from satstow.solvers.deck.questions import Found, Steps
from satstow.solvers.deck.walk import Walk

# Seconds for one look at a piece, and the looks made before compiled code is worth loading.
_SLOW, _FAST, _SLOW_WORK = 8e-7, 5e-9, 200_000
_SLICE = 0.02
_FIRST_FILLS = 300

_PRIORITIES: tuple[Callable[[Piece], float], ...] = (
    lambda piece: piece.area,
    lambda piece: max(piece.shapes[0]),
    lambda piece: piece.least(X),
    lambda piece: piece.least(Y),
    lambda piece: sum(piece.shapes[0]),
)


@dataclass
class Draft:
    """The latest near miss, for a solver to finish."""

    packing: Packing | None = None
    layout: Layout = ()


@dataclass
class LocalSearch:
    seed: int
    draft: Draft = field(default_factory=Draft)
    _work: int = 0
    _latest: tuple[bool, list[int]] | None = None

    def __call__(self, packing: Packing) -> Steps:
        chance = random.Random(self.seed + self._work)
        fill = len(packing.pieces) * (len(packing.pieces) + 20) * 2 // 3
        least = None
        for sideways, order, fills in self._starts(packing, chance):
            walk = Walk(packing, sideways, order, chance.getrandbits(30))
            yield from self._walk(walk, fills * fill, fill, chance.choice(HEATS))
            if least is None or walk.loss <= least:
                least, self._latest = walk.loss, (sideways, walk.order)
                self.draft.packing, self.draft.layout = packing, walk.layout()
            if walk.loss <= walk.goal:
                layout = pushed(packing, walk.layout()) if packing.touching else walk.layout()
                if not packing.touching or leans(packing, layout):
                    return Found("skyline", layout)
        return None

    def _walk(self, walk: Walk, work: int, fill: int, heat: float) -> Generator[float, None, None]:
        yield 1e-4 + 2e-5 * fill**0.5
        while work > 0 and walk.loss > walk.goal:
            fast = self._work + fill > _SLOW_WORK
            price = _FAST if fast else _SLOW
            done = max(walk.advance(min(work, int(_SLICE / price)), heat, fast), 1)
            self._work, work = self._work + done, work - done
            yield done * price

    def _starts(self, packing: Packing, chance: random.Random) -> Iterator[tuple[bool, list[int], float]]:
        """First each simple order once, then walks whose lengths follow Luby's sequence."""
        if self._latest:
            yield *self._latest, 1
        starts = [(sideways, key) for key in _PRIORITIES for sideways in (False, True)]
        if packing.objective == "value":
            starts.insert(0, (False, lambda piece: piece.value / piece.area))
        for sideways, key in starts:
            yield sideways, _sorted(packing, key, sideways), 0.01
        for round_ in count(1):
            sideways, key = chance.choice(starts)
            if self._latest and chance.random() < RESUME:
                yield *self._latest, _FIRST_FILLS * _luby(round_)
            else:
                yield sideways, _sorted(packing, key, sideways), _FIRST_FILLS * _luby(round_)


HEATS = (0.0, 0.02, 0.1)
RESUME = 0.3


def _sorted(packing: Packing, key: Callable[[Piece], float], sideways: bool) -> list[int]:
    """Pieces that are hard to place first, each preferring to lie flat."""
    pieces = packing.pieces
    ranked = sorted(range(len(pieces)), key=lambda n: (not pieces[n].required, not pieces[n].zone, -key(pieces[n])))
    return [2 * n + ((pieces[n].shapes[0][X] < pieces[n].shapes[0][Y]) != sideways) for n in ranked]


def _luby(n: int) -> int:
    while n & (n + 1):
        n -= (1 << n.bit_length() - 1) - 1
    return (n + 1) // 2
