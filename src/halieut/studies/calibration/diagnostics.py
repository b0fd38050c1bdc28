"""What the data can and cannot tell, and how well the fit forecasts."""

import numpy as np
import pandas as pd

from halieut.core.arrays import Flags, Floats
from halieut.studies.calibration.misfit import Misfit, series_means

NULL_SINGULAR_VALUE = 1e-7
STRONG_CORRELATION = 0.95
_INVOLVED = 0.02


def null_directions(slopes: Floats) -> Floats:
    """[direction, unknown]: the moves that change no residual. `slopes` is [unknown, row]."""
    triangle = np.linalg.qr(slopes.T, mode="r")
    _left, found, directions = np.linalg.svd(triangle)
    sizes = np.concatenate([found, np.zeros(len(slopes) - len(found))])
    return np.asarray(directions[sizes <= NULL_SINGULAR_VALUE * sizes[0]])


def confounded(directions: Floats) -> list[list[int]]:
    """The groups of unknowns that those moves tie together."""
    from scipy.sparse.csgraph import connected_components

    projection = directions.T @ directions
    involved = np.flatnonzero(np.diag(projection) > _INVOLVED**2)
    if not involved.size:
        return []
    count, group = connected_components(
        np.abs(projection[np.ix_(involved, involved)]) > _INVOLVED**2 / 4
    )
    return [involved[group == index].tolist() for index in range(count)]


def covariance(slopes: Floats, prior_weights: Floats) -> Floats:
    """(JᵀJ)⁻¹ on the search scale. An unknown that nothing pins down has an infinite variance."""
    sizes, axes = np.linalg.eigh(slopes @ slopes.T + np.diag(prior_weights**2))
    known = sizes > NULL_SINGULAR_VALUE**2 * max(sizes[-1], 0)
    result: Floats = (axes[:, known] / sizes[known]) @ axes[:, known].T
    loose = np.flatnonzero((axes[:, ~known] ** 2).sum(axis=1) > _INVOLVED**2)
    result[loose, loose] = np.inf
    return result


def correlated_pairs(matrix: Floats) -> list[tuple[int, int, float]]:
    deviations = np.sqrt(np.diag(matrix))
    with np.errstate(invalid="ignore", divide="ignore"):
        correlation = np.triu(matrix / np.outer(deviations, deviations), 1)
    pairs = [
        (int(i), int(j), float(correlation[i, j]))
        for i, j in np.argwhere(np.abs(correlation) > STRONG_CORRELATION)
    ]
    return sorted(pairs, key=lambda pair: -abs(pair[2]))


def skill(misfit: Misfit, predicted: Floats) -> pd.DataFrame:
    """RMS errors, in units of each series' standard deviation, of the model and of two forecasts
    that need none: the series' mean for that step of the year, and its overall mean."""
    observed, fitted = misfit.observed, misfit.fitted
    which, overall = observed.which, misfit.mean[observed.which]
    season = np.unique(which * (observed.step.max() + 1) + observed.step, return_inverse=True)[1]
    seasonal = series_means(season, misfit.z, fitted)[season]
    forecasts = {
        "model": misfit.transformed(predicted),
        "seasonal_mean": np.where(np.isnan(seasonal), overall, seasonal),
        "overall_mean": overall,
    }
    squares = pd.DataFrame(
        {name: ((z - misfit.z) / misfit.sigma[which]) ** 2 for name, z in forecasts.items()}
    )
    keys = [periods(fitted), np.array([series.output for series in observed.series])[which]]
    groups = squares.groupby(list(keys))
    table = (groups.mean() ** 0.5).assign(values=groups.size())
    return table.rename_axis(["period", "output"]).reset_index()


def periods(fitted: Flags) -> "np.ndarray":
    return np.where(fitted, "fitted", "held_out")
