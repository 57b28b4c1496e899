"""What a cell may hold, and what may stand on what."""

from itertools import pairwise

from satstow.encodings.formula import Term
from satstow.encodings.formulations.cells import Cells, Place, times


def place_each_once(cells: Cells) -> None:
    formula = cells.formula
    formula.family("assignment")
    by_lot: list[list[Term]] = [[] for _ in cells.lots]
    for place in cells.places:
        for literal, lot, _ in place.options:
            by_lot[lot].append((1, literal))
        formula.at_most(place.total(lambda c: 1), 2)
        formula.at_most(place.total(lambda c: c.length == 20 and not c.on_board), len(place.free_slots))
    for terms, containers in zip(by_lot, cells.lots):
        formula.exactly(terms, len(containers))


def count_lengths(cells: Cells) -> None:
    """Models 1 and 2: t is 0, 1 or 2, here as delta + full, and f is 0 or 1."""
    formula = cells.formula
    formula.family("counts")
    for place in cells.places:
        delta, full, forty = (formula.variable(f"{name}_{place.name}") for name in ("delta", "full", "f"))
        formula.implies([full], delta)
        _define(cells, place, [(1, delta), (1, full)], forty)
        place.used = [(2, delta), (2, forty)]


def count_pairs(cells: Cells) -> None:
    """Model 3: t says that the cell holds two 20'."""
    formula = cells.formula
    formula.family("counts")
    for place in cells.places:
        pair, forty = formula.variable(f"t_{place.name}"), formula.variable(f"f_{place.name}")
        _define(cells, place, [(2, pair)], forty)
        place.used = [(2, pair), (2, forty)]


def _define(cells: Cells, place: Place, twenties: list[Term], forty: int) -> None:
    place.twenties, place.forties = twenties, [(1, forty)]
    cells.formula.exactly(place.total(lambda c: c.length == 20) + times(-1, place.twenties), 0)
    cells.formula.exactly(place.total(lambda c: c.length == 40) + times(-1, place.forties), 0)


def substitute_pairs(cells: Cells) -> None:
    """The alternative: no t and f, but the sums (15) and (16) in their place."""
    cells.formula.family("counts")
    for place in cells.places:
        place.twenties, place.forties = place.total(lambda c: c.length == 20), place.total(lambda c: c.length == 40)
        place.used = place.twenties + times(2, place.forties)
        for counted, literal in place.twenties:
            if counted:
                cells.formula.at_least([*place.twenties, (-2, literal)], 0)
        cells.formula.at_most(place.forties, 1)


def allow_singles(cells: Cells) -> None:
    """Models 1 and 2: any 20' needs two below it."""
    _support_forties(cells)
    for stack in cells.stacks:
        for lower, upper in pairwise(stack):
            delta = upper.twenties[0][1]
            cells.formula.at_least([*lower.twenties, (-2, delta)], 0)


def stack_pairs(cells: Cells) -> None:
    _support_forties(cells)
    for stack in cells.stacks:
        for lower, upper in pairwise(stack):
            cells.formula.at_most(upper.twenties + times(-1, lower.twenties), 0)


def _support_forties(cells: Cells) -> None:
    """A cell holds one length only, and a 40' needs a full cell below."""
    cells.formula.family("support")
    for place in cells.places:
        cells.formula.at_most(place.used, 2)
    for stack in cells.stacks:
        for lower, upper in pairwise(stack):
            cells.formula.at_least(lower.twenties + times(2, lower.forties) + times(-2, upper.forties), 0)


def keep_tops_clear(cells: Cells) -> None:
    cells.formula.family("on top")
    for stack in cells.stacks:
        for lower, upper in pairwise(stack):
            for literal in [literal for literal, _, container in lower.options if container.on_top]:
                cells.formula.at_most([*upper.used, (2, literal)], 2)
