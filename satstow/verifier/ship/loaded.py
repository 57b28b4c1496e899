"""A ship as a plan leaves it, section by section and cell by cell."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from satstow.model.bay import BOTH
from satstow.model.numbers import ZERO
from satstow.model.ship import Ship, ShipContainer, ShipPlacement
from satstow.model.vessel import Section, ShipCell, ends_of


class Stowed(NamedTuple):
    container: ShipContainer
    at: ShipPlacement

    @property
    def ends(self) -> tuple[str, ...]:
        return ends_of(self.at.slot)


@dataclass
class LoadedCell:
    cell: ShipCell
    contents: list[Stowed] = field(default_factory=list)

    @property
    def tier(self) -> int:
        return self.cell.tier

    @property
    def plugs(self) -> int:
        return self.cell.plugs

    @property
    def containers(self) -> list[ShipContainer]:
        return [each.container for each in self.contents]

    @property
    def weight(self) -> Decimal:
        return sum((c.weight for c in self.containers), ZERO)

    @property
    def height(self) -> Decimal:
        return max((c.height for c in self.containers), default=ZERO)

    @property
    def taken(self) -> set[str]:
        return {end for each in self.contents for end in each.ends}

    @property
    def full(self) -> bool:
        return self.bears(BOTH)

    def bears(self, slot: str) -> bool:
        """Whether it holds something at each of its ends that lies under that slot of a higher cell."""
        return self.cell.ends.intersection(ends_of(slot)) <= self.taken

    @property
    def has_new(self) -> bool:
        return any(not c.on_board for c in self.containers)


class LoadedSection(NamedTuple):
    section: Section
    cells: list[LoadedCell]

    @property
    def contents(self) -> list[Stowed]:
        return [each for cell in self.cells for each in cell.contents]

    def in_use(self) -> Iterator[tuple[LoadedCell, list[LoadedCell]]]:
        """Each cell that holds anything, with the cells below it."""
        return ((cell, self.cells[:level]) for level, cell in enumerate(self.cells) if cell.contents)

    def centres(self) -> Iterator[tuple[ShipContainer, Decimal]]:
        """Each container's vertical centre: the floor, the cells below it, and half its own height."""
        base = self.section.floor
        for cell in self.cells:
            yield from ((c, base + c.height / 2) for c in cell.containers)
            base += cell.height

    def overstowing(self) -> Iterator[tuple[Stowed, int]]:
        """The containers above one for an earlier port, at the same end, each with the earliest such port."""
        earliest: dict[str, int] = {}
        for cell in self.cells:
            for each in cell.contents:
                port = each.container.discharge_port
                if (first := min(earliest.get(end, port) for end in each.ends)) < port:
                    yield each, first
                earliest.update({end: min(port, earliest.get(end, port)) for end in each.ends})


class LoadedShip:
    """It holds the ship's `lifts`. `astray` are those placed where the vessel has no cell."""

    def __init__(self, ship: Ship, placements: Iterable[ShipPlacement]) -> None:
        containers = {container.id: container for container in ship.lifts}
        self.ship = ship
        self.stowed = [Stowed(containers[at.id], at) for at in placements if at.id in containers]
        self.sections = [
            LoadedSection(section, [LoadedCell(cell) for cell in section.cells]) for section in ship.vessel.sections
        ]
        self.astray: list[Stowed] = []
        for each in self.stowed:
            place = ship.vessel.places.get((each.at.bay, each.at.stack, each.at.tier))
            if place and ship.vessel.bay_of(ship.vessel.sections[place[0]], each.at.slot) == each.at.bay:
                self.sections[place[0]].cells[place[1]].contents.append(each)
            else:
                self.astray.append(each)
