"""Where the values of a scenario come from."""

from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple

from halieut.core.documents import alike, overlap, plain, split
from halieut.core.errors import KeyPath
from halieut.core.messages import _, localised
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
    uncertain = scenario._settings.uncertain
    levers = scenario._uncertainty.levers if uncertain else ()
    drawn = [(text, lever.paths) for text, lever in zip(uncertain, levers, strict=True)]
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
        if any(alike(one, value) for one in original.get(path, ())):
            mark = next((mark for mark in marks if overlap(mark[0], path)), None)
            status, source = (mark[1], localised(mark[2])) if mark else (status, "")
        if laws := [text for text, paths in drawn if any(overlap(p[1:], path) for p in paths)]:
            source = _("Drawn for each replicate: {laws}", laws=" ; ".join(laws))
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
