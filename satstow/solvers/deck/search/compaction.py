"""Slides a layout's pieces towards the origin, which tidies a plan and may shorten it.

A piece stops before it would break a rule, so a valid layout stays valid. Under the rules of carriage none moves.
"""

from bisect import insort

from satstow.encodings.deck.packing import AXES, Box, Layout, Packing, X, Y, boxes

# A layout larger than this comes from the skyline, which leaves little to gain.
_MOST_PIECES = 250


def pushed(packing: Packing, layout: Layout) -> Layout:
    if packing.carried or (len(layout) > _MOST_PIECES and not packing.touching):
        return layout
    while (moved := _push(packing, _push(packing, layout, Y), X)) != list(layout):
        layout = moved
    return layout


def _push(packing: Packing, layout: Layout, axis: int) -> Layout:
    along, result = 1 - axis, list(layout)

    def reach(box: Box) -> int:
        return box.high[axis]

    used = {spot.sheet for spot in layout if spot}
    standing = {sheet: sorted(packing.sheets[sheet].obstacles, key=reach) for sheet in used}
    for n, sheet, box in sorted(boxes(packing, layout), key=lambda entry: entry[2].low[axis]):
        others, gaps = standing[sheet], packing.gaps[box.group]
        start, widest = packing.room(packing.pieces[n], sheet).low[axis], max(gaps)
        for low, high, group, *_ in reversed(others):
            if high[axis] + widest <= start:
                break
            gap = gaps[group]
            in_the_way = low[along] - gap < box.high[along] and box.low[along] < high[along] + gap
            if in_the_way and start < high[axis] + gap <= box.low[axis]:
                start = high[axis] + gap
        x, y = (start, box.low[Y]) if axis == X else (box.low[X], start)
        end = x + box.high[X] - box.low[X], y + box.high[Y] - box.low[Y]
        insort(others, Box((x, y), end, box.group), key=reach)
        spot = layout[n]
        result[n] = spot and spot._replace(x=x, y=y)
    return result


def loose(packing: Packing, layout: Layout) -> list[int]:
    """The pieces that touch nothing towards the origin, on one axis or both."""
    placed = list(boxes(packing, layout))
    ends: dict[tuple[int, int, int], list[Box]] = {}
    fixed = [(n, box) for n in {sheet for _, sheet, _ in placed} for box in packing.sheets[n].obstacles]
    for sheet, box in fixed + [entry[1:] for entry in placed]:
        for axis in AXES:
            ends.setdefault((sheet, axis, box.high[axis]), []).append(box)

    def leans(sheet: int, box: Box, axis: int) -> bool:
        return box.low[axis] == 0 or any(
            other.low[1 - axis] < box.high[1 - axis] and box.low[1 - axis] < other.high[1 - axis]
            for other in ends.get((sheet, axis, box.low[axis]), ())
        )

    return [n for n, sheet, box in placed if not all(leans(sheet, box, axis) for axis in AXES)]
