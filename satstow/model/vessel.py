"""A container vessel without its cargo, in metres and tonnes.

LCG is a centre of gravity along the ship, forward positive; TCG is across it; VCG is above the keel.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

WEIGHT_TOLERANCE = Decimal(5)
MAX_BAYS, MAX_SECTIONS, MAX_TIERS, MAX_TANKS, MAX_HYDRO_POINTS = 200, 10_000, 24, 200, 500  # Tiers of one section.


@dataclass(frozen=True)
class HydroPoint:
    """At this displacement: the window for the LCG, and the height of the metacentre."""

    displacement: Decimal
    min_lcg: Decimal
    max_lcg: Decimal
    km: Decimal


@dataclass(frozen=True)
class Tank:
    """`shares` are (bay, share) pairs. Only their proportions count."""

    capacity: Decimal
    lcg: Decimal
    tcg: Decimal
    vcg_empty: Decimal
    vcg_full: Decimal
    shares: tuple[tuple[int, Decimal], ...]


@dataclass(frozen=True)
class VesselBay:
    """`weight` and `vcg` are the lightship's. `buoyancy` has a figure for each hydro point."""

    number: int
    lcg: Decimal
    min_shear: Decimal
    max_shear: Decimal
    max_bending: Decimal
    weight: Decimal
    vcg: Decimal
    buoyancy: tuple[Decimal, ...]


@dataclass(frozen=True)
class ShipCell:
    tier: int
    plugs: int = 0


@dataclass(frozen=True)
class Section:
    """The part of a stack on deck, or in the hold. `cells` go upwards from the `floor`, whose height that is.

    An odd block is the deck over one hatch cover of the bay, and the next even number is the hold under it.
    """

    bay: int
    stack: int
    block: int
    tcg: Decimal
    floor: Decimal
    max_height: Decimal
    max_weight_20: Decimal
    max_weight_40: Decimal
    cells: tuple[ShipCell, ...]

    @property
    def on_deck(self) -> bool:
        return self.block % 2 == 1

    @property
    def hatch(self) -> tuple[int, int]:
        """The same for the deck over a cover and the hold under it."""
        return self.bay, (self.block + 1) // 2


@dataclass(frozen=True)
class Vessel:
    """`bays` go from the bow, and `hydro` by displacement. A cell may outweigh the one below by the tolerance."""

    bays: tuple[VesselBay, ...]
    sections: tuple[Section, ...]
    hydro: tuple[HydroPoint, ...]
    tanks: tuple[Tank, ...]
    max_tcg: Decimal
    weight_tolerance: Decimal = WEIGHT_TOLERANCE
    name: str = ""

    @cached_property
    def places(self) -> dict[tuple[int, int, int], tuple[int, int]]:
        """For each bay, stack and tier that has a cell: the index of its section, and its level there from 0."""
        return {
            (section.bay, section.stack, cell.tier): (index, level)
            for index, section in enumerate(self.sections)
            for level, cell in enumerate(section.cells)
        }
