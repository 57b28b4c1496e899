"""Why each container that a plan leaves ashore cannot be added to it, with all else left as it is."""

import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from satstow.conflicts.ship.openings import CELLS, HEIGHT, PLUGS, TAKEN, WEIGHT, Opening, opening_of
from satstow.conflicts.ship.trying import Additions, filled
from satstow.model.explanation import Ashore
from satstow.model.options import Rules
from satstow.model.ship import Ship, ShipContainer, ShipPlan
from satstow.verifier.ship.inspection import inspect
from satstow.verifier.ship.loaded import LoadedSection

_STOPS = {
    CELLS: Ashore("cells", "no free cell suits its length", ()),
    PLUGS: Ashore("plugs", "every free cell that suits it lacks a plug, for it or for its partner", ()),
    WEIGHT: Ashore(
        "weight", "each free cell with the room and plugs for it fails a weight limit or the weight order", ()
    ),
    HEIGHT: Ashore("height", "in each free cell that would otherwise take it, the stack gets too high", ()),
}
_ALONE = Ashore("cells", "a 20' goes in a pair, and no other is left ashore", ())
_COST = Ashore("cost", "it can be loaded, but in every such cell that costs at least its price ashore", ())
_SEARCH = Ashore("search", "it can be loaded at a gain; the search ended before it did so", ())
_UNJUDGED = Ashore("unjudged", "the time limit came before all cells were tried", ())


def causes(ship: Ship, plan: ShipPlan, rules: Rules, deadline: float) -> tuple[Ashore, ...]:
    """For a valid plan. The largest group comes first."""
    placed, alike = {at.id for at in plan.placements}, defaultdict(list)
    for container in ship.containers:
        if container.id not in placed:
            alike[replace(container, id="")].append(container)
    judge, groups = _Judge(ship, plan, rules, deadline), defaultdict[Ashore, list[str]](list)
    twenties = sorted((same for same in alike.values() if same[0].length == 20), key=lambda same: same[0].weight)
    # A 20' takes longest, as it is tried with every partner.
    for same in sorted(alike.values(), key=lambda same: (same[0].length == 20, -len(same))):
        cause = _UNJUDGED
        if time.monotonic() < deadline:
            cause = judge.cause(same[0], [others[-1] for others in twenties if others[-1] is not same[0]])
        groups[cause] += [container.id for container in same]
    order = {container.id: index for index, container in enumerate(ship.containers)}
    found = (replace(cause, items=tuple(sorted(names, key=order.__getitem__))) for cause, names in groups.items())
    return tuple(sorted(found, key=lambda each: -len(each.items)))


class _Judge:
    def __init__(self, ship: Ship, plan: ShipPlan, rules: Rules, deadline: float) -> None:
        inspection = inspect(ship, plan, rules)
        self._additions, self._deadline = Additions(inspection, rules), deadline
        self._openings: dict[Opening, list[tuple[LoadedSection, int]]] = defaultdict(list)
        for loaded in inspection.loaded.sections:
            level = next((level for level, cell in enumerate(loaded.cells) if not cell.full), None)
            if level is not None:
                self._openings[opening_of(loaded, level, rules.tolerance_on(ship.vessel))].append((loaded, level))

    def cause(self, container: ShipContainer, partners: Sequence[ShipContainer]) -> Ashore:
        """`partners` go from the lightest. Of those with one height and need of a plug, the first gets furthest."""
        lightest = list({(each.height, each.reefer): each for each in reversed(partners)}.values())
        stops = {
            opening: max(map(opening.stopped_by, opening.fillings(container, lightest)), default=CELLS)
            for opening in self._openings
        }
        furthest = max(stops.values(), default=CELLS)
        if furthest == TAKEN:
            return self._afloat(container, partners, (opening for opening, stop in stops.items() if stop == TAKEN))
        if furthest == CELLS and container.length == 20 and any(opening.takes_twenties for opening in stops):
            return _ALONE
        return _STOPS[furthest]

    def _afloat(
        self, container: ShipContainer, partners: Sequence[ShipContainer], openings: Iterable[Opening]
    ) -> Ashore:
        limits, seaworthy = set[str](), False
        for opening in openings:
            for filling in opening.fillings(container, partners):
                for before, level in self._openings[opening] if opening.stopped_by(filling) == TAKEN else ():
                    if time.monotonic() > self._deadline:
                        return _UNJUDGED
                    after = filled(before, level, filling)
                    if broken := self._additions.limits_broken(before, after):
                        limits |= broken
                    elif self._additions.cost(before, after) < 0:
                        return _SEARCH
                    else:
                        seaworthy = True
        if seaworthy:
            return _COST
        names = sorted(limits)
        words = f"a cell would take it, but each such cell breaks the limit on {' or '.join(names)}"
        return Ashore("stability", words, (), tuple(names))
