"""The penalty, term by term. In every assignment the cost is exactly that of the plan it stands for."""

from collections import defaultdict
from itertools import pairwise

from satstow.encodings.bay.variables import BayVariables, CellVariables
from satstow.encodings.formula import FALSE

Ports = dict[int, int]  # port -> the literal that says a container for it is there


def penalise(bay: BayVariables) -> list[Ports]:
    """Returns the ports of each stack."""
    bay.formula.family("penalty")
    prices, found = bay.stowage.prices, []
    for stack in bay.stacks:
        by_cell = [_ports(bay, cell) for cell in stack]
        ports = {
            port: bay.any_of((cell.get(port, FALSE) for cell in by_cell), f"port{port}_s{stack[0].stack}")
            for port in sorted({port for cell in by_cell for port in cell})
        }
        bay.formula.penalise((prices.stacks, cell.used) for cell in stack[:1])
        bay.formula.penalise((prices.ports, there) for there in ports.values())
        if prices.overstow:
            _penalise_overstowage(bay, stack, by_cell, list(ports))
        found.append(ports)
    _penalise_idle_plugs_and_the_quay(bay)
    return found


def _ports(bay: BayVariables, cell: CellVariables) -> Ports:
    puts = defaultdict(list)
    for box, put in cell.options:
        puts[box.port].append(put)
    return {port: bay.any_of(literals) for port, literals in puts.items()}


def _penalise_overstowage(
    bay: BayVariables, stack: list[CellVariables], by_cell: list[Ports], ports: list[int]
) -> None:
    earlier_below = dict.fromkeys(ports, FALSE)
    for cell, here in zip(stack, by_cell):
        blocks = [-bay.any_of([-there, -earlier_below[port]]) for port, there in here.items()]
        overstows = bay.any_of(blocks, f"overstows_s{cell.stack}_t{cell.tier}")
        bay.formula.penalise([(bay.stowage.prices.overstow, overstows)])
        if cell is not stack[-1]:
            for earlier, port in pairwise(ports):
                earlier_below[port] = bay.any_of(
                    [earlier_below[p] for p in (earlier, port)] + [here.get(earlier, FALSE)]
                )


def _penalise_idle_plugs_and_the_quay(bay: BayVariables) -> None:
    stowage, prices = bay.stowage, bay.stowage.prices
    plugged = sum(box.plugged for box in stowage.fixed + stowage.loose)
    bay.formula.penalise(((prices.plugs * cell.plugs, cell.used) for cell in bay.cells), -prices.plugs * plugged)
    for kind, ashore in zip(stowage.kinds, bay.ashore):
        bay.formula.penalise((prices.ashore + prices.plugs * kind[0].plugged, stays) for stays in ashore)
