"""Z3 on the encoding: it finds plans, and proves that there is none better.

Weight limits are lazy constraints: a stack's limit is added once a solution breaks it. A formula with fewer limits
allows more, so its refutations hold. A solution counts only if it keeps every limit.
"""

import math
from collections.abc import Iterator

from satstow.encodings.bay.decoder import decode_bay
from satstow.encodings.bay.encoder import BayEncoding
from satstow.encodings.bay.stowage import Stowage
from satstow.model.options import Tuning
from satstow.solvers.backends.smt import Z3Formula
from satstow.solvers.bay.bounds.shortage import no_plan
from satstow.solvers.bay.search.construction import balance
from satstow.solvers.bay.search.solution import Solution
from satstow.solvers.race.incumbent import Incumbent

PUTS_A_SECOND = 10_000
_FIRST_EFFORT, _MOST_EFFORT = 0.05, 1.0


class Z3Model:
    """The encoding in Z3, with the weight limits of only those stacks that have been found too heavy."""

    def __init__(self, stowage: Stowage, tuning: Tuning, seed: int) -> None:
        self.stowage, self.formula = stowage, Z3Formula(seed)
        self._encoding = BayEncoding(self.formula, stowage, tuning)
        self._switches: dict[int, int] = {}

    def within(self, limit: int) -> int:
        """A literal that, assumed, holds the cost to the limit."""
        if limit not in self._switches:
            formula, step = self.formula, self.stowage.prices.step
            terms = [(price // step, literal) for price, literal in formula.penalties]
            allowed = (limit - formula.penalty_offset) // step
            excess = max(0, sum(price for price, _ in terms) - allowed)
            self._switches[limit] = formula.variable()
            formula.at_most([*terms, (excess, self._switches[limit])], allowed + excess)
        return self._switches[limit]

    def seek(self, limit: float, effort: float, incumbent: Incumbent) -> bool | None:
        """Look for a plan within the limit. False if there is none; None if the effort ran out."""
        answer = self.formula.solve(effort, [] if limit == math.inf else [self.within(int(limit))])
        if answer:
            plan = decode_bay(self.stowage.bay, self._encoding.legend(), self.formula.assignment())
            candidate = Solution.of(self.stowage, plan)
            too_heavy = [number for number, each in enumerate(candidate.tallies, 1) if each.overweight]
            balance(candidate)
            if candidate.valid:
                candidate.offer(incumbent, "z3")
            else:
                assert set(too_heavy) - self._encoding.weights.limited, "the encoding let a broken rule through"
                self._encoding.weights.add(too_heavy)
        return answer


def solve_exactly(stowage: Stowage, tuning: Tuning, seed: int, incumbent: Incumbent) -> Iterator[float]:
    """Ask for any better plan; when that is slow, also for one at the bound, which leaves Z3 far less choice."""
    model, step = Z3Model(stowage, tuning, seed), stowage.prices.step
    effort, at_bound = _FIRST_EFFORT, False
    while not incumbent.settled:
        limit = incumbent.bound if at_bound else incumbent.cost - step
        answer = model.seek(limit, effort, incumbent)
        if answer is False:
            incumbent.prove(
                limit + step,
                "z3",
                no_plan(stowage, "no arrangement keeps all the rules") if limit == math.inf else None,
            )
        elif answer is None:
            effort, at_bound = min(1.3 * effort, _MOST_EFFORT), not at_bound
        yield model.formula.spent + 0.01
