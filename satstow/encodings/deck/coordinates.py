"""Two ways to hold the pieces' positions along one axis: order-encoded Booleans, or whole-number quantities."""

import math
from abc import ABC, abstractmethod
from array import array
from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby, pairwise, repeat
from operator import neg
from typing import Any

from satstow.encodings.formula import FALSE, TRUE, ArithmeticFormula, Clause, Formula, Product, Term, normalised

Sizes = Sequence[tuple[int, int]]  # A piece's (literal of a shape, size along the axis).

_MOST_RUNGS_TO_SUM = 200  # With more, the starts are summed by their binary digits.


class Ladder:
    """A number from a sorted list, with one variable "at most v" for each value but the last."""

    def __init__(self, values: Sequence[int], rungs: Sequence[int]) -> None:
        self.values = values
        self._by_rank = array("q", [FALSE, *rungs])  # An array, so that an export's memory hardly grows with it.

    @property
    def rungs(self) -> Sequence[int]:
        return self._by_rank[1:]

    @classmethod
    def new(cls, formula: Formula, values: Sequence[int], name: str = "") -> "Ladder":
        count = len(values) - 1
        first = formula.block(count, (f"{name}_le_{value}" for value in values[:-1]) if name else ())
        formula.clauses([[-lower, higher] for lower, higher in pairwise(range(first, first + count))])
        return cls(values, [*range(first, first + count), TRUE])

    def at_most(self, value: int) -> int:
        return self._by_rank[bisect_right(self.values, value)]

    def at_least(self, value: int) -> int:
        return -self.at_most(value - 1)

    def steps(self) -> list[Term]:
        """The number, as a sum."""
        rises = [(high - low, -rung) for (low, high), rung in zip(pairwise(self.values), self.rungs)]
        return [(self.values[0], TRUE), *rises]

    def digits(self, formula: Formula) -> list[Term]:
        """The number as a shorter sum, of new variables. Each run of values that share a digit sets it."""
        terms = []
        for place in range(self.values[-1].bit_length()):
            runs = [(one, list(run)) for one, run in groupby(self.values, (1 << place).__and__)]
            digit = formula.variable() if len(runs) > 1 else TRUE if runs[0][0] else FALSE
            for one, run in runs:
                formula.implies([self.at_least(run[0]), self.at_most(run[-1])], digit if one else -digit)
            terms += [(1 << place, digit)] * (digit != FALSE)
        return terms

    def keep_behind(self, other: "Ladder", distance: int, conditions: Sequence[int]) -> list[Clause]:
        """Clauses for: under the conditions, this number plus the distance is at most the other."""
        links = self.links(other, distance)
        unless = [repeat(-literal) for literal in conditions if literal != TRUE]
        return list(zip(*unless, links.values(), links))

    def links(self, other: "Ladder", distance: int) -> dict[int, int]:
        """Pairs of literals, one of each holding, that keep this number the distance behind the other."""
        limits = [value - distance for value in other.values] if distance else other.values
        mine = map(self._by_rank.tolist().__getitem__, map(bisect_right, repeat(self.values), limits))
        # Of the other's rungs that lead to one rung here, the highest implies the rest.
        links = dict(zip(mine, map(neg, other.rungs)))
        links.pop(TRUE, None)
        return links


class Coordinates(ABC):
    sizes: Sequence[Sizes]

    @abstractmethod
    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        """Under the conditions, one piece starts at least so far beyond another's start. None is the origin."""

    @abstractmethod
    def pay_for_length(self, least: int, most: int) -> None:
        """Make the farthest end, taken as no less than `least`, the formula's cost."""

    @abstractmethod
    def limit_sum(self, starts: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        """The terms and these multiples of starts, given by the pieces' numbers, add up to no more than the limit."""

    @abstractmethod
    def legend(self, piece: int) -> dict[str, Any]: ...

    def precede(self, relation: int, first: int, second: int, distance: int) -> None:
        for shape, size in self.sizes[first]:
            self.difference([relation, shape], second, first, size + distance)

    def end_by(self, conditions: Sequence[int], piece: int, limit: int) -> None:
        for shape, size in self.sizes[piece]:
            self.difference([*conditions, shape], None, piece, size - limit)


class Ladders(Coordinates):
    """The order encoding (Soh, Inoue, Tamura, Banbara and Nabeshima, 2010)."""

    def __init__(
        self, formula: Formula, name: str, sizes: Sequence[Sizes], positions: Sequence[Sequence[int]], extent: int
    ) -> None:
        self.formula, self.sizes = formula, sizes
        self.starts = [Ladder.new(formula, values, f"{name}_{n}") for n, values in enumerate(positions, 1)]
        self.ends = [self._end(n, f"{name}end_{n + 1}", extent) for n in range(len(sizes))]
        self._sums: dict[int, list[Term]] = {}

    def _end(self, piece: int, name: str, extent: int) -> Ladder:
        """A piece that may turn has a ladder for its far edge, which halves the clauses of each of its pairs."""
        start, sizes = self.starts[piece], {size for _, size in self.sizes[piece]}
        if len(sizes) == 1:
            return Ladder([value + min(sizes) for value in start.values], start.rungs)
        limit = max(extent, *sizes)
        end = Ladder.new(self.formula, sorted({v + s for s in sizes for v in start.values if v + s <= limit}), name)
        for shape, size in self.sizes[piece]:
            self.formula.clauses(start.keep_behind(end, size, [shape]) + end.keep_behind(start, -size, [shape]))
        return end

    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        high, low = (Ladder([0], [TRUE]) if piece is None else self.starts[piece] for piece in (larger, smaller))
        for clause in low.keep_behind(high, least, conditions):
            self.formula.clause(*clause)

    def precede(self, relation: int, first: int, second: int, distance: int) -> None:
        self.formula.implies_each(relation, self.ends[first].links(self.starts[second], distance))

    def pay_for_length(self, least: int, most: int) -> None:
        values = sorted({least, *(value for end in self.ends for value in end.values if least < value <= most)})
        length = self.length = Ladder.new(self.formula, values, "length")
        for end in self.ends:
            self.formula.clauses(end.keep_behind(length, 0, []))
        self.formula.penalise([(high - low, -rung) for (low, high), rung in zip(pairwise(values), length.rungs)], least)

    def limit_sum(self, starts: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        few, terms = sum(len(start.values) for start in self.starts) <= _MOST_RUNGS_TO_SUM, list(terms)
        for factor, condition, n in starts:
            if n not in self._sums:
                self._sums[n] = self.starts[n].steps() if few else self.starts[n].digits(self.formula)
            terms += [(factor * size, self.formula.both(condition, holds)) for size, holds in self._sums[n] if size]
        self.formula.at_most(terms, limit)

    def legend(self, piece: int) -> dict[str, Any]:
        return {"first": self.starts[piece].rungs[0], "values": list(self.starts[piece].values)}


class Quantities(Coordinates):
    """One whole number a piece. Its size does not depend on how fine the grid is."""

    def __init__(self, formula: ArithmeticFormula, name: str, sizes: Sequence[Sizes], extent: int) -> None:
        self.formula, self.sizes = formula, sizes
        limits = [max(extent - min(size for _, size in options), 0) for options in sizes]
        self.starts = [formula.quantity(f"{name}_{n}", 0, limit) for n, limit in enumerate(limits, 1)]

    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        if FALSE not in conditions:
            high, low = (None if piece is None else self.starts[piece] for piece in (larger, smaller))
            self.formula.difference([literal for literal in conditions if literal != TRUE], high, low, least)

    def pay_for_length(self, least: int, most: int) -> None:
        length = self.formula.cost_quantity = self.formula.quantity("length", least, max(least, most))
        for start, options in zip(self.starts, self.sizes):
            for shape, size in options:
                self.formula.difference([] if shape == TRUE else [shape], length, start, size)

    def limit_sum(self, starts: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        kept, constant = normalised(terms)
        unit = math.gcd(*(term[0] for term in (*starts, *kept)))
        products = [(factor // unit, condition, self.starts[n]) for factor, condition, n in starts]
        self.formula.linear(
            products, [(weight // unit, literal) for weight, literal in kept], (limit - constant) // unit
        )

    def legend(self, piece: int) -> dict[str, Any]:
        return {"quantity": self.starts[piece]}
