"""A formula held by Z3. It is handed over as SMT-LIB text, which Z3 reads far faster than Python builds terms."""

import re
from collections.abc import Iterable, Sequence

from satstow.encodings.cnf import CnfFormula
from satstow.encodings.formula import TRUE, ArithmeticFormula, Assignment, Clause, Product, Term
from satstow.model.errors import SolverError

# Z3's resource units in a nominal second (see sat.py), for its Boolean core and for difference logic.
BOOLEAN_UNITS, ARITHMETIC_UNITS = 5_000_000, 10_000_000
_FEWEST_UNITS, _WRAP = 1_000, 2**32
_LARGEST_SUM = 2**31 - 1
_MOST_PENDING = 50_000
_VALUE = re.compile(r"\(define-fun v(\d+) \(\) \w+\s+(\(- )?(\w+)")


class Z3Formula(ArithmeticFormula, CnfFormula):
    """Native pseudo-Boolean constraints; or, with `arithmetic`, quantities in difference logic.

    With `sums` as well, the quantities are in linear arithmetic, which is slower but takes `linear`.

    With `general`, the former go to Z3's general core and not its Boolean one. That is slower on grouped containers,
    but finds plans for a full bay with a variable for each container, where the Boolean core finds none.
    """

    def __init__(self, seed: int = 0, arithmetic: bool = False, general: bool = False, sums: bool = False) -> None:
        import z3

        self.spent = 0.0
        self._arithmetic, self._sums = arithmetic, sums
        self._context = z3.Context()  # Of its own, so that earlier formulas have no bearing on the search.
        if arithmetic:
            self._solver = z3.SimpleSolver(ctx=self._context)
            self._solver.set("auto_config", False, "arith.solver", 2 if sums else 1, "relevancy", 0)
        elif general:
            self._solver = z3.SimpleSolver(ctx=self._context)
        else:
            self._solver = z3.SolverFor("QF_FD", ctx=self._context)
        self._solver.set("random_seed", seed % _WRAP, "ctrl_c", False)
        self._pending: list[str] = []
        self._declared = 0
        self._quantities: dict[int, int] = {}  # The least value of each.
        self._scopes: list[tuple[int, int]] = []
        self._model: str | None = None
        super().__init__()

    def quantity(self, name: str, least: int, most: int) -> int:
        assert self._arithmetic, "quantities need arithmetic=True"
        number = self.variable(name)
        self._quantities[number] = least
        self._assert([f"(>= v{number} {_numeral(least)})", f"(<= v{number} {_numeral(most)})"])
        return number

    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        if larger == smaller:
            return self.implies(conditions) if least > 0 else None
        if smaller is None:
            bound = f"(>= v{larger} {_numeral(least)})"
        elif larger is None:
            bound = f"(<= v{smaller} {_numeral(-least)})"
        else:
            bound = f"(>= (- v{larger} v{smaller}) {_numeral(least)})"
        self.constraints_by_family[self._family] += 1
        return self._assert([f"(or {_literals(-literal for literal in conditions)} {bound})"])

    def linear(self, products: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        assert self._sums, "sums of quantities need sums=True"
        parts = [(literal, f"(* {_numeral(factor)} v{quantity})") for factor, literal, quantity in products]
        parts += [(literal, str(weight)) for weight, literal in terms]
        addends = (part if literal == TRUE else f"(ite {_literals([literal])} {part} 0)" for literal, part in parts)
        self.constraints_by_family[self._family] += 1
        self._assert([f"(<= (+ 0 {' '.join(addends)}) {_numeral(limit)})"])

    def solve(self, effort: float, assumptions: Iterable[int] = ()) -> bool | None:
        """Whether the formula holds together with the assumptions; None if `effort` nominal seconds did not tell."""
        import z3

        self._flush()
        assumed = [(literal, z3.Bool(f"v{abs(literal)}", self._context)) for literal in assumptions]
        rate = ARITHMETIC_UNITS if self._arithmetic else BOOLEAN_UNITS
        self._solver.set("rlimit", int(min(max(effort * rate, _FEWEST_UNITS), _WRAP - 1)))
        before = self._units_used()
        answer = self._solver.check(*(term if literal > 0 else z3.Not(term) for literal, term in assumed))
        self.spent = max((self._units_used() - before) % _WRAP, _FEWEST_UNITS) / rate
        self._solver.set("rlimit", 0)
        self._model = self._solver.model().sexpr() if answer == z3.sat else None
        if answer != z3.unknown:
            return bool(answer == z3.sat)
        if "memory" in (reason := self._solver.reason_unknown()) or "incomplete" in reason:
            raise SolverError(f"Z3 gave up: {reason}")
        return None

    def assignment(self) -> Assignment:
        """What the last call of `solve` found. It stays valid after later calls."""
        assert self._model is not None, "the last call found no assignment"
        values = dict(self._quantities)
        for number, minus, word in _VALUE.findall(self._model):
            values[int(number)] = int(word == "true") if word.isalpha() else -int(word) if minus else int(word)
        return lambda literal: values.get(literal, 0) if literal > 0 else 1 - values.get(-literal, 0)

    def push(self) -> None:
        """Constraints and penalties from here on last until the matching `pop`."""
        self._flush()
        self._solver.push()
        self._scopes.append((len(self.penalties), self.penalty_offset))

    def pop(self) -> None:
        self._pending.clear()
        self._solver.pop()
        penalties, self.penalty_offset = self._scopes.pop()
        del self.penalties[penalties:]

    def close(self) -> None:
        self._pending.clear()
        self._solver.reset()

    def _clauses(self, batch: Sequence[Clause]) -> None:
        self._assert([f"(or {_literals(clause)})" for clause in batch])

    def _at_most(self, terms: list[Term], limit: int) -> None:
        weights = [weight for weight, _ in terms]
        if self._arithmetic or sum(weights) > _LARGEST_SUM:  # Z3's coefficients are signed 32-bit integers.
            return super()._at_most(terms, limit)
        if min(weights) == max(weights):
            relation = f"at-most {limit // weights[0]}"
        else:
            relation = f"pble {limit} {' '.join(map(str, weights))}"
        self.constraints_by_family[self._family] += 1
        return self._assert([f"((_ {relation}) {_literals(literal for _, literal in terms)})"])

    def _assert(self, terms: list[str]) -> None:
        self._pending += terms
        if len(self._pending) > _MOST_PENDING:
            self._flush()

    def _flush(self) -> None:
        """The solver's parser remembers declarations from one text to the next, and through `pop`."""
        text = [
            f"(declare-const v{number} {'Int' if number in self._quantities else 'Bool'})"
            for number in range(self._declared + 1, self.variables + 1)
        ]
        text += [f"(assert {term})" for term in self._pending]
        self._declared, self._pending = self.variables, []
        if text:
            self._solver.from_string("".join(text))

    def _units_used(self) -> int:
        statistics = self._solver.statistics()
        return int(statistics.get_key_value("rlimit count")) if "rlimit count" in statistics.keys() else 0  # noqa: SIM118


def _literals(literals: Iterable[int]) -> str:
    return " ".join([f"v{literal}" if literal > 0 else f"(not v{-literal})" for literal in literals])


def _numeral(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"
