"""Fields made from the declarations, each with room for its error."""

from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any

from nicegui import ui

from halieut.app import grids
from halieut.app import widgets as w
from halieut.app.draft import Draft
from halieut.app.values import Track, as_text, choice_labels, from_text, is_number, track_for
from halieut.core.documents import found_at
from halieut.core.errors import InputError, KeyPath
from halieut.core.messages import N_, _
from halieut.core.model import Model
from halieut.core.outputs import unit_text
from halieut.files.workbooks.slots import NUMBERS, Slot
from halieut.reports.wording import parameter_label

Blame = Callable[[InputError | None], object]

_NO_AMOUNTS = ("first_year", "from_year", "until_year", "seed")  # and so have no slider


def topics(model: Model[Any, Any, Any]) -> dict[str, list[str]]:
    """The model's own parameters, under their headings."""
    found: dict[str, list[str]] = {}
    topic = N_("Parameters")
    for name, shape in model.shape.fields.items():
        if shape.declaration and shape.declaration.topic:
            topic = shape.declaration.topic
        found.setdefault(topic, []).append(name)
    return found


class Form:
    """Shows what `content` asks for, and draws it again when an edit changes which fields exist.

    In `mid_run`, values that only set up a run are left out, and a slider acts when it is let go.
    """

    def __init__(
        self,
        draft: Callable[[], Draft],
        edit: Callable[[KeyPath, Any], Awaitable[None]],
        content: Callable[["Form"], None],
        *,
        mid_run: bool = False,
    ) -> None:
        self._draft, self._edit, self._content, self.mid_run = draft, edit, content, mid_run
        self._places: dict[KeyPath, Blame] = {}
        self._focus: tuple[KeyPath, Slot] | None = None
        self._as_text: set[KeyPath] = set()
        self.pages: dict[KeyPath, int] = {}  # of long tables
        self.element = w.box("form")
        self.redraw()

    @property
    def draft(self) -> Draft:
        return self._draft()

    def value(self, path: KeyPath) -> Any:
        return found_at(self.draft.document, path)

    def is_open(self, path: KeyPath, slot: Slot) -> bool:
        is_fixed = self.mid_run and slot.declaration is not None and slot.declaration.at_start
        return path not in self.draft.unused and not is_fixed

    def unit(self, slot: Slot) -> str:
        return unit_text(slot.unit, self.draft.scenario.currency)

    def redraw(self) -> None:
        self._places.clear()
        with self.element.clear():
            if self._focus:
                path, slot = self._focus
                assert slot.declaration is not None
                w.button(_("Back"), partial(self.focus, None), "arrow_back").classes("start")
                self.field(
                    path, slot, parameter_label(self.draft.option, path[1:], slot.declaration)
                )
            else:
                self._content(self)
        self._show_error()

    def focus(self, place: tuple[KeyPath, Slot] | None) -> None:
        """Show one cell of a table as a field of its own; or, with None, the whole form."""
        self._focus = place
        self.redraw()

    async def put(self, path: KeyPath, value: Any, *, reshapes: bool = False) -> None:
        unused = self.draft.unused
        reshapes |= self.mid_run and self.draft.error is not None  # a refused value is not kept
        await self._edit(path, value)
        if self.element.is_deleted:
            return
        if reshapes or self.draft.unused != unused:
            self.redraw()
        else:
            self._show_error()

    def error_place(self, path: KeyPath, also: Blame | None = None) -> None:
        """Errors at `path` or under it are written here, unless they have a nearer place."""
        label = ui.label().classes("problem")

        def blame(error: InputError | None) -> None:
            label.set_text(error.cause if error else "")
            if also:
                also(error)

        self._places[path] = blame

    def _show_error(self) -> None:
        error = self.draft.error
        around = (p for p in self._places if error and error.path[: len(p)] == p)
        nearest = max(around, key=len, default=None)
        for path, blame in self._places.items():
            blame(error if path == nearest else None)

    def field(
        self, path: KeyPath, slot: Slot, label: str = "", names: Mapping[str, str] | None = None
    ) -> None:
        """`names` are those that a list of names may hold, with their labels."""
        if not self.is_open(path, slot):
            return
        assert slot.declaration is not None
        label, value = label or _(slot.declaration.label), self.value(path)
        is_table = grids.suits(slot, value)
        with w.box("entry") as entry:
            entry.props["data-key"] = ".".join(map(str, path))
            if slot.kinds == {"switch"}:
                w.switch(label, bool(value), partial(self.put, path))
            elif slot.kinds == {"section"}:
                self._section(path, slot, label)
                return
            elif slot.kinds == {"choice"}:
                choices, is_optional = choice_labels(slot), slot.shapes[0].default is None
                with self._line(label, slot):
                    choose = partial(self.put, path)
                    w.named(w.select("", choices, value, choose, clearable=is_optional), label)
            elif "list" in slot.kinds and slot.at(0).kinds == {"text"} and type(value) is not dict:
                self._names(path, slot, label, names)
            elif is_table and path not in self._as_text:
                with self._line(label, slot):
                    if grids.is_plain(slot):
                        w.icon_button(_("Edit as text"), "edit_note", partial(self._flip, path))
                w.note(_(slot.declaration.meaning))
                grids.show(self, path, slot)
                return
            else:
                self._text(path, slot, label, is_table)
            self.error_place(path)
            w.note(_(slot.declaration.meaning))

    def _line(self, label: str, slot: Slot) -> ui.element:
        with w.box("line") as line, w.box("name"):
            ui.label(label)
            if (unit := self.unit(slot)) and unit.lower() != label.lower():
                ui.label(unit).classes("unit")
        return line

    def _flip(self, path: KeyPath) -> None:
        self._as_text ^= {path}
        self.redraw()

    def _section(self, path: KeyPath, slot: Slot, label: str) -> None:
        is_given = self.value(path) is not None
        with self._line(label, slot):
            if not is_given:
                w.button(_("Add"), partial(self.put, path, {}, reshapes=True), "add")
            elif slot.shapes[0].default is None:
                w.icon_button(_("Remove"), "delete", partial(self.put, path, None, reshapes=True))
        assert slot.declaration is not None
        w.note(_(slot.declaration.meaning))
        self.error_place(path)
        with w.box("form inner"):
            for name in slot.fields if is_given else ():
                self.field((*path, name), slot.at(name))

    def _names(
        self, path: KeyPath, slot: Slot, label: str, names: Mapping[str, str] | None
    ) -> None:
        chosen = list(self.value(path) or ())
        known = dict(names or self._likely_names(str(path[-1]), chosen))

        async def pick(picked: list[str]) -> None:
            if self.mid_run and not picked:  # a timed change cannot leave a value out
                await self.put(path, list(known), reshapes=True)
            else:
                await self.put(path, list(picked) or None)

        self._line(label, slot)
        picker = w.select(
            "",
            known | {name: name for name in chosen if name not in known},
            chosen,
            pick,
            multiple=True,
            new_value_mode=None if names else "add-unique",
        )
        w.named(picker.props("use-chips"), label)

    def _likely_names(self, key: str, chosen: list[str]) -> dict[str, str]:
        """The labels of the dimension that the key names, or that holds the names chosen."""
        option = self.draft.option
        for dim, labels in option._model.coordinates(option._parameters, option._settings).items():
            if dim in key or (chosen and set(chosen) <= set(labels)):
                return {str(name): option._label(str(name)) for name in labels}
        return {}

    def _text(self, path: KeyPath, slot: Slot, label: str, is_table: bool) -> None:
        is_short = bool(slot.kinds & NUMBERS) and not is_table
        with self._line(label, slot) as line:
            if is_table:
                w.icon_button(_("Edit as a table"), "table_chart", partial(self._flip, path))
        _TextField(self, path, slot, label, line if is_short else w.box("long"))


class _TextField:
    """A box to type in and, if it holds a number, a slider. Each follows the other."""

    def __init__(
        self, form: Form, path: KeyPath, slot: Slot, label: str, place: ui.element
    ) -> None:
        self.form, self.path, self.slot = form, path, slot
        value = form.value(path)
        self.is_table = grids.suits(slot, value)
        with place:
            self.box = w.named(w.text_box("", as_text(value, slot), self._typed), label)
            self.box.props["placeholder"] = as_text(slot.shapes[0].default, slot)
        self.track = track = self._track_at(value)
        if track:
            self.slider = ui.slider(min=track.first, max=track.last, value=track.position(value))
            event = "change" if form.mid_run else "update:model-value"
            w.on(w.named(self.slider.props("dense"), label), event, self._slid, throttle=0.05)

    def _track_at(self, value: Any) -> Track | None:
        shape = next((one for one in self.slot.shapes if one.kind in NUMBERS), None)
        is_amount = is_number(value) and self.path[-1] not in _NO_AMOUNTS
        return track_for(value, shape) if shape and is_amount else None

    async def _typed(self, text: str) -> None:
        value = from_text(text, self.slot)
        track = self._track_at(value)
        if self.track and track:
            self.track = track
            self.slider.props.update(min=track.first, max=track.last)
            self.slider.set_value(track.position(value))
        reshapes = bool(track) != bool(self.track) or grids.suits(self.slot, value) != self.is_table
        await self.form.put(self.path, value, reshapes=reshapes and not isinstance(value, str))

    async def _slid(self, position: int) -> None:
        assert self.track is not None
        value = self.track.value(position)
        self.box.set_value(as_text(value, self.slot))
        await self.form.put(self.path, value)
