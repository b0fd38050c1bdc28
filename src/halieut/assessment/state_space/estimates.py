"""Reference points, status and history at an optimum, with intervals by the delta method."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from halieut.assessment.state_space.details import Estimate
from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.laplace.likelihood import with_growth
from halieut.assessment.state_space.laplace.terms import BLOCK, STEP, STEPS
from halieut.assessment.state_space.model import Model
from halieut.assessment.state_space.search import Optimum
from halieut.core.arrays import Floats

Z_95 = 1.959964
# After a point come the states that status is given for, then those at the end of the last year.
FINAL_BIOMASS, FINAL_FISHING, END_BIOMASS, END_FISHING = range(-4, 0)
_DIFFERENCE = 1e-5
_LARGEST_LOG = 200.0


def interval(logs: Floats, sds: Floats) -> Floats:
    """By [end, ...]."""
    return np.exp(np.minimum([logs - Z_95 * sds, logs + Z_95 * sds], _LARGEST_LOG))


def reference_points(points: Floats, is_stochastic: bool) -> Floats:
    """The logarithms of MSY, Bmsy and Fmsy. NaN where the correction for noise has no meaning.

    That correction is Bordet and Rivest's (2014), as Pedersen and Berg use it.
    """
    points = with_growth(points)
    msy, fishing = points[t.MSY], points[t.GROWTH] - points[t.SHAPE]
    logs = np.array([msy, msy - fishing, fishing])
    if not is_stochastic:
        return logs
    f, n, noise = np.exp([fishing, points[t.SHAPE], 2 * points[t.BIOMASS_SD]])
    with np.errstate(all="ignore"):
        losses = np.array([n * (2 - f) / 2, 1 + f * (n - 2) / 2, (n - 1) * (1 - f)])
        shares = 1 - noise * losses / (f * (2 - f) ** 2)
        return np.asarray(logs + np.log(np.where((shares > 0) & (f < 2), shares, np.nan)))


class Linearised(NamedTuple):
    """Logarithms, and how each answers to independent errors of unit variance."""

    logs: Floats  # [...]
    loadings: Floats  # [..., error]

    @property
    def sds(self) -> Floats:
        return np.asarray(np.linalg.norm(self.loadings, axis=-1))

    def take(self, *at: int) -> "Linearised":
        return Linearised(self.logs[at], self.loadings[at])

    def estimate(self, *at: int) -> Estimate:
        one = self.take(*at)
        return Estimate(float(np.exp(one.logs)), *interval(one.logs, one.sds).tolist())

    def through(self, function: Callable[[Floats], Floats]) -> "Linearised":
        """`function` takes several vectors at once, along its last axis."""
        steps, centre = _DIFFERENCE * self.loadings, self.logs[:, None]
        values = function(np.hstack([centre, centre + steps, centre - steps]))
        up, down = np.split(values[..., 1:], 2, axis=-1)
        return Linearised(values[..., 0], (up - down) / (2 * _DIFFERENCE))


def _root(covariance: Floats) -> Floats:
    variances, axes = np.linalg.eigh(covariance)
    return np.asarray(axes * np.sqrt(np.maximum(variances, 0)))


class Stock:
    """What an optimum says of the stock. One that did not converge gives no uncertainty."""

    def __init__(self, model: Model, optimum: Optimum) -> None:
        self.model, self.optimum = model, optimum
        best, free = optimum.best, model.free
        self.is_stochastic = bool(np.isfinite(reference_points(best.point, True)).all())
        end = BLOCK * model.years
        last = [2 * model.final, 2 * model.final + 1, end, end + 1]
        loadings = np.zeros((len(best.point) + 4, len(free) + 4))
        if optimum.covariance is not None:
            loadings[free, :-4] = _root(optimum.covariance)
            loadings[-4:, :-4] = best.drift[:, last].T @ loadings[free, :-4]
            loadings[-4:, -4:] = _root(model.likelihood.covariance(best, last))
        self.joint = Linearised(np.append(best.point, best.states[last]), loadings)

    def reference_points(self, points: Floats) -> Floats:
        return reference_points(points, self.is_stochastic)

    def _logs(self, points: Floats, effort_scale: float) -> dict[str, Floats]:
        points = with_growth(points)
        msy, bmsy, fmsy = self.reference_points(points)
        q = points[t.EFFORT_Q] if self.model.effort else points[t.index_q(0)] + effort_scale
        logs = {
            "msy": msy,
            "effort_msy": fmsy - q,
            "b_over_bmsy": points[FINAL_BIOMASS] - bmsy,
            "f_over_fmsy": points[FINAL_FISHING] - fmsy,
            "bmsy": bmsy,
            "fmsy": fmsy,
            "r": points[t.GROWTH],
            "k": points[t.CAPACITY],
            "shape": points[t.SHAPE],
            "q": q,
            "final_depletion": points[END_BIOMASS] - points[t.CAPACITY],
            "deterministic_msy": points[t.MSY],
            "biomass_sd": points[t.BIOMASS_SD],
            "fishing_sd": points[t.FISHING_SD],
            "catch_sd": points[t.CATCH_SD],
        }
        return logs | ({"effort_sd": points[t.EFFORT_SD]} if self.model.effort else {})

    def quantities(self, effort_scale: float = 0.0) -> dict[str, Linearised]:
        """`effort_scale` is the logarithm of CPUE over the first index."""
        names = self._logs(self.joint.logs, effort_scale)
        found = self.joint.through(lambda z: np.array([*self._logs(z, effort_scale).values()]))
        return {name: found.take(row) for row, name in enumerate(names)}

    def _by_year(self, values: Floats) -> Floats:
        """From [..., state] to [..., year, step, biomass or fishing]."""
        return values[..., :-2].reshape(*values.shape[:-1], -1, STEPS, 2)

    def history(self) -> dict[str, tuple[Floats, Floats]]:
        """The logarithm of each year's mean, and its standard error."""
        best, free = self.optimum.best, self.model.free
        _msy, bmsy, fmsy = map(self.joint.through(self.reference_points).take, range(3))
        levels, drift = np.exp(self._by_year(best.states)), self._by_year(best.drift)
        inverse = best.inverse[:-2].reshape(-1, STEPS, 2, BLOCK)
        early, late = np.triu_indices(STEPS)
        history = {}
        for name, kind, unit in (
            ("biomass", 0, Linearised(np.zeros(()), np.zeros_like(bmsy.loadings))),
            ("b_over_bmsy", 0, bmsy),
            ("f_over_fmsy", 1, fmsy),
        ):
            totals = levels[..., kind].sum(axis=1)
            shares = levels[..., kind] / totals[:, None]
            pairs = shares[:, early] * shares[:, late] * inverse[:, early, kind, 2 * (late - early)]
            moves = np.einsum("pys,ys->yp", drift[..., kind], shares)
            loadings = moves @ self.joint.loadings[free] - unit.loadings
            variances = pairs @ np.where(early == late, 1, 2) + (loadings**2).sum(axis=1)
            history[name] = np.log(STEP * totals) - unit.logs, np.sqrt(variances)
        return history

    def first_depletion(self) -> tuple[Floats, Floats]:
        """The logarithm of the first biomass over K, and its standard error."""
        best, loadings = self.optimum.best, self.joint.loadings
        moves = best.drift[:, 0] @ loadings[self.model.free] - loadings[t.CAPACITY]
        return best.states[0] - best.point[t.CAPACITY], np.sqrt(best.inverse[0, 0] + moves @ moves)

    def fitted(self) -> Floats:
        """By [series, year], in the order of `Model.series`."""
        model, point, states = self.model, self.optimum.best.point, self.optimum.best.states
        rows = [
            np.exp(point[t.index_q(j)] + states[2 * index.step :: BLOCK][: model.years])
            for j, index in enumerate(model.indices)
        ]
        biomass, fishing = np.moveaxis(np.exp(self._by_year(states)), -1, 0)
        if model.effort:
            rows.append(fishing.mean(axis=1) / np.exp(point[t.EFFORT_Q]))
        return np.array([*rows, (biomass * fishing).mean(axis=1)])
