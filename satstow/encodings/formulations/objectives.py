"""The objectives, and the three ways of saying that something for an earlier port is below."""

from collections.abc import Sequence

from satstow.encodings.bay.prices import prices_of
from satstow.encodings.formula import Formula, Term
from satstow.encodings.formulations.cells import Cells, Place


def count_idle_plugs(cells: Cells, price: int = 1) -> None:
    formula = cells.formula
    formula.family("objective")
    for place in cells.places:
        used = place.used
        if any(price * place.plugs * weight % 2 for weight, _ in used):  # The alternative's halves must stay whole.
            used = [(2, formula.variable(f"used_{place.name}"))]
            formula.exactly([*place.used, (-2, used[0][1])], 0)
        formula.penalise((price * place.plugs * weight // 2, literal) for weight, literal in used)
    formula.penalise([], -price * sum(container.plugged for container in cells.bay.containers))


def penalise(cells: Cells) -> None:
    formula, prices = cells.formula, prices_of(cells.bay, cells.rules)
    ports = sorted({container.discharge_port for container in cells.bay.containers})
    count_idle_plugs(cells, prices.plugs)
    for number, stack in enumerate(cells.stacks, 1):
        formula.family("objective")
        in_use = formula.variable(f"E_{number}")
        holds_port = {port: formula.variable(f"P_{number}_{port}") for port in ports}
        for literal, _, container in (option for place in stack for option in place.options):
            formula.implies([literal], in_use)
            formula.implies([literal], holds_port[container.discharge_port])
        formula.penalise([(prices.stacks, in_use), *((prices.ports, there) for there in holds_port.values())])
        for level in range(1, len(stack)):
            formula.penalise([(prices.overstow, _overstows(cells, stack[level], stack[:level], ports))])


def _overstows(cells: Cells, place: Place, below: Sequence[Place], ports: list[int]) -> int:
    formula = cells.formula
    formula.family("overstowage")
    overstows = formula.variable(f"O_{place.name}")
    for port in ports[1:]:
        earlier_below = formula.variable(f"delta_{place.name}_{port}")
        for literal, _, container in place.options:
            if container.discharge_port == port:
                formula.implies([literal, earlier_below], overstows)
        for cut in cells.tuning.cuts:
            formula.family(f"inequality {cut}")
            _INEQUALITIES[cut](formula, below, port, earlier_below)
        formula.family("overstowage")
    return overstows


def _all_at_once(formula: Formula, below: Sequence[Place], port: int, delta: int) -> None:
    earlier = [term for place in below for term in place.total(lambda c: c.discharge_port < port)]
    formula.at_most([*earlier, (-2 * len(below), delta)], 0)


def _cell_by_cell(formula: Formula, below: Sequence[Place], port: int, delta: int) -> None:
    for place in below:
        formula.at_most([*place.total(lambda c: c.discharge_port < port and c.length == 20), (-2, delta)], 0)
        formula.at_most([*place.total(lambda c: c.discharge_port < port and c.length == 40), (-1, delta)], 0)


def _container_by_container(formula: Formula, below: Sequence[Place], port: int, delta: int) -> None:
    by_container: dict[int, list[Term]] = {}
    for literal, lot, container in (option for place in below for option in place.options):
        if container.discharge_port < port:
            by_container.setdefault(lot, []).append((1, literal))
    for terms in by_container.values():
        formula.at_most([*terms, (-1, delta)], 0)


_INEQUALITIES = {"17": _all_at_once, "19": _cell_by_cell, "20": _container_by_container}
