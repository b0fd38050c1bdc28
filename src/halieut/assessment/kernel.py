"""Maximum likelihood by Levenberg and Marquardt's method, within bounds."""

import math
from typing import NamedTuple

import numpy as np

from halieut.assessment.problem import (
    COLLAPSED,
    DEPLETION,
    EFFORT_MSY,
    GROWTH,
    MSY,
    MSY_RANGE,
    NAMES,
    ON_CATCH,
    ON_EFFORT,
    SHAPE,
    STEADY,
    Problem,
    Solutions,
)
from halieut.core.arrays import Floats
from halieut.core.jit import kernel, substep
from halieut.models.surplus import equations

_growth = substep(equations.growth)
_COUNT = len(NAMES)
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(6)
_MOST_ITERATIONS = 400
_DIFFERENCE = 1e-7
_PENALTY = 30.0
_LEAST_GAIN = 1e-10
_MARGINS = np.geomspace(1e-7, 3.0, 24)  # over the least log MSY that survives
_LOG_MSY, _EXACT = (math.log(MSY_RANGE[0]), math.log(MSY_RANGE[1])), 2e-15


class Work(NamedTuple):
    """Residuals are by [index, year], laid flat, and followed by a penalty for each year."""

    residuals: Floats
    trial_residuals: Floats
    weights: Floats
    trial_weights: Floats
    jacobian: Floats  # [parameter, residual]
    normal: Floats  # [parameter, parameter], then the gradient as a last column
    system: Floats  # the same, damped and then solved in place
    trial: Floats


def work_for(problem: Problem) -> Work:
    size = problem.observed.size + problem.driver.size
    by_residual = (np.zeros(size) for _array in range(4))
    systems = (np.zeros((_COUNT, _COUNT + 1)) for _array in range(2))
    return Work(*by_residual, np.zeros((_COUNT, size)), *systems, np.zeros(_COUNT))  # type: ignore[call-arg]


@kernel
def _log_over(value: float, power: float) -> float:
    """ln(1 + power × value) / power, continuous through a power of 0."""
    return value if power == 0 else math.log1p(max(power * value, -1 + 1e-15)) / power


@kernel
def _after(depletion: float, r: float, m: float, mortality: float, time: float) -> float:
    """Exact under a steady F, since z = (x^(1−m) − 1)/(m−1) obeys z' = F − (r − (m−1) F) z."""
    power = m - 1.0
    rate = r - power * mortality
    decay = math.expm1(min(-rate * time, 300.0))
    z = -math.log(depletion) if power == 0 else math.expm1(-power * math.log(depletion)) / power
    z += decay * z + mortality * (time if rate == 0 else -decay / rate)
    return max(math.exp(-_log_over(z, power)), 1e-15)


@kernel
def _follow(problem: Problem, point: Floats, depletion: Floats, penalties: Floats) -> float:
    """Fill in each year's depletion, and return the CPUE of the unfished stock."""
    msy, r, m = math.exp(point[MSY]), math.exp(point[GROWTH]), math.exp(point[SHAPE])
    x, effort_msy = math.exp(point[DEPLETION]), math.exp(point[EFFORT_MSY])
    at_msy = math.exp(_log_over(-1.0 / m, m - 1.0))
    for year in range(problem.driver.size):
        driver, penalties[year] = problem.driver[year], 0.0
        if problem.kind == ON_CATCH:
            depletion[year] = x
            x += x * _growth(x, r, m) - driver * r * at_msy / (m * msy)
            if x < COLLAPSED:
                # Bending the step keeps a slope that leads the search back to living stocks.
                penalties[year] = _PENALTY * math.log(2.0 - x / COLLAPSED)
                x = COLLAPSED / (2.0 - x / COLLAPSED)
        elif problem.kind == ON_EFFORT:
            mortality, depletion[year] = r / m * driver / effort_msy, 0.0
            for node in range(_NODES.size):
                time = (_NODES[node] + 1) / 2
                depletion[year] += _NODE_WEIGHTS[node] / 2 * _after(x, r, m, mortality, time)
            x = _after(x, r, m, mortality, 1.0)
        else:
            load = driver / (m * effort_msy)
            # Schaefer's regression is a straight line, even below zero.
            x = depletion[year] = 1.0 - load if m == 2 else math.exp(_log_over(-load, m - 1.0))
    depletion[-1] = x
    return msy / (effort_msy * at_msy)


@kernel
def _edge(
    problem: Problem, point: Floats, depletion: Floats, penalties: Floats, precision: float
) -> float:
    """The least log MSY at which the stock can supply the catches, by bisection."""
    given, (dies, lives) = point[MSY], _LOG_MSY
    while lives - dies > precision:
        point[MSY], penalty = (dies + lives) / 2, 0.0
        _follow(problem, point, depletion, penalties)
        for value in penalties:
            penalty += value
        dies, lives = (dies, point[MSY]) if penalty == 0 else (point[MSY], lives)
    point[MSY] = given
    return lives


@kernel
def find_edges(problem: Problem, found: Solutions, work: Work, edges: Floats) -> None:
    penalties = work.residuals[problem.observed.size :]
    for row in range(edges.size):
        edges[row] = _edge(problem, found.points[row], found.depletion[row], penalties, _EXACT)


@kernel
def _evaluate(
    problem: Problem,
    observed: Floats,
    point: Floats,
    depletion: Floats,
    offsets: Floats,
    residuals: Floats,
    weights: Floats,
) -> float:
    """The negative log-likelihood, with each index's catchability and variance at their best."""
    years, loss, given, penalties = problem.driver.size, 0.0, point[MSY], residuals[observed.size :]
    if problem.from_edge:
        point[MSY] = _edge(problem, point, depletion, penalties, _EXACT) + math.exp(given)
    unfished = _follow(problem, point, depletion, penalties)
    point[MSY] = given
    for index in range(observed.shape[0]):
        first, count, total, squares = index * years, 0, 0.0, 0.0
        for year in range(years):
            residuals[first + year] = 0.0
            if not math.isnan(observed[index, year]):
                x = depletion[year]
                predicted = unfished * x if problem.kind == STEADY else math.log(x)
                residuals[first + year] = observed[index, year] - predicted
                total += residuals[first + year]
                count += 1
        offsets[index] = total / count if problem.kind == ON_CATCH else math.log(unfished)
        for year in range(years):
            if problem.kind != STEADY and not math.isnan(observed[index, year]):
                residuals[first + year] -= offsets[index]
            squares += residuals[first + year] ** 2
        variance = max(squares / count, problem.least_sd**2)
        loss += (count * math.log(2 * math.pi * variance) + squares / variance) / 2
        for year in range(years):
            weights[first + year] = 1.0 / variance
    for row in range(observed.size, residuals.size):
        weights[row] = 1.0
        loss += residuals[row] ** 2 / 2
    return loss


@kernel
def scan(problem: Problem, found: Solutions, work: Work) -> None:
    """Give each point its best MSY, from a ladder over the least that can supply the catches."""
    observed, penalties = problem.observed, work.residuals[problem.observed.size :]
    for row in range(found.loss.size):
        point, depletion, offsets = found.points[row], found.depletion[row], found.offsets[row]
        lives = _edge(problem, point, depletion, penalties, _MARGINS[0] / 10)
        best, found.loss[row] = lives, math.inf
        for margin in _MARGINS:
            point[MSY] = min(lives + margin, problem.upper[MSY])
            loss = _evaluate(
                problem, observed, point, depletion, offsets, work.residuals, work.weights
            )
            if loss < found.loss[row]:
                best, found.loss[row] = point[MSY], loss
        point[MSY] = best


@substep
def _form_normal_equations(problem: Problem, point: Floats, work: Work) -> None:
    """A parameter that is fixed, or pressed against its bound, gets an empty row and column."""
    for i in range(_COUNT):
        gradient = 0.0
        if problem.lower[i] < problem.upper[i]:
            for row in range(work.residuals.size):
                gradient += work.weights[row] * work.jacobian[i, row] * work.residuals[row]
        is_held = point[i] <= problem.lower[i] if gradient > 0 else point[i] >= problem.upper[i]
        work.normal[i, _COUNT] = 0.0 if is_held else gradient
        for j in range(i + 1):
            product = 0.0
            if work.normal[i, _COUNT] != 0 and work.normal[j, _COUNT] != 0:
                for row in range(work.residuals.size):
                    product += work.weights[row] * work.jacobian[i, row] * work.jacobian[j, row]
            work.normal[i, j] = work.normal[j, i] = product


@substep
def _propose(problem: Problem, point: Floats, damping: float, work: Work) -> None:
    """Solve the damped equations by Gauss-Jordan, and take a step of at most one log unit."""
    system = work.system
    for i in range(_COUNT):
        for j in range(_COUNT + 1):
            system[i, j] = work.normal[i, j]
        system[i, i] += damping + 1e-13 * system[i, i]
    longest = 1.0
    for i in range(_COUNT):
        for other in range(_COUNT):
            if other != i and system[other, i] != 0:
                factor = system[other, i] / system[i, i]
                for j in range(i, _COUNT + 1):
                    system[other, j] -= factor * system[i, j]
    for i in range(_COUNT):
        longest = max(longest, abs(system[i, _COUNT] / system[i, i]))
    for i in range(_COUNT):
        moved = point[i] - system[i, _COUNT] / system[i, i] / longest
        work.trial[i] = min(max(moved, problem.lower[i]), problem.upper[i])


@kernel
def minimise(problem: Problem, samples: Floats, found: Solutions, work: Work) -> None:
    """Move each point to the nearest optimum. `samples` has one data set, or one for each."""
    for search in range(found.loss.size):
        observed, point = samples[search % samples.shape[0]], found.points[search]
        depletion, offsets = found.depletion[search], found.offsets[search]
        residuals, weights = work.trial_residuals, work.trial_weights
        damping, is_done, loss = 1.0, False, math.inf
        for iteration in range(_MOST_ITERATIONS + 1):
            loss = _evaluate(
                problem, observed, point, depletion, offsets, work.residuals, work.weights
            )
            if is_done or iteration == _MOST_ITERATIONS or not math.isfinite(loss):
                break
            for i in range(_COUNT):
                if problem.lower[i] < problem.upper[i]:
                    value = point[i]
                    point[i] += _DIFFERENCE
                    _evaluate(problem, observed, point, depletion, offsets, residuals, weights)
                    point[i] = value
                    for row in range(residuals.size):
                        work.jacobian[i, row] = (residuals[row] - work.residuals[row]) / _DIFFERENCE
            _form_normal_equations(problem, point, work)
            is_done = True  # unless some step, however short, still gains
            while damping < 1e18:
                _propose(problem, point, damping, work)
                gain = loss - _evaluate(
                    problem, observed, work.trial, depletion, offsets, residuals, weights
                )
                if gain >= 0:
                    for i in range(_COUNT):
                        point[i] = work.trial[i]
                    damping, is_done = max(damping / 5, 1e-9), gain < _LEAST_GAIN
                    break
                damping *= 4
        found.loss[search] = loss if math.isfinite(loss) else math.inf
        found.converged[search] = is_done and math.isfinite(loss)
