"""Find the numbers that a dotted name stands for, and replace them without a new validation."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from halieut.core.documents import leaves, overlap, split, value_at
from halieut.core.errors import KeyPath
from halieut.core.parameters import Parameter, Section
from halieut.core.scenario import Scenario
from halieut.core.shapes import Shape


class Slot(NamedTuple):
    """One number among a scenario's parameters, and what it may be."""

    path: KeyPath
    value: float
    low: float
    high: float
    whole: bool
    declaration: Parameter


def limits(shape: Shape) -> tuple[float, float]:
    """The least and the greatest value allowed."""
    bounds = shape.bounds
    low = math.nextafter(bounds["gt"], math.inf) if "gt" in bounds else bounds.get("ge", -math.inf)
    high = math.nextafter(bounds["lt"], -math.inf) if "lt" in bounds else bounds.get("le", math.inf)
    return low, high


def number_shape(root: Shape, path: KeyPath) -> Shape | None:
    return next((shape for shape in root.at(path) if shape.kind in ("number", "integer")), None)


def declaration_at(root: Shape, path: KeyPath) -> Parameter:
    """That of the innermost parameter on the path."""
    for length in range(len(path), 0, -1):
        for parent in root.at(path[: length - 1]):
            if (field := parent.fields.get(str(path[length - 1]))) and field.declaration:
                return field.declaration
    raise KeyError(path)


def slots(root: Shape, document: Any, paths: Iterable[KeyPath]) -> Iterator[Slot]:
    """Every number at or under these paths. Of a curve, only the heights count."""
    for path in paths:
        value = value_at(document, path)
        if isinstance(value, dict):
            yield from slots(root, document, ((*path, key) for key in value))
        elif isinstance(value, list):
            is_point = any(shape.kind == "point" for shape in root.at(path))
            yield from slots(root, document, ((*path, i) for i in range(is_point, len(value))))
        elif type(value) in (int, float) and (shape := number_shape(root, path)):
            yield Slot(
                path, value, *limits(shape), shape.kind == "integer", declaration_at(root, path)
            )


def changed_in_mid_run(scenario: Scenario, path: KeyPath) -> bool:
    keys = tuple(str(key + 1) if isinstance(key, int) else key for key in path)
    return any(
        overlap((*split(str(name)), *rest), keys)
        for change in scenario._changes
        for values in (change.set, change.multiply)
        for (name, *rest), _value in leaves(values or {})
    )


def replaced(node: Any, values: Mapping[KeyPath, Any]) -> Any:
    """A copy of validated parameters with other values at these paths. Nothing is checked."""
    if () in values:
        return values[()]
    under: dict[Any, dict[KeyPath, Any]] = {}
    for path, value in values.items():
        under.setdefault(path[0], {})[path[1:]] = value
    if isinstance(node, Section):
        return node.model_copy(update={k: replaced(getattr(node, k), v) for k, v in under.items()})
    copy = dict(node) if isinstance(node, dict) else list(node)
    for key, inner in under.items():
        copy[key] = replaced(node[key], inner)
    return tuple(copy) if isinstance(node, tuple) else copy
