"""Parameters that hold many values, as tables to type in."""

import copy
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from nicegui import ui

from halieut.app import widgets as w
from halieut.app.tab import action, this_tab
from halieut.app.values import as_text, choice_labels, from_text, is_number
from halieut.core.errors import InputError, KeyPath
from halieut.core.messages import _
from halieut.files.workbooks.layout import axis_names, month_name
from halieut.files.workbooks.slots import SIMPLE, Slot

if TYPE_CHECKING:
    from halieut.app.forms import Form

_PAGE = 50  # entries shown at once
_MOST_ACROSS = 8


class _Grid(ui.element, component="web/grid.js"):
    """One element for a whole table, which would be slow as hundreds of fields."""


class _Axis(NamedTuple):
    """A row or a column. Those of an entry can be removed."""

    path: KeyPath
    text: str
    unit: str = ""
    meaning: str = ""
    entry: int | None = None


def is_plain(slot: Slot) -> bool:
    """Whether its entries are values, and not sets of parameters."""
    return "section" not in slot.at("*").kinds


def suits(slot: Slot, value: Any) -> bool:
    if slot.is_wording or not slot.kinds & {"list", "keyed"}:
        return False
    if not is_plain(slot) or isinstance(value, dict):
        return True
    if value is None:
        return slot.kinds == {"list"} and slot.is_curve
    return isinstance(value, list) and (
        slot.is_curve or (slot.is_monthly and len(value) == slot.length)
    )


def show(form: "Form", path: KeyPath, slot: Slot) -> None:
    _Table(form, path, slot).show()


class _Table:
    def __init__(self, form: "Form", path: KeyPath, slot: Slot) -> None:
        self.form, self.path, self.slot = form, path, slot
        self.is_keyed = isinstance(form.value(path), dict) or "list" not in slot.kinds
        self.is_monthly = slot.is_monthly and not self.is_keyed
        # A value for each sex or type has the entries of another parameter.
        is_for_each = self.is_keyed and len(slot.kinds) > 1
        self.can_resize = not (self.is_monthly or is_for_each or form.mid_run)
        self.cells: list[KeyPath] = []  # under `path`, by the number that the browser knows

    @property
    def value(self) -> Any:
        return self.form.value(self.path) or ({} if self.is_keyed else [])

    @property
    def keys(self) -> list[Any]:
        return list(self.value) if self.is_keyed else list(range(len(self.value)))

    def show(self) -> None:
        form, pages = self.form, -(-len(self.value) // _PAGE)
        page = max(min(form.pages.get(self.path, 1), pages), 1)
        entries = self._entries((page - 1) * _PAGE)
        fields = self._fields(entries)
        is_turned = not is_plain(self.slot) and len(entries) <= min(len(fields), _MOST_ACROSS)
        rows, columns = (fields, entries) if is_turned else (entries, fields)

        def cell(row: _Axis, column: _Axis) -> dict[str, Any]:
            return self._cell(column.path + row.path if is_turned else row.path + column.path)

        grid = _Grid().classes("flow" if is_plain(self.slot) and not fields[0].path else "")
        grid.classes("wide" * (len(columns) > 2) + " named" * self.is_keyed)
        grid.props.update(
            columns=[column._asdict() for column in columns if entries],
            rows=[
                row._asdict() | {"cells": [cell(row, c) for c in columns]}
                for row in rows
                if entries
            ],
            words={"remove": _("Remove"), "open": _("Open")},
        )
        w.on(grid, "edit", lambda sent: self._edit(*sent))
        w.on(grid, "remove", self._remove)
        w.on(grid, "open", lambda number: form.focus(self._place(self.cells[number])))
        form.error_place(self.path, partial(self._blame, grid))
        with w.box("bar"):
            if self.can_resize:
                w.button(_("Add"), self._add, "add").props("dense flat", remove="outline")
            if pages > 1:
                turn = action(self._turn_to)
                ui.pagination(1, pages, value=page, on_change=lambda e: turn(e.value)).props(
                    "input"
                )

    def _place(self, inner: KeyPath) -> tuple[KeyPath, Slot]:
        return self.path + inner, self.slot.along(inner)

    def _entries(self, first: int) -> list[_Axis]:
        option = self.form.draft.scenario
        coordinates = option._model.coordinates(option._parameters, option._settings)
        worded = {name for dim in option._model.worded_dimensions for name in coordinates[dim]}

        def label(key: Any) -> str:
            if self.is_keyed:
                return _(key) if key in worded else option._label(key)
            return month_name(key) if self.is_monthly else str(key + 1)

        return [
            _Axis((key,), label(key), entry=number if self.can_resize else None)
            for number, key in enumerate(self.keys[first : first + _PAGE], first)
        ]

    def _fields(self, entries: list[_Axis]) -> list[_Axis]:
        if self.slot.is_curve and not self.is_keyed:
            assert self.slot.declaration is not None
            x, y = axis_names(_(self.slot.declaration.meaning))
            return [_Axis((0,), x), _Axis((1,), y, self.form.unit(self.slot))]
        if is_plain(self.slot):
            return [_Axis((), "")]
        fields = []
        for name in self.slot.at("*").fields:
            inner = self.slot.at("*").at(name)
            is_used = any(self.form.is_open((*self.path, *e.path, name), inner) for e in entries)
            if is_used and (declared := inner.declaration):
                unit = self.form.unit(inner)
                fields.append(_Axis((name,), _(declared.label), unit, _(declared.meaning)))
        return fields

    def _cell(self, inner: KeyPath) -> dict[str, Any]:
        path, slot = self._place(inner)
        value = self.form.value(path)
        self.cells.append(inner)
        choices = choice_labels(slot)
        if slot.kinds == {"switch"}:
            choices = {word: word for word in (_("yes"), _("no"))}
        if choices and slot.shapes[0].default is None:
            choices = {"": ""} | choices
        return {
            "number": len(self.cells) - 1,
            "text": as_text(value, slot),
            "choices": list(choices.items()) or None,
            "locked": not self.form.is_open(path, slot),
            "opens": not slot.kinds <= SIMPLE and not is_number(value),
        }

    def _blame(self, grid: _Grid, error: InputError | None) -> None:
        inner = error.path[len(self.path) :] if error else ()
        faulty = [n for n, cell in enumerate(self.cells) if inner and inner[: len(cell)] == cell]
        if grid.props.get("faulty", []) != faulty:
            grid.props["faulty"] = faulty

    def _turn_to(self, page: int) -> None:
        self.form.pages[self.path] = page
        self.form.redraw()

    async def _edit(self, number: int, text: str) -> None:
        path, slot = self._place(self.cells[number])
        value = from_text(text.strip(), slot)
        # An empty cell in a list or a table of values is a gap to fill, not an entry to drop.
        await self.form.put(path, "" if value is None and is_plain(self.slot) else value)

    async def _remove(self, number: int) -> None:
        rest = copy.copy(self.value)
        del rest[self.keys[number]]
        is_optional = self.slot.shapes[0].default is None and not rest
        await self.form.put(self.path, None if is_optional else rest, reshapes=True)

    async def _add(self) -> None:
        """The new entry starts as a copy of the last."""
        is_curve = self.slot.is_curve and not self.is_keyed
        blank: Any = [0, 0] if is_curve else 0 if is_plain(self.slot) else {}
        entry = copy.deepcopy(self.value[self.keys[-1]]) if self.value else blank
        if is_curve and self.value and isinstance(entry, list) and is_number(entry[0]):
            entry[0] += 1
        self.form.pages[self.path] = len(self.value) // _PAGE + 1

        def named(name: str) -> None:
            if name in self.value:
                raise InputError(_("The same entry is given twice."))
            this_tab().start(lambda: self.form.put((*self.path, name), entry, reshapes=True))

        if self.is_keyed:
            w.ask_name(_("New entry"), "", named)
        else:
            await self.form.put(self.path, [*self.value, entry], reshapes=True)
