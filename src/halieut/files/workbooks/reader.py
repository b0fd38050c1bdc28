"""Turn a workbook into the keys of a scenario file."""

from collections.abc import Mapping
from typing import Any

from halieut.core.documents import Document, split
from halieut.core.errors import KeyPath, dotted, shown, suggestion
from halieut.core.messages import _
from halieut.core.policies import KINDS
from halieut.core.settings import Change
from halieut.core.shapes import shape_of
from halieut.core.version import FORMAT
from halieut.files.workbooks import words
from halieut.files.workbooks.cells import Cell, Row, read_sheets
from halieut.files.workbooks.sheets import Book, Table, text_of
from halieut.files.workbooks.slots import FACTOR, Slot, document_slot
from halieut.files.workbooks.trees import Tree
from halieut.files.workbooks.values import Values
from halieut.models import model_named

_OPTIONS = ("variants", "policies", "changes")  # in the order in which they are read
_ASSIGNMENT = (words.VARIANT_KEY, words.ACTION_KEY, words.PARAMETER_KEY, words.VALUE_KEY)


def read_document(content: bytes, file: str) -> tuple[Document, Mapping[KeyPath, str]]:
    """A workbook's keys, which are yet to be checked, and the cell that each came from."""
    book = Book(read_sheets(content, file), file)
    if book.format != FORMAT:  # the caller says what is wrong with it
        is_whole = isinstance(book.format, float) and book.format.is_integer()
        return {"format": int(book.format) if is_whole else book.format}, {}
    first = book.first()
    rows = list(book.form(first))
    named = next((row.values.get(None) for row in rows if row.key.value == "model"), None)
    if named is None:
        raise first.error(_("The row with the key {name} is missing.", name=shown("model")))
    values, root = Values(book), _root(named)
    document = values.form([row for row in rows if row.key.value not in _OPTIONS], root, ())
    options = _Options(values, document, root)
    for key in _OPTIONS:
        links = [cell for row in rows if row.key.value == key for cell in row.values.values()]
        for link in (link for link in links if not link.is_blank):
            values.places.note((key,), link)
            getattr(options, key)(book.table(book.linked(link)))
    book.require_all_read()
    return {"format": FORMAT, **document}, values.places


def _root(model: Cell) -> Slot:
    with model.blamed():
        return document_slot(model_named(text_of(model)))


def _chosen(cell: Cell, choices: Mapping[str, str]) -> str:
    """The key of the choice that a cell gives by its key, or by its label in any language."""
    text = text_of(cell)
    for key, label in choices.items():
        if text.casefold() == key or words.says(text, label):
            return key
    cause = (
        _("{value} is not a choice.", value=shown(text)) if text else _("This value is missing.")
    )
    raise cell.error(f"{cause} {suggestion(text, map(_, choices.values()))}")


def _require_keys(table: Table, known: tuple[str, ...]) -> None:
    for key, cell in table.keys.items():
        if key not in known:
            cause = _("The key {name} is unknown.", name=shown(key))
            raise cell.error(f"{cause} {suggestion(key, known)}")


def _require_blank(table: Table, row: Row, used: tuple[str, ...], word: str) -> None:
    """Refuse the cells of a row that its policy or action, `word`, has no use for."""
    for key in table.keys:
        if key not in used and not (cell := table.cell(row, key)).is_blank:
            cause = _("This value would be ignored: {name} does not use it.", name=shown(_(word)))
            raise cell.error(cause)


class _Options:
    """Reads variants, policies and timed changes into a document."""

    def __init__(self, values: Values, document: Document, root: Slot) -> None:
        self._values, self._places = values, values.places
        self._document, self._root = document, root
        self._roots: dict[str, Slot] = {}  # of the variants that use another model
        self._emptied: set[KeyPath] = set()

    def variants(self, table: Table) -> None:
        _require_keys(table, _ASSIGNMENT)
        rows: dict[str, list[Row]] = {}
        for row in table.rows:
            cell = table.cell(row, words.VARIANT_KEY)
            if not (name := text_of(cell)):
                raise cell.error(_("This row has no name."))
            if name in self._document.get("variants", ()):
                raise cell.error(_("The same entry is given twice."))
            rows.setdefault(name, []).append(row)
            if table.cell(row, words.PARAMETER_KEY).value == f"{words.SETTING}.model":
                self._roots[name] = _root(table.cell(row, words.VALUE_KEY))
        for name, own in rows.items():
            self._places.note(("variants", name), table.cell(own[0], words.VARIANT_KEY))
            self._document.setdefault("variants", {})[name] = self._variant(table, own, name)

    def _variant(self, table: Table, rows: list[Row], name: str) -> Document:
        root, path = self._roots.get(name, self._root), ("variants", name)
        settings, given = Tree(), Tree()
        keys: Document = {}
        for row in rows:
            _name, action, key, cell = (table.cell(row, column) for column in _ASSIGNMENT)
            actions = {"set": words.SET, "remove": words.REMOVE}
            chosen = "set" if action.is_blank else _chosen(action, actions)
            if key.is_blank and cell.is_blank and chosen == "set":
                continue
            text = self._key(key)
            if chosen == "remove":
                _require_blank(table, row, _ASSIGNMENT[:-1], words.REMOVE)
                with key.blamed():
                    self._places.note((*path, "remove", *split(text)), key)
                keys.setdefault("remove", []).append(text)
            elif text.startswith(f"{words.SETTING}."):
                at, value = self._assigned(key, text.partition(".")[2], cell, root, path)
                if at[0] == "parameters":
                    raise key.error(_("Give the key of a parameter here."))
                with cell.blamed():
                    settings.put(at, value)
            else:
                slot = root.at("parameters")
                at, value = self._assigned(key, text, cell, slot, (*path, "parameters"))
                with cell.blamed():
                    given.put(tuple(map(str, at)), value)
                    settings.setdefault("parameters", Tree()).put((dotted(at),), value)
        with table.cell(rows[0], words.VARIANT_KEY).blamed():
            return keys | dict(settings.value())

    def _key(self, cell: Cell) -> str:
        if cell.is_blank:
            raise cell.error(_("Give the key of a parameter here."))
        return str(cell.content())

    def _assigned(
        self, key: Cell, name: str, cell: Cell, root: Slot, path: KeyPath, slot: Slot | None = None
    ) -> tuple[KeyPath, Any]:
        """Where a name leads under `root`, and the value that a cell gives it."""
        with key.blamed():
            at, own = root.follow(name)
        if (value := self._values.cell(cell, slot or own, (*path, *at))) is None:
            raise cell.error(_("This value is missing."))
        return at, value

    def _list(
        self, table: Table, row: Row, key: str, *, is_empty: bool
    ) -> tuple[list[Document], KeyPath, Slot]:
        """The policies or changes of the option that a row names, their path, and its slot."""
        cell = table.cell(row, words.VARIANT_KEY)
        name, variants = text_of(cell), self._document.get("variants", {})
        option, path = self._document, KeyPath((key,))
        if name in variants:
            option, path = variants[name], ("variants", name, key)
        elif name and name != self._document.get("name", self._root.fields["name"].default):
            cause = _("There is no variant {name} on the sheet of variants.", name=shown(name))
            raise cell.error(f"{cause} {suggestion(name, variants)}")
        items: list[Document] = option.setdefault(key, [])
        if path in self._emptied or (is_empty and items):
            raise cell.error(_("One row says that this option has none, and another gives it one."))
        if is_empty:
            self._emptied.add(path)
        return items, path, self._roots.get(name, self._root)

    def policies(self, table: Table) -> None:
        apart = (words.VARIANT_KEY, "kind")
        slots = {kind: Slot.of(shape_of(policy)) for kind, policy in KINDS.items()}
        every = Slot.of(*(shape for slot in slots.values() for shape in slot.shapes))
        columns = self._values.columns(table, every, apart=apart)
        labels = {kind: policy.label for kind, policy in KINDS.items()} | {"none": words.NO_POLICY}
        for row in table.rows:
            kind = _chosen(table.cell(row, "kind"), labels)
            items, path, _root = self._list(table, row, "policies", is_empty=kind == "none")
            slot, path = slots.get(kind, Slot(())), (*path, len(items))
            own = [
                (n, at, slot.along(at)) for n, at, _any in columns if at and slot.along(at).shapes
            ]
            numbers = {column[0] for column in own}
            used = (key for key, cell in table.keys.items() if cell.column in numbers)
            _require_blank(table, row, (*apart, *used), labels[kind])
            if kind != "none":
                self._places.note(path, table.cell(row, "kind"))
                items.append({"kind": kind} | (self._values.row(row, own, slot, path) or {}))

    def changes(self, table: Table) -> None:
        """Rows of one option that follow each other, for the same step, make one change."""
        _require_keys(table, (*_ASSIGNMENT, "year", "step", words.GROUP_KEY))
        declared = Slot.of(shape_of(Change))
        actions = {"set": words.SET, "multiply": words.MULTIPLY, "none": words.NO_CHANGE}
        latest: dict[KeyPath, object] = {}
        for row in table.rows:
            action = _chosen(table.cell(row, words.ACTION_KEY), actions)
            items, path, root = self._list(table, row, "changes", is_empty=action == "none")
            if action == "none":
                _require_blank(table, row, _ASSIGNMENT[:2], words.NO_CHANGE)
                continue
            time = {key: table.cell(row, key) for key in ("year", "step")}
            when = {k: self._values.cell(c, declared.at(k), ()) for k, c in time.items()}
            step = 1 if when["step"] is None else when["step"]
            moment = (when["year"], step, text_of(table.cell(row, words.GROUP_KEY)))
            # A change sets before it multiplies, so a later row that sets starts another.
            if latest.get(path) != moment or (action == "set" and "multiply" in items[-1]):
                for key, cell in {"": time["year"], **time}.items():
                    self._places.note((*path, len(items), *filter(None, [key])), cell)
                items.append({key: value for key, value in when.items() if value is not None})
            latest[path], path = moment, (*path, len(items) - 1, action)
            key_cell, cell = table.cell(row, words.PARAMETER_KEY), table.cell(row, words.VALUE_KEY)
            name, slot = self._key(key_cell), FACTOR if action == "multiply" else None
            _at, value = self._assigned(key_cell, name, cell, root.at("parameters"), path, slot)
            if name in items[-1].setdefault(action, {}):
                raise key_cell.error(_("The same entry is given twice."))
            items[-1][action][name] = value
