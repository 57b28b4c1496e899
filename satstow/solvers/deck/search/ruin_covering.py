"""Set covering over the patterns that ruin and recreate has passed through.

The relaxation's solution is rounded down, and the search then finds room for the pieces that this leaves out. That
joins the best sheets of many layouts, at a small part of the cost of a whole solution.
"""

from collections.abc import Generator

from satstow.encodings.deck.packing import Layout, Packing
from satstow.solvers.deck.search.covering import TOLERANCE, Covering
from satstow.solvers.deck.search.patterns import Order, Pattern, Uses

MOST_NOTED = 500  # With more pieces, the relaxation takes too long.
_MOST_PATTERNS = 4000
_LEAST_NEW = 0.7  # The part of a pattern's area that must still be wanted.


class PatternsSeen:
    def __init__(self, packing: Packing) -> None:
        self._order = Order(packing)
        self._pool: Covering | None = None
        self._fresh: dict[object, Pattern] = {}

    def note(self, layout: Layout) -> None:
        if len(self._fresh) < _MOST_PATTERNS:
            self._fresh.update((pattern[:2], pattern) for pattern in self._order.patterns(layout))

    def rounded(self, below: float) -> Generator[float, None, Layout | None]:
        """A layout that may leave pieces out. None unless the relaxation costs less than `below`."""
        if not self._fresh:
            return None
        order, pool = self._order, self._pool or Covering(self._order)
        pool.add(self._fresh.values())
        self._pool, self._fresh = pool, {}
        if not (relaxation := (yield from pool.relax())):
            return None
        if len(pool.patterns) > _MOST_PATTERNS:
            self._pool = Covering(order)
            self._pool.add(pool.promising(relaxation, _MOST_PATTERNS // 2))
        if order.paid + pool.least(relaxation) >= below:
            return None
        demands, limits = list(order.demands), list(order.limits)
        uses: Uses = []
        for pattern, amount in sorted(relaxation.amounts, key=lambda use: -use[1]):
            for _ in range(max(int(amount + TOLERANCE), 1)):
                part = pattern.within(demands)
                if limits[part.stock] and part.counts and self._area(part) / self._area(pattern) >= _LEAST_NEW:
                    uses.append((part, 1))
                    limits[part.stock] -= 1
                    for kind, copies in part.counts:
                        demands[kind] -= copies
        return order.layout(uses)

    def _area(self, pattern: Pattern) -> int:
        return sum(self._order.kinds[kind].area * copies for kind, copies in pattern.counts)
