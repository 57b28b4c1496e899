"""A vessel from the fields of ship JSON. Vessels in every format are validated here."""

from collections.abc import Collection, Sized
from decimal import Decimal
from itertools import pairwise, zip_longest

from satstow.formats.fields import Fields, prose, sequence
from satstow.formats.ship.scale import Scale, between, index
from satstow.model.errors import InputError
from satstow.model.numbers import non_negative, positive, show
from satstow.model.vessel import (
    MAX_BAYS,
    MAX_HYDRO_POINTS,
    MAX_SECTIONS,
    MAX_TANKS,
    MAX_TIERS,
    WEIGHT_TOLERANCE,
    HydroPoint,
    Section,
    ShipCell,
    Tank,
    Vessel,
    VesselBay,
)

KEYS = ("name", "max_tcg", "weight_tolerance", "hydro", "tanks", "bays", "section_defaults")
_HYDRO = ("displacement", "min_lcg", "max_lcg", "km")
_TANK = ("capacity", "lcg", "tcg", "vcg_empty", "vcg_full", "shares")
_BAY = ("number", "lcg", "min_shear", "max_shear", "max_bending", "weight", "vcg", "buoyancy", "sections")
_SECTION = ("stack", "block", "tcg", "floor", "max_height", "max_weight_20", "max_weight_40", "tiers", "plugs")

plug_count = between(0, 2)


def read(top: Fields, scale: Scale) -> Vessel:
    return _Reader(scale).vessel(top)


class _Reader:
    def __init__(self, scale: Scale) -> None:
        self.scale = scale
        self.metres, self.extent = scale.length(), scale.length(non_negative)
        self.tonnes, self.mass = scale.weight(), scale.weight(non_negative)
        self.cells: dict[tuple[int, int, int], str] = {}

    def vessel(self, top: Fields) -> Vessel:
        hydro = self.hydro(top)
        defaults = top.child("section_defaults", _SECTION).values if "section_defaults" in top else {}
        bays: list[VesselBay] = []
        sections: list[Section] = []
        for entry in top.children("bays", _BAY):
            bays.append(self.bay(entry, bays, len(hydro)))
            _at_most(MAX_BAYS, bays, "bays", entry)
            for part in entry.children("sections", _SECTION, optional=True):
                sections.append(self.section(part.holding({**defaults, **part.values}) if defaults else part, bays[-1]))
                _at_most(MAX_SECTIONS, sections, "sections", part)
        if not bays:
            raise InputError("a vessel needs at least one bay", top.place)
        tanks: list[Tank] = []
        for entry in top.children("tanks", _TANK, optional=True):
            tanks.append(self.tank(entry, {bay.number for bay in bays}))
            _at_most(MAX_TANKS, tanks, "tanks", entry)
        limits = top.need("max_tcg", self.extent), top.get("weight_tolerance", self.mass, WEIGHT_TOLERANCE)
        return Vessel(tuple(bays), tuple(sections), hydro, tuple(tanks), *limits, top.get("name", prose, ""))

    def hydro(self, top: Fields) -> tuple[HydroPoint, ...]:
        points: list[HydroPoint] = []
        for entry in top.children("hydro", _HYDRO):
            displacement = entry.need("displacement", self.scale.weight(positive))
            if points and displacement <= points[-1].displacement:
                figures = f"{show(displacement)} t follows {show(points[-1].displacement)} t"
                raise InputError(f"hydro points must rise in displacement, but {figures}", entry.place)
            window = entry.need("min_lcg", self.metres), entry.need("max_lcg", self.metres)
            _in_order(*window, "LCG", entry)
            points.append(HydroPoint(displacement, *window, entry.need("km", self.metres)))
            _at_most(MAX_HYDRO_POINTS, points, "hydro points", entry)
        if len(points) < 2:
            raise InputError(f"a vessel needs at least two hydro points, and this has {len(points)}", top.place)
        return tuple(points)

    def bay(self, entry: Fields, before: list[VesselBay], points: int) -> VesselBay:
        number = entry.get("number", index, before[-1].number + 1 if before else 1)
        if any(bay.number == number for bay in before):
            raise InputError(f"bay {number} is listed twice", entry.place)
        lcg = entry.need("lcg", self.metres)
        if before and lcg >= before[-1].lcg:
            figures = f"{show(lcg)} m follows {show(before[-1].lcg)} m"
            raise InputError(f"bays go from the bow, so their LCG must fall, but {figures}", entry.place)
        shear = entry.need("min_shear", self.tonnes), entry.need("max_shear", self.tonnes)
        _in_order(*shear, "shear", entry)
        buoyancy = entry.need("buoyancy", lambda value: tuple(map(self.tonnes, sequence(value))))
        if len(buoyancy) != points:
            raise InputError(f"bay {number} has {len(buoyancy)} buoyancies for {points} hydro points", entry.place)
        lightship = entry.need("weight", self.mass), entry.need("vcg", self.extent)
        return VesselBay(number, lcg, *shear, entry.need("max_bending", self.scale.moment()), *lightship, buoyancy)

    def section(self, entry: Fields, bay: VesselBay) -> Section:
        stack, tiers = entry.need("stack", index), entry.need("tiers", lambda value: [*map(index, sequence(value))])
        if not 1 <= len(tiers) <= MAX_TIERS:
            raise InputError(f"a section has 1 to {MAX_TIERS} cells, and this has {len(tiers)}", entry.place)
        for tier in tiers:
            if (cell := (bay.number, stack, tier)) in self.cells:
                cause = f"bay {bay.number}, stack {stack}, tier {tier} is already given at {self.cells[cell]}"
                raise InputError(cause, entry.place)
            self.cells[cell] = entry.place
        if any(upper < lower for lower, upper in pairwise(tiers)):
            raise InputError("tiers go upwards, so their numbers must rise", entry.at("tiers"))
        plugs: list[int] = entry.get("plugs", lambda value: [*map(plug_count, sequence(value))], [])
        if len(plugs) > len(tiers):
            raise InputError(f"plugs are listed for {len(plugs)} cells, and there are {len(tiers)}", entry.at("plugs"))
        return Section(
            bay.number,
            stack,
            entry.need("block", between(1, 10**6)),
            entry.need("tcg", self.metres),
            entry.need("floor", self.extent),
            entry.need("max_height", self.extent),
            entry.need("max_weight_20", self.mass),
            entry.need("max_weight_40", self.mass),
            tuple(ShipCell(*cell) for cell in zip_longest(tiers, plugs, fillvalue=0)),
        )

    def tank(self, entry: Fields, bays: Collection[int]) -> Tank:
        shares: dict[int, Decimal] = {}
        for part in entry.children("shares", ("bay", "share")):
            if (bay := part.need("bay", index)) not in bays or bay in shares:
                cause = "is listed twice for this tank" if bay in shares else "is none of the vessel's"
                raise InputError(f"bay {bay} {cause}", part.place)
            shares[bay] = part.get("share", non_negative, Decimal(1))
        if not any(shares.values()):
            raise InputError("a tank needs a share above 0 in at least one bay", entry.place)
        empty, full = entry.need("vcg_empty", self.extent), entry.need("vcg_full", self.extent)
        centre = entry.need("lcg", self.metres), entry.need("tcg", self.metres)
        return Tank(entry.need("capacity", self.mass), *centre, empty, full, tuple(shares.items()))


def _in_order(least: Decimal, most: Decimal, what: str, entry: Fields) -> None:
    if least > most:
        raise InputError(f"the least {what}, {show(least)}, is above the greatest, {show(most)}", entry.place)


def _at_most(limit: int, listed: Sized, what: str, entry: Fields) -> None:
    if len(listed) > limit:
        raise InputError(f"the vessel has more than the limit of {limit:,} {what}", entry.place)
