"""The numbers of a scenario that a slider, a timed change or a study can move."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from halieut.app.draft import Draft
from halieut.app.values import is_number
from halieut.core.errors import KeyPath, dotted
from halieut.core.messages import _
from halieut.core.outputs import unit_text
from halieut.core.policies import Policy, policy_document
from halieut.core.scenario import Scenario
from halieut.core.shapes import shape_of
from halieut.core.slots import Slot as Number
from halieut.core.slots import declaration_at, slots
from halieut.files.workbooks.slots import Slot, document_slot
from halieut.reports.wording import parameter_label, with_unit

_MOST = 20_000  # numbers looked at; any other is still in its table
_MOST_LISTED = 1000
_FAVOURITES = 5


class Quantity(NamedTuple):
    path: KeyPath  # from the scenario's root
    label: str
    unit: str
    number: Number

    @property
    def title(self) -> str:
        return with_unit(self.label, self.unit)

    @property
    def key(self) -> str:
        """Its name in a study or a timed change."""
        return dotted(self.path).removeprefix("parameters.")


def slot_at(option: Scenario, path: KeyPath) -> Slot:
    if path[0] == "policies":
        return Slot.of(shape_of(type(option._policies[int(path[1])]))).along(path[2:])
    return document_slot(option._model).along(path)


def policy_label(option: Scenario, index: int, label: str) -> str:
    if len(option._policies) == 1:
        return label
    return _("{name}, policy {number}", name=label, number=index + 1)


def place_label(option: Scenario, path: KeyPath) -> str:
    """Any key of a scenario, as its field is called."""
    match path:
        case ("parameters", str(name), *_rest) if name in option._model.shape.fields:
            declared = declaration_at(option._model.shape, path[1:])
            unit = unit_text(declared.unit, option.currency)
            return with_unit(parameter_label(option, path[1:], declared), unit)
        case ("variants", str(name), *rest) if rest:
            inner = place_label(option, tuple(rest))
            return _("{place}: {cause}", place=_("“{name}”", name=option._label(name)), cause=inner)
        case ("policies", int(index), *_rest):
            return _("Policy {number}", number=index + 1)
        case ("changes", int(index), *_rest):
            return _("Change {number}", number=index + 1)
    setting = document_slot(option._model).along(path[:1]).declaration
    return _(setting.label) if setting else dotted(path)


def error_text(draft: Draft) -> str:
    if not draft.error:
        return ""
    place = place_label(draft.scenario, draft.error.path)
    return (
        _("{place}: {cause}", place=place, cause=draft.error.cause) if place else str(draft.error)
    )


def _parameter_numbers(option: Scenario) -> Iterator[Number]:
    return islice(slots(option._model.shape, option.parameters, [()]), _MOST)


def of_parameters(option: Scenario) -> list[Quantity]:
    """Those that have a name: not each month of a list, nor each point of a curve."""
    named = (n for n in _parameter_numbers(option) if isinstance(n.path[-1], str))
    return [
        Quantity(
            ("parameters", *n.path),
            parameter_label(option, n.path, n.declaration),
            unit_text(n.declaration.unit, option.currency),
            n,
        )
        for n in islice(named, _MOST_LISTED)
    ]


def of_policies(option: Scenario) -> list[Quantity]:
    found = []
    for index, policy in enumerate(option._policies):
        table = policy_document(policy)
        own = [(k,) for k, v in table.items() if is_number(v) and k not in Policy.model_fields]
        for n in slots(shape_of(type(policy)), table, own):
            label = policy_label(option, index, _(n.declaration.label))
            unit = unit_text(n.declaration.unit, option.currency)
            found.append(Quantity(("policies", index, *n.path), label, unit, n))
    return found


def groups(option: Scenario) -> dict[str, str]:
    """The label of each parameter that holds several numbers, which one factor can scale."""
    counts = Counter(
        id(n.declaration) for n in _parameter_numbers(option) if n.value and not n.whole
    )
    return {
        ".".join(pattern): _(shape.declaration.label)
        for pattern, shape in option._model.shape.declared()
        if shape.declaration and counts[id(shape.declaration)] > 1
    }


def favourites(option: Scenario) -> list[KeyPath]:
    """A first set of sliders: multipliers, which are made for this, then the plainest numbers."""
    movable = [
        q
        for q in of_parameters(option)
        if q.number.value and not q.number.whole and not q.number.declaration.at_start
    ]
    movable.sort(key=lambda q: (not q.key.endswith("multiplier"), len(q.path)))
    return [q.path for q in movable[:_FAVOURITES]]
