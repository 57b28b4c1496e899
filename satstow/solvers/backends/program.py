"""A mixed-integer program in whole numbers, and the bound that any multipliers of its rows prove.

Take any multiple of each row, and subtract the sum from the costs. At every solution, the cost is then at least what
the rows' limits give, plus the least that the remaining costs can come to within the variables' ranges. That holds
whatever the multipliers are, so they may come from floating point, as long as this sum is exact (Neumaier and
Shcherbina, "Safe bounds in linear and mixed-integer linear programming", 2004).
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

Sum = list[tuple[int, int]]  # (coefficient, variable)
Rational = Fraction | int
RationalSum = Sequence[tuple[Rational, int]]


class Row(NamedTuple):
    """None is no limit."""

    terms: Sum
    least: int | None
    most: int | None


class Multipliers(NamedTuple):
    """Of rows, by number, and of the costs. With `costs` 0, a sum above 0 shows that there is no solution."""

    rows: Mapping[int, int]
    costs: int


class Program:
    """Minimises a sum that is a whole number at every solution. Every variable has a finite range.

    Where costs stand for fractions, `cost_bits` says how many of their binary digits come after the point.
    """

    def __init__(self, cost_bits: int = 0) -> None:
        self.cost_bits, self.offset = cost_bits, 0
        self.costs: list[int] = []
        self.least: list[int] = []
        self.most: list[int] = []
        self.whole: list[bool] = []
        self.rows: list[Row] = []

    def variable(self, most: int = 1, cost: int = 0, least: int = 0, whole: bool = True) -> int:
        self.costs.append(cost)
        self.least.append(int(least))
        self.most.append(int(most))
        self.whole.append(whole)
        return len(self.costs) - 1

    def require(self, terms: Iterable[tuple[int, int]], least: int | None = None, most: int | None = None) -> None:
        row: dict[int, int] = defaultdict(int)
        for coefficient, variable in terms:
            row[variable] += coefficient
        self.rows.append(Row([(value, variable) for variable, value in row.items() if value], least, most))

    def require_rational(self, terms: RationalSum, least: Rational | None = None, most: Rational | None = None) -> None:
        numbers = [*(value for value, _ in terms), least or 0, most or 0]
        scale = math.lcm(*(number.denominator for number in numbers))
        limits = (None if limit is None else int(limit * scale) for limit in (least, most))
        self.require([(int(value * scale), variable) for value, variable in terms], *limits)

    def total(self, variables: Sequence[int]) -> int:
        """A variable for their sum. Branching on it parts solutions that branching on any one of them would not."""
        total = self.variable(sum(self.most[variable] for variable in variables))
        self.require([(-1, total), *((1, variable) for variable in variables)], 0, 0)
        return total

    def implied(self, multipliers: Multipliers, least: Sequence[int], most: Sequence[int]) -> tuple[int, list[int]]:
        """A bound on the cost within these ranges, and the remaining costs, both times `multipliers.costs`."""
        remaining = [multipliers.costs * cost for cost in self.costs]
        bound = multipliers.costs * self.offset
        for number, multiplier in multipliers.rows.items():
            row = self.rows[number]
            if (limit := row.least if multiplier > 0 else row.most) is not None:
                bound += multiplier * limit
                for coefficient, variable in row.terms:
                    remaining[variable] -= multiplier * coefficient
        bound += sum([cost * (low if cost > 0 else high) for cost, low, high in zip(remaining, least, most) if cost])
        return bound, remaining
