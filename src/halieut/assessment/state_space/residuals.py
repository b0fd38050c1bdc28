"""One-step-ahead residuals: each observation against what those before it predicted.

They come from a Kalman filter of the model made linear about the mode of its states, so the cost is
linear in years. The filter follows departures from that mode: of log biomass, of log fishing
mortality, and of the logarithms of the year's catch and effort so far.
"""

import numpy as np

from halieut.assessment.state_space.dynamics import biomass_change
from halieut.assessment.state_space.estimates import Stock
from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.laplace.terms import STEP, STEPS
from halieut.core.arrays import Floats

_BIOMASS, _FISHING, _CATCH, _EFFORT = range(4)
_VAGUE = 3.0  # a prediction less sure than this, in logarithms, rests on the first priors alone


def _transitions(stock: Stock) -> tuple[Floats, Floats]:
    """For each step, the matrix that carries departures on, and the mode's own shocks."""
    point, (x, f) = stock.optimum.best.point, stock.optimum.best.states.reshape(-1, 2).T
    shocks = np.zeros((len(x) - 1, 4))
    shocks[:, _BIOMASS] = np.diff(x) - biomass_change(point, x[:-1], np.exp(f[:-1]))
    shocks[:, _FISHING] = np.diff(f)
    x, f = x[:-1], f[:-1]
    catch, effort = (
        (parts / parts.sum(axis=1, keepdims=True)).ravel()
        for parts in np.exp([x + f, f]).reshape(2, -1, STEPS)
    )
    matrices = np.tile(np.eye(4), (len(x), 1, 1))
    slope = np.exp(point[t.GROWTH] + np.expm1(point[t.SHAPE]) * (x - point[t.CAPACITY]))
    matrices[:, _BIOMASS, _BIOMASS] -= STEP * slope
    matrices[:, _BIOMASS, _FISHING] = -STEP * np.exp(f)
    matrices[:, _CATCH, _BIOMASS] = matrices[:, _CATCH, _FISHING] = catch
    matrices[:, _EFFORT, _FISHING] = effort
    matrices[::STEPS, _CATCH, _CATCH] = matrices[::STEPS, _EFFORT, _EFFORT] = 0  # a new year
    return matrices, shocks


def one_step_ahead(stock: Stock) -> Floats:
    """By [series, year], in standard deviations. NaN for the first, which only place the stock."""
    model, best = stock.model, stock.optimum.best
    errors = np.array([one.logs for one in model.series]) - np.log(stock.fitted())
    sds = np.exp(best.point)
    # Of each series: the step of the year that completes it, what it observes, and how well.
    views = [(one.step, _BIOMASS, sds[t.index_sd(j)]) for j, one in enumerate(model.indices)]
    views += [(STEPS, _EFFORT, sds[t.EFFORT_SD])] * bool(model.effort)
    views += [(STEPS, _CATCH, sds[t.CATCH_SD])]
    due: dict[int, list[tuple[int, int]]] = {}
    for row in reversed(range(len(views))):  # a year's catch comes before the next year's index
        for year in model.series[row].years.tolist():
            due.setdefault(STEPS * year + views[row][0], []).append((row, year))

    mean, covariance = np.zeros(4), np.zeros((4, 4))
    for prior in (prior for prior in model.priors if prior.state != t.NO_STATE):
        mean[prior.state] = prior.mean + best.point[prior.minus] - best.states[prior.state]
        covariance[prior.state, prior.state] = prior.factor**2
    noise = STEP * np.diag([sds[t.BIOMASS_SD], sds[t.FISHING_SD], 0, 0]) ** 2
    matrices, shocks = _transitions(stock)
    residuals = np.full(errors.shape, np.nan)
    for step in range(len(shocks) + 1):
        for row, year in due.get(step, ()):
            _step, seen, sd = views[row]
            variance = covariance[seen, seen] + (sd * model.series[row].factors[year]) ** 2
            surprise, gain = errors[row, year] - mean[seen], covariance[seen] / variance
            if covariance[seen, seen] < _VAGUE**2:
                residuals[row, year] = surprise / np.sqrt(variance)
            mean, covariance = mean + gain * surprise, covariance - np.outer(gain, gain) * variance
        if step < len(shocks):
            mean = matrices[step] @ mean - shocks[step]
            covariance = matrices[step] @ covariance @ matrices[step].T + noise
    return residuals
