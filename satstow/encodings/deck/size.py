"""Estimates of an order encoding's size, made without building it."""

from functools import lru_cache

from satstow.encodings.deck.packing import AXES, Packing
from satstow.encodings.deck.patterns import position_counts
from satstow.encodings.deck.variables import trimmed
from satstow.model.options import Tuning


@lru_cache(maxsize=16)
def _counts(packing: Packing, tuning: Tuning, axis: int) -> list[int]:
    return position_counts(trimmed(packing)[0], axis, tuning.uses("patterns"))


def pair_clauses(packing: Packing, tuning: Tuning) -> int:
    """Each position of a piece meets each other piece, each obstacle and each sheet once."""
    count, sheets = len(packing.pieces), len(packing.sheets)
    starts = sum(sum(_counts(packing, tuning, axis)) for axis in AXES)
    obstacles = sum(len(sheet.obstacles) for sheet in packing.sheets)
    return starts * count * (8 if packing.touching else 1) + count * (count * sheets + 8 * obstacles)


def counter_clauses(packing: Packing, tuning: Tuning, axis: int) -> int:
    """Each strip has a running sum, with a few clauses for each shape and each value."""
    if not packing.pieces:
        return 0
    strips, values = (min(2 * max(_counts(packing, tuning, a)), packing.extent[a] + 1) for a in (axis, 1 - axis))
    return strips * values * sum(1 + len(piece.shapes) for piece in packing.pieces) * 3 // 2
