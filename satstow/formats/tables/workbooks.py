"""The cells of an xlsx workbook as Excel shows them: formulas' results, merged cells, units in number formats."""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any, NamedTuple

from satstow.formats.files import MAX_BYTES
from satstow.formats.tables.cells import Cell, Row, Unreadable, as_shown, filled_rows
from satstow.formats.units import UNITS
from satstow.model.errors import InputError

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"""\br=["']([A-Z]+\d+)["'][^<>]*(?<!/)>\s*<(?:\w+:)?f[\s/>]""")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
_FORMAT_SUFFIX = re.compile(r"[0#][\s\\\"]*((?:[a-z]\\?)+)[\s\".]*(?:;|$)", re.IGNORECASE)
_NO_RESULT = Unreadable("holds a formula with no saved result; open the workbook in a spreadsheet and save it")


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    merged: dict[tuple[int, int], Cell]
    hidden: bool = False


def sheets(data: bytes) -> list[Sheet]:
    import zipfile

    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = {part.filename: part.file_size for part in archive.infolist()}
        if sum(parts.values()) > 4 * MAX_BYTES:
            raise InputError("the workbook unpacks to more than the limit of 256 MB")
        if "content.xml" in parts:
            raise InputError("this is an OpenDocument file; save it as .xlsx or as CSV")
        calculated = not ("xl/workbook.xml" in parts and _TO_BE_CALCULATED.search(archive.read("xl/workbook.xml")))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [_sheet(sheet, calculated) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception:  # Damage shows up as any error of the zip, XML or workbook layers.
        raise InputError("this is not an .xlsx workbook, or it is damaged") from None


def _sheet(sheet: Any, calculated: bool) -> Sheet:
    if sheet.sheet_state != "visible":
        return Sheet(sheet.title, [], {}, hidden=True)
    # In the mode that reads a large sheet in little memory, openpyxl reports neither merges nor formulas.
    with sheet._get_source() as source:
        xml = source.read()
    formulas = {name.decode() for name in _FORMULA.findall(xml)}
    sheet.reset_dimensions()  # Some programs record the size wrongly.
    values = ((_value(cell, formulas, calculated) for cell in row) for row in sheet.iter_rows())
    rows = filled_rows(enumerate(values, 1))
    return Sheet(sheet.title, rows, dict(_merged_down(xml, rows)))


def _value(cell: Any, formulas: set[str], calculated: bool) -> Any:
    # A program that writes formulas without working them out saves no result, or 0.
    unsaved = (cell.value is None and cell.data_type == "n") or (cell.value == 0 and not calculated)
    if unsaved and getattr(cell, "coordinate", None) in formulas:
        return _NO_RESULT
    if type(cell.value) in (int, float) and (suffix := _FORMAT_SUFFIX.search(cell.number_format)):
        unit = suffix[1].replace("\\", "").casefold()
        return f"{as_shown(cell.value):f} {unit}" if unit in UNITS else cell.value
    return cell.value


def _merged_down(xml: bytes, rows: list[Row]) -> Iterator[tuple[tuple[int, int], Cell]]:
    from openpyxl.utils import range_boundaries

    numbers = [number for number, _ in rows]
    for merge in _MERGE.findall(xml):
        left, top, _, bottom = range_boundaries(merge.decode())
        first, column = bisect_left(numbers, top), left - 1
        if numbers[first : first + 1] == [top] and column < len(cells := rows[first][1]) and cells[column] != "":
            for number in numbers[first + 1 : bisect_right(numbers, bottom)]:
                yield (number, column), cells[column]
