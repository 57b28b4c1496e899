"""What carriers' messages say of a call and its containers, whatever the message's type and version."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from satstow.model.imdg import Hazard
from satstow.model.numbers import ZERO

ON_DECK, UNDER_DECK, ON_TOP, KEEP_COOL = WISHES = ("on-deck", "under-deck", "on-top", "keep-cool")
BAPLIE, COPRAR = "BAPLIE", "COPRAR"


class Segment(NamedTuple):
    """An EDIFACT segment as plain text: its tag, then the components of each element."""

    tag: str
    elements: tuple[tuple[str, ...], ...]


class Position(NamedTuple):
    """An ISO bay, row and tier. A 20' is in an odd bay."""

    bay: int
    row: int
    tier: int

    def __str__(self) -> str:
        return f"{self.bay:03}{self.row:02}{self.tier:02}"


class Overhang(NamedTuple):
    """How far a load stands out of its container, in metres."""

    top: Decimal = ZERO
    port: Decimal = ZERO
    starboard: Decimal = ZERO
    fore: Decimal = ZERO
    aft: Decimal = ZERO


IN_GAUGE = Overhang()


@dataclass(frozen=True)
class Equipment:
    """One container, or piece of break-bulk. `id` is unique in its message, where `number` may be blank or repeated.

    `running` is whether it needs a plug. `bundled` are the numbers of flats that are part of it and of its weight.
    `segments` are all that its message said of it, in the dialect `version`, and `place` is where that was.
    """

    id: str
    number: str = ""
    kind: str = "CN"
    size_type: str = ""
    weight_kg: Decimal | None = None
    verified: bool = False
    load_port: str = ""
    discharge_port: str = ""
    position: Position | None = None
    full: bool | None = None
    operator: str = ""
    running: bool = False
    celsius: Decimal | None = None
    overhang: Overhang = IN_GAUGE
    hazards: tuple[Hazard, ...] = ()
    wishes: tuple[str, ...] = ()
    bundled: tuple[str, ...] = ()
    description: str = ""
    segments: tuple[Segment, ...] = ()
    version: str = ""
    place: str = ""


@dataclass(frozen=True)
class BlockedCell:
    """`reason` is a code such as LOST or DAMAGE, and `by` the number of the container whose load is in the way."""

    position: Position
    reason: str = "LOST"
    by: str = ""


@dataclass(frozen=True)
class Message:
    """`kind` is BAPLIE or COPRAR, or blank for a list. `version` is such as 1.5, 2.2 or 3.1.

    `port` is the one that a BAPLIE's ship has left, or where a COPRAR's containers are loaded.
    A `partial` message tells of only some of the cargo. `header` is what stood before the first container.
    """

    equipment: tuple[Equipment, ...]
    kind: str = ""
    version: str = ""
    blocked: tuple[BlockedCell, ...] = ()
    port: str = ""
    next_port: str = ""
    ship: str = ""
    call_sign: str = ""
    imo_number: str = ""
    voyage: str = ""
    carrier: str = ""
    sender: str = ""
    recipient: str = ""
    discharge_order: bool = False
    warnings: tuple[str, ...] = ()
    partial: bool = False
    header: tuple[Segment, ...] = field(default=(), compare=False)
