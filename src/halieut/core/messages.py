"""The user's language: translated messages and numbers.

Each folder keeps its own gettext catalogue, `fr.po`. The language is a context variable, so that
two users of one process can each have their own.
"""

import locale
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Literal

Language = Literal["en", "fr"]
LANGUAGES: tuple[Language, ...] = ("en", "fr")
PACKAGE = Path(__file__).parent.parent

_chosen: ContextVar[Language | None] = ContextVar("language", default=None)


def current_language() -> Language:
    """The chosen language, else that of HALIEUT_LANG, else the computer's."""
    if chosen := _chosen.get():
        return chosen
    names = ("HALIEUT_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
    setting = next(filter(None, map(os.environ.get, names)), None)
    setting = setting or locale.setlocale(locale.LC_CTYPE)  # "French_Senegal.1252" on Windows
    return "fr" if setting.lower().startswith("fr") else "en"


@contextmanager
def language(code: Language | None) -> Iterator[None]:
    """Write messages and reports in "en" or "fr" inside a `with` block. None changes nothing."""
    if code is not None and code not in LANGUAGES:
        raise ValueError(_("The language must be en or fr, not {code}.", code=repr(code)))
    token = _chosen.set(code or _chosen.get())
    try:
        yield
    finally:
        _chosen.reset(token)


@cache
def _catalogue(code: str) -> dict[str, str]:
    from babel.messages.pofile import read_po

    translations: dict[str, str] = {}
    for path in sorted(PACKAGE.rglob(f"{code}.po")):
        with path.open("rb") as file:
            translations |= {str(m.id): str(m.string) for m in read_po(file) if m.id and m.string}
    return translations


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its {names}."""
    code = current_language()
    if code != "en":
        message = _catalogue(code).get(message, message)
    return message.format(**values) if values else message


def N_(message: str) -> str:
    """Mark a message for the catalogue, to be translated when it is shown."""
    return message


def localised(text: str | Mapping[Language, str]) -> str:
    """Pick the right language from a user's text, which may be given in several."""
    if isinstance(text, str):
        return text
    return text.get(current_language()) or next(iter(text.values()), "")


def number(
    value: float, digits: int = 3, *, decimals: int | None = None, signed: bool = False
) -> str:
    """Write a number for reading: with at least `digits` significant digits, or set `decimals`."""
    if not math.isfinite(value):
        return "–"
    if decimals is not None and abs(value) < 1e15:
        value = round(value, decimals)
        text = f"{value + 0.0:,.{decimals}f}"
    elif value and not 1e-4 <= abs(value) < 1e15:
        text = f"{value:.{digits}g}"
    else:
        whole_digits = math.floor(math.log10(abs(value))) + 1 if value else digits
        text = f"{value + 0.0:,.{max(0, digits - whole_digits)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    if current_language() == "fr":
        text = text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
    return f"+{text}" if signed and value > 0 else text


def exact(value: float) -> str:
    """Write a number that the user gave, with all its digits."""
    return number(value, 12)


def percent(share: float, *, signed: bool = False) -> str:
    return _("{value}%", value=number(round(100 * share, 1), 2, signed=signed))


def listed(items: Iterable[str]) -> str:
    """Join words as "a, b and c"."""
    *first, last = list(items) or [""]
    return _("{first} and {last}", first=", ".join(first), last=last) if first else last
