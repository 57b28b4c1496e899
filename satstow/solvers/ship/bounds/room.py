"""The cargo by kinds, and what the arrival condition leaves of each section.

Both err towards more room and less cost.
"""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from satstow.encodings.ship.stowage import EMPTY, Box, Column, ShipStowage, boxes_in

NO_PORT = 1 << 60
_MOST_PAIRINGS = 250_000  # Of a kind and a section.


class Kind(NamedTuple):
    """`copies` containers to load, of which so many are `required`. None is lower than `height`."""

    port: int
    size: int
    reefer: bool
    height: int
    lightest: int
    heaviest: int
    copies: int
    required: int


class Room(NamedTuple):
    """`plugs` has an entry for each empty cell that can be filled, from the bottom.

    `halves` counts the free slots beside a lone 20'. No new cell weighs more than `heaviest`, and no new 20' more than
    `heaviest_twenty`. A 40' for a port after `before_forty` overstows, and likewise a 20'. `height`, `twice_40` and
    `twice_20` are what is left of the limits, the last for both ends together. No new container's centre is below
    `centre`.
    """

    plugs: tuple[int, ...]
    halves: int
    empty: bool
    heaviest: int
    heaviest_twenty: int
    before_forty: int
    before_twenty: int
    height: int
    twice_40: int
    twice_20: int
    centre: Fraction

    def admits(self, kind: Kind) -> bool:
        if kind.reefer and not (self.halves or any(self.plugs)):
            return False
        if kind.size == 1:
            return kind.lightest <= self.heaviest_twenty
        fits = bool(self.plugs) and kind.height <= self.height
        return fits and kind.lightest <= min(self.heaviest, self.twice_40 // 2, self.twice_20 // 2)


class Rooms:
    def __init__(self, stowage: ShipStowage) -> None:
        self._stowage, boxes = stowage, stowage.boxes.values()
        self.lowest = min((box.height for box in stowage.loose), default=1)
        self._heaviest = max((box.weight * (3 - box.size) for box in boxes), default=0)
        self._lightest_twenty = min((box.weight for box in boxes if box.size == 1), default=0)
        for classes in (8, 4, 2, 1):
            self.kinds = _kinds(stowage.loose, classes)
            if len(self.kinds) * len(stowage.columns) <= _MOST_PAIRINGS:
                break

    def of(self, column: Column) -> Room | None:
        """None if nothing new can go in."""
        stowage, loads = self._stowage, column.on_board
        start = next((level for level, load in enumerate(loads) if None in load), len(loads))
        heights = [max((box.height for box in boxes_in(load)), default=0) for load in loads]
        height = column.max_height - sum(heights)
        twice_40 = column.twice_max_40 - sum(box.size * box.weight for box in column.fixed)
        twice_20 = 2 * column.twice_max_20 - sum(2 * box.weight for box in column.fixed)
        free = [level for level, load in enumerate(loads) if load == EMPTY][: max(height, 0) // self.lowest]
        halves = sum(load.count(None) == 1 for load in loads)
        if min(height, twice_40, twice_20) < 0 or not (free or halves):
            return None
        heaviest = self._heaviest
        if start:
            # Cargo on board above a gap may outweigh what is put under it, so the order of weights starts again there.
            tops = (sum(box.weight for box in boxes_in(load)) for load in loads[start - 1 :] if None not in load)
            heaviest = min(heaviest, max(tops) + (len(free) + halves) * stowage.tolerance)
        on_forty = any(box.size == 2 for load in loads[:start] for box in boxes_in(load))
        ends = [min((box.port for load in loads[:start] if (box := load[end])), default=NO_PORT) for end in (0, 1)]
        return Room(
            plugs=tuple(column.section.cells[level].plugs for level in free),
            halves=halves,
            empty=not column.fixed,
            heaviest=heaviest,
            heaviest_twenty=-1 if on_forty else heaviest - self._lightest_twenty,
            before_forty=min(ends),
            before_twenty=max(ends),
            height=height,
            twice_40=twice_40,
            twice_20=twice_20,
            centre=Fraction(column.section.floor)
            + (sum(heights[:start]) + Fraction(self.lowest, 2)) * stowage.height_unit,
        )


def _kinds(boxes: list[Box], classes: int) -> list[Kind]:
    """Weights and heights are told apart exactly where they are few, and else by classes of equal width."""

    def classed(values: set[int], count: int) -> dict[int, int]:
        least, span = min(values, default=0), max(values, default=0) - min(values, default=0) + 1
        return {value: value if len(values) <= count else (value - least) * count // span for value in values}

    weights = {size: classed({box.weight for box in boxes if box.size == size}, classes) for size in (1, 2)}
    heights, alike = classed({box.height for box in boxes}, min(classes, 4)), defaultdict(list)
    for box in boxes:
        alike[box.port, box.size, box.reefer, heights[box.height], weights[box.size][box.weight]].append(box)
    return [
        Kind(
            *key[:3],
            height=min(box.height for box in same),
            lightest=min(box.weight for box in same),
            heaviest=max(box.weight for box in same),
            copies=len(same),
            required=sum(box.container.required for box in same),
        )
        for key, same in alike.items()
    ]
