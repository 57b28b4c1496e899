"""Weighted CNF for MaxSAT: the format of 2022 with `h` for hard clauses, and the older one with a top weight."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from satstow.exports.competition import read_optimiser_answer
from satstow.exports.dialect import Answer, Dialect
from satstow.exports.dimacs import DimacsFormula, clause_misfit
from satstow.exports.streams import copy_from_start
from satstow.model.errors import InputError

_SIZE = re.compile(rb"c variables (\d{1,18}) hard clauses (\d{1,18}) marked (h|\d{1,19})\s*")
_CHUNK = 1 << 18


class WcnfFormula(DimacsFormula):
    optimises = True
    old = False

    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        self._flush()
        top, hard = sum(weight for weight, _ in self.penalties) + 1, self.constraints_by_family.total()
        if top >= 2**63:
            raise InputError("the objective's weights add up to more than the 2^63 that WCNF allows")
        mark = b"%d" % top if self.old else b"h"
        stream.write("".join(f"c {comment}\n" for comment in comments).encode())
        copy_from_start(self._names, stream)
        stream.write(b"c variables %d hard clauses %d marked %s\n" % (self.variables, hard, mark))
        if self.old:
            stream.write(b"p wcnf %d %d %d\n" % (self.variables, hard + len(self.penalties), top))
        stream.writelines(b"%d %d 0\n" % (weight, -literal) for weight, literal in self.penalties)
        self._body.seek(0)
        while lines := self._body.readlines(_CHUNK):
            stream.write((mark + b" ").join([b"", *lines]))


class OldWcnfFormula(WcnfFormula):
    old = True


def misfit(lines: Iterable[bytes], answer: Answer) -> str | None:
    numbered = enumerate(lines, 1)
    size = next((match for _, line in numbered if (match := _SIZE.fullmatch(line))), None)
    if size is None:
        raise InputError("is cut off: its clauses are missing")

    def hard_clauses() -> Iterator[tuple[int, bytes]]:
        mark = size[3] + b" "
        return ((number, line[len(mark) :]) for number, line in numbered if line.startswith(mark))

    return clause_misfit(hard_clauses(), int(size[1]), int(size[2]), answer)


WCNF = Dialect(WcnfFormula, read_optimiser_answer, misfit, ".wcnf")
OLD_WCNF = Dialect(OldWcnfFormula, read_optimiser_answer, misfit, ".wcnf")
