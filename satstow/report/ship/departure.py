"""A ship as it leaves, with the counts that the summary, the picture and the page share. The plan need not be valid."""

from collections import Counter, defaultdict
from decimal import Decimal

from satstow.model.numbers import ZERO
from satstow.model.options import Rules
from satstow.model.ship import Ship, ShipContainer, ShipPlan
from satstow.report.palette import FOR_PORTS, colours
from satstow.report.ship.labels import figure, port_words, size_words
from satstow.verifier.ship import not_checked
from satstow.verifier.ship.inspection import inspect
from satstow.verifier.ship.loaded import LoadedSection
from satstow.verifier.ship.objective import hatch_restows, new_by_bay


class Departure:
    """`bays` has the sections of each bay that has any. `restows` says why, by container."""

    def __init__(self, ship: Ship, plan: ShipPlan, rules: Rules) -> None:
        self.ship, self.vessel, self.rules = ship, ship.vessel, rules
        self.inspection = inspect(ship, plan, rules)
        self.loaded = loaded = self.inspection.loaded
        self.bays: dict[int, list[LoadedSection]] = {bay.number: [] for bay in self.vessel.bays}
        for each in loaded.sections:
            self.bays[each.section.bay].append(each)
        self.bays = {number: sections for number, sections in self.bays.items() if sections}
        self.moves = new_by_bay(loaded)
        self.not_checked = not_checked(ship, rules)
        self.ordered = "overstow" not in self.not_checked
        self.restows: dict[str, str] = {}
        if self.ordered:
            self.restows |= {c.id: "hatch restow" for cell in hatch_restows(loaded) for c in cell.containers}
            self.restows |= {c.id: "overstows" for each in loaded.sections for (c, _), _ in each.overstowing()}
        placed = {at.id for at in plan.placements}
        self.ashore = [container for container in ship.containers if container.id not in placed]
        self.ballast: list[Decimal] = [*plan.ballast, *[ZERO] * len(self.vessel.tanks)][: len(self.vessel.tanks)]
        self.ports = sorted({container.discharge_port for container in ship.containers})
        self.colours = colours(self.ports, FOR_PORTS)

    def cargo_words(self) -> str:
        stowed = [container for container, _ in self.loaded.stowed]
        teu, room = sum(1 + (c.length > 20) for c in stowed), 2 * len(self.vessel.places)
        weight = figure(sum((c.weight for c in stowed), ZERO))
        return f"{len(stowed):,} on board, {self.moves.total():,} of them new; {teu:,} of {room:,} TEU; {weight} t"

    def about(self) -> str:
        return f"Containers: {self.cargo_words()}." + f" Ballast: {self.ballast_words()}." * bool(self.vessel.tanks)

    def ballast_words(self) -> str:
        used = sum(map(bool, self.ballast))
        return f"{figure(sum(self.ballast))} t in {used} of {len(self.ballast)} tanks" if used else "none"

    def ashore_groups(self) -> list[tuple[str, str, list[ShipContainer]]]:
        """By port and size."""
        groups = defaultdict(list)
        for container in self.ashore:
            groups[container.discharge_port, size_words(container)].append(container)
        return [(port_words(self.ship, port), size, group) for (port, size), group in sorted(groups.items())]

    def by_port(self, new: bool) -> Counter[int]:
        return Counter(c.discharge_port for c, _ in self.loaded.stowed if new != bool(c.on_board))
