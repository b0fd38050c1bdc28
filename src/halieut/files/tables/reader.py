"""Read a table from a CSV file, with commas, semicolons or tabs, and decimal points or commas."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from halieut.core.errors import InputError, shown
from halieut.core.messages import _
from halieut.files.text import read_text

SUFFIXES = (".csv", ".tsv", ".txt")
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUP_SPACE = re.compile(r"(?<=[0-9])\s(?=[0-9]{3}(?![0-9]))")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


@dataclass(frozen=True)
class Table:
    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    decimal_marks: str  # those that the file shows to be decimal

    def place(self, row: int, column: int | None = None) -> str:
        if column is None:
            return _("{file}, line {line}", file=self.source, line=self.lines[row])
        name = shown(self.columns[column])
        return _("{place}, column {name}", place=self.place(row), name=name)

    def text(self, row: int, column: int) -> str:
        return self.rows[row][column]

    def number(self, row: int, column: int) -> float | None:
        """A cell's number, or None if it is empty."""
        cell = self.text(row, column)
        if not cell:
            return None
        text = _GROUP_SPACE.sub("", cell).replace("\N{MINUS SIGN}", "-")
        if not _NUMBER.fullmatch(text):
            cause = _("A number is needed, not {value}.", value=shown(cell))
            raise InputError(cause, source=self.place(row, column))
        if _THOUSANDS_OR_DECIMAL.fullmatch(cell) and cell[-4] not in self.decimal_marks:
            cause = _(
                "{value} may hold a decimal mark or a thousands separator. Write it without the"
                " separator, or add a 0 at the end.",
                value=shown(cell),
            )
            raise InputError(cause, source=self.place(row, column))
        return float(text.replace(",", "."))


def _decimal_marks(rows: list[list[str]]) -> str:
    numbers = [cell for row in rows for cell in row if _NUMBER.fullmatch(cell)]
    clear = "".join(cell for cell in numbers if not _THOUSANDS_OR_DECIMAL.fullmatch(cell))
    return "".join(mark for mark in ".," if mark in clear) or "."


def read_table(path: Path) -> Table:
    """The first line that is not empty names the columns."""
    text = read_text(path)
    first_line = text.lstrip().partition("\n")[0]
    reader = csv.reader(io.StringIO(text), delimiter=max(";\t,", key=first_line.count), strict=True)
    rows, lines = [], []
    try:
        for row in reader:
            if any(cells := [cell.strip() for cell in row]):
                rows.append(cells)
                lines.append(reader.line_num)
    except csv.Error:
        place = _("{file}, line {line}", file=path, line=reader.line_num)
        raise InputError(_("A quote is not closed, or is out of place."), source=place) from None
    if len(rows) < 2:
        raise InputError(_("A table needs a line of column names, then rows."), source=str(path))
    if all(_NUMBER.fullmatch(cell) for cell in rows[0] if cell):
        raise InputError(_("A table needs a line of column names, then rows."), source=str(path))
    used = [i for i, name in enumerate(rows[0]) if name]
    for row, line in zip(rows, lines, strict=True):
        place = _("{file}, line {line}", file=path, line=line)
        if len(row) <= used[-1]:
            raise InputError(_("This row has fewer cells than there are columns."), source=place)
        if any(cell for i, cell in enumerate(row) if i not in used):
            raise InputError(_("This row has a value in a column with no name."), source=place)
    columns, *body = (tuple(row[i] for i in used) for row in rows)
    if len(set(columns)) < len(columns):
        raise InputError(_("Two columns have the same name."), source=str(path))
    return Table(str(path), columns, tuple(body), tuple(lines[1:]), _decimal_marks(rows))
