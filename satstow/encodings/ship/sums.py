"""Exact rational arithmetic over Booleans: linear sums, their products, and limits on them with small coefficients."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from satstow.encodings.formula import FALSE, TRUE, Assignment, Formula, Term, normalised

Number = int | Decimal | Fraction

# Z3 and clasp add coefficients in 32 bits, and a MIP solver takes a millionth for 0.
LARGEST_COEFFICIENT, BASE = 2**16, 2**10


@dataclass(frozen=True)
class Sum:
    """So many `unit`s for each variable that holds. The constant is the coefficient of TRUE."""

    coefficients: dict[int, int]
    unit: Fraction = Fraction(1)

    def __add__(self, other: "Sum | Number") -> "Sum":
        return total([self, other if isinstance(other, Sum) else constant(other)])

    def __sub__(self, other: "Sum | Number") -> "Sum":
        return self + (other if isinstance(other, Sum) else constant(other)) * -1

    def __mul__(self, factor: Number) -> "Sum":
        return Sum(self.coefficients if factor else {}, self.unit * Fraction(factor or 1))

    @property
    def terms(self) -> list[Term]:
        """In steps of the unit's absolute value."""
        sign = 1 if self.unit > 0 else -1
        return [(sign * weight, variable) for variable, weight in self.coefficients.items()]

    def value(self, assignment: Assignment) -> Fraction:
        return self.unit * sum(weight for n, weight in self.coefficients.items() if n == TRUE or assignment(n))


def constant(number: Number) -> Sum:
    return Sum({TRUE: 1}) * number


def weighted(terms: Iterable[Term], unit: Fraction = Fraction(1)) -> Sum:
    coefficients: dict[int, int] = defaultdict(int)
    for weight, literal in terms:
        if literal < 0:
            coefficients[TRUE] += weight
        coefficients[abs(literal)] += weight if literal > 0 else -weight
    return Sum({variable: weight for variable, weight in coefficients.items() if weight}, unit)


def count(literals: Iterable[int]) -> Sum:
    return weighted((1, literal) for literal in literals)


def total(sums: Iterable[Sum]) -> Sum:
    parts = [part for part in sums if part.coefficients]
    top, bottom = math.gcd(*(p.unit.numerator for p in parts)), math.lcm(*(p.unit.denominator for p in parts))
    scaled = ((part.unit.numerator // top * (bottom // part.unit.denominator), part) for part in parts)
    terms = ((factor * weight, n) for factor, part in scaled for n, weight in part.coefficients.items())
    return weighted(terms, Fraction(top or 1, bottom))


class Circuit:
    """Gates and numbers in a formula. A gate is equivalent to what it stands for, so it may count with either sign."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self._gates: dict[frozenset[int], int] = {}
        self._ceilings: dict[int, int] = {}  # Each open fraction lies between 0 and this literal.

    def any_of(self, literals: Iterable[int]) -> int:
        inputs = frozenset(literals) - {FALSE}
        if TRUE in inputs:
            return TRUE
        if len(inputs) < 2:
            return next(iter(inputs), FALSE)
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.formula.variable()
            self.formula.clauses([[-gate, *sorted(inputs)], *([gate, -literal] for literal in sorted(inputs))])
        return self._gates[inputs]

    def both(self, first: int, second: int) -> int:
        return -self.any_of([-first, -second])

    def number(self, most: int, name: str = "") -> Sum:
        """A new whole number in binary digits, enough of them to reach `most`."""
        digits = range(most.bit_length())
        return Sum({self.formula.variable(name and f"{name}_{2**place}"): 2**place for place in digits})

    def greatest(self, options: Sequence[Term], some: int) -> Sum:
        """The greatest figure whose literal holds, or 0 unless `some` does. It rises by a step for each one reached."""
        figures = sorted({figure for figure, _ in options})
        reached = (self.any_of(literal for figure, literal in options if figure >= least) for least in figures[1:])
        return weighted(zip((high - low for low, high in zip([0, *figures], figures)), [some, *reached]))

    def magnitude(self, value: Sum, name: str) -> Sum:
        """A new number that is at least the sum, and at least its negative. A price keeps it down to the greater."""
        step = math.gcd(*value.coefficients.values()) or 1
        size = self.number(sum(map(abs, value.coefficients.values())) // step, name) * (step * abs(value.unit))
        for side in (1, -1):
            self.at_most(value * side - size, 0)
        return size

    def open_fraction(self, ceiling: int = TRUE) -> int:
        """A number from 0 to 1 that is never decided: each limit takes the end that suits it, which is a relaxation."""
        variable = self.formula.variable()
        self._ceilings[variable] = ceiling
        return variable

    def at_its_least(self, value: Sum) -> Sum:
        """With each open fraction at the end that makes the sum smallest."""
        if not self._ceilings:
            return value
        terms = ((w, self._ceilings.get(n, n)) for w, n in value.terms if w < 0 or n not in self._ceilings)
        return weighted(terms, abs(value.unit))

    def shortened(self, value: Sum, longest: int = 0) -> Sum:
        """The same number in binary digits, if it has more terms than those and than `longest`."""
        loose = weighted(((w, n) for w, n in value.terms if n in self._ceilings), abs(value.unit))
        terms, least = normalised((w, n) for w, n in value.terms if n not in self._ceilings)
        step = math.gcd(*(weight for weight, _ in terms)) or 1
        most = sum(weight for weight, _ in terms) // step
        if len(terms) <= max(longest, most.bit_length()):
            return value
        digits = (self.number(most) * step + least) * abs(value.unit) + loose
        self.within(value - digits, 0, 0)
        return digits

    def product(self, first: Sum, second: Sum) -> Sum:
        """Term by term, so both should be short."""
        terms = [
            (a * b, self._times(x, y)) for x, a in first.coefficients.items() for y, b in second.coefficients.items()
        ]
        return weighted(terms, first.unit * second.unit)

    def within(self, value: Sum, least: Number, most: Number, when: int = TRUE) -> None:
        self.at_most(value, most, when)
        self.at_most(value * -1, -Fraction(least), when)

    def at_most(self, value: Sum, limit: Number, when: int = TRUE, strictly: bool = False) -> None:
        if when == FALSE:
            return
        value = self.at_its_least(value)
        terms, least = normalised(value.terms)
        step = math.gcd(*(weight for weight, _ in terms)) or 1
        exact_room = (Fraction(limit) / abs(value.unit) - least) / step
        room = math.ceil(exact_room) - 1 if strictly else math.floor(exact_room)
        terms = [(min(weight // step, room + 1), literal) for weight, literal in terms]
        if room < 0:
            self.formula.clause(-when)
        elif sum(weight for weight, _ in terms) > room:
            while max(terms)[0] > LARGEST_COEFFICIENT:
                terms, room = self._carry(terms, room), room // BASE
            excess = max(sum(weight for weight, _ in terms) - room, 0)
            self.formula.at_most([*terms, (excess, when)], room + excess)

    def _carry(self, terms: list[Term], room: int) -> list[Term]:
        """Long addition: the coefficients' last digits get a row of their own. Returns the rest, and the carry."""
        last = [(weight % BASE, literal) for weight, literal in terms if weight % BASE]
        carry = self.number(-((room % BASE - sum(weight for weight, _ in last)) // BASE)).terms
        self.formula.at_most([*last, *((-BASE * weight, digit) for weight, digit in carry)], room % BASE)
        return [*((weight // BASE, literal) for weight, literal in terms if weight >= BASE), *carry]

    def _times(self, first: int, second: int) -> int:
        gate = self.both(self._ceilings.get(first, first), self._ceilings.get(second, second))
        if TRUE in (first, second):
            return first * second
        return self.open_fraction(gate) if first in self._ceilings or second in self._ceilings else gate
