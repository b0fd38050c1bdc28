"""Find the form or the table on a sheet, and refuse whatever else was typed there."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from halieut.core.errors import InputError, shown, suggestion
from halieut.core.messages import _
from halieut.files.workbooks import words
from halieut.files.workbooks.cells import Cell, Row, Sheet
from halieut.files.workbooks.notation import read_cell
from halieut.files.workbooks.slots import MONTHS, TEXT

MAX_VALUES = 5_000_000  # a sheet counts each time that a cell points to it


class FormRow(NamedTuple):
    key: Cell
    values: dict[int | None, Cell]  # by month, or under None


class Table(NamedTuple):
    sheet: Sheet
    keys: dict[str, Cell]
    rows: list[Row]

    def cell(self, row: Row, key: str) -> Cell:
        """A blank, if the table has no such column."""
        if key in self.keys:
            return row[self.keys[key].column]
        return next(iter(row.values()))._replace(value=None, mark="")


def text_of(cell: Cell) -> str:
    if cell.is_blank:
        return ""
    with cell.blamed():
        return str(read_cell(cell, TEXT))


class Book:
    def __init__(self, sheets: list[Sheet], file: str) -> None:
        self._sheets = {words.folded(sheet.name): sheet for sheet in sheets}
        self._all = sheets
        hidden = self._sheets.pop(words.HIDDEN_SHEET, None)
        if not (hidden and hidden.rows and hidden.rows[0][0].value == "format"):
            cause = _(
                "This workbook is not a scenario. Start from one that Halieut has written: halieut"
                " new EXAMPLE FILE.xlsx"
            )
            raise InputError(cause, source=file)
        self.format = hidden.rows[0][1].value
        self._file = file
        self._labels = {row[0].value for row in hidden.rows}
        self._read = {hidden.name}
        self._values = 0

    def first(self) -> Sheet:
        for name in (*words.spellings(words.FIRST_SHEET), *self._sheets):
            if name in self._sheets and not name.startswith(words.COMMENT):
                return self._opened(self._sheets[name])
        raise InputError(_("This workbook has no sheet to read."), source=self._file)

    def linked(self, cell: Cell) -> Sheet:
        """The sheet that a cell points to. One that was renamed is known by its title."""
        name = words.linked_sheet(cell.content())
        if name is None:
            raise cell.error(_("Point to a sheet here, with an arrow and its name: >> Sheet."))
        if words.folded(name) in self._sheets:
            return self._opened(self._sheets[words.folded(name)])
        titled = [
            sheet
            for sheet in self._sheets.values()
            if sheet.rows and next(iter(sheet.rows[0].values())).value == name
            if not sheet.name.startswith(words.COMMENT)
        ]
        if len(titled) != 1:
            hint = suggestion(name, (sheet.name for sheet in self._sheets.values()))
            raise cell.error(f"{_('There is no sheet {name}.', name=shown(name))} {hint}")
        return self._opened(titled[0])

    def _opened(self, sheet: Sheet) -> Sheet:
        self._read.add(sheet.name)
        self._values += sum(map(len, sheet.rows))
        if self._values > MAX_VALUES:
            raise sheet.error(_("Too many cells point to this sheet."))
        return sheet

    def form(self, sheet: Sheet) -> Iterator[FormRow]:
        heading, key_column, rows = self._heading(sheet, is_form=True)
        columns = _value_columns(heading)
        self._require_labels(c for c in heading.values() if c.column not in columns.values())
        for row in rows:
            key = row[key_column]
            if key.is_blank or self._is_comment(key):
                for column in columns.values():
                    if not (row[column].is_blank or self._is_label(row[column], words.NO_KEY)):
                        raise row[column].error(_("This value has no key on its row."))
                self._require_labels(row.values())
                continue
            used = (key_column, *columns.values())
            self._require_labels((c for c in row.values() if c.column not in used), key)
            yield FormRow(key, {month: row[column] for month, column in columns.items()})

    def table(self, sheet: Sheet) -> Table:
        heading, first, rows = self._heading(sheet, is_form=False)
        keys: dict[str, Cell] = {}
        for cell in heading.values():
            if cell.column != first and not self._is_comment(cell):
                name = cell.value if isinstance(cell.content(), str) else text_of(cell)
                if keys.setdefault(name, cell) is not cell:
                    raise cell.error(_("Two columns have the key {name}.", name=shown(name)))
        about = keys.pop(words.ABOUT_KEY, None)
        used = {cell.column for cell in keys.values()}
        filled = []
        for row in rows:
            others = [cell for cell in row.values() if cell.column not in used]
            if about:  # our own formulas, which need no result
                others = [c for c in others if c.column != about.column or c.value is not None]
            self._require_labels(c for c in others if not self._is_comment(heading[c.column]))
            if values := {column: cell for column, cell in row.items() if column in used}:
                filled.append(Row(values))
        return Table(sheet, keys, filled)

    def _heading(self, sheet: Sheet, *, is_form: bool) -> tuple[Row, int, list[Row]]:
        """The row that holds the word Key, that word's column, and the rows below."""
        for index, row in enumerate(sheet.rows):
            cells = [cell for cell in row.values() if not self._is_comment(cell)]
            key = next((c for c in cells if words.says(c.value, words.KEY)), None)
            if key and (_value_columns(row) if is_form else key is cells[0]):
                for cell in (cell for above in sheet.rows[:index] for cell in above.values()):
                    is_keyed = not is_form and cell.column != key.column
                    self._require_labels([cell], row[cell.column] if is_keyed else None)
                return row, key.column, sheet.rows[index + 1 :]
        if is_form:
            raise sheet.error(_("This sheet needs a row with the headings Value and Key."))
        raise sheet.error(_("This sheet needs a row of keys, which begins with the word Key."))

    def require_all_read(self) -> None:
        for sheet in self._all:
            if sheet.name not in self._read and not sheet.name.startswith(words.COMMENT):
                for cell in (cell for row in sheet.rows for cell in row.values()):
                    if not self._is_label(cell):
                        raise cell.error(
                            _(
                                "No cell points to this sheet, so it would be ignored. Delete it,"
                                " or begin its name with # to keep it."
                            )
                        )

    def _require_labels(self, cells: Iterable[Cell], key: Cell | None = None) -> None:
        """Beside a key that we wrote, only its own labels pass: a unit cannot be swapped."""
        context = (key.sheet, str(key.value)) if key else ()
        context = context if words.fingerprint(*context) in self._labels else ()
        for cell in cells:
            if not self._is_label(cell, *context):
                raise cell.error(
                    _(
                        "{value} would be ignored, since no value is read from this cell. Move it,"
                        " clear it, or begin it with # to keep it as a note.",
                        value=shown(cell.content() if cell.value is None else cell.value),
                    )
                )

    def _is_label(self, cell: Cell, *context: str) -> bool:
        return isinstance(cell.value, str) and (
            self._is_comment(cell) or words.fingerprint(*context, cell.value) in self._labels
        )

    @staticmethod
    def _is_comment(cell: Cell) -> bool:
        return isinstance(cell.value, str) and cell.value.startswith(words.COMMENT)


def _value_columns(heading: Row) -> dict[int | None, int]:
    """The column headed Value, or those headed Jan (1) to Dec (12)."""
    columns: dict[int | None, int] = {}
    for cell in heading.values():
        month = re.fullmatch(r"[^#].* \(([0-9]{1,2})\)", str(cell.value))
        if words.says(cell.value, words.VALUE) or (month and 1 <= int(month[1]) <= MONTHS):
            slot = int(month[1]) - 1 if month else None
            if columns.setdefault(slot, cell.column) != cell.column:
                raise cell.error(_("Two columns have the key {name}.", name=shown(cell.value)))
    return columns
