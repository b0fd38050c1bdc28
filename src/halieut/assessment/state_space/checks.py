"""Is the fit usable? Each check says what it found and, if it failed, what to try next."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from halieut.assessment.fit import Fit
from halieut.assessment.search import DROP_95
from halieut.assessment.series import Caution, fitted_name, year_list
from halieut.assessment.state_space.details import CHECKS, Check, Rival, parameter_label
from halieut.assessment.state_space.estimates import Stock
from halieut.assessment.state_space.priors import parameter_names
from halieut.core.arrays import Floats, Integers
from halieut.core.messages import N_, _, listed, number, percent
from halieut.models.surplus.equations import depletion_at_msy

_LEVEL, _LAGS, _FEWEST_RESIDUALS = 0.05, 4, 8
_BOUNDLESS = 10.0  # a standard error of a logarithm
_RATIOS = ("b_over_bmsy", "f_over_fmsy")
_GRAVE = ("converged", "standard_errors", "production_curve", "intervals")
_SIMPLIFY = N_(
    "Try --model schaefer, or give what is known of the stock with --prior, for r or"
    " initial_biomass_ratio."
)
_REMEDIES = {
    "converged": N_(
        "Try more --starts, --model schaefer, a --prior for r or initial_biomass_ratio, or fewer"
        " indices with --index."
    ),
    "standard_errors": N_("Give that parameter a --prior, or hold it with --fix."),
    "bias": N_(
        "A long trend in fishing can bias those of the catch. Otherwise check --index-timing, and"
        " leave out with --index any index that contradicts the others."
    ),
    "autocorrelation": N_(
        "Check --index-timing. If the gear or the sampling changed, split the index into two"
        " columns at that year."
    ),
    "retrospective": _SIMPLIFY,
    "production_curve": N_("Try --model schaefer or --model fox, or a narrower --prior for shape."),
    "intervals": _SIMPLIFY,
    "starts": _SIMPLIFY,
}


def _check(name: str, passed: bool | None, message: str, /, **values: object) -> Check:
    passed = None if passed is None else bool(passed)
    remedy = Caution(_REMEDIES[name]) if passed is False else None
    return Check(name, passed, Caution(message, grave=False, **values), remedy)


def _label(stock: Stock, names: Sequence[str], sizes: Floats) -> Callable[[], str]:
    """Of the free parameter with the largest size."""
    position = stock.model.free[np.argmax(sizes)]
    return partial(parameter_label, *parameter_names(names[: len(stock.model.indices)])[position])


def _failure(stock: Stock, names: Sequence[str]) -> Check:
    optimum = stock.optimum
    if optimum.best.is_singular:
        message = N_(
            "The search ends where two histories of the stock fit about equally well, and the"
            " likelihood cannot be computed."
        )
        return _check("converged", False, message)
    message = N_(
        "The search found no minimum. The parameter that strayed furthest is “{name}”: the data"
        " may not determine it."
    )
    return _check("converged", False, message, name=_label(stock, names, np.abs(optimum.travel)))


def _bias(values: Floats) -> float:
    from scipy import stats

    return float(stats.ttest_1samp(values, 0).pvalue)


def _autocorrelation(values: Floats) -> float:
    """Ljung and Box's test."""
    from scipy import stats

    count, values = len(values), values - values.mean()
    lags = np.arange(1, _LAGS + 1)
    correlations = np.array([values[lag:] @ values[:-lag] for lag in lags]) / (values @ values)
    return float(
        stats.chi2.sf(count * (count + 2) * np.sum(correlations**2 / (count - lags)), _LAGS)
    )


def _normality(values: Floats) -> float:
    from scipy import stats

    return float(stats.shapiro(values).pvalue)


def _p_values(found: dict[str, float]) -> str:
    def written(p: float) -> str:
        return f"p < {number(0.001, 1)}" if p < 0.001 else f"p = {number(p, decimals=3)}"

    return listed(f"{fitted_name(name)} ({written(p)})" for name, p in found.items())


def _outlier(fit: Fit, years: Integers, names: Sequence[str]) -> Caution:
    sizes = np.abs(fit.residuals[[fit.names.index(name) for name in names]])
    row, year = np.unravel_index(np.nanargmax(sizes), sizes.shape)
    message = N_(
        "The largest residual is in {year} ({name}). Check the values of that year and the one"
        " before, and remove any that is wrong, or give it a larger standard error."
    )
    return Caution(message, year=years[year], name=partial(fitted_name, names[int(row)]))


def _residuals(fit: Fit, years: Integers) -> Iterator[Check]:
    series = {n: row[~np.isnan(row)] for n, row in zip(fit.names, fit.residuals, strict=True)}
    series = {n: row for n, row in series.items() if len(row) >= _FEWEST_RESIDUALS and np.ptp(row)}
    for name, test in (
        ("bias", _bias),
        ("autocorrelation", _autocorrelation),
        ("normality", _normality),
    ):
        found = {one: test(values) for one, values in series.items()}
        if not found:
            yield _check(name, None, N_("There are too few years."))
        elif failed := {one: p for one, p in found.items() if p <= _LEVEL}:
            finding = Caution(N_("Rejected for {series}."), series=partial(_p_values, failed))
            remedy = _REMEDIES.get(name)
            yield Check(
                name,
                False,
                finding,
                Caution(remedy) if remedy else _outlier(fit, years, list(failed)),
            )
        else:
            weakest = dict([min(found.items(), key=lambda pair: pair[1])])
            yield _check(name, True, N_("Weakest: {series}."), series=partial(_p_values, weakest))


def _retrospective(fit: Fit, failed: Sequence[int]) -> Check:
    def strays(peel: Fit, name: str) -> bool:
        values = peel.history[name]
        low, high = fit.bands[name][:, : len(values)]
        return bool(((values < low) | (values > high)).any())

    peels = fit.peels or {}
    if outside := [year for year, peel in peels.items() if any(strays(peel, n) for n in _RATIOS)]:
        message = N_("With data up to {years}, status leaves the full fit's intervals.")
        return _check("retrospective", False, message, years=partial(year_list, sorted(outside)))
    if failed:
        message = N_("With data up to {years}, the fit does not converge.")
        return _check("retrospective", False, message, years=partial(year_list, sorted(failed)))
    if not peels:
        return _check("retrospective", None, N_("There are too few years."))
    return _check("retrospective", True, N_("Shorter series fitted: {count}."), count=len(peels))


def _starts(optima: Sequence[Rival], starts: int) -> Check:
    if starts == 1:
        return _check("starts", None, N_("There was only one start."))
    counts = {"found": optima[0].starts, "starts": starts}
    if len(optima) == 1:
        message = N_("Starts that found this fit: {found} of {starts}. None found another.")
        return _check("starts", 2 * optima[0].starts > starts, message, **counts)
    best, second = optima[:2]
    return _check(
        "starts",
        False,
        N_(
            "Starts that found this fit: {found} of {starts}. A second optimum, worse by {gap} in"
            " log-likelihood, has an MSY of {msy}, B/Bmsy of {biomass} and F/Fmsy of {fishing}."
        ),
        gap=second.negative_log_likelihood - best.negative_log_likelihood,
        msy=second.msy,
        biomass=second.b_over_bmsy,
        fishing=second.f_over_fmsy,
        **counts,
    )


def checklist(
    stock: Stock,
    fit: Fit,
    years: Integers,
    optima: Sequence[Rival],
    starts: int,
    failed_peels: Sequence[int],
) -> Iterator[Check]:
    if stock.optimum.covariance is None:
        yield _failure(stock, fit.names)
        yield from (_check(name, None, N_("It needs a converged fit.")) for name in [*CHECKS][1:])
        return
    yield _check("converged", True, N_("The likelihood is at a maximum in every direction."))
    errors = np.sqrt(np.diag(stock.optimum.covariance))
    yield _check(
        "standard_errors",
        errors.max() < _BOUNDLESS,
        N_("The largest is {error}, for the logarithm of “{name}”."),
        error=float(errors.max()),
        name=_label(stock, fit.names, errors),
    )
    yield from _residuals(fit, years)
    yield _retrospective(fit, failed_peels)
    share = float(depletion_at_msy(fit.values["shape"]))
    message = N_("Bmsy is {share} of K.")
    yield _check("production_curve", 0.1 < share < 0.9, message, share=partial(percent, share))
    biomass, fishing = (
        fit.intervals[name][1] / max(fit.intervals[name][0], 1e-99) for name in _RATIOS
    )
    message = N_("The intervals span a factor of {biomass} for B/Bmsy and {fishing} for F/Fmsy.")
    yield _check("intervals", max(biomass, fishing) < 10, message, biomass=biomass, fishing=fishing)
    yield _starts(optima, starts)


def as_cautions(checks: Sequence[Check], optima: Sequence[Rival]) -> Iterator[Caution]:
    """A second optimum is grave if the data cannot reject it, and it tells another story."""
    is_contested = any(
        other.negative_log_likelihood < optima[0].negative_log_likelihood + DROP_95
        and np.abs(np.log(np.divide(other[2:], optima[0][2:]))).max() > 0.1
        for other in optima[1:]
    )
    for name, passed, finding, remedy in checks:
        if passed is False:
            yield Caution(
                N_("The check “{check}” failed. {finding} {remedy}"),
                grave=name in _GRAVE or (name == "starts" and is_contested),
                check=partial(_, CHECKS[name]),
                finding=finding,
                remedy=remedy,
            )
