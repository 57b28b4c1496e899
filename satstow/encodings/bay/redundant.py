"""Constraints that lose no answer and shorten the search: symmetry breaks and counts."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from satstow.encodings.bay.penalties import Ports
from satstow.encodings.bay.room import fewest_stacks, fewest_stacks_by_port
from satstow.encodings.bay.stowage import Stowage
from satstow.encodings.bay.variables import BayVariables
from satstow.encodings.formula import FALSE, TRUE


def equal_stacks(stowage: Stowage) -> list[list[int]]:
    """Classes of stacks, by index, that may exchange their contents. Segregation tells all stacks apart."""
    if sum(bool(box.danger) for box in stowage.loose) > 1:
        return []
    classes = defaultdict(list)
    for index, column in enumerate(stowage.columns):
        if column.plugs and not column.fixed:
            classes[replace(column, number=0, floor=0)].append(index)
    return [indices for indices in classes.values() if len(indices) > 1]


def order_equal_stacks(bay: BayVariables, ports: list[Ports]) -> None:
    """Sorting the contents of equal stacks by height, then 40' cells, then ports, keeps a plan and its cost."""
    bay.formula.family("identical")

    def key(index: int) -> list[int]:
        stack = bay.stacks[index]
        return [*(cell.used for cell in stack), *(cell.forty for cell in stack), *ports[index].values()]

    for indices in equal_stacks(bay.stowage):
        for first, second in pairwise(indices):
            tied = TRUE
            for larger, smaller in zip(key(first), key(second)):
                bay.formula.implies([tied, smaller], larger)
                still_tied = bay.formula.variable()
                bay.formula.implies([tied, smaller], still_tied)
                bay.formula.implies([tied, -larger], still_tied)
                tied = still_tied


def order_pairs(bay: BayVariables) -> None:
    """Where both slots of a cell take the same kinds, no rule tells them apart: the later kind goes fore."""
    bay.formula.family("identical")
    for cell in bay.cells:
        fore, aft = ([(box, put) for box, put in options if box.size == 1] for options in cell.sides)
        if [box for box, _ in fore] == [box for box, _ in aft]:
            this_or_later = FALSE
            for (_, put_fore), (_, put_aft) in zip(reversed(fore), reversed(aft)):
                this_or_later = bay.any_of([this_or_later, put_fore])
                bay.formula.implies([put_aft], this_or_later)


def count_cells_and_stacks(bay: BayVariables, ports: list[Ports]) -> None:
    """Sums that follow from the other families, but only by a pigeonhole argument, which resolution finds slowly."""
    formula, stowage = bay.formula, bay.stowage
    formula.family("counts")
    boxes = stowage.fixed + stowage.loose
    staying = [(kind[0].size, stays) for kind, ashore in zip(stowage.kinds, bay.ashore) for stays in ashore]
    filled = [(1, side) for cell in bay.cells for side in cell.filled]
    formula.exactly(filled + staying, sum(box.size for box in boxes))
    forties = [(1, cell.forty) for cell in bay.cells] + [(1, stays) for size, stays in staying if size == 2]
    formula.exactly(forties, sum(box.size == 2 for box in boxes))
    powered = [(cell.plugs, cell.used) for cell in bay.cells]
    formula.at_least(powered, sum(box.plugged and not box.may_stay for box in boxes))
    in_use = {column.number for column in stowage.columns if column.fixed}
    floors = [(1, stack[0].used) for stack in bay.stacks if stack]
    formula.at_least(floors, fewest_stacks(stowage.columns, stowage.loose, in_use))
    for port, fewest in fewest_stacks_by_port(stowage.columns, stowage.loose).items():
        formula.at_least(((1, stack.get(port, FALSE)) for stack in ports), fewest)
