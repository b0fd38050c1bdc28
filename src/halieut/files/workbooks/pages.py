"""A workbook before it is drawn: forms and tables of fields, and what is said beside each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from halieut.core.messages import N_, _, exact
from halieut.core.outputs import unit_text
from halieut.core.parameters import LARGEST
from halieut.core.shapes import Shape
from halieut.files.workbooks.slots import NUMBERS, SIMPLE, Slot
from halieut.files.workbooks.words import HIDDEN_SHEET, NO, YES, folded

_NAME_LENGTH = 31  # Excel's limit
_SIGNS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
_KINDS = {"text": N_("text"), "point": N_("pair"), "keyed": N_("table"), "section": N_("table")}


class Link(NamedTuple):
    sheet: str


Content = str | float | Link | None


@dataclass
class Field:
    """A row of a form, or a column of a table. With no key, it only guides the reader."""

    key: str
    slot: Slot
    values: list[Content]
    label: str = ""
    entry: str = ""  # which month, sex, market or the like
    unit: str = ""
    allowed: str = ""
    source: str = ""
    meaning: str = ""
    suggestions: Sequence[str] = ()  # a drop-down list that other values may override
    idle_for: Sequence[str] = ()  # the kinds of policy that do not use it


@dataclass
class Page:
    name: str
    kind: Literal["form", "months", "table"]
    hint: str
    fields: list[Field] = field(default_factory=list)
    footer: Sequence[str] = ()


class Pages(list[Page]):
    def add(self, title: str, kind: Literal["form", "months", "table"], hint: str = "") -> Page:
        """A new page, under a name that spreadsheets allow and no other page has."""
        taken = {folded(page.name) for page in self} | {HIDDEN_SHEET, "history", ""}
        # Excel counts a character beyond U+FFFF as two.
        title = " ".join(re.sub(r"[\[\]:*?/\\#\U00010000-\U0010ffff]|_(?=x)", " ", title).split())
        name, count = sheet_title(title).strip("' "), 1
        while folded(name) in taken:
            count += 1
            name = f"{title[: _NAME_LENGTH - 6]} ({count})".strip("' ")
        self.append(Page(name, kind, hint))
        return self[-1]


def sheet_title(label: str, entry: str = "") -> str:
    """A label, cut short if need be to leave room for the entry that tells it from others."""
    entry = entry.strip()[:20]
    room = _NAME_LENGTH - (len(entry) + 1 if entry else 0)
    if len(label) > room:
        label = f"{label[:room].rpartition(' ')[0] or label[: room - 1]}…"
    return f"{label} {entry}".strip()


def described(key: str, slot: Slot, values: list[Content], currency: str) -> Field:
    """A field, with all that its declaration says of it."""
    result = Field(key, slot, values, allowed=allowed(slot))
    if declared := slot.declaration:
        result.label, result.unit = _(declared.label), unit_text(declared.unit, currency)
        result.meaning = _(declared.meaning) if declared.meaning else ""
        if declared.when:
            result.meaning += " " + _("Only when {case}.", case=declared.when)
    return result


def allowed(slot: Slot) -> str:
    """The values that a slot takes, in a few words."""
    if slot.is_wording:
        return _("text")
    first, *others = dict.fromkeys(_allowed(slot, shape) for shape in slot.shapes) or [""]
    return _("{first}, or {others}", first=first, others=", ".join(others)) if others else first


def _allowed(slot: Slot, shape: Shape) -> str:
    if shape.kind in NUMBERS:
        return _range(shape)
    if shape.kind == "choice":
        return ", ".join(map(str, shape.choices))
    if shape.kind == "switch":
        return f"{_(YES)}, {_(NO)}"
    if shape.kind == "keyed" and slot.kinds & SIMPLE:
        return _("one for each")
    if shape.kind != "list":
        return _(_KINDS[shape.kind])
    if slot.is_curve:
        return _("curve")
    item = shape.parts[0]
    return _("list: {item}", item=_range(item)) if item.kind in NUMBERS else _("list")


def bounds_of(shape: Shape) -> dict[str, float]:
    """The bounds of a number that are worth a mention."""
    bounds = {k: v for k, v in shape.bounds.items() if k in _SIGNS and abs(v) < LARGEST}
    if "ge" in bounds and bounds["ge"] > bounds.get("gt", LARGEST):
        del bounds["gt"]
    return bounds


def _range(shape: Shape) -> str:
    bounds = bounds_of(shape)
    if bounds.keys() == {"ge", "le"}:
        text = _("{least} to {most}", least=exact(bounds["ge"]), most=exact(bounds["le"]))
    else:
        text = ", ".join(f"{_SIGNS[name]} {exact(bound)}" for name, bound in bounds.items())
    if shape.kind == "integer":
        return _("{range}, whole", range=text) if text else _("whole number")
    return text or _("number")
