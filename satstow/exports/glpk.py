"""The report that GLPK's `glpsol --output` writes."""

import re
from collections.abc import Iterable, Iterator

from satstow.exports.competition import shown
from satstow.exports.dialect import Claim
from satstow.model.errors import InputError

_STATUSES: dict[bytes, Claim] = {
    b"INTEGER OPTIMAL": "optimal",
    b"INTEGER NON-OPTIMAL": "satisfiable",
    b"INTEGER EMPTY": "unsatisfiable",
    b"INTEGER UNDEFINED": "unknown",
}
_STATUS = re.compile(rb"^Status: +(.*\S)", re.MULTILINE)
_TABLE = re.compile(rb"Column name[^\n]*\n[- \r]+\n(.*?)\n\r?\n.*End of output", re.DOTALL)
# A long name pushes the rest of its row to the next line. A star marks a whole-number column.
_COLUMN = re.compile(rb"^ *\d+ (\w+)\s+(?:\*\s+)?(\S+)", re.MULTILINE)


def recognises(first_line: bytes) -> bool:
    return first_line.startswith((b"Problem:", b"c Problem:"))


def as_listing(lines: Iterable[bytes]) -> tuple[Claim, Iterator[bytes]]:
    """The status, and a line with each column's name and value. Without a solution, GLPK lists zeros."""
    report = b"".join(lines)
    if report.startswith(b"c"):
        raise InputError("is GLPK's raw solution, which names no variables; use glpsol's --output, not --write")
    status, table = _STATUS.search(report), _TABLE.search(report)
    if not status or not table:
        raise InputError("is cut off: GLPK's report has no end")
    if status[1] not in _STATUSES:
        raise InputError(f"has the status {shown(status[1])}, where a search for whole numbers was expected")
    claim = _STATUSES[status[1]]
    columns = _COLUMN.findall(table[1]) if claim in ("optimal", "satisfiable") else []
    return claim, map(b" ".join, columns)
