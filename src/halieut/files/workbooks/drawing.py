"""Draw forms and tables on sheets."""

import io
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from halieut.core.messages import LANGUAGES, _
from halieut.files.workbooks import words
from halieut.files.workbooks.layout import month_name
from halieut.files.workbooks.pages import Field, Link, Page
from halieut.files.workbooks.pen import (
    BLUE,
    DETAIL,
    HEADING,
    HINT,
    KEY,
    LABEL,
    SUBHEADING,
    TITLE,
    Area,
    Look,
    Pen,
    editable,
    lines,
    shown_length,
)
from halieut.files.workbooks.slots import MONTHS

_TOP = 2  # the title and the hint come first
_SPARE_ROWS = 8  # drawn in yellow
_CHECKED_ROWS = 200  # below a table, with its checks and drop-down lists
_LINE, _SMALL_LINE = 15, 12.5  # heights, in points
_SMALL = 1.25  # how much more fits in a cell in small type
_ASIDE: Look = {"bold": False, "font_size": 9, "text_wrap": False}
_INDENTED: Look = {"indent": 1}
_CENTRED: Look = {"align": "center"}
_RULED: Look = {"left": 1, "left_color": "#DDE3E6"}


def draw(pages: Sequence[Page], glossary: Mapping[str, str]) -> bytes:
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        pen = Pen(book)
        lookup = _Lookup(pen, glossary, pages)
        for page in pages:
            sheet = book.add_worksheet(page.name)
            sheet.hide_gridlines(2)
            sheet.set_landscape()
            sheet.set_paper(9)  # A4
            sheet.fit_to_pages(1, 0)
            sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
            sheet.set_row(0, 28)
            sheet.set_row(1, 21)
            pen.label(sheet, 0, 0, page.name, TITLE)
            pen.label(sheet, 1, 0, " ".join(page.hint.split()), HINT)
            if page.kind == "table":
                _table(pen, sheet, page, lookup)
            else:
                sheet.set_tab_color(BLUE)
                _form(pen, sheet, page)
        pen.finish()
    return content.getvalue()


def _form(pen: Pen, sheet: Any, page: Page) -> None:
    longest = max((shown_length(v) for field in page.fields for v in field.values), default=0)
    values: list[tuple[str, float]] = [(_(words.VALUE), min(max(longest + 2, 16), 38))]
    if page.kind == "months":
        values = [(f"{month_name(month)} ({month + 1})", 9) for month in range(MONTHS)]
    details = [
        (
            heading,
            min(max(len(heading) + 2, *(len(text) / _SMALL + 2 for text in texts)), most),
            texts,
        )
        for heading, most, texts in (
            (_("Unit"), 16, [field.unit for field in page.fields]),
            (_("Allowed"), 20, [field.allowed for field in page.fields]),
            (_("Source"), 26, [field.source for field in page.fields]),
            (_("Meaning"), 56, [field.meaning for field in page.fields]),
        )
        if any(texts)
    ]
    key_width = min(max(len(field.key) for field in page.fields), 40) / _SMALL + 4
    headings = [(_("Parameter"), 32), *values, *(d[:2] for d in details), (_(words.KEY), key_width)]
    for column, (heading, width) in enumerate(headings):
        sheet.set_column(column, column, width)
        pen.label(
            sheet,
            _TOP,
            column,
            heading,
            HEADING | (_INDENTED if column > len(values) else _CENTRED if column else {}),
        )
    sheet.set_row(_TOP, 20)
    sheet.freeze_panes(_TOP + 1, 1)

    for index, field in enumerate(page.fields):
        row, label = _TOP + 1 + index, _full_label(field)
        if not field.values:
            for column in range(len(headings)):
                pen.label(sheet, row, column, "" if column else label, SUBHEADING)
            pen.label(sheet, row, 1, field.meaning, SUBHEADING | _ASIDE)
            pen.remember(words.NO_KEY, field.meaning)
            continue
        pen.label(sheet, row, 0, label, LABEL, field.key)
        look = editable(field) if field.slot.shapes else LABEL
        look = look | _CENTRED if page.kind == "form" and not field.slot.is_wording else look
        for column, content in enumerate(field.values, 1):
            pen.value(sheet, row, column, content, look)
            if isinstance(content, Link) and not field.key:
                pen.remember(f"{words.ARROW} {content.sheet}")
                pen.remember(words.NO_KEY, f"{words.ARROW} {content.sheet}")
        pen.check(sheet, (row, 1, row, len(values)), field)
        height = _LINE * float(max(lines(label, 32), _value_lines(field, 0, values[0][1])))
        for column, (_heading, width, texts) in enumerate(details, len(values) + 1):
            pen.label(sheet, row, column, texts[index], DETAIL | _INDENTED, field.key)
            height = max(height, _SMALL_LINE * lines(texts[index], (width - 1) * _SMALL))
        pen.label(sheet, row, len(headings) - 1, field.key, KEY | _INDENTED)
        sheet.set_row(row, height + 4)
    for row, advice in enumerate(page.footer, _TOP + len(page.fields) + 2):
        pen.label(sheet, row, 0, advice, HINT)


def _full_label(field: Field) -> str:
    return f"{field.label} ({field.entry})" if field.entry else field.label


def _value_lines(field: Field, row: int, width: float) -> int:
    content = field.values[row]
    is_wrapped = isinstance(content, str) and "text_wrap" in editable(field)
    return min(lines(str(content), width), 20) if is_wrapped else 1


def _captions(page: Page) -> list[tuple[str, list[str]]]:
    """The rows above a table's values. The first column names each."""
    fields = page.fields
    rows = [
        (_("Unit"), [field.unit for field in fields]),
        (_("Allowed"), [field.allowed for field in fields]),
        (_("Source"), [field.source for field in fields]),
        (_("For"), [field.entry for field in fields]),
    ]
    return [
        ("", [field.label for field in fields]),
        *(row for row in rows if any(row[1])),
        (_(words.KEY), [field.key for field in fields]),
    ]


def _width(field: Field) -> float:
    longest = max(map(shown_length, field.values[:500]), default=0)
    if field.key in (words.PARAMETER_KEY, words.ABOUT_KEY):
        return max(longest + 2, 44)
    words_above = (field.entry or f"{field.label} {field.unit}").split()
    least = 8 if field.entry else 18 if field.slot.kinds & {"choice", "text"} else 13
    if field.slot.kinds >= {"text"} and field.key in (words.VALUE_KEY, *LANGUAGES):
        least = 36  # room for a sentence
    offered = [*field.slot.choices, *words_above]
    needs = (longest + 2, len(field.key) / 1.35 + 1, *(len(str(word)) + 3 for word in offered))
    return min(max(least, *needs), 60)


def _table(pen: Pen, sheet: Any, page: Page, lookup: "_Lookup") -> None:
    widths = [_width(field) for field in page.fields]
    sheet.set_column(0, 0, 8)
    captions = _captions(page)
    for row, (caption, texts) in enumerate(captions, _TOP):
        _caption_row(pen, sheet, row, caption, texts, page.fields, widths)
    first = _TOP + len(captions)
    count = max(len(field.values) for field in page.fields)
    sheet.freeze_panes(first, 2 if page.fields[0].key in (words.NAME_KEY, words.VARIANT_KEY) else 0)

    for column, (field, width) in enumerate(zip(page.fields, widths, strict=True), 1):
        look = editable(field)
        sheet.set_column(
            column, column, width, pen.format({"num_format": look.get("num_format", 0)})
        )
        if field.key == words.ABOUT_KEY:
            lookup.explain(sheet, first, column, page)
            continue
        for row, content in enumerate([*field.values, *[None] * _SPARE_ROWS], first):
            pen.value(sheet, row, column, content, look)
        area = (first, column, first + count + _CHECKED_ROWS, column)
        pen.check(sheet, area, field, field.meaning, lookup.choices(page, field))
        if field.idle_for:
            _grey_when_idle(pen, sheet, area, field)
    wordy = [(f, w) for f, w in zip(page.fields, widths, strict=True) if f.slot.kinds >= {"text"}]
    for index in range(min(count, 500) if wordy else 0):
        if (most := max(_value_lines(field, index, width) for field, width in wordy)) > 1:
            sheet.set_row(first + index, _LINE * most + 2)


def _caption_row(
    pen: Pen,
    sheet: Any,
    row: int,
    caption: str,
    texts: list[str],
    fields: list[Field],
    widths: list[float],
) -> None:
    """Columns of one parameter, such as its twelve months, share their label, unit and source."""
    is_first, is_keys = row == _TOP, caption == _(words.KEY)
    look = HEADING if is_first else KEY if is_keys else DETAIL
    look = SUBHEADING | {"font_size": 9} if caption == _("For") else look
    pen.label(sheet, row, 0, caption, look)
    height = 0.0
    groups = groupby(range(len(texts)), lambda i: (texts[i], fields[i].label, is_keys and i))
    for (text, *_rest), group in groups:
        columns = list(group)
        own = editable(fields[columns[0]]) if is_keys and not text else look | _CENTRED | _RULED
        if len(columns) > 1 and text:
            sheet.merge_range(row, columns[0] + 1, row, columns[-1] + 1, "", pen.format(own))
        for column in columns:
            pen.remember(sheet.name, fields[column].key, text)  # the first may be deleted
            shown = text if column == columns[0] else ""
            pen.label(sheet, row, column + 1, shown, own, fields[column].key)
        width = sum(widths[column] for column in columns)
        needed = (
            _LINE * lines(text, width - 1)
            if is_first
            else _SMALL_LINE * lines(text, width * _SMALL)
        )
        height = max(height, _SMALL_LINE if is_keys else min(needed, 64))
    sheet.set_row(row, height + 4)


def _grey_when_idle(pen: Pen, sheet: Any, area: Area, field: Field) -> None:
    kind = xl_rowcol_to_cell(area[0], 2, col_abs=True)
    tests = ",".join('{}="{}"'.format(kind, name.replace('"', '""')) for name in field.idle_for)
    grey = pen.format({"bg_color": "#ECEFF1"})
    sheet.conditional_format(
        *area, {"type": "formula", "criteria": f"=OR({tests})", "format": grey}
    )


class _Lookup:
    """What the sheets of policies, changes and variants look up as the user types."""

    def __init__(self, pen: Pen, glossary: Mapping[str, str], pages: Sequence[Page]) -> None:
        self.pen, self.glossary = pen, glossary
        self.keys = pen.list_area(tuple(glossary))
        self.meanings = pen.list_area(tuple(glossary.values()))
        # The sheet of variants is the one where a row needs a variant's name.
        self.variants = next(
            page
            for page in pages
            if page.fields[0].key == words.VARIANT_KEY and not page.fields[0].allowed
        )

    def choices(self, page: Page, field: Field) -> str:
        if field.key == words.VARIANT_KEY and page is not self.variants:
            first = _TOP + len(_captions(self.variants))
            last = first + len(self.variants.fields[0].values) + _SPARE_ROWS
            return f"'{self.variants.name}'!{xl_range_abs(first, 1, last, 1)}"
        return self.keys if field.key == words.PARAMETER_KEY else ""

    def explain(self, sheet: Any, first: int, column: int, page: Page) -> None:
        """Formulas that give the label, unit and range of the parameter named on each row."""
        place = [field.key for field in page.fields].index(words.PARAMETER_KEY)
        for row, key in enumerate([*page.fields[place].values, *[None] * _SPARE_ROWS], first):
            cell = xl_rowcol_to_cell(row, place + 1)
            formula = f'=IFERROR(INDEX({self.meanings},MATCH({cell},{self.keys},0)),"")'
            look = self.pen.format(DETAIL | {"indent": 1, "text_wrap": False})
            sheet.write_formula(row, column, formula, look, self.glossary.get(str(key), ""))
        for meaning in self.glossary.values():
            self.pen.remember(meaning)
