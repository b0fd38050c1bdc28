"""The state-space fit as a method of `assess`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from halieut.assessment.fit import PEELS, Fit
from halieut.assessment.options import Options
from halieut.assessment.series import Caution, Series
from halieut.assessment.state_space import checks
from halieut.assessment.state_space.details import Details, Index, Rival
from halieut.assessment.state_space.estimates import Linearised, Stock, interval
from halieut.assessment.state_space.forecast import forecast
from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.laplace.likelihood import with_growth
from halieut.assessment.state_space.model import Model, Observed
from halieut.assessment.state_space.observations import FEWEST_CATCHES, prepare
from halieut.assessment.state_space.residuals import one_step_ahead
from halieut.assessment.state_space.search import Optimum, best_first, search
from halieut.core.arrays import Floats
from halieut.core.errors import InputError
from halieut.core.messages import N_, _
from halieut.core.progress import report_progress

STARTS, FORECAST_YEARS, ADVICE_PERCENTILE = 8, 3, 35.0
_FASTEST = 2.0  # the Fmsy over which a fit may only be following the noise in its indices
_QUIET = 0.02  # a noise in biomass under that of most real stocks
_SAME = 0.02  # the gap, in logarithms, under which two ends of a search are one optimum


def _is_same(one: Optimum, other: Optimum) -> bool:
    return bool(np.abs(one.best.point - other.best.point).max() < _SAME)


def _rivals(model: Model, ends: Sequence[Optimum]) -> Iterator[Rival]:
    left = [end for end in ends if end.converged]
    while left:
        first, others = left[0], [end for end in left if not _is_same(end, left[0])]
        found = Stock(model, first).quantities()
        values = (found[name].estimate().value for name in ("msy", "b_over_bmsy", "f_over_fmsy"))
        yield Rival(len(left) - len(others), first.best.loss, *values)
        left = others


def _effort_scale(stock: Stock, series: Series) -> float:
    """Catchability is per unit of effort, even if the first index is not the CPUE."""
    if not stock.model.indices:
        return 0.0
    cpue = Observed.of(series.cpue).logs
    for index in (stock.model.indices[0].logs, np.log(stock.fitted()[0])):
        if not np.isnan(cpue - index).all():
            return float(np.nanmean(cpue - index))
    return 0.0


def _draws(found: dict[str, Linearised], options: Options) -> dict[str, Floats]:
    """From the normal law behind the intervals. r follows from the draws of MSY, K and shape."""
    size = len(found["msy"].loadings), options.bootstraps
    errors = np.random.default_rng(options.seed).standard_normal(size)
    logs = {name: one.logs + one.loadings @ errors for name, one in found.items()}
    points = np.zeros((t.FIRST_INDEX, options.bootstraps))
    points[[t.MSY, t.CAPACITY, t.SHAPE]] = [logs[n] for n in ("deterministic_msy", "k", "shape")]
    logs["r"] = with_growth(points)[t.GROWTH]
    return {name: np.exp(np.clip(values, -200, 200)) for name, values in logs.items()}


def as_fit(stock: Stock, names: tuple[str, ...], effort: Floats, scale: float = 0.0) -> Fit:
    """The estimates and the history, with their intervals if the search converged."""
    found = {name: (one.logs, one.sds) for name, one in stock.quantities(scale).items()}
    found["initial_biomass_ratio"] = stock.first_depletion()
    history, observed = stock.history(), np.exp([one.logs for one in stock.model.series])
    fit = Fit(
        {name: float(np.exp(log)) for name, (log, _sd) in found.items()},
        {name: np.exp(logs) for name, (logs, _sds) in history.items()},
        names=names,
        observed=observed,
        fitted=stock.fitted(),
        residuals=np.full_like(observed, np.nan),
        effort=effort,
        converged=stock.optimum.converged,
        cautions=(),
        loss=stock.optimum.best.loss,
        peels={},
    )
    if not fit.converged:
        return fit
    ends = {name: interval(*pair) for name, pair in found.items() if pair[1] > 0}
    return replace(
        fit,
        intervals={name: (float(low), float(high)) for name, (low, high) in ends.items()},
        bands={name: interval(*pair) for name, pair in history.items()},
    )


def _peels(
    stock: Stock, fit: Fit, last_year: int, usual: Floats | None
) -> Iterator[tuple[int, Fit | None]]:
    """From the usual start if it led to the full fit; failing that, from the full fit itself."""
    best = stock.optimum.best
    for count in range(1, PEELS + 1):
        model = stock.model.without_last(count)
        informed = sum(one.years.size for one in model.series[:-1])
        if min(informed, model.catch.years.size) < FEWEST_CATCHES:
            return
        end = None if usual is None else search(model, usual)
        if not (end and end.converged):
            end = search(model, best.point, best.states[: -count * t.BLOCK])
        report_progress(_("Fitting without the last years"), count, PEELS)
        if end and end.converged:
            yield last_year - count, as_fit(Stock(model, end), fit.names, fit.effort[:-count])
        else:
            yield last_year - count, None


def _cautions(stock: Stock, fit: Fit) -> Iterator[Caution]:
    if fit.values["r"] > _FASTEST * fit.values["shape"]:
        message = N_(
            "With r = {r}, the fitted stock renews itself within months, which few do. Unless this"
            " one does, give a --prior for r."
        )
        yield Caution(message, grave=True, r=fit.values["r"])
    if "biomass_sd" in fit.intervals and fit.values["biomass_sd"] < _QUIET:
        message = N_(
            "The noise in biomass is estimated near zero. Short series often hide it, and the"
            " intervals are then too narrow. Try --fix biomass_sd=0.1 to see what it changes."
        )
        yield Caution(message)
    if not stock.is_stochastic:
        message = N_(
            "The correction of MSY, Bmsy and Fmsy for noise does not hold at this growth rate and"
            " noise, so they are those of a stock without noise."
        )
        yield Caution(message)
    elif fit.values["shape"] < 1:
        message = N_(
            "The shape is {shape}. The correction of MSY, Bmsy and Fmsy for noise was applied,"
            " though it was derived for shapes above 1."
        )
        yield Caution(message, shape=fit.values["shape"])


def _indices(stock: Stock, names: Sequence[str]) -> Iterator[Index]:
    for j, index in enumerate(stock.model.indices):
        q, sd = map(stock.joint.estimate, (t.index_q(j), t.index_sd(j)))
        yield Index(names[j], index.timing, bool(np.ptp(index.factors) > 1e-9), q, sd)


def _searched(model: Model, starts: list[Floats], source: str) -> list[Optimum | None]:
    ends = []
    for done, start in enumerate(starts, 1):
        ends.append(search(model, start))
        report_progress(_("Fitting from several starts"), done, len(starts))
    if not any(ends):
        cause = _(
            "No history of the stock agrees with these data from any start. Check the data, --fix"
            " and --prior, or try --method dynamic."
        )
        raise InputError(cause, source=source)
    return ends


def fit_state_space(series: Series, options: Options) -> Fit:
    prepared = prepare(series, options)
    model, names, last_year = prepared.model, prepared.names, int(series.years[-1])
    starts = list(model.starts(options.starts or STARTS, options.seed))
    ends = _searched(model, starts, series.source)
    ranked = best_first(list(filter(None, ends)))
    stock, optima = Stock(model, ranked[0]), tuple(_rivals(model, ranked))
    scale = _effort_scale(stock, series)
    fit = as_fit(stock, names, series.effort, scale)
    fit = replace(fit, residuals=one_step_ahead(stock))
    peels, outlooks, advice = {}, None, None
    if fit.converged:
        usual = starts[0] if ends[0] and _is_same(ends[0], ranked[0]) else None
        peels = dict(_peels(stock, fit, last_year, usual))
        draws = _draws(stock.quantities(scale), options) if options.bootstraps else {}
        fit = replace(fit, peels={year: peel for year, peel in peels.items() if peel}, draws=draws)
        years = options.forecast_years or FORECAST_YEARS
        percentile = options.advice_percentile or ADVICE_PERCENTILE
        outlooks, advice = forecast(stock, last_year + 1, years, percentile)
    failed_peels = [year for year, peel in peels.items() if peel is None]
    done = tuple(checks.checklist(stock, fit, series.years, optima, len(starts), failed_peels))
    indices = tuple(_indices(stock, names))
    return replace(
        fit,
        cautions=(*prepared.cautions, *checks.as_cautions(done, optima), *_cautions(stock, fit)),
        details=Details(
            done, prepared.priors, prepared.zeros, indices, optima, outlooks or (), advice
        ),
    )
