"""What a workbook's XML says of its cells, and calamine does not.

Calamine gives a blank for an error such as #DIV/0!, and for a formula that was never calculated.
Nor does it give a cell's format, which tells 5% from 0.05, and how a date was typed.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Literal
from xml.etree.ElementTree import Element, iterparse

from xlsxwriter.utility import xl_cell_to_rowcol

from halieut.files.tables.grid import MAX_CELLS

Mark = Literal["", "error", "uncalculated", "merged", "percent", "day-month", "month-year"]
Marks = dict[tuple[int, int], Mark]  # by row and column, from 0

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "16": "d-mmm", "17": "mmm-yy"}


def marks_of(content: bytes) -> dict[str, Marks]:
    """The cells of each sheet that need care. The size of the file must have been checked."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return _ods(archive) if "content.xml" in archive.namelist() else _xlsx(archive)


def _elements(archive: zipfile.ZipFile, name: str, *tags: str) -> Iterator[tuple[str, Element]]:
    with archive.open(name) as file:
        for _event, element in iterparse(file):
            if (tag := element.tag.rpartition("}")[2]) in tags:
                yield tag, element
                element.clear()


def _attributes(element: Element) -> dict[str, str]:
    """Without their namespaces. If two share a name, the later one counts."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _style(code: str) -> Mark:
    code = re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", code).lower()
    if "%" in code:
        return "percent"
    if "m" in code and ("d" in code) != ("y" in code):
        return "day-month" if "d" in code else "month-year"
    return ""


def _styles(archive: zipfile.ZipFile) -> dict[str, Mark]:
    codes, styles = dict(_BUILT_IN_FORMATS), {}
    if "xl/styles.xml" in archive.namelist():
        for tag, element in _elements(archive, "xl/styles.xml", "numFmts", "cellXfs"):
            for index, item in enumerate(element):
                if tag == "numFmts":
                    codes[item.get("numFmtId", "")] = item.get("formatCode", "")
                else:
                    styles[str(index)] = _style(codes.get(item.get("numFmtId", ""), ""))
    return styles


def _xlsx(archive: zipfile.ZipFile) -> dict[str, Marks]:
    parts = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for _tag, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    styles = _styles(archive)
    return {
        sheet.get("name", ""): _xlsx_sheet(archive, parts[_attributes(sheet)["id"]], styles)
        for _tag, sheet in _elements(archive, "xl/workbook.xml", "sheet")
    }


def _xlsx_sheet(archive: zipfile.ZipFile, part: str, styles: dict[str, Mark]) -> Marks:
    marks: Marks = {}
    row = -1
    for tag, element in _elements(archive, part, "row", "mergeCell"):
        if tag == "mergeCell":
            marks[xl_cell_to_rowcol(element.get("ref", "").partition(":")[0])] = "merged"
            continue
        row, reference, since = int(element.get("r", row + 2)) - 1, "A1", -1
        for cell in element:
            reference, since = (
                (cell.attrib["r"], 0) if "r" in cell.attrib else (reference, since + 1)
            )
            if len(cell) == 0:  # it only has a format
                continue
            mark = "error" if cell.get("t") == "e" else styles.get(cell.get("s", "0"), "")
            inner = {child.tag.rpartition("}")[2]: child.text for child in cell}
            is_text = cell.get("t") == "str" and "v" in inner  # it may rightly be empty
            if "f" in inner and not (inner.get("v") or "is" in inner or is_text):
                mark = "uncalculated"
            if mark:
                marks[row, xl_cell_to_rowcol(reference)[1] + since] = mark
    return marks


def _ods(archive: zipfile.ZipFile) -> dict[str, Marks]:
    sheets: dict[str, Marks] = {}
    marks: Marks = {}
    row = 0
    for tag, element in _elements(archive, "content.xml", "table-row", "table"):
        about = _attributes(element)
        if tag == "table":
            sheets[about.get("name", "")], marks, row = marks, {}, 0
            continue
        rows, column = range(row, row + int(about.get("number-rows-repeated", 1))), 0
        for cell in element:
            about = _attributes(cell)
            columns = range(column, column + int(about.get("number-columns-repeated", 1)))
            if mark := _ods_mark(about, has_text=len(cell) > 0):
                if len(marks) + len(rows) * len(columns) > MAX_CELLS:
                    raise ValueError("too many cells")
                marks |= {(r, c): mark for r in rows for c in columns}
            column = columns.stop
        row = rows.stop
    return sheets


def _ods_mark(about: dict[str, str], *, has_text: bool) -> Mark:
    kind = about.get("value-type")
    if kind == "error":
        return "error"
    if "formula" in about and kind is None and not has_text:
        return "uncalculated"
    if any(about.get(f"number-{way}-spanned", "1") != "1" for way in ("rows", "columns")):
        return "merged"
    return "percent" if kind == "percentage" else ""
