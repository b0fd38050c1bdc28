"""How a parameter is declared: a typed field of a `Section`, with a `Parameter` beside its bounds.

    price: Annotated[NonNegative, Parameter(N_("Price"), N_("{currency} a kg"), N_("Paid..."))]

Validation, `--set`, the reports and the reference pages all read that one line.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Discriminator, Field, Strict, Tag

from halieut.core.documents import Document
from halieut.core.errors import KeyPath
from halieut.core.messages import Language, _

# Far above any real value, and low enough that a model's products stay finite.
LARGEST = 1e15
SMALLEST = 1e-30  # likewise for quotients: the least value of what must be above 0

T = TypeVar("T")


class When:
    """A parameter counts only when `option` has one of these values (or, with none, is set).

    The option is looked for in the parameter's own table, then in the enclosing ones.
    """

    def __init__(self, option: str, *values: str | bool) -> None:
        self.option = option
        self.values = values

    def holds(self, tables: tuple["Section", ...]) -> bool:
        depth = next(i for i, t in enumerate(tables) if self.option in declarations(type(t)))
        owner = tables[depth]
        # An option that is itself out of use switches nothing on.
        outer = declarations(type(owner))[self.option].when
        if outer and not outer.holds(tables[depth:]):
            return False
        chosen = getattr(owner, self.option)
        return chosen in self.values if self.values else bool(chosen)

    def __str__(self) -> str:
        if not self.values:
            return _("{option} is set and not zero", option=self.option)
        values = (f'"{v}"' if isinstance(v, str) else str(v).lower() for v in self.values)
        return f"{self.option} = {' | '.join(values)}"


@dataclass(frozen=True)
class Parameter:
    """What users are told of a parameter. Texts are in English, and translated when shown."""

    label: str
    unit: str
    meaning: str
    when: When | None = None  # if it holds, a parameter whose default is None must be given
    optional: bool = False  # unless this is set
    at_start: bool = False  # shapes the first state, so a timed change could not act on it
    # Where `calibrate` searches. Left out: logit for a share, log if never negative, else as it is.
    scale: Literal["log", "logit", "phase"] | None = None  # a phase is a share of a cycle
    # A NetCDF variable by site and time, in one of these units, may stand for this table.
    netcdf_units: tuple[str, ...] = ()
    topic: str = ""  # a heading in workbooks and forms, which starts here and holds until the next
    choices: tuple[str, ...] = ()  # what forms call the values of a Literal, in its order


class Section(BaseModel):
    """A table of declared parameters."""

    model_config = ConfigDict(
        extra="forbid", strict=True, frozen=True, allow_inf_nan=False, defer_build=True
    )


def _printable(name: str) -> str:
    if name in ("", "*") or name != name.strip() or '"' in name or not name.isprintable():
        raise ValueError(
            _("A name cannot be empty or *, hold a double quote, or start or end with a space.")
        )
    return name


def _not_vanishing(value: float) -> float:
    if value < SMALLEST:
        raise ValueError(_("This must be at least {ge}, but is {value}.", ge=SMALLEST, value=value))
    return value


def _increasing(points: list[tuple[float, T]]) -> list[tuple[float, T]]:
    if any(left[0] >= right[0] for left, right in pairwise(points)):
        raise ValueError(_("The first number of each point must be above that of the one before."))
    return points


def _distinct(items: list[T]) -> list[T]:
    if len(set(items)) < len(items):
        raise ValueError(_("The same entry is given twice."))
    return items


# Tags are in angle brackets so that validation can tell them from keys in an error's path.
_table_or_not = Discriminator(lambda value: "<table>" if isinstance(value, dict) else "<one>")
_list_or_not = Discriminator(lambda value: "<list>" if isinstance(value, list) else "<one>")

Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(gt=0, le=LARGEST), AfterValidator(_not_vanishing)]
Share = Annotated[float, Field(ge=0, le=1)]
Year = Annotated[int, Field(ge=0, le=100_000)]
Name = Annotated[str, Field(max_length=100), AfterValidator(_printable)]
Names = Annotated[list[Name], Field(min_length=1, max_length=10_000), AfterValidator(_distinct)]
Monthly = Annotated[list[T], Field(min_length=12, max_length=12)]

# Points [x, y], joined by straight lines and level beyond the ends.
Curve = Annotated[
    list[Annotated[tuple[Number, T], Strict(False)]],
    Field(min_length=1, max_length=10_000),
    AfterValidator(_increasing),
]
OneOrCurve = Annotated[
    Annotated[T, Tag("<one>")] | Annotated[Curve[T], Tag("<list>")], _list_or_not
]
# One value for all, or a table with a value for each sex, type of fisher, and so on.
OneOrEach = Annotated[
    Annotated[T, Tag("<one>")] | Annotated[dict[Name, T], Tag("<table>")], _table_or_not
]
_Words = Annotated[str, Field(max_length=5000, pattern=r"^[^\x00-\x08\x0b-\x1f]*$")]
Text = Annotated[
    Annotated[_Words, Tag("<one>")] | Annotated[dict[Language, _Words], Tag("<table>")],
    _table_or_not,
]


def value_for(value: T | dict[str, T], key: str) -> T:
    """Read a `OneOrEach` parameter."""
    return value[key] if isinstance(value, dict) else value


@cache
def declarations(section: type[Section]) -> dict[str, Parameter]:
    return {
        name: next(item for item in field.metadata if isinstance(item, Parameter))
        for name, field in section.model_fields.items()
    }


@cache
def defaults(section: type[Section]) -> dict[str, Any]:
    fields = section.model_fields.items()
    return {n: f.get_default(call_default_factory=True) for n, f in fields if not f.is_required()}


class Entry(NamedTuple):
    """One declared parameter of a scenario, with its value."""

    path: KeyPath
    declaration: Parameter
    value: Any
    in_use: bool
    is_default: bool


def entries(node: Any, path: KeyPath = (), tables: tuple[Section, ...] = ()) -> Iterator[Entry]:
    """Every declared parameter under `node`, a table before those that it holds."""
    if isinstance(node, Section):
        tables = (node, *tables)
        usual = defaults(type(node))
        for name, declaration in declarations(type(node)).items():
            value = getattr(node, name)
            in_use = declaration.when is None or declaration.when.holds(tables)
            is_default = name in usual and value == usual[name]
            yield Entry((*path, name), declaration, value, in_use, is_default)
            if in_use:
                yield from entries(value, (*path, name), tables)
    elif holds_sections(node):
        for key, item in node.items() if isinstance(node, dict) else enumerate(node):
            yield from entries(item, (*path, key), tables)


def holds_sections(value: Any) -> bool:
    """Whether a value is a table or a list of `Section`s."""
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return isinstance(next(iter(items), None), Section)


def values_in_use(section: Section) -> Document:
    """A section as a document: defaults included, and what its options ignore left out."""
    document = section.model_dump(mode="json", exclude_none=True)
    for entry in entries(section):
        if not entry.in_use:
            table: Any = document
            for key in entry.path[:-1]:
                table = table[key]
            table.pop(entry.path[-1], None)
    return document
