"""What the arrival condition leaves of a section. Every figure errs towards more room and less cost."""

from typing import NamedTuple

from satstow.encodings.ship.stowage import EMPTY, Column, ShipStowage, boxes_in

NO_PORT = 1 << 60


class Room(NamedTuple):
    """Sections of one block with equal room are planned together.

    `plugs` has an entry for each empty cell that can be filled, from the bottom; `halves` counts the free slots beside a
    lone 20'. No new cell weighs more than `heaviest`. A 40' for a port after `before_forty` overstows, and likewise a
    20'. `height`, `twice_40` and `twice_20` are what is left of the limits, the last for both ends together.
    """

    plugs: tuple[int, ...]
    halves: int
    empty: bool
    takes_twenties: bool
    heaviest: int
    before_forty: int
    before_twenty: int
    height: int
    twice_40: int
    twice_20: int
    stands_at: int


def room_of(stowage: ShipStowage, column: Column, lowest: int, heaviest: int) -> Room | None:
    """`lowest` and `heaviest` are of any new container and of any new cell. None if nothing new can go in."""
    loads = column.on_board
    start = next((level for level, load in enumerate(loads) if None in load), len(loads))
    below = [box for load in loads[:start] for box in boxes_in(load)]
    heights = [max((box.height for box in boxes_in(load)), default=0) for load in loads]
    height = column.max_height - sum(heights)
    twice_40 = column.twice_max_40 - sum(box.size * box.weight for box in column.fixed)
    twice_20 = 2 * column.twice_max_20 - sum(2 * box.weight for box in column.fixed)
    free = [level for level, load in enumerate(loads) if load == EMPTY][: max(height, 0) // lowest]
    halves = sum(load.count(None) == 1 for load in loads)
    if min(height, twice_40, twice_20) < 0 or not (free or halves):
        return None
    # Cargo on board above a gap may be heavier than what is put under it, so the chain of weights starts again there.
    tops = [sum(box.weight for box in boxes_in(load)) for load in loads[max(start - 1, 0) :] if None not in load]
    if start:
        heaviest = min(heaviest, max(tops) + (len(free) + halves) * stowage.tolerance)
    ends = [min((box.port for load in loads[:start] if (box := load[end])), default=NO_PORT) for end in (0, 1)]
    plugs = tuple(column.section.cells[level].plugs for level in free)
    twenties = all(box.size == 1 for box in below)
    return Room(
        plugs, halves, not column.fixed, twenties, heaviest, min(ends), max(ends), height, twice_40, twice_20,
        sum(heights[:start]),
    )  # fmt: skip
