"""Write cells with XlsxWriter: their looks, their checks, and text that stays text."""

import math
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from halieut.core.messages import _
from halieut.core.parameters import LARGEST
from halieut.core.version import FORMAT
from halieut.files.workbooks.pages import Content, Field, Link, bounds_of
from halieut.files.workbooks.slots import NUMBERS, SIMPLE
from halieut.files.workbooks.words import ARROW, HIDDEN_SHEET, NO, YES, fingerprint

Look = dict[str, Any]
Area = tuple[int, int, int, int]  # the first row and column, then the last

BLUE = "#14506B"
_TEXT: Look = {"valign": "vcenter", "text_wrap": True}
_RULED: Look = _TEXT | {"bottom": 1, "bottom_color": "#DDE3E6"}
TITLE: Look = {"bold": True, "font_size": 16, "font_color": BLUE, "valign": "vcenter"}
HINT: Look = {"font_color": "#55656D", "valign": "top"}
HEADING: Look = _TEXT | {"bold": True, "font_color": "#FFFFFF", "bg_color": BLUE}
SUBHEADING: Look = _TEXT | {"bold": True, "font_color": BLUE, "bg_color": "#E3EEF2"}
LABEL: Look = _RULED
DETAIL: Look = _RULED | {"font_size": 9, "font_color": "#55656D"}
KEY: Look = _RULED | {"font_size": 8, "font_color": "#55656D", "bg_color": "#F3F6F7"}
EDITABLE: Look = {
    "bg_color": "#FFF9DB",
    "border": 1,
    "border_color": "#D9CF9E",
    "valign": "vcenter",
}
LINK: Look = {"font_color": "#0B63B6", "underline": 1}


class _Exact(float):
    """XlsxWriter formats numbers with 16 digits, and some need 17."""

    def __format__(self, spec: str) -> str:
        return float.__repr__(self).upper().removesuffix(".0")


class Pen:
    """Remembers each label that it writes, so that the reader can tell it from a user's text."""

    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self.book = book
        self._formats: dict[frozenset[Any], Any] = {}
        self._fingerprints: set[str] = set()
        self._lists: dict[tuple[str, ...], int] = {}

    def format(self, look: Look) -> Any:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(look)
        return self._formats[key]

    def remember(self, *texts: str) -> None:
        self._fingerprints.add(fingerprint(*texts))

    def label(
        self, sheet: Any, row: int, column: int, text: str, look: Look, key: str = ""
    ) -> None:
        """`key` is that of the row or column which the label describes."""
        self.remember(text)
        if key:
            self.remember(sheet.name, key)
            self.remember(sheet.name, key, text)
        self.value(sheet, row, column, text or None, look)

    def value(self, sheet: Any, row: int, column: int, content: Content, look: Look) -> None:
        if content is None:
            sheet.write_blank(row, column, None, self.format(look))
        elif isinstance(content, Link):
            target, text = content.sheet.replace("'", "''"), f"{ARROW} {content.sheet}"
            sheet.write_url(row, column, f"internal:'{target}'!A1", self.format(look | LINK), text)
        elif isinstance(content, str):
            if content.startswith(("=", "+", "-", "@", "'")):
                look = look | {"quote_prefix": True}  # or editing the cell would make it a formula
            sheet.write_string(row, column, _not_markup(content), self.format(look))
        else:
            sheet.write_number(row, column, _Exact(content), self.format(look))

    def list_area(self, items: tuple[str, ...]) -> str:
        """The cells of the hidden sheet that will hold a list."""
        column = self._lists.setdefault(items, len(self._lists) + 2)
        return f"{HIDDEN_SHEET}!{xl_range_abs(0, column, max(len(items), 1) - 1, column)}"

    def check(self, sheet: Any, area: Area, field: Field, tip: str = "", source: str = "") -> None:
        """Have the spreadsheet offer a field's choices, and refuse a number out of its bounds."""
        slot, rule = field.slot, dict[str, Any](validate="any")
        choices = (_(YES), _(NO)) if slot.kinds == {"switch"} else tuple(map(str, slot.choices))
        if source or field.suggestions or choices:
            source = source or self.list_area(tuple(field.suggestions) or choices)
            is_closed = bool(choices) and slot.kinds <= {"choice", "switch"}
            rule = {"validate": "list", "source": f"={source}", "show_error": is_closed}
        elif slot.kinds <= NUMBERS and len({(s.kind, *s.bounds.items()) for s in slot.shapes}) == 1:
            bounds = bounds_of(slot.shapes[0])
            rule = {
                "validate": "integer" if "integer" in slot.kinds else "decimal",
                "criteria": "between",
                "minimum": bounds.get("ge", bounds.get("gt", -LARGEST)),
                "maximum": bounds.get("le", bounds.get("lt", LARGEST)),
            }
        if field.allowed and rule["validate"] != "any":
            rule["error_message"] = _("Allowed: {values}.", values=field.allowed)[:255]
        if tip:
            rule["input_message"] = tip if len(tip) <= 255 else tip[:254] + "…"
        if tip or rule["validate"] != "any":
            sheet.data_validation(*area, rule)

    def finish(self) -> None:
        sheet = self.book.add_worksheet(HIDDEN_SHEET)
        sheet.write_row(0, 0, ["format", FORMAT])
        sheet.write_column(1, 0, sorted(self._fingerprints))
        for items, column in self._lists.items():
            for row, item in enumerate(items):
                sheet.write_string(row, column, _not_markup(item))
        sheet.hide()


def _not_markup(text: str) -> str:
    """XlsxWriter copies <r>...</r> into the file as XML. A space, trimmed on reading, stops it."""
    return f" {text}" if text.startswith("<r>") else text


def editable(field: Field) -> Look:
    """Where words are expected, the Text format keeps "10-15" from becoming a date."""
    kinds = field.slot.kinds & SIMPLE or field.slot.at("*").kinds
    is_text = "text" in kinds and not kinds & NUMBERS
    if is_text:
        return EDITABLE | {"num_format": "@", "text_wrap": True}
    return EDITABLE | ({"align": "center"} if kinds & {"choice", "switch"} else {})


def shown_length(content: Content) -> int:
    if isinstance(content, Link):
        return len(content.sheet) + 2
    return len(content) if isinstance(content, str) else len(f"{content or 0:.9g}")


def lines(text: str, width: float) -> int:
    """About how many lines a text takes in a cell of this width, in characters."""
    return sum(max(1, math.ceil(1.08 * len(line) / width)) for line in text.split("\n"))
