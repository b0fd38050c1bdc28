"""Read a user's file as bytes or text, whatever Windows or a spreadsheet made of it."""

import codecs
import re
from pathlib import Path

from halieut.core.errors import InputError
from halieut.core.messages import _

MAX_MEGABYTES = 20
_UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbf]")  # in cp1252, é would come out as Ã©
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            cause = _("This is not a file.") if path.exists() else _("There is no such file.")
            raise InputError(cause, source=str(path))
        if path.stat().st_size > MAX_MEGABYTES * 1_000_000:
            cause = _("The file is larger than the limit of {size} MB.", size=MAX_MEGABYTES)
            raise InputError(cause, source=str(path))
        return path.read_bytes()
    except OSError as error:
        cause = _("The file cannot be read ({reason}).", reason=error.strerror)
        raise InputError(cause, source=str(path)) from None


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    # UTF-16 with no mark: Latin text then has a zero in every other byte.
    for zeros, encoding in ((content[1:200:2], "utf-16-le"), (content[:200:2], "utf-16-be")):
        if zeros and zeros.count(0) > 0.8 * len(zeros):
            return [encoding]
    return ["utf-8", "cp1252"]


def decode(content: bytes, source: str) -> str:
    """Follow a byte-order mark, else try UTF-8, else cp1252. Lines end with a line feed."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _UTF8_ACCENT.search(content):
                line = content.count(b"\n", 0, error.start) + 1
                cause = _("This line is not in UTF-8, as the rest is. Type its accents again.")
                raise InputError(
                    cause, source=_("{file}, line {line}", file=source, line=line)
                ) from None
            continue
        if "\0" not in text:
            # Old DOS programs end a file with Ctrl-Z.
            text = text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").removesuffix("\x1a")
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(_("This is not a text file. Save it as UTF-8 text."), source=source)
