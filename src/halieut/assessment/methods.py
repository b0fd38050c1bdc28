"""The ways to fit. A new one is a function that returns a `Fit`, and an entry here."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from halieut.assessment.dynamic import fit_dynamic
from halieut.assessment.equilibrium import fit_equilibrium
from halieut.assessment.fit import Fit
from halieut.assessment.options import MODELS, Options
from halieut.assessment.series import Caution, Series
from halieut.assessment.state_space.method import fit_state_space
from halieut.assessment.state_space.observations import informed_years
from halieut.core.messages import N_, _


class Method(NamedTuple):
    fit: Callable[[Series, Options], Fit]
    default_model: str
    options: tuple[str, ...]  # those that are its own
    forms: Callable[[Options], Iterator[Options]]  # what `side_by_side` shows of it
    label: Callable[[Options], str]
    description: str
    references: tuple[str, ...] = ()
    # For a method that fits other years than those from the first catch to the last.
    years: Callable[[Series, Sequence[Caution]], tuple[Series, list[Caution]]] | None = None


def _smoothings(options: Options) -> Iterator[Options]:
    yield replace(options, smoothing="none")
    if options.exploited_years or options.averaged_years:
        yield replace(options, smoothing="gulland")
    if options.exploited_years:
        yield replace(options, smoothing="fox")


def _equilibrium_label(options: Options) -> str:
    if options.smoothing == "gulland":
        return _("equilibrium, Gulland's effort")
    if options.smoothing == "fox":
        return _("equilibrium, Fox's effort")
    return _("equilibrium, annual effort")


def _conditionings(options: Options) -> Iterator[Options]:
    return (replace(options, conditioned_on=driver) for driver in ("catch", "effort"))


def _dynamic_label(options: Options) -> str:
    return _("dynamic, on effort") if options.conditioned_on == "effort" else _("dynamic, on catch")


METHODS = {
    "dynamic": Method(
        fit_dynamic,
        "schaefer",
        ("conditioned_on", "initial_biomass_ratio"),
        _conditionings,
        _dynamic_label,
        N_(
            "Biomass is followed from year to year and fitted by maximum likelihood, with"
            " lognormal errors in the observations and none in the stock. Intervals come from a"
            " bootstrap of the residuals."
        ),
    ),
    "equilibrium": Method(
        fit_equilibrium,
        "schaefer",
        ("smoothing", "exploited_years", "averaged_years", "earlier_effort"),
        _smoothings,
        _equilibrium_label,
        N_(
            "CPUE is regressed on effort, as if the stock were in balance with it every year. CPUE"
            " stands for biomass, and effort for fishing mortality. Intervals come from a"
            " bootstrap of the residuals."
        ),
    ),
    "state-space": Method(
        fit_state_space,
        "pella-tomlinson",
        (
            "index_timing",
            "standard_errors",
            "effort_as",
            "prior",
            "fix",
            "starts",
            "forecast_years",
            "advice_percentile",
        ),
        lambda options: iter([options]),
        lambda _options: _("state-space"),
        N_(
            "Biomass and fishing mortality both vary at random in continuous time, and the catch"
            " and indices are observed with error. It is the model of Pedersen and Berg (2017),"
            " fitted by Laplace's approximation. Intervals come from the curvature of the"
            " likelihood."
        ),
        (
            "Pedersen, M. W. and Berg, C. W. (2017). A stochastic surplus production model in"
            " continuous time. Fish and Fisheries 18: 226–243.",
        ),
        informed_years,
    ),
}


def label(options: Options) -> str:
    """Such as "Schaefer (dynamic, on catch)"."""
    return f"{MODELS[options.model]} ({METHODS[options.method].label(options)})"


def every_form(options: Options) -> Iterator[Options]:
    """Each method, in each of its forms, with each model."""
    for name, method in METHODS.items():
        for form in method.forms(replace(options, method=name)):
            for model in MODELS:
                shape = options.shape if model == "pella-tomlinson" else None
                yield replace(form, model=model, shape=shape)
