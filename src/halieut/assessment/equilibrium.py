"""The equilibrium method: regress CPUE on annual or averaged effort (Laloë, section 9.4)."""

from dataclasses import replace
from functools import partial

import numpy as np

from halieut.assessment.fit import (
    Derived,
    Fit,
    require_observations,
    require_one_effort,
    search_cautions,
    with_uncertainty,
)
from halieut.assessment.options import SHAPES, Options
from halieut.assessment.problem import STEADY, STEADY_LOG, Problem, Solutions, bounds
from halieut.assessment.search import best_first, predicted, search
from halieut.assessment.series import Caution, Series, year_list
from halieut.core.arrays import Floats
from halieut.core.messages import N_
from halieut.models.surplus.equations import depletion_at_msy

_OVERSTATES = Caution(
    N_(
        "The equilibrium method takes each year's catch as sustainable. On a falling stock it"
        " overstates MSY, often by far. Prefer the dynamic method for advice."
    )
)


def smoothed_effort(effort: Floats, options: Options) -> Floats:
    """Gulland's plain mean (eq. 9.22) or Fox's weighted one (eq. 9.23), back from each year."""
    if not options.is_smoothed:
        return effort
    exploited = options.exploited_years or 0
    if options.smoothing == "gulland":
        weights = np.ones(options.averaged_years or (exploited + 1) // 2)
    else:
        weights = np.arange(exploited, 0.0, -1)
    earlier = np.full(weights.size - 1, 0.0 if options.earlier_effort == "zero" else np.nan)
    sums = np.convolve(np.concatenate([earlier, effort]), weights, "valid")
    return np.asarray(sums / weights.sum())


def _regression(effort: Floats, response: Floats) -> tuple[float, float, float]:
    """Intercept, slope and correlation. What does not vary has no slope."""
    if np.ptp(effort) < 1e-9 or np.ptp(response) < 1e-9:
        return float(response.mean()), 0.0, np.nan
    slope, intercept = np.polyfit(effort, response, 1)
    return float(intercept), float(slope), float(np.corrcoef(effort, response)[0, 1])


def _derive(series: Series, catch_unit: float, effort_unit: float, found: Solutions) -> Derived:
    """CPUE stands for biomass, and the year's own effort for fishing mortality."""
    msy, _r, m, _first, effort_msy = np.exp(found.points.T)
    msy, effort_msy = msy * catch_unit, effort_msy * effort_unit
    b_ratio = series.cpue * (effort_msy / msy)[:, None]
    f_ratio = series.effort / effort_msy[:, None]
    values = {"msy": msy, "effort_msy": effort_msy, "shape": m}
    if not np.isnan(series.cpue[-1]):
        values |= {"b_over_bmsy": b_ratio[:, -1], "f_over_fmsy": f_ratio[:, -1]}
        values["final_depletion"] = b_ratio[:, -1] * depletion_at_msy(m)
    return values, {"b_over_bmsy": b_ratio, "f_over_fmsy": f_ratio}


def _no_msy(effort: Floats) -> Caution:
    if np.ptp(effort) < 1e-9:
        message = N_("Effort is the same every year, so its effect is unknown and there is no MSY.")
    else:
        message = N_(
            "CPUE does not fall as effort rises (the slope is not negative), so the curve has no"
            " top and there is no MSY. Effort may vary too little, or the fleet may have become"
            " more efficient or moved to new grounds."
        )
    return Caution(message, grave=True)


def fit_equilibrium(series: Series, options: Options) -> Fit:
    require_one_effort(series)
    shape, is_fox = options.fixed_shape, options.model == "fox"
    effort, cpue = smoothed_effort(series.effort, options), series.cpue
    used = ~np.isnan(effort + cpue) & ((cpue > 0) | (not is_fox))
    require_observations(
        int(used.sum()) * bool((cpue[used] > 0).any()), 2 + (shape is None), series
    )
    cautions = [_OVERSTATES]
    if not used.all():
        message = N_("Left out of the regression, for want of CPUE or of earlier effort: {years}.")
        cautions.append(Caution(message, years=partial(year_list, series.years[~used])))

    effort_unit, cpue_unit = float(effort[used].max()), float(cpue[used].max())
    driver = np.nan_to_num(effort / effort_unit)
    response = np.where(used, cpue / cpue_unit, np.nan)
    response = np.log(response) if is_fox else response
    intercept, slope, correlation = _regression(driver[used], response[used])
    nothing = np.full((1, len(cpue)), np.nan)
    fit = Fit(
        values={"correlation": correlation, "shape": shape or np.nan},
        history={},
        names=("cpue",),
        observed=cpue[None],
        fitted=nothing,
        residuals=nothing,
        effort=effort,
        converged=False,
        cautions=(*cautions, _no_msy(driver[used])),
    )
    if slope > -1e-9:
        return fit

    # The top of the regression's curve (eq. 9.15 and 9.20). Pella-Tomlinson starts from there.
    top = -1 / slope if is_fox else -intercept / (2 * slope)
    msy = top * (np.exp(intercept - 1) if is_fox else intercept / 2)
    lower, upper = bounds(
        msy=(msy / 100, msy * 100), effort_msy=(top / 100, top * 100), shape=shape or SHAPES
    )
    problem = Problem(STEADY_LOG if is_fox else STEADY, driver, response[None], 1e-6, lower, upper)
    shapes = (shape,) if shape else (0.5, 1.0, 2.0, 4.0)
    found = best_first(search(problem, np.log([(msy, 1, m, 1, top) for m in shapes])))
    cautions += search_cautions(problem, found)
    derive = partial(_derive, series, effort_unit * cpue_unit, effort_unit)
    values, history = derive(found.take(slice(1)))
    expected = predicted(problem, found)
    if values["effort_msy"][0] > 1.5 * effort_unit:
        message = N_("The effort at MSY lies far beyond any observed, so MSY is an extrapolation.")
        cautions.append(Caution(message, grave=True))
    fit = replace(
        fit,
        values={name: float(v[0]) for name, v in values.items()} | {"correlation": correlation},
        history={name: v[0] for name, v in history.items()},
        fitted=np.where(np.isnan(effort), np.nan, np.exp(expected) if is_fox else expected)
        * cpue_unit,
        residuals=(response - expected) / (1 if is_fox else response[used].mean()),
        converged=bool(found.converged[0]),
        cautions=tuple(cautions),
    )
    return with_uncertainty(fit, problem, found, derive, options)
