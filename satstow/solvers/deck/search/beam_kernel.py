"""Beam search over skylines, written so that the same code runs interpreted or compiled by numba.

Each level adds one piece, in the narrowest valley and against its higher wall. A node is ranked by the room that it
has wasted, plus a charge for each step in its skyline, less the prices of the pieces that it has placed. The charge
grows from zero with the step's height, so a near fit counts for nearly as much as an exact one.

Sizes are whole numbers below 2**53 held as floats, so all geometry is exact.
"""

import math
from typing import NamedTuple

from satstow.solvers.backends.kernel_helpers import Array

LEVEL, NODES, NEXT, OFFERS, WORK, STUCK, STATE = range(7)  # The fields of the state, and their number.
_MOST_RAISES = 64
_DEAREST_RAISE = 3  # In charges for a step. Beyond it, a valley that could take a piece is not given up.


class Beam(NamedTuple):
    """Nodes are rows: the even levels' come first, then the odd levels', then one to work on."""

    widths: Array  # Of each shape, in rising order.
    lengths: Array
    kinds: Array
    by_length: Array  # The shapes, shortest first.
    prices: Array  # Of each kind.
    keys: Array  # A random number for each kind. Their sums tell sets of pieces apart.
    waiting: Array  # A node's unplaced copies of each kind.
    starts: Array  # Its stretch s runs from starts[node, s] to starts[node, s + 1], at heights[node, s].
    heights: Array
    stretches: Array
    balances: Array  # Its waste, less its prices.
    sets: Array
    ranks: Array  # A heap of the best children so far, with the worst on top.
    moves: Array
    seen: Array
    trail: Array  # For each level and node: the parent, and the shape, x and y of the piece.
    state: Array
    top: float
    slope: float  # A step is charged by this slope until that reaches `ceiling`, and by `drift` from there.
    ceiling: float
    drift: float
    grain: float  # Nodes with the same pieces count as one if their ranks are about this close.


def run(beam: Beam, work: int) -> None:
    """Go on until every piece is placed, no node has a child, or the work is done."""
    state, breadth = beam.state, beam.trail.shape[1]
    state[WORK] = 0
    while state[WORK] < work and state[LEVEL] < len(beam.trail) and not state[STUCK]:
        if state[NEXT] < state[NODES]:
            _expand(beam, state[LEVEL] % 2 * breadth + state[NEXT])
            state[NEXT] += 1
        elif state[OFFERS]:
            _select(beam, breadth)
        else:
            state[STUCK] = 1


def _charge(beam: Beam, one: float, other: float) -> float:
    step = abs(one - other)
    return min(step * beam.slope, beam.ceiling + step * beam.drift)


def _expand(beam: Beam, parent: int) -> None:
    """Offer each piece to the valley. Then give the valley up, and try the next."""
    node, top = len(beam.stretches) - 1, beam.top
    _copy(beam, parent, node)
    narrowest, shortest = _smallest(beam, parent)
    for raises in range(_MOST_RAISES):
        s = _valley(beam, node)
        if s < 0:
            return
        count, y, room = beam.stretches[node], beam.heights[node, s], beam.starts[node, s + 1] - beam.starts[node, s]
        left, right = _height(beam, node, s - 1), _height(beam, node, s + 1)
        near, far, base = max(left, right), min(left, right), beam.balances[node]
        for joint in range(count + 1):
            if joint != s and joint != s + 1:
                base += _charge(beam, _height(beam, node, joint - 1), _height(beam, node, joint))
        worst = beam.ranks[0] if beam.state[OFFERS] == len(beam.ranks) else math.inf
        shape, usable = 0, False
        while shape < len(beam.widths) and beam.widths[shape] <= room:
            kind, level = beam.kinds[shape], y + beam.lengths[shape]
            if beam.waiting[parent, kind] and level <= top:
                usable, rank, rest = True, base - beam.prices[kind], room - beam.widths[shape]
                if top - level < shortest:
                    rank, level = rank + (top - level) * beam.widths[shape], top
                rank += _charge(beam, near, level)
                if rest < narrowest:
                    rank += rest * (min(level, far) - y) + _charge(beam, far, level)
                else:
                    rank += _charge(beam, level, y) + _charge(beam, far, y)
                if rank < worst:
                    worst = _offer(beam, rank, (parent * _MOST_RAISES + raises) * len(beam.widths) + shape)
            shape += 1
        beam.state[WORK] += 20 + 4 * count + shape
        if _give_up(beam, node, s) > _DEAREST_RAISE * beam.ceiling and usable:
            return


def _select(beam: Beam, breadth: int) -> None:
    """Make the next level from the best children, leaving out repeats."""
    state, ranks, moves, seen = beam.state, beam.ranks, beam.moves, beam.seen
    for last in range(state[OFFERS] - 1, 0, -1):
        rank, move = ranks[last], moves[last]
        ranks[last], moves[last] = ranks[0], moves[0]
        _sink(beam, last, rank, move)
    for slot in range(len(seen)):
        seen[slot] = 0
    level, made = state[LEVEL], 0
    for n in range(state[OFFERS]):
        shape, rest = moves[n] % len(beam.widths), moves[n] // len(beam.widths)
        parent, kind = rest // _MOST_RAISES, beam.kinds[shape]
        pieces = beam.sets[parent] + beam.keys[kind]
        key = pieces + int((ranks[n] - ranks[0]) / beam.grain)
        slot = key % len(seen)
        while seen[slot] and seen[slot] != key:
            slot = (slot + 1) % len(seen)
        if made < breadth and not seen[slot]:
            child = (level + 1) % 2 * breadth + made
            x, y = _make(beam, parent, child, rest % _MOST_RAISES, shape)
            for field, value in enumerate((parent % breadth, shape, int(x), int(y))):
                beam.trail[level, made, field] = value
            seen[slot], beam.sets[child], made = key, pieces, made + 1
    state[WORK] += 40 * state[OFFERS] + made * (40 + len(beam.prices) // 4)
    state[LEVEL], state[NODES], state[NEXT], state[OFFERS] = level + 1, made, 0, 0


def _make(beam: Beam, parent: int, child: int, raises: int, shape: int) -> tuple[float, float]:
    """Gives the piece's place."""
    _copy(beam, parent, child)
    for _ in range(raises):
        _give_up(beam, child, _valley(beam, child))
    s, width, kind = _valley(beam, child), beam.widths[shape], beam.kinds[shape]
    leftward = _height(beam, child, s - 1) >= _height(beam, child, s + 1)
    x, y = beam.starts[child, s] if leftward else beam.starts[child, s + 1] - width, beam.heights[child, s]
    level = y + beam.lengths[shape]
    if beam.top - level < _smallest(beam, parent)[1]:
        beam.balances[child] += (beam.top - level) * width
        level = beam.top
    _raise(beam, child, s, x, x + width, level)
    own, inherited = beam.waiting[child], beam.waiting[parent]
    for n in range(len(own)):
        own[n] = inherited[n]
    own[kind] -= 1
    beam.balances[child] -= beam.prices[kind]
    return x, y


def _copy(beam: Beam, source: int, node: int) -> None:
    count = beam.stretches[source]
    for s in range(count + 1):
        beam.starts[node, s], beam.heights[node, s] = beam.starts[source, s], beam.heights[source, s]
    beam.stretches[node], beam.balances[node] = count, beam.balances[source]


def _smallest(beam: Beam, node: int) -> tuple[float, float]:
    """The least width and the least length among the waiting pieces."""
    narrow, short = 0, 0
    while not beam.waiting[node, beam.kinds[narrow]]:
        narrow += 1
    while not beam.waiting[node, beam.kinds[beam.by_length[short]]]:
        short += 1
    beam.state[WORK] += (narrow + short) // 4
    return beam.widths[narrow], beam.lengths[beam.by_length[short]]


def _height(beam: Beam, node: int, s: int) -> float:
    return beam.heights[node, s] if 0 <= s < beam.stretches[node] else beam.top


def _valley(beam: Beam, node: int) -> int:
    """The narrowest stretch that is lower than both its neighbours, or -1 if the sheet is full."""
    best, least = -1, math.inf
    for s in range(beam.stretches[node]):
        y, room = beam.heights[node, s], beam.starts[node, s + 1] - beam.starts[node, s]
        if room < least and y < _height(beam, node, s - 1) and y < _height(beam, node, s + 1):
            best, least = s, room
    return best


def _give_up(beam: Beam, node: int, s: int) -> float:
    """Lift a valley to its lower wall, and give the waste."""
    low, high = beam.starts[node, s], beam.starts[node, s + 1]
    level = min(_height(beam, node, s - 1), _height(beam, node, s + 1))
    waste: float = (level - beam.heights[node, s]) * (high - low)
    beam.balances[node] += waste
    _raise(beam, node, s, low, high, level)
    return waste


def _raise(beam: Beam, node: int, s: int, low: float, high: float, level: float) -> None:
    """Lift the part of stretch s from `low` to `high`, and join it to neighbours of the same height."""
    starts, heights, count = beam.starts[node], beam.heights[node], beam.stretches[node]
    if high - low < starts[s + 1] - starts[s]:
        for n in range(count, s, -1):
            starts[n + 1], heights[n] = starts[n], heights[n - 1]
        starts[s + 1], count = high if low == starts[s] else low, count + 1
        s += low != starts[s]
    heights[s] = level
    for joint in (s + 1, s):
        if 0 < joint < count and heights[joint] == heights[joint - 1]:
            count -= 1
            for n in range(joint, count + 1):
                starts[n], heights[n] = starts[n + 1], heights[n + 1]
    beam.stretches[node] = count


def _offer(beam: Beam, rank: float, move: int) -> float:
    """Put a child in the heap, and give the rank that the next must beat."""
    ranks, moves, at = beam.ranks, beam.moves, beam.state[OFFERS]
    beam.state[WORK] += 12
    if at == len(ranks):
        _sink(beam, at, rank, move)
    else:
        beam.state[OFFERS] += 1
        while at and ranks[(at - 1) // 2] < rank:
            ranks[at], moves[at] = ranks[(at - 1) // 2], moves[(at - 1) // 2]
            at = (at - 1) // 2
        ranks[at], moves[at] = rank, move
    return ranks[0] if beam.state[OFFERS] == len(ranks) else math.inf


def _sink(beam: Beam, size: int, rank: float, move: int) -> None:
    """Replace the top of the heap."""
    ranks, moves, at = beam.ranks, beam.moves, 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and ranks[child + 1] > ranks[child]
        if ranks[child] <= rank:
            break
        ranks[at], moves[at], at = ranks[child], moves[child], child
    ranks[at], moves[at] = rank, move
