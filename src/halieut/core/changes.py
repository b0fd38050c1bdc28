"""Timed changes: the parameters in force in each phase of a run."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from halieut.core.documents import (
    Document,
    leaves,
    merged,
    overlaid,
    overlap,
    places,
    plain,
    split,
    value_at,
)
from halieut.core.errors import InputError, KeyPath, dotted, inside, shown
from halieut.core.messages import _
from halieut.core.model import Model
from halieut.core.parameters import Section, entries
from halieut.core.settings import Change, Settings
from halieut.core.validation import validate


class Phase(NamedTuple):
    first_step: int
    parameters: Section


def phases(
    model: Model[Any, Any, Any], parameters: Section, settings: Settings, changes: Sequence[Change]
) -> tuple[Phase, ...]:
    """Apply the changes in order of time, then of writing, and check each outcome."""
    steps_per_year = model.calendar(parameters).steps_per_year
    result = [Phase(0, parameters)]
    for index, change in sorted(enumerate(changes), key=lambda c: (c[1].year, c[1].step)):
        with inside("changes", index):
            if change.year < settings.first_year:
                cause = _("The run starts later, in year {year}.", year=settings.first_year)
                raise InputError(cause, ("year",))
            if change.step > steps_per_year:
                raise InputError(_("A year has {count} steps.", count=steps_per_year), ("step",))
            step = (change.year - settings.first_year) * steps_per_year + change.step - 1
            result.append(Phase(step, _changed(model, result[-1].parameters, settings, change)))
    return tuple(result)


def _changed(
    model: Model[Any, Any, Any], old: Section, settings: Settings, change: Change
) -> Section:
    if not change.set and not change.multiply:
        raise InputError(_("A change needs set or multiply, with at least one parameter."))
    for key, values, apply in (
        ("set", change.set, overlaid),
        ("multiply", change.multiply, scaled),
    ):
        if not values:
            continue
        with inside(key):
            document, written = apply(old.model_dump(exclude_none=True), values)
            new = validate(model.parameters, plain(document), written)
            _require_same_start(old, new, written)
            model.check(new, settings)
            if model.coordinates(new, settings) != model.coordinates(old, settings):
                raise InputError(_("A change cannot add or remove gears, classes or the like."))
        old = new
    return old


def _require_same_start(old: Section, new: Section, written: set[KeyPath]) -> None:
    before = {entry.path: entry.value for entry in entries(old)}
    for entry in entries(new):
        touched = entry.declaration.at_start and any(overlap(p, entry.path) for p in written)
        if touched and entry.value != before.get(entry.path, entry.value):
            cause = _("This value sets up the run, and cannot change in the course of it.")
            raise InputError(cause, entry.path)


def scaled(document: Document, factors: Document) -> tuple[Document, set[KeyPath]]:
    """Multiply the named parameters. Also return their paths."""
    written: set[KeyPath] = set()
    for (name, *keys), factor in leaves(factors):
        pattern = (*split(str(name)), *map(str, keys))
        if isinstance(factor, bool) or not isinstance(factor, int | float) or abs(factor) > 1e300:
            raise InputError(_("A number is needed, not {value}.", value=shown(factor)), pattern)
        for path in places(document, pattern):
            document = merged(document, _times(value_at(document, path), factor, path), path)
            written.add(path)
    return document, written


def _times(value: Any, factor: float, path: KeyPath) -> Any:
    if isinstance(value, tuple):  # a curve's point: only its height is scaled
        return (value[0], value[1] * factor)
    if isinstance(value, list):
        return [_times(item, factor, path) for item in value]
    if isinstance(value, dict):
        return {key: _times(item, factor, (*path, key)) for key, item in value.items()}
    if isinstance(value, str | bool):
        raise InputError(_("{name} is not a number, and cannot be multiplied.", name=dotted(path)))
    product = value * factor
    return int(product) if isinstance(value, int) and float(product).is_integer() else product
