"""The same list in each kind of workbook, and in each code page."""

import io
import zipfile

import pytest
import xlwt

import satstow
from tests.formats.sheets import read, workbook
from tests.support.fuzz import damaged

PLAIN = "id,w,l,qty,class,rotate\na  b,1.2,2,2,3,no\nc,3,3,3,3,yes\n"
HEADER = ["id", "w", "l", "qty", "class", "rotate"]
ROWS = [HEADER, ["a  b", 120, 2, 2, 3, False], ["c", 3, 3, 3, None, True]]
XLSX = workbook(Cargo=ROWS, Old=ROWS, hide=["Old"], merge=["E2:E3"], formats={"B2": '0" cm"'})


def zipped(parts):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return buffer.getvalue()


def strict():
    archive = zipfile.ZipFile(io.BytesIO(XLSX))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for kind in ("spreadsheetml", "officeDocument", "drawingml"):
        usual, own = f"http://schemas.openxmlformats.org/{kind}/2006/", f"http://purl.oclc.org/ooxml/{kind}/"
        parts = {name: part.replace(usual, own) for name, part in parts.items()}
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace("<workbook ", '<workbook conformance="strict" ')
    return zipped(parts)


def xls():
    book = xlwt.Workbook()
    for name in ("Cargo", "Old"):
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = name == "Old"
        for n, row in enumerate(ROWS):
            for column, value in enumerate(row):
                sheet.write(n, column, value)
        sheet.write(1, 1, 120, xlwt.easyxf(num_format_str='General" cm"'))
        sheet.write_merge(1, 2, 4, 4, 3)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def ods():
    def cell(kind, value, more=""):
        return f'<table:table-cell office:value-type="{kind}" {value} {more}/>'

    def text(words):
        note = "<office:annotation><text:p>check</text:p></office:annotation>"
        return f'<table:table-cell office:value-type="string">{note}<text:p>{words}</text:p></table:table-cell>'

    rows = [
        "".join(map(text, HEADER)),
        text("a <text:s/><text:span>b</text:span>")
        + cell("float", 'office:value="120"', 'table:style-name="cm"')
        + cell("float", 'office:value="2"', 'table:number-columns-repeated="2"')
        + cell("float", 'office:value="3"', 'table:number-rows-spanned="2"')
        + cell("boolean", 'office:boolean-value="false"'),
        text("c")
        + cell("float", 'office:value="3"', 'table:number-columns-repeated="3"')
        + "<table:covered-table-cell/>"
        + cell("boolean", 'office:boolean-value="true"'),
    ]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    body += '<table:table-row table:number-rows-repeated="1048573">'
    body += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    names = {"office": "office", "table": "table", "text": "text", "style": "style", "number": "datastyle"}
    spaces = " ".join(f'xmlns:{a}="urn:oasis:names:tc:opendocument:xmlns:{b}:1.0"' for a, b in names.items())
    content = f"""<office:document-content {spaces}><office:automatic-styles>
        <number:number-style style:name="N1"><number:number/><number:text> cm</number:text></number:number-style>
        <style:style style:name="cm" style:data-style-name="N1"/>
        <style:style style:name="off"><style:table-properties table:display="false"/></style:style>
        </office:automatic-styles><office:body><office:spreadsheet>
        <table:table table:name="Cargo">{body}</table:table>
        <table:table table:name="Old" table:style-name="off">{body}</table:table>
        </office:spreadsheet></office:body></office:document-content>"""
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


BOOKS = {"xlsx": XLSX, "strict": strict(), "xls": xls(), "ods": ods()}


@pytest.mark.parametrize("kind", BOOKS)
def test_every_kind_of_workbook_gives_the_same_list(kind):
    problem = read(BOOKS[kind])
    assert problem == read(PLAIN)
    assert "ignored hidden sheet: 'Old'" in problem.notes


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_damaged_workbook_gives_a_problem_or_a_message(kind):
    refused = 0
    for bad in damaged(BOOKS[kind], 60):
        try:
            read(bad)
        except satstow.InputError:
            refused += 1
    assert refused > 10


def test_escaped_line_ends_are_undone():
    (item,) = read(
        workbook(Cargo=[["id", "w_x000D_\n(mm)", "l (mm)"], ["tank_x000D_\n2_x000d_", "900_x000D_", 900]])
    ).items
    assert (item.id, item.width) == ("tank 2", item.length)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", "Боковина|Полка"),
        ("cp1251", "цистерна"),
        ("cp866", "Боковина|Полка"),
        ("cp1253", "Πόρτα|Ράφι"),
        ("cp1250", "Półka|Ściana boczna|Drzwi małe"),
        ("cp932", "コンテナ"),
        ("gbk", "侧板|层板|柜门"),
        ("cp949", "측판|선반"),
        ("cp1252", "cajón|Rückwand|étagère|Größe 2m²"),
    ],
)
def test_a_code_page_is_guessed_or_given(page, names):
    data = ("id;w;l\n" + "".join(f"{name};1;2\n" for name in names.split("|"))).encode(page)
    guessed, given = read(data), read(data, encoding=page)
    assert [item.id for item in guessed.items] == [item.id for item in given.items] == names.split("|")
    assert (len(guessed.notes), given.notes) == (page != "cp1252", ())


@pytest.mark.parametrize(
    ("encoding", "words"), [("klingon", "is not known"), ("hex", "is not known"), ("utf-8", "not utf-8")]
)
def test_a_wrong_encoding(encoding, words):
    with pytest.raises(satstow.InputError, match=words):
        read("id,w,l\ncajón,1,2\n".encode("cp1252"), encoding=encoding)
