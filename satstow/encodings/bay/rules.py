"""The stowage rules, one clause family each. Those on one container and one slot decide which variables exist."""

from functools import cache
from itertools import pairwise, product

from satstow.encodings.bay.segregation import Zone
from satstow.encodings.bay.stowage import ON_BOARD
from satstow.encodings.bay.variables import BayVariables, CellVariables
from satstow.encodings.formula import FALSE, Term


def stow_each_once(bay: BayVariables) -> None:
    bay.formula.family("assignment")
    if bay.stowage.misplaced:
        bay.formula.clause()
    for kind, puts, ashore in zip(bay.stowage.kinds, bay.by_kind(bay.cells), bay.ashore):
        bay.formula.exactly(((1, literal) for literal in puts + ashore), len(kind))
        bay.formula.clauses([[-more, fewer] for fewer, more in pairwise(ashore)])


def fill_cells_whole(bay: BayVariables) -> None:
    bay.formula.family("pairing")
    for cell in bay.cells:
        for options in cell.sides if any(box.size == 1 for box, _ in cell.options) else cell.sides[:1]:
            bay.formula.at_most(((1, put) for _, put in options), 1)
        fore, aft = cell.filled
        if not bay.stowage.rules.singles and fore != aft:
            bay.formula.implies([fore], aft)
            bay.formula.implies([aft], fore)


def stack_from_the_floor(bay: BayVariables) -> None:
    """A used cell needs a full one below, so lone 20' are on top, and rules on "above" need only look one tier up."""
    bay.formula.family("support")
    for stack in bay.stacks:
        for lower, upper in pairwise(stack):
            for side in dict.fromkeys(lower.filled):
                bay.formula.implies([upper.used], side)
            bay.formula.implies([lower.forty, upper.used], upper.forty)
            for put in lower.puts(lambda box: box.on_top):
                bay.formula.implies([put], -upper.used)


def share_no_plug(bay: BayVariables) -> None:
    bay.formula.family("plug")
    for cell in bay.cells:
        if cell.plugs == 1:
            bay.formula.at_most(((1, put) for put in cell.puts(lambda box: box.plugged and box.size == 1)), 1)


def limit_heights(bay: BayVariables) -> None:
    """A cell's height is a sum of steps, one for each height that something in it reaches."""
    bay.formula.family("height")
    for column, stack in zip(bay.stowage.columns, bay.stacks):
        if column.max_height is not None:
            bay.formula.at_most([step for cell in stack for step in _height_steps(bay, cell)], column.max_height)


def _height_steps(bay: BayVariables, cell: CellVariables) -> list[Term]:
    options = cell.options
    heights = sorted({box.height for box, _ in options}, reverse=True)
    terms, reaches = [], FALSE
    for height, next_lower in pairwise(heights):
        reaches = bay.any_of([reaches, *(put for box, put in options if box.height == height)])
        terms.append((height - next_lower, reaches))
    return [*terms, (heights[-1], cell.used)] if heights else []


def segregate(bay: BayVariables) -> None:
    """Slots too near a dangerous container on board have no variables, so only those to load are left to part."""
    bay.formula.family("segregation")
    _part_groups(bay)
    _part_classes(bay)


def _part_groups(bay: BayVariables) -> None:
    groups = sorted({bay.stowage.segregation.groups[box.danger] for box in bay.stowage.loose} - {0})
    holds = {(cell.stack, cell.tier): _dangers(bay, cell, groups) for cell in bay.cells} if groups else {}
    highest = max((cell.tier for cell in bay.cells), default=0)
    for (stack, tier), here in holds.items():
        for first, second in product(groups, repeat=2):
            distance = bay.stowage.segregation.distance(first, second)
            stacks = range(stack, min(stack + distance, len(bay.stacks) + 1))
            for near in product(stacks, range(max(1, tier - distance + 1), min(tier + distance, highest + 1))):
                if near > (stack, tier) and near in holds:
                    bay.formula.clause(-here[first], -holds[near][second])


def _dangers(bay: BayVariables, cell: CellVariables, groups: list[int]) -> dict[int, int]:
    """For each group, whether the cell takes on a container of it. Also parts two 20' within the cell."""

    def holds(side: int, size: int, group: int) -> int:
        options = ((box, put) for box, put in cell.sides[side] if box.kind != ON_BOARD and box.size == size)
        return bay.any_of(put for box, put in options if bay.stowage.segregation.groups[box.danger] == group)

    fore, aft = ({group: holds(side, 1, group) for group in groups} for side in (0, 1))
    for first, second in product(groups, repeat=2):
        if bay.stowage.segregation.distance(first, second):
            bay.formula.clause(-fore[first], -aft[second])
    return {group: bay.any_of([fore[group], aft[group], holds(0, 2, group)]) for group in groups}


def _part_classes(bay: BayVariables) -> None:
    """Height does not count between hazard classes, so the clauses are about whole stacks."""

    def puts(danger: int, zone: Zone) -> list[int]:
        options = (option for index in zone for cell in bay.stacks[index] for option in cell.options)
        return [put for box, put in options if box.danger == danger and box.kind != ON_BOARD]

    @cache
    def holds(danger: int, zone: Zone) -> int:
        return bay.any_of(puts(danger, zone) if len(zone) == 1 else [holds(danger, (index,)) for index in zone])

    for first, second, zone in bay.stowage.segregation.exclusions({box.danger for box in bay.stowage.loose}):
        if first == second:
            bay.formula.at_most(((1, put) for put in puts(first, zone)), 1)
        else:
            bay.formula.clause(-holds(first, zone), -holds(second, zone))
