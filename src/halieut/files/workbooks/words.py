"""The few words and keys that give a workbook its structure."""

import unicodedata
import zlib
from functools import cache

from halieut.core.messages import LANGUAGES, N_, _, language

KEY, VALUE, FIRST_SHEET = N_("Key"), N_("Value"), N_("Scenario")
SET, MULTIPLY, REMOVE = N_("Set"), N_("Multiply"), N_("Remove")
NO_POLICY, NO_CHANGE = N_("No policy"), N_("No change")
YES, NO = N_("yes"), N_("no")

# The keys of the columns that hold no parameter of their own.
NAME_KEY, VALUE_KEY, VARIANT_KEY = "(name)", "(value)", "(variant)"
ACTION_KEY, PARAMETER_KEY, ABOUT_KEY, GROUP_KEY = "(action)", "(parameter)", "(about)", "(group)"
NO_KEY = "(none)"  # marks the labels that may stand among a form's values
AXIS_KEYS = ("(x)", "(y)")

ARROW = "→"
COMMENT = "#"
SETTING = "scenario"  # before a variant's key, to tell a setting from a parameter
HIDDEN_SHEET = "halieut"  # the format, the drop-down lists and the fingerprints


def folded(text: str) -> str:
    """Without the differences of case, spacing and Unicode form that a reader does not see."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


@cache
def spellings(message: str) -> frozenset[str]:
    """A word in every language, in lower case."""
    found = set()
    for code in LANGUAGES:
        with language(code):
            found.add(folded(_(message)))
    return frozenset(found)


def says(value: object, message: str) -> bool:
    return isinstance(value, str) and folded(value) in spellings(message)


def fingerprint(*texts: str) -> str:
    """Recognises a label that we wrote, even after a later version has reworded it."""
    content = "\n".join(map(folded, texts)).encode(errors="replace")
    return f"x{zlib.crc32(content):08x}"


def linked_sheet(value: object) -> str | None:
    """The name of the sheet that a cell points to, if it does."""
    for arrow in (ARROW, ">>", "->"):  # Excel takes "->", when typed, for a formula
        if isinstance(value, str) and value.startswith(arrow):
            return value.removeprefix(arrow).strip()
    return None
