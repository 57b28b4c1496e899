"""A beam search for valuable ways to fill one plain sheet. Its layouts need not be guillotine.

A move puts a piece into a valley of the skyline. Layouts compete only with those that have used up about as much of the
sheet, which is their *stage*. They are ranked by their worth plus a forecast for the rest: what each column above the
skyline could hold, less what its valleys are bound to lose for their widths. Both come from knapsacks in one dimension.

A node is its score, its parent and its move. Shapes `2k` and `2k + 1` are kind `k`'s; one that it lacks is FAR wide.
"""

from satstow.solvers.backends.kernel_helpers import Array
from satstow.solvers.backends.records import Record, int_arrays, record_type

MOST_KINDS, MOST_STAGES, CELLS = 512, 2000, 2500
SCORE, PARENT, MOVE, NODE = 0, 1, 2, 3
BY_TALLER_SIDE, NARROWEST_FIRST = 1, 2  # Styles.
_MOST_SEGMENTS, _WASTE, _HASH = 64, -1, (1 << 40) - 1

# Segment `n` runs from `x[n]` to `x[n + 1]`. The latest piece went to `at_x`, `at_y`.
_LINE = record_type(*int_arrays("x y", _MOST_SEGMENTS + 2), ints="count at_x at_y")
BEAM = record_type(
    ("line", _LINE),
    ("child", _LINE),
    *int_arrays("width height", 2 * MOST_KINDS),
    *int_arrays("copies left price weight", MOST_KINDS),
    *int_arrays("size moves xs ys", MOST_STAGES + 1),
    # By room in cells: the most that a column, or a row, can be worth for each unit of its thickness.
    ("column", "f8", CELLS + 1),
    ("row", "f8", CELLS + 1),
    ints="kinds across up max_weight style breadth wanted stages stage slot length worth load steps",
    floats="cells_across cells_up",
)


def search(memory: Record, nodes: Array, seen: Array, steps: int, read: int) -> bool:
    """Go on, and say whether the search is over. The last stage then holds the `wanted` best layouts.

    Given a node to `read` instead, this puts its `length` moves into `moves`, `xs` and `ys`, the last first.
    """
    b = memory[0]
    if read:
        _replay(b, nodes, read)
        return True
    until = b.steps + steps
    if not b.steps:
        b.cells_across, b.cells_up = min(1.0, CELLS / b.across), min(1.0, CELLS / b.up)
        _tabulate(b, b.column, b.height, b.width, b.cells_up, b.up)
        _tabulate(b, b.row, b.width, b.height, b.cells_across, b.across)
        for stage in range(b.stages + 1):
            b.size[stage] = 0
        b.size[0], b.stage, b.slot = 1, 0, 0
    while b.stage < b.stages and b.steps < until:
        if b.slot < b.size[b.stage]:
            _expand(b, nodes, seen, b.stage * b.breadth + b.slot)
            b.slot += 1
        else:
            b.stage, b.slot = b.stage + 1, 0
    return bool(b.stage == b.stages)


def _tabulate(b: Record, table: Array, sizes: Array, thicknesses: Array, scale: float, room: int) -> None:
    cells = int(room * scale)
    for cell in range(cells + 1):
        table[cell] = 0.0
    for shape in range(2 * b.kinds):
        if sizes[shape] <= room:
            size, worth = max(1, int(sizes[shape] * scale)), b.price[shape >> 1] / thicknesses[shape]
            if worth > table[size]:
                b.steps += 1 + (cells >> 5)
                for cell in range(size, cells + 1):
                    table[cell] = max(table[cell], table[cell - size] + worth)
    b.steps += 1


def _replay(b: Record, nodes: Array, node: int) -> None:
    b.length = b.worth = b.load = 0
    while node:
        b.moves[b.length], node = nodes[NODE * node + MOVE], nodes[NODE * node + PARENT]
        b.length += 1
    for kind in range(b.kinds):
        b.left[kind] = b.copies[kind]
    line = b.line
    line.count, line.x[0], line.x[1], line.y[0] = 1, 0, b.across, 0
    for n in range(b.length - 1, -1, -1):
        shape = b.moves[n]
        _move(b, line, _valley(b, line), shape)
        if shape != _WASTE:
            b.xs[n], b.ys[n] = line.at_x, line.at_y
            b.left[shape >> 1] -= 1
            b.worth, b.load = b.worth + b.price[shape >> 1], b.load + b.weight[shape >> 1]
    b.steps += 1 + b.length + (b.kinds >> 3)


def _expand(b: Record, nodes: Array, seen: Array, node: int) -> None:
    _replay(b, nodes, node)
    line, stuck = b.line, True
    valley = _valley(b, line)
    width, height = line.x[valley + 1] - line.x[valley], b.up - line.y[valley]
    for shape in range(2 * b.kinds if line.count < _MOST_SEGMENTS else 0):
        fits = b.width[shape] <= width and b.height[shape] <= height
        if fits and b.left[shape >> 1] and b.load + b.weight[shape >> 1] <= b.max_weight:
            _try(b, nodes, seen, node, valley, shape)
            stuck = False
    if stuck:
        _try(b, nodes, seen, node, valley, _WASTE)


def _try(b: Record, nodes: Array, seen: Array, parent: int, valley: int, shape: int) -> None:
    line, child = b.line, b.child
    child.count, child.x[line.count] = line.count, b.across
    for n in range(line.count):
        child.x[n], child.y[n] = line.x[n], line.y[n]
    _move(b, child, valley, shape)
    b.steps += 1 + (child.count >> 3)
    worth = b.worth + (0 if shape == _WASTE else b.price[shape >> 1])
    used, forecast, key = 0.0, 0.0, 0
    full_row = b.row[int(b.across * b.cells_across)] / b.across
    for n in range(child.count):
        width, y = child.x[n + 1] - child.x[n], child.y[n]
        used += float(width) * y
        forecast += width * b.column[int((b.up - y) * b.cells_up)]
        depth = _rim(b, child, n) - y
        if depth > 0:
            forecast -= depth * (full_row * width - b.row[int(width * b.cells_across)])
        key = key * 1000003 + (width & _HASH) * 8191 + (y & _HASH) & _HASH
    stage = max(b.stage + 1, int(used / b.across / b.up * (b.stages >> 1)))
    if stage == b.stages or (child.count == 1 and child.y[0] == b.up):
        stage, forecast, key = b.stages, 0.0, worth & _HASH
    score, first, most = worth + int(forecast), stage * b.breadth, b.wanted if stage == b.stages else b.breadth
    if b.size[stage] == most and score <= nodes[NODE * first + SCORE]:
        return
    entry = 2 * (key * 40503 >> 12 & (len(seen) >> 1) - 1)
    if seen[entry] != key or seen[entry + 1] < worth:
        seen[entry], seen[entry + 1] = key, worth
        node = NODE * (first + _make_room(b, nodes, stage, most, score))
        nodes[node + SCORE], nodes[node + PARENT], nodes[node + MOVE] = score, parent, shape


def _make_room(b: Record, nodes: Array, stage: int, most: int, score: int) -> int:
    """A stage is a heap with its worst node on top, which goes if it is full. Gives the slot for this score."""
    first, slot, growing = stage * b.breadth, 0, b.size[stage] < most
    if growing:
        slot = b.size[stage]
        b.size[stage] += 1
    b.steps += 1
    while True:
        other = slot - 1 >> 1 if growing else 2 * slot + 1
        if not 0 <= other < most:
            return slot
        if not growing and other + 1 < most and nodes[NODE * (first + other + 1)] < nodes[NODE * (first + other)]:
            other += 1
        if (nodes[NODE * (first + other)] > score) != growing:
            return slot
        for field in range(NODE):
            nodes[NODE * (first + slot) + field] = nodes[NODE * (first + other) + field]
        slot = other


def _rim(b: Record, line: Record, n: int) -> int:
    """The height of the lower neighbour."""
    left: int = line.y[n - 1] if n else b.up
    right: int = line.y[n + 1] if n + 1 < line.count else b.up
    return min(left, right)


def _valley(b: Record, line: Record) -> int:
    best, least = 0, -1
    for n in range(line.count):
        if _rim(b, line, n) > line.y[n]:
            rank = line.x[n + 1] - line.x[n] if b.style & NARROWEST_FIRST else line.y[n]
            if least < 0 or rank < least:
                best, least = n, rank
    return best


def _move(b: Record, line: Record, n: int, shape: int) -> None:
    """Place the shape in valley `n`, or give the valley up."""
    if shape == _WASTE:
        line.y[n] = _rim(b, line, n)
    else:
        under = n
        if b.width[shape] < line.x[n + 1] - line.x[n]:
            right = b.style & BY_TALLER_SIDE > 0 and n > 0 and (n + 1 == line.count or line.y[n + 1] > line.y[n - 1])
            for later in range(line.count, n - 1, -1):
                line.x[later + 1], line.y[later + 1] = line.x[later], line.y[later]
            line.count += 1
            line.x[n + 1] = line.x[n + 2] - b.width[shape] if right else line.x[n] + b.width[shape]
            under = n + 1 if right else n
        line.at_x, line.at_y = line.x[under], line.y[under]
        line.y[under] += b.height[shape]
    _level(b, line)


def _level(b: Record, line: Record) -> None:
    """Give up each valley that nothing could go in, and join segments of one height."""
    n = 0
    while n < line.count:
        if n + 1 < line.count and line.y[n + 1] == line.y[n]:
            for later in range(n + 1, line.count):
                line.x[later], line.y[later] = line.x[later + 1], line.y[later + 1]
            line.count -= 1
        elif _rim(b, line, n) > line.y[n] and _is_useless(b, line.x[n + 1] - line.x[n], b.up - line.y[n]):
            line.y[n] = _rim(b, line, n)
            n = n - 1 if n else 0
        else:
            n += 1


def _is_useless(b: Record, width: int, height: int) -> bool:
    return bool(b.row[int(width * b.cells_across)] == 0 or b.column[int(height * b.cells_up)] == 0)
