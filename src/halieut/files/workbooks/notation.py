"""One value in one cell: `0,5`, `trap; hook`, `male = 1; female = 2`, or failing that TOML."""

import datetime
import math
import re
import tomllib
from contextlib import suppress
from typing import Any

from halieut.core.documents import leaves, plain
from halieut.core.errors import InputError, shown
from halieut.core.messages import _, current_language
from halieut.files.tables import SUFFIXES
from halieut.files.tables.numbers import is_ambiguous, readings
from halieut.files.toml_values import inline
from halieut.files.workbooks.cells import Cell
from halieut.files.workbooks.slots import LISTS, NUMBERS, SIMPLE, TABLES, Slot
from halieut.files.workbooks.trees import Tree
from halieut.files.workbooks.words import NO, YES, linked_sheet, says

DATE_UNIT = "MM-DD"
_SWITCHES = {"true": True, "vrai": True, "1": True, "false": False, "faux": False, "0": False}
# What a workbook cannot hold as it is: XML bars some characters, and xlsx gives _x0041_ a meaning.
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})")


def read_cell(cell: Cell, slot: Slot) -> Any:
    """A cell's value, of the kind that its slot takes. Bounds are checked with the scenario."""
    value = cell.content()
    if isinstance(value, datetime.date) and slot.unit == DATE_UNIT:
        return _read_text(_month_and_day(value, cell), slot)
    if isinstance(value, bool):
        return _read_text(str(value).lower(), slot)
    if isinstance(value, int | float):
        if cell.mark == "percent":
            return _read_text(f"{100 * value:.15g}%", slot)
        return _whole(value) if slot.kinds & NUMBERS else _read_text(repr(_whole(value)), slot)
    if not isinstance(value, str):
        raise InputError(
            _(
                "The spreadsheet has made a date or a time of this ({value}). Set the cell's format"
                " to Text or Number, then type the value again.",
                value=str(value).removesuffix(" 00:00:00"),
            )
        )
    return _read_text(value, slot)


def _month_and_day(date: datetime.date, cell: Cell) -> str:
    """What "10-15" was, before a spreadsheet made a date of it."""
    # Where the day comes first, 15 cannot be the month: Excel then takes it for the year 2015.
    if cell.mark == "month-year" and date.day == 1 and 13 <= date.year % 100 <= 31:
        return f"{date.month:02}-{date.year % 100}"
    could_be_swapped = cell.mark == "day-month" and date.month != date.day <= 12
    if could_be_swapped or cell.mark == "month-year":
        raise InputError(
            _(
                "The spreadsheet has made a date of this, and may have mixed up day and month. Type"
                " it again after an apostrophe, month first: '10-15 for 15 October."
            )
        )
    return f"{date.month:02}-{date.day:02}"


def _whole(number: float) -> float:
    return int(number) if abs(number) <= 1e15 and number == int(number) else number


def _read_text(text: str, slot: Slot) -> Any:
    kinds = slot.kinds
    if "text" in kinds and (inner := _unquoted(text)) is not None:
        return inner
    if text.startswith(("[", "{")) and kinds - SIMPLE:
        literal = _literal(text)
        if literal is not None and kinds & (LISTS if isinstance(literal, list) else TABLES):
            return literal
        if "text" not in kinds | slot.at(0).kinds:
            raise InputError(_("This cannot be read. Separate values with semicolons: 1; 2; 3."))
    for choice in slot.choices:
        if text.casefold() == str(choice).casefold():
            return choice
    if "switch" in kinds and (says(text, YES) or says(text, NO) or text.lower() in _SWITCHES):
        return _SWITCHES.get(text.lower(), says(text, YES))
    if "text" in kinds:
        if kinds & NUMBERS:
            with suppress(InputError):
                return _number(text, slot)
        return text
    parts = [part.strip() for part in re.split("[;\n]", text.rstrip("; "))]
    if not all(parts):
        raise InputError(_("A value is missing between two semicolons."))
    if all("=" in part for part in parts) and (kinds & TABLES or slot.is_curve):
        return _pairs([part.partition("=")[::2] for part in parts], slot)
    if kinds & LISTS and (len(parts) > 1 or not kinds & NUMBERS) and not _is_file(text):
        if slot.at(0).kinds & SIMPLE:
            return [_read_text(part, slot.at(index)) for index, part in enumerate(parts)]
    elif kinds & NUMBERS and not (kinds - SIMPLE and _is_file(text)):
        return _number(text, slot)
    if "switch" in kinds:
        raise InputError(_("This must be yes or no, not {value}.", value=shown(text)))
    if kinds & SIMPLE or _is_file(text):
        return text
    raise InputError(
        _(
            "Several values are needed here, not {value}. Write them as a = 1; b = 2, or point to"
            " a sheet that holds them: >> Sheet.",
            value=shown(text),
        )
    )


def _is_file(text: str) -> bool:
    """As in a scenario file, the name of a file beside the workbook may stand for a table."""
    return text.lower().endswith((*SUFFIXES, ".nc"))


def _pairs(pairs: list[tuple[str, str]], slot: Slot) -> Any:
    pairs = [(left.strip(), right.strip()) for left, right in pairs]
    if not all(map(all, pairs)):
        raise InputError(_("A value is missing on one side of an = sign."))
    if slot.is_curve and (not slot.kinds & TABLES or re.match("[-+.,0-9]", pairs[0][0])):
        point = slot.at(0)
        return [[_read_text(x, point.at(0)), _read_text(y, point.at(1))] for x, y in pairs]
    tree = Tree()
    for name, text in pairs:
        path, inner = slot.follow(name)
        tree.put(path, _read_text(text, inner))
    return tree.value()


def _number(text: str, slot: Slot) -> float:
    digits = text.removesuffix("%").strip()
    if not (values := readings(digits)):
        raise InputError(_("A number is needed, not {value}.", value=shown(text)))
    if is_ambiguous(digits) and "," in digits:  # a point is decimal, as in a scenario file
        raise InputError(
            _(
                "{value} may hold a decimal mark or a thousands separator. Write it without the"
                " separator, or add a 0 at the end.",
                value=shown(text),
            )
        )
    number = values["." if "." in values else ","]
    if text.endswith("%") and not slot.unit.startswith("%"):
        number = float(f"{number / 100:.15g}")
    return _whole(number)


def _literal(text: str) -> Any:
    try:
        (value,) = tomllib.loads(f"value = {text}").values()
    except (ValueError, RecursionError):
        return None
    return plain(value)


def _unquoted(text: str) -> str | None:
    """Quotes are part of a user's text, unless it could not be written without them."""
    inner = _literal(text) if text.startswith('"') and text.endswith('"') else None
    return inner if isinstance(inner, str) and _needs_quotes(inner) else None


def _needs_quotes(text: str) -> bool:
    return (
        not text
        or text != text.strip()
        or bool(_UNSAFE.search(text))
        or linked_sheet(text) is not None
        or (text.startswith(("[", "{")) and _literal(text) is not None)
        or _unquoted(text) is not None
    )


def written(value: Any, slot: Slot) -> str | float:
    """The plainest content of a cell that reads back as `value`."""
    if isinstance(value, int | float) and not isinstance(value, bool) and slot.kinds & NUMBERS:
        return value
    for text in dict.fromkeys(_plain_text(value, slot, mark) for mark in _decimal_marks()):
        with suppress(InputError):
            if not _needs_quotes(text) and _read_text(text, slot) == value:
                return text
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", inline(value, math.inf))


def _decimal_marks() -> str:
    return ",." if current_language() == "fr" else "."


def _plain_text(value: Any, slot: Slot, mark: str) -> str:
    if isinstance(value, bool):
        return _(YES if value else NO)
    if isinstance(value, int | float):
        return repr(_whole(value)).replace(".", mark)
    if isinstance(value, dict):
        pairs = ((slot.name(path), _plain_text(v, slot, mark)) for path, v in leaves(value))
        return "; ".join(map(" = ".join, pairs))
    if isinstance(value, list) and slot.is_curve:
        return "; ".join(" = ".join(_plain_text(n, slot, mark) for n in xy) for xy in value)
    if isinstance(value, list):
        return "; ".join(_plain_text(item, slot.at(0), mark) for item in value)
    return str(value)
