"""The data and priors of a fit, turned into a likelihood and the points that searches start at."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.laplace.likelihood import Likelihood, with_growth
from halieut.assessment.state_space.laplace.terms import BLOCK, STEP, STEPS, Linear, Total
from halieut.core.arrays import Floats, Integers

_FIRST_SD = 0.2


class Observed(NamedTuple):
    """One series, by year."""

    logs: Floats  # NaN where missing
    factors: Floats  # of the standard deviation
    timing: float = 0.0  # of an index, as a share of the year

    @classmethod
    def of(cls, values: Floats, factors: Floats | None = None, timing: float = 0.0) -> "Observed":
        logs = np.log(np.where(values > 0, values, np.nan))
        return cls(logs, np.ones(len(logs)) if factors is None else factors, timing)

    @property
    def years(self) -> Integers:
        return np.flatnonzero(~np.isnan(self.logs))

    @property
    def step(self) -> int:
        """The nearest point of the grid, and the earlier of two."""
        return math.ceil(self.timing * STEPS - 0.5)

    def first(self, years: int) -> "Observed":
        return self._replace(logs=self.logs[:years], factors=self.factors[:years])


@dataclass(frozen=True, eq=False)
class Model:
    catch: Observed
    indices: tuple[Observed, ...]
    priors: tuple[Linear, ...]
    effort: Observed | None = None
    fixed: dict[int, float] = field(default_factory=dict)  # logarithms, by position

    @property
    def years(self) -> int:
        return len(self.catch.logs)

    @property
    def series(self) -> tuple[Observed, ...]:
        return (*self.indices, *filter(None, [self.effort]), self.catch)

    @property
    def final(self) -> int:
        """The point of the grid that status is given for: the last that the data speak of."""
        totals = [one.years for one in (self.catch, self.effort) if one]
        points = [STEPS * years + STEPS - 1 for years in totals]
        points += [STEPS * index.years + int(index.timing * STEPS) for index in self.indices]
        return int(np.concatenate(points).max())

    @cached_property
    def free(self) -> Integers:
        unused = {t.GROWTH, t.NOTHING, *self.fixed}
        if self.effort is None or not self.effort.years.size:
            unused |= {t.EFFORT_Q, t.EFFORT_SD}
        for j, index in enumerate(self.indices):
            if not index.years.size:  # as in a retrospective
                unused.add(t.index_q(j))
        return np.array(sorted(set(range(t.index_q(len(self.indices)))) - unused), dtype=np.int64)

    @cached_property
    def likelihood(self) -> Likelihood:
        linear = [
            Linear(0.0, math.sqrt(STEP), t.FISHING_SD, state + 2, state)
            for state in range(1, BLOCK * self.years, 2)
        ]
        for j, (logs, factors, _timing) in enumerate(self.indices):
            sd, q, state = t.index_sd(j), t.index_q(j), 2 * self.indices[j].step
            linear += [
                Linear(logs[year], factors[year], sd, BLOCK * year + state, plus=q)
                for year in self.indices[j].years.tolist()
            ]
        totals = [
            Total(one.logs[year], one.factors[year], sd, year, power, minus)
            for one, sd, power, minus in (
                (self.catch, t.CATCH_SD, 1, t.NOTHING),
                (self.effort, t.EFFORT_SD, 0, t.EFFORT_Q),
            )
            if one
            for year in one.years.tolist()
        ]
        return Likelihood(t.tabulate([*linear, *self.priors], totals, self.years), self.free)

    def without_last(self, count: int) -> "Model":
        years = self.years - count
        return replace(
            self,
            catch=self.catch.first(years),
            indices=tuple(index.first(years) for index in self.indices),
            effort=self.effort and self.effort.first(years),
        )

    def _first_msy(self) -> float:
        """From Schaefer's equilibrium if it fits at all, else the mean catch."""
        catch = np.exp(self.catch.logs)
        if self.indices:
            index = np.exp(self.indices[0].logs)
            both = ~np.isnan(catch + index)
            effort, index = (catch / index)[both], index[both]
            if both.sum() > 2 and np.ptp(effort) > 0 and np.ptp(index) > 0:
                (of_effort, shared), (_shared, of_index) = np.cov(effort, index)
                slope = shared / of_effort
                intercept = index.mean() - slope * effort.mean()
                if slope < 0 and slope * shared / of_index >= 0.3:
                    return float(-(intercept**2) / (4 * slope))
        return float(np.nanmean(catch))

    def starts(self, count: int, seed: int = 0) -> Iterator[Floats]:
        """The usual start, then others scattered about it."""
        usual = np.full(t.index_q(len(self.indices)), math.log(_FIRST_SD))
        usual[[t.NOTHING, t.SHAPE]] = 0, math.log(2)
        usual[t.MSY] = math.log(self._first_msy())
        usual[t.CAPACITY] = math.log(4) + np.nanmax(self.catch.logs)
        spread = np.full(len(usual), 0.8)
        spread[[t.MSY, t.CAPACITY, t.SHAPE]] = 0.3, 1.0, 0.5
        generator = np.random.default_rng(seed)
        for start in range(count):
            point = usual.copy()
            if start:
                point[self.free] += generator.normal(0, spread[self.free])
            point[list(self.fixed)] = list(self.fixed.values())
            point = with_growth(point)
            # Each index starts at its own scale, so that its unit changes nothing.
            for j, index in enumerate(self.indices):
                point[t.index_q(j)] = np.nanmax(index.logs) - point[t.CAPACITY]
            if self.effort:
                point[t.EFFORT_Q] = self.first_states(point)[1] - np.nanmean(self.effort.logs)
            point[list(self.fixed)] = list(self.fixed.values())
            yield point

    def first_states(self, point: Floats) -> Floats:
        level = point[t.CAPACITY] - math.log(2), point[t.GROWTH] + math.log(0.2)
        return np.tile(level, STEPS * self.years + 1)
