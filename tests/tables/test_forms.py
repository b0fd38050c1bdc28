"""A table reads back equal in every form that people save it in."""

import csv
import io
import zipfile
from contextlib import suppress
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from halieut import InputError
from halieut.files.tables import read_table

NAMES = ("Année", "Captures (t)", "PUE")
amounts = st.none() | st.integers(0, 10**9).map(lambda cents: cents / 100)
tables = st.lists(
    st.tuples(st.integers(1900, 2100), amounts, amounts),
    min_size=3,
    max_size=8,
    unique_by=lambda row: row[0],
).filter(lambda rows: sum(None not in row for row in rows) >= 2)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("forms") / "table"


def content(table):
    columns = range(len(table.columns))
    return [tuple(table.number(row, c) for c in columns) for row in range(len(table.rows))]


def dressed(rows, title, total, footer):
    """The names and rows, with what people put around them."""
    above = [["Pêcherie de Kayar"], ["Source : CRODT"], []] if title else []
    below = [["Total", 1.0, None]] * total + [[], ["Données provisoires"]] * footer
    return [*above, NAMES, *rows, *below]


def test_a_gap_beside_thousands_in_aligned_text(file):
    lines = [NAMES, ("1900", "", "1 000.00"), ("1901", "2.00", "3.00"), ("1902", "4.00", "5.00")]
    text = "\n".join("".join(f"{cell:>16}" for cell in line) for line in lines)
    file.write_text(text, encoding="utf-8")
    assert content(read_table(file))[0] == (1900, None, 1000)


@settings(max_examples=300)
@given(
    rows=tables,
    delimiter=st.sampled_from([",", ";", "\t", "|", "aligned"]),
    mark=st.sampled_from(".,"),
    thousands=st.sampled_from(["", " ", "\xa0", "\u202f", "\u2009", "'"]),
    missing=st.sampled_from(["", "NA", "n/a", "-", "ND"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    padding=st.sampled_from(["", " "]),
    margin=st.booleans(),
    extras=st.tuples(st.booleans(), st.booleans(), st.booleans()),
)
def test_text(
    file, rows, delimiter, mark, thousands, missing, encoding, newline, padding, margin, extras
):
    if encoding == "cp1252" and thousands > "\xff":
        thousands = "\xa0"

    def written(cell):
        if isinstance(cell, float):
            return f"{cell:_.2f}".replace(".", mark).replace("_", thousands)
        return missing if cell is None else str(cell)

    lines = [[written(cell) for cell in row] for row in dressed(rows, *extras)]
    text = io.StringIO()
    if delimiter == "aligned":
        text.writelines("".join(f"{cell:>16}" for cell in line) + newline for line in lines)
    else:
        writer = csv.writer(text, delimiter=delimiter, lineterminator=newline)
        writer.writerows([""] * margin + [padding + c + padding for c in line] for line in lines)
    file.write_bytes(text.getvalue().encode(encoding))
    table = read_table(file)
    assert (table.columns, content(table)) == (NAMES, rows)
    assert len(table.notes) == sum(extras)


def write_xlsx(file, sheets, corner=(0, 0)):
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(corner[0] + index, corner[1], row)


def write_ods(file, sheets, corner=(0, 0)):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        number = "" if value is None else f' office:value-type="float" office:value="{value}"'
        return f"<table:table-cell{number}/>"

    ((name, rows),) = sheets.items()
    left = f'<table:table-cell table:number-columns-repeated="{corner[1]}"/>' * bool(corner[1])
    top = f'<table:table-row table:number-rows-repeated="{corner[0]}"><table:table-cell/>'
    body = (top + "</table:table-row>") * bool(corner[0]) + "".join(
        f"<table:table-row>{left}{''.join(map(cell, row or [None]))}</table:table-row>"
        for row in rows
    )
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            "<office:document-content><office:body><office:spreadsheet>"
            f'<table:table table:name="{name}">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


@settings(max_examples=40)
@given(
    rows=tables,
    write=st.sampled_from([write_xlsx, write_ods]),
    corner=st.tuples(st.integers(0, 3), st.integers(0, 3)),
    extras=st.tuples(st.booleans(), st.booleans(), st.booleans()),
)
def test_workbooks(file, rows, write, corner, extras):
    write(file, {"Données": dressed(rows, *extras)}, corner)
    table = read_table(file)
    assert (table.columns, content(table)) == (NAMES, rows)
    assert table.lines[0] == corner[0] + 3 * extras[0] + 2


def test_an_old_excel_file(request):
    table = read_table(request.path.parent / "kayar.xls")
    assert (table.columns, content(table)) == (NAMES, [(1990, 1200.5, 1.234), (1991, 0, None)])


@pytest.mark.parametrize("write", [write_xlsx, write_ods])
def test_a_far_cell_is_refused_before_the_sheet_is_loaded(file, write):
    write(file, {"far": [["x"]]}, (1_000_000, 16_000))
    with pytest.raises(InputError, match="5,000,000 cells"):
        read_table(file)


def test_a_workbook_that_unpacks_too_large_is_refused(file, monkeypatch):
    monkeypatch.setattr("halieut.files.tables.workbooks.MAX_UNPACKED_MEGABYTES", 1)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2_000_000)
    with pytest.raises(InputError, match="Unpacked"):
        read_table(file)


def test_sheets(file):
    rows = [NAMES, (1990, 1, 2)]
    write_xlsx(file, {"Lisez-moi": [["Des notes"], ["et d'autres"]], "Nord": rows, "Vide": []})
    assert "Lisez-moi" in read_table(file).notes[0]
    write_xlsx(file, {"Nord": rows, "Sud": [NAMES, (1990, 3, 4)]})
    assert content(read_table(file, sheet="sud")) == [(1990, 3, 4)]
    with pytest.raises(InputError, match='"Nord" and "Sud"'):
        read_table(file)
    with pytest.raises(InputError, match='Did you mean "Nord"'):
        read_table(file, sheet="Nort")


pieces = st.sampled_from(
    [*'"",,;;\t|  \n\n\n#-.', "1", "23", "1,234", "NA", "year", "Total", "(t)"]
)


@settings(max_examples=600)
@given(
    st.binary(max_size=100)
    | st.lists(pieces, max_size=40).map(lambda parts: "".join(parts).encode())
    | st.binary(max_size=100).map(b"PK\x03\x04".__add__)
    | st.binary(max_size=100).map(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".__add__)
)
def test_any_bytes_give_a_table_or_an_error_that_names_the_file(file, data):
    file.write_bytes(data)
    try:
        table = read_table(file)
    except InputError as error:
        assert str(file) in str(error)
        return
    assert {len(row) for row in table.rows} == {len(table.columns)}
    with suppress(InputError):
        content(table)
