"""Where the values of a scenario come from."""

import math
from collections.abc import Iterator
from functools import cache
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
    original: dict[KeyPath, list[Any]] = {}
    if example := scenario._settings.based_on:
        sources = example_data(example, "sources.toml")
        statuses: tuple[Status, ...] = ("published", "assumed")
        marks = [(split(n), s, text) for s in statuses for n, text in sources.get(s, {}).items()]
        marks.sort(key=lambda mark: (-len(mark[0]), mark[0].count("*")))  # the most precise first
        original = _example_values(example)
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
        if any(_same(one, value) for one in original.get(path, ())):
            mark = next((mark for mark in marks if overlap(mark[0], path)), None)
            status, source = (mark[1], localised(mark[2])) if mark else (status, "")
        yield Assumption(path, declaration, plain(value), status, source)


@cache
def _example_values(example: str) -> dict[KeyPath, list[Any]]:
    """The baseline's value of each parameter or, where it has none, those of the variants."""
    baseline, *variants = (
        {e.path: e.value for e in entries(option._parameters) if e.in_use and e.value is not None}
        for option in load(example)._options
    )
    values: dict[KeyPath, list[Any]] = {}
    for variant in variants:
        for path, value in variant.items():
            values.setdefault(path, []).append(value)
    return values | {path: [value] for path, value in baseline.items()}


def _same(one: Any, other: Any) -> bool:
    """Equal to the 15 digits that a spreadsheet keeps."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-14)
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    return bool(one == other)
