"""The one error that users are meant to see, and how it finds its place in their files."""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from halieut.core.messages import _, exact

# The keys that lead to a value. A position in a list is an int, counted from 0.
KeyPath = tuple[str | int, ...]


def dotted(path: KeyPath) -> str:
    """Write a path as users do: `policies.2.start`, with lists counted from 1."""
    return ".".join(
        str(key + 1) if isinstance(key, int) else f'"{key}"' if "." in key else key for key in path
    )


class InputError(ValueError):
    """Something that the user gave cannot be used. The text names the file, place and cause."""

    def __init__(self, cause: str, path: KeyPath = (), source: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path
        self.source = source

    def __str__(self) -> str:
        text = self.cause
        for place in filter(None, (dotted(self.path), self.source)):
            text = _("{place}: {cause}", place=place, cause=text)
        return text


@dataclass(frozen=True)
class Origin:
    """Where values came from: a file or an option, and the cells of those read from tables."""

    name: str = ""
    cells: Mapping[KeyPath, str] = field(default_factory=dict)

    def locate(self, path: KeyPath) -> str:
        parents = (path[:length] for length in range(len(path), 0, -1))
        return next((self.cells[parent] for parent in parents if parent in self.cells), self.name)


@contextmanager
def inside(*keys: str | int, origin: Origin | None = None) -> Iterator[None]:
    """Place the errors of a block under `keys`, and in `origin`, unless they name their file."""
    try:
        yield
    except InputError as error:
        if not error.source:
            error.path = (*keys, *error.path)
            error.source = origin.locate(error.path) if origin else ""
        raise


@contextmanager
def about(text: str) -> Iterator[None]:
    """Blame the errors of a block on something that the user typed."""
    try:
        yield
    except InputError as error:
        raise InputError(_("{place}: {cause}", place=text, cause=error.cause)) from None


def shown(value: object) -> str:
    """Quote a user's value in a message, on one short line."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{NARROW NO-BREAK SPACE}", " ")
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:61])
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def not_a_number(value: object) -> str:
    cause = _("A number is needed, not {value}.", value=shown(value))
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+,[0-9]+", value):
        return f"{cause} {_('Write decimals with a point: 0.5, not 0,5.')}"
    return cause


def suggestion(word: object, known: Iterable[str]) -> str:
    """Name the nearest valid word, or list the valid ones when none is near."""
    choices = list(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    near = difflib.get_close_matches(str(word)[:200].lower(), by_lower_case, n=1)
    if near:
        return _("Did you mean {name}?", name=shown(by_lower_case[near[0]]))
    if not choices:
        return _("There is none here.")
    more = ", ..." if len(choices) > 40 else ""
    return _("The choices are: {names}.", names=", ".join(choices[:40]) + more)


def require_known(name: str, known: Iterable[str], what: str, path: KeyPath = ()) -> None:
    """Refuse a name that is not among the `known` ones; `what` is a noun such as "gear"."""
    choices = known if isinstance(known, Collection) else list(known)
    if not isinstance(name, str) or name not in choices:
        cause = _("{what} {name} does not exist.", what=_(what), name=shown(name))
        raise InputError(f"{cause} {suggestion(name, choices)}", path)


def require_at_most(entries: Sized, most: int, path: KeyPath = ()) -> None:
    if len(entries) > most:
        raise InputError(_("Too many entries: the most is {max_length}.", max_length=most), path)


def require_whole(value: Any, least: int, most: int | None = None, path: KeyPath = ()) -> None:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if is_whole and least <= value and (most is None or value <= most):
        return
    if most is None:
        cause = _(
            "Give a whole number from {least} up, not {value}.", least=least, value=shown(value)
        )
    else:
        cause = _(
            "Give a whole number from {least} to {most}, not {value}.",
            least=exact(least),
            most=exact(most),
            value=shown(value),
        )
    raise InputError(cause, path)
