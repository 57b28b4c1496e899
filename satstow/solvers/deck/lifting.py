"""Size lifting (Boschetti and Mingozzi, 2003): hand out space that no row of pieces could ever use.

A layout exists if and only if every chain of pieces along an axis fits the sheet. So a sheet may shrink to its longest
possible chain, and a piece may grow by what is left beside it at best. A layout of the result is one of the original.
"""

from dataclasses import replace

from satstow.encodings.deck.packing import AXES, Packing, Piece, Shape
from satstow.encodings.deck.patterns import sums

_MOST_PIECES = 60


def lifted(packing: Packing) -> Packing:
    if packing.anchored or packing.separated or len(set(packing.sheets)) > 1 or len(packing.pieces) > _MOST_PIECES:
        return packing
    pieces, size = list(packing.pieces), packing.extent
    for axis in AXES:
        size = _with(size, axis, _longest_chain(pieces, axis, size[axis]))
        for kind in sorted(dict.fromkeys(pieces), key=lambda piece: -piece.area):
            # Copies stay equal only if they all grow, which they may where no chain holds two of them.
            if pieces.count(kind) == 1 or 2 * kind.least(axis) > size[axis]:
                grown = _grown(kind, [piece for piece in pieces if piece != kind], axis, size[axis])
                pieces = [grown if piece == kind else piece for piece in pieces]
    return replace(packing, pieces=tuple(pieces), sheets=(packing.sheets[0]._replace(size=size),) * len(packing.sheets))


def _grown(piece: Piece, others: list[Piece], axis: int, extent: int) -> Piece:
    shapes = (
        _with(shape, axis, extent - _longest_chain(others, axis, extent - shape[axis]))
        if shape[axis] < extent
        else shape
        for shape in piece.shapes
    )
    return piece._replace(shapes=tuple(shapes))


def _longest_chain(pieces: list[Piece], axis: int, limit: int) -> int:
    return sums([0], ({shape[axis] for shape in piece.shapes} for piece in pieces), limit)[-1]


def _with(shape: Shape, axis: int, size: int) -> Shape:
    return (shape[0], size) if axis else (size, shape[1])
