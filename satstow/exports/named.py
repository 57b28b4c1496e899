"""What SMT-LIB and LP share: variables that are spelt by name, and a stamp by which an answer names its formula."""

import re
from collections import deque
from collections.abc import Iterable

from satstow.encodings.formula import ArithmeticFormula
from satstow.exports.dialect import Answer, FileFormula
from satstow.exports.streams import Scratch
from satstow.model.errors import InputError

STAMP = re.compile(rb"\bformula_[0-9a-f]{16}\b")


class NamedFormula(FileFormula, ArithmeticFormula):
    """A name starts with the variable's number, as in `v12_left_1_3`, which is all that decoding needs."""

    def __init__(self, scratch: Scratch, max_clauses: int) -> None:
        self._spellings: dict[int, str] = {}
        self._ranges: dict[int, tuple[int, int]] = {}
        super().__init__(scratch, max_clauses)

    def quantity(self, name: str, least: int, most: int) -> int:
        number = self.variable(name)
        self._ranges[number] = least, most
        return number

    def _name(self, variable: int, name: str) -> None:
        self._spellings[variable] = f"v{variable}_{name}"

    def _spelt(self, variable: int) -> str:
        return self._spellings.get(variable) or f"v{variable}"


def stamp_of(comments: list[str]) -> str:
    """A variable that is true in every solution, named after the manifest's checksum."""
    return f"formula_{comments[-1][-16:]}"


def stamp_misfit(last_line: bytes, lines: Iterable[bytes], answer: Answer) -> str | None:
    lines = (line.strip() for line in lines if line.strip())
    stamp = next((match[0] for line in lines if (match := STAMP.search(line))), None)
    if stamp is None or list(deque(lines, maxlen=1)) != [last_line]:
        raise InputError("is cut off or edited: its end is missing")
    if answer.has_values and answer.stamp is None:
        return f"it has no value for {stamp.decode()}, so it is cut off or is not for a formula of satstow's"
    return None if answer.stamp in (None, stamp) else "it was found for another formula"
