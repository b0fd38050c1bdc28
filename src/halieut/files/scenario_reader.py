"""Load a scenario from an example, a file, an upload or a dict, following what it extends."""

import os
import re
import tomllib
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from halieut.core.documents import Document, plain
from halieut.core.errors import (
    InputError,
    KeyPath,
    Origin,
    inside,
    require_known,
    shown,
    suggestion,
)
from halieut.core.messages import N_, _
from halieut.core.scenario import KEYS, MAX_VARIANTS, Scenario, TableOrigin, build, with_variants
from halieut.core.shapes import Shape
from halieut.core.version import FORMAT
from halieut.files.examples import SCENARIO_FILE, example_file, example_names
from halieut.files.linked_tables import Linker
from halieut.files.scratch import recover
from halieut.files.tables.workbooks import SUFFIXES, is_workbook
from halieut.files.text import MAX_MEGABYTES, decode, read_bytes
from halieut.models import REGISTRY, model_named

MAX_EXTENDS = 20
Source = str | os.PathLike[str] | Mapping[str, Any] | Scenario


def load(source: Source) -> Scenario:
    """Read and check a scenario.

    `source` is an example's name, a TOML file, a workbook, a folder of results, or a dict with a
    file's keys. A name may end in `:VARIANT` to take one variant alone.
    """
    if isinstance(source, Scenario):
        return source
    if isinstance(source, Mapping):
        return _Reader("", Path()).scenario({"format": FORMAT} | plain(source))
    if not isinstance(source, str | os.PathLike):
        cause = _(
            "Give a scenario, its name or its file, not a {kind}.", kind=type(source).__name__
        )
        raise InputError(cause)
    return _open(os.fspath(source), Path(), ())


def load_upload(content: bytes, name: str) -> Scenario:
    """Read a TOML file or a workbook that someone has sent. `name` only serves in messages.

    It may extend an example, but can read no other file of this computer.
    """
    if len(content) > MAX_MEGABYTES * 1_000_000:
        cause = _("The file is larger than the limit of {size} MB.", size=MAX_MEGABYTES)
        raise InputError(cause, source=name)
    document, cells = _parse(content, name)
    return _Reader(name, None, cells=cells).scenario(document)


def _find(name: str, folder: Path | None) -> Path | None:
    """An example's name comes first, so that a folder of results cannot hide it."""
    if name in example_names():
        return example_file(name)
    if folder is None:
        return None
    path = folder / name.replace("\\", "/")
    if os.path.isdir(path):  # noqa: PTH112 - unlike pathlib, never raises on a wild name
        recover(path)
        path /= SCENARIO_FILE
    return path if name and os.path.exists(path) else None  # noqa: PTH110


def _open(name: str, folder: Path | None, extenders: tuple[Path, ...]) -> Scenario:
    stem, _colon, suffix = name.rpartition(":")
    variant = None
    if not (path := _find(name, folder)) and stem and (path := _find(stem, folder)):
        name, variant = stem, suffix
    if path is None:
        cause = _("There is no file or example called {name}.", name=shown(name))
        raise InputError(f"{cause} {suggestion(name, example_names())}")
    if path.resolve() in extenders:
        raise InputError(_("{name} ends up extending itself.", name=shown(name)))
    if len(extenders) >= MAX_EXTENDS:
        raise InputError(_("More than {count} files extend one another.", count=MAX_EXTENDS))
    source = name if name in example_names() else str(path)
    document, cells = _parse(read_bytes(path), source)
    reader = _Reader(source, path.parent, (*extenders, path.resolve()), cells)
    if variant is None:
        return reader.scenario(document, only=() if extenders else None)
    is_listed = isinstance(listed := document.get("variants"), dict) and variant in listed
    return reader.scenario(document, only=(variant,) if is_listed else None).variant(variant)


def _parse(content: bytes, source: str) -> tuple[Document, Mapping[KeyPath, str]]:
    """A file's keys and, for a workbook, the cell of each."""
    if is_workbook(content) or source.lower().endswith(SUFFIXES):
        from halieut.files.workbooks.reader import read_document

        return read_document(content, source)
    return parse_toml(decode(content, source), source), {}


def parse_toml(text: str, source: str) -> Document:
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        reason = (
            str(error).partition(" (at ")[0] if isinstance(error, tomllib.TOMLDecodeError) else ""
        )
        cause = _("This is not valid TOML ({reason}).", reason=reason or _("a value is too large"))
        lines = text.split("\n")
        if found := re.search(r"\(at (?:line (\d+)|end of document)", str(error)):
            line = int(found[1] or len(text.rstrip().split("\n")))
            source = _("{file}, line {line}", file=source, line=line)
            if re.search(r"=\s*-?\d+,\d", lines[line - 1]):
                cause += " " + _("Write decimals with a point: 0.5, not 0,5.")
            elif odd := re.search(r"[^ -~\t]", re.sub(r'"[^"]*"|#.*', "", lines[line - 1])):
                cause += " " + (
                    _("Replace its no-break space by a plain one.")
                    if odd[0].isspace()
                    else _('Put a name with an accent in straight quotes: gears."plongée".')
                )
        raise InputError(cause, source=source) from None
    with inside(origin=Origin(source)):
        checked: Document = plain(document)
    return checked


@dataclass(frozen=True)
class _Reader:
    source: str
    folder: Path | None  # None for an upload
    files_open: tuple[Path, ...] = ()
    cells: Mapping[KeyPath, str] = field(default_factory=dict)

    def scenario(self, document: Document, *, only: tuple[str, ...] | None = None) -> Scenario:
        """With `only`, other variants are left out: they do not pass through `extends`."""
        with inside(origin=Origin(self.source, self.cells)):
            keys = dict(document)
            require_format(keys.pop("format", None))
            keys.pop("halieut_version", None)
            variants = keys.pop("variants", {})
            if not isinstance(variants, dict) or not all(
                isinstance(v, dict) for v in variants.values()
            ):
                raise InputError(
                    _("Write each variant as a table: [variants.NAME]."), ("variants",)
                )
            scenario = self._layer(None, keys, ())
            others = []
            for name in list(variants)[: MAX_VARIANTS + 1] if only is None else only:
                variant = variants[name]
                for key in ("name", "variants", "format"):
                    if key in variant:
                        raise InputError(
                            _("A variant cannot set this key."), ("variants", name, key)
                        )
                others.append(self._layer(scenario, variant | {"name": name}, ("variants", name)))
            return with_variants(scenario, others)

    def _layer(self, base: Scenario | None, given: Document, path: KeyPath) -> Scenario:
        keys, linker = dict(given), Linker(self.folder)
        cells: dict[KeyPath, str] = {}
        with inside(*path, origin=Origin(self.source, ChainMap(cells, self.cells))):  # type: ignore[arg-type]
            parent, name = keys.pop("extends", None), keys.pop("model", None)
            if parent == "" and path:  # a variant that inherits nothing
                base = None
            elif parent is not None:
                base = self._parent(parent)
            if name is not None and base is not None and name != base.model:
                if parent is not None:
                    cause = _(
                        "{name} uses the {model} model.", name=shown(parent), model=base.model
                    )
                    raise InputError(cause, ("model",))
                base = None
            if base is None and name is None:
                for key in keys:
                    require_known(key, (*KEYS, "extends", "model"), N_("The key"), (key,))
                cause = _(
                    'Start from an example, with extends = "{example}", or from nothing, with'
                    " one of these models: {models}.",
                    example=example_names()[0],
                    models=", ".join(REGISTRY),
                )
                raise InputError(cause, ("model",))
            model = base._model if base else model_named(name)
            keys = _with_tables(keys, linker, model.shape)
            cells.update({(*path, *place): cell for place, cell in linker.cells.items()})
            inherited = base.to_dict() if base else {}
            inherited.pop("name", None)
            notes = (*(base._table_notes if base else ()), *linker.notes)
            scenario = build(model, inherited, keys, self.source, notes)
            if scenario._settings.based_on is not None:
                require_known(
                    scenario._settings.based_on, example_names(), N_("The example"), ("based_on",)
                )
            return scenario

    def _parent(self, name: object) -> Scenario:
        with inside("extends"):
            if not isinstance(name, str):
                raise InputError(_("A text in quotes is needed, not {value}.", value=shown(name)))
            if self.folder is None and name.partition(":")[0] not in example_names():
                cause = _(
                    "An uploaded scenario can only extend an example, and {name} is not one.",
                    name=shown(name),
                )
                raise InputError(f"{cause} {suggestion(name, example_names())}")
            return _open(name, self.folder, self.files_open or (Path(),))


def _with_tables(keys: Document, linker: Linker, root: Shape) -> Document:
    if "parameters" in keys:
        keys["parameters"] = linker.parameters(keys["parameters"], root, ("parameters",))
    for index, change in enumerate(
        keys["changes"] if isinstance(keys.get("changes"), list) else ()
    ):
        if isinstance(change, dict) and "set" in change:
            change["set"] = linker.parameters(change["set"], root, ("changes", index, "set"))
    return keys


def require_format(given: object) -> None:
    if given is None:
        raise InputError(
            _("Begin the file with the line: format = {number}", number=FORMAT), ("format",)
        )
    if type(given) is not int or given < 1:
        cause = _("This must be {number}, not {value}.", number=FORMAT, value=shown(given))
        raise InputError(cause, ("format",))
    if given > FORMAT:
        cause = _(
            "This file has format {given}, and this Halieut reads up to format {number}. Install a"
            " newer Halieut.",
            given=shown(given),
            number=FORMAT,
        )
        raise InputError(cause, ("format",))


def read_assignments(assignments: list[str], scenario: Scenario) -> tuple[Document, Origin]:
    """The parameters of `--set NAME=VALUE` options. A value is TOML, or else a bare word."""
    values: Document = {}
    with inside(origin=Origin("--set")):
        for assignment in assignments:
            name, equals, text = (part.strip() for part in assignment.partition("="))
            if not equals:
                raise InputError(_("Write NAME=VALUE, not {value}.", value=shown(assignment)))
            if name in values:
                raise InputError(_("The same entry is given twice."), (name,))
            try:
                (values[name],) = tomllib.loads(f"value = {text}").values()
            except (ValueError, RecursionError):
                is_decimal = re.fullmatch(r"[+-]?[0-9]*\.[0-9]*", text) and text.strip("+-.")
                values[name] = float(text) if is_decimal else text
        linker = Linker(Path())
        values = linker.parameters(values, scenario._model.shape, ("parameters",))
    return values, TableOrigin("--set", linker.cells, tuple(linker.notes))
