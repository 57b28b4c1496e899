"""A sheet's worth in the *contiguous relaxation*: pieces get an x but no y, and no column may be overfull.

The search goes from left to right, and chooses the pieces that start at 0 and wherever one ends. It looks for a set
that is worth `least`. A branch is cut by the most that the free part of each column could hold, and of each row. Those
tables take no heed of copies, so this suits orders that have many.

Two symmetries are broken. A mirror image has at least half of the worth in its left half. Pushing pieces to the left
keeps that so, and leaves none that would have had room in the column before its start.
"""

from satstow.solvers.backends.records import Record, int_arrays, record_type

MOST_SHAPES, MOST_PIECES, MOST_ACTIVE, CELLS, FULL_WEIGHT = 400, 300, 64, 4096, 1 << 40
PAUSED, FOUND, DONE = 0, 1, 2
_DEPTHS = 2 * MOST_PIECES + 2

CONTIGUOUS = record_type(
    # By shape, the tallest first. `density` is the price for each unit of width, rounded up.
    *int_arrays("width height price density weight kind", MOST_SHAPES),
    ("left", "i8", MOST_SHAPES),  # Copies, by kind.
    # By room: the most that a column or a row of unit thickness is worth, and the first shape that is no taller.
    *int_arrays("column row first", CELLS + 1),
    # By depth. `too_low` is the room in the column before, `early` the worth left of the middle, and `taken` the shape
    # that led here or else -1. The pieces that cover the column are the first `active` of `ends` and `rises`, by end.
    *int_arrays("x free too_low worth early load choice taken active", _DEPTHS),
    *int_arrays("ends rises", _DEPTHS * MOST_ACTIVE),
    ints="shapes across up least depth steps",
)


def search(memory: Record, steps: int) -> int:
    """Go on. After FOUND, `left` tells the set, and `least` has risen above its worth."""
    c = memory[0]
    until = c.steps + steps
    if not c.steps:
        _tabulate(c)
        c.free[0], c.taken[0] = c.up, -1
    while c.depth >= 0:
        if c.steps >= until:
            return PAUSED
        depth = c.depth
        shape = c.choice[depth]
        while shape < c.shapes and c.height[shape] > c.too_low[depth] and not _promises(c, depth, shape):
            shape += 1
        c.steps += 2 + shape - c.choice[depth]
        if shape < c.shapes and c.height[shape] > c.too_low[depth]:
            c.choice[depth] = shape + 1
            _start(c, depth, shape)
            if c.worth[depth + 1] >= c.least:
                c.least = c.worth[depth + 1] + 1
                return FOUND
        elif shape <= c.shapes and c.active[depth]:
            c.choice[depth] = c.shapes + 1
            _move_on(c, depth)
        else:
            if c.taken[depth] >= 0:
                c.left[c.kind[c.taken[depth]]] += 1
            c.depth -= 1
    return DONE


def _tabulate(c: Record) -> None:
    for shape in range(c.shapes):
        width, height = c.width[shape], c.height[shape]
        for room in range(height, c.up + 1):
            c.column[room] = max(c.column[room], c.column[room - height] + c.density[shape])
        density = -(-c.price[shape] // height)
        for room in range(width, c.across + 1):
            c.row[room] = max(c.row[room], c.row[room - width] + density)
        for room in range(height):
            c.first[room] = shape + 1
    c.steps += 1 + (c.shapes * (c.across + c.up) >> 3)


def _promises(c: Record, depth: int, shape: int) -> bool:
    x, height = c.x[depth], c.height[shape]
    end = x + c.width[shape]
    if end > c.across or not c.left[c.kind[shape]] or c.load[depth] + c.weight[shape] > FULL_WEIGHT:
        return False
    early = c.early[depth] + c.density[shape] * max(0, min(end, c.across + 1 >> 1) - x)
    return _may_reach(c, depth, x, c.free[depth] - height, end, height, c.worth[depth] + c.price[shape], early)


def _may_reach(c: Record, depth: int, x: int, free: int, end: int, rise: int, worth: int, early: int) -> bool:
    """With the active pieces of this depth, and one more that has this end and rise."""
    first, last = depth * MOST_ACTIVE, depth * MOST_ACTIVE + c.active[depth]
    by_rows = worth + free * c.row[c.across - x] + rise * c.row[c.across - end]
    for n in range(first, last):
        by_rows += c.rises[n] * c.row[c.across - c.ends[n]]
    if by_rows < c.least:
        return False
    middle, n = c.across + 1 >> 1, first
    while n < last or rise:
        if rise and (n == last or end <= c.ends[n]):
            following, more, rise = end, rise, 0
        else:
            following, more, n = c.ends[n], c.rises[n], n + 1
        worth += c.column[free] * (following - x)
        early += c.column[free] * (min(following, middle) - min(x, middle))
        x, free = following, free + more
    early += c.column[free] * max(0, middle - x)
    return bool(worth + c.column[free] * (c.across - x) >= c.least and 2 * early >= c.least)


def _start(c: Record, depth: int, shape: int) -> None:
    x, height, below = c.x[depth], c.height[shape], depth + 1
    end, free = x + c.width[shape], c.free[depth] - height
    n, first = c.active[depth], depth * MOST_ACTIVE
    while n and c.ends[first + n - 1] > end:
        c.ends[first + MOST_ACTIVE + n], c.rises[first + MOST_ACTIVE + n] = (
            c.ends[first + n - 1],
            c.rises[first + n - 1],
        )
        n -= 1
    c.ends[first + MOST_ACTIVE + n], c.rises[first + MOST_ACTIVE + n] = end, height
    for entry in range(first, first + n):
        c.ends[entry + MOST_ACTIVE], c.rises[entry + MOST_ACTIVE] = c.ends[entry], c.rises[entry]
    c.x[below], c.free[below], c.too_low[below], c.active[below] = x, free, c.too_low[depth], c.active[depth] + 1
    c.worth[below], c.load[below] = c.worth[depth] + c.price[shape], c.load[depth] + c.weight[shape]
    c.early[below] = c.early[depth] + c.density[shape] * max(0, min(end, c.across + 1 >> 1) - x)
    c.choice[below], c.taken[below], c.depth = max(shape, c.first[free]), shape, below
    c.left[c.kind[shape]] -= 1


def _move_on(c: Record, depth: int) -> None:
    first, below, free, active = depth * MOST_ACTIVE, depth + 1, c.free[depth], 0
    x = c.ends[first]
    for n in range(first, first + c.active[depth]):
        if c.ends[n] == x:
            free += c.rises[n]
        else:
            c.ends[first + MOST_ACTIVE + active], c.rises[first + MOST_ACTIVE + active] = c.ends[n], c.rises[n]
            active += 1
    c.active[below] = active
    if _may_reach(c, below, x, free, x, 0, c.worth[depth], c.early[depth]):
        c.x[below], c.free[below], c.too_low[below] = x, free, c.free[depth]
        c.worth[below], c.early[below], c.load[below] = c.worth[depth], c.early[depth], c.load[depth]
        c.choice[below], c.taken[below], c.depth = c.first[free], -1, below
