"""The raw cells of an xlsx, xls or ods workbook, with its size checked before it is unpacked."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple
from xml.parsers import expat

from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.files.tables.grid import require_size

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
MAX_UNPACKED_MEGABYTES = 200
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_REFERENCE = re.compile(r"([A-Za-z]+)([0-9]+)")


class Sheet(NamedTuple):
    """`cells[0][0]` is A1. A cell is text ("" if empty), a number, a boolean, a date or a time."""

    name: str
    cells: list[list[Any]]
    is_hidden: bool


def is_workbook(content: bytes) -> bool:
    """By its first bytes: files are often renamed."""
    return content.startswith((_ZIP, _OLE))


class _Extent:
    """Follows a workbook's XML to find how many cells its sheets span.

    A sheet is loaded as a full rectangle, so one stray cell far away could take gigabytes.
    """

    def __init__(self, source: str) -> None:
        self._source = source
        self._earlier = self._height = self._width = self._row = self._column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name in ("sheetData", "table"):
            self._earlier += self._height * self._width
            self._height = self._width = self._row = 0
        elif name in ("row", "table-row"):
            repeats = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self._row, self._column = int(attributes.get("r", self._row + repeats)), 0
        elif name == "c" and (place := _REFERENCE.fullmatch(attributes.get("r", ""))):
            self._row, self._column = int(place[2]), 0
            for letter in place[1].upper():
                self._column = 26 * self._column + ord(letter) - ord("A") + 1
        elif name in ("c", "table-cell", "covered-table-cell"):
            self._column += max(int(attributes.get("table:number-columns-repeated", 1)), 1)
        if name in ("v", "is", "p") or "office:value-type" in attributes:
            self._height = max(self._height, self._row)
            self._width = max(self._width, self._column)
            require_size(self._earlier + self._height * self._width, self._source)


def _check_archive(content: bytes, source: str) -> None:
    extent = _Extent(source)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 1e6:
            cause = _(
                "Unpacked, the workbook is larger than the limit of {size} MB.",
                size=MAX_UNPACKED_MEGABYTES,
            )
            raise InputError(cause, source=source)
        if "xl/workbook.bin" in archive.namelist():
            raise ValueError("xlsb sheets cannot be measured")
        for member in archive.infolist():
            parser = expat.ParserCreate()
            parser.StartElementHandler = extent.start
            has_cells = bool(
                re.search(r"(sheet[^/]*|^content)\.xml$", member.filename, re.IGNORECASE)
            )
            # Reading to the end fails on a member that is larger than it claims to be.
            with archive.open(member) as file:
                while chunk := file.read(1 << 20):
                    if has_cells := has_cells or b"sheetData" in chunk:
                        parser.Parse(chunk)


@contextmanager
def _damage_explained(source: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError, SystemExit):
        raise
    except BaseException:  # a panic in calamine's Rust is not an Exception
        cause = _(
            "This workbook cannot be opened: it is damaged, has a password, or is of another"
            " kind. Save it again as xlsx, ods or CSV."
        )
        raise InputError(cause, source=source) from None


def sheets_of(content: bytes, source: str) -> list[Sheet]:
    import python_calamine as calamine

    sheets, cells = [], 0
    with _damage_explained(source):
        if content.startswith(_ZIP):
            _check_archive(content, source)
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            for about in book.sheets_metadata:
                if about.typ == calamine.SheetTypeEnum.WorkSheet:
                    sheet = book.get_sheet_by_name(about.name)
                    last_row, last_column = sheet.end or (-1, -1)
                    cells += (last_row + 1) * (last_column + 1)
                    require_size(cells, source)
                    values = sheet.to_python(skip_empty_area=False) if sheet.end else []
                    is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
                    sheets.append(Sheet(about.name, values, is_hidden))
    return sheets
