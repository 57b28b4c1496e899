"""Overstowage cell by cell, for the relaxation's stacks whose counts alone understate it.

Every plan fills the cells in some way that these rows allow, so the relaxation stays a bound.
"""

from collections import defaultdict

from satstow.encodings.bay.stowage import Box, boxes_in
from satstow.solvers.backends.program import Sum
from satstow.solvers.bay.bounds.profile import StackProfile

Filling = list[tuple[Box, int]]  # An example of each class of container, and the slots of a cell that it fills.


def count_overstowage_by_tier(stack: StackProfile) -> None:
    """`earlier[port]` says that something for this port or an earlier one is in a cell already passed."""
    program, ports = stack.program, list(stack.ports)
    earlier = dict.fromkeys(ports[:-1], program.variable(0))
    always, overstowing = program.variable(least=1), []
    for load, filling in zip(stack.column.on_board, _spread(stack)):
        filling += [(box, always) for box in boxes_in(load)]
        overstows = program.variable()
        overstowing.append((1, overstows))
        for port, below in earlier.items():
            earlier[port] = so_far = program.variable()
            program.require([(1, so_far), (-1, below)], 0)
            for late in _sums([(box, slots) for box, slots in filling if box.port > port]):
                program.require([*late, (2, below), (-2, overstows)], most=2)
            for early in _sums([(box, slots) for box, slots in filling if box.port <= port]):
                program.require([*early, (-2, so_far)], most=0)
    program.require([*overstowing, (-1, stack.overstowing)], most=stack.overstowing_on_board)


def _sums(filling: Filling) -> list[Sum]:
    """Sums that are at most 2, and above 0 only if one of these containers is in the cell."""
    new: Sum = [(1, slots) for box, slots in filling if box.kind >= 0]
    return [new] * bool(new) + [[(2, slots)] for box, slots in filling if box.kind < 0]


def _spread(stack: StackProfile) -> list[Filling]:
    """Share the stack's counts out over its cells. Kinds that differ only in height are one class here."""
    program, column = stack.program, stack.column
    classes = defaultdict(list)
    for box, count in stack.counts:
        classes[box.size, box.port, box.plugged, column.open_to[box.kind]].append((box, count))
    cells: list[Filling] = [[] for _ in column.plugs]
    for (size, _, _, mask), kinds in classes.items():
        spread: Sum = [(-size, count) for _, count in kinds]
        for level, filling in enumerate(cells):
            if room := (mask >> 2 * level & 3).bit_count():
                filling.append((kinds[0][0], program.variable(room, whole=False)))
                spread.append((1, filling[-1][1]))
        program.require(spread, 0, 0)
    for level, used, forty in zip(column.free, stack.used, stack.forty):
        program.require([*((1, slots) for box, slots in cells[level] if box.size == 2), (-2, forty)], 0, 0)
        program.require([*((1, slots) for _, slots in cells[level]), (-2, used)], most=0)
        if column.plugs[level] == 1:
            plugged = [(1, slots) for box, slots in cells[level] if box.plugged and box.size == 1]
            program.require([*plugged, (-1, used), (1, forty)], most=0)
    for level in column.halves:
        program.require([(1, slots) for _, slots in cells[level]], most=1)
    return cells
