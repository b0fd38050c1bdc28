"""Lay out the sheets of policies, timed changes and variants."""

from collections.abc import Iterator, Sequence
from typing import Any

from halieut.core.documents import Document, leaves
from halieut.core.errors import KeyPath
from halieut.core.messages import _
from halieut.core.policies import KINDS, Policy, supported_kinds
from halieut.core.scenario import Scenario
from halieut.core.settings import Change
from halieut.core.shapes import Shape, shape_of
from halieut.files.workbooks import words
from halieut.files.workbooks.layout import Layout, spread
from halieut.files.workbooks.notation import written
from halieut.files.workbooks.pages import Content, Field, Page, described, sheet_title
from halieut.files.workbooks.slots import FACTOR, TEXT, Slot, document_slot

_MOST_ROWS_A_TABLE = 40  # a variant's table with more values goes on a sheet of its own
_MOST_SUGGESTIONS = 2000
_FEW_KEYS = 8
_ANY = Slot(())


def _by_variant(document: Document, key: str) -> Iterator[tuple[str | None, list[Document]]]:
    """The scenario's own policies or changes, then those of each variant that has others."""
    if document.get(key):
        yield None, document[key]
    for name, variant in document.get("variants", {}).items():
        if key in variant:
            yield name, variant[key]


def _choice(key: str, label: str, choices: Sequence[str], values: list[Content]) -> Field:
    return Field(key, Slot.of(Shape("choice", choices=tuple(choices))), values, label=label)


def _variant_column(names: Sequence[str | None], allowed: str = "") -> Field:
    values = [None if name is None else written(name, TEXT) for name in names]
    return Field(words.VARIANT_KEY, TEXT, list(values), label=_("Variant"), allowed=allowed)


def policies(layout: Layout, scenario: Scenario, document: Document) -> Page:
    hint = _("A policy a row. A variant that has rows here follows those alone.")
    page = layout.pages.add(_("Policies"), "table", hint)
    supported = {
        kind for option in scenario._options for kind in supported_kinds(option._model.policies)
    }
    kinds = {_(kind.label): kind for kind in KINDS.values() if kind.kind in supported}
    rows = [(n, row) for n, rows in _by_variant(document, "policies") for row in rows or [{}]]
    labels = [_(KINDS[row["kind"]].label if row else words.NO_POLICY) for _name, row in rows]
    page.fields = [
        _variant_column([name for name, _row in rows], _("blank: the scenario itself")),
        _choice("kind", _("Policy"), [*kinds, _(words.NO_POLICY)], list(labels)),
    ]
    item = Slot.of(*map(shape_of, kinds.values()))
    targets = scenario._model.targets(scenario._parameters)
    spreads = spread([row for _name, row in rows], item)
    # The keys that all policies take come before those of a policy that has many.
    brief = [kind for kind in kinds.values() if len(kind.model_fields) <= _FEW_KEYS]
    first = {key for kind in brief for key in kind.model_fields} - set(Policy.model_fields)
    for one in sorted(
        spreads, key=lambda one: (one.path[0] not in first, one.path[0] not in Policy.model_fields)
    ):
        column = layout.column(one, item, range(len(rows)), ("policies",))
        key = str(one.path[0])
        column.idle_for = [name for name, kind in kinds.items() if key not in kind.model_fields]
        column.idle_for = [*column.idle_for, _(words.NO_POLICY)]
        if key in ("fleets", "areas", "stocks"):
            groups = (targets.area_groups or ()) if key == "areas" else ()
            names = [*groups, *getattr(targets, key)][:_MOST_SUGGESTIONS]
            column.suggestions = names if "parameters" in document else []  # a blank has none
            column.allowed = _("names, with ; between them")
            if not (names or any(column.values) or key == "fleets"):
                continue  # the model has none
        page.fields.append(column)
    return page


def changes(layout: Layout, scenario: Scenario, document: Document) -> Page:
    hint = _(
        "From a year on, set a parameter or multiply it. A variant that has rows here follows"
        " those alone."
    )
    page = layout.pages.add(_("Timed changes"), "table", hint)
    rows: list[Document] = []
    for name, timed in _by_variant(document, "changes"):
        root = Slot.of(scenario.variant(name or scenario.name)._model.shape)
        times = [(change["year"], change.get("step")) for change in timed]
        if not timed:
            rows.append({"variant": name, "action": _(words.NO_CHANGE)})
        for index, (change, time) in enumerate(zip(timed, times, strict=True)):
            when = {"variant": name, "year": time[0], "step": time[1]}
            when["group"] = times[: index + 1].count(time) if times.count(time) > 1 else None
            for action, label in (("set", words.SET), ("multiply", words.MULTIPLY)):
                for key, value in change.get(action, {}).items():
                    slot = root.follow(key)[1] if action == "set" else FACTOR
                    title = sheet_title(described("", slot, [], "").label or key, str(time[0]))
                    content = layout.content(value, slot, title, ("changes", index))
                    rows.append(when | {"action": _(label), "key": key, "value": content})

    def column(name: str) -> list[Any]:
        return [row.get(name) for row in rows]

    declared = Slot.of(shape_of(Change))
    actions = [_(words.SET), _(words.MULTIPLY), _(words.NO_CHANGE)]
    page.fields = [
        _variant_column(column("variant"), _("blank: the scenario itself")),
        *(described(key, declared.at(key), column(key), "") for key in ("year", "step")),
        _choice(words.ACTION_KEY, _("Action"), actions, column("action")),
        *_assignment_columns(column("key"), column("value")),
    ]
    if any(column("group")):
        meaning = _("Tells apart changes that are made one after the other in the same step.")
        page.fields.append(
            Field(words.GROUP_KEY, _ANY, column("group"), label=_("Group"), meaning=meaning)
        )
    return page


def variants(layout: Layout, scenario: Scenario, document: Document) -> Page:
    hint = _(
        "Name each variant here, with a row for each value that differs from the scenario's. Its"
        " policies and timed changes go on their own sheets."
    )
    page = layout.pages.add(_("Variants"), "table", hint)
    rows: list[tuple[str, Content, Content, Content]] = []
    for name, keys in document.get("variants", {}).items():
        root = document_slot(scenario.variant(name)._model)
        own: list[tuple[str, Content, Content, Content]] = [
            (name, _(words.REMOVE), key, None) for key in keys.get("remove", ())
        ]
        given = {k: v for k, v in keys.items() if k not in ("remove", "policies", "changes")}
        for path, value, slot in _assignments(given, document, root, ()):
            key = root.name(path)
            key = key.removeprefix("parameters.") if path[0] == "parameters" else _setting(key)
            title = sheet_title(described("", slot, [], "").label, name)
            content = layout.content(value, slot, title, ("variants", name, *path))
            own.append((name, _(words.SET), key, content))
        rows += own or [(name, None, None, None)]
    page.fields = [
        _variant_column([row[0] for row in rows]),
        _choice(
            words.ACTION_KEY, _("Action"), [_(words.SET), _(words.REMOVE)], [r[1] for r in rows]
        ),
        *_assignment_columns([row[2] for row in rows], [row[3] for row in rows]),
    ]
    return page


def _setting(key: str) -> str:
    return f"{words.SETTING}.{key}"


def _assignments(
    table: Document, inherited: Any, slot: Slot, path: KeyPath
) -> Iterator[tuple[KeyPath, Any, Slot]]:
    """A row for each value, except where a table is long, or takes the place of a list."""
    for key, value in table.items():
        old = inherited.get(key) if isinstance(inherited, dict) else None
        inner = slot.at(key)
        is_table = isinstance(value, dict) and value and not isinstance(old, list)
        if is_table and ("section" in inner.kinds or len([*leaves(value)]) <= _MOST_ROWS_A_TABLE):
            yield from _assignments(value, old, inner, (*path, key))
        else:
            yield (*path, key), value, inner


def _assignment_columns(keys: list[Content], values: list[Content]) -> list[Field]:
    return [
        Field(
            words.PARAMETER_KEY,
            TEXT,
            keys,
            label=_("Parameter"),
            allowed=_("a key; * stands for every entry"),
        ),
        Field(words.VALUE_KEY, _ANY, values, label=_(words.VALUE)),
        Field(words.ABOUT_KEY, _ANY, [None] * len(keys), label=_("Meaning")),
    ]


def glossary(layout: Layout, scenario: Scenario, document: Document) -> dict[str, str]:
    """The keys that changes and variants may name, each with its label, unit and range."""
    root = document_slot(scenario._model)
    parameters = root.at("parameters")
    found = {
        parameters.name(path): slot
        for path, slot in _keys(document.get("parameters", {}), parameters, ())
    }
    found = dict(list(found.items())[:_MOST_SUGGESTIONS])
    found |= {_setting(key): root.at(key) for key in ("title", "years", "seed", "replicates")}
    for page in layout.pages:
        for column in (field for field in page.fields if field.key == words.PARAMETER_KEY):
            for key in map(str, filter(None, column.values)):
                slot = root if key.startswith(_setting("")) else parameters
                for name in key.removeprefix(_setting("")).split("."):
                    slot = slot.at(name if slot.at(name).shapes else 0)
                found.setdefault(key, slot)
    fields = (described(key, slot, [], layout.currency) for key, slot in found.items())
    return {f.key: " · ".join(filter(None, (f.label, f.unit, f.allowed))) for f in fields}


def _keys(value: Any, slot: Slot, path: KeyPath) -> Iterator[tuple[KeyPath, Slot]]:
    table = value if isinstance(value, dict) else {}
    if "section" in slot.kinds:
        for name in slot.fields:
            yield from _keys(table.get(name), slot.at(name), (*path, name))
    elif table and len(table) <= _MOST_ROWS_A_TABLE:
        for name in ("*", *table):
            yield from _keys(table.get(name), slot.at(name), (*path, name))
    elif table:
        yield from _keys(None, slot.at("*"), (*path, "*"))
    else:
        yield path, slot
