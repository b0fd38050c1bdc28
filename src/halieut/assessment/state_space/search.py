"""Minimise the likelihood from one start, and make sure that the end is a minimum.

The likelihood has no value where the states have no mode, and each value is found from the last.
SciPy's line searches allow for neither, hence this small BFGS.
"""

from typing import NamedTuple

import numpy as np

from halieut.assessment.state_space.laplace.likelihood import Evaluation, Likelihood
from halieut.assessment.state_space.model import Model
from halieut.core.arrays import Floats

_MOST_STEPS, _MOST_CUTS, _ROUNDS = 300, 12, 3
_LONGEST_STEP = 0.5  # like all that follow, in logarithms
_DIFFERENCE = 1e-3  # a smaller one amplifies rounding
_FLAT, _SETTLED = 1e-4, 0.01  # the gradient at a minimum, and Newton's step from there
_FAR = 12.0  # a parameter that has gone this far from its start is running away


class Optimum(NamedTuple):
    """Where a search ended. It has a covariance only if that is a true minimum."""

    best: Evaluation
    covariance: Floats | None  # of the free parameters
    travel: Floats  # of the free parameters, from the start

    @property
    def converged(self) -> bool:
        return self.covariance is not None


def _is_lost(here: Evaluation, start: Floats) -> bool:
    return here.is_singular or bool(np.abs(here.point - start).max() > _FAR)


def _downhill(likelihood: Likelihood, here: Evaluation, step: Floats) -> Evaluation | None:
    step = step * min(1, _LONGEST_STEP / np.abs(step).max())
    for _cut in range(_MOST_CUTS):
        there, slope = likelihood.beside(here, step), float(here.gradient @ step)
        if there is None:
            step = step / 4
        elif (rise := there.loss - here.loss) < 1e-4 * slope:
            return there
        else:  # to the bottom of a parabola
            step = step * min(max(slope / (2 * (slope - rise)), 0.1), 0.5)
    return None


def _descend(
    likelihood: Likelihood, here: Evaluation, inverse: Floats, start: Floats
) -> Evaluation:
    """`inverse` is a first guess at the inverse Hessian."""
    for done in range(_MOST_STEPS):
        if np.abs(here.gradient).max() < _FLAT or (done and _is_lost(here, start)):
            break
        if (there := _downhill(likelihood, here, -inverse @ here.gradient)) is None:
            break
        step = (there.point - here.point)[likelihood.free]
        change = there.gradient - here.gradient
        if (bend := step @ change) > 1e-8 * np.linalg.norm(step) * np.linalg.norm(change):
            turn = np.eye(len(step)) - np.outer(step, change) / bend
            inverse = turn @ inverse @ turn.T + np.outer(step, step) / bend
        here = there
    return here


def _hessian(likelihood: Likelihood, here: Evaluation) -> Floats | None:
    rows = []
    for change in _DIFFERENCE * np.eye(len(here.gradient)):
        up, down = likelihood.beside(here, change), likelihood.beside(here, -change)
        if up is None or down is None:
            return None
        rows.append((up.gradient - down.gradient) / (2 * _DIFFERENCE))
    return np.asarray((np.array(rows) + np.transpose(rows)) / 2)


def search(model: Model, start: Floats, states: Floats | None = None) -> Optimum | None:
    """None if the likelihood has no value at the start."""
    likelihood, free = model.likelihood, model.free
    with np.errstate(all="ignore"):
        here = likelihood.at(start, model.first_states(start) if states is None else states)
        if here is None:
            return None
        inverse = 0.1 * np.eye(len(free))
        for _round in range(_ROUNDS):
            here = _descend(likelihood, here, inverse, start)
            if _is_lost(here, start) or (hessian := _hessian(likelihood, here)) is None:
                break
            curvatures, axes = np.linalg.eigh(hessian)
            inverse = axes / np.maximum(np.abs(curvatures), 1e-8) @ axes.T
            # On a slope that only flattens out, the gradient is small but Newton's step is not.
            step = inverse @ here.gradient
            is_settled = np.abs(step).max() < _SETTLED and step @ here.gradient < 1e-6
            if curvatures[0] > 1e-6 and is_settled:
                return Optimum(here, inverse, (here.point - start)[free])
    return Optimum(here, None, (here.point - start)[free])


def best_first(optima: list[Optimum]) -> list[Optimum]:
    """A search that did not converge comes last, however low its L."""
    return sorted(optima, key=lambda one: (not one.converged, one.best.loss))
