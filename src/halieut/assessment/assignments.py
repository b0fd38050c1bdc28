"""Options that give values to names, such as `--prior "r=0.4:0.5; shape=none"`."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from halieut.assessment.options import flag
from halieut.core.errors import InputError, shown
from halieut.core.messages import _

Assignments: TypeAlias = str | float | Sequence[str] | Mapping[str, Any]


def _written(value: Any) -> str:
    return ":".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def as_text(given: Assignments | None) -> str | None:
    """Python's forms, as they would be typed."""
    if isinstance(given, Mapping):
        given = [f"{name}={_written(value)}" for name, value in given.items()]
    if isinstance(given, list | tuple):
        given = "; ".join(map(str, given))
    return None if given is None else str(given).strip() or None


def assignments(text: str | None, option: str, *, needs_names: bool = True) -> dict[str, str]:
    """A value with no name is under ""."""
    found: dict[str, str] = {}
    for part in filter(str.strip, (text or "").split(";")):
        name, _sign, value = map(str.strip, part.rpartition("="))
        if needs_names and not name:
            cause = _("Write NAME=VALUE, not {value}.", value=shown(part.strip()))
            raise InputError(cause, source=flag(option))
        if name in found:
            cause = _("{name} is given twice.", name=shown(name or value))
            raise InputError(cause, source=flag(option))
        found[name] = value
    return found


def number_in(text: str, limits: tuple[float, float], source: str) -> float:
    """A comma is a decimal mark."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not limits[0] <= value <= limits[1]:
        cause = _(
            "Give a number from {least} to {most}, not {value}.",
            least=f"{limits[0]:g}",
            most=f"{limits[1]:g}",
            value=shown(text),
        )
        raise InputError(cause, source=source)
    return value
