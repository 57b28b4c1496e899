"""DIMACS CNF."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import IO

from satstow.encodings.cnf import CnfFormula
from satstow.encodings.formula import Clause
from satstow.exports.competition import literals_of, read_sat_answer
from satstow.exports.dialect import Answer, Dialect, FileFormula, out_of_range
from satstow.exports.streams import Scratch, copy_from_start
from satstow.model.errors import InputError

_MOST_PENDING = 2048
_HEADER = re.compile(rb"p cnf (\d{1,18}) (\d{1,18})\s*")


class DimacsFormula(FileFormula, CnfFormula):
    """Every comment comes before the header, as the strictest readers demand."""

    def __init__(self, scratch: Scratch, max_clauses: int) -> None:
        self._names = scratch()
        self._pending: list[Clause] = []
        super().__init__(scratch, max_clauses)

    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        self._flush()
        stream.write("".join(f"c {comment}\n" for comment in comments).encode())
        copy_from_start(self._names, stream)
        stream.write(b"p cnf %d %d\n" % (self.variables, self.constraints_by_family.total()))
        copy_from_start(self._body, stream)

    def implies_each(self, condition: int, pairs: Mapping[int, int]) -> None:
        self._flush()
        self.constraints_by_family[self._family] += len(pairs)
        literals = [0] * (2 * len(pairs))
        literals[::2], literals[1::2] = pairs.values(), pairs
        self._spool((f"{-condition} %d %d 0\n" * len(pairs) % tuple(literals)).encode())

    def _name(self, variable: int, name: str) -> None:
        self._names.write(f"c var {variable} {name}\n".encode())

    def _clauses(self, batch: Sequence[Clause]) -> None:
        self._pending += batch
        if len(self._pending) >= _MOST_PENDING:
            self._flush()

    def _flush(self) -> None:
        """One formatting of many clauses is several times faster than one for each."""
        if self._pending:
            template = "".join(map(_template, map(len, self._pending)))
            self._spool((template % tuple(chain.from_iterable(self._pending))).encode())
            self._pending.clear()


@lru_cache(maxsize=64)
def _template(length: int) -> str:
    return "%d " * length + "0\n"


def misfit(lines: Iterable[bytes], answer: Answer) -> str | None:
    numbered = enumerate(lines, 1)
    header = next((match for _, line in numbered if (match := _HEADER.fullmatch(line))), None)
    if header is None:
        raise InputError("is cut off: it has no 'p cnf' line")
    return clause_misfit(numbered, int(header[1]), int(header[2]), answer)


def clause_misfit(lines: Iterable[tuple[int, bytes]], variables: int, promised: int, answer: Answer) -> str | None:
    """Also refuses a formula that has lost or gained clauses, since no answer to it says anything of the instance."""
    failing = {b"%d" % (-variable if value else variable) for variable, value in answer.values.items()} | {b"0"}
    found, broken, complete = 0, 0, len(answer.values) == variables
    for number, line in lines:
        words = line.split()
        if words and words[-1] == b"0" and words[0] != b"c":
            found += 1
            if answer.has_values and not broken:
                holds = not failing.issuperset(words) and (
                    complete or any(map(answer.value, literals_of(words[:-1], number)))
                )
                broken = 0 if holds else number
    if found != promised:
        raise InputError(f"is cut off or edited: it has {found:,} clauses, and its header says {promised:,}")
    return out_of_range(answer, variables, broken)


DIMACS = Dialect(DimacsFormula, read_sat_answer, misfit, ".cnf")
