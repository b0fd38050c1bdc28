"""Values as they are typed and shown: the notation of workbooks, in the tab's language."""

import math
from typing import Any, NamedTuple

from halieut.app.draft import Unread
from halieut.core.errors import InputError
from halieut.core.messages import _, current_language, exact, localised
from halieut.core.shapes import Shape
from halieut.core.slots import limits
from halieut.files.tables.numbers import is_ambiguous, readings
from halieut.files.workbooks.cells import Cell
from halieut.files.workbooks.notation import read_cell, written
from halieut.files.workbooks.slots import NUMBERS, Slot

NUMBER, WHOLE = Slot.of(Shape("number")), Slot.of(Shape("integer"))
_POSITIONS = 100  # of a slider, at most


def _decimal_mark() -> str:
    return "," if current_language() == "fr" else "."


def is_number(value: object) -> bool:
    return type(value) in (int, float)


def choice_labels(slot: Slot) -> dict[str, str]:
    labels = (slot.declaration and slot.declaration.choices) or slot.choices
    return {choice: _(label) for choice, label in zip(slot.choices, labels, strict=True)}


def as_text(value: Any, slot: Slot) -> str:
    if value is None or value in ([], {}):
        return ""
    if isinstance(value, Unread) or slot.is_wording:
        return localised(value)
    if not is_number(value):
        return str(written(value, slot))
    return exact(value) if abs(value) >= 1e4 else f"{value:.12g}".replace(".", _decimal_mark())


def from_text(text: str, slot: Slot) -> Any:
    """None if there is no text, and `Unread` if it is no value."""
    if not text or slot.is_wording:
        return text or None
    content: str | float = text
    if slot.kinds & NUMBERS and "," in text and is_ambiguous(text):
        content = readings(text)[_decimal_mark()]  # unlike a workbook, a tab has one language
    try:
        return read_cell(Cell("", "", 0, 0, content), slot)
    except InputError as error:
        unread = Unread(text)
        unread.cause = error.cause
        return unread


class Track(NamedTuple):
    """A slider's positions are whole multiples of a round step."""

    first: int
    last: int
    step: float

    def value(self, position: int) -> float:
        value = float(f"{position * self.step:.12g}")
        return int(value) if value.is_integer() else value

    def position(self, value: float) -> int:
        return min(max(round(value / self.step), self.first), self.last)


def track_for(value: float, shape: Shape) -> Track | None:
    """All that is allowed if that is little, else from nothing to twice the value."""
    (low, high), whole = limits(shape), shape.kind == "integer"
    value = value or (shape.default if is_number(shape.default) else 0) or _POSITIONS / 2
    if high - low > 10 * abs(value):
        low, high = max(low, min(0, 2 * value)), min(high, max(0, 2 * value))
    if not 1e-300 < high - low < 1e300:
        return None
    least = max((high - low) / _POSITIONS, float(whole))
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(k * decade for k in (1, 2, 5, 10) if k * decade >= least * (1 - 1e-9))
    track = Track(math.floor(low / step), math.ceil(high / step), step)
    first = track.first + (track.value(track.first) < low)
    last = track.last - (track.value(track.last) > high)
    return Track(first, last, step) if first < last else None
