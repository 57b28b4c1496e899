"""A bound on the vertical moment of the new cargo: the heaviest in the lowest slots, as if any slot took any container.

Each free 20' slot has a least height, and a 40' counts as two halves. Pairing halves by falling weight with slots by
rising height solves that assignment problem. Its dual gives each slot a rent: what the lighter halves would save if
they all moved down by one. No half does better, rent included, in another slot than its own. So the bound holds for any
part of the cargo too, and each container has a figure of its own that can be set against its price ashore.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, repeat
from typing import NamedTuple

from satstow.encodings.ship.stowage import ENDS, Box, Column, ShipStowage, boxes_in
from satstow.model.numbers import common_unit, steps
from satstow.solvers.ship.bounds.room import open_ends


class LowestMoment(NamedTuple):
    """The moment is at least the `shares` of what is loaded, less the `rents`. Both are in `unit` tonne-metres."""

    shares: dict[Box, int]
    rents: int
    unit: Fraction


def lowest_moment(stowage: ShipStowage, boxes: Sequence[Box]) -> LowestMoment:
    floors = {column.section.floor for column in stowage.columns}
    metre = common_unit([*floors, *(box.container.height for box in stowage.boxes.values())])
    # An over-height can make the unit of heights finer than this one.
    scale = stowage.height_unit / Fraction(metre)
    rise, fine, lowest = scale.numerator, scale.denominator, min((box.height for box in boxes), default=0)
    floor = {height: steps(height, metre) * fine for height in floors}
    bases = sorted(floor[c.section.floor] + rise * base for c in stowage.columns for base in _bases(c, lowest))
    halves = sorted((box for box in boxes for _ in range(box.size)), key=lambda box: -2 * box.weight // box.size)
    shares = {box: box.weight * box.height * rise for box in boxes}
    rents = rent = last_weight = last_base = 0
    for box, base in reversed(list(zip(halves, chain(bases, repeat(max(bases, default=0)))))):
        rent += last_weight * (last_base - base)
        last_weight, last_base = 2 * box.weight // box.size, base
        shares[box] += last_weight * base + rent
        rents += rent
    return LowestMoment(shares, rents, stowage.weight_unit * Fraction(metre) / fine / 2)


def _bases(column: Column, lowest: int) -> Iterator[int]:
    """For each free slot, the least height of the cells below it. An empty one must be filled, if it has that end."""
    below = dict.fromkeys(ENDS, 0)
    for cell, load, ends in zip(column.section.cells, column.on_board, open_ends(column)):
        yield from (below[end] for end in ends)
        height = max((box.height for box in boxes_in(load)), default=0)
        for end in below:
            below[end] += height or lowest * (end in cell.ends)
