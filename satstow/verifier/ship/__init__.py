"""The rules of a whole ship. All is checked in exact arithmetic; only what goes into the verdict is rounded."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from satstow.model.numbers import EXACT, ZERO, rounded
from satstow.model.options import Rules
from satstow.model.outcome import Verdict, Violation
from satstow.model.ship import Ship, ShipPlan
from satstow.verifier.ship.inspection import inspect
from satstow.verifier.ship.stability import Condition

TAKES_TOLERANCE = False
PLACES = 2


def verdict_on(ship: Ship, plan: ShipPlan, rules: Rules, tolerance: Decimal | None = None) -> Verdict:
    found = inspect(ship, plan, rules)
    warnings, stability = tuple(_on_arrival(found.inherited)), _figures(found.condition)
    if found.violations:
        return Verdict(found.violations, warnings=warnings, stability=stability)
    terms = {term: rounded(value, PLACES) for term, value in found.terms.items()}
    ballast = plan.ballast or (ZERO,) * len(ship.vessel.tanks)
    return Verdict((), rounded(found.objective, PLACES), terms, warnings, stability=stability, ballast=ballast)


def agrees(claim: Decimal, objective: Decimal, tolerance: Decimal) -> bool:
    """Either may have been rounded, and a half either way."""
    return EXACT.subtract(claim, objective).copy_abs() <= Decimal(f"1e-{PLACES}")


def _figures(condition: Condition) -> dict[str, Decimal]:
    figures = {"displacement": condition.displacement}
    if condition.band is not None:
        figures |= {"lcg": condition.lcg, "tcg": condition.tcg, "gm": condition.gm}
    return {name: rounded(value, 3) for name, value in figures.items()}


def _on_arrival(faults: tuple[Violation, ...]) -> Iterator[str]:
    """One warning for each rule, since a real arrival condition can break one hundreds of times."""
    for rule, count in Counter(fault.rule for fault in faults).items():
        first = next(fault.message for fault in faults if fault.rule == rule)
        yield f"on arrival, {rule}: {first}" + (f"; and {count - 1:,} more like it" if count > 1 else "")
