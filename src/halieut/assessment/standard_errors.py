"""Match columns of standard errors with the series that they belong to."""

import re
from collections.abc import Iterator, Mapping, Sequence

from halieut.assessment.columns import Column
from halieut.assessment.headings import bare, words

_STANDARD_ERROR = re.compile(
    r"\b(se|sd|cv|st?d ?(dev|err)|stdev|sigma|ecart type|standard (error|deviation)|erreur"
    r"( type| standard)?|error)\b"
)
_FILLERS = re.compile(r"\b(log|ln|of|de|du|des|la|l|d)\b")


def _stem(text: str) -> list[str]:
    return _FILLERS.sub(" ", _STANDARD_ERROR.sub(" ", text)).split()


def _owners(column: Column, series: Mapping[str, Column]) -> Iterator[str]:
    is_in_error_sheet = column.sheet.hint == "error"
    if not (is_in_error_sheet or _STANDARD_ERROR.search(words(column.name))):
        return
    # Brackets hold a unit in "cpue SE (kg)", and the series in "SE (cpue)".
    stems = [_stem(form(column.name)) for form in (bare, words)]
    named = [
        name for name, other in series.items() if _stem(bare(other.name)) in filter(None, stems)
    ]
    if named or stems[0]:
        yield from named
        return
    for name, other in series.items():
        if other.sheet is column.sheet and other.position + 1 == column.position:
            yield name


def error_columns(free: Sequence[Column], series: Mapping[str, Column]) -> dict[str, Column]:
    """Such as "cpue_cv"; "SE" just after its series; or "cpue" in a file or sheet called "se".

    A column that could belong to two series is left out, and so are two for the same one.
    """
    found: dict[str, list[Column]] = {}
    for column in free:
        if len(owners := list(_owners(column, series))) == 1 and column.filled:
            found.setdefault(owners[0], []).append(column)
    return {name: columns[0] for name, columns in found.items() if len(columns) == 1}
