"""The outer search for the most value: a depth-first search over how many of each kind go, the largest kinds first.

A branch is cut by knapsack bounds, one for each *measure* such as area or weight. Only once a set is worth enough are
its beginnings put to the sweep, the shortest first, and the search jumps back to the first that does not fit. Their
verdicts are kept in a trie. A set that nothing here refutes is handed to the caller as a candidate.
"""

from satstow.solvers.backends.kernel_helpers import FAR, Array
from satstow.solvers.backends.records import Record, int_arrays, record_type
from satstow.solvers.deck.exact.sweep_kernel import (
    MOST_PIECES,
    NO,
    OPEN,
    SWEEP,
    YES,
    add_up,
    best_sum,
    go_on,
    start,
)

MOST_KINDS, MOST_MEASURES, MOST_CUT_ENTRIES, MEMORY = 124, 32, 8000, 1 << 22
FULL, COARSE = 1 << 40, 29  # A measure's capacity, and the shift that gives a column of its table.
COLUMNS = (FULL >> COARSE) + 1
PAUSED, CANDIDATE, DONE = 0, 1, 2
_FIRST_STEPS, _BEGINNING_STEPS = 1000, 4000

CHOICE = record_type(
    ("sweep", SWEEP),
    *int_arrays("width height", 2 * MOST_KINDS),
    # A kind that is `owed` goes in full: it is required, or one that is no smaller and no dearer has been chosen.
    *int_arrays("copies value chosen owed", MOST_KINDS),
    # By depth: the kind chosen, the next to try, the worth so far, and the place in the trie.
    *int_arrays("kind following worth node", MOST_PIECES + 2),
    ("used", "i8", (MOST_PIECES + 2) * MOST_MEASURES),
    ("takes", "i8", MOST_KINDS * MOST_MEASURES),
    # For a pair of kinds: the first is at least as hard to place as the second; and it is also no dearer.
    ("covers", "i1", MOST_KINDS * MOST_KINDS),
    ("yields_to", "i1", MOST_KINDS * MOST_KINDS),
    ("cuts", "i8", MOST_CUT_ENTRIES),  # Sets that do not fit, each as its kinds and then -1.
    ints="kinds measures across up least ceiling patience depth tested cut_entries nodes",
)


def choose(memory: Record, tables: Array, trie: Array, steps: int) -> int:
    """Go on through the sets that are worth from `least` up to below `ceiling`. A candidate is in `chosen`.

    `tables` has the most that the kinds from one on can be worth, by measure and room. The `trie` is a hash table.
    """
    c = memory[0]
    until = c.sweep.steps + steps
    while c.depth >= 0:
        if c.sweep.steps >= until:
            return PAUSED
        if not _extend(c, tables):
            _withdraw(c)
        elif c.worth[c.depth] >= c.least and not _owes(c):
            if _survives(c, trie):
                return CANDIDATE
            while c.depth > c.tested:
                _withdraw(c)
    return DONE


def _extend(c: Record, tables: Array) -> bool:
    depth = c.depth
    for kind in range(c.following[depth], c.kinds):
        c.sweep.steps += 1
        if c.chosen[kind] < c.copies[kind]:
            worth = c.worth[depth] + c.value[kind]
            if worth < c.ceiling and _promises(c, tables, kind, worth):
                c.following[depth] = c.kinds if c.owed[kind] else kind + 1
                c.kind[depth], c.following[depth + 1], c.worth[depth + 1], c.depth = kind, kind, worth, depth + 1
                _count(c, kind, 1)
                return True
            if c.owed[kind]:
                break
    return False


def _promises(c: Record, tables: Array, kind: int, worth: int) -> bool:
    row = (kind + (c.chosen[kind] + 1 == c.copies[kind])) * c.measures
    for measure in range(c.measures):
        used = c.used[c.depth * MOST_MEASURES + measure] + c.takes[kind * MOST_MEASURES + measure]
        if used > FULL or worth + tables[(row + measure) * COLUMNS + (FULL - used >> COARSE)] < c.least:
            return False
        c.used[(c.depth + 1) * MOST_MEASURES + measure] = used
    return True


def _count(c: Record, kind: int, change: int) -> None:
    c.chosen[kind] += change
    for later in range(kind + 1, c.kinds):
        c.owed[later] += change * c.yields_to[kind * MOST_KINDS + later]


def _withdraw(c: Record) -> None:
    c.depth -= 1
    if c.depth >= 0:
        _count(c, c.kind[c.depth], -1)
        c.tested = min(c.tested, c.depth)


def _owes(c: Record) -> bool:
    for kind in range(c.kind[c.depth - 1], c.kinds):  # noqa: SIM110, numba takes no generator
        if c.owed[kind] and c.chosen[kind] < c.copies[kind]:
            return True
    return False


def _survives(c: Record, trie: Array) -> bool:
    """If not, the first `tested` pieces and the next do not fit together."""
    if 2 * (c.nodes + c.depth) > len(trie):
        trie[:] = 0
        c.nodes = c.tested = 0
    for count in range(1, c.tested + 1 if c.cut_entries else 0):
        if _holds_a_cut(c, count):
            c.tested = count - 1
            return False
    while c.tested < c.depth:
        count = c.tested + 1
        key = c.node[count - 1] * MOST_KINDS + c.kind[count - 1] + 1
        node = key * 2654435761 >> 13 & len(trie) - 1
        while trie[node] and trie[node] >> 2 != key:
            node = node + 1 & len(trie) - 1
        if not trie[node] or (trie[node] & 3 == OPEN and count == c.depth):
            c.nodes += 1
            trie[node] = key << 2 | _fits(c, count, c.patience if count == c.depth else _BEGINNING_STEPS)
        if trie[node] & 3 == NO or _holds_a_cut(c, count):
            return False
        c.node[count], c.tested = node + 1, count
    return True


def _holds_a_cut(c: Record, count: int) -> bool:
    """Whether each piece of some cut has one of its own, among the first so many, that covers it."""
    taken, whole = 0, True
    c.sweep.steps += c.cut_entries >> 3
    for entry in range(c.cut_entries):
        if c.cuts[entry] < 0:
            if whole:
                return True
            taken, whole = 0, True
        elif whole:
            n = count - 1
            while n >= 0 and (taken >> n & 1 or not c.covers[c.kind[n] * MOST_KINDS + c.cuts[entry]]):
                n -= 1
            whole = n >= 0
            taken |= 1 << max(n, 0)
    return False


def _fits(c: Record, count: int, patience: int) -> int:
    """Sweep the first so many pieces, along each axis in turn, for ever longer."""
    s = c.sweep
    s.kinds, s.across, s.up = 0, c.across, c.up
    for n in range(count):
        if n and c.kind[n] == c.kind[n - 1]:
            s.copies[s.kinds - 1] += 1
        else:
            for turn in range(2):
                s.width[2 * s.kinds + turn] = c.width[2 * c.kind[n] + turn]
                s.height[2 * s.kinds + turn] = c.height[2 * c.kind[n] + turn]
            s.copies[s.kinds], s.kinds = 1, s.kinds + 1
    before = -1
    while before != s.kinds:
        before = s.kinds
        for _ in range(2):
            if not _lift(s):
                return NO
            _transpose(s)
    steps = 2 * _FIRST_STEPS
    while s.kinds and steps <= 2 * patience:
        start(s)
        verdict = go_on(s, s.steps + (steps >> 1))
        if verdict != OPEN:
            return verdict
        _transpose(s)
        steps *= 2
    return OPEN if s.kinds else YES


def _lift(s: Record) -> bool:
    """Size lifting of the widths, as in bounds/lifting.py. A piece that then spans the sheet goes, with its height."""
    for kind in range(s.kinds):
        s.left[kind] = s.copies[kind]
    add_up(s, s.width, s.across)
    s.across, kind = best_sum(s, s.across), 0
    while kind < s.kinds:
        turns, narrowest = s.width[2 * kind + 1] != FAR, min(s.width[2 * kind], s.width[2 * kind + 1])
        if narrowest > s.across:
            return False
        if s.copies[kind] == 1 or 2 * narrowest > s.across:
            s.left[kind] = 0
            add_up(s, s.width, s.across - narrowest)
            s.left[kind] = s.copies[kind]
            for shape in range(2 * kind, 2 * kind + 2):
                if s.width[shape] <= s.across:
                    s.width[shape] = s.across - best_sum(s, s.across - s.width[shape])
        if turns or s.width[2 * kind] < s.across:
            kind += 1
            continue
        s.up, s.kinds = s.up - s.copies[kind] * s.height[2 * kind], s.kinds - 1
        if s.up < 0:
            return False
        for later in range(kind, s.kinds):
            s.copies[later] = s.left[later] = s.copies[later + 1]
        for shape in range(2 * kind, 2 * s.kinds):
            s.width[shape], s.height[shape] = s.width[shape + 2], s.height[shape + 2]
    return True


def _transpose(s: Record) -> None:
    s.across, s.up = s.up, s.across
    for shape in range(2 * s.kinds):
        s.width[shape], s.height[shape] = s.height[shape], s.width[shape]
