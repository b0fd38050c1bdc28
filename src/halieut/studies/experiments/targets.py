"""Which value of one control brings an outcome to a target?"""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from halieut.core.controls import Interval, number_in
from halieut.core.errors import InputError, inside
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.files.scenario_reader import Source
from halieut.studies.experiments.trials import (
    Study,
    Texts,
    Trials,
    experiment,
    open_trials,
    outcome_columns,
    too_many_failures,
)
from halieut.studies.journal import Where

GRID_POINTS = 21
REACHED = 1e-3


@dataclass(frozen=True)
class TargetSearch(Study):
    """If the target is out of reach, `value` is the one that comes closest."""

    target: float
    value: Any
    outcome: float
    reached: bool  # within 0.1% of the target
    crossings: list[Any]  # every value found that reaches it
    attainable: tuple[float, float]
    whole_neighbours: dict[int, float]  # the outcome at the whole numbers around `value`
    curve: pd.DataFrame

    @property
    def gap(self) -> float:
        return self.outcome - self.target

    @property
    def best(self) -> Scenario:
        return self._experiment.variation.checked([self.value])


class _Response:
    """The outcome as a function of the control, with every point that has been tried."""

    def __init__(self, trials: Trials, interval: Interval) -> None:
        self.trials, self.interval = trials, interval
        self.tried: dict[float, float] = {}

    def value(self, x: float) -> Any:
        return self.interval.written(x) if self.interval.whole else x

    def at(self, *xs: float) -> list[float]:
        points = [float(round(x) if self.interval.whole else x) for x in xs]
        new = [x for x in dict.fromkeys(points) if x not in self.tried]
        if new:
            outcomes = self.trials.means([[self.value(x)] for x in new])[:, 0]
            self.tried.update(zip(new, outcomes.tolist(), strict=True))
        return [self.tried[x] for x in points]

    def closest(self, target: float, low: float = -math.inf, high: float = math.inf) -> float:
        known = (x for x, y in sorted(self.tried.items()) if low <= x <= high and not math.isnan(y))
        return min(known, key=lambda x: abs(self.tried[x] - target))


def _refine(response: _Response, grid: list[float], target: float) -> list[float]:
    """Brent's method at each change of sign; with none, a search around the best point."""
    from scipy.optimize import brentq, minimize_scalar

    gaps = np.array(response.at(*grid)) - target
    tolerance = 0.4 if response.interval.whole else 1e-7 * (grid[-1] - grid[0])
    found = [x for x, gap in zip(grid, gaps, strict=True) if gap == 0]
    for index in np.flatnonzero(gaps[:-1] * gaps[1:] < 0):
        low, high = grid[index], grid[index + 1]
        with suppress(ValueError):  # a run failed in between
            brentq(lambda x: response.at(x)[0] - target, low, high, xtol=tolerance, disp=False)
        found.append(response.closest(target, low, high))
    if not found:
        best = int(np.nanargmin(np.abs(gaps)))
        bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]

        def distance(x: float) -> float:
            return float(np.nan_to_num(abs(response.at(x)[0] - target), nan=1e300))

        options: Any = {"xatol": max(tolerance, 1e-3 * (bounds[1] - bounds[0]))}
        minimize_scalar(distance, bounds=bounds, method="bounded", options=options)
        found.append(response.closest(target))
    return sorted(set(found))


def search_target(scenario: Source, vary: Texts, goal: str, where: Where) -> TargetSearch:
    name, equals, level = goal.rpartition("=")
    if not equals:
        raise InputError(_("Write a target as OUTCOME=VALUE."), ("target",))
    with inside("target"):
        target = number_in(level)
    of = experiment(scenario, vary, name)
    interval = of.variation.levers[0].values
    if len(of.controls) > 1 or not isinstance(interval, Interval):
        raise InputError(_("A target needs one control, given as NAME=LOW..HIGH."), ("vary",))
    # The response need not be monotone, so the whole range is looked at first.
    grid = np.linspace(interval.low, interval.high, interval.points or GRID_POINTS)
    with open_trials(of, where, _("Searching"), len(grid) + 10, ["target", target]) as trials:
        response = _Response(trials, interval)
        if np.isnan(response.at(*grid)).all():
            raise too_many_failures(trials.table())
        found = _refine(response, sorted(response.tried), target)
        outcomes = list(response.tried.values())
        low, high = float(np.nanmin(outcomes)), float(np.nanmax(outcomes))
        tolerance = REACHED * (abs(target) or high - low)
        crossings = [x for x in found if abs(response.tried[x] - target) <= tolerance]
        best = crossings[0] if crossings else response.closest(target)
        # Vessels and fishers are real numbers to a model, but not to a manager.
        counts = not interval.whole and interval.high - interval.low >= GRID_POINTS - 1
        wholes = [
            n
            for n in sorted({math.floor(best), math.ceil(best)})
            if counts and interval.low <= n <= interval.high
        ]
        neighbours = dict(zip(wholes, response.at(*wholes), strict=True))
    curve = pd.DataFrame(
        [(response.value(x), y) for x, y in sorted(response.tried.items())],
        columns=[*of.controls, *outcome_columns(of)],
    )
    return TargetSearch(
        of,
        trials.table(),
        target=target,
        value=response.value(best),
        outcome=response.tried[best],
        reached=bool(crossings),
        crossings=[response.value(x) for x in crossings],
        attainable=(low, high),
        whole_neighbours=neighbours,
        curve=curve,
    )
