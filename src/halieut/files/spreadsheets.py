"""Write tables for spreadsheets. A user's text stays text, even if it begins with `=`."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _as_text(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """UTF-8 with commas. An apostrophe goes before text that Excel would take for a formula."""
    safe = table.copy()
    for column in table.select_dtypes(exclude="number"):
        safe[column] = table[column].map(_as_text)
    safe.rename(columns=_as_text).to_csv(path, index=False, encoding="utf-8", lineterminator="\n")


def write_workbook(sheets: Mapping[str, pd.DataFrame], path: Path) -> None:
    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    # Writing through our own file makes a full disk an OSError, as it is everywhere else.
    with path.open("wb") as file:
        book = xlsxwriter.Workbook(file, options | {"tmpdir": str(path.parent)})
        heading = book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E3EEF2"}
        )
        large = book.add_format({"num_format": "#,##0"})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name[:31])
            sheet.freeze_panes(1, 0)
            sheet.set_row(0, 48)
            sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
            for column, (title, values) in enumerate(table.items()):
                longest = max((len(v) for v in values.head(200) if isinstance(v, str)), default=0)
                sheet.set_column(column, column, min(max(longest + 2, 17), 60))
                sheet.write_string(0, column, str(title), heading)
            for row, cells in enumerate(table.itertuples(index=False), 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif isinstance(cell, bool):
                        sheet.write_boolean(row, column, cell)
                    elif cell is not None and math.isfinite(cell):
                        is_large = isinstance(cell, float) and abs(cell) >= 1000
                        sheet.write_number(row, column, cell, large if is_large else None)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
