"""The priors: the usual ones, and those that the user adds, changes or switches off."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from halieut.assessment.assignments import assignments, number_in
from halieut.assessment.options import Options, flag
from halieut.assessment.state_space.details import Prior
from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.laplace.terms import Linear
from halieut.core.errors import InputError, Origin, inside, require_known, shown
from halieut.core.messages import N_, _

_VAGUE, _TIGHT = 10.0, 1e-3
_USUAL = {
    "shape": (2.0, 2.0),
    "alpha": (1.0, 2.0),
    "beta": (1.0, 2.0),
    "initial_biomass_ratio": (math.exp(-0.2234), _VAGUE),
    "initial_f": (math.exp(-0.2234), _VAGUE),
    "effort_sd": (0.4, _VAGUE),
}
_RANGES = {"shape": (0.01, 20.0), "r": (1e-4, 20.0), "initial_biomass_ratio": (1e-4, 5.0)}
_AMOUNTS, _SMALL = (1e-60, 1e60), (1e-4, 100.0)


class _Target(NamedTuple):
    name: str
    of_index: str
    term: Linear

    @property
    def key(self) -> str:
        return f"{self.name}.{self.of_index}" if self.of_index else self.name

    @property
    def is_parameter(self) -> bool:
        return self.term.minus == t.NOTHING and self.term.plus not in (t.GROWTH, t.NOTHING)


def _targets(indices: Sequence[str]) -> Iterator[_Target]:
    def target(name: str, index: str = "", **positions: int) -> _Target:
        return _Target(name, index, Linear(0.0, 1.0, **positions))

    for name, position in (
        ("msy", t.MSY),
        ("k", t.CAPACITY),
        ("r", t.GROWTH),
        ("shape", t.SHAPE),
        ("biomass_sd", t.BIOMASS_SD),
        ("fishing_sd", t.FISHING_SD),
        ("catch_sd", t.CATCH_SD),
        ("effort_q", t.EFFORT_Q),
        ("effort_sd", t.EFFORT_SD),
    ):
        yield target(name, plus=position)
    for j, index in enumerate(indices):
        yield target("q", index, plus=t.index_q(j))
        yield target("index_sd", index, plus=t.index_sd(j))
        yield target("alpha", index, plus=t.index_sd(j), minus=t.BIOMASS_SD)
    if not indices:  # nothing else would keep the noise in biomass from vanishing
        yield target("alpha", "effort", plus=t.EFFORT_SD, minus=t.BIOMASS_SD)
    yield target("beta", plus=t.CATCH_SD, minus=t.FISHING_SD)
    yield target("initial_biomass_ratio", state=0, minus=t.CAPACITY)
    yield target("initial_f", state=1)


def parameter_names(indices: Sequence[str]) -> dict[int, tuple[str, str]]:
    """The name of each position, and of its index."""
    return {one.term.plus: one[:2] for one in _targets(indices) if one.is_parameter}


def _given(text: str | None, option: str, targets: list[_Target]) -> dict[_Target, str]:
    """A name with no index stands for every index that is not named itself."""
    given = assignments(text, option)
    with inside(origin=Origin(flag(option))):
        for key in given:
            known = dict.fromkeys(name for one in targets for name in (one.name, one.key))
            require_known(key, known, N_("The parameter"))
    return {one: given[key] for one in targets for key in (one.name, one.key) if key in given}


def _value(target: _Target, text: str, option: str) -> float:
    is_amount = target.name in ("msy", "k", "q", "effort_q")
    limits = _RANGES.get(target.name, _AMOUNTS if is_amount else _SMALL)
    return number_in(text, limits, f"{flag(option)} {target.key}")


def _prior(target: _Target, text: str) -> Prior:
    name, index = target[:2]
    if text.lower() == "none" and name in _USUAL:
        return Prior(name, index, _USUAL[name][0], _VAGUE, "off")
    median, colon, sd = text.partition(":")
    source = f"--prior {target.key}"
    if not colon:
        cause = _(
            "Give the median and the standard deviation of the logarithm, such as 0.4:0.5, not"
            " {value}.",
            value=shown(text),
        )
        raise InputError(cause, source=source)
    spread = number_in(sd, (_TIGHT, 100.0), source)
    return Prior(name, index, _value(target, median, "prior"), spread, "given")


class Assumptions(NamedTuple):
    shown: tuple[Prior, ...]
    terms: tuple[Linear, ...]
    fixed: dict[int, float]


def assumptions(options: Options, indices: Sequence[str]) -> Assumptions:
    """A usual prior stays in the likelihood when its parameter is fixed, as a constant."""
    targets, has_effort = list(_targets(indices)), options.effort_as == "data"
    priors = _given(options.prior, "prior", targets)
    held = {
        one: _value(one, text, "fix") for one, text in _given(options.fix, "fix", targets).items()
    }
    listed, terms, fixed = [], [], {}
    for target in targets:
        name, index, term = target
        source = f"{flag('fix' if target in held else 'prior')} {target.key}"
        value, is_idle = held.get(target), name.startswith("effort") and not has_effort
        if is_idle and (target in held or target in priors):
            cause = _("This counts only with {option}.", option="--effort-as data")
            raise InputError(cause, source=source)
        if name == "shape" and options.fixed_shape:
            if target in held or target in priors:
                raise InputError(
                    _("The shape is already set by --model or --shape."), source=source
                )
            value = options.fixed_shape
        if value and target in priors:
            raise InputError(_("What is fixed cannot also have a prior."), source=source)
        prior = Prior(name, index, *_USUAL[name], "default") if name in _USUAL else None
        if target in priors:
            prior = _prior(target, priors[target])
        elif value and target.is_parameter:
            fixed[term.plus] = math.log(value)
            listed.append(Prior(name, index, value, 0.0, "fixed"))
        elif value:  # a ratio or a state is held by a very narrow prior
            prior = Prior(name, index, value, _TIGHT, "fixed")
        if prior:
            terms.append(term._replace(mean=math.log(prior.median), factor=prior.sd))
            if not is_idle and not (value and target.is_parameter):
                listed.append(prior)
    return Assumptions(tuple(listed), tuple(terms), fixed)
