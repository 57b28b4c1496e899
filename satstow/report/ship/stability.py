"""How the ship floats, each figure beside its limits. Nothing else in the report reads the hydrostatics."""

from fractions import Fraction
from typing import NamedTuple

from satstow.report.ship.departure import Departure
from satstow.report.ship.labels import figure, label

_GAUGED = ("displacement", "gm", "trim", "list")


class Reading(NamedTuple):
    name: str
    value: Fraction
    least: Fraction | None
    most: Fraction | None
    unit: str

    @property
    def broken(self) -> bool:
        below = self.least is not None and self.value < self.least
        return below or (self.most is not None and self.value > self.most)

    @property
    def use(self) -> Fraction:
        """The share of the limit on the value's side of zero."""
        limit = self.most if self.value >= 0 else self.least
        return self.value / limit if limit else Fraction(0)

    def words(self, number: Fraction) -> str:
        return figure(number, 3 if self.unit == "m" else 0)

    @property
    def value_words(self) -> str:
        return f"{self.words(self.value)} {self.unit}"

    @property
    def limit_words(self) -> str:
        if self.least is None:
            return "no limit" if self.most is None else f"at most {self.words(self.most)}"
        least = self.words(self.least)
        return f"at least {least}" if self.most is None else f"{least} to {self.words(self.most)}"


def gauges(departure: Departure) -> list[Reading]:
    """Outside the hydrostatic table, only the displacement is known."""
    condition, vessel, least_gm = departure.inspection.condition, departure.vessel, departure.rules.least_gm
    if not vessel.hydro:
        return []
    first, last = Fraction(vessel.hydro[0].displacement), Fraction(vessel.hydro[-1].displacement)
    readings = [Reading("displacement", condition.displacement, first, last, "t")]
    if condition.band is not None:
        point, tcg = vessel.hydro[condition.band], Fraction(vessel.max_tcg)
        readings += [
            Reading("GM", condition.gm, None if least_gm is None else Fraction(least_gm), None, "m"),
            Reading("trim (LCG)", condition.lcg, Fraction(point.min_lcg), Fraction(point.max_lcg), "m"),
            Reading("list (TCG)", condition.tcg, -tcg, tcg, "m"),
        ]
    return [each for each, rule in zip(readings, _GAUGED) if rule not in departure.not_checked]


def cargo_figures(departure: Departure) -> list[tuple[str, str]]:
    """What is known of a vessel with no hydrostatics. These have no limits. With no vessel, only the weight is."""
    if departure.vessel.hydro:
        return []
    centres = [(c.weight, each.section.tcg, vcg) for each in departure.loaded.sections for c, vcg in each.centres()]
    total = Fraction(sum(weight for weight, _, _ in centres))
    figures = [("cargo weight", f"{figure(total)} t")]
    if total and not departure.vessel.assumes("capacity"):
        across = round(Fraction(sum(weight * tcg for weight, tcg, _ in centres)) / total, 3)
        side = (" to starboard" if across > 0 else " to port") if across and departure.vessel.iso else ""
        figures.append(("cargo TCG", f"{figure(abs(across) if side else across, 3)} m{side}"))
        upwards = Fraction(sum(weight * vcg for weight, _, vcg in centres)) / total
        figures.append(("cargo VCG", f"{figure(upwards, 3)} m"))
    return figures


def curves(departure: Departure) -> dict[str, list[Reading]]:
    """Shear and bending, with a reading for each of the vessel's bays."""
    condition, vessel = departure.inspection.condition, departure.vessel
    if condition.band is None or not vessel.has_strength:
        return {}
    shear, bending = [], []
    for bay, force, moment in zip(vessel.bays, condition.shear, condition.bending):
        at = f"at bay {label(vessel, bay.number)}"
        shear.append(Reading(f"shear {at}", force, Fraction(bay.min_shear), Fraction(bay.max_shear), "t"))
        bending.append(Reading(f"bending {at}", moment, None, Fraction(bay.max_bending), "t m"))
    both = {"Shear": shear, "Bending": bending}
    return {name: curve for name, curve in both.items() if name.lower() not in departure.not_checked}


def worst(curve: list[Reading]) -> Reading:
    return max(curve, key=lambda reading: (reading.broken, reading.use))


def stability_rows(departure: Departure) -> list[tuple[str, str, str]]:
    rows = [(each.name, each.value_words, each.limit_words) for each in gauges(departure)]
    rows += [(name, value, "") for name, value in cargo_figures(departure)]
    for each in map(worst, curves(departure).values()):
        rows.append((each.name, each.value_words, f"{each.limit_words} ({figure(100 * each.use, 1)}%, the worst bay)"))
    return rows
