"""The rules for cells and sections, one function a rule. Each yields the containers at fault, and what is wrong."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from satstow.model.bay import AFT, BOTH, FORE
from satstow.model.numbers import ZERO, show
from satstow.model.ship import ShipContainer
from satstow.verifier.ship.loaded import LoadedCell, LoadedSection


class Stand(NamedTuple):
    """A cell in use, the cells below it from the floor up, and how much heavier it may be than the next of them."""

    cell: LoadedCell
    below: list[LoadedCell]
    tolerance: Decimal


Faults = Iterator[tuple[list[ShipContainer], str]]


def pairing(stand: Stand) -> Faults:
    """A cell holds one 40' or two 20'."""
    held = sorted((each.container.length, each.at.slot) for each in stand.cell.contents)
    if held not in ([(40, BOTH)], [(20, AFT), (20, FORE)]):
        listed = ", ".join(f"{c.id} ({c.length}', {at.slot})" for c, at in stand.cell.contents)
        yield stand.cell.containers, f"holds {listed}; a cell takes one 40', or one 20' fore and one aft"


def support(stand: Stand) -> Faults:
    """Every cell below is full."""
    if gaps := [lower.tier for lower in stand.below if not lower.full]:
        yield stand.cell.containers, f"holds {_names(stand.cell.containers)}, but tier {gaps[-1]} below is not full"


def twenty_on_forty(stand: Stand) -> Faults:
    """No 20' stands above a 40'."""
    if twenties := [c for c in stand.cell.containers if c.length == 20]:
        forties = [c for lower in stand.below for c in lower.containers if c.length > 20]
        if forties:
            yield [*twenties, forties[-1]], f"holds the 20' {_names(twenties)}, above the 40' {forties[-1].id}"


def plug(stand: Stand) -> Faults:
    """A cell holds no more reefers than it has plugs."""
    reefers = [c for c in stand.cell.containers if c.reefer]
    if len(reefers) > stand.cell.plugs:
        yield reefers, f"has {'one plug' if stand.cell.plugs else 'no plug'} for the reefer {_names(reefers)}"


def weight_order(stand: Stand) -> Faults:
    """A cell is no heavier than the one below it, but for the tolerance. An empty one below is for `support`."""
    if stand.below and (lower := stand.below[-1]).contents and stand.cell.weight > lower.weight + stand.tolerance:
        weights = f"weighs {show(stand.cell.weight)} t, on {show(lower.weight)} t"
        yield stand.cell.containers, f"{weights}; the tolerance is {show(stand.tolerance)} t"


def height(loaded: LoadedSection) -> Iterator[str]:
    """The cells' heights keep within the limit. A pair counts with its taller container."""
    if (total := sum((cell.height for cell in loaded.cells), ZERO)) > loaded.section.max_height:
        yield f"is {show(total)} m high, over its limit of {show(loaded.section.max_height)} m"


def weight(loaded: LoadedSection) -> Iterator[str]:
    """The 40' limit bears all 40' and half of all 20'. At each end, the 20' limit bears its 20' and half of all 40'."""
    on = dict.fromkeys((FORE, AFT, BOTH), ZERO)
    for container, at in loaded.contents:
        on[at.slot] += container.weight
    loads = [("40'", on[BOTH] + (on[FORE] + on[AFT]) / 2, loaded.section.max_weight_40)]
    loads += [(f"{end} 20'", on[end] + on[BOTH] / 2, loaded.section.max_weight_20) for end in (FORE, AFT)]
    if over := [
        f"{show(load)} t against its {name} limit of {show(most)} t" for name, load, most in loads if load > most
    ]:
        yield f"bears {' and '.join(over)}"


CELL_RULES = {
    "pairing": pairing,
    "support": support,
    "twenty-on-forty": twenty_on_forty,
    "plug": plug,
    "weight-order": weight_order,
}
SECTION_RULES = {"height": height, "weight": weight}


def _names(containers: list[ShipContainer]) -> str:
    return ("container " if len(containers) == 1 else "containers ") + " and ".join(c.id for c in containers)
