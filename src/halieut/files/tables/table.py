"""A table that has been found in a file: its cells, where each lies, and what was assumed."""

from dataclasses import dataclass, replace
from functools import cached_property

from halieut.core.errors import InputError, shown
from halieut.core.messages import _
from halieut.files.tables.grid import line_place
from halieut.files.tables.numbers import Cell, as_text, is_ambiguous, is_missing, readings


class AmbiguityError(InputError):
    """The file can be read in two ways. `option` is the reader's argument that settles it."""

    def __init__(self, cause: str, source: str, option: str) -> None:
        super().__init__(cause, source=source)
        self.option = option


@dataclass(frozen=True)
class Table:
    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    lines: tuple[int, ...]
    decimal_marks: tuple[str, ...]  # by column, for a cell such as 1,234; "" if it is not known
    notes: tuple[str, ...] = ()  # all that was skipped or assumed, to be shown to the user
    upright: "Table | None" = None  # the table as the file has it, if this one is turned

    def place(self, row: int, column: int | None = None) -> str:
        if self.upright:
            if column:
                return self.upright.place(column - 1, row + 1)
            name = shown(self.upright.columns[row + 1])
            return _("{place}, column {name}", place=self.source, name=name)
        if column is None:
            return line_place(self.source, self.lines[row])
        return _("{place}, column {name}", place=self.place(row), name=shown(self.columns[column]))

    def text(self, row: int, column: int) -> str:
        return as_text(self.rows[row][column])

    def number(self, row: int, column: int) -> float | None:
        """A cell's number, or None if it is empty or marked as missing."""
        cell = self.rows[row][column]
        if is_missing(cell):
            return None
        if not (values := readings(cell)):
            cause = _("A number is needed, not {value}.", value=shown(cell))
            raise InputError(cause, source=self.place(row, column))
        if not is_ambiguous(cell):
            return next(iter(values.values()))
        if self.upright and column:
            return self.upright.number(column - 1, row + 1)
        if not (mark := self.decimal_marks[column]):
            cause = _(
                "{value} may hold a decimal mark or a thousands separator. Write it without the"
                " separator, or add a 0 at the end.",
                value=shown(cell),
            )
            raise AmbiguityError(cause, self.place(row, column), "decimal")
        return values[mark]

    @cached_property
    def turned(self) -> "Table":
        """Rows for columns: the first column gives the names."""
        names, *rows = zip(self.columns, *self.rows, strict=True)
        return replace(
            self,
            columns=tuple(map(as_text, names)),
            rows=tuple(rows),
            lines=(),
            decimal_marks=("",) * len(names),
            upright=self,
        )
