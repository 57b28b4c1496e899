"""What a cell holds, whichever kind of file it comes from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from satstow.formats.units import Measure
from satstow.model.errors import InputError
from satstow.model.numbers import show, tidy

_MOST_ROWS, MOST_COLUMNS = 200_000, 1_000
# Joiners are part of the spelling in some scripts and in emoji, so they go only where they join nothing.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\u00ad]|(?<![^ -~])[\u200c\u200d]")
_FORMULA_ERROR = re.compile(r"#(N/A|NV|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|WERT|BEZUG)!|NAME\?|#{2,})")
_NUMBER_START = re.compile(r"['+\-\u2212]?[.,]?[\d\u00bc-\u00be\u2150-\u215e]")
# How Excel saves a control character, above all the carriage return of a pasted line end.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|0020)_")


@dataclass(frozen=True)
class Unreadable:
    """A cell that is a fault only if its column is read."""

    cause: str


class _Spaced(str):
    """Text with single blanks, which had a run of them. Only in an id does that matter."""

    typed: str


Cell = str | Decimal | Measure | bool | Unreadable  # An empty cell is "".
Row = tuple[int, list[Cell]]


def filled_rows(rows: Iterable[tuple[int, Iterable[Any]]]) -> list[Row]:
    filled = []
    for number, values in rows:
        cells = [_cell(value) for value, _ in zip(values, range(MOST_COLUMNS))]
        if any(cell != "" for cell in cells):
            filled.append((number, cells))
        if len(filled) > _MOST_ROWS or number > 10 * _MOST_ROWS:
            raise InputError(f"there are more rows than the limit of {_MOST_ROWS:,}")
    return filled


def _cell(value: Any) -> Cell:
    if value is None or (isinstance(value, str) and (not value or (value.isascii() and value.isalnum()))):
        return value or ""
    if isinstance(value, bool | Decimal | Measure | Unreadable):
        return value
    if isinstance(value, int | float):
        return as_shown(value)
    if not isinstance(value, str):
        return date_cell(value)
    typed = _INVISIBLE.sub("", unicodedata.normalize("NFC", _ESCAPE.sub(lambda code: chr(int(code[1], 16)), value)))
    text = " ".join(typed.split())
    if _FORMULA_ERROR.fullmatch(text):
        return Unreadable(f"holds the spreadsheet error {text}")
    if "  " not in typed.strip():
        return text
    spaced = _Spaced(text)
    spaced.typed = re.sub(r"\s*[^\S ]\s*", " ", typed.strip())
    return spaced


def date_cell(value: object) -> Unreadable:
    return Unreadable(f"holds the date or time {value}; format the column as text, and type the value again")


def as_typed(cell: Cell) -> str:
    return cell.typed if isinstance(cell, _Spaced) else text_of(cell)


def plain(text: str) -> str:
    """The text as a cell would hold it."""
    cell = _cell(text)
    return str(cell) if isinstance(cell, str) else text


def as_shown(value: float) -> Decimal:
    """A spreadsheet shows 15 digits; the rest is noise."""
    return tidy(Decimal(format(value, ".15g")))


def text_of(cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    return show(cell) if isinstance(cell, Decimal) else str(cell)


def starts_as_number(cell: Cell) -> bool:
    return isinstance(cell, Decimal | Measure) or (isinstance(cell, str) and bool(_NUMBER_START.match(cell)))
