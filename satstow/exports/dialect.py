"""What a file format has to supply."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import IO, Literal

from satstow.encodings.formula import Formula, Term
from satstow.exports.streams import Scratch
from satstow.model.errors import InputError

Claim = Literal["optimal", "satisfiable", "unsatisfiable", "unknown"]


class FileFormula(Formula):
    """A formula on its way to a file. Its parts wait in scratch files, since a header comes first and counts them."""

    def __init__(self, scratch: Scratch, max_clauses: int) -> None:
        self._max_clauses = max_clauses
        self._body = scratch()
        super().__init__()

    def _spool(self, text: bytes) -> None:
        if self.constraints_by_family.total() > self._max_clauses:
            raise InputError(f"the formula has more than the {self._max_clauses:,} clauses of --max-clauses")
        self._body.write(text)

    @abstractmethod
    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        """The whole file, starting with the comments."""


@dataclass(frozen=True)
class Answer:
    """What a solver printed. A variable that it left out is 0."""

    status: Claim
    values: Mapping[int, int] = field(default_factory=dict)
    stamp: bytes | None = None

    @property
    def has_values(self) -> bool:
        return self.status in ("optimal", "satisfiable")

    def value(self, literal: int) -> int:
        return self.values.get(literal, 0) if literal > 0 else 1 - self.values.get(-literal, 0)


@dataclass(frozen=True)
class Dialect:
    """`misfit` reads a formula's lines and says why the answer is no solution of it, or returns None."""

    formula: type[FileFormula]
    read_answer: Callable[[Iterable[bytes]], Answer]
    misfit: Callable[[Iterable[bytes], Answer], str | None]
    suffix: str


def linear(terms: Iterable[Term]) -> tuple[dict[int, int], int]:
    """The sum as a coefficient for each variable and a constant, since "not x" is 1 - x."""
    coefficients: dict[int, int] = {}
    constant = 0
    for weight, literal in terms:
        coefficients[abs(literal)] = coefficients.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        constant += weight * (literal < 0)
    return {variable: weight for variable, weight in coefficients.items() if weight}, constant


def out_of_range(answer: Answer, variables: int, broken_line: int) -> str | None:
    """Why the values are no solution, given the first line of the formula that they break, or 0."""
    if (highest := max(answer.values, default=0)) > variables:
        return f"it sets variable {highest:,}, and the formula has only {variables:,}"
    lacking = f", and has only {len(answer.values):,} of {variables:,} values, so it may be cut off"
    return (
        f"it breaks the clause on line {broken_line}{lacking * (len(answer.values) < variables)}"
        if broken_line
        else None
    )
