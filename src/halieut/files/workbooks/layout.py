"""Choose the sheet, row and column of each value, from its shape alone."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

from babel.dates import get_month_names

from halieut.core.documents import Document
from halieut.core.errors import InputError, KeyPath, dotted
from halieut.core.messages import LANGUAGES, N_, _, current_language, exact
from halieut.core.parameters import Section
from halieut.files.workbooks.notation import written
from halieut.files.workbooks.pages import (
    Content,
    Field,
    Link,
    Pages,
    allowed,
    described,
    sheet_title,
)
from halieut.files.workbooks.slots import LISTS, MONTHS, SIMPLE, TABLES, TEXT, Slot
from halieut.files.workbooks.words import AXIS_KEYS, NAME_KEY, VALUE, VALUE_KEY

MAX_SHEETS = 250
MAX_COLUMNS = 5000
MAX_CELLS = 1_000_000
CELL_CHARACTERS = 32_767  # Excel's limit
_FRAME = 8  # the most rows above a table
_SHORT = 50  # characters that are easy to edit in one cell
_MOST_SHEETS_A_COLUMN = 30
_SPARE_COLUMNS = 4
_SMALL_MATRIX = 20_000  # cells
_LANGUAGE_NAMES = {"en": "English", "fr": "Français"}
_HOW_TO_ADD = N_("To add an entry, fill in a new row.")


class Spread(NamedTuple):
    """The values, row by row, that one column of a table holds."""

    path: KeyPath  # within a row
    slot: Slot
    values: list[Any]


def month_name(index: int) -> str:
    return str(get_month_names("abbreviated", locale=current_language())[index + 1])


@dataclass
class Layout:
    currency: str
    sources: Mapping[KeyPath, str]  # by the path in a scenario file
    pages: Pages = field(default_factory=Pages)
    monthly: list[Field] = field(default_factory=list)  # rows for the sheet of months
    cells: int = 0

    def rows(self, value: Any, root: Slot, path: KeyPath) -> Iterator[Field]:
        """The rows of a form for the parameter at `path` under `root`, be it given or not."""
        slot = root.along(path)
        if "section" in slot.kinds and value != {} and isinstance(value or {}, dict):
            about = described("", slot, [], self.currency)
            yield Field("", slot, [], label=about.label, meaning=about.meaning)
            for name in sections_last(slot, slot.fields):
                yield from self.rows((value or {}).get(name), root, (*path, name))
        elif isinstance(value, dict) and value and slot.kinds != {"keyed"}:  # one value or each
            for name, item in value.items():
                yield from self.rows(item, root, (*path, name))
        else:
            yield self._row(value, root, path)

    def _row(self, value: Any, root: Slot, path: KeyPath) -> Field:
        slot, is_setting = root.along(path), "parameters" in root.fields
        place = path if is_setting else ("parameters", *path)
        row = described(root.name(path), slot, [], self.currency)
        row.entry, row.source = _entry(root, path), self._source([place])
        declared = root.along(path[:-1]).fields.get(str(path[-1]))
        if declared and isinstance(declared.default, str | int | float) and declared.default != "":
            default = written(declared.default, slot)
            default = default if isinstance(default, str) else exact(default)
            row.meaning += " " + _("Default: {value}.", value=default)
        title = sheet_title(row.label, row.entry)
        if slot.is_monthly and (isinstance(value, list) or not slot.kinds & SIMPLE):
            row.values = [self.content(month, slot.at(0)) for month in value or [None] * MONTHS]
            row.slot, row.allowed = slot.at(0), allowed(slot.at(0))
            self.monthly.append(row)
        elif not slot.kinds & SIMPLE and (is_setting or (value is None and _has_rows(slot))):
            row.values = [self.table(value, slot, title, place)]
        else:
            row.values = [self.content(value, slot, title, place)]
        return row

    def content(
        self, value: Any, slot: Slot, title: str = "", place: KeyPath = (), *, crowded: bool = False
    ) -> Content:
        """A value in its cell, or on a sheet of its own. If sheets are `crowded`, a long cell."""
        if value is None:
            return None
        if not (isinstance(value, dict | list) and _is_tabular(value, slot)):
            return _fitting(written(value, slot), place)
        crowded = crowded or len(self.pages) >= MAX_SHEETS
        if crowded or not _has_rows(slot, value):
            text = written(value, slot)
            is_short = len(str(text)) <= _SHORT or slot.is_monthly
            if is_short or (crowded and len(str(text)) <= CELL_CHARACTERS):
                return text
        if len(self.pages) >= 2 * MAX_SHEETS:
            raise _too_large(place)
        return self.table(value, slot, title, place)

    def table(self, value: Any, slot: Slot, title: str, place: KeyPath) -> Link:
        """A sheet with a row for each entry of a list, or of a table with names."""
        is_named = isinstance(value, dict) or (value is None and not slot.kinds & LISTS)
        entries = dict(value or {}) if is_named else dict(enumerate(value or []))
        item = slot.at("" if is_named else 0)
        meaning = described("", slot, [], self.currency).meaning
        page = self.pages.add(title, "table", f"{meaning} {_(_HOW_TO_ADD)}".strip())
        if is_named:
            names = [written(name, TEXT) for name in entries]
            page.fields.append(Field(NAME_KEY, TEXT, list(names), label=_("Name")))
        spreads = list(spread(list(entries.values()), item))
        if len(spreads) > MAX_COLUMNS:
            spreads = [Spread((), item, list(entries.values()))]
        self.cells += (len(entries) + _FRAME) * (len(spreads) + 2)
        if self.cells > MAX_CELLS:
            raise _too_large(place)
        for one in spreads:
            page.fields.append(self.column(one, item, list(entries), place))
        if slot.is_curve and not is_named and len(spreads) == 2:
            for column, name, key in zip(page.fields, axis_names(meaning), AXIS_KEYS, strict=True):
                column.key, column.label, column.entry = key, name, ""
        if not entries and not item.kinds & (SIMPLE | {"section"}) and not item.length:
            page.fields[-1:] = [Field("", item.at("*"), []) for _spare in range(_SPARE_COLUMNS)]
            page.hint += " " + _("Write each column's name, or its number, in the row Key.")
        return Link(page.name)

    def column(self, one: Spread, item: Slot, names: Sequence[str | int], place: KeyPath) -> Field:
        result = described(item.name(one.path) or VALUE_KEY, one.slot, [], self.currency)
        result.label, result.entry = result.label or _(VALUE), _entry(item, one.path)
        result.entry = "" if result.entry == result.key else result.entry
        result.entry = _("any language") if one.slot.is_wording else result.entry
        crowded = sum(isinstance(v, dict | list) for v in one.values) > _MOST_SHEETS_A_COLUMN
        places = [(*place, name, *one.path) for name in names]
        for name, value, at in zip(names, one.values, places, strict=True):
            title = ""
            if isinstance(value, dict | list):
                title = sheet_title(result.label, f"{dotted((name,))} {result.entry}")
            result.values.append(self.content(value, one.slot, title, at, crowded=crowded))
        given = [at for at, value in zip(places, one.values, strict=True) if value is not None]
        result.source = self._source(given[:200])
        return result

    def _source(self, places: Sequence[KeyPath]) -> str:
        above = (place[:length] for place in places for length in range(len(place), 0, -1))
        return " / ".join(dict.fromkeys(filter(None, map(self.sources.get, above))))


def spread(values: list[Any], slot: Slot, path: KeyPath = ()) -> Iterator[Spread]:
    """The columns for one value of each row: itself, or its fields, months or entries."""
    tables = [value for value in values if isinstance(value, dict) and value]
    names: Sequence[str] = ()
    if "section" in slot.kinds:
        names = list(slot.fields)
    elif slot.is_wording:
        names = LANGUAGES
    elif tables and (not path or not _has_rows(slot, tables[0])):
        names = _shared_names(tables)
    lists = [value for value in values if isinstance(value, list) and value]
    length = 0
    if slot.is_monthly and (lists or not (names or slot.kinds & SIMPLE)):
        length = MONTHS
    elif not path and slot.kinds & LISTS:
        length = slot.length or max(map(len, lists), default=0)

    def is_spread(value: Any) -> bool:
        if isinstance(value, dict):  # a row with only its name is an empty table
            return bool(names and (value or (not path and slot.kinds <= TABLES)))
        return isinstance(value, list) and 0 < len(value) <= length

    whole = [None if is_spread(value) else value for value in values]
    if any(value is not None for value in whole) or slot.is_wording or not (names or length):
        yield Spread(path, slot, whole)
    for index in range(length):
        items = [v[index] if isinstance(v, list) and index < len(v) else None for v in values]
        yield from spread(items, slot.at(index), (*path, index))
    for name in names:
        items = [value.get(name) if isinstance(value, dict) else None for value in values]
        yield from spread(items, slot.at(name), (*path, name))


def _shared_names(tables: list[Document]) -> Sequence[str]:
    """The columns of a matrix, in an order that keeps that of each row if there is one."""
    names = list(dict.fromkeys(name for table in tables for name in table))
    if len(names) * len(tables) > max(_SMALL_MATRIX, 4 * sum(map(len, tables))):
        return ()  # it would be large, and mostly blank
    order = TopologicalSorter[str](dict.fromkeys(names, ()))
    for table in tables:
        for before, after in pairwise(table):
            order.add(after, before)
    try:
        return list(order.static_order())
    except CycleError:
        return names


def sections_last(slot: Slot, names: Iterable[str]) -> list[str]:
    """A section has a heading, and what came after it would seem to belong to it."""
    return sorted(names, key=lambda name: "section" in slot.at(name).kinds)


def _has_rows(slot: Slot, value: Any = None) -> bool:
    """Whether the entries are more than single values, or sets of twelve."""
    item = slot.at("" if isinstance(value, dict) else "*")
    return not (item.kinds & SIMPLE or (item.is_monthly and isinstance(value, dict))) or (
        item.is_wording
    )


def _is_tabular(value: Document | list[Any], slot: Slot) -> bool:
    """An empty row would be taken for no row at all."""
    if isinstance(value, dict):
        return bool(value) and "keyed" in slot.kinds
    return bool(value) and "list" in slot.kinds and {} not in value


def _entry(slot: Slot, path: KeyPath) -> str:
    """What tells this value from the others of its parameter."""
    words: list[str] = []
    for key in path:
        if key in slot.fields:
            words = []
        elif isinstance(key, int):
            words.append(month_name(key) if slot.is_monthly else str(key + 1))
        else:
            words.append(_LANGUAGE_NAMES.get(key, key) if slot.is_wording else key)
        slot = slot.at(key)
    return " ".join(words)


def axis_names(meaning: str) -> list[str]:
    """By custom, the meaning of a curve names its axes: "Points [age in days, size]"."""
    axes = re.search(r"\[([^\]]+?) ?[,;] ([^\]]+)\]", meaning)
    names = axes.groups() if axes else ("x", "y")
    return [name[0].upper() + name[1:] if len(name) > 2 else name for name in names]


def _fitting(content: str | float, place: KeyPath) -> str | float:
    if len(str(content)) > CELL_CHARACTERS:
        raise _too_large(place)
    return content


def _too_large(place: KeyPath) -> InputError:
    return InputError(_("This is too large for a workbook. Keep the scenario as TOML."), place)


def without_empty_defaults(value: Any, slot: Slot) -> Any:
    """An empty list or table that is the default is better shown as a blank."""
    if isinstance(value, list) and slot.at(0).kinds & TABLES:
        return [without_empty_defaults(item, slot.at(0)) for item in value]
    if not isinstance(value, dict):
        return value
    items = ((key, without_empty_defaults(item, slot.at(key))) for key, item in value.items())
    return {
        key: item
        for key, item in items
        if not (item in ([], {}) and key in slot.fields and _is_empty(slot.fields[key].default))
    }


def _is_empty(default: Any) -> bool:
    return not default.model_fields_set if isinstance(default, Section) else default in ([], {})
