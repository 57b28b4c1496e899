"""A ship's plan against every rule, and its exact objective."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction

from satstow.model.numbers import EXACT, show
from satstow.model.options import Rules
from satstow.model.outcome import Violation
from satstow.model.ship import Ship, ShipContainer, ShipPlacement, ShipPlan
from satstow.verifier.assignment import each_once
from satstow.verifier.ship.loaded import LoadedSection, LoadedShip
from satstow.verifier.ship.objective import counts, priced
from satstow.verifier.ship.stability import Condition, seaworthiness
from satstow.verifier.ship.stowage import CELL_RULES, SECTION_RULES, Stand


@dataclass(frozen=True)
class Inspection:
    """`inherited` are faults of the arrival condition, which no plan can be blamed for. `terms` are priced."""

    loaded: LoadedShip
    condition: Condition
    violations: tuple[Violation, ...]
    inherited: tuple[Violation, ...]
    terms: dict[str, Fraction]

    @property
    def objective(self) -> Fraction:
        return sum(self.terms.values(), Fraction(0))


def inspect(ship: Ship, plan: ShipPlan, rules: Rules) -> Inspection:
    with localcontext(EXACT):
        loaded = LoadedShip(ship, plan.placements)
        must_go = {container.id: _why_it_must_go(container) for container in ship.containers}
        violations = [*each_once(must_go, [at.id for at in plan.placements], plan.unplaced)]
        violations += (*fixed(loaded), *capacity(loaded))
        inherited: list[Violation] = []
        for section in loaded.sections:
            for violation, new in _stowage(section, rules.tolerance_on(ship.vessel)):
                (violations if new else inherited).append(violation)
        condition = Condition(loaded, plan.ballast)
        violations += (*ballast(ship, plan, rules), *seaworthiness(condition, rules.least_gm))
        terms = priced(counts(loaded, plan.ballast, condition), rules.prices)
        return Inspection(loaded, condition, tuple(violations), tuple(inherited), terms)


def _why_it_must_go(container: ShipContainer) -> str | None:
    return "it is on board already" if container.on_board else "it must go" if container.required else None


def fixed(loaded: LoadedShip) -> Iterator[Violation]:
    """Containers on board stay where they are."""
    for container, at in loaded.stowed:
        if (was := container.on_board) and was != at:
            message = f"is on board in {where(was)} ({was.slot}), but the plan has it in {where(at)} ({at.slot})"
            yield Violation("fixed", (container.id,), f"container {container.id} {message}")


def capacity(loaded: LoadedShip) -> Iterator[Violation]:
    """Each container is in a cell that exists."""
    for container, at in loaded.astray:
        yield Violation("capacity", (container.id,), f"container {container.id} is in {where(at)}, which is no cell")


def ballast(ship: Ship, plan: ShipPlan, rules: Rules) -> Iterator[Violation]:
    """Each tank is between empty and full. Tanks count from 1."""
    tanks = ship.vessel.tanks
    if plan.ballast and len(plan.ballast) != len(tanks):
        yield Violation("ballast", (), f"the plan fills {len(plan.ballast)} tanks, and the vessel has {len(tanks)}")
    for number, (tank, water) in enumerate(zip(tanks, plan.ballast), 1):
        if water and not rules.ballast:
            yield Violation("ballast", (), f"tank {number} holds {show(water)} t, and --no-ballast allows none")
        elif not 0 <= water <= tank.capacity:
            yield Violation(
                "ballast", (), f"tank {number} holds {show(water)} t, and takes 0 to {show(tank.capacity)} t"
            )


def _stowage(loaded: LoadedSection, tolerance: Decimal) -> Iterator[tuple[Violation, bool]]:
    """Each fault, with whether its cell or section gets a new container."""
    for cell, below in loaded.in_use():
        stand = Stand(cell, below, tolerance)
        for rule, cell_faults in CELL_RULES.items():
            for containers, words in cell_faults(stand):
                ids = tuple(container.id for container in containers)
                yield Violation(rule, ids, f"{where(cell.contents[0].at)} {words}"), cell.has_new
    section = loaded.section
    for rule, section_faults in SECTION_RULES.items():
        for words in section_faults(loaded):
            place = f"bay {section.bay}, stack {section.stack}, {'on deck' if section.on_deck else 'in the hold'},"
            ids = tuple(each.container.id for each in loaded.contents)
            yield Violation(rule, ids, f"{place} {words}"), any(cell.has_new for cell in loaded.cells)


def where(at: ShipPlacement) -> str:
    return f"bay {at.bay}, stack {at.stack}, tier {at.tier}"
