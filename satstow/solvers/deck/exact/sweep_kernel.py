"""A complete search for one plain sheet, in two phases (Clautiaux, Carlier and Moukrim, 2007).

The sweep goes from left to right and settles only x: at 0, and wherever a piece ends, it chooses the pieces that start
there, within the height that is free. Space that it passes empty is waste, of which there is a budget. Once all have an
x, the stacking looks for a y. The order of pieces within a column, which costs other searches most, is left to the end.

Shape `2k` and `2k + 1` are those of kind `k`; one that it lacks is FAR wide.
"""

from satstow.solvers.backends.kernel_helpers import FAR
from satstow.solvers.backends.records import Record, int_arrays, record_type

MOST_PIECES, LARGEST_SIDE = 62, 1 << 27
NO, YES, OPEN = 0, 1, 2
_WORD, _WORDS = 62, 66
_ONES = (1 << _WORD) - 1

SWEEP = record_type(
    *int_arrays("width height earliest", 2 * MOST_PIECES),
    *int_arrays("copies left area", MOST_PIECES),
    # By depth: where the sweep is, the height that is free there, the waste so far, the next end and the next choice.
    *int_arrays("at free waste until choice", 2 * MOST_PIECES + 2),
    # By piece placed. Its columns are a bit for each piece whose left edge it covers.
    *int_arrays("shape x end tall y columns", MOST_PIECES),
    *int_arrays("top load order", MOST_PIECES + 1),
    *int_arrays("ends rises", MOST_PIECES),
    ("tops", "i8", MOST_PIECES * MOST_PIECES),
    ("sums", "i8", _WORDS),
    ints="kinds pieces across up budget depth placed stacked unstacked active shift slack words steps",
)


def start(s: Record) -> None:
    """Begin on the kinds, their shapes and the sheet, which is `across` by `up`."""
    s.budget, s.pieces = s.across * s.up, 0
    for kind in range(s.kinds):
        area = s.width[2 * kind] * s.height[2 * kind]
        if s.width[2 * kind + 1] != FAR:
            area = min(area, s.width[2 * kind + 1] * s.height[2 * kind + 1])
        s.area[kind], s.left[kind] = area, s.copies[kind]
        s.budget, s.pieces = s.budget - area * s.copies[kind], s.pieces + s.copies[kind]
    s.placed, s.stacked = 0, -1
    s.at[0], s.free[0], s.waste[0], s.until[0], s.choice[0] = 0, s.up, 0, FAR, 0
    s.depth = 0 if s.budget >= 0 and _may_go_on(s, 0, s.up, 0) else -1


def go_on(s: Record, until: int) -> int:
    """Search until `steps` has come so far. After YES, `shape`, `x` and `y` hold the layout."""
    while s.depth >= 0 and s.stacked < s.pieces:
        if s.steps >= until:
            return OPEN
        s.steps += 1
        if s.stacked >= 0:
            _stack(s)
        else:
            _sweep(s)
    return NO if s.depth < 0 else YES


def run(memory: Record, steps: int) -> int:
    s = memory[0]
    if not s.steps:
        start(s)
    return go_on(s, s.steps + steps)


def _sweep(s: Record) -> None:
    """Start one more piece here; or else move on to the next end; or else go back."""
    depth, last = s.depth, 2 * s.kinds
    x, free, shape = s.at[depth], s.free[depth], s.choice[depth]
    while shape < last and not (s.height[shape] <= free and s.left[shape >> 1] and x + s.width[shape] <= s.across):
        shape += 1
    s.choice[depth] = shape + 1
    if shape < last:
        n, end = s.placed, x + s.width[shape]
        s.shape[n], s.x[n], s.end[n], s.tall[n], s.placed = shape, x, end, s.height[shape], n + 1
        s.left[shape >> 1] -= 1
        waste = s.waste[depth] + s.width[shape] * s.height[shape] - s.area[shape >> 1]
        _descend(s, x, free - s.height[shape], waste, min(s.until[depth], end), shape)
        if s.placed == s.pieces:
            _start_stacking(s)
    elif shape > last or s.until[depth] >= s.across:
        _go_back(s)
    else:
        end, following = s.until[depth], FAR
        waste = s.waste[depth] + free * (end - x)
        if waste <= s.budget:
            for n in range(s.placed):
                if s.end[n] == end:
                    free += s.tall[n]
                elif s.end[n] > end:
                    following = min(following, s.end[n])
            if _may_go_on(s, end, free, waste):
                _descend(s, end, free, waste, following, 0)


def _descend(s: Record, x: int, free: int, waste: int, until: int, choice: int) -> None:
    depth = s.depth = s.depth + 1
    s.at[depth], s.free[depth], s.waste[depth], s.until[depth], s.choice[depth] = x, free, waste, until, choice


def _go_back(s: Record) -> None:
    s.depth -= 1
    if s.depth >= 0 and s.choice[s.depth] <= 2 * s.kinds:
        s.placed -= 1
        s.left[s.shape[s.placed] >> 1] += 1


def _may_go_on(s: Record, x: int, free: int, waste: int) -> bool:
    s.steps += s.kinds >> 1
    count = 0
    for n in range(s.placed):
        if s.end[n] > x:
            place = count
            while place and s.ends[place - 1] > s.end[n]:
                s.ends[place], s.rises[place] = s.ends[place - 1], s.rises[place - 1]
                place -= 1
            s.ends[place], s.rises[place], count = s.end[n], s.tall[n], count + 1
    s.active = count
    spare = s.budget - waste
    return _all_can_start(s, x, free) and _room_suffices(s, x, free, spare) and _gaps_can_be_filled(s, x, free, spare)


def _all_can_start(s: Record, x: int, free: int) -> bool:
    """Find each shape's earliest start. By symmetry, a piece of the first kind has its middle in the left half."""
    for kind in range(s.kinds):
        if s.left[kind]:
            fits = False
            for shape in range(2 * kind, 2 * kind + 2):
                s.earliest[shape] = FAR
                if s.width[shape] != FAR and s.height[shape] <= s.up:
                    place, room, n = x, free, 0
                    while room < s.height[shape]:
                        place, room, n = s.ends[n], room + s.rises[n], n + 1
                    if place + s.width[shape] <= s.across:
                        s.earliest[shape] = place
                        fits = fits or kind > 0 or s.left[0] < s.copies[0] or 2 * place + s.width[shape] <= s.across
            if not fits:
                return False
    return True


def _room_suffices(s: Record, x: int, free: int, spare: int) -> bool:
    """Up to each end: what must lie before it has room, and what can lie before it leaves little waste."""
    room = 0
    for n in range(s.active + 1):
        end = s.ends[n] if n < s.active else s.across
        if end > x:
            room += free * (end - x)
            must = can = over = 0
            for kind in range(s.kinds):
                if s.left[kind]:
                    least, most, lowest = FAR, 0, FAR
                    for shape in range(2 * kind, 2 * kind + 2):
                        first, width, height = s.earliest[shape], s.width[shape], s.height[shape]
                        if first != FAR:
                            before = max(0, end - s.across + width)
                            least, most = min(least, before * height), max(most, min(width, end - first) * height)
                            lowest = min(lowest, height if before and first + width >= end else 0)
                    must, can, over = (
                        must + s.left[kind] * least,
                        can + s.left[kind] * most,
                        over + s.left[kind] * lowest,
                    )
            if must > room or over > free or room - can > spare:
                return False
        if n < s.active:
            x, free = end, free + s.rises[n]
    return True


def _gaps_can_be_filled(s: Record, x: int, free: int, spare: int) -> bool:
    """No column holds more than the best sum of the heights that are left, and no row more than that of the widths."""
    add_up(s, s.height, s.up)
    place, room, waste = x, free, 0
    for n in range(s.active):
        waste += (room - best_sum(s, room)) * (s.ends[n] - place)
        place, room = s.ends[n], room + s.rises[n]
    if waste + (room - best_sum(s, room)) * (s.across - place) > spare:
        return False
    add_up(s, s.width, s.across - x)
    waste = free * (s.across - x - best_sum(s, s.across - x))
    for n in range(s.active):
        waste += s.rises[n] * (s.across - s.ends[n] - best_sum(s, s.across - s.ends[n]))
    return bool(waste <= spare)


def add_up(s: Record, sizes: Record, limit: int) -> None:
    """The subset sums of the pieces that are left, as bits. On a fine grid sizes are rounded down, by up to `slack`."""
    shift = 0
    while limit >> shift >= _WORD * _WORDS:
        shift += 1
    s.shift, s.slack, s.words = shift, 0, (limit >> shift) // _WORD + 1
    for word in range(s.words):
        s.sums[word] = 0
    s.sums[0] = 1
    for kind in range(s.kinds):
        for _ in range(s.left[kind]):
            s.slack += (1 << shift) - 1
            first, second = sizes[2 * kind] >> shift, sizes[2 * kind + 1] >> shift
            if s.width[2 * kind + 1] == FAR:
                for word in range(s.words - 1, first // _WORD - 1, -1):
                    s.sums[word] |= _shifted(s, word, first)
            else:
                for word in range(s.words - 1, -1, -1):
                    s.sums[word] |= _shifted(s, word, first) | _shifted(s, word, second)
    s.steps += s.words * s.kinds >> 5


def _shifted(s: Record, word: int, by: int) -> int:
    source, bits = word - by // _WORD, by % _WORD
    if source < 0:
        return 0
    return int((s.sums[source] & _ONES >> bits) << bits | (s.sums[source - 1] >> _WORD - bits if source else 0))


def best_sum(s: Record, limit: int) -> int:
    """No subset sum lies above this and within the limit."""
    word = (limit >> s.shift) // _WORD
    bits = s.sums[word] & _ONES >> _WORD - 1 - (limit >> s.shift) % _WORD
    while not bits:
        word -= 1
        bits = s.sums[word]
    highest = 0
    for half in (32, 16, 8, 4, 2, 1):
        highest += half if bits >> highest + half else 0
    return int(min(limit, (word * _WORD + highest << s.shift) + s.slack))


def _start_stacking(s: Record) -> None:
    for column in range(s.pieces):
        s.top[column] = s.load[column] = 0
    for n in range(s.pieces):
        s.columns[n] = 0
        for column in range(s.pieces):
            if s.x[n] <= s.x[column] < s.end[n]:
                s.columns[n] |= 1 << column
                s.load[column] += s.tall[n]
    s.stacked, s.unstacked, s.order[0] = 0, (1 << s.pieces) - 1, -1
    s.steps += s.pieces


def _stack(s: Record) -> None:
    """Drop one more piece onto those below. They go by rising y, so no column has any use for space below that."""
    level, count = s.stacked, s.pieces
    before = s.order[level - 1] if level else -1
    floor, heaviest = s.y[before] if level else 0, 0
    for column in range(count):
        heaviest = max(heaviest, s.load[column])
    s.steps += count >> 1
    for n in range(s.order[level] + 1, count):
        if s.unstacked >> n & 1:
            y = 0
            for column in range(count):
                y = max(y, s.top[column] * (s.columns[n] >> column & 1))
            if (y > floor or (y == floor and n > before)) and y + heaviest <= s.up:
                for column in range(count):
                    s.tops[level * count + column] = s.top[column]
                    if s.columns[n] >> column & 1:
                        s.top[column], s.load[column] = y + s.tall[n], s.load[column] - s.tall[n]
                s.y[n], s.order[level], s.order[level + 1] = y, n, -1
                s.stacked, s.unstacked = level + 1, s.unstacked ^ 1 << n
                return
    s.stacked = level - 1
    if not level:
        _go_back(s)
        return
    s.unstacked ^= 1 << before
    for column in range(count):
        s.top[column] = s.tops[(level - 1) * count + column]
        s.load[column] += s.tall[before] * (s.columns[before] >> column & 1)
