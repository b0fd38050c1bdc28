"""Choose the columns of year, catch, effort and indices among the user's tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from halieut.assessment.headings import Role, bare, guess, words
from halieut.assessment.options import flag
from halieut.core.errors import InputError, Origin, inside, require_known, shown
from halieut.core.messages import N_, _, listed
from halieut.files.tables import Table
from halieut.files.tables.numbers import as_text, is_missing, is_number, readings


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table, and the name of its file or sheet, which may say what it holds."""

    table: Table
    name: str
    was_asked_for: bool = True  # false of a sheet that is only one of several in its workbook

    @property
    def hint(self) -> Role | None:
        found = guess(self.name)
        return found.role if found and found.is_sure else None


class Column(NamedTuple):
    sheet: Sheet
    position: int

    @property
    def name(self) -> str:
        return self.sheet.table.columns[self.position]

    @property
    def place(self) -> str:
        return _("{place}, column {name}", place=self.sheet.table.source, name=shown(self.name))

    @property
    def filled(self) -> list[str | float]:
        cells = (row[self.position] for row in self.sheet.table.rows)
        return [cell for cell in cells if not is_missing(cell)]


def columns_of(sheet: Sheet) -> list[Column]:
    return [Column(sheet, position) for position in range(len(sheet.table.columns))]


def _called(name: str, columns: Sequence[Column]) -> list[Column]:
    for form in (str, words, bare):
        if found := [column for column in columns if form(column.name) == form(name)]:
            return found
    return []


def require_column(name: str, role: Role, columns: Sequence[Column]) -> list[Column]:
    if not (found := _called(name, columns)):
        with inside(origin=Origin(flag(role))):
            require_known(name, (column.name for column in columns), N_("The column"))
    return found


def _named(names: Sequence[str], role: Role, columns: Sequence[Column]) -> list[Column]:
    chosen: list[Column] = []
    for name in names:
        found = require_column(name, role, columns)
        chosen += found if role == "index" else _only(role, found)
    return list(dict.fromkeys(chosen))


def _counts_rows(column: Column) -> bool:
    """pandas calls its row numbers "index"."""
    texts = list(map(as_text, column.filled))
    return any(texts == list(map(str, range(first, first + len(texts)))) for first in (0, 1))


def _guessed(role: Role, columns: Sequence[Column]) -> list[Column]:
    columns = [c for c in columns if not (c.name == "index" and _counts_rows(c))]
    found = {c: one for c in columns if (one := guess(c.name)) and one.role == role and c.filled}
    return [column for column, one in found.items() if one.is_sure] or list(found)


def _only(role: Role, found: list[Column]) -> list[Column]:
    if len(found) < 2:
        return found
    sources = list(dict.fromkeys(column.sheet.table.source for column in found))
    names = [shown(column.name) for column in found]
    message = N_("More than one column could be meant: {names}. Choose with {option}.")
    if len(set(names)) < len(names):
        message = N_("More than one table has the column {name}. Give one file, or use --sheet.")
    elif role != "year":
        message = N_(
            "More than one column could be meant: {names}. Choose with {option}, or repeat it to"
            " add them up."
        )
    cause = _(message, names=listed(names), name=names[0], option=flag(role))
    raise InputError(cause, source=" ; ".join(sources))


def holds_years(cells: Sequence[str | float]) -> bool:
    values = [next(iter(readings(cell).values()), 0.0) for cell in cells]
    return len(set(values)) > 1 and all(1800 <= v <= 2200 and v.is_integer() for v in values)


def year_column(sheet: Sheet, name: str | None) -> Column | None:
    """By its name; else the first column, if it has no other role and holds years."""
    columns = columns_of(sheet)
    found = _only("year", (_called(name, columns) if name else []) or _guessed("year", columns))
    first = columns[0]
    if not found and (first.name == "index" or not guess(first.name)) and holds_years(first.filled):
        return first
    return found[0] if found else None


def _by_their_file(sheets: Sequence[Sheet], free: Sequence[Column]) -> dict[Role, list[Column]]:
    """Columns named after fleets, say, in a table that holds nothing else."""
    found: dict[Role, list[Column]] = {"catch": [], "effort": [], "index": []}
    for sheet in sheets if len(sheets) > 1 else ():
        own = [column for column in free if column.sheet is sheet]
        roles = {one.role for column in own if (one := guess(column.name))} - {"error"}
        role = sheet.hint or ("index" if sheet.was_asked_for else None)
        if role in found and not roles and len(own) == len(sheet.table.columns) - 1:
            found[role] += [c for c in own if any(map(is_number, c.filled)) and not guess(c.name)]
    names = [column.name for column in found["index"]]
    for column in found["index"]:
        if names.count(column.name) > 1 and column.sheet.hint != "index":
            cause = _(
                "Another table has this column too, and this one may not hold an index. Leave it"
                " out, or name the columns with --index."
            )
            raise InputError(cause, source=column.place)
    return found


def choose_columns(
    sheets: Sequence[Sheet], years: Sequence[Column], asked: dict[Role, Sequence[str]]
) -> dict[Role, list[Column]]:
    """The columns that the user named, then those that their names give away."""
    free = [
        column
        for sheet in sheets
        for column in columns_of(sheet)
        if column not in years and not (sheet.hint == "error" and len(sheets) > 1)
    ]
    chosen = {role: _named(names, role, free) for role, names in asked.items()}
    taken = [column for columns in chosen.values() for column in columns]
    for column in taken:
        if taken.count(column) > 1:
            raise InputError(_("This column is given for two things."), source=column.place)
    free = [column for column in free if column not in taken]
    unnamed = None
    for role, names in asked.items():
        if not names:
            unnamed = unnamed or _by_their_file(sheets, free)
            found = _guessed(role, free)
            chosen[role] = found + unnamed[role] if role == "index" else found or unnamed[role]
            if role != "index":
                _only(role, chosen[role])
    return chosen
