"""`calibrate`: read the observations, search from several starts, and judge the best fit."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from halieut.core.arrays import Floats
from halieut.core.documents import overlap
from halieut.core.errors import InputError, dotted, require_known, require_whole
from halieut.core.messages import N_, _, listed, number
from halieut.core.model import Luck
from halieut.core.plan import require_room
from halieut.core.progress import report_progress
from halieut.core.scenario import Scenario, with_variants
from halieut.core.variation import Variation
from halieut.files.scenario_reader import Source, load
from halieut.files.tables import read_table
from halieut.studies.calibration import diagnostics
from halieut.studies.calibration.misfit import Misfit, series_means
from halieut.studies.calibration.observations import Observations, Sampler, read_observations
from halieut.studies.calibration.search import Method, Start, search
from halieut.studies.calibration.unknowns import Unknown, read_unknowns
from halieut.studies.differences import differences
from halieut.studies.experiments.trials import Texts, as_list
from halieut.studies.journal import Where, open_workshop

MAX_STARTS = 1000
MAX_SLOPES = 50_000_000  # unknowns × observations: 400 MB
START_SPREAD = 0.3
SAME_MISFIT = 0.01
# The step of a slope. With agents, a short one would measure only their jostling.
_STEPS: dict[Method, float] = {"least-squares": 1e-5, "simplex": 0.05}
_MOST_NAMES = 8
_MOST_PAIRS = 4


@dataclass(frozen=True)
class Calibration:
    """A fit. Standard errors assume independent residuals, so they are optimistic on real data."""

    scenario: Scenario  # with the fitted values, in its variants too
    parameters: pd.DataFrame
    fit: pd.DataFrame  # each observation beside the model's value
    skill: pd.DataFrame
    starts: pd.DataFrame
    misfit: float  # Q of the first pass, at the best start
    converged: bool
    method: Method
    null_directions: int
    confounded: list[list[str]]
    warnings: list[str]


def _usable(observed: Observations, hold_out_from: int | None) -> tuple[Observations, list[str]]:
    """Drop the series that do not vary in the years fitted: they have no standard deviation."""
    first, last = int(observed.year.min()), int(observed.year.max())
    if hold_out_from is not None and not first < hold_out_from <= last:
        raise InputError(
            _("Give a year after {first}, up to {last}.", first=first, last=last),
            ("hold_out_from",),
        )
    fitted = observed.year < (hold_out_from or last + 1)
    varies = [
        len(set(observed.value[fitted & (observed.which == i)])) > 1
        for i in range(len(observed.series))
    ]
    if not any(varies):
        raise InputError(
            _("No series varies in the years to be fitted."), source=observed.places[0]
        )
    dropped = [
        series.name for series, kept in zip(observed.series, varies, strict=True) if not kept
    ]
    notes = [_("Series left out because they do not vary: {names}.", names=_some(dropped))] * bool(
        dropped
    )
    return observed.only(np.array(varies)[observed.which]), [*observed.notes, *notes]


def _some(names: Sequence[str]) -> str:
    more = [_("{count} more", count=len(names) - _MOST_NAMES)] * (len(names) > _MOST_NAMES)
    return listed([*names[:_MOST_NAMES], *more])


def _kinds(names: Sequence[str], estimates: pd.DataFrame) -> str:
    """Many names as a few kinds: "Catchability (12)"."""
    if len(names) <= _MOST_NAMES // 2:
        return listed(names)
    counts = Counter(estimates["label"][name] for name in names)
    return _some([f"{label} ({count})" for label, count in counts.items()])


def _require_series(misfit: Misfit) -> None:
    observed = misfit.observed
    given = np.bincount(observed.which, np.abs(misfit.predicted(misfit.start)))
    for index in np.flatnonzero(given == 0):
        cause = _(
            "The model has no series {name}: it is zero throughout at the starting values.",
            name=observed.series[index].name,
        )
        raise InputError(cause, source=observed.places[index])


def _slopes(misfit: Misfit, theta: Floats, method: Method, *, exact: bool) -> Floats:
    centre = misfit.residuals(theta)
    assert centre is not None
    return misfit.jacobian(theta, centre, _STEPS[method], central=exact or method == "simplex")


def _estimates(unknowns: Sequence[Unknown], theta: Floats, errors: Floats) -> pd.DataFrame:
    rows = []
    for one, x, error in zip(unknowns, theta.tolist(), errors.tolist(), strict=True):
        ends = [
            one.value(float(np.clip(x + sign * 1.96 * error, one.low, one.high)))
            for sign in (-1, 1)
        ]
        rows.append(
            {
                "name": one.name,
                "label": _(one.lever.declaration.label),
                "start": one.value(one.start),
                "estimate": one.value(x),
                "standard_error": error * one.slope(x),
                # A phase's interval may run across the new year.
                **dict(
                    zip(
                        ("low", "high"), ends if one.scale == "phase" else sorted(ends), strict=True
                    )
                ),
                "on_bound": min(x - one.low, one.high - x) < 1e-3 * min(one.high - one.low, 10),
                "scale": one.scale,
                "scale_error": error,
            }
        )
    return pd.DataFrame(rows).set_index("name")


def _fit_table(misfit: Misfit, predicted: Floats) -> pd.DataFrame:
    observed = misfit.observed
    columns = {
        "series": np.array([series.name for series in observed.series])[observed.which],
        "output": np.array([series.output for series in observed.series])[observed.which],
        "year": observed.year,
        "step": np.where(observed.step > 0, observed.step, np.nan),
        "observed": observed.value,
        "model": predicted,
        "residual": (misfit.transformed(predicted) - misfit.z) / misfit.sigma[observed.which],
        "period": diagnostics.periods(misfit.fitted),
    }
    return pd.DataFrame(columns)


def _fitted_scenario(given: Scenario, varied: Variation, values: list[float]) -> Scenario:
    """A variant takes each fitted value, unless it has one of its own there."""
    fitted, others = varied.checked(values), []
    moved = [(path[1:], value) for path, _old, value in differences(given, fitted)]
    for option in given._others.values():
        own = [path[1:] for path, *_values in differences(given, option) if path[0] == "parameters"]
        kept = {
            dotted(path): v for path, v in moved if not any(overlap(mine, path) for mine in own)
        }
        others.append(option.edit(parameters=kept))
    return with_variants(fitted, others)


def _cautions(
    searches: Sequence[Start],
    best: Start,
    estimates: pd.DataFrame,
    groups: list[list[str]],
    matrix: Floats,
) -> Iterator[str]:
    names = list(estimates.index)
    if not best.converged:
        yield _(
            "The search stopped before it had converged. Free fewer parameters, or give priors."
        )
    if failures := sum(one.failures for one in searches):
        error = next(one.error for one in searches if one.error)
        yield _(
            "Trial runs that failed, and counted as bad fits: {count}. The first error: {error}",
            count=failures,
            error=error,
        )
    if on_bound := list(estimates.index[estimates["on_bound"]]):
        yield _("On a bound, and so not true estimates: {names}.", names=_some(on_bound))
    for group in groups:
        if len(group) == 1:
            yield _("The data say nothing about {name}.", name=group[0])
        else:
            yield _(
                "The data cannot tell these apart, so fix some of them: {names}.",
                names=_some(group),
            )
    if pairs := diagnostics.correlated_pairs(matrix):
        texts = [f"{names[i]} / {names[j]} ({number(r, 2)})" for i, j, r in pairs[:_MOST_PAIRS]]
        texts += [_("{count} more", count=len(pairs) - _MOST_PAIRS)] * (len(pairs) > _MOST_PAIRS)
        yield _(
            "Strongly correlated, so that one can stand in for the other: {names}.",
            names=_some(texts),
        )
    if vague := list(
        estimates.index[estimates["scale_error"].between(0.5, np.inf, inclusive="left")]
    ):
        yield _(
            "Large standard errors, even if the fit is good: {names}.",
            names=_kinds(vague, estimates),
        )


def calibrate(
    scenario: Source,
    observations: str | os.PathLike[str] | pd.DataFrame,
    free: Texts,
    *,
    fixed: Texts = (),
    prior: float | None = None,
    hold_out_from: int | None = None,
    starts: int = 5,
    passes: int = 2,
    method: Method | None = None,
    sheet: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | os.PathLike[str] | None = None,
) -> Calibration:
    """Fit the `free` parameters, less the `fixed` ones, to a table of observed outputs.

    The first pass weighs each series by its standard deviation; the second, which standard errors
    need, by what the first left unexplained. `prior` serves for all that have no ~SD.

    >>> calibrate("boeny-crab", "landings.csv", ["recruits", "gears.*.catchability~0.5"])
    """
    given = load(scenario)
    method = method or ("least-squares" if given._model.is_smooth(given._parameters) else "simplex")
    require_known(method, _STEPS, N_("The method"), ("method",))
    require_whole(starts, 1, MAX_STARTS, ("starts",))
    require_whole(passes, 1, 2, ("passes",))
    unknowns = read_unknowns(given, as_list(free), as_list(fixed), prior)
    observed, notes = _usable(
        read_observations(given, read_table(observations, sheet=sheet, decimal=decimal)),
        hold_out_from,
    )
    if len(unknowns) * len(observed.value) > MAX_SLOPES:
        raise InputError(
            _("Free parameters times observations must stay under {most}.", most=number(MAX_SLOPES))
        )
    years = int(observed.year.max()) - given.first_year + 1
    detail = Sampler(given, observed).detail
    shortened = given.variant(given.name).edit(years=years)
    require_room(shortened, detail)
    misfit = Misfit(shortened, unknowns, observed, observed.year < (hold_out_from or np.inf))
    _require_series(misfit)

    moves = (
        Luck(given.seed, 0).stream("starts").normal(0, START_SPREAD, (starts - 1, len(unknowns)))
    )
    points = np.clip([misfit.start, *(misfit.start + moves)], misfit.low, misfit.high).tolist()
    inputs: list[Any] = [
        shortened.to_dict(),
        repr(unknowns),
        points,
        method,
        misfit.z.tolist(),
        hold_out_from,
    ]
    with open_workshop(Where(workers, scheduler, journal), _("Calibrating"), inputs) as workshop:
        workshop.expected = starts + passes - 1
        report_progress(_("Calibrating"), 0, workshop.expected)
        null = diagnostics.null_directions(_slopes(misfit, misfit.start, method, exact=True))
        searches = [Start(*one) for one in workshop.map(partial(search, misfit, method), points)]
        first = best = min(searches, key=lambda one: one.misfit)
        left = misfit.residuals(np.array(first.theta))
        assert left is not None
        unexplained = np.sqrt(series_means(observed.which, left**2, misfit.fitted))
        # A perfect fit would give a series infinite weight.
        share = np.maximum(
            unexplained if passes == 2 else np.sqrt(np.mean(left[misfit.fitted] ** 2)), 1e-6
        )
        reweighted = misfit.weighted(misfit.sigma * share)
        if passes == 2:
            best = Start(*workshop.map(partial(search, reweighted, method), [first.theta])[0])

    theta = np.array(best.theta)
    matrix = diagnostics.covariance(
        _slopes(reweighted, theta, method, exact=bool(len(null))), misfit.prior_weights
    )
    estimates = _estimates(unknowns, theta, np.sqrt(np.diag(matrix)))
    groups = [[unknowns[i].name for i in group] for group in diagnostics.confounded(null)]
    if apart := sum(one.misfit > first.misfit * (1 + SAME_MISFIT) + 1e-6 for one in searches):
        notes.append(
            _(
                "Starts that ended at a worse fit: {count} of {total}. There may be a better one"
                " still.",
                count=apart,
                total=starts,
            )
        )
    predicted = misfit.predicted(theta)
    return Calibration(
        scenario=_fitted_scenario(
            given, Variation(given, misfit.variation.levers), misfit.values(theta)
        ),
        parameters=estimates,
        fit=_fit_table(misfit, predicted),
        skill=diagnostics.skill(misfit, predicted),
        starts=pd.DataFrame(searches, pd.RangeIndex(1, starts + 1, name="start")).drop(
            columns="theta"
        ),
        misfit=first.misfit,
        converged=best.converged,
        method=method,
        null_directions=len(null),
        confounded=groups,
        warnings=[
            *notes,
            *_cautions([*searches, *[best] * (passes - 1)], best, estimates, groups, matrix),
        ],
    )
