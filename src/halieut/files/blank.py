"""A scenario with nothing filled in, for a fishery that starts from no example."""

import textwrap
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from halieut.core.documents import Document
from halieut.core.messages import _
from halieut.core.model import Model
from halieut.core.outputs import unit_text
from halieut.core.parameters import Section
from halieut.core.settings import Settings
from halieut.core.shapes import Shape
from halieut.core.version import FORMAT
from halieut.files.examples import example_names
from halieut.files.scenario_reader import load
from halieut.files.toml_values import inline

_YEARS = 10


def _document(model: Model[Any, Any, Any]) -> Document:
    return {"format": FORMAT, "model": model.name, "years": _YEARS}


def blank_workbook(model: Model[Any, Any, Any]) -> bytes:
    from halieut.files.workbooks.writer import workbook_bytes

    # The writer asks a scenario for its model's sheets. None of this one's values are written.
    example = next(one for one in map(load, example_names()) if one.model == model.name)
    bare = replace(example, _settings=Settings(years=_YEARS), _others={})
    return workbook_bytes(bare, _document(model))


def _rows_of(shape: Shape) -> tuple[str, Shape] | None:
    """For a parameter that holds sections: how TOML heads one of them, and its shape."""
    if shape.kind == "section":
        return "[{}]", shape
    if shape.kind in ("keyed", "list") and shape.parts[0].kind == "section":
        return "[{}.NAME]" if shape.kind == "keyed" else "[[{}]]", shape.parts[0]
    return None


def _comment(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="## ", subsequent_indent="## ")


def _about(shape: Shape) -> str:
    declared = shape.declaration
    assert declared is not None
    unit = unit_text(declared.unit, _("money units"))
    text = _(declared.label) + f" ({unit})" * bool(unit) + f". {_(declared.meaning)}"
    if shape.choices:
        text += " " + _("The choices are: {names}.", names=", ".join(shape.choices))
    if declared.when:
        text += " " + _("Only when {case}.", case=declared.when)
    return "\n" + _comment(text)


def _lines(section: Shape, path: str) -> Iterator[str]:
    for name, shape in section.fields.items():
        if not _rows_of(shape):
            has_default = shape.default is not None and not isinstance(shape.default, Section)
            yield _about(shape)
            yield f"# {name} = {inline(shape.default) if has_default else ''}".rstrip()
    for name, shape in section.fields.items():
        if rows := _rows_of(shape):
            heading = rows[0].format(f"{path}.{name}")
            yield _about(shape)
            yield f"# {heading}"
            yield from _lines(rows[1], heading.strip("[]"))


def blank_toml(model: Model[Any, Any, Any]) -> str:
    advice = _(
        "To give a value, take the # off its line. The values shown are the defaults. halieut"
        " check says which are still needed."
    )
    keys = [f"{key} = {inline(value)}" for key, value in _document(model).items()]
    lines = [_comment(advice), *keys, "", "[parameters]", *_lines(model.shape, "parameters")]
    return "\n".join(lines) + "\n"
