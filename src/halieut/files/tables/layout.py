"""Find the table in a grid: its line of names, its rows, and what lies around them."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from halieut.core.errors import InputError, shown
from halieut.core.messages import N_, _
from halieut.files.tables.grid import Grid, Row, line_place, require_size
from halieut.files.tables.numbers import (
    MARKS,
    Cell,
    Decimal,
    as_text,
    is_ambiguous,
    is_number,
    is_words,
    marks_shown,
    readings,
)
from halieut.files.tables.table import Table

Expects = Callable[[str], object]  # true of the column names that the caller is looking for

_LINES_SEARCHED, _ROWS_SAMPLED, _NOTES_OF_A_KIND = 200, 30, 10
_RULE = re.compile(r"[-=_:+ ]{3,}")
_UNIT = re.compile(r"[(\[].*[)\]]|t|kg|tonnes?|tons?|days?|jours?|ans?|\w+/\w+|%", re.IGNORECASE)
_TOTAL = re.compile(
    r"(grand |sous.|sub.?)?(tota(l|ls|ux)|sommes?|sum|cumul|ensemble|moyennes?|mean|average)\b.*",
    re.IGNORECASE,
)
_REMARK = re.compile(r"#|\*|(sources?|notes?|nb|n\.b\.|remarques?)\s*:", re.IGNORECASE)


class NoTableError(InputError):
    """There is no line of names with rows under it."""


def _words(row: Row) -> str:
    return shown(" ".join(as_text(row.cells[column]) for column in row.filled))


def _values(cells: Sequence[Cell]) -> list[float]:
    return [min(values.values(), key=abs) for cell in cells if (values := readings(cell))]


def _could_be_names(row: Row) -> bool:
    """Words, or words and then a run of months or years."""
    steps = {b - a for a, b in pairwise(_values(row.cells))}
    has_numbers = any(map(is_number, row.cells))
    return is_words(row.cells[row.filled[0]]) and (not has_numbers or steps in ({1}, {-1}))


def _is_units(row: Row) -> bool:
    cells = [as_text(row.cells[column]) for column in row.filled]
    units = [cell for cell in cells if _UNIT.fullmatch(cell)]
    return 2 * len(units) > len(cells) and not any(map(is_number, cells))


def _is_title(row: Row, below: list[Row]) -> bool:
    """Whether better names follow: a full row of words, before any row of data."""
    widest = max(len(other.filled) for other in below)
    for index, (before, other) in enumerate(pairwise([row, *below[:-1]])):
        if not is_words(other.cells[other.filled[0]]):
            return False
        if any(map(is_number, other.cells)) or _is_units(other) or len(other.filled) < widest:
            continue
        after = below[index + 1 : index + 4]
        if not any(is_words(cell) for one in after for cell in one.cells):
            return True
        is_set_off = other.line > before.line + 1 or len(other.filled) != len(row.filled)
        if index == 0 and is_set_off and any(map(is_number, after[0].cells)):
            return True
    return False


def _find_header(rows: list[Row], expects: Expects | None) -> int | None:
    """The first row, of those that look most like the names of the rows under them."""

    def merit(index: int) -> tuple[int, bool, bool, bool, bool]:
        row, below = rows[index], rows[index + 1 : index + 1 + _ROWS_SAMPLED]
        named = set(row.filled)
        known = sum(bool(expects(as_text(row.cells[c]))) for c in named) if expects else 0
        spare = len(named) > 1  # one more column may hold row names
        covers = sum(len(set(r.filled) - named) <= spare for r in below) >= 0.6 * len(below)
        is_wide = 2 * sum(len(other.filled) > len(named) for other in below) <= len(below)
        is_numbered = all(is_number(other.at(0)) for other in below[:3])
        return known * covers, covers, not _is_title(row, below), is_wide or is_numbered, spare

    searched = range(min(len(rows) - 1, _LINES_SEARCHED))
    candidates = [i for i in searched if _could_be_names(rows[i]) and not _is_units(rows[i])]
    if not candidates:
        return None
    best = max(candidates, key=merit)
    # Names that come after rows of the same shape are a row gone wrong, not the header.
    rows_above = sum(
        len(row.filled) >= len(rows[best].filled) > 1 and not any(map(is_words, row.cells))
        for row in rows[:best]
    )
    return None if rows_above > 1 else best


class _Finder:
    """Takes a grid apart, and notes all that it leaves out."""

    def __init__(self, grid: Grid, expects: Expects | None) -> None:
        self.grid = grid
        self.notes: list[str] = []
        self._wants_numbers = expects is not None
        self._counts: dict[str, int] = {}
        rows = [
            row
            for row in grid.rows
            if not all(isinstance(c, str) and (not c or _RULE.fullmatch(c)) for c in row.cells)
        ]
        at = 0 if grid.is_bare and len(rows) > 1 else _find_header(rows, expects)
        if at is None:
            cause = _("A table needs a line of column names, then rows.")
            raise NoTableError(cause, source=grid.source)
        self._skip(rows[:at], N_("Above the table, and not read: {text}."))
        self.header, self.body = rows[at], rows[at + 1 :]
        self.names = {
            c: " ".join(as_text(self.header.cells[c]).split()) for c in self.header.filled
        }
        first = self.header.filled[0]
        self.names[first] = self.names[first].removeprefix("#").strip() or "#"

    def note(self, rows: Sequence[Row], message: str, **values: object) -> None:
        count = self._counts[message] = self._counts.get(message, 0) + 1
        first, last, source = rows[0].line, rows[-1].line, self.grid.source
        place = line_place(source, first)
        if last > first:
            place = _("{file}, lines {first} to {last}", file=source, first=first, last=last)
        if count <= _NOTES_OF_A_KIND:
            cause = _(message, **values)
            if count == _NOTES_OF_A_KIND:
                cause += " " + _("Later lines like this one are not listed.")
            self.notes.append(_("{place}: {cause}", place=place, cause=cause))

    def _skip(self, rows: Sequence[Row], message: str) -> None:
        if rows:
            self.note(rows, message, text=_words(rows[0]))

    def _error(self, row: Row, cause: str) -> InputError:
        return InputError(cause, source=line_place(self.grid.source, row.line))

    def take_units(self) -> None:
        """A row of units under the names, or of other words that leave the first column empty."""
        if len(self.body) < 2 or any(map(is_number, self.body[0].cells)):
            return
        units, after = self.body[:2]
        is_gloss = units.at(min(self.names)) == "" and all(
            is_words(units.cells[c]) and is_number(after.at(c)) for c in units.filled
        )
        fits = all(c in self.names and not is_words(after.at(c)) for c in units.filled)
        if fits and (is_gloss or _is_units(units)):
            for column in units.filled:
                self.names[column] += f" ({as_text(units.cells[column]).strip('()[]')})"
            self.note([self.body.pop(0)], N_("Read as the units of the columns."))

    def _has_no_room_for_row_names(self) -> bool:
        """R may write one name fewer than cells. An unquoted decimal comma looks much the same."""
        grid, width = self.grid, len(self.header.cells)
        if not grid.delimiter or any(len(row.cells) != width + 1 for row in self.body):
            return False
        is_quoted = all(row.line in grid.quoted_lines for row in self.body)
        is_counted = _values([row.cells[0] for row in self.body]) == [*range(1, len(self.body) + 1)]
        is_last_used = any(row.cells[-1] for row in self.body)
        return is_last_used and (is_quoted or (is_counted and grid.delimiter != ","))

    def take_row_names(self) -> None:
        """R and pandas write a first column with no name."""
        if self._has_no_room_for_row_names():
            self.names = {column + 1: name for column, name in self.names.items()}
            self.header = Row(self.header.line, ("", *self.header.cells))
        column = min(self.names) - 1
        cells = [row.at(column) for row in self.body] if column >= 0 else []
        if not cells or 2 * cells.count("") > len(cells):
            return
        values = _values(cells)
        if (
            len(set(values)) == len(cells)
            and all(v.is_integer() for v in values)
            and (min(values) < 1000)
        ):
            self.body = [
                Row(row.line, (*row.cells[:column], "", *row.cells[column + 1 :]))
                for row in self.body
            ]
            self.note(self.body, N_("The first column has no name, and was taken for row numbers."))
            self.body = [row for row in self.body if row.filled]
        else:
            self.names = {column: ""} | self.names

    def drop_remarks(self) -> None:
        """Totals, repeated names, and notes among or under the rows."""
        key, sample = min(self.names), self.body[:_ROWS_SAMPLED]
        numeric = [
            column
            for column in self.names
            if sum(is_number(r.at(column)) for r in sample)
            > sum(is_words(r.at(column)) for r in sample)
        ]
        if self._wants_numbers and numeric:
            key = numeric[0]
        rows = self.body
        last_sound = next(
            (
                index
                for index, row in reversed(list(enumerate(rows)))
                if any(is_number(row.at(c)) for c in numeric)
                and not any(is_words(row.at(c)) for c in numeric)
            ),
            len(rows),
        )
        self.body = []
        for index, row in enumerate(rows):
            is_plain = is_number(row.at(key)) and not any(is_words(row.at(c)) for c in numeric)
            if is_plain and index < last_sound:
                self.body.append(row)
                continue
            first = row.cells[row.filled[0]]
            is_apart = index > 0 and row.line > rows[index - 1].line + 1
            has_words = any(map(is_words, row.cells[: key + 1]))
            is_misfit = key in numeric and has_words and not is_number(row.at(key))
            is_prose = not any(map(is_number, row.cells)) and (is_misfit or len(row.filled) == 1)
            if row.cells == self.header.cells:
                self.note([row], N_("The column names are repeated here, and were skipped."))
            elif self._is_total(row, numeric, is_misfit, is_last=index >= last_sound):
                self._skip([row], N_("Taken for a total, and not read: {text}."))
            elif index > last_sound and is_apart and (is_misfit or is_prose) and key in numeric:
                self._skip(rows[index:], N_("Below the table, and not read: {text}."))
                break
            elif (is_misfit and is_prose and (len(row.filled) == 1 or index > last_sound)) or (
                (is_misfit or (is_prose and len(self.names) > 1)) and _REMARK.match(as_text(first))
            ):
                self._skip([row], N_("Taken for a note, and not read: {text}."))
            else:
                self.body.append(row)

    def _is_total(self, row: Row, numeric: list[int], is_misfit: bool, *, is_last: bool) -> bool:
        """Among numbers the word is enough. Where it could be a name, the sums must agree."""
        key = min(self.names)
        is_labelled = bool(_TOTAL.fullmatch(as_text(row.cells[row.filled[0]])))
        is_among_numbers = any(_TOTAL.fullmatch(as_text(row.at(column))) for column in numeric)
        if is_among_numbers or (is_labelled and is_misfit):
            return True
        is_unlabelled = row.at(key) == "" and not any(map(is_words, row.cells))
        if not (is_last and len(self.body) > 1 and (is_labelled or is_unlabelled)):
            return False
        if is_unlabelled and any(other.at(key) == "" for other in self.body):
            return False
        return any(
            total and math.isclose(total, sum(_values([r.at(c) for r in self.body])), rel_tol=1e-6)
            for c in self.names
            for total in _values([row.at(c)])
        )

    def check_rows(self) -> None:
        if not self.body:
            cause = _("A table needs a line of column names, then rows.")
            raise NoTableError(cause, source=self.grid.source)
        delimiter, last = self.grid.delimiter, max(self.names)
        for row in self.body:
            if len(row.cells) <= last:
                if delimiter == " ":
                    cause = _(
                        "This row has fewer cells than there are columns. Write NA where a value"
                        " is missing."
                    )
                    raise self._error(row, cause)
                self.note([row], N_("This row is short: its last columns were read as empty."))
            for column in row.filled:
                if column in self.names:
                    continue
                # A delimiter inside a value pushes the rest of its row out of place.
                is_pushed = (
                    column == last + 1
                    and delimiter
                    and (is_number(row.cells[column]) or column >= len(self.header.cells))
                )
                if is_pushed or (column < last and is_number(row.cells[column])):
                    cause = _(
                        "{value} is in a column with no name. Name the column, or check this"
                        " row's separators.",
                        value=shown(as_text(row.cells[column])),
                    )
                    raise self._error(row, cause)
                message = N_("In a column with no name, and not read: {text}.")
                self.note([row], message, text=shown(as_text(row.cells[column])))
        seen: set[str] = set()
        for name in self.names.values():
            if name in seen:
                cause = _("Two columns are called {name}. Rename one.", name=shown(name))
                raise self._error(self.header, cause)
            seen.add(name)

    def decimal_marks(self, decimal: Decimal | None) -> Iterator[str]:
        """What 1,234 means in each column: the column's other numbers tell, else the file's."""
        columns = [[row.at(column) for row in self.body] for column in self.names]
        own_marks = [marks_shown(cells) for cells in columns]
        in_file = set[str]().union(*own_marks)
        for name, cells, own in zip(self.names.values(), columns, own_marks, strict=True):
            doubtful = next((i for i, cell in enumerate(cells) if is_ambiguous(cell)), None)
            if decimal or doubtful is None:
                yield MARKS[decimal] if decimal else ""
                continue
            marks, cell = own or in_file, as_text(cells[doubtful])
            has_comma = any("," in as_text(other) for other in cells)
            if not marks and not has_comma and self.grid.delimiter != ";":
                marks = {"."}
            mark = next(iter(marks)) if len(marks) == 1 else ""
            if mark and mark not in cell:
                message = N_(
                    "In column {name}, {text} was read as {value}, since other numbers have"
                    " another decimal mark."
                )
                value = as_text(readings(cell)[mark])
                self.note(
                    [self.body[doubtful]], message, name=shown(name), text=shown(cell), value=value
                )
            yield mark


def find_table(grid: Grid, decimal: Decimal | None, expects: Expects | None) -> Table:
    finder = _Finder(grid, expects)
    require_size(len(finder.body) * len(finder.names), grid.source)  # short rows are padded
    if not grid.is_bare:
        finder.take_units()
        finder.take_row_names()
    finder.drop_remarks()
    finder.check_rows()
    marks = tuple(finder.decimal_marks(decimal))
    return Table(
        grid.source,
        tuple(finder.names.values()),
        tuple(tuple(row.at(column) for column in finder.names) for row in finder.body),
        tuple(row.line for row in finder.body),
        marks,
        tuple(finder.notes),
    )
