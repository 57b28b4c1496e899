"""What one more cell of cargo would do to a plan. The verifier's own code judges it, on the one hatch that changes."""

from collections import Counter, defaultdict
from copy import copy
from dataclasses import replace
from fractions import Fraction

from satstow.conflicts.ship.openings import Filling
from satstow.model.options import Rules
from satstow.model.ship import ShipPlacement
from satstow.verifier.ship.inspection import Inspection
from satstow.verifier.ship.loaded import LoadedSection, LoadedShip, Stowed
from satstow.verifier.ship.objective import counts, new_by_bay, priced
from satstow.verifier.ship.stability import Condition, seaworthiness


def filled(loaded: LoadedSection, level: int, filling: Filling) -> LoadedSection:
    section, cells = loaded.section, list(loaded.cells)
    new = [Stowed(c, ShipPlacement(c.id, section.bay, section.stack, cells[level].tier, slot)) for c, slot in filling]
    cells[level] = replace(cells[level], contents=cells[level].contents + new)
    return LoadedSection(section, cells)


class Additions:
    def __init__(self, inspection: Inspection, rules: Rules) -> None:
        self._loaded, self._condition, self._rules = inspection.loaded, inspection.condition, rules
        self._moves = new_by_bay(self._loaded)
        self._hatches = defaultdict(list)
        for each in self._loaded.sections:
            self._hatches[each.section.hatch].append(each)
        self._bays = [bay.number for bay in self._loaded.ship.vessel.bays]
        self._lengthwise: dict[tuple[int, Fraction], set[str]] = {}

    def limits_broken(self, before: LoadedSection, after: LoadedSection) -> set[str]:
        """None, or some of them. All but list and GM depend only on the bay and the weight, and are judged once."""
        key = before.section.bay, _weight(after) - _weight(before)
        if known := self._lengthwise.get(key):
            return known
        broken = {each.rule for each in seaworthiness(self._afloat(before, after), self._rules.least_gm)}
        self._lengthwise[key] = broken - {"list", "gm"}
        return self._lengthwise[key] or broken

    def cost(self, before: LoadedSection, after: LoadedSection) -> Fraction:
        """The change in the objective."""
        hatch, added = self._hatches[before.section.hatch], len(after.contents) - len(before.contents)
        was = counts(self._only(hatch), (), self._condition)
        now = counts(self._only([after if each is before else each for each in hatch]), (), self._condition)
        change = {term: now[term] - was[term] for term in now}
        crane = self._crane(self._moves + Counter({before.section.bay: added})) - self._crane(self._moves)
        change |= {"ashore": -added, "crane": crane, "moment": _moment(after) - _moment(before)}
        return sum(priced(change, self._rules.prices).values(), Fraction(0))

    def _afloat(self, before: LoadedSection, after: LoadedSection) -> Condition:
        """A bare condition, since the plan's has cached its curves."""
        old, new = self._condition, Condition.__new__(Condition)
        index, weight = self._bays.index(before.section.bay), _weight(after) - _weight(before)
        new.vessel, new.weights, new.displacement = old.vessel, list(old.weights), old.displacement + weight
        new.weights[index] += weight
        new.longitudinal = old.longitudinal + weight * Fraction(old.vessel.bays[index].lcg)
        new.transverse = old.transverse + weight * Fraction(before.section.tcg)
        new.vertical = old.vertical + _moment(after) - _moment(before)
        points = [Fraction(point.displacement) for point in old.vessel.hydro]
        new.band = next((n for n in range(1, len(points)) if points[n - 1] < new.displacement <= points[n]), None)
        return new

    def _only(self, sections: list[LoadedSection]) -> LoadedShip:
        part = copy(self._loaded)
        part.sections, part.stowed = sections, []
        return part

    def _crane(self, moves: Counter[int]) -> int:
        return max(sum(moves[bay] for bay in self._bays[first : first + 2]) for first in range(len(self._bays)))


def _weight(loaded: LoadedSection) -> Fraction:
    return Fraction(sum(container.weight for container, _ in loaded.contents))


def _moment(loaded: LoadedSection) -> Fraction:
    return Fraction(sum(container.weight * centre for container, centre in loaded.centres()))
