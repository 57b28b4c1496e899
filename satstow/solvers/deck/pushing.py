"""Slides a layout's pieces towards the origin, which tidies a plan and may shorten it."""

from collections.abc import Iterator

from satstow.encodings.deck.packing import AXES, Box, Layout, Packing, X, Y

# Pushing compares all pairs. A layout larger than this comes from the skyline, which leaves little to gain.
_MOST_PIECES = 250


def boxes(packing: Packing, layout: Layout) -> Iterator[tuple[int, int, Box]]:
    """Each placed piece's number, sheet and box."""
    for n, (piece, spot) in enumerate(zip(packing.pieces, layout)):
        if spot:
            width, length = piece.shapes[spot.shape]
            yield n, spot.sheet, Box((spot.x, spot.y), (spot.x + width, spot.y + length), piece.group)


def pushed(packing: Packing, layout: Layout) -> Layout:
    if len(layout) > _MOST_PIECES and not packing.touching:
        return layout
    while (moved := _push(packing, _push(packing, layout, Y), X)) != list(layout):
        layout = moved
    return layout


def _push(packing: Packing, layout: Layout, axis: int) -> Layout:
    along, result = 1 - axis, list(layout)
    standing: dict[int, list[Box]] = {}
    for n, sheet, box in sorted(boxes(packing, layout), key=lambda entry: entry[2].low[axis]):
        others, gaps = standing.setdefault(sheet, list(packing.sheets[sheet].obstacles)), packing.gaps[box.group]
        start = packing.room(packing.pieces[n], sheet).low[axis]
        for low, high, group, _ in others:
            gap = gaps[group]
            in_the_way = low[along] - gap < box.high[along] and box.low[along] < high[along] + gap
            if in_the_way and start < high[axis] + gap <= box.low[axis]:
                start = high[axis] + gap
        x, y = (start, box.low[Y]) if axis == X else (box.low[X], start)
        others.append(Box((x, y), (x + box.high[X] - box.low[X], y + box.high[Y] - box.low[Y]), box.group))
        spot = layout[n]
        result[n] = spot and spot._replace(x=x, y=y)
    return result


def leans(packing: Packing, layout: Layout) -> bool:
    """Whether every piece touches something towards the origin, on both axes."""
    placed = list(boxes(packing, layout))
    ends: dict[tuple[int, int, int], list[Box]] = {}
    fixed = [(n, box) for n in {sheet for _, sheet, _ in placed} for box in packing.sheets[n].obstacles]
    for sheet, box in fixed + [entry[1:] for entry in placed]:
        for axis in AXES:
            ends.setdefault((sheet, axis, box.high[axis]), []).append(box)
    return all(
        box.low[axis] == 0
        or any(
            other.low[1 - axis] < box.high[1 - axis] and box.low[1 - axis] < other.high[1 - axis]
            for other in ends.get((sheet, axis, box.low[axis]), ())
        )
        for _, sheet, box in placed
        for axis in AXES
    )
