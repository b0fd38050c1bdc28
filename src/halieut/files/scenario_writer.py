"""Write a scenario as one file that needs no other: TOML, or a workbook."""

import os
from pathlib import Path

import tomlkit

from halieut.core.documents import Document, changes_between
from halieut.core.errors import InputError, dotted
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.core.version import FORMAT, __version__
from halieut.files.blank import blank_toml, blank_workbook
from halieut.files.examples import example_file, example_names
from halieut.files.folders import write_file
from halieut.files.scenario_reader import Source, load
from halieut.files.toml_values import inline
from halieut.models import REGISTRY, model_named

# What a variant must say to clear a key that it would otherwise inherit.
_EMPTY: Document = {"title": "", "notes": [], "references": [], "uncertain": []}


def _differences(base: Scenario, other: Scenario) -> Document:
    old, new = base.to_dict(), other.to_dict()
    del old["name"], new["name"]
    lacks = old.keys() - (_EMPTY | new) or base._settings.labels.keys() - other._settings.labels
    if lacks or other.model != base.model:  # only a variant that inherits nothing can say so
        return {"extends": ""} | {key: value for key, value in new.items() if value != []}
    keys = {key: value for key, value in (_EMPTY | new).items() if (_EMPTY | old).get(key) != value}
    keys.pop("parameters", None)
    parameters, removed = changes_between(old["parameters"], new["parameters"])
    if removed:
        keys["remove"] = [dotted(path) for path in removed]
    return keys | ({"parameters": parameters} if parameters else {})


def to_document(scenario: Scenario) -> Document:
    document = {"format": FORMAT, "halieut_version": __version__, **scenario.to_dict()}
    document["variants"] = {name: _differences(scenario, o) for name, o in scenario._others.items()}
    return {key: value for key, value in document.items() if value not in ([], {})}


def _section(table: Document, path: tuple[str, ...]) -> list[str]:
    # Laying out tables of many thousand rows takes tomlkit minutes, so it only quotes here.
    lines: list[str] = []
    below: list[str] = []
    for key, value in table.items():
        name = tomlkit.key(key).as_string()
        text = inline(value)
        is_section = isinstance(value, dict) and (
            len(text) > 80 or not path or path == ("variants",)
        )
        # Entries of a keyed table must keep their order, so none may jump ahead of a section.
        if is_section or (below and isinstance(value, dict)):
            inner = _section(value, (*path, name))
            header = [] if inner and not inner[0] else ["", f"[{'.'.join((*path, name))}]"]
            below += header + inner
        else:
            lines.append(f"{name} = {text}")
    return lines + below


def to_toml(scenario: Scenario) -> str:
    return "\n".join(_section(to_document(scenario), ())) + "\n"


def to_workbook(scenario: Scenario) -> bytes:
    """An xlsx file, labelled in the current language."""
    from halieut.files.workbooks.writer import workbook_bytes

    return workbook_bytes(scenario, to_document(scenario))


def _toml_copy(source: Source) -> str:
    """An example keeps its comments, unless it has tables in other files."""
    if isinstance(source, str) and source in example_names():
        original = example_file(source)
        if all(other.suffix == ".toml" for other in original.parent.iterdir()):
            return original.read_text(encoding="utf-8")
    return to_toml(load(source))


def new(source: Source, file: str | os.PathLike[str], *, force: bool = False) -> Path:
    """Write a scenario to edit, as TOML or as an .xlsx workbook.

    It is a copy of an example or of any scenario; or, given a model's name, a blank one.
    """
    path = Path(file)
    model = model_named(source) if isinstance(source, str) and source in REGISTRY else None
    match path.suffix.lower():
        case ".toml":
            content = (blank_toml(model) if model else _toml_copy(source)).encode()
        case ".xlsx":
            content = blank_workbook(model) if model else to_workbook(load(source))
        case _:
            raise InputError(_("The file's name must end in .toml or .xlsx."), source=str(path))
    write_file(path, content, force=force)
    return path
