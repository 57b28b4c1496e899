"""Goal-driven ruin and recreate (after Gardeyn and Wauters, 2022), on maximal rectangles instead of guillotine cuts.

The sheets in use stay within a budget, so some pieces are left out. A move opens a few sheets, clears a part of each,
and puts those pieces back by best fit, with some that were out. It is kept if the penalties of what is left out
rise little or not at all. A piece's penalty starts as its area, and grows while it stays out. Free area counts by its
square, which gathers it on few sheets. Floating point only steers: places, weights and costs are whole numbers.

Shape `2n + 1` is piece `n` turned; one that it lacks is wider than any sheet.
"""

import math

from satstow.solvers.backends.kernel_helpers import FAR, random_below
from satstow.solvers.backends.records import Record, int_arrays, record_type
from satstow.solvers.deck.search.ruin_rectangles import (
    MOST_BOXES,
    MOST_FREE,
    MOST_OPEN,
    SPACE,
    Rectangle,
    common,
    find_space,
    grown,
    overlap,
    rectangle,
    snuggest_corner,
    stand,
    store,
)

MOST_PIECES, MOST_TYPES, MOST_OBSTACLES = 6000, 512, 1024
NONE = -1
_MOST_LOOSE, _MOST_RETURNING = 400, 32  # In one move: all pieces to place, and those of them that were out.
_CROWDED = 48  # A sheet with more pieces is mostly repacked in one neighbourhood.
_LEFTOVER, _GROWTH, _HEAT, _BLUR = 0.3, 0.003, 0.08, 0.1
_GRAIN = 1 << 20

RUIN = record_type(
    # By piece. Areas are parts of the largest sheet. The pieces of a sheet are a list, linked by `following`.
    *int_arrays("width length", 2 * MOST_PIECES),
    *int_arrays("group weight material only_type x y turn following out", MOST_PIECES),
    ("zone", "i8", 4 * MOST_PIECES),
    *((name, "f8", MOST_PIECES) for name in ("area", "penalty")),
    # By type of sheet. Its `price` is its cost as an area.
    *int_arrays("across up max_weight takes cost in_stock first_obstacle", MOST_TYPES + 1),
    *((name, "f8", MOST_TYPES) for name in ("room", "price")),
    ("obstacle", "i8", 4 * MOST_OBSTACLES),
    ("obstacle_group", "i8", MOST_OBSTACLES),
    # By sheet in use.
    *int_arrays("type first", MOST_PIECES + MOST_OPEN),
    # By open sheet: which in use it is, or NONE if it is new; and its type, or NONE if it is given back.
    *int_arrays("source open_type spare_weight open_material held", MOST_OPEN),
    ("filled", "f8", MOST_OPEN),
    *SPACE,
    # By loose piece: its number and rank, then the open sheet and the place that it gets.
    *int_arrays("loose target new_x new_y new_turn", _MOST_LOOSE),
    ("rank", "f8", _MOST_LOOSE),
    ("loosened_in", "i8", MOST_PIECES),
    ("state", "i8", 1),
    ints="types sheets outs funds widest_gap opened looses returning narrowest shortest moves work",
    floats="mean_area",
)


def search(memory: Record, work: int) -> None:
    """Make moves until nothing is out, or so much more work is done."""
    s = memory[0]
    until = s.work + work
    while s.outs and s.work < until:
        s.moves += 1
        if not s.moves % max(100, 3 * s.sheets):
            for n in range(s.outs):
                s.penalty[s.out[n]] += _GROWTH * s.area[s.out[n]]
        allowance = _ruin(s) + _HEAT * s.mean_area * uniform(s) * uniform(s)
        _rank(s)
        accepted = _recreate(s, allowance)
        for sheet in range(s.opened):
            _book(s, s.open_type[sheet], -1)
            if s.source[sheet] != NONE and not accepted:
                _book(s, s.type[s.source[sheet]], 1)
        if accepted:
            _commit(s)
        s.work += 40 + 20 * s.opened


def uniform(s: Record) -> float:
    return random_below(s.state, _GRAIN) / _GRAIN


def below(s: Record, limit: int) -> int:
    return min(int(uniform(s) * limit), limit - 1)


def place_of(s: Record, piece: int) -> Rectangle:
    shape = 2 * piece + s.turn[piece]
    return s.x[piece], s.y[piece], s.x[piece] + s.width[shape], s.y[piece] + s.length[shape]


def _book(s: Record, kind: int, count: int) -> None:
    if kind != NONE:
        s.in_stock[kind] -= count
        s.funds -= count * s.cost[kind]


def _burden(s: Record, kind: int, filled: float) -> float:
    """What a sheet adds to the penalties."""
    return float(_LEFTOVER * (s.price[kind] - (s.room[kind] - filled) * (s.room[kind] - filled) / s.room[kind]))


def _ruin(s: Record) -> float:
    """Open sheets and loosen pieces. Gives the penalties and burdens that this lifts."""
    s.opened, lifted = 0, 0.0
    s.looses = s.returning = min(s.outs, _MOST_RETURNING)
    for n in range(s.returning):
        other = n + below(s, s.outs - n)
        s.out[n], s.out[other] = s.out[other], s.out[n]
        s.loose[n] = s.out[n]
        lifted += s.penalty[s.out[n]]
    trading = s.types > 1 and uniform(s) < 0.25
    for _ in range(min(1 + below(s, MOST_OPEN // 2), s.sheets)):
        source, fresh = below(s, s.sheets), True
        for sheet in range(s.opened):
            fresh = fresh and s.source[sheet] != source
        if fresh:
            lifted += _clear(s, source, trading and uniform(s) < 0.75)
    for _ in range(1 + below(s, MOST_OPEN // 2) if trading else 1):
        for _ in range(min(s.types, 8)):
            kind = below(s, s.types)
            if s.in_stock[kind] and s.cost[kind] <= s.funds:
                _book(s, kind, 1)
                _open(s, NONE, kind, (0, 0, s.across[kind], s.up[kind]))
                break
    return lifted


def _open(s: Record, source: int, kind: int, frame: Rectangle) -> None:
    sheet, s.opened = s.opened, s.opened + 1
    s.source[sheet], s.open_type[sheet], s.filled[sheet], s.held[sheet] = source, kind, 0.0, 0
    s.spare_weight[sheet], s.open_material[sheet] = s.max_weight[kind], s.takes[kind]
    s.boxes[sheet], s.free_for[sheet] = 0, NONE
    store(s.frame, sheet, frame)
    for n in range(s.first_obstacle[kind], s.first_obstacle[kind + 1]):
        stand(s, sheet, rectangle(s.obstacle, n), s.obstacle_group[n])


def _load(s: Record, sheet: int, piece: int) -> None:
    s.filled[sheet] += s.area[piece]
    s.held[sheet] += 1
    s.spare_weight[sheet] -= s.weight[piece]
    s.open_material[sheet] = s.open_material[sheet] or s.material[piece]


def _clear(s: Record, source: int, give_back: bool) -> float:
    """Open a sheet in use, and loosen the pieces that meet a window. Gives its burden before."""
    sheet, kind, count, filled, piece = s.opened, s.type[source], 0, 0.0, s.first[source]
    while piece != NONE:
        count, filled, piece = count + 1, filled + s.area[piece], s.following[piece]
    frame = window = (0, 0, s.across[kind], s.up[kind])
    if count > _CROWDED and (count > MOST_BOXES // 2 or uniform(s) < 0.9):
        part = math.sqrt(_CROWDED / count) / 2
        x, y, dx, dy = below(s, frame[2]), below(s, frame[3]), int(part * frame[2]) + 1, int(part * frame[3]) + 1
        frame = common(frame, (x - 2 * dx, y - 2 * dy, x + 2 * dx, y + 2 * dy))
        window = (x - below(s, dx), y - below(s, dy), x + 1 + below(s, dx), y + 1 + below(s, dy))
    elif not give_back and uniform(s) < 0.5:
        left, right = _interval(s, frame[2])
        bottom, top = _interval(s, frame[3])
        window = (left, bottom, right, top)
    _open(s, source, kind, frame)
    piece, reach = s.first[source], grown(frame, s.widest_gap + 1)
    while piece != NONE:
        box = place_of(s, piece)
        if overlap(box, window) and s.looses < _MOST_LOOSE:
            s.loose[s.looses], s.loosened_in[piece] = piece, s.moves
            s.looses += 1
        else:
            _load(s, sheet, piece)
            if overlap(box, reach):
                stand(s, sheet, box, s.group[piece])
        piece = s.following[piece]
    if give_back and not s.held[sheet]:
        _book(s, kind, -1)
        s.open_type[sheet] = NONE
    s.work += 4 * count
    return _burden(s, kind, filled)


def _interval(s: Record, size: int) -> tuple[int, int]:
    """Half of them reach an edge."""
    one, other, edge = below(s, size), below(s, size), below(s, 4)
    return 0 if edge == 0 else min(one, other), size if edge == 1 else max(one, other) + 1


def _rank(s: Record) -> None:
    """Sort the loose pieces by penalty, or by that for each unit of one side, with some noise."""
    noise, side = 1.5 * uniform(s), below(s, 4)
    s.narrowest = s.shortest = FAR
    for n in range(s.looses):
        piece, at = s.loose[n], n
        rank = s.penalty[piece] * (1 + noise * uniform(s))
        rank /= s.width[2 * piece] if side == 0 else s.length[2 * piece] if side == 1 else 1
        while at and s.rank[at - 1] < rank:
            s.loose[at], s.rank[at], at = s.loose[at - 1], s.rank[at - 1], at - 1
        s.loose[at], s.rank[at] = piece, rank
        s.narrowest = min(s.narrowest, s.width[2 * piece], s.width[2 * piece + 1])
        s.shortest = min(s.shortest, s.length[2 * piece], s.length[2 * piece + 1])
    s.work += s.looses * (8 + s.looses // 8)


def _recreate(s: Record, allowance: float) -> bool:
    """Whether the penalties and burdens then stay within the allowance, or nothing is left out."""
    complete, least_burden = s.outs == s.returning, 0.0
    for sheet in range(s.opened):
        if s.held[sheet]:
            least_burden += _burden(s, s.open_type[sheet], s.filled[sheet])
    for n in range(s.looses):
        if not _insert(s, n):
            allowance, complete = allowance - s.penalty[s.loose[n]], False
            if allowance < least_burden:
                return False
    for sheet in range(s.opened):
        if s.held[sheet]:
            allowance -= _burden(s, s.open_type[sheet], s.filled[sheet])
    return bool(complete or allowance >= 0)


def _insert(s: Record, n: int) -> bool:
    """Put a loose piece in the free rectangle where it leaves least on its tighter side, give or take some noise."""
    piece = s.loose[n]
    zone, material, group = rectangle(s.zone, piece), s.material[piece], s.group[piece]
    least, target, best_shape, best = math.inf, NONE, 0, zone
    for sheet in range(s.opened):
        kind = s.open_type[sheet]
        if kind == NONE or s.weight[piece] > s.spare_weight[sheet] or NONE != s.only_type[piece] != kind:
            continue
        if material and 0 != s.open_material[sheet] != material:
            continue
        if s.free_for[sheet] != group:
            find_space(s, sheet, group)
        blur = _BLUR * min(s.across[kind], s.up[kind])
        for each in range(sheet * MOST_FREE, sheet * MOST_FREE + s.frees[sheet]):
            free = common(rectangle(s.free, each), zone)
            for shape in range(2 * piece, 2 * piece + 2):
                dx, dy = free[2] - free[0] - s.width[shape], free[3] - free[1] - s.length[shape]
                if dx >= 0 and dy >= 0:
                    slack = min(dx, dy) + 0.1 * max(dx, dy) + blur * uniform(s)
                    if slack < least:
                        least, target, best_shape, best = slack, sheet, shape, free
        s.work += 3 + 2 * s.frees[sheet]
    s.target[n] = target
    if target == NONE:
        return False
    box = snuggest_corner(s, target, best, s.width[best_shape], s.length[best_shape], group)
    s.new_x[n], s.new_y[n], s.new_turn[n] = box[0], box[1], best_shape & 1
    _load(s, target, piece)
    stand(s, target, box, group)
    return True


def _commit(s: Record) -> None:
    """Make the move part of the layout. A sheet that it leaves empty goes back into stock."""
    for sheet in range(s.opened):
        if s.source[sheet] == NONE:
            s.source[sheet], s.type[s.sheets], s.first[s.sheets] = s.sheets, s.open_type[sheet], NONE
            s.sheets += 1
        source = s.source[sheet]
        piece, s.first[source] = s.first[source], NONE
        while piece != NONE:
            following = s.following[piece]
            if s.loosened_in[piece] != s.moves:
                s.following[piece], s.first[source] = s.first[source], piece
            piece = following
        if s.held[sheet]:
            _book(s, s.type[source], 1)
    for n in range(s.returning - 1, -1, -1):
        s.outs -= 1
        s.out[n] = s.out[s.outs]
    for n in range(s.looses):
        piece = s.loose[n]
        if s.target[n] == NONE:
            s.out[s.outs] = piece
            s.outs += 1
        else:
            source = s.source[s.target[n]]
            s.following[piece], s.first[source] = s.first[source], piece
            s.x[piece], s.y[piece], s.turn[piece] = s.new_x[n], s.new_y[n], s.new_turn[n]
    for sheet in range(s.opened):
        source = s.source[sheet]
        while source < s.sheets and s.first[source] == NONE:
            s.sheets -= 1
            s.type[source], s.first[source] = s.type[s.sheets], s.first[s.sheets]
