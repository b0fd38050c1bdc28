"""Checks that apply to any method: the data's contrast, the residuals and the retrospective."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from halieut.assessment.fit import PEELS, Fit
from halieut.assessment.methods import METHODS
from halieut.assessment.options import Options
from halieut.assessment.series import Caution, Series
from halieut.core.arrays import Floats
from halieut.core.errors import InputError
from halieut.core.messages import N_, percent

_FEW_YEARS, _VERY_FEW_YEARS = 15, 10
_LEAST_CONTRAST = 2.0  # the largest effort over the smallest
_ONE_WAY, _RUNS, _DRIFT = -0.9, 0.5, 0.3


class Retrospective(NamedTuple):
    """The fit again without its last years. Mohn's rho is the mean relative revision."""

    peels: dict[int, Fit]  # by the last year kept
    rho: dict[str, float]


def _peels(series: Series, options: Options, fit: Fit) -> dict[int, Fit]:
    peels: dict[int, Fit] = {}
    for count in range(1, PEELS + 1 if fit.history else 0):
        shorter = series.without_last(count)
        try:
            peel = METHODS[options.method].fit(shorter, replace(options, bootstraps=0))
        except InputError:  # too few years are left
            break
        if peel.converged:
            peels[int(shorter.years[-1])] = peel
    return peels


def retrospective(series: Series, options: Options, fit: Fit) -> Retrospective:
    peels = _peels(series, options, fit) if fit.peels is None else fit.peels
    rho = {}
    for name in ("b_over_bmsy", "f_over_fmsy"):
        pairs = [
            (peel.history[name][-1], fit.history[name][year - series.years[0]])
            for year, peel in peels.items()
        ]
        if revisions := [then / now - 1 for then, now in pairs if now > 0]:
            rho[name] = float(np.mean(revisions))
    return Retrospective(peels, rho)


def _correlation(x: Floats, y: Floats) -> float:
    seen = ~np.isnan(x + y)
    if seen.sum() < 5 or np.ptp(x[seen]) < 1e-9 or np.ptp(y[seen]) < 1e-9:
        return 0.0
    return float(np.corrcoef(x[seen], y[seen])[0, 1])


def data_cautions(series: Series, fit: Fit) -> Iterator[Caution]:
    fitted = fit.residuals if fit.history else fit.observed
    if fit.details:  # the last row is the catch, which says little of abundance
        fitted = fit.observed[:-1]
    if (count := int(np.sum(~np.isnan(fitted).all(axis=0)))) < _FEW_YEARS:
        message = N_(
            "Too few years: only {count} inform the fit, where {enough} or more are usual."
        )
        yield Caution(message, grave=count < _VERY_FEW_YEARS, count=count, enough=_FEW_YEARS)
    effort = series.effort[~np.isnan(series.cpue)]
    if series.has_own_effort and effort.size and effort.max() < _LEAST_CONTRAST * effort.min():
        message = N_(
            "Effort has little contrast: its largest value is only {ratio} times its smallest, so"
            " the data hardly show how the stock answers to fishing."
        )
        yield Caution(message, grave=True, ratio=float(effort.max() / effort.min()))
    logs = np.log(np.where(series.indices > 0, series.indices, np.nan))
    if all(_correlation(series.years.astype(float), index) < _ONE_WAY for index in logs):
        message = N_(
            "The index mostly falls. With little recovery in the data, a large, slow stock is"
            " hard to"
            " tell from a small, productive one."
        )
        yield Caution(message)


def fit_cautions(fit: Fit, past: Retrospective) -> Iterator[Caution]:
    runs = [
        _correlation(row[1:], row[:-1])
        for row in fit.residuals
        if np.sum(~np.isnan(row)) >= _VERY_FEW_YEARS and np.nanstd(row) > 0.01
    ]
    if (worst := max(runs, default=0.0)) > _RUNS and not fit.details:  # which has its own test
        message = N_(
            "The residuals come in runs (autocorrelation {value}): the model misses something, and"
            " the intervals are too narrow."
        )
        yield Caution(message, value=round(worst, 2))
    if abs(drift := past.rho.get("b_over_bmsy", 0.0)) > _DRIFT:
        message = N_(
            "The status shifts as years are added: earlier fits were off by {drift} on average"
            " for B/Bmsy (Mohn's rho)."
        )
        yield Caution(message, drift=partial(percent, drift, signed=True))
    low, high = fit.intervals.get("msy", (1.0, 1.0))
    if high > 3 * low:
        message = N_("MSY is poorly known: the top of its interval is {ratio} times the bottom.")
        yield Caution(message, grave=True, ratio=high / low)
