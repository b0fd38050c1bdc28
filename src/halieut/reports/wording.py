"""Names, units and values, as reports and the terminal write them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from halieut.core.documents import leaves, split
from halieut.core.errors import KeyPath
from halieut.core.messages import N_, _, current_language, exact, listed, number
from halieut.core.outputs import MONEY, Output, unit_text
from halieut.core.parameters import Parameter
from halieut.core.result import Result
from halieut.core.scenario import Scenario
from halieut.core.settings import Change
from halieut.core.slots import declaration_at

Naming = Callable[[str], str]

_MULTIPLES = ((1e9, 1e11, N_("billion {unit}")), (1e6, 5e6, N_("million {unit}")))


class Scale(NamedTuple):
    """A unit in which some values are easy to read."""

    divisor: float
    unit: str
    decimals: int

    def write(self, value: float, *, signed: bool = False) -> str:
        """With the same decimals as the other values, so that a column lines up."""
        return number(value / self.divisor, decimals=self.decimals, signed=signed)

    def amount(self, value: float) -> str:
        return f"{number(value / self.divisor)}\N{NO-BREAK SPACE}{self.unit}"


def scale_for(output: Output, values: ArrayLike, currency: str) -> Scale:
    sizes = np.abs(np.asarray(values, dtype=np.float64))
    largest = float(sizes[np.isfinite(sizes)].max(initial=0))
    divisor, unit = 1.0, unit_text(output.unit, currency)
    for multiple, least, wording in _MULTIPLES:
        if output.unit == MONEY and largest >= least:
            divisor, unit = multiple, _(wording, unit=unit)
            break
    decimals = 2 - int(np.floor(np.log10(largest / divisor))) if largest else 0
    return Scale(divisor, unit, min(max(decimals, 0), 8))


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit and unit.lower() != label.lower() else label


def option_labels(scenario: Scenario) -> dict[str, str]:
    """The label of each option. Two that would read alike are told apart by their names."""
    labels = {name: scenario._label(name) for name in scenario.variants}
    taken = list(labels.values())
    return {
        n: label if taken.count(label) == 1 else f"{label} ({n})" for n, label in labels.items()
    }


def parameter_label(scenario: Scenario, path: KeyPath, declaration: Parameter) -> str:
    """Such as "Bait cost: trap"."""
    root = scenario._model.shape
    owners = [
        str(key + 1) if isinstance(key, int) else scenario._label(key)
        for depth, key in enumerate(path)
        if not any(key in shape.fields for shape in root.at(path[:depth])) and key != "*"
    ]
    label = _(declaration.label)
    return _("{place}: {cause}", place=label, cause=", ".join(owners)) if owners else label


def value_text(value: Any) -> str:
    """A parameter's value on one line."""
    separator = " ; " if current_language() == "fr" else ", "
    if value is None:
        return "–"
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        text = exact(value)
        return text.replace(",", "") if current_language() == "en" and abs(value) < 1e4 else text
    if isinstance(value, dict):
        return separator.join(f"{key} = {_nested(item)}" for key, item in value.items())
    return separator.join(map(_nested, value)) if isinstance(value, list) else str(value)


def _nested(value: Any) -> str:
    return f"({value_text(value)})" if isinstance(value, dict | list) else value_text(value)


def quoted(name: str) -> str:
    """A label within a sentence."""
    return _("“{name}”", name=name)


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def change_text(change: Change, scenario: Scenario) -> str:
    def term(path: KeyPath, sign: str, value: Any) -> str:
        keys = (*split(str(path[0])), *path[1:])
        label = parameter_label(scenario, keys, declaration_at(scenario._model.shape, keys))
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            return f"{label} {sign} {listed(map(scenario._label, value)) or '–'}"
        return f"{label} {sign} {_nested(value)}"

    what = " ; ".join(
        term(path, sign, value)
        for sign, values in (("=", change.set), ("×", change.multiply))
        for path, value in leaves(values or {})
    )
    if change.step > 1:
        return _(
            "From year {year}, step {step}: {what}", year=change.year, step=change.step, what=what
        )
    return _("From year {year}: {what}", year=change.year, what=what)


def shows_something(result: Result, output: str) -> bool:
    """Money that is zero throughout was never priced or levied; a catch of zero is a result."""
    values = result.data[output]
    is_money = MONEY in result.scenario._model.results[output].unit
    return bool(values.fillna(0).any() if is_money else values.notnull().any())
