"""The examples, and where their values come from."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from halieut.core.documents import overlap, plain, split
from halieut.core.errors import KeyPath
from halieut.core.messages import localised
from halieut.core.parameters import Parameter, Section, entries, holds_sections
from halieut.core.scenario import Scenario
from halieut.files.examples import example_data, example_names
from halieut.files.scenario_reader import load

Status = Literal["published", "assumed", "default", "given"]


def examples() -> dict[str, Scenario]:
    """The examples that ship with Halieut, by name."""
    return {name: load(name) for name in example_names()}


class Assumption(NamedTuple):
    path: KeyPath
    declaration: Parameter
    value: Any
    status: Status
    source: str


def assumptions(scenario: Scenario) -> Iterator[Assumption]:
    """Each value in use. It keeps its example's source for as long as it equals the example's."""
    marks: list[tuple[KeyPath, Status, Any]] = []
    original = {}
    if example := scenario._settings.based_on:
        sources = example_data(example, "sources.toml")
        statuses: tuple[Status, ...] = ("published", "assumed")
        marks = [(split(n), s, text) for s in statuses for n, text in sources.get(s, {}).items()]
        marks.sort(key=lambda mark: (-len(mark[0]), mark[0].count("*")))  # the most precise first
        original = {entry.path: entry.value for entry in entries(load(example)._parameters)}
    for path, declaration, value, in_use, is_default in entries(scenario._parameters):
        if (
            not in_use
            or value in (None, [], {})
            or isinstance(value, Section)
            or holds_sections(value)
        ):
            continue
        status: Status = "default" if is_default else "given"
        source = ""
        if path in original and original[path] == value:
            mark = next((mark for mark in marks if overlap(mark[0], path)), None)
            status, source = (mark[1], localised(mark[2])) if mark else (status, "")
        yield Assumption(path, declaration, plain(value), status, source)
