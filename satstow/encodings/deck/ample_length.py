"""How long a deck with no length need be."""

import math

from satstow.encodings.deck.packing import Packing, Window, X, Y


def ample_length(packing: Packing) -> int:
    """A length that holds the best plan, if there is any: pushed to the origin, none is longer than a single row."""
    anchors = [box.high[Y] for box in packing.sheets[0].obstacles] + [p.zone.low[Y] for p in packing.pieces if p.zone]
    anchors += [box.high[Y] for box, _ in packing.sheets[0].weak]
    gaps = packing.gaps_on(Y)
    row = sum(max(shape[Y] for shape in piece.shapes) + max(gaps[piece.group]) for piece in packing.pieces)
    if window := packing.sheets[0].windows[Y]:
        return _to_reach(packing, window, anchors) + row
    if anchors or packing.carried or (packing.touching and packing.separated):
        return max([0, *anchors]) + row
    return min(row, _shelf_length(packing))


def _to_reach(packing: Packing, window: Window, anchors: list[int]) -> int:
    """From where a row must start, for the centre of gravity to reach the window if it can at all.

    Where obstacles or zones hold pieces back, the lightest piece alone may have to make up for them.
    """
    if not anchors:
        return max(math.ceil(window.low), 0)
    weights = [piece.weight for piece in packing.pieces if piece.weight]
    lacking = window.low * (window.weight + sum(weights)) - window.moment
    edges = [0, *anchors, *(piece.zone.high[Y] for piece in packing.pieces if piece.zone)]
    return max(max(edges) + max(map(max, packing.gaps_on(Y))), math.ceil(lacking / min(weights)) if weights else 0)


def _shelf_length(packing: Packing) -> int:
    """The length of a simple plan, which the best cannot exceed: rows, longest first, the widest distance apart."""
    width, gap = packing.extent[X], max(map(max, packing.gaps))
    flattest = (min(piece.shapes, key=lambda shape: (shape[X] > width, shape[Y])) for piece in packing.pieces)
    length, room = -gap, -1
    for shape in sorted(flattest, key=lambda shape: -shape[Y]):
        if shape[X] > room:
            length, room = length + gap + shape[Y], width
        room -= shape[X] + gap
    return max(length, 0)
