"""What a column holds, from its name in French or English."""

import re
import unicodedata
from typing import Literal, NamedTuple

Role = Literal["year", "catch", "effort", "index", "error"]


class Guess(NamedTuple):
    role: Role
    is_sure: bool  # a vague name, such as "days", counts only if no column has a sure one


_CATCH = "catch(es)?|captures?|prises?|landings?|d.{1,2}barquements?|mises? a terre"
_YEAR = "years?|yrs?|ann.{1,2}es?"  # a file in an old Mac or DOS encoding garbles the accent
# The first that fits decides. A pattern is looked for among the words of a name.
_PATTERNS: tuple[tuple[Role, bool, str], ...] = (
    ("error", True, r"^se|se$|sd|cv|st?d ?(dev|err)|stdev|sigma|variance|ecart type"),
    ("error", True, r"error|erreur|lower|upper|(ci|ic)( 95)?$"),
    ("year", True, rf"^({_YEAR}|ans?|anos?)$"),
    ("index", True, r"[cl]?p ?u ?es?|cpua|catch rates?|taux de captures?|rendements?"),
    ("index", True, rf"({_CATCH}|kg|t|tonnes?) (per|par) (?!an$|{_YEAR})\w+"),
    ("index", True, r"index|indices?|abundance|abondance|surveys?"),
    ("effort", True, r"efforts?"),
    ("catch", True, _CATCH),
    ("year", False, rf"{_YEAR}|^(saisons?|seasons?|campagnes?|p.{{1,2}}riode?s?|time|dates?)$"),
    ("catch", False, r"yields?|production|tonnage|harvest|removals|^(c|ct|y|obs ?c|tonnes|tons)$"),
    ("effort", False, r"days|jours|trips|sorties|marees|hooks|hamecons|hours|heures|^(f|e)$"),
    ("effort", False, r"boats|vessels|bateaux|navires|pirogues|fishers|pecheurs"),
    ("index", False, r"biomasse?|^(u|i|it|obs ?i)$"),
)
_MONEY = r"\b(values?|valeurs?|prices?|prix|costs?|couts?|revenues?|log|ln)\b"
_UNIT = re.compile(r"[(\[]([^)\]]*)[)\]]")


def words(name: str) -> str:
    """Lower case with no accents, and a space wherever a word seems to end."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])", " ", name)
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", plain.casefold()))


def bare(name: str) -> str:
    """A name's words, without its unit."""
    return words(_UNIT.sub(" ", name))


def unit_of(name: str) -> str:
    found = _UNIT.search(name) or re.search(r"(?i)[ _.](t|kg|tonnes|tons|days|jours)$", name)
    return found[1].strip() if found else ""


def guess(name: str) -> Guess | None:
    name = re.sub(r"(?i)/\s*(an|année|year|yr)\b", "", name[:200])
    text = bare(name.replace("/", " per "))
    if re.search(_MONEY, text):
        return None
    # Odd capitals, as in "cAtch", would cut a word in two.
    for form in (text, bare(name.lower().replace("/", " per "))):
        for role, is_sure, pattern in _PATTERNS:
            if re.search(rf"\b({pattern})\b", form):
                is_rate = role == "catch" and re.search(r"/|\b(per|par)\b", unit_of(name))
                return Guess("index" if is_rate else role, is_sure)
    return None


def is_known(name: str) -> bool:
    return guess(name) is not None
