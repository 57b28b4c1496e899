"""A file as grids of cells, with no notion yet of what they mean."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from satstow.formats.files import decode_text
from satstow.formats.tables import workbooks
from satstow.formats.tables.cells import Cell, Row, filled_rows
from satstow.model.errors import InputError

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[ \t,;]*\n', re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, with their numbers. A workbook's sheet has a name, and a text file a separator.

    `merged` has, by row number and column, the value of each cell that is merged with the one above it.
    """

    rows: list[Row]
    name: str = ""
    separator: str = ""
    merged: Mapping[tuple[int, int], Cell] = field(default_factory=dict)
    hidden: bool = False

    def place(self, row: int) -> str:
        return f"sheet {self.name!r}, row {row}" if self.name else f"line {row}"


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook; save it as plain .xlsx or as CSV")
    return data.startswith(b"PK\x03\x04")


def readings(data: bytes) -> list[Grid]:
    """A workbook's sheets, or a text file as each separator would split it. A hidden sheet has no rows."""
    if is_workbook(data):
        return [Grid(s.rows, s.name, merged=s.merged, hidden=s.hidden) for s in workbooks.sheets(data)]
    return list(_splits(decode_text(data)))


def _splits(text: str) -> Iterator[Grid]:
    declared = _DECLARED.match(text)
    text = "\n" + text[declared.end() :] if declared else text
    for separator in declared[1] if declared else _SEPARATORS:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
        try:
            yield Grid(filled_rows((reader.line_num, row) for row in reader), separator=separator)
        except (csv.Error, ValueError):
            continue
