"""The parameters to fit, and the scale on which each is searched: `NAME[*][=LOW..HIGH][~SD]`.

Each number that NAME stands for is fitted by itself; with `*`, they share one factor. `~SD` is a
normal prior around the starting value, on the search scale.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from halieut.core.controls import Control, Interval, number_in, read_control
from halieut.core.documents import Document, places, split
from halieut.core.errors import InputError, KeyPath, about, dotted, require_at_most
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.core.slots import Slot, slots
from halieut.core.variation import MAX_CONTROLS, Lever, require_certain

Scale = Literal["log", "logit", "phase", "linear"]
REACH = 5  # how far from its start a search may go on its scale, unless bounds are given
_EDGE = 1e-9


@dataclass(frozen=True)
class Unknown:
    """One fitted number. For a shared factor, the scale is that of the largest value it moves."""

    lever: Lever
    scale: Scale
    unit: float  # the value that a factor of 1 stands for; or, on a linear scale, one step
    start: float
    low: float
    high: float
    prior_sd: float | None

    @property
    def name(self) -> str:
        return self.lever.name

    def value(self, theta: float) -> float:
        """From the search scale to the parameter's value, or to the factor."""
        if self.scale == "linear":
            value = theta * abs(self.unit)
        elif self.scale == "phase":
            value = theta / math.tau % 1 % 1  # twice, since a tiny negative number gives 1
        else:
            value = math.exp(min(theta, 700) if self.scale == "log" else -_softplus(-theta))
        return value / self.unit if self.lever.control.is_factor else value

    def theta(self, value: float) -> float:
        value = value * self.unit if self.lever.control.is_factor else value
        if self.scale == "linear":
            return value / abs(self.unit)
        if self.scale == "phase":
            return value * math.tau
        if value <= 0 or (self.scale == "logit" and value >= 1):
            return math.inf if value > 0 else -math.inf
        return math.log(value if self.scale == "log" else value / (1 - value))

    def slope(self, theta: float) -> float:
        """How fast the value grows with theta."""
        per_value = abs(1 / self.unit) if self.lever.control.is_factor else 1.0
        if self.scale in ("linear", "phase"):
            return per_value * (abs(self.unit) if self.scale == "linear" else 1 / math.tau)
        value = self.value(theta) / per_value
        return per_value * (value if self.scale == "log" else value * (1 - value))


def _softplus(x: float) -> float:
    return max(x, 0) + math.log1p(math.exp(-abs(x)))


def _scale(slot: Slot) -> Scale:
    natural: Scale = "linear" if slot.low < 0 else "logit" if slot.high <= 1 else "log"
    scale = slot.declaration.scale or natural
    at_an_end = slot.value == 0 or (scale == "logit" and slot.value >= 1)
    return "linear" if at_an_end and scale != "phase" else scale


def _unknown(control: Control, moved: Sequence[Slot], prior_sd: float | None) -> Unknown:
    largest, bounds = max(moved, key=lambda slot: abs(slot.value)), control.values
    assert bounds is None or isinstance(bounds, Interval)
    paths = tuple(("parameters", *slot.path) for slot in moved)
    lever = Lever(control, largest.declaration, paths, tuple(moved))
    unit = largest.value or (bounds.high - bounds.low if bounds else 1.0)
    one = Unknown(lever, _scale(largest), unit, 0, 0, 0, prior_sd)
    given, per_unit = (1.0, unit) if control.is_factor else (largest.value, 1.0)
    start = one.theta(given)
    if one.scale == "phase" and not bounds:
        return replace(one, start=start, low=start - REACH, high=start + REACH)
    allowed = sorted([largest.low / per_unit, largest.high / per_unit])
    if (
        bounds
        and not allowed[0] - _EDGE <= bounds.low <= given <= bounds.high <= allowed[1] + _EDGE
    ):
        cause = _(
            "The bounds must be values that it allows, on either side of its start, {value}.",
            value=f"{given:g}",
        )
        raise InputError(cause)
    ends = sorted(one.theta(end) for end in ((bounds.low, bounds.high) if bounds else allowed))
    reach = math.inf if bounds and one.scale == "linear" else 6 * REACH if bounds else REACH
    return replace(
        one,
        start=start,
        low=max(ends[0] + _EDGE, start - reach),
        high=min(ends[1] - _EDGE, start + reach),
    )


def _unknowns_of(
    scenario: Scenario, document: Document, text: str, fixed: set[KeyPath], prior_sd: float | None
) -> Iterator[Unknown]:
    text, tilde, sd = text.partition("~")
    if tilde and (prior_sd := number_in(sd)) <= 0:
        raise InputError(_("A prior's standard deviation must be above 0."))
    control = read_control(text, needs_values=False)
    bounds = control.values
    if control.year is not None or not (
        bounds is None or (isinstance(bounds, Interval) and not bounds.whole and not bounds.points)
    ):
        raise InputError(_("Write NAME, NAME=LOW..HIGH or NAME=LOW..HIGH~SD."))
    found = [
        s for s in _slots(scenario, document, control.key) if s.path not in fixed and not s.whole
    ]
    if bounds is None or control.is_factor:
        # A zero usually means "switched off", and a logarithm cannot leave it.
        found = [
            slot
            for slot in found
            if slot.value or (_scale(slot) == "phase" and not control.is_factor)
        ]
    if not found:
        raise InputError(
            _(
                "There is nothing to fit here. Whole numbers stay fixed, and so do zeros unless"
                " bounds are given."
            )
        )
    if control.is_factor:
        yield _unknown(control, found, prior_sd)
    else:
        for slot in found:
            yield _unknown(
                replace(control, name=dotted(slot.path), key=dotted(slot.path)), [slot], prior_sd
            )


def _slots(scenario: Scenario, document: Document, key: str) -> Iterator[Slot]:
    return slots(
        scenario._model.shape, document, places(document, split(key.removeprefix("parameters.")))
    )


def read_unknowns(
    scenario: Scenario, free: Sequence[str], fixed: Sequence[str], prior_sd: float | None
) -> list[Unknown]:
    if not free:
        raise InputError(_("Name at least one parameter to fit."), ("free",))
    if prior_sd is not None and not 0 < prior_sd < math.inf:
        raise InputError(_("A prior's standard deviation must be above 0."), ("prior",))
    document, unknowns = scenario.parameters, list[Unknown]()
    held, seen = set[KeyPath](), set[KeyPath]()
    named = set[KeyPath]()
    for text in free if fixed else ():
        with about(text):
            key = read_control(text.partition("~")[0], needs_values=False).key
            named.update(slot.path for slot in _slots(scenario, document, key))
    for text in fixed:
        with about(text):
            paths = named.intersection(slot.path for slot in _slots(scenario, document, text))
            if not paths:
                raise InputError(
                    _("This is not among the free parameters, so it is fixed already.")
                )
        held |= paths
    for text in free:
        with about(text):
            for one in _unknowns_of(scenario, document, text, held, prior_sd):
                if seen.intersection(one.lever.paths):
                    raise InputError(_("The same value is varied twice."))
                seen.update(one.lever.paths)
                unknowns.append(replace(one, start=min(max(one.start, one.low), one.high)))
    require_at_most(unknowns, MAX_CONTROLS, ("free",))
    require_certain(scenario, list(seen))
    return unknowns
