"""The ship's limits as rows of a linear program, given what the cargo may weigh in each bay.

Between two hydro points, a band, buoyancy and the LCG window are linear in the displacement. Each band has a switch,
and the displacement is the sum of the bands' own, so the rows are exact once the switches are whole.
Ballast is continuous. GM is not linear, and is relaxed to the band's higher KM, and each tank's lower centre.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from satstow.encodings.ship.stowage import ShipStowage
from satstow.solvers.backends.program import Program, Rational

Terms = list[tuple[Rational, int]]
LIMITS = ("trim", "list", "gm", "shear", "bending")


class Afloat:
    """`cargo` has a variable for the tonnes of new cargo in each bay. Only the displacement is limited at first.

    `vertical` is at most the true vertical moment of all but the new cargo. `bands` has the switch of each hydro point.
    """

    def __init__(self, program: Program, stowage: ShipStowage, cargo: Mapping[int, int]) -> None:
        self._program, self._stowage, vessel = program, stowage, stowage.vessel
        self._one = one = program.variable(least=1, whole=False)
        arrival = {bay.number: Fraction(bay.weight) for bay in vessel.bays}
        across, upwards = Fraction(0), sum(Fraction(bay.weight) * Fraction(bay.vcg) for bay in vessel.bays)
        for column in stowage.columns:
            tonnes = sum(box.weight for box in column.fixed) * stowage.weight_unit
            arrival[column.section.bay] += tonnes
            across += tonnes * Fraction(column.section.tcg)
            upwards += stowage.vertical_moment(column, column.on_board)
        self._weights: dict[int, Terms] = {n: [(tonnes, one), (1, cargo[n])] for n, tonnes in arrival.items()}
        self._along: Terms = [
            (Fraction(bay.lcg) * value, v) for bay in vessel.bays for value, v in self._weights[bay.number]
        ]
        self._across: Terms = [(across, one)]
        self.vertical: Terms = [(upwards, one)]
        self.water = [program.variable(math.ceil(tank.capacity), whole=False) for tank in stowage.tanks]
        for tank, water in zip(stowage.tanks, self.water):
            self._along.append((Fraction(tank.lcg), water))
            self._across.append((Fraction(tank.tcg), water))
            self.vertical.append((Fraction(min(tank.vcg_empty, tank.vcg_full)), water))
            for number, share in tank.shares:
                self._weights[number].append((Fraction(share) / sum(Fraction(n) for _, n in tank.shares), water))
        least = sum(arrival.values(), Fraction(0))
        self._choose_band(least, least + sum(program.most[variable] for variable in (*cargo.values(), *self.water)))

    def _choose_band(self, least: Fraction, most: Fraction) -> None:
        """`_along_band` is how far into its band the displacement lies, from 0 to 1."""
        program, hydro = self._program, self._stowage.vessel.hydro
        points = [Fraction(point.displacement) for point in hydro]
        reached = [band for band in range(1, len(hydro)) if points[band - 1] < most and points[band] >= least]
        self.bands = {band: program.variable(whole=False) for band in reached}
        self._along_band = {band: program.variable(whole=False) for band in reached}
        program.require([(-1, self._one), *((1, switch) for switch in self.bands.values())], 0, 0)
        for place, band in enumerate(reached):
            program.require([(1, self._along_band[band]), (-1, self.bands[band])], most=0)
            if place:
                program.total([self.bands[heavier] for heavier in reached[place:]])
        weight = [term for terms in self._weights.values() for term in terms]
        program.require_rational(weight + self._less(points), 0, 0)

    def _less(self, figures: list[Fraction]) -> Terms:
        """Minus a figure that is given at each hydro point, and is linear in between."""
        return [
            term
            for band, switch in self.bands.items()
            for term in ((-figures[band - 1], switch), (figures[band - 1] - figures[band], self._along_band[band]))
        ]

    def _less_moment(self, arms: list[Fraction]) -> Terms:
        """Minus the displacement times the arm of its band."""
        points = [Fraction(point.displacement) for point in self._stowage.vessel.hydro]
        of_band = {v: band for variables in (self.bands, self._along_band) for band, v in variables.items()}
        return [(value * arms[of_band[variable]], variable) for value, variable in self._less(points)]

    def limit_trim(self) -> None:
        hydro = self._stowage.vessel.hydro
        self._program.require_rational(self._along + self._less_moment([Fraction(p.min_lcg) for p in hydro]), 0)
        self._program.require_rational(self._along + self._less_moment([Fraction(p.max_lcg) for p in hydro]), most=0)

    def limit_list(self, cargo: Mapping[int, int]) -> None:
        """Each bay's new cargo is taken to stand as far to the helpful side as the bay goes."""
        vessel = self._stowage.vessel
        allowed = self._less_moment([Fraction(vessel.max_tcg)] * len(vessel.hydro))
        for sign in (1, -1):
            arms: dict[int, Fraction] = {}
            for section in vessel.sections:
                arms[section.bay] = min(arm := sign * Fraction(section.tcg), arms.get(section.bay, arm))
            moment = [(sign * value, v) for value, v in self._across] + [(arms[bay], cargo[bay]) for bay in arms]
            self._program.require_rational(moment + allowed, most=0)

    def limit_gm(self, cargo: Terms) -> None:
        """`cargo` is at most the vertical moment of the new cargo."""
        if (least := self._stowage.rules.least_gm) is not None:
            kms = [Fraction(point.km) for point in self._stowage.vessel.hydro]
            arms = [max(pair) - Fraction(least) for pair in pairwise([kms[0], *kms])]
            self._program.require_rational(self.vertical + cargo + self._less_moment(arms), most=0)

    def limit_strength(self, shear: bool = True, bending: bool = True) -> None:
        force: dict[int, Rational] = {}
        moment: dict[int, Rational] = {}
        for before, bay in pairwise([self._stowage.vessel.bays[0], *self._stowage.vessel.bays]):
            for variable, value in force.items():
                moment[variable] = moment.get(variable, 0) + value * (Fraction(before.lcg) - Fraction(bay.lcg))
            for value, variable in self._weights[bay.number] + self._less(list(map(Fraction, bay.buoyancy))):
                force[variable] = force.get(variable, 0) + value
            if shear:
                limits = Fraction(bay.min_shear), Fraction(bay.max_shear)
                self._program.require_rational([(value, v) for v, value in force.items()], *limits)
            if bending:
                self._program.require_rational([(n, v) for v, n in moment.items()], most=Fraction(bay.max_bending))
