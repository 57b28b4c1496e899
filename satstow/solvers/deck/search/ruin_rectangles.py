"""The free space of a sheet that is being repacked, as maximal rectangles (Jylänki, 2010).

A piece may go anywhere within a free rectangle. The rectangles are those of one group at a time: what stands on the
sheet is grown by the distance that this group keeps from it. Dropping a rectangle never breaks a rule.
"""

from satstow.solvers.backends.records import Record, int_arrays

MOST_OPEN, MOST_BOXES, MOST_GROUPS = 8, 512, 32
MOST_FREE = 128

Rectangle = tuple[int, int, int, int]  # Left, bottom, right and top.

# Each open sheet has a stretch of `box` for what stands on it, and one of `free`. Only its frame is looked at.
SPACE = [
    ("box", "i8", 4 * MOST_OPEN * MOST_BOXES),
    ("box_group", "i8", MOST_OPEN * MOST_BOXES),
    ("free", "i8", 4 * MOST_OPEN * MOST_FREE),
    ("cut", "i8", 16 * MOST_FREE),
    ("frame", "i8", 4 * MOST_OPEN),
    ("gaps", "i8", MOST_GROUPS * MOST_GROUPS),
    *int_arrays("boxes frees free_for", MOST_OPEN),
]


def rectangle(array: Record, n: int) -> Rectangle:
    return array[4 * n], array[4 * n + 1], array[4 * n + 2], array[4 * n + 3]


def store(array: Record, n: int, r: Rectangle) -> None:
    array[4 * n], array[4 * n + 1], array[4 * n + 2], array[4 * n + 3] = r


def overlap(a: Rectangle, b: Rectangle) -> bool:
    return (a[0] < b[2]) & (b[0] < a[2]) & (a[1] < b[3]) & (b[1] < a[3])


def within(a: Rectangle, b: Rectangle) -> bool:
    return (a[0] >= b[0]) & (a[1] >= b[1]) & (a[2] <= b[2]) & (a[3] <= b[3])


def common(a: Rectangle, b: Rectangle) -> Rectangle:
    return max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])


def grown(r: Rectangle, by: int) -> Rectangle:
    return r[0] - by, r[1] - by, r[2] + by, r[3] + by


def stand(s: Record, sheet: int, box: Rectangle, group: int) -> None:
    """Put a box on an open sheet. One that cannot be remembered leaves the sheet no room at all."""
    if s.boxes[sheet] == MOST_BOXES:
        store(s.frame, sheet, (0, 0, 0, 0))
        s.frees[sheet] = 0
        return
    n = sheet * MOST_BOXES + s.boxes[sheet]
    store(s.box, n, box)
    s.box_group[n] = group
    s.boxes[sheet] += 1
    if s.free_for[sheet] >= 0:
        _take_away(s, sheet, grown(box, s.gaps[s.free_for[sheet] * MOST_GROUPS + group]))


def find_space(s: Record, sheet: int, group: int) -> None:
    store(s.free, sheet * MOST_FREE, rectangle(s.frame, sheet))
    s.frees[sheet], s.free_for[sheet] = 1, group
    for n in range(sheet * MOST_BOXES, sheet * MOST_BOXES + s.boxes[sheet]):
        _take_away(s, sheet, grown(rectangle(s.box, n), s.gaps[group * MOST_GROUPS + s.box_group[n]]))


def _take_away(s: Record, sheet: int, box: Rectangle) -> None:
    """Each rectangle that the box meets gives way to its parts on the four sides, if any piece could use them."""
    first = end = sheet * MOST_FREE
    parts = 0
    for n in range(first, first + s.frees[sheet]):
        free = left, bottom, right, top = rectangle(s.free, n)
        if not overlap(free, box):
            store(s.free, end, free)
            end += 1
            continue
        store(s.cut, parts, (left, bottom, box[0], top))
        parts += box[0] - left >= s.narrowest
        store(s.cut, parts, (box[2], bottom, right, top))
        parts += right - box[2] >= s.narrowest
        store(s.cut, parts, (left, bottom, right, box[1]))
        parts += box[1] - bottom >= s.shortest
        store(s.cut, parts, (left, box[3], right, top))
        parts += top - box[3] >= s.shortest
    s.work += 4 + s.frees[sheet] + parts * (end - first + parts) // 2
    for n in range(parts):
        part, covered = rectangle(s.cut, n), end == first + MOST_FREE
        for other in range(first, end):
            covered |= within(part, rectangle(s.free, other))
        for other in range(n + 1, parts):
            covered |= within(part, rectangle(s.cut, other))
        if not covered:
            store(s.free, end, part)
            end += 1
    s.frees[sheet] = end - first


def snuggest_corner(s: Record, sheet: int, free: Rectangle, width: int, length: int, group: int) -> Rectangle:
    """The corner of a free rectangle where the piece has the most contact (Lodi, Martello and Vigo, 1999)."""
    frame, most, best = rectangle(s.frame, sheet), -1, free
    for corner in range(4):
        x, y = free[2] - width if corner & 1 else free[0], free[3] - length if corner & 2 else free[1]
        if (corner & 1 and x == free[0]) or (corner & 2 and y == free[1]):
            continue
        right, top = x + width, y + length
        contact = length * (int(x == frame[0]) + int(right == frame[2]))
        contact += width * (int(y == frame[1]) + int(top == frame[3]))
        for n in range(sheet * MOST_BOXES, sheet * MOST_BOXES + s.boxes[sheet]):
            box = grown(rectangle(s.box, n), s.gaps[group * MOST_GROUPS + s.box_group[n]])
            shared = common(box, (x, y, right, top))
            across, along = shared[2] - shared[0], shared[3] - shared[1]
            contact += across + along if min(across, along) == 0 else 0
        s.work += 2 + s.boxes[sheet]
        if contact > most:
            most, best = contact, (x, y, right, top)
    return best
