"""Spare a study the tables that its controls do not touch."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class _Watched:
    """Stands for some parameters, and notes which are read."""

    def __init__(self, parameters: object, read: dict[str, Any]) -> None:
        self._parameters, self._read = parameters, read

    def __getattr__(self, name: str) -> Any:
        self._read[name] = getattr(self._parameters, name)
        return self._read[name]


def reused(function: F) -> F:
    """Give the last outcome again, if the parameters that it read are the very same objects.

    The function takes parameters first, reads only their fields, and its outcome is never written
    to. Equal values would not do: two tables are equal in any order, but their arrays are not.
    """
    last: tuple[dict[str, Any], tuple[Any, ...], Any] | None = None

    @wraps(function)
    def reusing(parameters: object, *others: Any) -> Any:
        nonlocal last
        if known := last:
            read, arguments, outcome = known
            if arguments == others and all(getattr(parameters, k) is v for k, v in read.items()):
                return outcome
        read = {}
        outcome = function(_Watched(parameters, read), *others)
        last = read, others, outcome
        return outcome

    return cast(F, reusing)
