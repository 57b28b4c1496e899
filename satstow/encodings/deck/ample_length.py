"""How long a deck with no length need be."""

from satstow.encodings.deck.packing import Packing, X, Y


def ample_length(packing: Packing) -> int:
    """A length that holds the best plan, if there is any: pushed to the origin, none is longer than a single row."""
    anchors = [box.high[Y] for box in packing.sheets[0].obstacles] + [p.zone.low[Y] for p in packing.pieces if p.zone]
    anchors += [box.high[Y] for box, _ in packing.sheets[0].weak]
    gaps = packing.gaps_on(Y)
    row = sum(max(shape[Y] for shape in piece.shapes) + max(gaps[piece.group]) for piece in packing.pieces)
    if anchors or packing.carried or (packing.touching and packing.separated):
        return max([0, *anchors]) + row
    return min(row, _shelf_length(packing))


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
