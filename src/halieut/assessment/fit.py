"""What every method gives back, and the steps that they share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from halieut.assessment.options import Options
from halieut.assessment.problem import MSY, NAMES, Problem, Solutions
from halieut.assessment.search import DROP_95, Profile, bootstrap, profile
from halieut.assessment.series import Caution, Series, year_list
from halieut.assessment.state_space.details import PARAMETERS, Details
from halieut.core.arrays import Floats
from halieut.core.errors import InputError, shown
from halieut.core.messages import N_, _, listed, percent

QUANTITIES = {
    "msy": N_("MSY"),
    "effort_msy": N_("Effort at MSY"),
    "b_over_bmsy": N_("B/Bmsy"),
    "f_over_fmsy": N_("F/Fmsy"),
    "bmsy": N_("Biomass at MSY"),
    "fmsy": N_("Fishing mortality at MSY"),
    "r": N_("Intrinsic growth rate"),
    "k": N_("Carrying capacity"),
    "shape": N_("Shape of the production curve"),
    "q": N_("Catchability"),
    "initial_biomass_ratio": N_("First biomass over carrying capacity"),
    "final_depletion": N_("Final biomass over carrying capacity"),
    "correlation": N_("Correlation of CPUE with effort"),
    "deterministic_msy": PARAMETERS["msy"],
    **{name: PARAMETERS[name] for name in ("biomass_sd", "fishing_sd", "catch_sd", "effort_sd")},
}
PEELS = 5  # the most years that the retrospective removes
_TAILS = (0.025, 0.975)

# For each of some solutions: quantities by name, and histories by name and [solution, year].
Derived = tuple[dict[str, Floats], dict[str, Floats]]


@dataclass(frozen=True, eq=False)
class Fit:
    """One method's estimates, in the units of the data. What a method lacks is left out."""

    values: dict[str, float]  # keys of QUANTITIES
    history: dict[str, Floats]  # by year: biomass, b_over_bmsy, f_over_fmsy
    names: tuple[str, ...]  # of what was fitted
    observed: Floats  # [name, year]
    fitted: Floats
    residuals: Floats  # relative, of logarithms, or with `details` one step ahead
    effort: Floats  # [year]: as the fit saw it, and so perhaps smoothed
    converged: bool
    cautions: tuple[Caution, ...]
    loss: float = np.nan  # the negative log-likelihood
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)  # 95%
    bands: dict[str, Floats] = field(default_factory=dict)  # of the history, by [end, year]
    draws: dict[str, Floats] = field(default_factory=dict)  # values that are plausible together
    profile: Profile | None = None
    peels: "dict[int, Fit] | None" = None  # by last year, if the method makes its retrospective
    details: Details | None = None


def filled(values: Floats, series: Series, what: str) -> tuple[Floats, list[Caution]]:
    """Bridge the gaps in a series that drives the stock. `what` is its label."""
    gaps = np.isnan(values)
    if not gaps.any():
        return values, []
    years = partial(year_list, series.years[gaps])
    if 3 * gaps.sum() > gaps.size:
        cause = _(
            "{what}: this fit needs every year, and too many are missing: {years}.",
            what=_(what),
            years=years(),
        )
        raise InputError(cause, source=series.source)
    message = N_(
        "{what}: there is no value for {years}, so it was interpolated from the nearest years."
        " If there was no fishing, write 0."
    )
    bridged = np.interp(series.years, series.years[~gaps], values[~gaps])
    return bridged, [Caution(message, what=partial(_, what), years=years)]


def usable_indices(series: Series) -> tuple[tuple[str, ...], list[Caution]]:
    names = tuple(name for name in series.index_names if np.sum(series.named(name) > 0) > 1)
    short = [shown(name) for name in series.index_names if name not in names]
    message = N_("An index with fewer than two values shows no trend. Left out: {names}.")
    return names, [Caution(message, names=partial(listed, short))] if short else []


def require_one_effort(series: Series) -> None:
    if not series.has_own_effort:
        cause = _("This fit needs one CPUE, and there are several indices. Choose with --index.")
        raise InputError(cause, source=series.source)


def require_observations(count: int, unknowns: int, series: Series) -> None:
    if count <= unknowns:
        cause = _(
            "This fit has {unknowns} unknowns, and only {count} usable value(s) of CPUE or of"
            " an index. It needs more years.",
            unknowns=unknowns,
            count=count,
        )
        raise InputError(cause, source=series.source)


def on_bounds(problem: Problem, points: Floats) -> Floats:
    gap = np.minimum(points - problem.lower, problem.upper - points)
    return np.asarray(problem.free & (gap < 1e-3))


def search_cautions(problem: Problem, found: Solutions) -> Iterator[Caution]:
    """What the searches, the best first, say about the optimum."""
    if not found.converged[0]:
        yield Caution(N_("The search for the best fit did not converge."), grave=True)
    for position in np.flatnonzero(on_bounds(problem, found.points[0])):
        message = N_(
            "{name}: the estimate is on a bound of the search, so the data do not determine it."
        )
        yield Caution(message, grave=True, name=partial(_, QUANTITIES[NAMES[position]]))
    gaps = np.abs(found.points - found.points[0])
    is_elsewhere = gaps.max(axis=1) > 0.1
    rivals = np.flatnonzero(is_elsewhere & found.converged & (found.loss < found.loss[0] + DROP_95))
    if rivals.size:
        gap = float(np.expm1(gaps[rivals, MSY].max()))
        message = N_(
            "The starts of the search disagree: other parameters fit about as well, with an MSY"
            " up to {gap} away."
        )
        yield Caution(message, grave=gap > 0.1, gap=partial(percent, gap))
    elif len(gaps) > 2 and is_elsewhere[1:].all():
        yield Caution(N_("The starts of the search disagree: only one of them found this fit."))


def with_uncertainty(
    fit: Fit,
    problem: Problem,
    found: Solutions,
    derive: Callable[[Solutions], Derived],
    options: Options,
) -> Fit:
    """Add percentile intervals from a bootstrap, and the likelihood profile of MSY."""
    if not options.bootstraps:
        return fit
    best, cautions = found.take(slice(1)), list(fit.cautions)
    samples = bootstrap(problem, best, options.bootstraps, options.seed)
    samples = samples.take(np.isfinite(samples.loss))
    doubtful = 1 - np.sum(samples.converged & ~on_bounds(problem, samples.points).any(axis=1)) / (
        options.bootstraps
    )
    if doubtful > 0.05:
        message = N_(
            "{share} of the bootstraps end on a bound or do not converge, so the intervals are"
            " only a rough guide."
        )
        cautions.append(Caution(message, share=partial(percent, float(doubtful))))
    # The profile may pass to another optimum, so it tries each that the starts found.
    _losses, distinct = np.unique(found.loss.round(3), return_index=True)
    unit = fit.values["msy"] / float(np.exp(best.points[0, MSY]))
    curve = profile(problem, best, found.points[distinct[:3]], unit)
    if np.isnan(curve.interval).any():
        message = N_("The likelihood profile stays flat on one side: the data do not bound MSY.")
        cautions.append(Caution(message, grave=True))
    draws, histories = derive(samples)
    ends = {name: np.quantile(values, _TAILS) for name, values in draws.items()}
    return replace(
        fit,
        cautions=tuple(cautions),
        intervals={n: (float(a), float(b)) for n, (a, b) in ends.items() if np.ptp(draws[n]) > 0},
        bands={name: np.quantile(values, _TAILS, axis=0) for name, values in histories.items()},
        draws=draws,
        profile=curve,
    )
