"""Check a document against its declarations, and say in plain words what is wrong."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from halieut.core.documents import found_at, overlap, value_at
from halieut.core.errors import InputError, KeyPath, not_a_number, require_known, shown, suggestion
from halieut.core.messages import N_, _, exact
from halieut.core.parameters import Section, entries
from halieut.core.shapes import Shape, shape_of

S = TypeVar("S", bound=Section)

_CAUSES = {
    "missing": N_("This value is missing."),
    "finite_number": N_("{value} is not a finite number."),
    "int_type": N_("A whole number is needed, not {value}."),
    "bool_type": N_("This must be true or false, not {value}."),
    "string_type": N_("A text in quotes is needed, not {value}."),
    "list_type": N_("A list in square brackets is needed, not {value}."),
    "tuple_type": N_("A pair [x, y] is needed, not {value}."),
    "dict_type": N_("A table is needed, not {value}."),
    "model_type": N_("A table is needed, not {value}."),
    "greater_than": N_("This must be above {gt}, but is {value}."),
    "greater_than_equal": N_("This must be at least {ge}, but is {value}."),
    "less_than": N_("This must be below {lt}, but is {value}."),
    "less_than_equal": N_("This must be at most {le}, but is {value}."),
    "too_short": N_("Too few entries: {actual_length}, where the least is {min_length}."),
    "too_long": N_("Too many entries: the most is {max_length}."),
    "string_too_long": N_("This text is longer than {max_length} characters."),
    "string_pattern_mismatch": N_("This text holds a control character."),
}


def validate(section: type[S], document: Any, written: Collection[KeyPath] = ((),)) -> S:
    """Build a section, or raise the most telling error.

    A key that the chosen options ignore is an error if it lies in `written`. Elsewhere it was
    inherited, and the user had no hand in it.
    """
    try:
        built = section.model_validate(document)
    except ValidationError as failure:
        # A mistyped key also leaves the right one missing: the typo is the better clue.
        errors = failure.errors(include_url=False)
        first = min(errors, key=lambda error: error["type"] != "extra_forbidden")
        raise _explain(first, errors, shape_of(section), document) from None
    for entry in entries(built):
        condition = entry.declaration.when
        if condition and entry.in_use and entry.value is None and not entry.declaration.optional:
            raise InputError(_("This value is needed when {case}.", case=condition), entry.path)
        if (
            not entry.in_use
            and found_at(document, entry.path) is not None
            and any(overlap(path, entry.path) for path in written)
        ):
            cause = _("This value would be ignored: it counts only when {case}.", case=condition)
            raise InputError(cause, entry.path)
    return built


def require_each(value: object, names: Iterable[str], what: str, path: KeyPath) -> None:
    """Check that a `OneOrEach` parameter, if it is a table, has these names and no other."""
    if isinstance(value, dict):
        for name in value:
            require_known(name, names, what, (*path, name))
        for name in names:
            if name not in value:
                raise InputError(_("This value is missing."), (*path, name))


def _path(error: ErrorDetails) -> KeyPath:
    return tuple(key for key in error["loc"] if key not in ("<one>", "<table>", "<list>", "[key]"))


def _explain(
    error: ErrorDetails, errors: list[ErrorDetails], shape: Shape, document: Any
) -> InputError:
    path, value, context = _path(error), error["input"], error.get("ctx", {})
    if error["type"] == "extra_forbidden":
        known = [name for parent in shape.at(path[:-1]) for name in parent.fields]
        cause = f"{_('This key is unknown.')} {suggestion(path[-1], known)}"
    elif error["type"] == "literal_error":
        choices = [word.strip("' ") for word in context["expected"].replace(" or ", ",").split(",")]
        cause = f"{_('{value} is not a choice.', value=shown(value))} {suggestion(value, choices)}"
    elif error["type"] == "float_type":
        cause = not_a_number(value)
    elif error["type"] == "list_type" and any(
        s.bounds.get("min_length") == 12 for s in shape.at(path)
    ):
        cause = _(
            "A list of 12 values is needed, one for each month, not {value}.", value=shown(value)
        )
    elif error["type"] == "value_error":
        cause = str(context["error"])
    else:
        limits = {name: exact(v) for name, v in context.items() if isinstance(v, int | float)}
        message = _CAUSES.get(error["type"], N_("{value} cannot be used here."))
        cause = _(message, value=shown(value), **limits)
    others = [
        str(p[-1])
        for e in errors
        if e["type"] == "missing" and (p := _path(e)) != path and p[:-1] == path[:-1]
    ]
    if error["type"] == "missing" and others:
        cause += " " + _("So are: {names}.", names=", ".join(others))
    if error["type"] == "missing" and len(path) > 1 and isinstance(path[-2], str):
        cause += _misspelt_entry(path[:-1], errors, shape, document)
    return InputError(cause, path)


def _misspelt_entry(row: KeyPath, errors: list[ErrorDetails], shape: Shape, document: Any) -> str:
    """A mistyped gear looks like a new gear with most of its values missing."""
    if not any(table.kind == "keyed" for table in shape.at(row[:-1])):
        return ""
    faulty = {_path(error)[: len(row)] for error in errors}
    whole = [name for name in value_at(document, row[:-1]) if (*row[:-1], name) not in faulty]
    if not whole:
        return ""
    hint = _("If {name} is not meant as a new entry, check its name.", name=shown(row[-1]))
    return f" {hint} {suggestion(row[-1], whole)}"
