"""A file's cells as they lie, before the table is found among them."""

import datetime
import math
import numbers
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.files.tables.numbers import Cell

MAX_CELLS = 5_000_000
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))


class Row(NamedTuple):
    line: int  # counted from 1, as an editor or a spreadsheet shows it
    cells: tuple[Cell, ...]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell != ""]


@dataclass(frozen=True)
class Grid:
    source: str
    rows: list[Row]
    delimiter: str = ""  # none in a workbook; a space in aligned text
    quoted_lines: frozenset[int] = frozenset()  # those that start with a quote, as R writes them
    is_bare: bool = False  # the first row is known to hold the names


def line_place(source: str, line: int) -> str:
    return _("{file}, line {line}", file=source, line=line)


def tidy(value: object) -> Cell:
    """Any value as a number or as trimmed text."""
    if isinstance(value, str):
        if not value.isascii():
            value = unicodedata.normalize("NFC", value).translate(_INVISIBLE)
        return value.strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Real):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)


def require_size(cells: int, source: str) -> None:
    if cells > MAX_CELLS:
        cause = _(
            "The table spans more than {most} cells. Delete what lies far from it, or split it.",
            most=number(MAX_CELLS),
        )
        raise InputError(cause, source=source)
