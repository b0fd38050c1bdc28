"""What differs between two scenarios."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from halieut.core.documents import alike, leaves
from halieut.core.errors import KeyPath, dotted
from halieut.core.scenario import Scenario
from halieut.files.scenario_reader import Source, load


@dataclass(frozen=True)
class Difference:
    """A key, and its value in each scenario: None where one lacks it."""

    key: str
    first: Any
    second: Any


def differences(first: Scenario, second: Scenario) -> Iterator[tuple[KeyPath, Any, Any]]:
    """Between two options, variants apart. Policies and changes are matched whole."""
    old, new = dict(leaves(first.to_dict())), dict(leaves(second.to_dict()))
    for path in old | new:
        ours, theirs = old.get(path), new.get(path)
        if alike(ours, theirs) or not (ours or theirs or ours == 0 or theirs == 0):
            continue
        if path in (("policies",), ("changes",)):
            yield from _whole_entries(path, old[path], new[path])
        elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
            for index, pair in enumerate(zip(ours, theirs, strict=True)):
                if not alike(*pair):
                    yield (*path, index), *pair
        else:
            yield path, ours, theirs


def _whole_entries(
    path: KeyPath, old: list[Any], new: list[Any]
) -> Iterator[tuple[KeyPath, Any, Any]]:
    added, dropped = list(new), []
    for entry in old:
        if entry in added:
            added.remove(entry)
        else:
            dropped.append(entry)
    yield from ((path, entry, None) for entry in dropped)
    yield from ((path, None, entry) for entry in added)
    if path == ("changes",) and not dropped and not added:
        yield path, old, new  # their order matters within a step


def diff(first: Source, second: Source) -> list[Difference]:
    """Every key whose value differs, once `extends` and defaults are filled in."""
    one, other = load(first), load(second)
    found = list(differences(one, other))
    if one.variants[1:] != other.variants[1:]:
        found.append((("variants",), list(one.variants[1:]), list(other.variants[1:])))
    inherited = found.copy()
    for name in one.variants[1:]:
        if name in other.variants[1:]:
            own = differences(one.variant(name), other.variant(name))
            found += [(("variants", name, *e[0]), e[1], e[2]) for e in own if e not in inherited]
    return [Difference(dotted(path), ours, theirs) for path, ours, theirs in found]
