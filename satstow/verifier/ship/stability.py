"""How a loaded ship floats, and the rules that keep it seaworthy, in exact fractions."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from satstow.model.numbers import ZERO, rounded, show
from satstow.model.outcome import Violation
from satstow.verifier.ship.loaded import LoadedShip


class Condition:
    """The weights and moments of lightship, cargo and ballast. `weights` go with the vessel's bays.

    `band` is the first hydro point at or above the displacement. It is None outside the table, and then nothing that
    depends on the table can be asked.
    """

    def __init__(self, loaded: LoadedShip, ballast: Sequence[Decimal]) -> None:
        self.vessel = vessel = loaded.ship.vessel
        in_bay = {bay.number: bay.weight for bay in vessel.bays}
        across, upwards = ZERO, sum((bay.weight * bay.vcg for bay in vessel.bays), ZERO)
        for each in loaded.sections:
            for container, centre in each.centres():
                in_bay[each.section.bay] += container.weight
                across += container.weight * each.section.tcg
                upwards += container.weight * centre
        weights = {number: Fraction(weight) for number, weight in in_bay.items()}
        self.longitudinal = Fraction(sum((in_bay[bay.number] * bay.lcg for bay in vessel.bays), ZERO))
        self.transverse, self.vertical = Fraction(across), Fraction(upwards)
        for tank, water in zip(vessel.tanks, ballast):
            if water and tank.capacity:
                rise = Fraction((tank.vcg_full - tank.vcg_empty) * water) / Fraction(tank.capacity)
                self.longitudinal += Fraction(water * tank.lcg)
                self.transverse += Fraction(water * tank.tcg)
                self.vertical += Fraction(water) * (Fraction(tank.vcg_empty) + rise)
                for number, share in tank.shares:
                    weights[number] += Fraction(water * share) / Fraction(sum(share for _, share in tank.shares))
        self.weights = list(weights.values())
        self.displacement = sum(self.weights, Fraction(0))
        points = [Fraction(point.displacement) for point in vessel.hydro]
        self.band = next((n for n in range(1, len(points)) if points[n - 1] < self.displacement <= points[n]), None)

    @property
    def lcg(self) -> Fraction:
        return self.longitudinal / self.displacement

    @property
    def tcg(self) -> Fraction:
        return self.transverse / self.displacement

    @property
    def gm(self) -> Fraction:
        return self._interpolated([point.km for point in self.vessel.hydro]) - self.vertical / self.displacement

    @cached_property
    def shear(self) -> list[Fraction]:
        """For each bay, weight less buoyancy, summed from the bow to that bay."""
        buoyancy = (self._interpolated(bay.buoyancy) for bay in self.vessel.bays)
        return list(accumulate(weight - lift for weight, lift in zip(self.weights, buoyancy)))

    @cached_property
    def bending(self) -> list[Fraction]:
        """For each bay, the moment about it of the bays before it. From one bay to the next it grows by shear x arm."""
        bays = self.vessel.bays
        steps = (shear * Fraction(fore.lcg - aft.lcg) for shear, fore, aft in zip(self.shear, bays, bays[1:]))
        return list(accumulate(steps, initial=Fraction(0)))

    def _interpolated(self, figures: Sequence[Decimal]) -> Fraction:
        assert self.band is not None
        low, high = (Fraction(point.displacement) for point in self.vessel.hydro[self.band - 1 : self.band + 1])
        below, above = map(Fraction, figures[self.band - 1 : self.band + 1])
        return below + (above - below) * (self.displacement - low) / (high - low)


def seaworthiness(condition: Condition, min_gm: Decimal | None) -> Iterator[Violation]:
    vessel, hydro = condition.vessel, condition.vessel.hydro
    if not hydro:
        return
    if condition.band is None:
        first, last = hydro[0].displacement, hydro[-1].displacement
        if condition.displacement == first:
            yield Violation(
                "displacement", (), f"the displacement must be above the first hydro point, {show(first)} t"
            )
        yield from _within("displacement", "the displacement", condition.displacement, first, last, "t")
        return
    point = hydro[condition.band]
    yield from _within("trim", "the LCG", condition.lcg, point.min_lcg, point.max_lcg, "m")
    yield from _within("list", "the TCG", condition.tcg, -vessel.max_tcg, vessel.max_tcg, "m")
    yield from _within("gm", "GM", condition.gm, min_gm, None, "m")
    if not vessel.has_strength:
        return
    for bay, shear in zip(vessel.bays, condition.shear):
        yield from _within("shear", f"the shear at bay {bay.number}", shear, bay.min_shear, bay.max_shear, "t")
    for bay, bending in zip(vessel.bays, condition.bending):
        yield from _within("bending", f"the bending at bay {bay.number}", bending, None, bay.max_bending, "t m")


def _within(
    rule: str, what: str, value: Fraction, least: Decimal | None, most: Decimal | None, unit: str
) -> Iterator[Violation]:
    for limit, side, sign in ((least, "below", -1), (most, "above", 1)):
        if limit is not None and (excess := sign * (value - Fraction(limit))) > 0:
            places = 3 if unit == "m" else 1
            while not rounded(excess, places):
                places += 1
            figure, by = (f"{show(rounded(number, places))} {unit}" for number in (value, excess))
            yield Violation(rule, (), f"{what} is {figure}, which is {by} {side} its limit of {show(limit)} {unit}")
