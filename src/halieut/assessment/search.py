"""Find a problem's optimum, and how far it could be from the truth. Arrays in, arrays out."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from halieut.assessment.problem import MSY, ON_CATCH, STEADY, Problem, Solutions
from halieut.core.arrays import Floats
from halieut.core.messages import _
from halieut.core.progress import report_progress

DROP_95 = 1.920729  # half of chi-squared's 95th percentile, with one degree of freedom
_BATCH, _DIPS = 100, 3
_MARGINS, _NARROW = (1e-12, 1.0), 1e-3  # of log MSY over the least that can supply the catches
_PROFILE_HEIGHT, _PROFILE_POINTS = 5.0, 80


def _unsolved(problem: Problem, starts: Floats) -> Solutions:
    count, (indices, years) = len(starts), problem.observed.shape
    return Solutions(
        np.ascontiguousarray(np.clip(starts, problem.lower, problem.upper)),
        np.empty(count),
        np.empty(count, dtype=np.bool_),
        np.empty((count, years + 1)),
        np.empty((count, indices)),
    )


def scanned_starts(problem: Problem, lines: Floats) -> Floats:
    """The best points along each line, by [line, growth rate, parameter], in a fit on catch.

    A stock that was fished hard fits in a narrow valley beside those that collapse. A search from
    afar steps over it.
    """
    from halieut.assessment import kernel

    found = _unsolved(problem, lines.reshape(-1, lines.shape[-1]))
    kernel.scan(problem, found, kernel.work_for(problem))
    loss = found.loss.reshape(lines.shape[:2])
    beside = np.pad(loss, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = np.flatnonzero((loss <= beside[:, :-2]) & (loss <= beside[:, 2:]))
    return found.points[dips[np.argsort(found.loss[dips])[: _DIPS * len(lines)]]]


def _edges(problem: Problem, points: Floats) -> Floats:
    from halieut.assessment import kernel

    edges = np.empty(len(points))
    kernel.find_edges(problem, _unsolved(problem, points), kernel.work_for(problem), edges)
    return edges


def _follow_the_edge(problem: Problem, found: Solutions, samples: Floats) -> None:
    """Go on with the searches that stalled in the valley. Measured from the edge, it is wide."""
    margins = found.points[:, MSY] - _edges(problem, found.points)
    near = np.flatnonzero((margins > _MARGINS[0]) & (margins < _NARROW))
    if not near.size:
        return
    starts, lower, upper = found.points[near], problem.lower.copy(), problem.upper.copy()
    starts[:, MSY], (lower[MSY], upper[MSY]) = np.log(margins[near]), np.log(_MARGINS)
    wide = problem._replace(lower=lower, upper=upper, from_edge=True)
    ends = search(wide, starts, samples[near % len(samples)])
    ends.points[:, MSY] = _edges(problem, ends.points) + np.exp(ends.points[:, MSY])
    for old, new in zip(found, ends, strict=True):
        old[near] = new


def search(problem: Problem, starts: Floats, samples: Floats | None = None) -> Solutions:
    """The nearest optimum to each start, for the problem's data or for a sample each."""
    from halieut.assessment import kernel

    found = _unsolved(problem, starts)
    samples = problem.observed[None] if samples is None else samples
    kernel.minimise(problem, samples, found, kernel.work_for(problem))
    if problem.kind == ON_CATCH and problem.free[MSY] and not problem.from_edge:
        _follow_the_edge(problem, found, samples)
    return found


def best_first(found: Solutions) -> Solutions:
    """Of searches that are as good as each other, one that converged comes first."""
    return found.take(np.argsort(found.loss - 1e-6 * found.converged, kind="stable"))


def predicted(problem: Problem, found: Solutions) -> Floats:
    """What the first solution expects, on the scale of `observed`."""
    depletion, offsets = found.depletion[0, :-1], found.offsets[0, :, None]
    if problem.kind == STEADY:
        return np.asarray(np.exp(offsets) * depletion)
    return np.asarray(offsets + np.log(depletion))


def bootstrap(problem: Problem, best: Solutions, count: int, seed: int) -> Solutions:
    """Refit to the predictions plus residuals drawn again, within each index.

    Residuals are smaller than the errors behind them, by the degrees of freedom that the fit
    used up, and are widened to make up for it.
    """
    expected, generator = predicted(problem, best), np.random.default_rng(seed)
    widening = np.sqrt(problem.observations / (problem.observations - problem.unknowns))
    batches = []
    for done, end in pairwise([*range(0, count, _BATCH), count]):
        samples = np.full((end - done, *expected.shape), np.nan)
        for index, residuals in enumerate(problem.observed - expected):
            seen = ~np.isnan(residuals)
            errors = widening * (residuals[seen] - residuals[seen].mean())
            drawn = generator.choice(errors, (end - done, errors.size))
            samples[:, index, seen] = expected[index, seen] + drawn
        batches.append(search(problem, np.tile(best.points[0], (end - done, 1)), samples))
        report_progress(_("Bootstrapping"), end, count)
    return Solutions._make(np.concatenate(parts) for parts in zip(*batches, strict=True))


class Profile(NamedTuple):
    """How much worse the best fit is at each MSY. An end of the interval is NaN if it is open."""

    msy: Floats
    drop: Floats  # in log-likelihood
    interval: tuple[float, float]


def _walk(
    problem: Problem, best: Solutions, starts: Floats, direction: int
) -> list[tuple[float, float]]:
    """Step away from the optimum, by steps that follow the steepness of the profile."""
    point, step = best.points[0], 0.002
    path = [(float(point[MSY]), 0.0)]
    edge = (problem.upper if direction > 0 else problem.lower)[MSY]
    while path[-1][1] < _PROFILE_HEIGHT and len(path) < _PROFILE_POINTS and path[-1][0] != edge:
        value = float((min if direction > 0 else max)(path[-1][0] + direction * step, edge))
        lower, upper = problem.lower.copy(), problem.upper.copy()
        lower[MSY] = upper[MSY] = value
        found = best_first(
            search(problem._replace(lower=lower, upper=upper), np.vstack([point, starts]))
        )
        drop = max(float(found.loss[0] - best.loss[0]), 0.0)
        rise = abs(np.sqrt(drop) - np.sqrt(path[-1][1]))
        if rise > 0.3 and step > 1e-7:
            step /= 4
            continue
        point, step = found.points[0], min(step * min(0.12 / max(rise, 1e-9), 2), 0.5)
        path.append((value, drop))
    return path


def _crossing(path: list[tuple[float, float]]) -> float:
    """Where the profile last rises through the 95% line. Its square root is nearly straight."""
    last = max(index for index, (_value, drop) in enumerate(path) if drop < DROP_95)
    if last == len(path) - 1:
        return np.nan
    values, drops = np.array(path[last : last + 2]).T
    return float(np.interp(np.sqrt(DROP_95), np.sqrt(drops), values))


def profile(problem: Problem, best: Solutions, starts: Floats, unit: float) -> Profile:
    """The likelihood profile of MSY. `unit` is the catch that was scaled to 1."""
    down, up = (_walk(problem, best, starts, direction) for direction in (-1, 1))
    values, drops = np.array([*down[:0:-1], *up]).T
    low, high = (unit * float(np.exp(_crossing(path))) for path in (down, up))
    return Profile(unit * np.exp(values), drops, (low, high))
