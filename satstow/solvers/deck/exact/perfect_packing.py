"""The method for pieces that must fill their sheet exactly: the valley search, restarted with ever more patience.

The search is complete, so one that runs out of choices is a refutation. Restarts change only the order of the choices.
"""

import random
from dataclasses import dataclass
from itertools import count
from typing import Any

from satstow.encodings.deck.packing import Layout, Packing, Shape, Spot, X, Y
from satstow.solvers.backends.compiled import KernelRunner
from satstow.solvers.backends.kernel_helpers import FAR
from satstow.solvers.deck.bounds.counting import sheets_allowed
from satstow.solvers.deck.exact.perfect_packing_kernel import (
    DEPTH,
    FRAME,
    NODES,
    PERFECT_PACKING,
    STRETCHES,
    TRIED,
    VALLEY,
    Tiles,
    Trail,
)
from satstow.solvers.deck.questions import Found, Refuted, Steps
from satstow.solvers.race.restarts import luby

_MOST_PIECES, _LARGEST_AREA = 200, 1 << 50
_SECONDS_PER_KIND = 2e-8  # For one node.
_FIRST_NODES, _RESTARTS = 200, 100
# Each round draws its settings from these: no one of them is best on all instances.
_BLAMES, _NOISES, _BONUSES = (300, 1500), (0.3, 1.0), (0.4, 2, 20)


@dataclass
class Tiling:
    seed: int

    def __call__(self, packing: Packing) -> Steps:
        area = packing.extent[X] * packing.extent[Y]
        one_sheet = packing.all_on_one_sheet and sheets_allowed(packing) == 1
        plain = one_sheet and not packing.anchored and not packing.separated and not packing.mixed
        weight, limit = sum(piece.weight for piece in packing.pieces), packing.sheets[0].max_weight
        if not plain or (limit is not None and weight > limit) or len(packing.pieces) > _MOST_PIECES:
            return None
        if sum(piece.area for piece in packing.pieces) != area or area > _LARGEST_AREA:
            return None
        chance, runner = random.Random(self.seed), KernelRunner(PERFECT_PACKING)
        for round_ in count(1):
            descent = _Descent(packing, chance, _FIRST_NODES * luby(round_))
            patience = _RESTARTS * _FIRST_NODES * luby(round_)
            price = _SECONDS_PER_KIND * (10 + len(descent.kinds))
            while descent.state[NODES] < patience and 0 <= descent.state[DEPTH] < len(packing.pieces):
                yield descent.advance(runner, min(patience, int(runner.slice / price) + 1), price)
            if descent.state[DEPTH] < 0:
                return Refuted("tiling search", "the items would have to fill the deck exactly, and cannot")
            if descent.state[DEPTH] == len(packing.pieces):
                return Found("tiling search", descent.layout())
        return None


class _Descent:
    def __init__(self, packing: Packing, chance: random.Random, patience: int) -> None:
        self.packing, self.step = packing, chance.choice((1, -1))  # With -1, x and y change places.
        self.kinds: dict[tuple[Shape, ...], list[int]] = {}
        for n, piece in enumerate(packing.pieces):
            # Lifting may grow one shape more than the other, and there is no room for the larger.
            smallest = {shape for shape in piece.shapes if shape[X] * shape[Y] == piece.area}
            self.kinds.setdefault(tuple(sorted(smallest)), []).append(n)
        shapes = [shape[:: self.step] for kind in self.kinds for shape in (*kind, (FAR, FAR))[:2]]
        width, top = packing.extent[:: self.step]
        noise, power = chance.choice(_NOISES), chance.random()
        appeal = [(w**power * h ** (1 - power)) * chance.uniform(1, 1 + noise) if w < FAR else 0 for w, h in shapes]
        sizes = [int(1e6 * amount / max(appeal)) for amount in appeal]
        self.tiles = Tiles(
            [shape[X] for shape in shapes],
            [shape[Y] for shape in shapes],
            sizes,
            list(sizes),
            [len(copies) for copies in self.kinds.values()],
            [0] * len(self.kinds),
            top,
            patience,
            chance.choice(_BLAMES),
            int(1e6 * chance.choice(_BONUSES)),
        )
        depths, row = len(packing.pieces) + 1, max(len(shapes), len(packing.pieces) + 2)
        starts, heights, options = ([0] * row * depths for _ in range(3))
        self.trail = Trail([0] * FRAME * depths, starts, heights, options, [0] * row, row)
        self.trail.frames[STRETCHES], self.trail.frames[TRIED], self.trail.starts[1] = 1, -1, width
        self.state: Any = [chance.randrange(1, 1 << 30), 0, 0, 0, patience]

    def advance(self, runner: KernelRunner, nodes: int, price: float) -> float:
        self.tiles, self.trail, self.state = runner.fitted(self.tiles, self.trail, self.state)
        before = int(self.state[NODES])
        runner.run(self.tiles, self.trail, self.state, len(self.packing.pieces), nodes)
        return runner.charge((int(self.state[NODES]) - before) * price) + 3e-4

    def layout(self) -> Layout:
        trail, copies = self.trail, [iter(numbers) for numbers in self.kinds.values()]
        spots = {}
        for depth in range(len(self.packing.pieces)):
            shape = int(trail.options[depth * trail.row + trail.frames[FRAME * depth + TRIED] - 1])
            s, n = depth * trail.row + trail.frames[FRAME * depth + VALLEY], next(copies[shape >> 1])
            x, y = (int(trail.starts[s]), int(trail.heights[s]))[:: self.step]
            spots[n] = Spot(0, x, y, self.packing.pieces[n].shapes.index(list(self.kinds)[shape >> 1][shape & 1]))
        return [spots[n] for n in sorted(spots)]
