"""Where the values of a scenario come from."""

import math
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from halieut.core.documents import overlap, plain, split
from halieut.core.errors import KeyPath
from halieut.core.messages import localised
from halieut.core.parameters import Parameter, Section, entries, holds_sections
from halieut.core.scenario import Scenario
from halieut.files.examples import example_data
from halieut.files.scenario_reader import load

Status = Literal["published", "assumed", "default", "given"]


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
        if path in original and _same(original[path], value):
            mark = next((mark for mark in marks if overlap(mark[0], path)), None)
            status, source = (mark[1], localised(mark[2])) if mark else (status, "")
        yield Assumption(path, declaration, plain(value), status, source)


def _same(one: Any, other: Any) -> bool:
    """Equal to the 15 digits that a spreadsheet keeps."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-14)
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    return bool(one == other)
