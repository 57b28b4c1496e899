"""A whole ship at one port: a vessel, the cargo on board, and the cargo to load. Metres and tonnes."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from satstow.model.units import Units
from satstow.model.vessel import Vessel

MAX_CONTAINERS = 30_000
MIN_GM = Decimal("0.15")


class Prices(NamedTuple):
    """What one of each thing adds to the objective. A user may change a price, but not its sign."""

    ashore: Decimal = Decimal(1000)
    overstow: Decimal = Decimal(100)
    hatch: Decimal = Decimal(100)
    ports: Decimal = Decimal(20)
    empty: Decimal = Decimal(-10)
    plugs: Decimal = Decimal(5)
    crane: Decimal = Decimal(1)
    below: Decimal = Decimal("-0.5")
    ballast: Decimal = Decimal("0.1")
    moment: Decimal = Decimal("0.0001")


@dataclass(frozen=True)
class ShipPlacement:
    """In the vessel's own numbers. `slot` is fore, aft or both."""

    id: str
    bay: int
    stack: int
    tier: int
    slot: str


@dataclass(frozen=True)
class ShipContainer:
    """`discharge_port` is a place in the calling order, this port being 1."""

    id: str
    length: int
    height: Decimal
    weight: Decimal
    discharge_port: int
    reefer: bool = False
    required: bool = False
    on_board: ShipPlacement | None = None
    description: str = field(default="", compare=False)


@dataclass(frozen=True)
class ShipPlan:
    """`ballast` is the tonnes in each tank, or empty for none. `unplaced` is None where a format cannot list them."""

    placements: tuple[ShipPlacement, ...]
    unplaced: tuple[str, ...] | None = ()
    ballast: tuple[Decimal, ...] = ()


@dataclass(frozen=True)
class Ship:
    """`ports` names the ports from this one on, where they have names."""

    vessel: Vessel
    containers: tuple[ShipContainer, ...]
    ports: tuple[str, ...] = ()
    plan: ShipPlan | None = field(default=None, compare=False)
    source: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    units: Units = field(default=Units("m", "t"), compare=False)

    @property
    def kind(self) -> str:
        return "ship"

    @property
    def cargo(self) -> tuple[ShipContainer, ...]:
        return self.containers

    def port_name(self, port: int) -> str:
        """Unnamed ports are numbered as in the benchmark's files, this one being 0."""
        return self.ports[port - 1] if self.ports else str(port - 1)
