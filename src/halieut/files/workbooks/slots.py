"""What may stand at one place of a scenario, and the keys that lead there."""

import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from halieut.core.documents import split
from halieut.core.errors import InputError, KeyPath, shown, suggestion
from halieut.core.messages import N_, _
from halieut.core.model import Model
from halieut.core.parameters import Parameter
from halieut.core.settings import Settings
from halieut.core.shapes import Shape, shape_of

NUMBERS = frozenset({"number", "integer"})
SIMPLE = NUMBERS | {"text", "switch", "choice"}
TABLES = frozenset({"keyed", "section"})
LISTS = frozenset({"list", "point"})
MONTHS = 12


@dataclass(frozen=True, eq=False)
class Slot:
    """The shapes that a value may take, and the nearest declaration above it."""

    shapes: tuple[Shape, ...]
    declaration: Parameter | None = None
    _inner: dict[str | int, "Slot"] = field(default_factory=dict)

    @classmethod
    def of(cls, *shapes: Shape) -> "Slot":
        declaration = next((shape.declaration for shape in shapes if shape.declaration), None)
        return cls(tuple(one for shape in shapes for one in shape.alternatives()), declaration)

    @cached_property
    def kinds(self) -> frozenset[str]:
        return frozenset(shape.kind for shape in self.shapes)

    @cached_property
    def fields(self) -> dict[str, Shape]:
        return {name: inner for shape in self.shapes for name, inner in shape.fields.items()}

    @cached_property
    def choices(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(choice for shape in self.shapes for choice in shape.choices))

    @cached_property
    def length(self) -> int | None:
        """How many entries a list must have, if that is fixed."""
        for shape in self.shapes:
            if shape.kind == "point":
                return len(shape.parts)
            least = shape.bounds.get("min_length")
            if shape.kind == "list" and least and least == shape.bounds.get("max_length"):
                return int(least)
        return None

    @property
    def unit(self) -> str:
        return self.declaration.unit if self.declaration else ""

    @property
    def is_monthly(self) -> bool:
        return self.length == MONTHS and self.at(0).kinds <= SIMPLE

    @property
    def is_curve(self) -> bool:
        return "point" in self.at(0).kinds

    @property
    def is_wording(self) -> bool:
        """Whether this is a text that may be given in each language."""
        return self.kinds == {"text", "keyed"} and self.at("*").kinds == {"text"}

    def at(self, key: str | int) -> "Slot":
        """One level down. A number is a place in a list, and `*` is any entry."""
        if isinstance(key, int):
            key = key if "point" in self.kinds else 0
        elif key != "*" and key not in self.fields:
            key = ""
        if key not in self._inner:
            self._inner[key] = self._below(key)
        return self._inner[key]

    def along(self, path: KeyPath) -> "Slot":
        return self.at(path[0]).along(path[1:]) if path else self

    def _below(self, key: str | int) -> "Slot":
        found, declaration = [], self.declaration
        for shape in self.shapes:
            if key in shape.fields:
                found.append(shape.fields[str(key)])
            elif shape.kind == "point" and isinstance(key, int):
                found += shape.parts[key : key + 1]
                # A curve's unit is that of its heights.
                declaration = declaration if key == len(shape.parts) - 1 else None
            elif shape.kind == ("list" if isinstance(key, int) else "keyed") or (
                key == "*" and shape.kind == "list"
            ):
                found.append(shape.parts[0])
        slot = Slot.of(*found)
        return Slot(slot.shapes, slot.declaration or declaration)

    def follow(self, name: str) -> tuple[KeyPath, "Slot"]:
        """Where a dotted name leads. Places in a list count from 1; quotes make a number a name."""
        split(name)
        path: KeyPath = ()
        slot = self
        for written in re.findall(r'"[^"]+"|[^."]+', name):
            is_place = slot.kinds & LISTS and re.fullmatch("[1-9][0-9]{0,6}", written)
            key = int(written) - 1 if is_place else written.strip('"')
            if not slot.at(key).shapes:
                cause = _("The key {name} is unknown.", name=shown(name))
                raise InputError(
                    f"{cause} {suggestion(key, slot.fields)}" if slot.fields else cause
                )
            path, slot = (*path, key), slot.at(key)
        return path, slot

    def name(self, path: KeyPath) -> str:
        """The dotted name that `follow` turns into this path."""
        keys, slot = [], self
        for key in path:
            if isinstance(key, int):
                keys.append(str(key + 1))
            elif "." in key or key.startswith("(") or (key.isdigit() and slot.kinds & LISTS):
                keys.append(f'"{key}"')
            else:
                keys.append(key)
            slot = slot.at(key)
        return ".".join(keys)


def _factors(depth: int) -> Shape:
    number = Shape("number")
    return (
        Shape("either", parts=(number, Shape("keyed", parts=(_factors(depth - 1),))))
        if depth
        else number
    )


TEXT = Slot.of(Shape("text"))
FACTOR = Slot.of(_factors(6))  # what a timed change multiplies by: a number, or tables of them


@cache
def document_slot(model: Model[Any, Any, Any]) -> Slot:
    """The keys of a scenario file, less its policies, changes and variants."""
    chosen = Parameter(N_("Model"), "", N_("The sheets are those of this model."))
    fields = {
        "model": Shape("choice", choices=(model.name,), declaration=chosen),
        "extends": Shape("text"),
        **shape_of(Settings).fields,
        "parameters": model.shape,
    }
    return Slot.of(Shape("section", fields=fields))
