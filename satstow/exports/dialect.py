"""What a file format has to supply."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import IO, Literal

from satstow.encodings.formula import Formula
from satstow.exports.streams import Scratch
from satstow.model.errors import InputError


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

    status: Literal["satisfiable", "unsatisfiable", "unknown"]
    values: Mapping[int, int] = field(default_factory=dict)

    def value(self, literal: int) -> int:
        return self.values.get(literal, 0) if literal > 0 else 1 - self.values.get(-literal, 0)


@dataclass(frozen=True)
class Dialect:
    """`misfit` reads a formula's lines and says why the answer is no solution of it, or returns None."""

    formula: Callable[[Scratch, int], FileFormula]
    read_answer: Callable[[Iterable[bytes]], Answer]
    misfit: Callable[[Iterable[bytes], Answer], str | None]
