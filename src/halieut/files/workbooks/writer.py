"""Gather the sheets of a scenario, a topic each."""

from collections.abc import Iterator
from dataclasses import replace

from halieut.core.documents import Document
from halieut.core.errors import KeyPath
from halieut.core.messages import N_, _
from halieut.core.scenario import Scenario
from halieut.files.sources import assumptions
from halieut.files.workbooks import options
from halieut.files.workbooks.drawing import draw
from halieut.files.workbooks.layout import Layout, sections_last, without_empty_defaults
from halieut.files.workbooks.pages import Field, Link, Page
from halieut.files.workbooks.slots import SIMPLE, Slot, document_slot
from halieut.files.workbooks.words import FIRST_SHEET

_SOURCES = {"published": "", "assumed": N_("assumed"), "default": N_("default"), "given": ""}
_HINT = N_("Type in the yellow cells. A blank cell takes the default, or is not in use.")
_ADVICE = (
    N_("You may use formulas, and insert rows. Keep the keys: they say what each value is."),
    N_("Write a list as 1; 2; 3, a value for each as a = 1; b = 2, and a curve as x = y; x = y."),
    N_("A cell that holds an arrow and a sheet's name (>> Sheet) takes its value from that sheet."),
    N_("For notes and workings of your own, begin a cell's text, or a sheet's name, with #."),
    N_("A source is that of the value first written here, not of one that you type over it."),
    N_("Save, then run: halieut compare FILE.xlsx"),
)
_NOTHING = Slot(())


def workbook_bytes(scenario: Scenario, document: Document) -> bytes:
    """`document` holds the scenario's keys, as a file that needs no other gives them."""
    root = document_slot(scenario._model)
    given = without_empty_defaults(document, root)
    layout = Layout(scenario.currency, dict(_sources(scenario)))
    first = layout.pages.add(_(FIRST_SHEET), "form", _(_HINT))
    first.footer = [_(advice) for advice in _ADVICE]

    contents = [
        _pointer("policies", options.policies(layout, scenario, document)),
        _pointer("variants", options.variants(layout, scenario, document)),
        _pointer("changes", options.changes(layout, scenario, document)),
    ]
    contents += _parameters(layout, given.get("parameters", {}), root.at("parameters"))
    for key, shape in root.fields.items():
        if shape.declaration:
            rows = layout.rows(given.get(key), root, (key,))
            (first.fields if root.at(key).kinds & SIMPLE else contents).extend(rows)
    first.fields += [Field("", _NOTHING, [], label=_("Other sheets")), *contents]
    return draw(layout.pages, options.glossary(layout, scenario, document))


def _sources(scenario: Scenario) -> Iterator[tuple[KeyPath, str]]:
    for one in assumptions(scenario):
        status = _(_SOURCES[one.status]) if _SOURCES[one.status] else ""
        text = f"{one.source} ({status})" if one.source and status else one.source or status
        yield ("parameters", *one.path), text


def _pointer(key: str, page: Page) -> Field:
    return Field(key, _NOTHING, [Link(page.name)], label=page.name, meaning=page.hint)


def _topics(slot: Slot) -> dict[str, list[str]]:
    """A section is a topic of its own, unless the model declares topics."""
    topics: dict[str, list[str]] = {}
    topic = ""
    for name, shape in slot.fields.items():
        assert shape.declaration is not None
        topic = shape.declaration.topic or topic
        own = shape.declaration.label if "section" in slot.at(name).kinds else N_("Parameters")
        topics.setdefault(_(topic or own), []).append(name)
    return topics


def _parameters(layout: Layout, values: Document, slot: Slot) -> Iterator[Field]:
    """Add the sheets of the parameters, and give the rows of the first sheet that point to them."""
    forms = []
    for topic, names in _topics(slot).items():
        place = len(layout.pages)
        rows = [
            row
            for name in sections_last(slot, names)
            for row in layout.rows(values.get(name), slot, (name,))
        ]
        if all(row.values and isinstance(row.values[0], Link) for row in rows):
            yield from (replace(row, key=f"parameters.{row.key}") for row in rows)
            continue
        is_taken = any(page.name == topic for page in layout.pages)
        title = _("{topic} (general)", topic=topic) if is_taken else topic
        page = layout.pages.add(title, "form", _(_HINT))
        layout.pages.insert(place, layout.pages.pop())  # before the tables that it points to
        page.fields = rows
        forms.append(page)
        labels = dict.fromkeys(row.label for row in rows if row.key)
        yield replace(_pointer("parameters", page), meaning=_shortened(", ".join(labels)))
    if layout.monthly:
        months = layout.pages.add(_("By month"), "months", _("Give all twelve months, or none."))
        months.fields = layout.monthly
        for page in forms:
            page.fields = [
                Field("", _NOTHING, [Link(months.name)], row.label, row.entry, meaning=row.meaning)
                if len(row.values) > 1
                else row
                for row in page.fields
            ]
        yield _pointer("parameters", months)


def _shortened(text: str) -> str:
    return text if len(text) <= 110 else text[:110].rpartition(", ")[0] + "…"
