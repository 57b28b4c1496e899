"""Difference constraints on top of a SAT solver, exact at any precision.

The solver sees only the Booleans. The differences that its assignment switches on form a graph, whose longest paths
are the least values of the quantities. A cycle of positive length is a chain too long for the deck: a clause that
forbids it is added, and the solver goes on. Likewise, a sum that is too large even at the best values is met with a
clause against the chains that force those values.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from satstow.encodings.formula import ArithmeticFormula, Assignment, Product, Term
from satstow.solvers.backends.sat import SatFormula

_ORIGIN = 0
_MOST_CUTS_A_ROUND = 30


class Link(NamedTuple):
    smaller: int
    larger: int
    least: int
    conditions: Sequence[int]


class ChainFormula(ArithmeticFormula, SatFormula):
    def __init__(self, solver_name: str, seed: int) -> None:
        self._links: list[Link] = []
        self._sums: list[tuple[Sequence[Product], Sequence[Term], int]] = []
        self._values: dict[int, int] = {}
        super().__init__(solver_name, seed)

    def quantity(self, name: str, least: int, most: int) -> int:
        number = self.variable(name)
        self._links += [Link(_ORIGIN, number, least, ()), Link(number, _ORIGIN, -most, ())]
        return number

    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        self._links.append(Link(smaller or _ORIGIN, larger or _ORIGIN, least, conditions))

    def linear(self, products: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        self._sums.append((products, terms, limit))

    def solve(self, effort: float, assumptions: Iterable[int] = ()) -> bool | None:
        spent, assumptions = 0.0, list(assumptions)
        while answer := super().solve(max(effort - spent, 1e-3), assumptions):
            spent += self.spent + 5e-6 * len(self._links)
            if not self._cut_long_chains():
                break
            if spent > effort:
                self.spent = spent
                return None
        self.spent += spent
        return answer

    def assignment(self) -> Assignment:
        holds, values = super().assignment(), self._values
        return lambda number: values[number] - values[_ORIGIN] if number in values else holds(number)

    def _cut_long_chains(self) -> bool:
        holds = super().assignment()
        links = [link for link in self._links if all(map(holds, link.conditions))]
        for cuts in range(_MOST_CUTS_A_ROUND):
            self._values, raised_by, cycle = _longest_paths(links)
            if not cycle:
                return cuts > 0 or self._cut_large_sums(holds, links, raised_by)
            conditional = [link for link in cycle if link.conditions]
            self.implies({literal for link in conditional for literal in link.conditions})
            if not conditional:
                break
            links.remove(conditional[len(conditional) // 2])
        return True

    def _cut_large_sums(self, holds: Assignment, links: list[Link], raised_by: dict[int, Link]) -> bool:
        """The greatest values are the least of the negated quantities, whose links run the other way."""
        lowered_by: dict[int, Link] = {}
        if any(factor < 0 for products, _, _ in self._sums for factor, _, _ in products):
            backwards = [link._replace(smaller=link.larger, larger=link.smaller) for link in links]
            lowered_by = _longest_paths(backwards, min(link.least for link in links) - 1)[1]
        cut = False
        for products, terms, limit in self._sums:
            addends = [(weight, [literal]) for weight, literal in terms if holds(literal)]
            for factor, literal, quantity in products:
                if holds(literal):
                    chain = _conditions(raised_by if factor > 0 else lowered_by, quantity)
                    addends.append((factor * self._values[quantity], [literal, *chain] if factor > 0 else chain))
                elif factor < 0:
                    addends.append((0, [-literal]))
            excess, blamed = sum(amount for amount, _ in addends) - limit, set()
            if excess > 0:
                for amount, conditions in sorted(addends):
                    if 0 < amount < excess:  # The sum is too large without it.
                        excess -= amount
                    else:
                        blamed.update(conditions)
                self.implies(blamed)
                cut = True
        return cut


def _conditions(raised_by: dict[int, Link], quantity: int) -> list[int]:
    """Those of the chain that gives a quantity its value."""
    conditions: list[int] = []
    while quantity in raised_by:
        conditions += raised_by[quantity].conditions
        quantity = raised_by[quantity].smaller
    return conditions


def _longest_paths(links: list[Link], floor: int = 0) -> tuple[dict[int, int], dict[int, Link], list[Link]]:
    """Bellman and Ford's relaxation. A cycle among the links that last raised each value has positive length."""
    values = {end: 0 if end == _ORIGIN else floor for link in links for end in link[:2]}
    raised_by: dict[int, Link] = {}
    while True:
        raised = None
        for link in links:
            if values[link.smaller] + link.least > values[link.larger]:
                values[link.larger], raised_by[link.larger] = values[link.smaller] + link.least, link
                raised = link.larger
        if raised is None:
            return values, raised_by, []
        trail: dict[int, Link] = {}
        while raised in raised_by and raised not in trail:
            trail[raised] = raised_by[raised]
            raised = trail[raised].smaller
        if raised in trail:
            return values, raised_by, list(trail.values())[list(trail).index(raised) :]
