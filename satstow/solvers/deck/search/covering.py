"""Set covering over a pool of patterns (Gilmore and Gomory, 1961): its linear program, and whole solutions from that.

Floating point only suggests which patterns to use. What is left to do is always counted in whole numbers.
"""

import math
from collections.abc import Callable, Generator, Iterable, Sequence
from heapq import nsmallest
from typing import NamedTuple

from satstow.solvers.backends.highs import CoveringProgram, guess
from satstow.solvers.backends.program import Program
from satstow.solvers.deck.search.patterns import Counts, Order, Pattern, Uses
from satstow.solvers.race.turns import Advance

TOLERANCE = 1e-6
_SHORTFALL = 1000  # What a piece costs that no pattern covers, in the dearest sheets.
_ITERATIONS = 300  # In one step.
_KEPT_PER_KIND = 12  # The patterns that a dive takes along.


class Relaxation(NamedTuple):
    """The linear program's solution. Money is counted in the dearest sheet, and `Covering.unit` says what that costs.

    A new pattern pays if, at the kinds' `prices`, it is worth more than the `hurdle` of its type of sheet.
    """

    cost: float
    amounts: list[tuple[Pattern, float]]
    prices: list[float]
    hurdles: list[float]

    def excess(self, pattern: Pattern) -> float:
        """Its reduced cost."""
        return self.hurdles[pattern.stock] - pattern.worth(self.prices)


Relax = Callable[["Covering"], Generator[float, None, Relaxation | None]]


class Covering:
    """The pool for an order, or for what is left of one. Its generators yield nominal seconds."""

    def __init__(self, order: Order, demands: Sequence[int] = (), limits: Sequence[int] = ()) -> None:
        self.order, self.demands, self.limits = order, list(demands or order.demands), list(limits or order.limits)
        self.unit = max(*order.costs, 1)
        self.patterns: list[Pattern] = []
        self._seen: set[tuple[int, Counts]] = set()
        self._columns: list[Pattern | None] = []
        self._waiting = 0
        self._program = CoveringProgram([*self.demands, *(-limit for limit in self.limits)])
        for kind in range(len(self.demands)):
            self._add_column({kind: 1}, _SHORTFALL)

    def add(self, patterns: Iterable[Pattern]) -> int:
        """Gives how many were new."""
        before = len(self.patterns)
        for pattern in patterns:
            if pattern.counts and (key := (pattern.stock, pattern.counts)) not in self._seen:
                self._seen.add(key)
                self.patterns.append(pattern)
        self._waiting += len(self.patterns) - before
        return len(self.patterns) - before

    def allow_exchange(self, kind: int, smaller: int) -> None:
        """Let a piece take another's place. That steadies the prices, but the amounts then make no plan."""
        self._add_column({kind: -1, smaller: 1}, 0)

    def demand(self, demands: Sequence[int]) -> None:
        self.demands = list(demands)
        self._program.demand(demands)

    def relax(self) -> Generator[float, None, Relaxation | None]:
        """Starts from the last solution. None if HiGHS fails."""
        program, kinds, costs = self._program, len(self.demands), [cost / self.unit for cost in self.order.costs]
        for pattern in self.patterns[len(self.patterns) - self._waiting :]:
            self._add_column({**dict(pattern.counts), kinds + pattern.stock: -1}, costs[pattern.stock], pattern)
        seconds, self._waiting = 2e-5 * self._waiting, 0
        while True:
            cost = program.solve(_ITERATIONS)
            yield seconds + 2e-4 + (program.iterations + 10) * (len(self._columns) + 10 * kinds) * 3e-8
            if cost is not None:
                break
            if program.iterations < _ITERATIONS:
                return None
        duals = [max(dual, 0.0) for dual in program.duals()]
        amounts = [(p, amount) for p, amount in zip(self._columns, program.values()) if amount > TOLERANCE and p]
        return Relaxation(cost, amounts, duals[:kinds], [cost + dual for cost, dual in zip(costs, duals[kinds:])])

    def least(self, relaxation: Relaxation) -> int:
        """The relaxation's cost as a whole number. It bounds only the plans that are made from this pool."""
        return math.ceil((relaxation.cost - 10 * TOLERANCE) * self.unit)

    def promising(self, relaxation: Relaxation, most: int) -> list[Pattern]:
        used = [pattern for pattern, _ in relaxation.amounts]
        return list(dict.fromkeys(used + nsmallest(most, self.patterns, key=relaxation.excess)))

    def dive(self, below: float, relax: Relax | None = None) -> Generator[float, None, Uses | None]:
        """Use each pattern as often as it wholly is in the relaxation, or else the most used once; and so on with the
        rest. It gives up once the plan cannot cost less than `below`. `relax` may add patterns for each rest."""
        order, rest = self.order, self
        uses: Uses = []
        while True:
            relaxation = yield from (relax or Covering.relax)(rest)
            if not relaxation or not relaxation.amounts or order.cost(uses) + rest.least(relaxation) >= below:
                return None
            whole = [(p, times) for p, amount in relaxation.amounts if (times := int(amount + TOLERANCE))]
            demands, limits, before = list(rest.demands), list(rest.limits), len(uses)
            for pattern, times in whole or [(max(relaxation.amounts, key=lambda use: use[1])[0], 1)]:
                if (times := min(times, limits[pattern.stock])) and any(demands[kind] for kind, _ in pattern.counts):
                    uses.append((pattern, times))
                    limits[pattern.stock] -= times
                    for kind, copies in pattern.counts:
                        demands[kind] = max(demands[kind] - times * copies, 0)
            if len(uses) == before or not any(demands):
                return None if any(demands) else uses
            kept, looked_at = rest.promising(relaxation, _KEPT_PER_KIND * len(demands)), len(rest.patterns)
            rest = Covering(order, demands, limits)
            rest.add(pattern.within(demands) for pattern in kept if limits[pattern.stock])
            yield 5e-4 + 2e-6 * looked_at + 1e-5 * len(kept)

    def branch(
        self, relaxation: Relaxation, below: float, most: int, nodes: int, seed: int = 0
    ) -> Generator[float, None, Uses | None]:
        """HiGHS's own search among the `most` promising patterns, for a plan that costs less than `below`.

        It is one step, so keep it small."""
        order, program = self.order, Program()
        slack = (below - 1 - order.paid) / self.unit - relaxation.cost + TOLERANCE
        if not (patterns := [p for p in self.promising(relaxation, most) if relaxation.excess(p) <= slack]):
            return None
        rows: list[list[tuple[int, int]]] = [[] for _ in (*self.demands, *self.limits)]
        for pattern in patterns:
            needed = max(-(-self.demands[kind] // copies) for kind, copies in pattern.counts)
            variable = program.variable(needed, order.costs[pattern.stock])
            for row, copies in (*pattern.counts, (len(self.demands) + pattern.stock, -1)):
                rows[row].append((copies, variable))
        least = [*self.demands, *(-limit for limit in self.limits)]
        for terms, demand in zip(rows, least):
            program.require(terms, least=demand)
        found: list[Uses] = []

        def keep(values: Sequence[float]) -> None:
            times = [max(round(value), 0) for value in values]
            if all(sum(copies * times[n] for copies, n in terms) >= demand for terms, demand in zip(rows, least)):
                found.append([use for use in zip(patterns, times) if use[1]])

        yield Advance(2e-4 * len(patterns))
        yield guess(program, below - order.paid, nodes, seed, keep, lambda _: False).seconds
        return min(found, key=order.cost, default=None)

    def _add_column(self, shares: dict[int, int], cost: float, pattern: Pattern | None = None) -> None:
        if self._program.add_column(shares, cost):
            self._columns.append(pattern)
