"""L, the negative log-likelihood of the parameters, with its exact gradient."""

import math
from typing import NamedTuple

import numpy as np

from halieut.assessment.state_space.laplace.terms import (
    BIOMASS_SD,
    BLOCK,
    CAPACITY,
    GROWTH,
    MSY,
    SHAPE,
    STEP,
    Terms,
)
from halieut.core.arrays import Floats, Integers

_MOST_NEWTON_STEPS, _MOST_HALVINGS = 100, 20
_STEEP = 1.0  # a slope of log det H, for each state
# Of the squared length of Newton's step, in standard errors. Near the mode, a step is always
# taken: rounding would hide its gain.
_AT_MODE, _STALLED, _NEAR_MODE = 1e-15, 1e-10, 1e-6


class Evaluation(NamedTuple):
    point: Floats
    loss: float
    gradient: Floats  # [free parameter]
    states: Floats  # their mode
    drift: Floats  # [free parameter, state]: how the mode moves
    factor: Floats  # of the Hessian in the states
    inverse: Floats  # of that Hessian, within its band
    is_singular: bool  # that Hessian nearly is, so L falls without end and means nothing


class Likelihood:
    def __init__(self, terms: Terms, free: Integers) -> None:
        # Importing Numba takes a second, which only a fit should cost.
        from halieut.assessment.state_space.laplace import banded, kernel

        self.terms, self.free, self._banded, self._kernel = terms, free, banded, kernel
        self._work = np.empty((2, BLOCK))
        steps, size = len(terms.reach) // 2 - 1, len(terms.reach)
        factors = np.concatenate([terms.linear_numbers[:, 1], terms.total_numbers[:, 1]])
        self._sds = np.concatenate(
            [terms.linear_positions[:, 0], terms.total_positions[:, 0], np.full(steps, BIOMASS_SD)]
        )
        self._constant = (
            np.log(factors).sum()
            + steps * math.log(STEP) / 2
            + (len(self._sds) - size) * math.log(2 * math.pi) / 2
        )

    def _expand(
        self, point: Floats, states: Floats, band: Floats, curvature: float = 1.0
    ) -> tuple[float, Floats]:
        """The squares and their gradient. The Hessian is written over `band`."""
        gradient = np.zeros(len(states))
        band.fill(0)
        value = self._kernel.assemble(
            self.terms, point, states, curvature, gradient, band, self._work[0]
        )
        return value, gradient

    def _mode(self, point: Floats, states: Floats) -> tuple[Floats, float, Floats] | None:
        """The likeliest states by Newton's method, with their squares and the Hessian's factor."""
        reach, last = self.terms.reach, math.inf
        band = np.empty((len(states), BLOCK))
        value, gradient = self._expand(point, states, band)
        for _step in range(_MOST_NEWTON_STEPS):
            if not (is_exact := self._banded.factorise(band, reach)):
                self._expand(point, states, band, 0.0)
                if not self._banded.factorise(band, reach):
                    return None
            step = -gradient
            self._banded.solve(band, reach, step[None])
            length = -float(np.einsum("s,s", gradient, step))  # BLAS would start threads for this
            if length < _AT_MODE or last / 2 < length < _STALLED:
                return (states, value, band) if is_exact else None
            for _halving in range(_MOST_HALVINGS):
                trial = self._expand(point, states + step, band)
                if trial[0] < value or length < _NEAR_MODE:
                    break
                step /= 2
            else:
                return None
            states, (value, gradient), last = states + step, trial, length
        return None

    def at(self, point: Floats, states: Floats) -> Evaluation | None:
        """`states` are a guess at the mode. None if no mode is found from there."""
        point, chain = with_growth(point), self._chain(point)
        if (mode := self._mode(point, states)) is None:
            return None
        (states, squares, factor), terms = mode, self.terms
        inverse = np.zeros_like(factor)
        self._banded.invert(factor, terms.reach, inverse)
        count, size = len(point), len(states)
        slopes = self._kernel.Slopes(np.zeros(count), np.zeros(size), np.zeros((count, size)))
        self._kernel.biomass_slopes(point, states, inverse, slopes)
        self._kernel.linear_slopes(terms, point, states, inverse, slopes)
        self._kernel.total_slopes(terms, point, states, inverse, slopes, *self._work)
        drift = -(slopes.mixed[self.free] + chain[:, None] * slopes.mixed[GROWTH])
        self._banded.solve(factor, terms.reach, drift)
        gradient = slopes.parameters[self.free] + chain * slopes.parameters[GROWTH]
        through_mode = np.einsum("ps,s->p", drift, slopes.states)
        gradient += through_mode
        loss = squares + point[self._sds].sum() + np.log(factor[:, 0]).sum() / 2 + self._constant
        if not math.isfinite(loss + gradient.sum()):
            return None
        # Either alone may be steep: with little noise in biomass, or under a narrow prior.
        is_singular = bool(np.minimum(abs(through_mode), abs(gradient)).max() > _STEEP * size)
        return Evaluation(point, float(loss), gradient, states, drift, factor, inverse, is_singular)

    def beside(self, known: Evaluation, change: Floats) -> Evaluation | None:
        """After a change to the free parameters, from where the mode is expected to move."""
        point = known.point.copy()
        point[self.free] += change
        return self.at(point, known.states + np.einsum("p,ps->s", change, known.drift))

    def _chain(self, point: Floats) -> Floats:
        """The slope of log r in each free parameter."""
        slope, p = np.zeros(len(point)), math.expm1(point[SHAPE])
        slope[MSY], slope[CAPACITY] = 1, -1
        slope[SHAPE] = (1 + p) * ((p - point[SHAPE]) / p**2 if abs(p) > 1e-5 else 0.5 - p / 3)
        return slope[self.free]

    def covariance(self, known: Evaluation, states: list[int]) -> Floats:
        """Of a few states, were the parameters certain."""
        sides = np.zeros((len(states), len(known.states)))
        sides[range(len(states)), states] = 1
        self._banded.solve(known.factor, self.terms.reach, sides)
        return sides[:, states]


def with_growth(points: Floats) -> Floats:
    """Fill in r = (m/K) n^(n/(n−1)). Several points are by [parameter, point]."""
    points, log_n = points.copy(), points[SHAPE]
    log_n = np.where(log_n == 0, 1e-300, log_n)  # Fox's limit
    points[GROWTH] = points[MSY] - points[CAPACITY] - log_n / np.expm1(-log_n)
    return points
