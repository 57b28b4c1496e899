"""CPLEX LP, and the solution files of HiGHS, CBC, SCIP, GLPK, Gurobi and CPLEX.

Quantities are continuous, as in the usual big-M model. Differences with whole-number bounds still hold when all
quantities are shifted alike and rounded down, so nothing is lost. A sum of quantities might not, so its own are whole.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import IO

from satstow.encodings.formula import TRUE, Clause, Product, Term
from satstow.exports import glpk
from satstow.exports.dialect import Answer, Claim, Dialect, linear
from satstow.exports.named import STAMP, NamedFormula, stamp_misfit, stamp_of
from satstow.exports.streams import copy_from_start
from satstow.model.errors import InputError

_TERMS_A_LINE = 4  # Readers limit a line to 255 characters.
_SHIFT = 0.43  # Far from 0 and 1, for rounding errors, and from simple fractions.

_NUMBER = rb"([+-]?(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:[eE][+-]?\d{1,2})?)"
_VALUE = re.compile(rb"(?:\*\*)?\s*(?:\d+\s+)?v(\d{1,18})\w*\s+" + _NUMBER + rb"(?:\s|$)")
_XML_VALUE = re.compile(rb'\s*<variable name="v(\d{1,18})\w*"[^>]*? value="' + _NUMBER + rb'"')
_COLUMNS = re.compile(rb"# Columns (\d{1,18})\s*")
_AFTER_THE_VALUES = (b"# Rows", b"# Dual", b"# Basis")
_STATUS = re.compile(rb"(?:solution status:|solutionstatusstring=\")?\s*(?:integer |primal )?([a-z]+)")
_SHORT_OF_THE_END = re.compile(rb"limit reached|within gap tolerance")
_STATUSES: dict[bytes, Claim] = {
    b"optimal": "optimal",
    b"infeasible": "unsatisfiable",
    **dict.fromkeys((b"time", b"stopped", b"unknown", b"interrupted", b"user"), "unknown"),
}


class LpFormula(NamedFormula):
    optimises = True
    _rows = 0
    _whole: tuple[int, ...] = ()

    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        comments = list(comments)
        stamp, (costs, constant) = stamp_of(comments), linear(self.penalties)
        costs |= {self.cost_quantity: 1} if self.cost_quantity else {}
        objective = f" cost: {constant + self.penalty_offset:+} {stamp}\n {self._sum(costs)}"
        stream.write("\n".join([*(f"\\ {line}" for line in comments), "Minimize", objective, "Subject To\n"]).encode())
        copy_from_start(self._body, stream)
        bounds = "".join(f" {least} <= {self._spelt(n)} <= {most}\n" for n, (least, most) in self._ranges.items())
        stream.write(f" stamp: {stamp} = 1\nBounds\n{bounds}Binary\n".encode())
        stream.writelines(
            f" {self._spelt(n)}\n".encode() for n in range(1, self.variables + 1) if n not in self._ranges
        )
        if self._whole:
            stream.write("".join(["General\n", *(f" {self._spelt(n)}\n" for n in sorted(set(self._whole)))]).encode())
        stream.write(b"End\n")

    def difference(self, conditions: Sequence[int], larger: int | None, smaller: int | None, least: int) -> None:
        """M is the most by which the difference can fall short."""
        lowest = (self._ranges[larger][0] if larger else 0) - (self._ranges[smaller][1] if smaller else 0)
        if (big_m := least - lowest) > 0:
            self.constraints_by_family[self._family] += 1
            quantities = [(sign, number) for sign, number in ((1, larger), (-1, smaller)) if number]
            self._at_least([*quantities, *((big_m, -literal) for literal in conditions)], least)

    def linear(self, products: Sequence[Product], terms: Sequence[Term], limit: int) -> None:
        addends = [(factor, self._product(factor > 0, literal, quantity)) for factor, literal, quantity in products]
        self._whole += tuple(quantity for _, quantity in addends)
        self._at_most([*addends, *terms], limit)

    def _product(self, from_below: bool, literal: int, quantity: int) -> int:
        """A quantity that is bounded, on the side that matters, by this one if the literal holds and else by 0."""
        if literal == TRUE:
            return quantity
        product = self.quantity("", *self._ranges[quantity])
        if from_below:
            self.difference([literal], product, quantity, 0)
        else:
            self.difference([literal], quantity, product, 0)
            self.difference([-literal], None, product, 0)
        return product

    def _clauses(self, batch: Sequence[Clause]) -> None:
        for clause in batch:
            self._at_least([(1, literal) for literal in clause], 1)

    def _at_most(self, terms: list[Term], limit: int) -> None:
        self.constraints_by_family[self._family] += 1
        self._at_least([(-weight, literal) for weight, literal in terms], -limit)

    def _at_least(self, terms: list[Term], least: int) -> None:
        coefficients, constant = linear(terms)
        self._rows += 1
        name = re.sub(r"\W", "_", self._family)
        self._spool(f" {name}_{self._rows}: {self._sum(coefficients or {1: 0})} >= {least - constant}\n".encode())

    def _sum(self, coefficients: Mapping[int, int]) -> str:
        terms = [f"{coefficient:+} {self._spelt(variable)}" for variable, coefficient in coefficients.items()]
        return "\n ".join(" ".join(terms[n : n + _TERMS_A_LINE]) for n in range(0, len(terms), _TERMS_A_LINE))


def read_answer(lines: Iterable[bytes]) -> Answer:
    lines = iter(lines)
    first = next(lines, b"")
    if glpk.recognises(first):
        return _read_listing(*glpk.as_listing(chain([first], lines)))
    return _read_listing(None, chain([first], lines))


def _read_listing(status: Claim | None, lines: Iterable[bytes]) -> Answer:
    stamp, promised, values = None, 0, {}
    for line in lines:
        if line.startswith(_AFTER_THE_VALUES):
            break
        if line.startswith(b"\\ satstow formula"):
            raise InputError("is a formula, where a solver's output was expected")
        if value := _VALUE.match(line) or _XML_VALUE.match(line):
            values[int(value[1])] = math.floor(float(value[2]) + _SHIFT)
        elif found := STAMP.search(line):
            stamp = found[0]
        elif columns := _COLUMNS.fullmatch(line):
            promised = int(columns[1])
        elif word := _STATUS.match(line.strip().lower()):
            status = status or ("unknown" if _SHORT_OF_THE_END.search(line) else _STATUSES.get(word[1]))
            if b"no integer solution" in line:  # CBC goes on to print its relaxation.
                return Answer("unknown")
    if status == "unsatisfiable" or (status == "unknown" and not values):
        return Answer(status, stamp=stamp)
    if not values:
        raise InputError("has no answer: expected a solution file, with a status or the variables' values")
    if len(values) + 1 < promised:
        raise InputError(f"is cut off: it has {len(values):,} of {promised:,} values")
    return Answer("optimal" if status == "optimal" else "satisfiable", values, stamp)


LP = Dialect(LpFormula, read_answer, partial(stamp_misfit, b"End"), ".lp")
