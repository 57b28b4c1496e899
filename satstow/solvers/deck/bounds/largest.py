"""Refutes by the largest pieces alone. Small ones multiply the sweep's choices, and are seldom to blame."""

import math
from itertools import accumulate

from satstow.encodings.deck.packing import Packing, Piece, Sheet
from satstow.solvers.deck.bounds.counting import sheets_allowed
from satstow.solvers.deck.exact.sweep import by_sweep
from satstow.solvers.deck.exact.sweep_kernel import MOST_PIECES
from satstow.solvers.deck.questions import Found, Steps

_LEAST_PERCENT = 75  # Pieces that fill less of the sheet nearly always fit.


def by_largest(packing: Packing) -> Steps:
    """One more piece each time, on a sheet with no rule but room. Lifting each set would cost more than it saves."""
    if packing.objective != "fit" or sheets_allowed(packing) != 1 or len(packing.pieces) > MOST_PIECES:
        return None
    pieces = sorted((Piece(p.shapes) for p in packing.pieces if p.required), key=lambda piece: -piece.area)
    for count, area in enumerate(accumulate(piece.area for piece in pieces[:-1]), 1):
        if 100 * area >= _LEAST_PERCENT * math.prod(packing.extent):
            yield 5e-5 * count
            answer = yield from by_sweep(Packing(tuple(pieces[:count]), (Sheet(packing.extent),)))
            if not isinstance(answer, Found):
                return answer
    return None
