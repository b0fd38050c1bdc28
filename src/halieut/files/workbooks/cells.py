"""The cells of a workbook that hold something, each with its place."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from halieut.core.errors import InputError, shown
from halieut.core.messages import N_, _
from halieut.files.tables.workbooks import sheets_of
from halieut.files.workbooks.markup import Mark, marks_of

_UNREADABLE = {
    "error": N_("This formula gives an error."),
    "uncalculated": N_(
        "This formula was saved without its result. Open the workbook in Excel or LibreOffice, and"
        " save it again."
    ),
    "merged": N_("Merged cells would give their value to the first alone. Unmerge them."),
}


class Cell(NamedTuple):
    file: str
    sheet: str
    row: int
    column: int
    value: Any = None  # None if blank; text is trimmed
    mark: Mark = ""

    @property
    def place(self) -> str:
        return _(
            "{file}, sheet {sheet}, cell {cell}",
            file=self.file,
            sheet=shown(self.sheet),
            cell=xl_rowcol_to_cell(self.row, self.column),
        )

    @property
    def is_blank(self) -> bool:
        return self.value is None and self.mark not in _UNREADABLE

    def error(self, cause: str) -> InputError:
        return InputError(cause, source=self.place)

    def content(self) -> Any:
        if self.mark in _UNREADABLE:
            raise self.error(_(_UNREADABLE[self.mark]))
        return self.value

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Name this cell in the errors of a block that name no other."""
        try:
            yield
        except InputError as error:
            error.source = error.source or self.place
            raise


class Row(dict[int, Cell]):
    """By column. One that is not there gives a blank cell."""

    def __missing__(self, column: int) -> Cell:
        return Cell(*next(iter(self.values()))[:3], column)


class Sheet(NamedTuple):
    file: str
    name: str
    rows: list[Row]  # those that hold something

    def error(self, cause: str) -> InputError:
        place = _("{file}, sheet {sheet}", file=self.file, sheet=shown(self.name))
        return InputError(cause, source=place)


def read_sheets(content: bytes, file: str) -> list[Sheet]:
    raw = sheets_of(content, file)
    try:
        marks = marks_of(content)
    except MemoryError:
        raise
    except Exception:  # damaged XML fails in many ways, down to an unknown encoding
        cause = _("A scenario cannot be read from this kind of workbook. Save it as .xlsx.")
        raise InputError(cause, source=file) from None
    sheets = []
    for name, lines, _is_hidden in raw:
        marked, rows = marks.get(name, {}), dict[int, Row]()
        values = {
            (row, column): value.strip() if isinstance(value, str) else value
            for row, line in enumerate(lines)
            for column, value in enumerate(line)
            if not isinstance(value, str) or value.strip()
        }
        faulty = (place for place, mark in marked.items() if mark in ("error", "uncalculated"))
        for place in sorted({*values, *faulty}):
            cell = Cell(file, name, *place, values.get(place), marked.get(place, ""))
            rows.setdefault(cell.row, Row())[cell.column] = cell
        sheets.append(Sheet(file, name, list(rows.values())))
    return sheets
