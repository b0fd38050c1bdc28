"""Read values from cells, forms and tables, and remember the cell of each."""

from collections.abc import Iterable, Iterator
from typing import Any

from halieut.core.errors import InputError, KeyPath
from halieut.core.messages import _
from halieut.files.workbooks.cells import Cell, Row
from halieut.files.workbooks.notation import read_cell
from halieut.files.workbooks.places import Places
from halieut.files.workbooks.sheets import Book, FormRow, Table, text_of
from halieut.files.workbooks.slots import LISTS, SIMPLE, TABLES, Slot
from halieut.files.workbooks.trees import Tree
from halieut.files.workbooks.words import AXIS_KEYS, NAME_KEY, VALUE_KEY, linked_sheet

Column = tuple[int, KeyPath, Slot]  # its number, and where in a row its values go


class Values:
    """Each `path` is where a value will lie in the scenario's keys."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.places = Places()

    def cell(self, cell: Cell, slot: Slot, path: KeyPath) -> Any:
        """None if the cell is blank, or points to a table with no rows."""
        self.places.note(path, cell)
        if cell.is_blank:
            return None
        with cell.blamed():
            if linked_sheet(cell.value) is None or slot.kinds <= SIMPLE:
                return read_cell(cell, slot)
            sheet = self.book.linked(cell)
        if "section" in slot.kinds:
            return self.form(self.book.form(sheet), slot, path)
        return self._table(self.book.table(sheet), slot, path)

    def form(self, rows: Iterable[FormRow], slot: Slot, path: KeyPath) -> Any:
        cells = []
        for key, row_path, inner, values in self._flattened(rows, slot, ()):
            for month, cell in values.items():
                if month is not None and not inner.is_monthly:
                    raise key.error(_("This parameter does not take a value for each month."))
                at = () if month is None else (month,)
                cells.append((cell, (*row_path, *at), inner if month is None else inner.at(month)))
        return self._gathered(cells, slot, path) or {}

    def _flattened(
        self, rows: Iterable[FormRow], slot: Slot, path: KeyPath
    ) -> Iterator[tuple[Cell, KeyPath, Slot, dict[int | None, Cell]]]:
        """The rows of a form, and of those that it points to: several may fill one section."""
        for key, values in rows:
            with key.blamed():
                inner_path, inner = slot.follow(str(key.content()))
            link = values.get(None)
            if link and linked_sheet(link.value) is not None and "section" in inner.kinds:
                others = self.book.form(self.book.linked(link))
                yield from self._flattened(others, inner, (*path, *inner_path))
            else:
                yield key, (*path, *inner_path), inner, values

    def columns(self, table: Table, item: Slot, *, apart: Iterable[str]) -> list[Column]:
        found: list[Column] = []
        own: dict[str, KeyPath] = {} if item.kinds == {"section"} else {VALUE_KEY: ()}
        if "point" in item.kinds:
            own |= {key: (index,) for index, key in enumerate(AXIS_KEYS)}
        for key, cell in table.keys.items():
            if key not in apart:
                with cell.blamed():
                    at = own[key] if key in own else item.follow(key)[0]
                found.append((cell.column, at, item.along(at)))
        return found

    def row(self, row: Row, columns: list[Column], item: Slot, path: KeyPath) -> Any:
        return self._gathered([(row[n], at, slot) for n, at, slot in columns], item, path)

    def _table(self, table: Table, slot: Slot, path: KeyPath) -> Any:
        is_named = "keyed" in slot.kinds and (NAME_KEY in table.keys or not slot.kinds & LISTS)
        item = slot.at("" if is_named else 0)
        columns = self.columns(table, item, apart=[NAME_KEY] if is_named else [])
        if not is_named:
            rows = [self.row(r, columns, item, (*path, i)) for i, r in enumerate(table.rows)]
            return rows or None
        entries = {}
        for row in table.rows:
            cell = table.cell(row, NAME_KEY)
            if not (name := text_of(cell)):
                raise cell.error(_("This row has no name."))
            if name in entries:
                raise cell.error(_("The same entry is given twice."))
            value = self.row(row, columns, item, (*path, name))
            if value is None and not item.kinds <= TABLES:
                raise cell.error(_("This row has a name and no value."))
            if not item.kinds & SIMPLE:  # or an error in the value would be blamed on the name
                self.places.note((*path, name), cell)
            entries[name] = {} if value is None else value
        return entries or None

    def _gathered(self, cells: list[tuple[Cell, KeyPath, Slot]], slot: Slot, path: KeyPath) -> Any:
        """The one value that some cells make up; None if all are blank."""
        tree, blanks = Tree(), []
        for cell, at, inner in cells:
            if (value := self.cell(cell, inner, (*path, *at))) is None:
                blanks.append((cell, at))
                continue
            try:
                tree.put(("", *at), value)
            except InputError as error:
                raise cell.error(error.cause) from None
        for cell, at in blanks:
            # The last months of a year, left blank, leave no gap for the tree to find.
            is_place = bool(at) and isinstance(at[-1], int)
            if is_place and tree.lacks(("", *at)) and slot.along(at[:-1]).length:
                raise cell.error(_("This value is missing."))
        try:
            return tree.value().get("")
        except InputError as error:
            gap = (*path, *error.path[1:])
            place = self.places.get(gap) or self.places[gap[:-1]]
            raise InputError(error.cause, gap, place) from None
