"""Builds workbooks, and reads a list against a plain deck."""

import io

import openpyxl

from satstow.formats.instances import parse_problem
from satstow.model.options import Reading, take


def workbook(merge=(), formats=None, hide=(), **sheets):
    """Merges and number formats are for the first sheet."""
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hide else "visible"
        for row in rows:
            sheet.append(row)
    for cells in merge:
        book.worksheets[0].merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        book.worksheets[0][cell].number_format = number_format
    book.save(buffer)
    return buffer.getvalue()


def read(data, **options):
    options = options if "location" in options or "deck" in options else {"deck": "16x40", **options}
    return parse_problem(data.encode() if isinstance(data, str) else data, take(Reading, options))
