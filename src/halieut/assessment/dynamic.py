"""The dynamic method: follow biomass through time, and fit it with lognormal errors.

`fit_on_catch` works on plain arrays, and is quick enough to call inside a simulation.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from halieut.assessment.fit import (
    Derived,
    Fit,
    filled,
    require_observations,
    require_one_effort,
    search_cautions,
    usable_indices,
    with_uncertainty,
)
from halieut.assessment.options import DEPLETIONS, SHAPES, Options
from halieut.assessment.problem import (
    COLLAPSED,
    MSY_RANGE,
    ON_CATCH,
    ON_EFFORT,
    Problem,
    Solutions,
    bounds,
    capacity,
)
from halieut.assessment.search import best_first, predicted, scanned_starts, search
from halieut.assessment.series import Caution, Series
from halieut.core.arrays import Floats
from halieut.core.errors import InputError
from halieut.core.messages import N_, _
from halieut.models.surplus.equations import depletion_at_msy

# The effort at MSY is in units of the largest effort. Above r = 3 a yearly step
# leaves the range of a stock altogether.
_EFFORT_MSY = (1e-2, 100.0)
_GROWTH = {ON_CATCH: (0.005, 3.0), ON_EFFORT: (0.005, 10.0)}
_START_GROWTH = (0.05, 0.15, 0.4, 1.0, 2.0)
_SCANNED_GROWTH = np.concatenate([np.geomspace(0.01, 0.25, 10), np.linspace(0.3, 2.8, 26)]).tolist()
# With several indices, one that is short could be fitted exactly, and would outweigh the rest.
_LEAST_SD, _LEAST_SD_OF_SEVERAL = 1e-6, 0.05


class Dynamic(NamedTuple):
    """A problem and its solutions, the best first, with the units that were scaled away."""

    problem: Problem
    found: Solutions
    catch_unit: float
    effort_unit: float
    log_cpue: Floats  # [year]: what catchability is taken from, in a fit on catch

    @property
    def converged(self) -> bool:
        return bool(self.found.converged[0])

    def estimates(self) -> tuple[dict[str, float], dict[str, Floats]]:
        """The best fit's quantities, and its history by year."""
        values, history = self.derive(self.found.take(slice(1)))
        return {n: float(v[0]) for n, v in values.items()}, {n: v[0] for n, v in history.items()}

    def derive(self, found: Solutions) -> Derived:
        msy, r, m, first, effort_msy = np.exp(found.points.T)
        msy, fmsy, driver = msy * self.catch_unit, r / m, self.problem.driver
        k, at_msy = capacity(msy, r, m), depletion_at_msy(m)
        biomass = k[:, None] * found.depletion[:, :-1]
        if self.problem.kind == ON_EFFORT:
            q = fmsy / (effort_msy * self.effort_unit)
            f_ratio = driver / effort_msy[:, None]
        else:
            f_ratio = driver * self.catch_unit / (biomass * fmsy[:, None])
            q = self._catchability(found, k)
        b_ratio = found.depletion[:, :-1] / at_msy[:, None]
        values = {
            "msy": msy,
            "effort_msy": fmsy / q,
            "b_over_bmsy": b_ratio[:, -1],
            "f_over_fmsy": f_ratio[:, -1],
            "bmsy": k * at_msy,
            "fmsy": fmsy,
            "r": r,
            "k": k,
            "shape": m,
            "q": q,
            "initial_biomass_ratio": first,
            "final_depletion": found.depletion[:, -1],
        }
        return values, {"biomass": biomass, "b_over_bmsy": b_ratio, "f_over_fmsy": f_ratio}

    def _catchability(self, found: Solutions, k: Floats) -> Floats:
        """The first index's, brought to the unit of effort if that index is not the CPUE."""
        seen = ~np.isnan(self.log_cpue)
        change = 0.0
        if seen.any():
            expected = predicted(self.problem, self.found)[0]
            change = float(np.mean((self.log_cpue - expected)[seen]))
        return np.asarray(np.exp(found.offsets[:, 0] + change) / k)


def _logs(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def _solve(
    kind: int, driver: Floats, observed: Floats, shape: float | None, depletion: float | None
) -> tuple[Problem, Solutions]:
    lower, upper = bounds(
        msy=MSY_RANGE,
        r=_GROWTH[kind],
        shape=shape or SHAPES,
        initial_biomass_ratio=depletion or DEPLETIONS,
        effort_msy=_EFFORT_MSY if kind == ON_EFFORT else 1.0,
    )
    least_sd = _LEAST_SD if len(observed) == 1 else _LEAST_SD_OF_SEVERAL
    problem = Problem(kind, driver, np.ascontiguousarray(observed), least_sd, lower, upper)
    forms = list(
        product((shape,) if shape else (1.0, 2.0), (depletion,) if depletion else (0.4, 0.9))
    )
    starts = np.log(
        [(msy, r, *form, 0.7) for msy, r, form in product((0.6, 1.2), _START_GROWTH, forms)]
    )
    if kind == ON_CATCH:
        lines = np.log([[(1.0, r, *form, 1.0) for r in _SCANNED_GROWTH] for form in forms])
        starts = np.vstack([starts, scanned_starts(problem, lines)])
    return problem, best_first(search(problem, starts))


def fit_on_catch(
    catch: Floats,
    indices: Floats,
    shape: float | None = 2.0,
    initial_biomass_ratio: float | None = 1.0,
) -> Dynamic:
    """Fit B(t+1) = B + production − catch to indices of the biomass at each year's start.

    `catch` has every year, and some above zero. `indices` is by [index, year] or by year, with
    NaN where missing. A `shape` or `initial_biomass_ratio` of None is estimated.
    """
    unit, observed = float(np.max(catch)), _logs(np.atleast_2d(indices))
    problem, found = _solve(ON_CATCH, catch / unit, observed, shape, initial_biomass_ratio)
    return Dynamic(problem, found, unit, 1.0, observed[0])


def fit_on_effort(
    effort: Floats,
    cpue: Floats,
    shape: float | None = 2.0,
    initial_biomass_ratio: float | None = 1.0,
) -> Dynamic:
    """Integrate the equation under each year's effort, and fit the catches that it gives."""
    effort_unit, catch_unit = float(np.max(effort)), float(np.nanmax(effort * cpue))
    observed = _logs(cpue[None] * effort_unit / catch_unit)
    problem, found = _solve(ON_EFFORT, effort / effort_unit, observed, shape, initial_biomass_ratio)
    return Dynamic(problem, found, catch_unit, effort_unit, observed[0])


def _cautions(dynamic: Dynamic, series: Series, options: Options) -> Iterator[Caution]:
    yield from search_cautions(dynamic.problem, dynamic.found)
    r = dynamic.estimates()[0]["r"]
    if dynamic.problem.kind == ON_CATCH and r > 1:
        message = N_(
            "With r = {r}, a yearly step overshoots and the biomass oscillates, which may fit"
            " noise. Try --conditioned-on effort, or --method equilibrium."
        )
        yield Caution(message, grave=r > 1.5, r=r)
    if dynamic.found.depletion[0].min() < COLLAPSED:
        message = N_("The fitted stock all but vanishes: it can hardly supply the catches.")
        yield Caution(message, grave=True)
    if options.initial_biomass_ratio is None and series.catch[0] > 0.5 * np.nanmax(series.catch):
        message = N_(
            "The stock is taken as unfished at the start, yet the first catch is already large."
            " Try --initial-biomass-ratio estimated."
        )
        yield Caution(message)


def fit_dynamic(series: Series, options: Options) -> Fit:
    given, shape = options.initial_biomass_ratio, options.fixed_shape
    depletion = None if isinstance(given, str) else given or 1.0
    unknowns = 2 + (shape is None) + (depletion is None)
    names: tuple[str, ...]
    if options.conditioned_on == "effort":
        require_one_effort(series)
        require_observations(int(np.sum(series.cpue > 0)), unknowns + 1, series)
        effort, cautions = filled(series.effort, series, N_("Effort"))
        dynamic = fit_on_effort(effort, series.cpue, shape, depletion)
        names, observed = ("catch",), series.catch[None]
        scale = effort * dynamic.catch_unit / dynamic.effort_unit
    else:
        catch, cautions = filled(series.catch, series, N_("Catch"))
        names, left_out = usable_indices(series)
        observed = np.array([series.named(name) for name in names])
        cautions += left_out
        require_observations(int(np.sum(observed > 0)), unknowns + max(len(names), 1), series)
        if not (catch > 0).any():
            raise InputError(_("No year has a catch above zero."), source=series.source)
        dynamic = fit_on_catch(catch, observed, shape, depletion)
        dynamic = dynamic._replace(log_cpue=_logs(series.cpue))
        effort, scale = series.effort, np.ones(1)
    problem, found = dynamic.problem, dynamic.found
    expected = predicted(problem, found)
    fit = Fit(
        *dynamic.estimates(),
        names=names,
        observed=observed,
        fitted=np.exp(expected) * scale,
        residuals=problem.observed - expected,
        effort=effort,
        converged=dynamic.converged,
        cautions=(*cautions, *_cautions(dynamic, series, options)),
        loss=float(found.loss[0]),
    )
    return with_uncertainty(fit, problem, found, dynamic.derive, options)
