"""Numbers as people type them, with any decimal mark and thousands separator."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

# A workbook's numbers stay numbers, and so are never ambiguous. An empty cell is "".
Cell = str | float
Decimal = Literal["point", "comma"]

MARKS: dict[Decimal, str] = {"point": ".", "comma": ","}
_MISSING = frozenset(
    {"", "-", "--", "–", "—", "−", ".", "..", "...", "…", "?", "na", "n/a", "#n/a", "n.a.", "<na>"}
    | {"nd", "n/d", "n.d.", "n.d", "nan", "null", "none", "\\n", "#div/0!"}
)
_EXPONENT = r"(?:[eE][+-]?[0-9]{1,3})?"


def _pattern(decimal: str, separator: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{separator}\s'’][0-9]{{3}})+"
    body = rf"(?:[0-9]+|{grouped})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+"
    return re.compile(rf"[+-]?(?:{body}){_EXPONENT}")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = re.compile(r"[0-9]{1,20}(\.([0-9]{1,2}|[0-9]{4,}))?")


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


@lru_cache(maxsize=4096)
def readings(cell: Cell) -> dict[str, float]:
    """A cell's value under each decimal mark with which it is a number."""
    if not isinstance(cell, str):
        return dict.fromkeys(_PATTERNS, cell) if math.isfinite(cell) else {}
    if _PLAIN.fullmatch(cell):  # most cells, and much quicker
        return {".": float(cell)} if "." in cell else dict.fromkeys(_PATTERNS, float(cell))
    text = cell.replace("\N{MINUS SIGN}", "-").removeprefix("'")
    values = {
        mark: float(re.sub(rf"[^0-9eE+{mark}-]", "", text).replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def is_number(cell: Cell) -> bool:
    return bool(readings(cell))


def is_words(cell: Cell) -> bool:
    return not is_missing(cell) and not is_number(cell)


def is_ambiguous(cell: Cell) -> bool:
    """Whether it is like 1,234: a thousand times larger with one decimal mark than the other."""
    return len(set(readings(cell).values())) > 1


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks of those cells that can be read with only one."""
    return {next(iter(values)) for cell in set(cells) if len(values := readings(cell)) == 1}


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
