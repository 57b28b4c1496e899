"""openpyxl before 3.1.3 cannot open a sheet that is filtered on text."""

import io
import zipfile

import openpyxl

from satstow.formats.instances import parse_problem
from satstow.model.options import Reading

FILTER = b"""<autoFilter ref="A1:C2"><filterColumn colId="0"><customFilters><customFilter operator="notEqual" val="b"/>
</customFilters></filterColumn></autoFilter>"""


def test_a_sheet_with_a_text_filter_is_read():
    book, plain, filtered = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["id", "width", "length"])
    book.active.append(["a", 2, 3])
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(filtered, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", b"</sheetData>" + FILTER))
    assert [item.id for item in parse_problem(filtered.getvalue(), Reading(deck="9x9")).items] == ["a"]
