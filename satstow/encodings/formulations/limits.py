"""Plugs, weights and heights."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from satstow.encodings.formula import Term
from satstow.encodings.formulations.cells import Cells, Place
from satstow.model.numbers import EXACT, common_unit, steps


def limit_plugs(cells: Cells) -> None:
    cells.formula.family("plug")
    for place in cells.places:
        cells.formula.at_most(place.total(lambda c: c.plugged), place.plugs)


def limit_weights(cells: Cells) -> None:
    cells.formula.family("weight")
    unit = common_unit(container.weight for container in cells.bay.containers)
    for stack, places in zip(cells.bay.stacks, cells.stacks):
        if stack.max_weight is not None:
            load = [term for place in places for term in place.total(lambda c: steps(c.weight, unit))]
            cells.formula.at_most(load, steps(stack.max_weight, unit))


def limit_mean_heights(cells: Cells) -> None:
    """Each 20' counts with half its height."""
    cells.formula.family("height")
    unit = common_unit(container.height for container in cells.bay.containers)
    for stack, places in zip(cells.bay.stacks, cells.stacks):
        if stack.max_height is not None:
            halves = [term for p in places for term in p.total(lambda c: steps(c.height, unit) * c.length // 20)]
            cells.formula.at_most(halves, steps(EXACT.multiply(2, stack.max_height), unit))


def limit_cell_heights(cells: Cells) -> None:
    """Model 2: a cell is at least as high as each container in it."""
    cells.formula.family("height")
    unit = common_unit(container.height for container in cells.bay.containers)
    for stack, places in zip(cells.bay.stacks, cells.stacks):
        if stack.max_height is not None:
            rises = [term for place in places for term in _rises(cells, place, unit)]
            cells.formula.at_most(rises, steps(stack.max_height, unit))


def _rises(cells: Cells, place: Place, unit: Decimal) -> Iterator[Term]:
    """The cell's height ch, as a sum of steps from one container height to the next."""
    heights = place.total(lambda c: steps(c.height, unit))
    for lower, height in pairwise(sorted({0, *(height for height, _ in heights)})):
        reaches = cells.formula.variable(f"ch_{place.name}_ge_{height}")
        for literal in [literal for own, literal in heights if own >= height]:
            cells.formula.implies([literal], reaches)
        yield height - lower, reaches
