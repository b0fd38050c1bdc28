"""Give a scenario's controls their values, thousands of times over."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from halieut.core.calendar import DAYS, date_of, day_of_year
from halieut.core.changes import Phase
from halieut.core.controls import Control, Interval, Law, Listed, Values, read_control
from halieut.core.documents import Document, expand, overlap, places, split
from halieut.core.errors import (
    InputError,
    KeyPath,
    about,
    dotted,
    inside,
    not_a_number,
    require_at_most,
    require_known,
    require_whole,
)
from halieut.core.messages import N_, _
from halieut.core.parameters import Parameter
from halieut.core.policies import Closure, Policy, policy_document, read_policy
from halieut.core.scenario import Scenario
from halieut.core.shapes import shape_of
from halieut.core.slots import (
    Slot,
    changed_in_mid_run,
    declaration_at,
    limits,
    number_shape,
    replaced,
    slots,
)

MAX_CONTROLS = 1000
# A closure's length, which a study may vary in place of its last day.
_DAYS = Parameter(N_("Length of the closure"), N_("days"), "")


@dataclass(frozen=True)
class Lever:
    """A control, tied to the places that it moves in one scenario."""

    control: Control
    declaration: Parameter
    paths: tuple[KeyPath, ...]  # from the scenario's root
    slots: tuple[Slot, ...] = ()  # the parameters' numbers; none if it needs a full validation

    @property
    def name(self) -> str:
        return self.control.name

    @property
    def values(self) -> Values:
        assert self.control.values is not None
        return self.control.values

    def numbers(self, value: float) -> dict[KeyPath, float]:
        if not self.control.is_factor:
            return {slot.path: value if slot.whole else float(value) for slot in self.slots}
        return {s.path: round(s.value * value) if s.whole else s.value * value for s in self.slots}


def _policy_lever(scenario: Scenario, control: Control) -> Lever:
    keys = split(control.key)
    if len(keys) != 3 or control.year is not None or control.is_factor:
        raise InputError(_("Name a policy's value as policies.1.tonnes, with no factor or year."))
    if not scenario._policies:
        raise InputError(
            _("This option has no policy to vary. Add one, or name a variant as SCENARIO:VARIANT.")
        )
    paths = tuple(expand(list(scenario._policies), keys[1:2], ("policies",)))
    for path in paths:
        kind = type(scenario._policies[int(path[1])])
        known = [*kind.model_fields, *["days"] * (kind is Closure)]
        require_known(keys[2], known, N_("The key"))
    paths = tuple((*path, keys[2]) for path in paths)
    if keys[2] == "days":
        return Lever(control.fitted_to(1, DAYS, whole=True), _DAYS, paths)
    root = shape_of(kind)
    if shape := number_shape(root, keys[2:]):
        control = control.fitted_to(*limits(shape), whole=shape.kind == "integer")
    return Lever(control, declaration_at(root, keys[2:]), paths)


def lever(scenario: Scenario, control: Control, document: Document) -> Lever:
    """`document` is the scenario's parameters."""
    if control.key.startswith("policies."):
        return _policy_lever(scenario, control)
    root, key = scenario._model.shape, control.key.removeprefix("parameters.")
    is_unset = bool(root.at(split(key))) and split(key)[0] not in document
    paths = [split(key)] if is_unset and not control.is_factor else places(document, split(key))
    found = () if is_unset else tuple(slots(root, document, paths))
    if control.is_factor:
        for factor in _extremes(control.values) if control.values else ():
            if isinstance(factor, bool | str):
                raise InputError(not_a_number(factor))
        if not (found := tuple(slot for slot in found if slot.value)):
            raise InputError(_("There is no number here, other than zero, to multiply."))
        most = min((s.high if s.value > 0 else s.low) / s.value for s in found)
        control = control.fitted_to(0, most, whole=False)
    else:
        if shape := number_shape(root, paths[0]):
            control = control.fitted_to(*limits(shape), whole=shape.kind == "integer")
        found = found if [slot.path for slot in found] == paths else ()
    control = replace(control, key=key)
    return Lever(
        control, declaration_at(root, paths[0]), tuple(("parameters", *p) for p in paths), found
    )


class Variation:
    """One option, and the levers that a study moves in it."""

    def __init__(self, scenario: Scenario, levers: Sequence[Lever]) -> None:
        self.scenario = scenario.variant(scenario.name)
        self.levers = tuple(levers)
        self._is_quick = all(
            one.paths[0][0] == "policies"
            or (
                one.slots
                and one.control.year is None
                and not any(changed_in_mid_run(scenario, slot.path) for slot in one.slots)
            )
            for one in levers
        )

    def checked(self, values: Sequence[Any]) -> Scenario:
        """The scenario with these values, fully validated."""
        parameters: Document = {}
        changes = self.scenario.to_dict()["changes"]
        for one, value in zip(self.levers, values, strict=True):
            control = one.control
            if one.paths[0][0] == "policies":
                continue
            if control.is_factor and control.year is None:
                parameters |= {dotted(path): number for path, number in one.numbers(value).items()}
                continue
            given = {dotted(path[1:]): value for path in one.paths}
            if control.year is None:
                parameters |= given
            else:
                verb = "multiply" if control.is_factor else "set"
                changes.append({"year": control.year, "step": control.step, verb: given})
        policies = [policy_document(policy) for policy in self._policies(values)]
        return self.scenario.edit(parameters=parameters, policies=policies, changes=changes)

    def quick(
        self, values: Sequence[Any], near: tuple[Sequence[Any], Scenario] | None = None
    ) -> Scenario:
        """The same, checking only bounds and the model's own rules.

        `near` is an earlier call's values and outcome: then only what differs is replaced.
        """
        if not self._is_quick:
            return self.checked(values)
        base, numbers = near[1] if near else self.scenario, {}
        for index, (one, value) in enumerate(zip(self.levers, values, strict=True)):
            if not one.slots or (near and near[0][index] == value):
                continue
            if isinstance(value, bool | str):
                return self.checked(values)
            numbers.update(new := one.numbers(value))
            if not all(
                s.low <= new[s.path] <= s.high and (not s.whole or type(new[s.path]) is int)
                for s in one.slots
            ):
                return self.checked(values)  # which says what is wrong
        phases = tuple(
            Phase(step, replaced(parameters, numbers)) for step, parameters in base._phases
        )
        with inside("parameters"):
            for phase in phases:
                base._model.check(phase.parameters, base._settings)
        policies = self._policies(values)
        for policy, before in zip(policies, base._policies, strict=True):
            if policy is not before:
                base._model.check_policy(phases[0].parameters, policy)
        return replace(base, _phases=phases, _policies=policies)

    def _policies(self, values: Sequence[Any]) -> tuple[Policy, ...]:
        edits: dict[int, Document] = {}
        for one, value in zip(self.levers, values, strict=True):
            if one.paths[0][0] == "policies":
                for _root, index, key in one.paths:
                    edits.setdefault(int(index), {})[str(key)] = value
        policies = list(self.scenario._policies)
        for index, keys in edits.items():
            with inside("policies", index):
                policies[index] = read_policy(
                    _with_end(policy_document(policies[index]) | keys, keys)
                )
        return tuple(policies)


def _with_end(policy: Document, varied: Document) -> Document:
    """Turn a closure's length into its last day."""
    if (days := policy.pop("days", None)) is None:
        return policy
    if "end" in varied or not isinstance(policy.get("start"), str):
        raise InputError(
            _("To vary days, a closure needs a start, and its end must not be varied.")
        )
    require_whole(days, 1, DAYS, ("days",))
    return policy | {"end": date_of((day_of_year(policy["start"]) + days - 1) % DAYS)}


def variation(scenario: Scenario, controls: Sequence[str]) -> Variation:
    """Read controls, and refuse any whose values the scenario would not take."""
    require_at_most(controls, MAX_CONTROLS)
    alone = scenario.variant(scenario.name)
    certain = replace(alone, _settings=alone._settings.model_copy(update={"uncertain": []}))
    document, levers = scenario.parameters, list[Lever]()
    for text in controls:
        with about(text):
            levers.append(one := lever(alone, read_control(text), document))
            if any(_clash(one, other) for other in levers[:-1]):
                raise InputError(_("The same value is varied twice."))
            for value in _extremes(one.values):
                tried = Variation(certain, [one]).checked([value])
            if one.control.year is not None and one.control.year > tried._settings.last_year:
                raise InputError(_("The run ends before that year."))
    return Variation(alone, levers)


def _clash(one: Lever, other: Lever) -> bool:
    same_time = (one.control.year, one.control.step) == (other.control.year, other.control.step)
    return same_time and any(overlap(a, b) for a in one.paths for b in other.paths)


def _extremes(values: Values) -> Sequence[Any]:
    match values:
        case Listed():
            return values.values
        case Interval() | Law(name="triangular"):
            return values.at(0), values.at(1)
    if not values.low <= values.arguments[0] <= values.high:
        return (values.arguments[0],)
    return (values.at(0.5),)


def require_certain(scenario: Scenario, paths: Sequence[KeyPath]) -> None:
    """Refuse to set values that each replicate's draws would then overwrite."""
    for one in scenario._uncertainty.levers if scenario._settings.uncertain else ():
        overwrites = not one.control.is_factor and one.control.year is None
        if overwrites and any(overlap(path, drawn) for drawn in one.paths for path in paths):
            cause = _(
                "The draws of {name} would hide the value given to it. Draw a factor instead, as"
                " in {name}*=lognormal(1, 0.2).",
                name=one.name,
            )
            raise InputError(cause, ("uncertain",), scenario._source)
