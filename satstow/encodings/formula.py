"""The one language in which every encoder speaks. Solvers and file formats each supply a subclass.

A literal is a variable's number, negative for its negation. Variable 1 is always true, so that constants need no
special cases. Constraints stream through: a formula keeps only what its subclass needs.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import repeat

TRUE, FALSE = 1, -1

Term = tuple[int, int]  # (coefficient, literal)
Product = tuple[int, int, int]  # (coefficient, literal, quantity): it counts only if the literal holds.
Clause = Sequence[int]
Assignment = Callable[[int], int]  # literal -> 0 or 1; a quantity -> its value


class Unwritable(Exception):
    """An assignment stands for a plan over the reals, but no plan in finite decimals was found for it."""


class Formula(ABC):
    optimises = False  # Whether the consumer minimises the cost by itself.

    def __init__(self) -> None:
        self.variables = 0
        self.penalties: list[Term] = []
        self.penalty_offset = 0
        self.variables_by_family: Counter[str] = Counter()
        self.constraints_by_family: Counter[str] = Counter()
        self._family, self._prefix = "constant", ""
        self.clauses([[self.variable("true")]])

    def family(self, name: str) -> None:
        """What follows is counted under this name."""
        self._family = name

    @contextmanager
    def named(self, prefix: str) -> Iterator[None]:
        """Variables made inside get this before their names."""
        self._prefix = prefix
        yield
        self._prefix = ""

    def variable(self, name: str = "") -> int:
        """A new Boolean. A name is made of letters, digits and underscores; auxiliary variables have none."""
        number = self.block(1)
        if name:
            self._name(number, self._prefix + name)
        return number

    def block(self, count: int, names: Iterable[str] = ()) -> int:
        """The first of `count` new Booleans in a row."""
        first = self.variables + 1
        self.variables += count
        self.variables_by_family[self._family] += count
        for number, name in enumerate(names, first):
            self._name(number, self._prefix + name)
        return first

    def clause(self, *literals: int) -> None:
        """At least one of the literals holds."""
        if TRUE not in literals:
            self.clauses([[literal for literal in literals if literal != FALSE] or [FALSE]])

    def clauses(self, batch: Sequence[Clause]) -> None:
        """Many non-empty clauses at once, passed on as they are."""
        if batch:
            self.constraints_by_family[self._family] += len(batch)
            self._clauses(batch)

    def implies(self, conditions: Iterable[int], *consequences: int) -> None:
        """If all the conditions hold, so does at least one of the consequences."""
        self.clause(*(-literal for literal in conditions), *consequences)

    def implies_each(self, condition: int, pairs: Mapping[int, int]) -> None:
        """If the condition holds, so does each key or its value. Most of a deck's clauses come this way."""
        self.clauses(list(zip(repeat(-condition), pairs.values(), pairs)))

    def both(self, first: int, second: int) -> int:
        """A literal that holds exactly when these two do."""
        if TRUE in (first, second):
            return second if first == TRUE else first
        literal = self.variable()
        self.clauses([[-literal, first], [-literal, second], [literal, -first, -second]])
        return literal

    def at_most(self, terms: Iterable[Term], limit: int) -> None:
        """The coefficients of the literals that hold add up to no more than the limit."""
        kept, constant = normalised(terms)
        limit -= constant
        if limit < 0:
            return self.clause()
        self.clauses([[-literal] for weight, literal in kept if weight > limit])
        kept = [term for term in kept if term[0] <= limit]
        excess = sum(weight for weight, _ in kept) - limit
        if excess <= 0:
            return None
        if excess <= min(kept)[0]:
            return self.clause(*(-literal for _, literal in kept))
        return self._at_most(kept, limit)

    def at_least(self, terms: Iterable[Term], limit: int) -> None:
        self.at_most(((-weight, literal) for weight, literal in terms), -limit)

    def exactly(self, terms: Iterable[Term], total: int) -> None:
        terms = list(terms)
        self.at_most(terms, total)
        self.at_least(terms, total)

    def penalise(self, terms: Iterable[Term], constant: int = 0) -> None:
        """Add to the cost, which is `penalty_offset` plus the positive weights of the `penalties` that hold."""
        kept, offset = normalised(terms)
        self.penalties += kept
        self.penalty_offset += offset + constant

    def limit_cost(self, limit: int) -> None:
        self.at_most(self.penalties, limit - self.penalty_offset)

    def _name(self, variable: int, name: str) -> None:  # noqa: B027
        """Only files keep names."""

    @abstractmethod
    def _clauses(self, batch: Sequence[Clause]) -> None: ...

    @abstractmethod
    def _at_most(self, terms: list[Term], limit: int) -> None:
        """The coefficients are from 1 to the limit, on distinct variables."""


class ArithmeticFormula(Formula):
    """A formula that also has whole-number quantities, with conditional bounds on their differences and sums."""

    cost_quantity: int | None = None  # Adds to the penalties.

    @abstractmethod
    def quantity(self, name: str, least: int, most: int) -> int:
        """A new quantity, numbered among the variables."""

    @abstractmethod
    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        """If all the conditions hold, `larger - smaller >= least`. None stands for 0."""

    @abstractmethod
    def linear(self, products: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        """The products and the terms add up to no more than the limit. The terms' coefficients are positive.

        The quantities start from 0. One with a negative coefficient must be pinned to a single value by the
        differences whenever its literal holds, so that the least values are never worse than any others.
        """


def normalised(terms: Iterable[Term]) -> tuple[list[Term], int]:
    """The same sum as positive coefficients on distinct variables, and a constant."""
    weights: dict[int, int] = {}
    constant = 0
    for weight, literal in terms:
        if literal < 0:
            constant += weight
        weights[abs(literal)] = weights.get(abs(literal), 0) + (weight if literal > 0 else -weight)
    constant += weights.pop(TRUE, 0) + sum(weight for weight in weights.values() if weight < 0)
    return [(abs(weight), number if weight > 0 else -number) for number, weight in weights.items() if weight], constant
