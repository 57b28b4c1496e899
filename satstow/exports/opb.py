"""OPB, the format of the pseudo-Boolean competitions. Only its plain form is written, with no negated variables."""

import re
from collections.abc import Iterable, Sequence
from typing import IO

from satstow.encodings.formula import Clause, Term
from satstow.exports.competition import read_optimiser_answer
from satstow.exports.dialect import Answer, Dialect, FileFormula, linear, out_of_range
from satstow.exports.streams import Scratch, copy_from_start
from satstow.model.errors import InputError

_HEADER = re.compile(rb"\* #variable= (\d{1,18}) #constraint= (\d{1,18})(?: #equal= 0 intsize= \d+)?\s*")
_CONSTRAINT = re.compile(rb"((?:[+-]\d{1,40} x\d{1,18} )+)>= (-?\d{1,40}) ;\s*")


class OpbFormula(FileFormula):
    optimises = True

    def __init__(self, scratch: Scratch, max_clauses: int) -> None:
        self._names = scratch()
        self._largest_sum = 1
        super().__init__(scratch, max_clauses)

    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        objective = linear(self.penalties)[0]
        stream.write(self._header(objective) + b"\n")
        stream.write("".join(f"* {comment}\n" for comment in comments).encode())
        copy_from_start(self._names, stream)
        if objective:
            stream.write(b"min: %s;\n" % _sum(objective))
        copy_from_start(self._body, stream)

    def _header(self, objective: dict[int, int]) -> bytes:
        return b"* #variable= %d #constraint= %d" % (self.variables, self.constraints_by_family.total())

    def _name(self, variable: int, name: str) -> None:
        self._names.write(f"* var x{variable} {name}\n".encode())

    def _clauses(self, batch: Sequence[Clause]) -> None:
        self._spool(b"".join(self._at_least([(1, literal) for literal in clause], 1) for clause in batch))

    def _at_most(self, terms: list[Term], limit: int) -> None:
        self.constraints_by_family[self._family] += 1
        self._spool(self._at_least([(-weight, literal) for weight, literal in terms], -limit))

    def _at_least(self, terms: list[Term], least: int) -> bytes:
        coefficients, constant = linear(terms)
        degree = least - constant
        if not coefficients:  # A line needs a term, and variable 1 is always true.
            coefficients, degree = {1: 1}, 1 + (degree > 0)
        self._largest_sum = max(self._largest_sum, sum(map(abs, coefficients.values())) + abs(degree))
        return b"%s>= %d ;\n" % (_sum(coefficients), degree)


class Opb2024Formula(OpbFormula):
    """With the header that the competitions have had since 2024. Some solvers need it, and clasp 3.3 refuses it."""

    def _header(self, objective: dict[int, int]) -> bytes:
        """`intsize` is the number of bits that the absolute values in any one line need, once added up."""
        bits = max(self._largest_sum, sum(map(abs, objective.values()))).bit_length()
        return super()._header(objective) + b" #equal= 0 intsize= %d" % bits


def _sum(coefficients: dict[int, int]) -> bytes:
    return b"".join([b"%+d x%d " % (coefficient, variable) for variable, coefficient in coefficients.items()])


def misfit(lines: Iterable[bytes], answer: Answer) -> str | None:
    numbered = enumerate(lines, 1)
    header = _HEADER.fullmatch(next(numbered, (0, b""))[1])
    if header is None:
        raise InputError("has lost its first line")
    found, broken = 0, 0
    for number, line in numbered:
        if constraint := _CONSTRAINT.fullmatch(line):
            found, words = found + 1, constraint[1].split()
            total = sum(int(weight) * answer.value(int(name[1:])) for weight, name in zip(words[::2], words[1::2]))
            broken = broken or number * (answer.has_values and total < int(constraint[2]))
    if found != int(header[2]):
        raise InputError(f"is cut off or edited: it has {found:,} constraints, and its header says {int(header[2]):,}")
    return out_of_range(answer, int(header[1]), broken)


OPB = Dialect(OpbFormula, read_optimiser_answer, misfit, ".opb")
OPB_2024 = Dialect(Opb2024Formula, read_optimiser_answer, misfit, ".opb")
