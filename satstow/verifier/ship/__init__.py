"""The rules of a whole ship. All is checked in exact arithmetic; only what goes into the verdict is rounded."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from satstow.model.imdg import BEYOND_THE_TABLE
from satstow.model.numbers import EXACT, ZERO, rounded
from satstow.model.options import Rules
from satstow.model.outcome import Verdict, Violation
from satstow.model.ship import Ship, ShipPlan
from satstow.verifier.ship.inspection import inspect
from satstow.verifier.ship.loaded import LoadedShip
from satstow.verifier.ship.segregation import undecided
from satstow.verifier.ship.stability import Condition

TAKES_TOLERANCE = False
PLACES = 2
_BEYOND = (
    f"{BEYOND_THE_TABLE}. Every container is taken to be closed, "
    "and hatch covers and bulkheads to resist fire and liquid"
)


def verdict_on(ship: Ship, plan: ShipPlan, rules: Rules, tolerance: Decimal | None = None) -> Verdict:
    found = inspect(ship, plan, rules)
    verdict = Verdict(
        found.violations,
        warnings=(*_on_arrival(found.inherited), *(undecided(found.loaded) if rules.segregation else ())),
        stability=_figures(found.condition),
        not_checked=not_checked(ship, rules),
    )
    if "overstow" in verdict.not_checked:  # The prices depend on the calling order.
        return verdict
    verdict = replace(verdict, restows=_restows(found.loaded))
    if found.violations:
        return verdict
    terms = {term: rounded(value, PLACES) for term, value in found.terms.items()}
    ballast = plan.ballast or (ZERO,) * len(ship.vessel.tanks)
    return replace(verdict, objective=rounded(found.objective, PLACES), terms=terms, ballast=ballast)


def not_checked(ship: Ship, rules: Rules) -> dict[str, str]:
    """The rules that the data cannot decide, each with its reason."""
    vessel = ship.vessel
    reasons: dict[str, str] = {}
    if not vessel.hydro:
        reasons |= dict.fromkeys(("displacement", "trim", "list", "gm"), "the vessel has no hydrostatics")
    if not vessel.has_strength:
        reasons |= dict.fromkeys(("shear", "bending"), "the vessel has no buoyancy or strength limits for its bays")
    reasons |= dict(vessel.unchecked) | dict(ship.unchecked)
    if long := [c.id for c in ship.containers if c.overhang.fore or c.overhang.aft]:
        reasons["over-length"] = f"no room is kept fore or aft of {long[0]}" + _others(len(long) - 1)
    if any(c.hazards for c in ship.containers):
        reasons["dangerous-goods"] = _BEYOND if rules.segregation else "--no-segregation was given"
    return reasons


def agrees(claim: Decimal, objective: Decimal, tolerance: Decimal) -> bool:
    """Either may have been rounded, and a half either way."""
    return EXACT.subtract(claim, objective).copy_abs() <= Decimal(f"1e-{PLACES}")


def _figures(condition: Condition) -> dict[str, Decimal]:
    if not condition.vessel.hydro:
        cargo = {"cargo": condition.displacement}
        if condition.displacement and not condition.vessel.assumes("capacity"):  # With no vessel, no keel is known.
            cargo |= {"cargo_tcg": condition.tcg, "cargo_vcg": condition.vertical / condition.displacement}
        return {name: rounded(value, 3) for name, value in cargo.items()}
    figures = {"displacement": condition.displacement}
    if condition.band is not None:
        figures |= {"lcg": condition.lcg, "tcg": condition.tcg, "gm": condition.gm}
    return {name: rounded(value, 3) for name, value in figures.items()}


def _on_arrival(faults: tuple[Violation, ...]) -> Iterator[str]:
    """One warning for each rule, since a real arrival condition can break one hundreds of times."""
    for rule, count in Counter(fault.rule for fault in faults).items():
        first = next(fault.message for fault in faults if fault.rule == rule)
        yield f"on arrival, {rule}: {first}" + (f"; and {count - 1:,} more like it" if count > 1 else "")


def _restows(loaded: LoadedShip) -> dict[str, tuple[str, ...]]:
    """On a vessel with ISO numbers: at each port, the containers that stand in the way of others in their section."""
    ship = loaded.ship
    by_port: dict[int, list[str]] = defaultdict(list)
    if ship.restowed:
        by_port[1] += ship.restowed
    for section in loaded.sections if ship.vessel.iso else ():
        for each, port in section.overstowing():
            by_port[port].append(each.container.id)
    return {ship.port_name(port): tuple(names) for port, names in sorted(by_port.items())}


def _others(count: int) -> str:
    return f" and {count:,} more" if count else ""
