"""The pattern bound (Gilmore and Gomory; Farley, 1990; Pisinger and Sigurd, 2007).

Put any prices on the pieces. If no sheet of a type can hold more than some worth, a plan needs enough sheets to hold
the worth of the whole order. Column generation suggests the prices, in floating point. They are rounded to whole
numbers, and all that follows is exact.

Small pieces make a sheet's worth hard to prove, and seldom matter. So the largest kinds are priced first, and more join
only when those cannot raise the bound. Zones, obstacles and distances are left out, since they only restrict.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import takewhile
from operator import mul

from satstow.encodings.deck.packing import Packing, Piece, Sheet
from satstow.solvers.deck.bounds.pattern_worth import Appraiser, covers, whole
from satstow.solvers.deck.exact.sweep_kernel import LARGEST_SIDE
from satstow.solvers.deck.questions import Costs
from satstow.solvers.deck.search.covering import TOLERANCE, Covering, Relaxation
from satstow.solvers.deck.search.patterns import Order, Pattern
from satstow.solvers.deck.search.pricing import Pricer
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.race.turns import Advance

NAME = "pattern bound"
_MOST_KINDS = 200
_FIRST_SECONDS, _MOST_SECONDS, _GROWTH = 0.3, 2000, 4  # For one proof of a sheet's worth.
_PRICINGS = (3e-4, 1e-3, 3e-3)  # The seconds of the heuristic tries before it.


def applies(packing: Packing) -> bool:
    """Under `fit`, only where the stock could run out."""
    scarce = packing.objective == "fit" and len(packing.sheets) < len(packing.pieces)
    counted = scarce or packing.objective in ("decks", "cost")
    return counted and len(packing.sheets) > 1 and max(packing.extent) <= LARGEST_SIDE


def least_cost(needed: int, stock: Sequence[tuple[int, int, int]]) -> float:
    """What it costs to hold so much worth, if parts of sheets could be bought. A type is its worth, cost and limit."""
    spent = 0
    for most, cost, limit in sorted((each for each in stock if each[0]), key=lambda each: Fraction(each[1], each[0])):
        if needed <= most * limit:
            return spent - -needed * cost // most
        needed, spent = needed - most * limit, spent + cost * limit
    return math.inf if needed else spent


@dataclass
class PatternBound:
    """A strategy."""

    packing: Packing
    seed: int

    def __call__(self, incumbent: Incumbent) -> Iterator[float]:
        if self.packing.objective != "fit":
            yield from self._raise(self.packing, incumbent)
            return
        beyond = Incumbent(bound=len(self.packing.sheets))  # Only a bound beyond the stock is of any use.
        steps = self._raise(replace(self.packing, objective="decks"), beyond)
        yield from takewhile(lambda _: not beyond.settled, steps)
        if beyond.settled:
            incumbent.prove(math.inf, NAME, beyond.reason)

    def _raise(self, packing: Packing, incumbent: Incumbent) -> Iterator[float]:
        yield Advance(0.02)
        search = _Search(packing, incumbent, self.seed)
        sizes, seconds = [len(search.ranked)], _FIRST_SECONDS
        while sizes[0] > 3:
            sizes.insert(0, sizes[0] * 7 // 8)
        while sizes and seconds < _MOST_SECONDS:
            for size in list(sizes):
                if (yield from search.exhaust(size, seconds)):
                    sizes = [each for each in sizes if each > size]
            seconds *= _GROWTH


class _Search:
    def __init__(self, packing: Packing, incumbent: Incumbent, seed: int) -> None:
        self.paid = sum(sheet.cost for sheet in packing.sheets if sheet.in_use)
        self.order = order = Order(_relaxed(packing))
        self.ranked = sorted(range(len(order.kinds)), key=lambda n: (-order.kinds[n].area, -order.kinds[n].weight))
        del self.ranked[_MOST_KINDS:]
        self.incumbent, self.costs = incumbent, Costs(packing)
        self.appraiser = Appraiser(order.kinds, order.demands)
        self.covering, self.pricer = Covering(order), Pricer(order, seed)
        self._known_cost = math.inf
        for stock in range(len(order.sheets)):
            self.covering.add(Pattern(stock, ((kind, 1),)) for kind in self.pricer.fitting(stock))
        table = covers([order.kinds[n] for n in self.ranked]).astype(int)
        table[range(len(table)), range(len(table))] = 0
        for larger, smaller in zip(*(table > table @ table).nonzero()):
            if order.kinds[self.ranked[smaller]].material in (0, order.kinds[self.ranked[larger]].material):
                self.covering.allow_exchange(self.ranked[larger], self.ranked[smaller])

    def exhaust(self, size: int, seconds: float) -> Generator[float, None, bool]:
        """Raise the bound with so many of the largest kinds. False if more time for a proof might raise it further."""
        order, covering, incumbent, priced = self.order, self.covering, self.incumbent, set(self.ranked[:size])
        covering.demand([demand * (kind in priced) for kind, demand in enumerate(order.demands)])
        if incumbent.plan and incumbent.cost < self._known_cost:
            self._known_cost = incumbent.cost
            covering.add(pattern._replace(places=()) for pattern in order.patterns(incumbent.plan))
        while relaxation := (yield from covering.relax()):
            proved, hoped = incumbent.bound - self.paid, min(covering.least(relaxation), incumbent.cost - self.paid)
            if hoped <= proved:
                break
            # Sheets may be worth this much more than the program thinks, and the bound still gets halfway.
            leeway = relaxation.cost * covering.unit / max((proved + hoped - 1) // 2, 0.5) - TOLERANCE
            held = sum(map(mul, relaxation.hurdles, order.limits))
            if held and (short := sum(map(mul, relaxation.prices, covering.demands)) / held) > 1 + TOLERANCE:
                leeway = min(leeway, (1 + short) / 2)  # The stock seems to run out, and what is hoped is no real cost.
            if (yield from self._price(relaxation, leeway)):
                continue
            if not (yield from self._prove(relaxation, leeway, seconds)) and incumbent.bound - self.paid == proved:
                return False
        return True

    def _price(self, relaxation: Relaxation, leeway: float) -> Generator[float, None, bool]:
        """Whether the heuristic has a pattern that dooms a proof at these prices."""
        covering, prices = self.covering, relaxation.prices
        for seconds in _PRICINGS:
            doomed = False
            for stock, hurdle in enumerate(relaxation.hurdles):
                for pattern in (yield from self.pricer(stock, prices, covering.demands, seconds)):
                    if relaxation.excess(pattern) < -TOLERANCE and covering.add([pattern]):
                        doomed |= pattern.worth(prices) > leeway * hurdle
            if doomed:
                return True
        return False

    def _prove(self, relaxation: Relaxation, leeway: float, seconds: float) -> Generator[float, None, bool]:
        """Prove what these prices can. True if that turned up new patterns."""
        order, demands, added, stock = self.order, self.covering.demands, 0, []
        prices = [whole(price) if demand else 0 for price, demand in zip(relaxation.prices, demands)]
        for n, (sheet, hurdle) in enumerate(zip(order.sheets, relaxation.hurdles)):
            materials, most = {kind: order.kinds[kind].material for kind in self.pricer.fitting(n) if prices[kind]}, 0
            for material in sorted(set(materials.values()) - {0}) or [0]:
                offer = {kind: prices[kind] for kind, its in materials.items() if its in (0, material)}
                worth = yield from self.appraiser(sheet, offer, whole(hurdle * leeway), seconds)
                added += self.covering.add(Pattern(n, tuple(sorted(each.items()))) for each in worth.sets)
                most = max(most, worth.most)
            stock.append((most, order.costs[n], order.limits[n]))
        least = self.paid + least_cost(sum(map(mul, prices, demands)), stock)
        if least > self.incumbent.bound:
            bound = least if least == math.inf else self.costs.above(int(least) - 1)
            self.incumbent.prove(bound, NAME, "the decks cannot hold all of the items")
        return added > 0


def _relaxed(packing: Packing) -> Packing:
    """Sheets that hold fixed items become free of charge."""
    weighed = any(sheet.max_weight is not None for sheet in packing.sheets)
    pieces = {
        p: Piece(tuple(sorted(set(p.shapes))), weight=p.weight * weighed, material=p.material)
        for p in set(packing.pieces)
    }
    sheets = {s: Sheet(s.size, (), s.max_weight, s.material, 0 if s.in_use else s.cost) for s in set(packing.sheets)}
    relaxed = Packing(tuple(map(pieces.__getitem__, packing.pieces)), tuple(map(sheets.__getitem__, packing.sheets)))
    return replace(relaxed, objective=packing.objective)
