"""A bound by counting, before any search: the cost of the arrival condition, and the least that each container adds."""

import math
from collections.abc import Sequence
from fractions import Fraction

from satstow.encodings.ship.stowage import Box, ShipStowage
from satstow.encodings.ship.vacancies import Vacancies
from satstow.model.exchange import ON_DECK
from satstow.model.ship import ShipPlan
from satstow.solvers.ship.bounds.lowest_moment import lowest_moment
from satstow.solvers.ship.bounds.room import open_ends
from satstow.verifier.ship.inspection import inspect


def arrival_cost(stowage: ShipStowage) -> Fraction:
    """All terms but `ashore`, with nothing loaded and no ballast, less the heel that loading may cure."""
    arrival = ShipPlan(tuple(c.on_board for c in stowage.ship.containers if c.on_board), None)
    found = inspect(stowage.ship, arrival, stowage.rules)
    arm = max((abs(Fraction(tcg)) for tcg in {section.tcg for section in stowage.vessel.sections}), default=0)
    righting = arm * sum(box.weight for box in stowage.loose) * stowage.weight_unit
    righting += sum(Fraction(tank.capacity) * abs(Fraction(tank.tcg)) for tank in stowage.tanks)
    cured = min(found.terms.get("heel", Fraction(0)), righting * Fraction(stowage.rules.prices.heel))
    return found.objective - found.terms["ashore"] - cured


def homeless(stowage: ShipStowage) -> str | None:
    """Why there is no plan, if no slot takes a container that must go."""
    if not any(box.container.required for box in stowage.loose):
        return None
    names = [box.container.id for box in Vacancies(stowage).stranded() if box.container.required]
    others = f", and so must {len(names) - 1:,} more" * (len(names) > 1)
    return f"no free slot takes container {names[0]}, which must go{others}" if names else None


def first_bound(stowage: ShipStowage) -> Fraction | float:
    """Loading adds to every term but `below` and `heel`. The busiest crane makes at least the average of moves."""
    if homeless(stowage):
        return math.inf
    prices = {term: Fraction(price) for term, price in stowage.rules.prices._asdict().items()}
    stranded = set(Vacancies(stowage).stranded())
    boxes = [box for box in stowage.loose if box not in stranded]
    moment, (rewards, hold_rents) = lowest_moment(stowage, boxes), _hold_rewards(stowage, boxes)
    each = (
        prices["moment"] * moment.unit,
        prices["below"] / 2,
        prices["crane"] / ((len(stowage.vessel.bays) + 1) // 2),
        prices["ashore"],
    )
    scale = math.lcm(*(price.denominator for price in each))
    lift, below, move, ashore = (int(price * scale) for price in each)
    total = ashore * len(stranded) - lift * moment.rents + below * hold_rents
    for box in boxes:
        loaded = lift * moment.shares[box] + below * rewards.get(box, 0) + move
        total += loaded if box.container.required else min(loaded, ashore)
    return arrival_cost(stowage) + Fraction(total, scale)


def _hold_rewards(stowage: ShipStowage, boxes: Sequence[Box]) -> tuple[dict[Box, int], int]:
    """Twice the count of `below` is at most these figures of what is loaded, plus the rents.

    The rent of a slot in a hold is what the first container that finds the holds full would have earned there.
    """
    slots = sum(len(ends) for column in stowage.columns if not column.section.on_deck for ends in open_ends(column))
    willing = [box for box in boxes if ON_DECK not in box.container.wishes]
    earnings = sorted((2 * box.port // box.size for box in willing for _ in range(box.size)), reverse=True)
    rent = earnings[slots] if slots < len(earnings) else 0
    return {box: max(2 * box.port - rent * box.size, 0) for box in willing}, rent * slots
