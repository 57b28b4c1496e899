"""Guided local search on overlap (Faroe, Pisinger and Zachariasen, 2003).

All pieces are on the sheet from the start, and may overlap or stand too close. One at a time moves to where it offends
least. After each round the pairs that still offend weigh more, which drives the search out of a local minimum.

Boxes are the pieces and then the obstacles. An array by box and axis has box `n` at `2n` and `2n + 1`. Floating point
only steers: whether two boxes offend is a question of whole numbers.
"""

from satstow.solvers.backends.kernel_helpers import FAR, random_below
from satstow.solvers.backends.records import Record, int_arrays, record_type

MOST_BOXES, LARGEST_SIDE = 100, 1 << 40
_PLACES = 2 * MOST_BOXES + 2
_HEAVIEST = 1e30
_RESTLESSNESS = 8  # One in so many of the pieces that offend nobody move too, which shifts the free space about.

OVERLAP = record_type(
    *int_arrays("low high room_low room_high", 2 * MOST_BOXES),
    *int_arrays("shapes", 4 * MOST_BOXES),  # A width of FAR marks one that is not allowed.
    *int_arrays("turned order", MOST_BOXES),
    *int_arrays("gaps", MOST_BOXES * MOST_BOXES),
    # By axis: where the moving piece could start, and how deep it would then be in one other box.
    *int_arrays("places", 2 * _PLACES),
    *int_arrays("counts first last", 2),
    *int_arrays("seed", 1),
    ("depths", "f8", 2 * _PLACES),
    ("costs", "f8", _PLACES * _PLACES),
    ("weights", "f8", MOST_BOXES * MOST_BOXES),
    ints="pieces boxes following steps",
    floats="growth decay",
)


def separate(memory: Record, steps: int) -> bool:
    """Search for about so many steps. True once nothing offends."""
    s = memory[0]
    until = s.steps + steps
    while s.steps < until:
        if s.following == s.pieces:
            if not _reweigh(s):
                return True
            s.following = 0
        here, there = s.following, s.following + random_below(s.seed, s.pieces - s.following)
        piece = s.order[there]
        s.order[there], s.order[here], s.following = s.order[here], piece, here + 1
        moves = random_below(s.seed, _RESTLESSNESS) == 0
        for other in range(s.boxes):
            moves = moves or _offends(s, piece, other)
        s.steps += 4 * s.boxes
        if moves:
            _move(s, piece)
    return False


def _offends(s: Record, piece: int, other: int) -> bool:
    gap, a, b = s.gaps[piece * s.boxes + other], 2 * piece, 2 * other
    across = s.low[a] < s.high[b] + gap and s.low[b] < s.high[a] + gap
    return bool(across and a != b and s.low[a + 1] < s.high[b + 1] + gap and s.low[b + 1] < s.high[a + 1] + gap)


def _reweigh(s: Record) -> bool:
    """False if no pair offends."""
    any_offends = False
    for piece in range(s.pieces):
        for other in range(piece + 1, s.boxes):
            offends = _offends(s, piece, other)
            weight = s.weights[piece * s.boxes + other] * (s.growth if offends else s.decay)
            weight = min(max(weight, 1.0), _HEAVIEST)
            s.weights[piece * s.boxes + other] = s.weights[other * s.boxes + piece] = weight
            any_offends = any_offends or offends
    s.steps += 4 * s.pieces * s.boxes
    return any_offends


def _move(s: Record, piece: int) -> None:
    """To the cheapest place in either shape, any of equals being as likely."""
    least, equals = -1.0, 0
    for turn in range(2):
        shape = 4 * piece + 2 * turn
        if s.shapes[shape] == FAR:
            continue
        _price_places(s, piece, shape)
        rows = s.counts[1]
        for cell in range(s.counts[0] * rows):
            if s.costs[cell] <= least or least < 0:
                least, equals = s.costs[cell], equals + 1 if s.costs[cell] == least else 1
                if equals == 1 or random_below(s.seed, equals) == 0:
                    s.turned[piece] = turn
                    s.low[2 * piece], s.low[2 * piece + 1] = s.places[cell // rows], s.places[_PLACES + cell % rows]
    for axis in range(2):
        s.high[2 * piece + axis] = s.low[2 * piece + axis] + s.shapes[4 * piece + 2 * s.turned[piece] + axis]


def _price_places(s: Record, piece: int, shape: int) -> None:
    """An offence costs its weight times its depths on both axes: how far the piece would have to go to be clear."""
    for axis in range(2):
        _list_places(s, piece, axis, s.shapes[shape + axis])
    rows = s.counts[1]
    for cell in range(s.counts[0] * rows):
        s.costs[cell] = 0.0
    s.steps += 2 * s.counts[0] * rows
    for other in range(s.boxes):
        if other == piece:
            continue
        gap, weight = s.gaps[piece * s.boxes + other], s.weights[piece * s.boxes + other]
        for axis in range(2):
            before, beyond = s.low[2 * other + axis] - gap - s.shapes[shape + axis], s.high[2 * other + axis] + gap
            place = s.first[axis] = _rank(s, axis, before + 1)
            while place < s.counts[axis] and s.places[axis * _PLACES + place] < beyond:
                at = s.places[axis * _PLACES + place]
                s.depths[axis * _PLACES + place], place = float(min(at - before, beyond - at)), place + 1
            s.last[axis] = place
        first, last = s.first[1], s.last[1]
        for column in range(s.first[0], s.last[0]):
            price, start = weight * s.depths[column], column * rows
            for row in range(first, last):
                s.costs[(start + row) & 0xFFFF] += (
                    price * s.depths[(_PLACES + row) & 0xFFFF]
                )  # Never negative: quicker.
        s.steps += (s.last[0] - s.first[0]) * (last - first + 4) + 120


def _list_places(s: Record, piece: int, axis: int, size: int) -> None:
    """In order, the starts at which the piece just clears a wall or a box. Between two of them the cost is concave."""
    least, most, base = s.room_low[2 * piece + axis], s.room_high[2 * piece + axis] - size, axis * _PLACES
    s.places[base], s.places[base + 1], s.counts[axis] = least, most, 2 if least < most else 1
    for side in range(2 * s.boxes):
        other = side >> 1
        gap = s.gaps[piece * s.boxes + other]
        at = s.high[2 * other + axis] + gap if side & 1 else s.low[2 * other + axis] - gap - size
        if other != piece and least < at < most:
            rank = _rank(s, axis, at)
            if s.places[base + rank] != at:
                for place in range(base + s.counts[axis], base + rank, -1):
                    s.places[place] = s.places[place - 1]
                s.steps += s.counts[axis] - rank
                s.places[base + rank], s.counts[axis] = at, s.counts[axis] + 1


def _rank(s: Record, axis: int, at: int) -> int:
    """How many of the places lie before this."""
    low, left = 0, s.counts[axis]
    while left > 1:
        half = left >> 1
        low, left = low + half * (s.places[axis * _PLACES + low + half - 1] < at), left - half
    return int(low + (s.places[axis * _PLACES + low] < at))
