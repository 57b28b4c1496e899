"""A file as grids of cells, with no notion yet of what they mean."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from satstow.formats.files import MAX_BYTES, decode_text
from satstow.model.errors import InputError
from satstow.model.numbers import tidy

SEPARATORS = "\t;,|"
_MOST_ROWS, _MOST_COLUMNS = 200_000, 1_000
_DECLARED = re.compile(r'"?sep=(.)"?[ \t,;]*\n', re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\u00ad]")


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds a date or an error, where text or a number is needed."""

    what: str


Cell = str | Decimal | bool | Unreadable  # An empty cell is "".
Row = tuple[int, list[Cell]]


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, with their numbers. A workbook's sheet has a name, and a text file a separator."""

    rows: list[Row]
    name: str = ""
    separator: str = ""

    def place(self, row: int) -> str:
        return f"sheet {self.name!r}, row {row}" if self.name else f"line {row}"


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook; save it as plain .xlsx or as CSV")
    return data.startswith(b"PK\x03\x04")


def readings(data: bytes) -> list[Grid]:
    """A workbook's visible sheets, or a text file as each separator would split it."""
    return _sheets(data) if is_workbook(data) else list(_splits(decode_text(data)))


def _splits(text: str) -> Iterator[Grid]:
    declared = _DECLARED.match(text)
    text = "\n" + text[declared.end() :] if declared else text
    for separator in declared[1] if declared else SEPARATORS:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
        try:
            yield Grid(_filled((reader.line_num, row) for row in reader), separator=separator)
        except (csv.Error, ValueError):
            continue


def _sheets(data: bytes) -> list[Grid]:
    import zipfile

    import openpyxl

    try:
        parts = {part.filename: part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()}
        if sum(parts.values()) > 4 * MAX_BYTES:
            raise InputError("the workbook unpacks to more than the limit of 256 MB")
        if "content.xml" in parts:
            raise InputError("this is an OpenDocument file; save it as .xlsx or as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [_sheet(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except InputError:
        raise
    except Exception:  # Damage shows up as any error of the zip, XML or workbook layers.
        raise InputError("this is not an .xlsx workbook, or it is damaged") from None


def _sheet(sheet: Any) -> Grid:
    sheet.reset_dimensions()  # Some programs record the size wrongly.
    return Grid(_filled(enumerate(sheet.iter_rows(values_only=True), 1)), sheet.title)


def _filled(rows: Iterable[tuple[int, Iterable[Any]]]) -> list[Row]:
    filled = []
    for number, values in rows:
        cells = [_cell(value) for value, _ in zip(values, range(_MOST_COLUMNS))]
        if any(cell != "" for cell in cells):
            filled.append((number, cells))
        if len(filled) > _MOST_ROWS or number > 10 * _MOST_ROWS:
            raise InputError(f"there are more rows than the limit of {_MOST_ROWS:,}")
    return filled


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, bool):
        return "" if value is None else value
    if isinstance(value, int | float):
        return tidy(Decimal(format(value, ".15g")))  # A spreadsheet shows 15 digits; the rest is noise.
    if not isinstance(value, str):
        return Unreadable(f"the date or time {value}")
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", value)).split())
