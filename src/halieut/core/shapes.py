"""What kind of value a declared parameter takes, read from its type."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from halieut.core.errors import KeyPath
from halieut.core.parameters import Parameter, Section, declarations, defaults

Kind = Literal[
    "number", "integer", "text", "switch", "choice", "point", "list", "keyed", "section", "either"
]
_SIMPLE: dict[Any, Kind] = {float: "number", int: "integer", str: "text", bool: "switch"}
_BOUNDS = ("ge", "gt", "le", "lt", "min_length", "max_length")


@dataclass(frozen=True)
class Shape:
    kind: Kind
    bounds: dict[str, float] = field(default_factory=dict)  # by pydantic's names: ge, lt, ...
    choices: tuple[str, ...] = ()
    parts: tuple["Shape", ...] = ()  # the item of a list or table, x and y, or the alternatives
    fields: dict[str, "Shape"] = field(default_factory=dict)
    declaration: Parameter | None = None
    default: Any = None

    def alternatives(self) -> tuple["Shape", ...]:
        if self.kind != "either":
            return (self,)
        return tuple(shape for part in self.parts for shape in part.alternatives())

    def at(self, path: KeyPath) -> tuple["Shape", ...]:
        """The shapes that a value at `path` may take; none if there is no such place."""
        if not path:
            return self.alternatives()
        found: list[Shape] = []
        for shape in self.alternatives():
            if shape.kind in ("list", "keyed", "point"):
                found += shape.parts[-1].at(path[1:])
            elif path[0] in shape.fields:
                found += shape.fields[str(path[0])].at(path[1:])
        return tuple(found)

    def declared(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "Shape"]]:
        """Every declared parameter under this shape, with `*` for the entries of a table."""
        for shape in self.alternatives():
            for name, inner in shape.fields.items():
                yield (*path, name), inner
                yield from inner.declared((*path, name))
            if shape.kind in ("list", "keyed"):
                yield from shape.parts[0].declared((*path, "*"))


@cache
def shape_of(section: type[Section]) -> Shape:
    fields = {
        name: replace(
            _shape(info.annotation, tuple(info.metadata)),
            declaration=declarations(section)[name],
            default=defaults(section).get(name),
        )
        for name, info in section.model_fields.items()
    }
    return Shape("section", fields=fields)


def _shape(annotation: Any, metadata: tuple[Any, ...] = ()) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _shape(arguments[0], (*arguments[1:], *metadata))
    if origin in (Union, UnionType):
        parts = tuple(_shape(part, metadata) for part in arguments if part is not NoneType)
        return parts[0] if len(parts) == 1 else Shape("either", parts=parts)
    if origin is Literal:
        return Shape("choice", choices=arguments)
    if origin is tuple:
        return Shape("point", parts=tuple(map(_shape, arguments)))
    if origin in (list, dict):
        kind: Kind = "list" if origin is list else "keyed"
        return Shape(kind, _bounds(metadata), parts=(_shape(arguments[-1]),))
    if annotation is Any:
        return Shape("either")
    if annotation in _SIMPLE:
        return Shape(_SIMPLE[annotation], _bounds(metadata))
    return shape_of(annotation)


def _bounds(metadata: tuple[Any, ...]) -> dict[str, float]:
    limits = [
        m for item in metadata for m in (item.metadata if isinstance(item, FieldInfo) else [item])
    ]
    return {
        name: getattr(m, name)
        for m in limits
        for name in _BOUNDS
        if getattr(m, name, None) is not None
    }
