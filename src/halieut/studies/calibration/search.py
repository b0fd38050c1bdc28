"""One search for the least misfit, from one starting point."""

from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.optimize import least_squares, minimize

from halieut.core.arrays import Floats
from halieut.studies.calibration.misfit import Misfit

Method = Literal["least-squares", "simplex"]
_MOST_ITERATIONS = 60
_FAILED = 1e50


class Start(NamedTuple):
    """Where a search ended. It holds only plain values, to go in a journal."""

    theta: list[float]
    misfit: float
    converged: bool
    runs: int
    failures: int
    error: str


class _Compressed:
    """A least-squares problem with the same sum of squares, gradient and curvature, in n + 1 rows.

    Turning the residuals so that they lie along the first axis changes no step of the solver, and
    spares it a decomposition of many thousand rows at each one.
    """

    def __init__(self, misfit: Misfit, origin: Floats) -> None:
        self._misfit, self._origin = misfit, origin
        self._at: tuple[Floats, Floats | None] | None = None

    def _residuals(self, theta: Floats) -> Floats | None:
        if self._at is None or not np.array_equal(theta, self._at[0]):
            self._at = theta.copy(), self._misfit.residuals(theta)
        return self._at[1]

    def residuals(self, move: Floats) -> Floats:
        theta = self._origin + move
        norm = np.sqrt(min(self._misfit.total(theta, self._residuals(theta)), _FAILED))
        return np.concatenate([[norm], np.zeros(len(theta))])

    def jacobian(self, move: Floats) -> Floats:
        theta = self._origin + move
        misfit, residuals = self._misfit, self._residuals(theta)
        if residuals is None:
            return np.zeros((len(theta) + 1, len(theta)))
        slopes, precision = (
            misfit.jacobian(theta, residuals, 1e-7, central=False),
            misfit.prior_weights**2,
        )
        gradient = slopes @ residuals + precision * (theta - misfit.start)
        first = gradient / (np.sqrt(misfit.total(theta, residuals)) or 1)
        sizes, axes = np.linalg.eigh(
            slopes @ slopes.T + np.diag(precision) - np.outer(first, first)
        )
        return np.vstack([first, (axes * np.sqrt(np.maximum(sizes, 0))).T])


def _least_squares(misfit: Misfit, theta: Floats) -> tuple[Floats, bool]:
    problem = _Compressed(misfit, theta)
    # SciPy sizes its first step by the start's distance from 0, so the search is centred there.
    found = least_squares(
        problem.residuals,
        np.zeros(len(theta)),
        problem.jacobian,
        bounds=(misfit.low - theta, misfit.high - theta),
        ftol=1e-6,
        max_nfev=_MOST_ITERATIONS + 1000 // len(theta),
    )
    return np.clip(theta + found.x, misfit.low, misfit.high), bool(found.success)


def _simplex(misfit: Misfit, theta: Floats) -> tuple[Floats, bool]:
    """Nelder and Mead's search, begun wide, and begun again once so as not to stall on a bump."""

    def total(point: Floats) -> float:
        return min(misfit.total(point, misfit.residuals(point)), _FAILED)

    for width in (0.4, 0.1):
        steps = np.minimum(width, (misfit.high - misfit.low) / 2)
        steps = np.where(theta + steps > misfit.high, -steps, steps)
        options: Any = {
            "initial_simplex": np.vstack([theta, theta + np.diag(steps)]),
            "xatol": 2e-3,
            "fatol": np.inf,  # a jagged misfit never levels out
            "maxfev": 150 * len(theta),
            "adaptive": len(theta) > 3,
        }
        found = minimize(
            total,
            theta,
            method="Nelder-Mead",
            bounds=list(zip(misfit.low, misfit.high, strict=True)),
            options=options,
        )
        theta = found.x
    return theta, bool(found.success)


def search(misfit: Misfit, method: Method, start: list[float]) -> list[Any]:
    own = misfit.weighted()
    theta, converged = (_simplex if method == "simplex" else _least_squares)(own, np.array(start))
    total = own.total(theta, own.residuals(theta))
    converged &= bool(np.isfinite(total))
    return list(
        Start(
            theta.tolist(), total, converged, own.runs, len(own.errors), next(iter(own.errors), "")
        )
    )
