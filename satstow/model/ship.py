"""A whole ship at one port: a vessel, the cargo on board, and the cargo to load. Metres and tonnes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from satstow.model.exchange import IN_GAUGE, Equipment, Message, Overhang
from satstow.model.imdg import Hazard
from satstow.model.numbers import EXACT, ZERO
from satstow.model.units import Units

if TYPE_CHECKING:
    from satstow.model.vessel import Vessel

MAX_CONTAINERS = 30_000
MIN_GM = Decimal("0.15")
HIGH_CUBE = Decimal("2.896")
FOOT = Decimal("0.3048")
LONGEST_IN_ONE_SLOT = 24  # Feet.


class Prices(NamedTuple):
    """What one of each thing adds to the objective. A user may change a price, but not its sign.

    `heel` counts only on a vessel without hydrostatics.
    """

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
    heel: Decimal = Decimal("0.01")


# With no GM to hold the weight down, its height has to cost more.
PRICES_WITHOUT_HYDROSTATICS = Prices(moment=Decimal("0.005"))


@dataclass(frozen=True)
class ShipPlacement:
    """In the vessel's own numbers. `slot` is fore, aft or both. In ISO numbers, a 20' is in an odd bay."""

    id: str
    bay: int
    stack: int
    tier: int
    slot: str


@dataclass(frozen=True)
class ShipContainer:
    """`discharge_port` is a place in the calling order, this port being 1. A `reefer` is running.

    A flat or a half-height box that `shares` names the container whose slot it shares. `papers` are what its file said.
    """

    id: str
    length: int
    height: Decimal
    weight: Decimal
    discharge_port: int
    reefer: bool = False
    required: bool = False
    on_board: ShipPlacement | None = None
    description: str = field(default="", compare=False)
    overhang: Overhang = IN_GAUGE
    wishes: tuple[str, ...] = ()
    hazards: tuple[Hazard, ...] = ()
    shares: str | None = None
    papers: Equipment | None = field(default=None, compare=False, repr=False)

    @property
    def long(self) -> bool:
        """Whether it takes both ends of a cell."""
        return self.length > LONGEST_IN_ONE_SLOT

    @property
    def metres(self) -> Decimal:
        """Its length."""
        return Decimal("6.058") if self.length == 20 else self.length * FOOT


@dataclass(frozen=True)
class ShipPlan:
    """`ballast` is the tonnes in each tank, or empty for none. `unplaced` is None where a format cannot list them."""

    placements: tuple[ShipPlacement, ...]
    unplaced: tuple[str, ...] | None = ()
    ballast: tuple[Decimal, ...] = ()


@dataclass(frozen=True)
class Ship:
    """`ports` names the ports from this one on, where they have names.

    `restowed` stood on cargo for this port, and must be loaded again. `unchecked` is as the vessel's, for the cargo.
    With no calling order it names `overstow`. `papers` is the head of the message that the ship leaves with.
    """

    vessel: "Vessel"
    containers: tuple[ShipContainer, ...]
    ports: tuple[str, ...] = ()
    plan: ShipPlan | None = field(default=None, compare=False)
    source: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    units: Units = field(default=Units("m", "t"), compare=False)
    restowed: tuple[str, ...] = field(default=(), compare=False)
    unchecked: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    papers: Message | None = field(default=None, compare=False, repr=False)

    @property
    def kind(self) -> str:
        return "ship"

    @property
    def cargo(self) -> tuple[ShipContainer, ...]:
        return self.containers

    def port_name(self, port: int) -> str:
        """Unnamed ports are numbered as in the benchmark's files, this one being 0."""
        return self.ports[port - 1] if self.ports else str(port - 1)

    @cached_property
    def lifts(self) -> tuple[ShipContainer, ...]:
        """The containers as the rules and prices see them: those that share a slot are one, under the first's id."""
        sharing = defaultdict(list)
        for container in self.containers:
            sharing[container.shares].append(container)
        return tuple(_bundle([c, *sharing[c.id]]) if c.id in sharing else c for c in sharing[None])

    def plan_of(self, placements: Iterable[ShipPlacement], ballast: Iterable[Decimal] = ()) -> ShipPlan:
        """The plan that has the cargo on board, and these `lifts`."""
        placed = {at.id: at for at in placements}
        places = [(c.id, c.on_board or placed.get(c.shares or c.id)) for c in self.containers]
        stowed = tuple(at if at.id == name else replace(at, id=name) for name, at in places if at)
        return ShipPlan(stowed, tuple(name for name, at in places if not at), tuple(ballast))


def _bundle(parts: list[ShipContainer]) -> ShipContainer:
    """Folded flats have the type code of upright ones, so their heights add up only as far as a high cube."""
    with localcontext(EXACT):
        heights = [part.height for part in parts]
        return replace(
            parts[0],
            height=min(sum(heights, ZERO), max(HIGH_CUBE, *heights)),
            weight=sum((part.weight for part in parts), ZERO),
            discharge_port=min(part.discharge_port for part in parts),
            reefer=any(part.reefer for part in parts),
            required=any(part.required for part in parts),
            overhang=Overhang(*map(max, zip(*(part.overhang for part in parts)))),
            wishes=tuple(sorted({wish for part in parts for wish in part.wishes})),
            hazards=tuple(each for part in parts for each in part.hazards),
        )
