"""The skyline heuristic and its local search, written so that the same code runs interpreted or compiled by numba.

The lowest stretch of the skyline is filled with the piece that fits it best, the earliest in a priority order among
equals (after Leung, Zhang and Sim, 2011). Local search changes the order so as to leave less out.
"""

from typing import Any, NamedTuple

from satstow.solvers.backends.compiled import Kernel
from satstow.solvers.backends.kernel_helpers import FAR, Array, is_no_sum, random_below, sums_with

X0, Y0, X1, Y1, GROUP, SHEET, BOX = range(7)  # The fields of a box in a flat array, and their number.
LOSS, BEST_LOSS, WORK = range(1, 4)  # The fields of a trajectory's state, after the seed.

# A trajectory's style is a sum of these.
OVERHANG = 1  # A piece may stick out at the top, losing only its share of what sticks out: a smoother measure.
TRUSTING = 2  # Only an exact fit goes before the order.
SUMMING = 4  # A piece should leave a width and a headroom that the others' sizes can add up to.
GROUPING = 8  # One group at a time, as far as it fits, so that few borders between groups need a distance.
SPREADING = 16  # A piece that keeps its distance from its own group takes any chance that it gets.


class Job(NamedTuple):
    """Shape `2 * n + 1` is piece n turned; a width of FAR marks one that is not allowed."""

    widths: Array
    lengths: Array
    groups: Array
    weights: Array
    materials: Array
    losses: Array
    zones: Array  # A box a piece; its sheet is -1 for any.
    choosy: Array  # Whether a piece's place needs any check beyond the skyline.
    gaps: Array  # A square matrix, row by row, then each row's largest.
    sheets: Array  # Width, length, weight limit and material of each.
    obstacles: Array
    group_count: int
    style: int


class Scratch(NamedTuple):
    starts: Array  # Stretch s of the skyline runs from starts[s] to starts[s + 1], at heights[s].
    heights: Array
    waiting: Array
    aside: Array  # What waits for a sheet of another material.
    blockers: Array
    spots: Array  # Sheet, x, y and shape of each piece; sheet -1 if it is left out.


def improve(
    job: Job, scratch: Scratch, order: Array, best: Array, state: Array, goal: int, heat: int, work: int
) -> None:
    """Move among orders until no more than `goal` is left out, or the work is done. The best order is kept."""
    count = len(order)
    state[WORK] = 0
    while state[BEST_LOSS] > goal and state[WORK] < work:
        first, second, move = random_below(state, count), random_below(state, count), random_below(state, 16)
        if move < 4:
            second = min(first + 1 + random_below(state, 4), count - 1)
        if state[LOSS] == FAR:  # The order that the trajectory starts from is tried as it is.
            second, move = first, 0
        _change(order, first, second, move)
        loss = fill(job, scratch, order, state)
        if loss <= state[LOSS] + random_below(state, 1024) * heat // (1 + random_below(state, 1024)) // 8:
            state[LOSS] = loss
            if loss < state[BEST_LOSS]:
                state[BEST_LOSS] = loss
                for n in range(count):
                    best[n] = order[n]
        else:
            _change(order, second, first, move)


def _change(order: Array, first: int, second: int, move: int) -> None:
    """Swap two entries, turning them or not, or move one. The same move with the places exchanged undoes it."""
    if move >= 13:
        step = 1 if first < second else -1
        for n in range(first, second, step):
            order[n], order[n + step] = order[n + step], order[n]
    else:
        turn = 1 if move >= 10 else 0
        order[first], order[second] = order[second] ^ turn, order[first] ^ turn


def fill(job: Job, scratch: Scratch, order: Array, state: Array) -> int:
    """Fill the sheets one after another, and give the loss of what is left out."""
    waiting = len(order)
    state[WORK] += waiting
    for n in range(waiting):
        scratch.waiting[n] = order[n]
        scratch.spots[4 * n] = -1
    loss = 0
    for sheet in range(len(job.sheets) // 4):
        if waiting:
            suited = _set_aside(job, scratch, sheet, waiting)
            left, loss = _fill_sheet(job, scratch, sheet, suited, state)
            for n in range(waiting - suited):
                scratch.waiting[left + n] = scratch.aside[n]
            waiting -= suited - left
    for n in range(waiting):
        loss += job.losses[scratch.waiting[n] >> 1]
    return loss


def _set_aside(job: Job, scratch: Scratch, sheet: int, waiting: int) -> int:
    """Leave in the queue what suits the sheet's material, and give its number. An open sheet takes the material of
    the first piece that it is large enough for, so that the order decides."""
    width, length, material = job.sheets[4 * sheet], job.sheets[4 * sheet + 1], job.sheets[4 * sheet + 3]
    suited = 0
    for place in range(waiting):
        shape = scratch.waiting[place]
        own = job.materials[shape >> 1]
        for turn in range(2 if own and not material else 0):
            if job.widths[shape ^ turn] <= width and job.lengths[shape ^ turn] <= length:
                material = own
        if own and own != material:
            scratch.aside[place - suited] = shape
        else:
            scratch.waiting[suited] = shape
            suited += 1
    return suited


def _fill_sheet(job: Job, scratch: Scratch, sheet: int, waiting: int, state: Array) -> tuple[int, int]:
    """Gives the number of pieces still waiting, and the loss of what sticks out."""
    starts, heights, blockers = scratch.starts, scratch.heights, scratch.blockers
    top, spare_weight = job.sheets[4 * sheet + 1], job.sheets[4 * sheet + 2]
    starts[0], starts[1], heights[0], stretches, blocking = 0, job.sheets[4 * sheet], 0, 1, 0
    loss = 0
    for box in range(0, len(job.obstacles), BOX):
        if job.obstacles[box + SHEET] == sheet:
            for field in range(BOX):
                blockers[blocking + field] = job.obstacles[box + field]
            blocking += BOX
    while waiting:
        lowest = 0
        for s in range(stretches):
            if heights[s] < heights[lowest]:
                lowest = s
        left, right, y = starts[lowest], starts[lowest + 1], heights[lowest]
        if y >= top:
            break
        blocking, reached = _review_blockers(job, blockers, blocking, left, right, y)
        if reached >= 0:
            low, high = max(blockers[reached + X0], left), min(blockers[reached + X1], right)
            stretches = _raise(starts, heights, stretches, lowest, low, high, blockers[reached + Y1])
            continue
        left_wall = min(heights[lowest - 1], top) if lowest else top
        right_wall = min(heights[lowest + 1], top) if lowest + 1 < stretches else top
        state[WORK] += waiting + 8 + waiting * blocking // (4 * BOX)
        stretch = (left, right, y, left_wall, right_wall, top)
        place, shape, x = _best_fit(job, scratch, waiting, blocking, stretch, sheet, spare_weight)
        if place < 0:
            level = _next_chance(job, scratch, waiting, blocking, y, min(left_wall, right_wall))
            stretches = _raise(starts, heights, stretches, lowest, left, right, level)
            continue
        piece, end, level = shape >> 1, x + job.widths[shape], y + job.lengths[shape]
        stretches = _raise(starts, heights, stretches, lowest, x, end, level)
        for field, value in enumerate((sheet if level <= top else -1, x, y, shape & 1)):
            scratch.spots[4 * piece + field] = value
        if level > top:
            loss += int(job.losses[piece] * ((level - top) / (level - y))) + 1
        if job.groups[piece]:
            for field, value in enumerate((x, y, end, level, job.groups[piece])):
                blockers[blocking + field] = value
            blocking += BOX
        spare_weight, waiting = spare_weight - job.weights[piece], waiting - 1
        for n in range(place, waiting):
            scratch.waiting[n] = scratch.waiting[n + 1]
    return waiting, loss


def _best_fit(
    job: Job, scratch: Scratch, waiting: int, blocking: int, stretch: tuple[int, ...], sheet: int, spare_weight: int
) -> tuple[int, int, int]:
    """The place in the queue, the shape and the x of the piece that leaves the skyline smoothest."""
    left, right, y, left_wall, right_wall, top = stretch
    widths, lengths, queue = job.widths, job.lengths, scratch.waiting
    room, headroom, wall = right - left, top - y, max(left_wall, right_wall) - y
    leftward, reach = left_wall >= right_wall, FAR - 1 if job.style & OVERHANG else headroom
    narrowest, shortest = FAR, FAR
    for place in range(waiting):
        shape = queue[place]
        narrowest = min(narrowest, widths[shape], widths[shape ^ 1])
        shortest = min(shortest, lengths[shape], lengths[shape ^ 1])
    across, along, lead = -1, -1, -1
    for place in range(waiting if job.style & GROUPING else 0):
        group = job.groups[queue[place] >> 1]
        if group and not job.gaps[group * job.group_count + group]:
            lead = group
            break
    if job.style & SUMMING:
        across, along = _sums(widths, queue, waiting), _sums(lengths, queue, waiting)
    best, best_place, best_shape, best_x = -99, -1, 0, 0
    for place in range(waiting if narrowest <= room else 0):
        for turn in range(2):
            shape = queue[place] ^ turn
            width, length = widths[shape], lengths[shape]
            if width > room or length > reach:
                continue
            if width == room:
                score = 4 + 2 * (y + length == left_wall) + 2 * (y + length == right_wall)
            else:
                score = 2 * (length == wall) - 3 * _unusable(room - width, narrowest, across)
            if job.style & TRUSTING:
                score = max(score, 0)
            score -= 6 * _unusable(headroom - length, shortest, along) + 20 * (length > headroom)
            group = job.groups[shape >> 1]
            if group:
                aloof = job.style & SPREADING > 0 and job.gaps[group * job.group_count + group] > 0
                score += 10 * (group == lead) + 14 * aloof
            if score <= best or job.weights[shape >> 1] > spare_weight:
                continue
            x = left if leftward else right - width
            if job.choosy[shape >> 1]:
                x = _clear_place(job, scratch.blockers, blocking, shape, (left, right, y), sheet, leftward)
                score -= 4 * (left < x < right - width)
            if x >= 0 and score > best:
                best, best_place, best_shape, best_x = score, place, shape, x
    return best_place, best_shape, best_x


def _sums(sizes: Array, queue: Array, waiting: int) -> int:
    """The small sums of the waiting pieces' sizes, as the bits of a word."""
    bits = 1
    for place in range(waiting):
        bits = sums_with(bits, sizes[queue[place]], sizes[queue[place] ^ 1])
    return bits


def _unusable(space: int, smallest: int, sums: int) -> bool:
    return space > 0 and (space < smallest or is_no_sum(sums, space))


def _clear_place(
    job: Job, blockers: Array, blocking: int, shape: int, stretch: tuple[int, int, int], sheet: int, leftward: bool
) -> int:
    """Slide the piece away from its wall until it is clear of all that it must avoid. -1 if it never is."""
    left, right, y = stretch
    width, level, zone = job.widths[shape], y + job.lengths[shape], BOX * (shape >> 1)
    if y < job.zones[zone + Y0] or level > job.zones[zone + Y1] or 0 <= job.zones[zone + SHEET] != sheet:
        return -1
    first, last = max(left, job.zones[zone + X0]), min(right, job.zones[zone + X1]) - width
    x, row, box = first if leftward else last, job.groups[shape >> 1] * job.group_count, 0
    while box < blocking and first <= x <= last:
        gap = job.gaps[row + blockers[box + GROUP]]
        low, high = blockers[box + X0] - gap - width, blockers[box + X1] + gap
        if low < x < high and y < blockers[box + Y1] + gap and level > blockers[box + Y0] - gap:
            x, box = high if leftward else low, 0
        else:
            box += BOX
    return x if first <= x <= last else -1


def _review_blockers(job: Job, blockers: Array, blocking: int, left: int, right: int, y: int) -> tuple[int, int]:
    """Forget those that the skyline has left behind, and find one that stands on the stretch (or -1)."""
    box, reached = 0, -1
    while box < blocking:
        if blockers[box + Y1] + job.gaps[job.group_count**2 + blockers[box + GROUP]] <= y:
            blocking -= BOX
            for field in range(BOX):
                blockers[box + field] = blockers[blocking + field]
            continue
        across = max(blockers[box + X0], left) < min(blockers[box + X1], right)
        if across and blockers[box + Y0] <= y < blockers[box + Y1]:
            reached = box
        box += BOX
    return blocking, reached


def _next_chance(job: Job, scratch: Scratch, waiting: int, blocking: int, y: int, level: int) -> int:
    """The next height at which something may fit a stretch where nothing does now."""
    for box in range(0, blocking, BOX):
        row = scratch.blockers[box + GROUP] * job.group_count
        for group in range(job.group_count):
            clear = scratch.blockers[box + Y1] + job.gaps[row + group]
            if y < clear < level:
                level = clear
        if y < scratch.blockers[box + Y0] < level:
            level = scratch.blockers[box + Y0]
    for place in range(waiting):
        if y < job.zones[BOX * (scratch.waiting[place] >> 1) + Y0] < level:
            level = job.zones[BOX * (scratch.waiting[place] >> 1) + Y0]
    return level


def _raise(starts: Array, heights: Array, stretches: int, s: int, low: int, high: int, level: int) -> int:
    """Lift the part of stretch s from `low` to `high`, and join it to neighbours of the same height."""
    for edge in (low, high):
        if starts[s] < edge < starts[s + 1]:
            for n in range(stretches, s, -1):
                starts[n + 1], heights[n] = starts[n], heights[n - 1]
            starts[s + 1], stretches = edge, stretches + 1
            s += edge == low
    heights[s] = level
    for joint in (s + 1, s):
        if 0 < joint < stretches and heights[joint] == heights[joint - 1]:
            stretches -= 1
            for n in range(joint, stretches + 1):
                starts[n], heights[n] = starts[n + 1], heights[n + 1]
    return stretches


def _example() -> tuple[Any, ...]:
    return Job._make([*[[0]] * 11, 0, 0]), Scratch._make([[0]] * 6), [0], [0], [0], 0, 0, 0


SKYLINE = Kernel(
    f"{__name__}:SKYLINE",
    improve,
    _example,
    helpers=(
        _change,
        fill,
        _set_aside,
        _fill_sheet,
        _best_fit,
        _sums,
        _unusable,
        _clear_place,
        _review_blockers,
        _next_chance,
        _raise,
    ),
    inlined=(random_below, sums_with, is_no_sum),
)
