"""Write a scenario as one TOML file that needs no other."""

import os
from pathlib import Path
from typing import Any

import tomlkit

from halieut.core.documents import Document, changes_between
from halieut.core.errors import InputError, dotted, require_known
from halieut.core.messages import N_, _
from halieut.core.scenario import Scenario
from halieut.core.version import FORMAT, __version__
from halieut.files.examples import example_file, example_names
from halieut.files.folders import write_file
from halieut.files.scenario_reader import load
from halieut.files.tables import SUFFIXES

# What a variant must say to clear a key that it would otherwise inherit.
_EMPTY: Document = {"title": "", "notes": [], "references": []}


def _differences(base: Scenario, other: Scenario) -> Document:
    old, new = base.to_dict(), other.to_dict()
    del old["name"], new["name"]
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


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{tomlkit.key(k).as_string()} = {_inline(v)}" for k, v in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        items = list(map(_inline, value))
        line = ", ".join(items)
        nested = any(isinstance(item, dict | list) for item in value)
        return "[\n  " + ",\n  ".join(items) + ",\n]" if nested and len(line) > 80 else f"[{line}]"
    return repr(value) if type(value) in (int, float) else tomlkit.item(value).as_string()


def _section(table: Document, path: tuple[str, ...]) -> list[str]:
    # Laying out tables of many thousand rows takes tomlkit minutes, so it only quotes here.
    lines: list[str] = []
    below: list[str] = []
    for key, value in table.items():
        name = tomlkit.key(key).as_string()
        text = _inline(value)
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


def new(example: str, file: str | os.PathLike[str], *, force: bool = False) -> Path:
    """Write a copy of an example, with its comments, to edit."""
    require_known(example, example_names(), N_("The example"))
    path = Path(file)
    if path.suffix.lower() != ".toml":
        raise InputError(_("The file's name must end in .toml."), source=str(path))
    original = example_file(example)
    has_tables = any(other.suffix in SUFFIXES for other in original.parent.iterdir())
    text = to_toml(load(example)) if has_tables else original.read_text(encoding="utf-8")
    write_file(path, text.encode(), force=force)
    return path
