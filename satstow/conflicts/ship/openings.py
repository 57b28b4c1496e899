"""Where a plan has room for more: in each section, the lowest cell that is not full. No other cell has support."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from satstow.model.bay import AFT, BOTH, FORE
from satstow.model.numbers import ZERO
from satstow.model.ship import ShipContainer
from satstow.verifier.ship.loaded import LoadedSection

CELLS, PLUGS, WEIGHT, HEIGHT, TAKEN = range(5)
Filling = Sequence[tuple[ShipContainer, str]]


class Opening(NamedTuple):
    """What is left of each limit. `height` is the cell's own so far, and `heaviest` is None on the floor."""

    ends: tuple[str, ...]
    takes_twenties: bool
    plugs: int
    heaviest: Decimal | None
    weight_40: Decimal
    weight_fore: Decimal
    weight_aft: Decimal
    height: Decimal
    headroom: Decimal

    def fillings(self, container: ShipContainer, partners: Sequence[ShipContainer]) -> list[Filling]:
        """The ways to complete the cell with the container."""
        if container.length > 20:
            return [[(container, BOTH)]] if len(self.ends) == 2 else []
        if not self.takes_twenties:
            return []
        if len(self.ends) == 1:
            return [[(container, self.ends[0])]]
        return [[(container, a), (partner, b)] for partner in partners for a, b in ((FORE, AFT), (AFT, FORE))]

    def stopped_by(self, filling: Filling) -> int:
        """The first kind of rule that the filling breaks, or TAKEN."""
        if sum(container.reefer for container, _ in filling) > self.plugs:
            return PLUGS
        on = {FORE: ZERO, AFT: ZERO, BOTH: ZERO} | {slot: container.weight for container, slot in filling}
        if (
            (self.heaviest is not None and sum(on.values()) > self.heaviest)
            or on[BOTH] + (on[FORE] + on[AFT]) / 2 > self.weight_40
            or on[FORE] + on[BOTH] / 2 > self.weight_fore
            or on[AFT] + on[BOTH] / 2 > self.weight_aft
        ):
            return WEIGHT
        tallest = max(self.height, *(container.height for container, _ in filling))
        return HEIGHT if tallest - self.height > self.headroom else TAKEN


def opening_of(loaded: LoadedSection, level: int, tolerance: Decimal) -> Opening:
    section, cell, below = loaded.section, loaded.cells[level], loaded.cells[:level]
    on = dict.fromkeys((FORE, AFT, BOTH), ZERO)
    for container, at in loaded.contents:
        on[at.slot] += container.weight
    return Opening(
        tuple(end for end in (FORE, AFT) if not any(end in each.ends for each in cell.contents)),
        all(container.length == 20 for lower in below for container in lower.containers),
        cell.plugs - sum(container.reefer for container in cell.containers),
        below[-1].weight + tolerance - cell.weight if below else None,
        section.max_weight_40 - on[BOTH] - (on[FORE] + on[AFT]) / 2,
        section.max_weight_20 - on[FORE] - on[BOTH] / 2,
        section.max_weight_20 - on[AFT] - on[BOTH] / 2,
        cell.height,
        section.max_height - sum((each.height for each in loaded.cells), ZERO),
    )
