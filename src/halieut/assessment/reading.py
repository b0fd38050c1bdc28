"""From the user's files to one series of years, with an account of how they were read."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np

from halieut.assessment.columns import (
    Column,
    Sheet,
    choose_columns,
    columns_of,
    holds_years,
    require_column,
    year_column,
)
from halieut.assessment.headings import Role, guess, is_known, unit_of
from halieut.assessment.joining import joined
from halieut.assessment.options import RepeatedYears, flag, require_choice
from halieut.assessment.series import Caution, Series, year_list
from halieut.assessment.standard_errors import error_columns
from halieut.core.arrays import Floats, Integers
from halieut.core.errors import InputError, shown
from halieut.core.messages import N_, _, listed
from halieut.files.examples import FOLDER
from halieut.files.tables import AmbiguityError, Decimal, TableSource, Upload, read_tables
from halieut.files.tables.numbers import is_missing

MAX_YEARS, MAX_INDICES = 500, 50
_SMALLEST, _LARGEST = 1e-30, 1e30
ROLES = {
    "year": N_("Year"),
    "catch": N_("Catch"),
    "effort": N_("Effort"),
    "index": N_("Index of abundance"),
    "error": N_("Standard error"),
    "unused": N_("Not used"),
}
_SEASON = re.compile(r"([0-9]{4}) ?[-/–] ?([0-9]{2}|[0-9]{4})")
_YEAR_AMONG_MORE = (
    re.compile(r"([0-9]{4})(?:[-/.][0-9]{1,2}){2}(?:[ T].*)?"),
    re.compile(r"(?:[0-9]{1,2}[-/.]){2}([0-9]{4})(?: .*)?"),
    re.compile(r"([0-9]{4}) ?(?:\*+|\(\w+\.?\))"),  # marked as provisional
)


@dataclass(frozen=True)
class Layout:
    """What the user says of the files, where their names and numbers leave a doubt."""

    year: str | None = None
    catch: Sequence[str] = ()
    effort: Sequence[str] = ()
    index: Sequence[str] = ()
    sheet: Sequence[str] = ()
    decimal: Decimal | None = None
    repeated_years: RepeatedYears | None = None


class Use(NamedTuple):
    role: str  # a key of ROLES
    column: str
    source: str


@dataclass(frozen=True)
class Reading:
    """Which column was taken for what, and all that was skipped or assumed."""

    columns: tuple[Use, ...]
    notes: tuple[str, ...]


def example_series() -> dict[str, Path]:
    return {path.stem: path for path in sorted((FOLDER / "data").glob("*.csv"))}


def _sheets(source: TableSource, layout: Layout) -> Iterator[tuple[Sheet, bool]]:
    """Each table, and whether it is in a workbook."""
    name, example = "", None
    if isinstance(source, Upload):
        name = Path(source.name).stem
    elif isinstance(source, str | os.PathLike):
        name = Path(source).stem
        if not os.path.isfile(source):  # noqa: PTH113 - unlike pathlib, never raises on a wild name
            example = example_series().get(os.fspath(source))
            if not example and not os.path.exists(source):  # noqa: PTH110
                cause = _(
                    "There is no such file. The series that come with Halieut are: {names}.",
                    names=", ".join(example_series()),
                )
                raise InputError(cause, source=os.fspath(source))
    named = {layout.year, *layout.catch, *layout.effort, *layout.index}
    tables = read_tables(
        example or source,
        sheets=layout.sheet,
        decimal=layout.decimal,
        expects=lambda heading: heading in named or is_known(heading),
    )
    for sheet, table in tables.items():
        table = replace(table, source=name) if example else table
        first = guess(table.columns[0])
        has_year_row = first and first.role == "year" and table.columns[-1].isdecimal()
        if holds_years(table.columns[1:]) or (has_year_row and is_known(table.text(0, 0))):
            table = table.turned
        is_alone = len(tables) == 1
        hint = sheet if is_known(sheet) or not is_alone else name
        yield Sheet(table, hint, is_alone or bool(layout.sheet)), bool(sheet)


class _Reader:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.notes: list[str] = []
        self._forms_noted: set[tuple[Column, re.Pattern[str]]] = set()

    def note(self, place: str, cause: str) -> None:
        self.notes.append(_("{place}: {cause}", place=place, cause=cause))

    def _year(self, column: Column, row: int) -> int:
        table, text = column.sheet.table, column.sheet.table.text(row, column.position)
        found = _SEASON.fullmatch(text)
        if not (found and (int(found[2]) - int(found[1])) % 100 == 1):
            found = next(filter(None, (form.fullmatch(text) for form in _YEAR_AMONG_MORE)), None)
        if found:
            year = int(found[1])
            if (column, found.re) not in self._forms_noted:
                self._forms_noted.add((column, found.re))
                cause = _(
                    "{text} was read as year {year}, and the others likewise.",
                    text=shown(text),
                    year=year,
                )
                self.note(table.place(row, column.position), cause)
            return year
        # A spreadsheet may set off a year's thousands.
        if found := re.fullmatch(r"([0-9]{1,4}|[12][\s,.'][0-9]{3})([.,]0{1,2})?", text):
            return int(re.sub(r"\D", "", found[1]))
        cause = _("A year is needed, not {value}.", value=shown(text))
        raise InputError(cause, source=table.place(row, column.position))

    def rows_by_year(self, column: Column) -> dict[int, list[int]]:
        table, choice = column.sheet.table, self.layout.repeated_years
        rows: dict[int, list[int]] = {}
        for row, cells in enumerate(table.rows):
            if all(map(is_missing, cells)):
                self.note(table.place(row), _("This row holds no value."))
                continue
            year = self._year(column, row)
            if year in rows and choice is None:
                cause = _(
                    "Year {year} is also at {place}. Mend the file, or choose with"
                    " --repeated-years sum, first or last.",
                    year=year,
                    place=table.place(rows[year][0]),
                )
                raise InputError(cause, source=table.place(row, column.position))
            rows.setdefault(year, []).append(row)
        if choice and (repeated := sorted(year for year in rows if len(rows[year]) > 1)):
            message = {
                "sum": N_("In {years}, catch and effort were added up, and indices averaged."),
                "first": N_("In {years}, only the first row was read."),
                "last": N_("In {years}, only the last row was read."),
            }[choice]
            self.note(table.source, _(message, years=year_list(repeated)))
        kept = {"first": slice(1), "last": slice(-1, None)}.get(choice or "", slice(None))
        return {year: own[kept] for year, own in rows.items()}

    def standard_errors(
        self, column: Column, year: Column, rows: dict[Sheet, dict[int, list[int]]], years: Integers
    ) -> dict[int, float]:
        """Most fits do without them, so a column that cannot be read is only left out."""
        try:
            if column.sheet not in rows:
                rows[column.sheet] = self.rows_by_year(year)
            values = _yearly([column], rows, years, "index")
        except InputError as error:
            self.notes.append(_("Standard errors were left out. {cause}", cause=str(error)))
            return {}
        return {int(y): float(v) for y, v in zip(years, values, strict=True) if not np.isnan(v)}


def _amount(column: Column, row: int) -> float | None:
    table = column.sheet.table
    value = table.number(row, column.position)
    if value and not _SMALLEST <= value <= _LARGEST:
        message = N_("{value} is out of range.")
        if value < 0:
            message = N_("{value} is negative. If the value is missing, leave the cell empty.")
        cause = _(message, value=shown(table.text(row, column.position)))
        raise InputError(cause, source=table.place(row, column.position))
    return value


def _yearly(
    columns: Sequence[Column], rows: dict[Sheet, dict[int, list[int]]], years: Integers, role: Role
) -> Floats:
    """The total of some columns in each year; for an index, the mean."""
    values = np.full(len(years), np.nan)
    for position, year in enumerate(years):
        cells = [(c, row) for c in columns for row in rows[c.sheet].get(year, ())]
        amounts = [_amount(*cell) for cell in cells]
        if not (known := [amount for amount in amounts if amount is not None]):
            continue
        if role != "index" and None in amounts:
            column, row = cells[amounts.index(None)]
            cause = _("This value is missing from a total. Write 0 if there was none.")
            raise InputError(cause, source=column.sheet.table.place(row, column.position))
        values[position] = sum(known) / (len(known) if role == "index" else 1)
    return values


def _year_columns(sheets: list[Sheet], name: str | None) -> dict[Sheet, Column]:
    if name is not None:
        require_column(name, "year", [column for sheet in sheets for column in columns_of(sheet)])
    found = {sheet: column for sheet in sheets if (column := year_column(sheet, name))}
    for sheet in sheets:
        if sheet not in found and (sheet.was_asked_for or not found):
            cause = _(
                "No column seems to hold the year. Name it with --year. The columns are: {names}.",
                names=", ".join(map(shown, sheet.table.columns[:40])),
            )
            raise InputError(cause, source=sheet.table.source)
    return found


def _require_enough(chosen: dict[Role, list[Column]], sheets: list[Sheet], source: str) -> None:
    if sum(map(bool, chosen.values())) < 2:
        cause = _(
            "Two of catch, effort and CPUE (or another index) are needed. Name the columns with"
            " {options}. The columns are: {names}.",
            options=", ".join(flag(role) for role, columns in chosen.items() if not columns),
            names=", ".join([shown(n) for sheet in sheets for n in sheet.table.columns][:40]),
        )
        raise InputError(cause, source=source)
    if len(chosen["index"]) > (most := MAX_INDICES if chosen["catch"] else 1):
        cause = _(
            "There are {count} indices, and the most here is {most}. Choose with --index.",
            count=len(chosen["index"]),
            most=most,
        )
        raise InputError(cause, source=source)


def _span(rows: dict[Sheet, dict[int, list[int]]], source: str) -> Integers:
    listed_years = [year for by_year in rows.values() for year in by_year] or [0]
    first, last = min(listed_years), max(listed_years)
    if last - first >= MAX_YEARS:
        cause = _(
            "The years run from {first} to {last}; the limit is {most} years. Is one mistyped?",
            first=first,
            last=last,
            most=MAX_YEARS,
        )
        raise InputError(cause, source=source)
    return np.arange(first, last + 1)


def _read(sources: Sequence[TableSource], layout: Layout) -> tuple[Series, Reading, list[Caution]]:
    opened = dict(pair for source in sources for pair in _sheets(source, layout))
    if layout.sheet and not any(opened.values()):
        raise InputError(_("Only a workbook has sheets."), source=flag("sheet"))
    sheets, reader = list(opened), _Reader(layout)
    source = listed(sheet.table.source for sheet in sheets)
    reader.notes += [note for sheet in sheets for note in sheet.table.notes]
    year_of = _year_columns(sheets, layout.year)
    asked: dict[Role, Sequence[str]] = {
        "catch": layout.catch,
        "effort": layout.effort,
        "index": layout.index,
    }
    chosen = choose_columns(list(year_of), list(year_of.values()), asked)
    _require_enough(chosen, sheets, source)
    roles: dict[Column, str] = {c: role for role, columns in chosen.items() for c in columns}
    rows = {s: reader.rows_by_year(year_of[s]) for s in dict.fromkeys(c.sheet for c in roles)}
    years = _span(rows, source)

    names = [column.name for column in chosen["index"]]
    named = {c.name if names.count(c.name) == 1 else c.place: c for c in chosen["index"]}
    indices = {name: _yearly([column], rows, years, "index") for name, column in named.items()}
    named |= {role: chosen[role][0] for role in ("catch", "effort") if len(chosen[role]) == 1}
    free = [c for s in year_of for c in columns_of(s) if c not in roles and c != year_of[s]]
    errors = {}
    for name, column in error_columns(free, named).items():
        if values := reader.standard_errors(column, year_of[column.sheet], rows, years):
            errors[name], roles[column] = values, "error"
    if errors:
        reader.notes.append(_("Standard errors weigh the years in a state-space fit only."))
    in_use = dict.fromkeys(column.sheet for column in roles)
    roles = {year_of[sheet]: "year" for sheet in in_use} | roles
    catch, effort = (
        _yearly(chosen[role], rows, years, role) if chosen[role] else None
        for role in ("catch", "effort")
    )
    series, notes, cautions = joined(years, catch, effort, indices, source)
    catch_unit, effort_unit = (_unit(chosen[role]) for role in ("catch", "effort"))
    unused = [c for sheet in sheets for c in columns_of(sheet) if c not in roles]
    cautions += [
        Caution(N_("Nothing was taken from {source}."), source=sheet.table.source)
        for sheet in sheets
        if sheet.was_asked_for and sheet not in in_use
    ]
    uses = (
        Use(role, column.name, column.sheet.table.source)
        for column, role in (roles | dict.fromkeys(unused, "unused")).items()
    )
    series = replace(series, catch_unit=catch_unit, effort_unit=effort_unit, errors=errors)
    return series, Reading(tuple(uses), (*reader.notes, *notes)), cautions


def _unit(columns: Sequence[Column]) -> str:
    units = {unit.lower(): unit for column in columns if (unit := unit_of(column.name))}
    if len(units) > 1:
        cause = _("Columns in {units} cannot be added up.", units=listed(map(shown, units)))
        raise InputError(cause, source=columns[0].sheet.table.source)
    return next(iter(units.values()), "")


def read_series(
    sources: Sequence[TableSource], layout: Layout
) -> tuple[Series, Reading, list[Caution]]:
    """Join the tables on the year. The cautions are about gaps and oddities in the data."""
    if not sources:
        cause = _(
            "Give a file of catch and effort, or one of these series: {names}.",
            names=", ".join(example_series()),
        )
        raise InputError(cause)
    if layout.repeated_years is not None:
        require_choice("repeated_years", layout.repeated_years, get_args(RepeatedYears))
    try:
        return _read(sources, layout)
    except AmbiguityError as error:
        hint = _("Or give its decimal mark: --decimal comma or --decimal point.")
        if error.option == "sheet":
            hint = _("Name the sheet with --sheet.")
        raise InputError(f"{error.cause} {hint}", source=error.source) from None
