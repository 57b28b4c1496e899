"""The method that drives the search on overlap. It is for one sheet with distances, obstacles or zones, where a skyline
cannot see what room the pieces still to come will need. It only finds layouts."""

import random
from dataclasses import dataclass
from typing import Any

from satstow.encodings.deck.packing import AXES, Box, Packing, Spot
from satstow.solvers.backends.compiled import Kernel, KernelRunner, functions_of
from satstow.solvers.backends.kernel_helpers import FAR, random_below
from satstow.solvers.backends.records import Workspace, fill
from satstow.solvers.deck.questions import Found, Steps
from satstow.solvers.deck.search import overlap_kernel
from satstow.solvers.deck.search.overlap_kernel import LARGEST_SIDE, MOST_BOXES, OVERLAP

_SECONDS_PER_STEP = 1e-9
_GROWTH, _DECAY = 1.2, 0.997  # Of a pair's weight, in a round in which it offends and in one in which it does not.


def _example() -> tuple[Any, ...]:
    return Workspace(OVERLAP).argument(True), 0


SEPARATING = Kernel(
    f"{__name__}:SEPARATING",
    overlap_kernel.separate,
    _example,
    functions_of(overlap_kernel, but=overlap_kernel.separate),
    inlined=(random_below,),
    options={"error_model": "numpy"},
)


def applies(packing: Packing) -> bool:
    if packing.objective not in ("fit", "length") or not packing.all_on_one_sheet or packing.touching or packing.mixed:
        return False
    sheet = packing.sheets[0]
    light = sheet.max_weight is None or sum(piece.weight for piece in packing.pieces) <= sheet.max_weight
    few = 0 < len(packing.pieces) <= MOST_BOXES - len(sheet.obstacles)
    return light and few and (packing.separated or packing.anchored)


@dataclass
class Overlap:
    seed: int

    def __post_init__(self) -> None:
        self._runner = KernelRunner(SEPARATING)

    def __call__(self, packing: Packing) -> Steps:
        if not applies(packing) or not all(map(packing.fitting_shapes, packing.pieces)):
            return None
        edges = [abs(edge) for box in packing.sheets[0].obstacles for edge in (*box.low, *box.high)]
        if max(*packing.extent, *map(max, packing.gaps), *edges) > LARGEST_SIDE:
            return None
        memory, runner, before = _scattered(packing, random.Random(self.seed)), self._runner, 0
        while not runner.run(*runner.fitted(memory), int(runner.slice / _SECONDS_PER_STEP)):
            steps = int(memory.record["steps"])
            yield runner.charge((steps - before) * _SECONDS_PER_STEP)
            before = steps
        low, turned = (list(map(int, memory.record[name])) for name in ("low", "turned"))
        spots = [Spot(0, low[2 * n], low[2 * n + 1], turned[n]) for n in range(len(packing.pieces))]
        return Found("overlap search", spots)


def _scattered(packing: Packing, chance: random.Random) -> Workspace:
    """Each piece anywhere in its room."""
    pieces, rooms = packing.pieces, [packing.room(piece, 0) for piece in packing.pieces]
    boxes, shapes, turned = [], [], []
    for piece, room in zip(pieces, rooms):
        fitting = packing.fitting_shapes(piece)
        shapes += [size for k in (0, 1) for size in (piece.shapes[k] if k in fitting else (FAR, FAR))]
        turned.append(chance.choice(fitting))
        width, length = shape = piece.shapes[turned[-1]]
        x, y = (chance.randint(room.low[a], room.high[a] - shape[a]) for a in AXES)
        boxes.append(Box((x, y), (x + width, y + length), piece.group))
    boxes += packing.sheets[0].obstacles
    memory = Workspace(OVERLAP)
    record = memory.record
    fill(record, pieces=len(pieces), boxes=len(boxes), shapes=shapes, turned=turned, order=list(range(len(pieces))))
    fill(record, low=[at for box in boxes for at in box.low], high=[at for box in boxes for at in box.high])
    fill(record, room_low=[at for r in rooms for at in r.low], room_high=[at for r in rooms for at in r.high])
    fill(record, gaps=[packing.gaps[a.group][b.group] for a in boxes for b in boxes], weights=[1.0] * len(boxes) ** 2)
    fill(record, seed=[chance.randrange(1, 1 << 30)], growth=_GROWTH, decay=_DECAY)
    return memory
