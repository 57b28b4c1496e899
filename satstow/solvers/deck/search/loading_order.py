"""Makes a layout keep the loading order, where a distance or a zone stops some pieces short of touching anything.

It is a repair heuristic: where it fails the layout is dropped, and nothing is concluded.
"""

from collections.abc import Iterator

from satstow.encodings.deck.packing import AXES, Box, Layout, Packing, Spot, X, Y, boxes
from satstow.solvers.deck.search.compaction import loose, pushed

_WALL = Box((0, 0), (0, 0))
# With more loose pieces than this, a new layout is cheaper than a repair.
_MOST_LOOSE = 60


def repair_contacts(packing: Packing, layout: Layout) -> Layout | None:
    """Take off the pieces that touch nothing, and put each in a corner that others make. None if one finds none."""
    result, lifted = list(pushed(packing, layout)), {}
    while numbers := loose(packing, result):
        for n in numbers:
            lifted[n], result[n] = result[n], None
        if len(lifted) > _MOST_LOOSE:
            return None
        result = list(pushed(packing, result))
    for n in sorted(lifted, key=lambda n: (-packing.pieces[n].area, n)):
        spot = lifted[n]
        assert spot
        standing = [box for _, sheet, box in boxes(packing, result) if sheet == spot.sheet]
        result[n] = _first_corner(packing, n, spot.sheet, [*packing.sheets[spot.sheet].obstacles, *standing])
        if not result[n] and packing.pieces[n].required:
            return None
    return result if packing.max_cost is None or packing.cost(result) <= packing.max_cost else None


def _first_corner(packing: Packing, number: int, sheet: int, standing: list[Box]) -> Spot | None:
    piece = packing.pieces[number]
    room, gaps = packing.room(piece, sheet), packing.gaps[piece.group]
    corners = {
        (y, x, shape)
        for shape, (width, length) in enumerate(piece.shapes)
        for x, y in _corners(standing, width, length)
        if room.low[X] <= x <= room.high[X] - width and room.low[Y] <= y <= room.high[Y] - length
    }
    for y, x, shape in sorted(corners):
        start, end = (x, y), (x + piece.shapes[shape][X], y + piece.shapes[shape][Y])
        if all(
            any(end[a] + gaps[group] <= low[a] or high[a] + gaps[group] <= start[a] for a in AXES)
            for low, high, group, *_ in standing
        ):
            return Spot(sheet, x, y, shape)
    return None


def _corners(standing: list[Box], width: int, length: int) -> Iterator[tuple[int, int]]:
    """The places where a shape would touch a wall or a box on both axes."""
    for beside in (_WALL, *standing):
        x = beside.high[X]
        floors = [0, *(box.high[Y] for box in standing if box.low[X] < x + width and x < box.high[X])]
        yield from ((x, y) for y in floors if beside is _WALL or beside.low[Y] - length < y < beside.high[Y])
