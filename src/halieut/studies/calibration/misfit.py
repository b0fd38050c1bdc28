"""How far a run is from the observations (after Laloë, Samba and Pech).

Each series is compared as z = ln(value + δ), with δ a tenth of its observed mean, so that zeros
count and errors are relative. A series that may be negative is compared as it is.
"""

from collections.abc import Sequence
from copy import copy

import numpy as np

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.plan import Plan
from halieut.core.scenario import Scenario
from halieut.core.variation import Variation
from halieut.studies.calibration.observations import Observations, Sampler
from halieut.studies.calibration.unknowns import Unknown
from halieut.studies.executor import stop_if_abandoned
from halieut.studies.harvest_rules import start_run


def series_means(which: Integers, values: Floats, rows: Flags) -> Floats:
    """The mean of each series over some rows; NaN if it has none."""
    count = np.bincount(which[rows], minlength=which.max() + 1)
    total = np.bincount(which[rows], values[rows], minlength=len(count))
    return np.where(count > 0, total / np.maximum(count, 1), np.nan)


class Misfit:
    """Residuals as a function of theta, the unknowns on their search scales."""

    def __init__(
        self, scenario: Scenario, unknowns: Sequence[Unknown], observed: Observations, fitted: Flags
    ) -> None:
        """Only the `fitted` rows set δ and σ; the others are held out."""
        self.unknowns, self.observed, self.fitted = tuple(unknowns), observed, fitted
        self.variation = Variation(scenario, [one.lever for one in unknowns])
        which, declared = observed.which, scenario._model.results
        self._signed = np.array([declared[series.output].signed for series in observed.series])[
            which
        ]
        self._delta = 0.1 * series_means(which, observed.value, fitted)[which]
        self.z = self.transformed(observed.value)
        self.mean = series_means(which, self.z, fitted)
        self.sigma = np.sqrt(series_means(which, (self.z - self.mean[which]) ** 2, fitted))
        self.start, self.low, self.high = (
            np.array([getattr(u, key) for u in unknowns]) for key in ("start", "low", "high")
        )
        self.prior_weights = np.array(
            [1 / one.prior_sd if one.prior_sd else 0.0 for one in unknowns]
        )
        self._sampler = Sampler(scenario, observed)
        self._steps = (
            int(observed.year.max()) - scenario.first_year + 1
        ) * scenario._calendar.steps_per_year
        self._weights = fitted / self.sigma[which]
        self._last: tuple[Floats, list[float], Scenario] | None = None
        self.runs, self.errors = 0, list[str]()

    def weighted(self, sigma: Floats | None = None) -> "Misfit":
        """A copy with its own counts, for one thread, and maybe with other weights."""
        other = copy(self)
        other.runs, other.errors = 0, []
        other.sigma = self.sigma if sigma is None else sigma
        other._weights = self.fitted / other.sigma[self.observed.which]
        return other

    def transformed(self, values: Floats) -> Floats:
        if not self._signed.any():
            return np.log(values + self._delta)
        return np.log(values + self._delta, out=values.copy(), where=~self._signed)

    def values(self, theta: Floats) -> list[float]:
        return [one.value(x) for one, x in zip(self.unknowns, theta.tolist(), strict=True)]

    def predicted(self, theta: Floats) -> Floats:
        """The mean over replicates, whose luck is the same whatever theta is."""
        stop_if_abandoned()
        self.runs += 1
        if self._last is None:
            values, near = self.values(theta), None
        else:  # a derivative moves one unknown at a time
            values, near = self._last[1].copy(), self._last[1:]
            for index in np.flatnonzero(theta != self._last[0]):
                values[index] = self.unknowns[index].value(float(theta[index]))
        scenario = self.variation.quick(values, near)
        self._last = theta.copy(), values, scenario
        plan, total = (
            Plan(scenario, self._sampler.detail, self._sampler.wanted),
            np.zeros(self._sampler.size),
        )
        for replicate in range(1, scenario.replicates + 1):
            run = start_run(plan, replicate)
            run.advance(self._steps)
            total += self._sampler(run)
        if not np.isfinite(total.sum()):
            raise InputError(_("The run gave values that are not finite."))
        return total / scenario.replicates

    def residuals(self, theta: Floats) -> Floats | None:
        """In units of σ, and 0 in rows held out. None if the run failed."""
        try:
            return (self.transformed(self.predicted(theta)) - self.z) * self._weights
        except (ValueError, ArithmeticError) as error:
            self.errors.append(str(error))
            return None

    def total(self, theta: Floats, residuals: Floats | None) -> float:
        """Q: the sum of squares, with the priors' share."""
        if residuals is None:
            return np.inf
        prior = (theta - self.start) * self.prior_weights
        return float(np.einsum("i,i", residuals, residuals) + prior @ prior)

    def jacobian(self, theta: Floats, centre: Floats, step: float, *, central: bool) -> Floats:
        """[unknown, row]. Where one side is out of bounds or fails, the other serves."""
        rows = np.zeros((len(theta), len(centre)))
        for index in range(len(theta)):
            sides = []
            for sign in (1, -1):
                moved = theta.copy()
                moved[index] = np.clip(
                    theta[index] + sign * step, self.low[index], self.high[index]
                )
                if (
                    abs(moved[index] - theta[index]) > step / 100
                    and (side := self.residuals(moved)) is not None
                ):
                    sides.append((moved[index], side))
                    if not central:
                        break
            if sides:
                (x1, y1), (x0, y0) = [*sides, (theta[index], centre)][:2]
                np.divide(y1 - y0, x1 - x0, out=rows[index])
        return rows
