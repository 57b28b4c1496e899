"""Coarser grids. Sizes rounded up give layouts that hold on the fine grid; sizes rounded down give refutations that
do. Neither gives the other."""

from collections.abc import Callable
from dataclasses import replace

from satstow.encodings.deck.packing import Box, Layout, Packing, Shape

Rounding = Callable[[int], int]


def rounded_up(packing: Packing, cell: int) -> Packing:
    """Everything that takes space grows to whole cells, and everything that gives it shrinks."""
    return _rounded(packing, lambda size: -(-size // cell), lambda size: size // cell)


def rounded_down(packing: Packing, cell: int) -> Packing:
    """Dividing a layout's coordinates by the cell, rounding down, gives a layout of this. Pieces that vanish go."""
    coarse = _rounded(packing, lambda size: size // cell, lambda size: size // cell)
    return replace(coarse, pieces=tuple(piece for piece in coarse.pieces if piece.area))


def refined(layout: Layout, cell: int) -> Layout:
    return [spot and spot._replace(x=spot.x * cell, y=spot.y * cell) for spot in layout]


def _rounded(packing: Packing, taking: Rounding, giving: Rounding) -> Packing:
    def both(rounding: Rounding, point: Shape) -> Shape:
        return rounding(point[0]), rounding(point[1])

    def shrunk(zone: Box) -> Box:
        return Box(both(taking, zone.low), both(giving, zone.high))

    pieces = tuple(
        piece._replace(
            shapes=tuple(both(taking, shape) for shape in piece.shapes),
            zone=piece.zone and shrunk(piece.zone),
            sheet_zones=tuple(map(shrunk, piece.sheet_zones)),
        )
        for piece in packing.pieces
    )
    sheets = tuple(
        sheet._replace(
            size=both(giving, sheet.size),
            obstacles=tuple(b._replace(low=both(giving, b.low), high=both(taking, b.high)) for b in sheet.obstacles),
        )
        for sheet in packing.sheets
    )
    gaps = tuple(tuple(map(taking, row)) for row in packing.gaps)
    return replace(packing, pieces=pieces, sheets=sheets, gaps=gaps, touching=False)
