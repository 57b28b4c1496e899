"""DIMACS CNF, and the two ways in which SAT solvers answer: competition lines and MiniSat's result file."""

import re
from collections.abc import Iterable, Sequence
from typing import IO, Literal

from satstow.encodings.cnf import CnfFormula
from satstow.encodings.formula import Clause
from satstow.exports.dialect import Answer, Dialect, FileFormula
from satstow.exports.streams import Scratch, copy_from_start
from satstow.model.errors import InputError, quoted

_MOST_PENDING, _MOST_SPELLINGS = 8192, 100_000
_HEADER = re.compile(rb"p cnf (\d{1,18}) (\d{1,18})\s*")
_LITERAL = re.compile(rb"-?\d{1,18}")
_STATUSES: dict[bytes, Literal["satisfiable", "unsatisfiable", "unknown"]] = {
    b"SAT": "satisfiable",
    b"SATISFIABLE": "satisfiable",
    b"UNSAT": "unsatisfiable",
    b"UNSATISFIABLE": "unsatisfiable",
    b"UNKNOWN": "unknown",
    b"INDET": "unknown",
    b"INDETERMINATE": "unknown",
    b"TIMEOUT": "unknown",
}


class DimacsFormula(FileFormula, CnfFormula):
    """Every comment comes before the header, as the strictest readers demand."""

    def __init__(self, scratch: Scratch, max_clauses: int) -> None:
        self._names = scratch()
        self._pending: list[int] = []
        self._spellings = _Spellings()
        super().__init__(scratch, max_clauses)

    def write(self, stream: IO[bytes], comments: Iterable[str]) -> None:
        self._flush()
        stream.write("".join(f"c {comment}\n" for comment in comments).encode())
        copy_from_start(self._names, stream)
        stream.write(b"p cnf %d %d\n" % (self.variables, self.constraints_by_family.total()))
        copy_from_start(self._body, stream)

    def _name(self, variable: int, name: str) -> None:
        self._names.write(f"c var {variable} {name}\n".encode())

    def _clauses(self, batch: Sequence[Clause]) -> None:
        pending = self._pending
        for clause in batch:
            pending += clause
            pending.append(0)
        if len(pending) >= _MOST_PENDING:
            self._flush()

    def _flush(self) -> None:
        self._spool(b"".join(map(self._spellings.__getitem__, self._pending)))
        self._pending.clear()
        if len(self._spellings) > _MOST_SPELLINGS:
            self._spellings.clear()


class _Spellings(dict[int, bytes]):
    """Literals recur, and looking one up is several times faster than formatting it again."""

    def __missing__(self, literal: int) -> bytes:
        self[literal] = text = b"%d " % literal if literal else b"0\n"
        return text


def read_answer(lines: Iterable[bytes]) -> Answer:
    """Lines that are neither a status nor values are the solver's chatter."""
    status, literals, bare_values, chatter = None, [], False, False
    for number, line in enumerate(lines, 1):
        words = line.split()
        if words[:1] == [b"s"] or (len(words) == 1 and words[0] in _STATUSES):
            stated = _STATUSES.get(word := b" ".join(words).removeprefix(b"s "))
            if stated is None:
                raise InputError(f"the status {_shown(word)} is not known; the output may be cut off", f"line {number}")
            if status not in (None, stated):
                raise InputError(f"says {stated} after saying {status}", f"line {number}")
            status, bare_values = stated, words == [b"SAT"]
        elif words[:1] == [b"v"] or (bare_values and words and words[0] != b"c"):
            literals += _literals(words[words[0] == b"v" :], number)
        elif words[:2] == [b"p", b"cnf"]:
            raise InputError("is a formula, where a solver's output was expected")
        elif words[:1] == [b"c"]:
            chatter = True
    if status is None and (literals or not chatter):
        raise InputError("has no answer: expected a line such as 's SATISFIABLE', or MiniSat's result file")
    # A solver that is killed at a time limit leaves only its comments.
    return Answer(status, _values(literals)) if status == "satisfiable" else Answer(status or "unknown")


def _literals(words: list[bytes], line: int) -> list[int]:
    for word in words:
        if not _LITERAL.fullmatch(word):
            cause = "is cut off in a number" if word == b"-" else f"expected a literal, got {_shown(word)}"
            raise InputError(cause, f"line {line}")
    return list(map(int, words))


def _values(literals: list[int]) -> dict[int, int]:
    if not literals:
        raise InputError("says satisfiable but gives no values: it is cut off, or the solver was not asked for them")
    if literals.pop() != 0:
        raise InputError("is cut off: its values do not end with 0")
    if 0 in literals:
        raise InputError("holds more than one solution")
    values = {abs(literal): int(literal > 0) for literal in literals}
    if len(values) != len(set(literals)):
        raise InputError("gives a variable both values")
    return values


def misfit(lines: Iterable[bytes], answer: Answer) -> str | None:
    """Also refuses a formula that has lost or gained clauses, since no answer to it says anything of the instance."""
    numbered = enumerate(lines, 1)
    header = next((match for _, line in numbered if (match := _HEADER.fullmatch(line))), None)
    if header is None:
        raise InputError("is cut off: it has no 'p cnf' line")
    variables, promised = map(int, header.groups())
    if (highest := max(answer.values, default=0)) > variables:
        return f"it sets variable {highest:,}, and the formula has only {variables:,}"
    failing = {b"%d" % (-variable if value else variable) for variable, value in answer.values.items()} | {b"0"}
    found, broken, complete = 0, 0, len(answer.values) == variables
    for number, line in numbered:
        words = line.split()
        if words and words[-1] == b"0" and words[0] != b"c":
            found += 1
            if failing.issuperset(words) or not (complete or _holds_by_default(words, answer, number)):
                broken = broken or number
    if found != promised:
        raise InputError(f"is cut off or edited: it has {found:,} clauses, and its header says {promised:,}")
    return f"it breaks the clause on line {broken}" if broken and answer.status == "satisfiable" else None


def _holds_by_default(words: list[bytes], answer: Answer, line: int) -> bool:
    return answer.status != "satisfiable" or any(map(answer.value, _literals(words[:-1], line)))


def _shown(word: bytes) -> str:
    return quoted(word.decode(errors="replace"))


DIMACS = Dialect(DimacsFormula, read_answer, misfit)
