"""The area test for a group that keeps its distance from itself, counting only what lies on the sheet.

Each of its pieces has a halo of up to half that distance, which no other halo enters, nor any piece of a group that
keeps so far away. A wall cuts a halo short. One that is cut on both axes covers a corner, so at most four are.
"""

from satstow.encodings.deck.packing import Packing, Piece, Shape, X, Y
from satstow.solvers.deck.bounds.counting import sheets_allowed
from satstow.solvers.deck.questions import Refuted, Steps

_CORNERS = 4


def by_halos(packing: Packing) -> Steps:
    """All lengths are doubled, so that half a distance is whole."""
    pieces, deck = [piece for piece in packing.pieces if piece.required], (2 * packing.extent[X], 2 * packing.extent[Y])
    for group, gaps in enumerate(packing.gaps if sheets_allowed(packing) == 1 else ()):
        for reach in sorted({min(gaps[group], 2 * gap) for gap in gaps} - {0}):
            halos = [_least_areas(piece, reach, deck) for piece in pieces if piece.group == group]
            savings = sorted((at_wall - in_corner for at_wall, in_corner in halos), reverse=True)
            outside = sum(4 * p.area for p in pieces if p.group != group and 2 * gaps[p.group] >= reach)
            if sum(at_wall for at_wall, _ in halos) - sum(savings[:_CORNERS]) + outside > deck[X] * deck[Y]:
                return Refuted("halo bound", "the items and the distances between them need more area than there is")
            yield 5e-6 * len(pieces)
    return None


def _least_areas(piece: Piece, reach: int, deck: Shape) -> tuple[int, int]:
    """Of the piece with its halo: where that is cut on at most one axis, and where it is cut on both."""
    at_wall, in_corner = [], []
    for width, length in piece.shapes:
        across, along = min(2 * width + reach, deck[X]), min(2 * length + reach, deck[Y])
        at_wall += [across * 2 * (length + reach), along * 2 * (width + reach)]
        in_corner.append(across * along)
    return min(at_wall), min(in_corner)
