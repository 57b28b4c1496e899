"""Searching an open formula with a SAT solver: for its best plan, and for all its plans.

A plan's *rank* is its cost, times one more than all the preferences weigh, plus the weight of those that it misses.
So preferences only order plans of equal cost. Linear search and bisection take turns at the rank; each
bound rests on a refutation of the whole formula, the user's constraints included.
"""

import math
from collections.abc import Iterator
from contextlib import closing, nullcontext
from dataclasses import dataclass
from functools import cached_property

from satstow.encodings.formula import TRUE, Assignment, Term
from satstow.encodings.literals.named import NamedLiterals
from satstow.model.options import Search
from satstow.solvers.backends.sat import SatFormula
from satstow.solvers.race.incumbent import Cost, Incumbent
from satstow.solvers.race.turns import IDLE

NO_PLAN = "no plan keeps the rules under your constraints"
_EFFORT = 0.2


def assignment_of(holding: frozenset[int]) -> Assignment:
    """From the variables that are true."""
    return lambda literal: int((abs(literal) in holding) == (literal > 0))


@dataclass(frozen=True)
class Ranking:
    """`misses` holds each preference's weight, and the literal that says it is missed."""

    literals: NamedLiterals
    misses: list[Term]
    search: Search

    @cached_property
    def step(self) -> int:
        return 1 + sum(weight for weight, _ in self.misses)

    def penalties(self) -> list[Term]:
        """The rank as one sum, but for a constant."""
        return [(weight * self.step, literal) for weight, literal in self.literals.formula.penalties] + self.misses

    def descend(self, best: Incumbent) -> Iterator[float]:
        """Ask for a lower cost until there is none, then at that cost for fewer misses."""
        for settling_ties in (False, True):
            with closing(self._solver()) as solver:
                asked = math.inf
                if settling_ties:
                    self.literals.limit_cost(solver, int(best.cost) // self.step)
                while best.bound < (goal := self._goal(best, settling_ties)):
                    if goal < asked:
                        asked = goal
                        if settling_ties:
                            solver.at_most(self.misses, int(goal) % self.step - 1)
                        else:
                            self.literals.limit_cost(solver, int(goal) // self.step - 1)
                    self._ask(solver, _EFFORT, goal, best)
                    yield solver.spent

    def bisect(self, best: Incumbent) -> Iterator[float]:
        """Ask for a cost between the bound and the best; nearer the best, and for longer, if no answer comes."""
        effort, parts = _EFFORT, 2
        while best.cost == math.inf:
            yield IDLE
        kept = self._solver() if self.literals.costs_at_most(0) else None  # It keeps what it learns.
        while (low := int(best.bound) // self.step) < (high := int(best.cost) // self.step):
            cost, answer, spent = high - 1 - (high - 1 - low) // parts, None, 0.0
            with nullcontext(kept) if kept else closing(self._solver()) as solver:
                if not (limit := self.literals.costs_at_most(cost)):
                    self.literals.limit_cost(solver, cost)
                while answer is None and spent < effort:
                    answer = self._ask(solver, _EFFORT, (cost + 1) * self.step, best, limit or TRUE)
                    spent += solver.spent
                    yield solver.spent
            if answer is None:
                effort, parts = (2 * effort, 2) if cost == high - 1 else (effort, 2 * parts)

    def every_plan(self) -> Iterator[Assignment]:
        """One assignment for each plan. This uses up `literals`."""
        while True:
            found = False
            with closing(self._solver()) as solver:
                while _satisfiable(solver):
                    found, value = True, solver.assignment()
                    yield value
                    solver.clause(*(-literal for literal in self.literals.signature(value)))
            if not (found and self.literals.reach_further()):
                return

    def _goal(self, best: Incumbent, settling_ties: bool) -> Cost:
        """The rank to get below."""
        return best.cost if settling_ties or best.cost == math.inf else best.cost - best.cost % self.step

    def _solver(self) -> SatFormula:
        solver = SatFormula(self.search.solver, self.search.seed)
        self.literals.formula.copy_to(solver)
        return solver

    def _ask(
        self, solver: SatFormula, effort: float, below: float, best: Incumbent, assumed: int = TRUE
    ) -> bool | None:
        answer = solver.solve(effort, [assumed])
        if answer:
            value = solver.assignment()
            rank = self.literals.cost(value) * self.step + sum(weight for weight, miss in self.misses if value(miss))
            best.offer(frozenset(filter(value, range(1, self.literals.formula.variables + 1))), rank, "sat")
        elif answer is False:
            best.prove(below, "sat", NO_PLAN)
        return answer


def _satisfiable(solver: SatFormula) -> bool:
    try:
        return bool(solver.solve(math.inf))
    except Exception as error:
        if "keyboard interrupt" in str(error).lower():  # PySAT reports Ctrl-C as an error of its own.
            raise KeyboardInterrupt from None
        raise
