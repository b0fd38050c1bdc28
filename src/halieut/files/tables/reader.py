"""Read a table from a text file, a workbook or a DataFrame."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from halieut.core.errors import InputError, Origin, inside, require_known, shown
from halieut.core.messages import N_, _, listed
from halieut.files.tables import workbooks
from halieut.files.tables.delimited import text_grid
from halieut.files.tables.grid import Grid, Row, require_size, tidy
from halieut.files.tables.layout import Expects, NoTableError, find_table
from halieut.files.tables.numbers import MARKS, Decimal
from halieut.files.tables.table import AmbiguityError, Table
from halieut.files.text import decode, read_bytes

if TYPE_CHECKING:
    import pandas as pd


class Upload(NamedTuple):
    """A file that was sent, and is on no disk."""

    name: str
    content: bytes

    def __str__(self) -> str:
        return self.name


TableSource: TypeAlias = "str | os.PathLike[str] | Upload | pd.DataFrame"
SUFFIXES = (".csv", ".tsv", ".txt", *workbooks.SUFFIXES)


def _frame_grid(frame: "pd.DataFrame") -> Grid:
    """Rows are counted from 1. An index counts as a column if it has a name or holds years."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(_("Give a file or a DataFrame, not a {kind}.", kind=type(frame).__name__))
    require_size(frame.size, "DataFrame")
    index = frame.index
    is_counter = index.dtype.kind in "iu" and not (len(index) and index.min() >= 1000)
    if any(index.names) or not is_counter:
        frame = frame.reset_index(allow_duplicates=True)
    cells = [list(frame.columns), *frame.astype(object).where(frame.notna(), "").values.tolist()]
    rows = [Row(line, tuple(map(tidy, row))) for line, row in enumerate(cells)]
    return Grid("DataFrame", rows, is_bare=True)


def sheet_grid(sheet: workbooks.Sheet, file: str) -> Grid:
    source = _("{file}, sheet {name}", file=file, name=shown(sheet.name))
    return Grid(source, [Row(i, tuple(map(tidy, row))) for i, row in enumerate(sheet.cells, 1)])


def _sheet_tables(
    book: list[workbooks.Sheet],
    file: str,
    chosen: Sequence[str],
    decimal: Decimal | None,
    expects: Expects | None,
) -> dict[str, Table]:
    by_name = {sheet.name.strip().casefold(): sheet for sheet in book}
    tables: dict[str, Table] = {}
    for name in chosen:
        if (sheet := by_name.get(name.strip().casefold())) is None:
            with inside(origin=Origin(file)):
                require_known(name, [sheet.name for sheet in book], N_("The sheet"))
        else:
            tables[sheet.name] = find_table(sheet_grid(sheet, file), decimal, expects)
    if chosen:
        return tables
    left_out = []
    for sheet in book:
        grid = sheet_grid(sheet, file)
        words = {cell for row in grid.rows for cell in row.cells if isinstance(cell, str)}
        is_wanted = len(book) == 1 or not expects or any(map(expects, words))
        try:
            if is_wanted and not sheet.is_hidden:
                table = find_table(grid, decimal, expects)
                has_names = not expects or any(map(expects, table.columns))
                if len(book) == 1 or (has_names and len(table.columns) > 1):
                    tables[sheet.name] = table
        except NoTableError:
            pass
        if sheet.name not in tables and any(row.filled for row in grid.rows):
            left_out.append(shown(sheet.name))
    if not tables:
        cause = _("No sheet holds a line of the expected column names with rows under it.")
        raise AmbiguityError(cause, file, "sheet")
    if left_out:
        name, first = next(iter(tables.items()))
        cause = _("Sheets that were not read: {names}.", names=listed(left_out))
        note = _("{place}: {cause}", place=file, cause=cause)
        tables[name] = replace(first, notes=(note, *first.notes))
    return tables


def read_tables(
    source: TableSource,
    *,
    sheets: Sequence[str] = (),
    decimal: Decimal | None = None,
    expects: Expects | None = None,
) -> dict[str, Table]:
    """The tables of a workbook by sheet, or the one table of any other source, under "".

    `sheets` names those to read. `decimal` settles a number such as 1,234. `expects` tells the
    column names that the caller looks for, which helps to find the header and the right sheets.
    """
    if decimal is not None:
        require_known(decimal, MARKS, N_("The decimal mark"), ("decimal",))
    if isinstance(source, str | os.PathLike):
        source = Upload(str(Path(source)), read_bytes(Path(source)))
    if not isinstance(source, Upload):
        return {"": find_table(_frame_grid(source), decimal, expects)}
    file, content = source
    if workbooks.is_workbook(content):
        return _sheet_tables(workbooks.sheets_of(content, file), file, sheets, decimal, expects)
    return {"": find_table(text_grid(decode(content, file), file), decimal, expects)}


def read_table(
    source: TableSource,
    *,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    expects: Expects | None = None,
) -> Table:
    """The one table of a source. Its `notes` say what was skipped or assumed: show them."""
    sheets = () if sheet is None else (sheet,)
    tables = read_tables(source, sheets=sheets, decimal=decimal, expects=expects)
    if sheets and "" in tables:
        raise InputError(_("Only a workbook has sheets."), source=tables[""].source)
    if len(tables) > 1:
        cause = _("Several sheets hold a table: {names}.", names=listed(map(shown, tables)))
        raise AmbiguityError(cause, str(source), "sheet")
    return next(iter(tables.values()))
