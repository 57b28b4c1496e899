"""Recursive partitioning for equal boxes (Birgin, Lobato and Morabito, 2010), to run interpreted or compiled.

First every rectangle gets its best count by guillotine cuts, then by pinwheels of five blocks. Then a depth-first
search cuts rectangles and L shapes into two L shapes (Lins, Lins and Morabito, 2003). It asks only whether a shape
holds a given count, so the little waste that this allows rules out nearly every cut.

An L is `(width, length, x, y)`: a rectangle without what lies beyond both x and y. Boxes can be pushed towards its
corner, so each of the four shrinks to a normal point, which is a sum of the box's sides.
"""

from typing import NamedTuple

from satstow.solvers.backends.kernel_helpers import Array

Ell = tuple[int, int, int, int]

GUILLOTINE, PINWHEEL, ELLS = range(3)  # The stages.
OPEN, DONE, FULL = range(3)
CELL, FIRST, SECOND, DEPTH, USED, WORK, STATE = range(7)  # The fields of the state, and their number.
KEY, LOW, HIGH, CUT, SLOT = range(5)  # Those of a shape in the hash table. HIGH bounds only what this search can find.
POINTS = 1 << 9  # More than there are on any side.
MOST_DEPTH = 64
FRAME = 3  # A shape's slot, the count that is asked of it, and the cut that is being tried.
ACROSS, ALONG = 7, 8  # A rectangle's two kinds of cut. An L has the seven before.


class Pallet(NamedTuple):
    """Rectangle `i * rows + j` measures `points[i]` by `points[j]`."""

    points: Array
    below: Array  # For any size, the number of the last point within it.
    counts: Array
    bounds: Array
    blocks: Array  # Each rectangle's x1, x2, y1 and y2 of a pinwheel, which may have empty blocks. All 0 for a grid.
    state: Array
    stack: Array
    table: Array
    long: int
    short: int
    rows: int


def run(pallet: Pallet, stage: int, work: int) -> int:
    pallet.state[WORK] = 0
    return _search(pallet, work) if stage == ELLS else _tabulate(pallet, stage, work)


def cell_of(pallet: Pallet, width: int, length: int) -> int:
    return pallet.below[width] * pallet.rows + pallet.below[length]  # type: ignore[no-any-return]


def most_by_colouring(ell: Ell, long: int, short: int) -> int:
    """Barnes's bound (1979): boxes can be sliced into bars as long as either side, and no fewer cells stay empty."""
    return (_area(ell) - max(_bar_waste(ell, long), _bar_waste(ell, short))) // (long * short)


def _area(ell: Ell) -> int:
    return ell[0] * ell[3] + ell[2] * (ell[1] - ell[3])


def _bar_waste(ell: Ell, bar: int) -> int:
    """Colour the diagonals in turn with `bar` colours. A bar covers one cell of each, so the rarest limits them.

    Whole multiples of the bar have all colours equally often, which leaves the remainders to count.
    """
    width, length, x, y = ell[0] % bar, ell[1] % bar, ell[2] % bar, ell[3] % bar
    rarest = 2 * bar
    for colour in range(bar):
        for rising in range(2):
            cells = _coloured(width, y, bar, colour, rising) + _coloured(x, length, bar, colour, rising)
            rarest = min(rarest, cells - _coloured(x, y, bar, colour, rising))
    return _area((width, length, x, y)) - bar * rarest


def _coloured(width: int, length: int, bar: int, colour: int, rising: int) -> int:
    diagonal = (colour + rising * (length - 1)) % bar
    side, last = min(width, length), width + length - 1
    return max(0, min(diagonal + 1, side, last - diagonal)) + max(0, min(side, last - diagonal - bar))


def _tabulate(pallet: Pallet, stage: int, work: int) -> int:
    """Improve the rectangles from the state's cell on. Each comes after all that it contains."""
    state, points = pallet.state, pallet.points
    while state[CELL] < len(pallet.counts):
        if state[WORK] >= work:
            return OPEN
        cell = state[CELL]
        column, row = cell // pallet.rows, cell % pallet.rows
        width, length = points[column], points[row]
        state[WORK] += 1
        if stage == GUILLOTINE:
            _guillotine(pallet, cell, width, length)
        elif pallet.counts[cell] < pallet.bounds[cell] and state[SECOND] < column:
            x1, x2 = points[state[FIRST]], points[state[SECOND]]
            if 0 < x1 < x2 and _is_raster(pallet, x1, width) and _is_raster(pallet, x2, width):
                _pinwheels(pallet, cell, width, length, x1, x2)
            state[FIRST] += 1
            if state[FIRST] >= state[SECOND]:
                state[FIRST], state[SECOND] = 0, state[SECOND] + 1
            continue
        state[CELL], state[FIRST], state[SECOND] = cell + 1, 0, 0
    return DONE


def _is_raster(pallet: Pallet, point: int, side: int) -> bool:
    """Whether a cut here could not move on without taking room from what lies beyond (Scheithauer and Terno)."""
    return pallet.points[pallet.below[side - pallet.points[pallet.below[side - point]]]] == point  # type: ignore[no-any-return]


def _guillotine(pallet: Pallet, cell: int, width: int, length: int) -> None:
    long, short, counts = pallet.long, pallet.short, pallet.counts
    counts[cell] = max((width // long) * (length // short), (width // short) * (length // long))
    pallet.bounds[cell] = most_by_colouring((width, length, width, length), long, short) if counts[cell] else 0
    pallet.state[WORK] += 8 * (long + short)
    if counts[cell] == pallet.bounds[cell]:
        return
    for n in range(1, pallet.below[width // 2] + 1):
        x = pallet.points[n]
        count = counts[cell_of(pallet, x, length)] + counts[cell_of(pallet, width - x, length)]
        _offer(pallet, cell, count, (x, x, 0, 0))
    for n in range(1, pallet.below[length // 2] + 1):
        y = pallet.points[n]
        count = counts[cell_of(pallet, width, y)] + counts[cell_of(pallet, width, length - y)]
        _offer(pallet, cell, count, (0, 0, y, y))
    pallet.state[WORK] += pallet.below[width // 2] + pallet.below[length // 2]


def _pinwheels(pallet: Pallet, cell: int, width: int, length: int, x1: int, x2: int) -> None:
    points, counts, row = pallet.points, pallet.counts, cell % pallet.rows
    for second in range(2, row):
        y2 = points[second]
        if _is_raster(pallet, y2, length):
            upper = counts[cell_of(pallet, x1, y2)] + counts[cell_of(pallet, x2, length - y2)]
            for first in range(1, second):
                y1 = points[first]
                count = counts[cell_of(pallet, width - x1, y1)] + counts[cell_of(pallet, width - x2, length - y1)]
                _offer(pallet, cell, upper + count + counts[cell_of(pallet, x2 - x1, y2 - y1)], (x1, x2, y1, y2))
            pallet.state[WORK] += second


def _offer(pallet: Pallet, cell: int, count: int, cuts: tuple[int, int, int, int]) -> None:
    if count > pallet.counts[cell]:
        pallet.counts[cell] = count
        for n, cut in enumerate(cuts):
            pallet.blocks[4 * cell + n] = cut


def halves(pallet: Pallet, ell: Ell, cut: int) -> tuple[Ell, Ell]:
    """The two parts, each as seen from its own corner."""
    width, length, x, y = ell
    kind, r, p, q = cut_fields(pallet, cut)
    if kind == 0:
        return (x, length - q, p, length - y), (width, y, width - p, q)
    if kind == 1:
        return (width, length, p, q), (width - p, length - q, x - p, y - q)
    if kind == 2:
        return (x, length, p, length - q), (width - p, y, width - x, q)
    if kind == 3:
        return (x, length - y, x - p, length - q), (width, q, p, y)
    if kind == 4:
        return (x, length, p, length - q), (width - p, q, x - p, y)
    if kind == 5:
        return (p, length, x, q), (width - x, y, width - p, y - q)
    if kind == 6:
        return (p, length - q, x, y - q), (width, y, width - p, q)
    if kind == ACROSS:
        return (r, length, p, q), (width - p, length, width - r, length - q)
    return (width, r, p, q), (width, length - q, width - p, length - r)


def cut_fields(pallet: Pallet, cut: int) -> tuple[int, int, int, int]:
    """Its kind, where a rectangle's cut makes its second bend, and the x and y of the first."""
    points = pallet.points
    return cut // POINTS**3, points[cut // POINTS**2 % POINTS], points[cut // POINTS % POINTS], points[cut % POINTS]


def _next_cut(pallet: Pallet, ell: Ell, cut: int) -> int:
    """The first after 0, and 0 after the last."""
    width, length, x, y = pallet.below[ell[0]], pallet.below[ell[1]], pallet.below[ell[2]], pallet.below[ell[3]]
    kind, r, p, q = cut // POINTS**3, cut // POINTS**2 % POINTS, cut // POINTS % POINTS, cut % POINTS
    if x == width:
        kind = max(kind, ACROSS)
        if q < (length if kind == ACROSS else r):
            q += 1
        elif p < (r if kind == ACROSS else width):
            p, q = p + 1, 0
        elif r < (width if kind == ACROSS else length):
            r, p, q = r + 1, 0, 0
        elif kind == ACROSS:
            kind, r, p, q = ALONG, 0, 0, 0
        else:
            return 0
    elif q < (length if 3 <= kind <= 4 else y):
        q += 1
    elif p < (width if kind >= 5 else x):
        p, q = p + 1, y if 3 <= kind <= 4 else 0
    elif kind < 6:
        kind, p, q = kind + 1, x if kind >= 4 else 0, y if 2 <= kind <= 3 else 0
    else:
        return 0
    return ((kind * POINTS + r) * POINTS + p) * POINTS + q


def normal(pallet: Pallet, ell: Ell) -> Ell:
    """Shrunk to normal points. A rectangle has its x and y at its far corner."""
    points, below = pallet.points, pallet.below
    width, length, x, y = points[below[ell[0]]], points[below[ell[1]]], points[below[ell[2]]], points[below[ell[3]]]
    if x == 0:
        return width, y, width, y
    if y == 0:
        return x, length, x, length
    return (width, length, width, length) if x == width or y == length else (width, length, x, y)


def slot_of(pallet: Pallet, ell: Ell) -> int:
    """Where a normal shape is in the hash table. A new one starts as the better of its two pairs of rectangles."""
    table, counts, key = pallet.table, pallet.counts, 0
    for size in ell:
        key = key * POINTS + pallet.below[size]
    slot = key % 2147483647 * 1103515245 % 2147483647 % (len(table) // SLOT) * SLOT
    while table[slot + KEY] and table[slot + KEY] != key + 1:
        slot = (slot + SLOT) % len(table)
    if not table[slot + KEY]:
        width, length, x, y = ell
        flat = counts[cell_of(pallet, width, y)] + counts[cell_of(pallet, x, length - y)]
        upright = counts[cell_of(pallet, x, length)] + counts[cell_of(pallet, width - x, y)]
        table[slot + KEY], table[slot + LOW] = key + 1, max(flat, upright)
        table[slot + HIGH] = most_by_colouring(ell, pallet.long, pallet.short)
        pallet.state[USED] += 1
        pallet.state[WORK] += 8 * (pallet.long + pallet.short)
    return slot


def _shape_in(pallet: Pallet, slot: int) -> Ell:
    key, points = pallet.table[slot + KEY] - 1, pallet.points
    return (
        points[key // POINTS**3],
        points[key // POINTS**2 % POINTS],
        points[key // POINTS % POINTS],
        points[key % POINTS],
    )


def _search(pallet: Pallet, work: int) -> int:
    """Try each cut of the shape on top of the stack, and descend into a part until the cut succeeds or cannot."""
    state, stack, table, box = pallet.state, pallet.stack, pallet.table, pallet.long * pallet.short
    while state[DEPTH]:
        frame = FRAME * (state[DEPTH] - 1)
        slot, wanted, cut = stack[frame], stack[frame + 1], stack[frame + 2]
        ell, part, share = _shape_in(pallet, slot), -1, 0
        cut = cut or _next_cut(pallet, ell, 0)
        while cut and table[slot + LOW] < wanted:
            if state[WORK] >= work or 2 * SLOT * state[USED] > len(table):
                stack[frame + 2] = cut
                return OPEN if state[WORK] >= work else FULL
            state[WORK] += 6
            one, other = halves(pallet, ell, cut)
            one, other = normal(pallet, one), normal(pallet, other)
            if _area(one) > _area(other):
                one, other = other, one
            if _area(one) >= box and _area(one) // box + _area(other) // box >= wanted:
                state[WORK] += 8
                small, large = slot_of(pallet, one), slot_of(pallet, other)
                if table[small + LOW] + table[large + LOW] > table[slot + LOW]:
                    table[slot + LOW], table[slot + CUT] = table[small + LOW] + table[large + LOW], cut
                hopeful = table[slot + LOW] < wanted <= table[small + HIGH] + table[large + HIGH]
                if hopeful and state[DEPTH] < MOST_DEPTH:
                    part = small if table[small + LOW] < table[small + HIGH] else large
                    share = max(table[part + LOW] + 1, wanted - table[small + large - part + HIGH])
                    break
            cut = _next_cut(pallet, ell, cut)
        if part >= 0:
            stack[frame + 2], stack[frame + 3], stack[frame + 4], stack[frame + 5] = cut, part, share, 0
            state[DEPTH] += 1
        else:
            if table[slot + LOW] < wanted:
                table[slot + HIGH] = wanted - 1
            state[DEPTH] -= 1
    return DONE
