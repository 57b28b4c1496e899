"""SMT-LIB 2, in linear integer arithmetic. The standard has no optimisation, so `cost` is only defined."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import IO

from satstow.encodings.formula import TRUE, Clause, Product, Term
from satstow.exports.dialect import Answer, Claim, Dialect
from satstow.exports.named import STAMP, NamedFormula, stamp_misfit, stamp_of
from satstow.exports.streams import copy_from_start
from satstow.model.errors import InputError

_VALUE = re.compile(
    rb"\(\s*(?:define-fun\s+)?\|?v(\d{1,18})\w*\|?\s+(?:\(\)\s+\w+\s+)?(\(\s*-\s*)?(true|false|\d{1,40})\b"
)
_STATUSES: dict[bytes, Claim] = {b"sat": "satisfiable", b"unsat": "unsatisfiable", b"unknown": "unknown"}


class SmtFormula(NamedFormula):
    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        comments = list(comments)
        stamp = stamp_of(comments)
        head = [*(f"; {comment}" for comment in comments), "(set-option :produce-models true)", "(set-logic QF_LIA)"]
        stream.write("\n".join([*head, f"(declare-const {stamp} Bool)", f"(assert {stamp})", ""]).encode())
        stream.writelines(self._declaration(variable).encode() for variable in range(1, self.variables + 1))
        copy_from_start(self._body, stream)
        quantity = [self._spelt(self.cost_quantity)] if self.cost_quantity else []
        cost = self._sum(self.penalties, _numeral(self.penalty_offset), *quantity)
        stream.write(f"(define-fun cost () Int {cost})\n(check-sat)\n(get-model)\n(exit)\n".encode())

    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        high, low = ("0" if number is None else self._spelt(number) for number in (larger, smaller))
        self._constrain(self._any([-literal for literal in conditions], f"(>= (- {high} {low}) {_numeral(least)})"))

    def linear(self, products: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        parts = []
        for factor, literal, quantity in products:
            part = f"(* {_numeral(factor)} {self._spelt(quantity)})"
            parts.append(part if literal == TRUE else f"(ite {self._literal(literal)} {part} 0)")
        self._constrain(f"(<= {self._sum(list(terms), *parts)} {_numeral(limit)})")

    def _declaration(self, variable: int) -> str:
        name = self._spelt(variable)
        if variable not in self._ranges:
            return f"(declare-const {name} Bool)\n"
        least, most = map(_numeral, self._ranges[variable])
        return f"(declare-const {name} Int)\n(assert (and (<= {least} {name}) (<= {name} {most})))\n"

    def _clauses(self, batch: Sequence[Clause]) -> None:
        self._spool("".join(f"(assert {self._any(clause)})\n" for clause in batch).encode())

    def _at_most(self, terms: list[Term], limit: int) -> None:
        self._constrain(f"(<= {self._sum(terms)} {limit})")

    def _constrain(self, term: str) -> None:
        self.constraints_by_family[self._family] += 1
        self._spool(f"(assert {term})\n".encode())

    def _literal(self, literal: int) -> str:
        return self._spelt(literal) if literal > 0 else f"(not {self._spelt(-literal)})"

    def _any(self, literals: Sequence[int], *more: str) -> str:
        return _joined("or", [*map(self._literal, literals), *more])

    def _sum(self, terms: list[Term], *more: str) -> str:
        return _joined("+", [*(f"(ite {self._literal(literal)} {weight} 0)" for weight, literal in terms), *more])


def _joined(operator: str, operands: list[str]) -> str:
    return operands[0] if len(operands) == 1 else f"({operator} {' '.join(operands)})"


def _numeral(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def read_answer(lines: Iterable[bytes]) -> Answer:
    """The answer to `check-sat`, then that to `get-model` or `get-value`."""
    lines = iter(lines)
    for line in lines:
        if status := _STATUSES.get(line.strip()):
            break
        if b"timeout" in line.lower() or b"interrupted" in line.lower():
            return Answer("unknown")
        if line.startswith(b"; satstow formula"):
            raise InputError("is a formula, where a solver's output was expected")
    else:
        raise InputError("has no answer: expected a line 'sat', 'unsat' or 'unknown'")
    if status != "satisfiable":
        return Answer(status)
    model = b"".join(lines)
    values = {int(number): _value(minus, word) for number, minus, word in _VALUE.findall(model)}
    if not values or model.count(b"(") != model.count(b")"):
        raise InputError("says sat, but its model is missing or cut off")
    stamp = STAMP.search(model)
    return Answer(status, values, stamp[0] if stamp else None)


def _value(minus: bytes, word: bytes) -> int:
    return int(word == b"true") if word.isalpha() else -int(word) if minus else int(word)


SMT_LIB = Dialect(SmtFormula, read_answer, partial(stamp_misfit, b"(exit)"), ".smt2")
