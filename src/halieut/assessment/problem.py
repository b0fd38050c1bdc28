"""A surplus production curve to be fitted, in the form that the kernel reads."""

from typing import Any, NamedTuple

import numpy as np

from halieut.core.arrays import Flags, Floats
from halieut.models.surplus.equations import depletion_at_msy

# What is predicted from what.
ON_CATCH = 0  # log indices, from a yearly step driven by catch
ON_EFFORT = 1  # log CPUE, from the equation integrated under each year's effort
STEADY = 2  # CPUE, at equilibrium with each year's effort
STEADY_LOG = 3  # its logarithm

# A point of the search holds the logarithms of these. MSY stands in for K, because the data
# pin it down best. Catch and effort are scaled to a largest value of 1, so units change nothing.
NAMES = ("msy", "r", "shape", "initial_biomass_ratio", "effort_msy")
MSY, GROWTH, SHAPE, DEPLETION, EFFORT_MSY = range(len(NAMES))

MSY_RANGE = (1e-3, 100.0)
COLLAPSED = 1e-3  # the share of K under which a yearly step is held up, at a penalty


class Problem(NamedTuple):
    kind: int
    driver: Floats  # [year]: scaled catch or effort
    observed: Floats  # [index, year], NaN where missing
    least_sd: float  # of an index's errors
    lower: Floats  # [parameter]; equal bounds fix it
    upper: Floats
    from_edge: bool = False  # in place of log MSY, the log of its margin over the least that lives

    @property
    def free(self) -> Flags:
        return self.lower < self.upper

    @property
    def observations(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.observed)))

    @property
    def unknowns(self) -> int:
        """The free parameters, with each index's catchability where it is in closed form."""
        return int(self.free.sum()) + (len(self.observed) if self.kind == ON_CATCH else 0)


class Solutions(NamedTuple):
    """The end of several searches."""

    points: Floats  # [search, parameter]
    loss: Floats  # [search]: the negative log-likelihood
    converged: Flags
    depletion: Floats  # [search, year + 1]: B/K as the observations see it, then at the very end
    offsets: Floats  # [search, index]: what turns (log) depletion into a prediction

    def take(self, searches: Any) -> "Solutions":
        return Solutions(*(values[searches] for values in self))


def bounds(**ranges: tuple[float, float] | float) -> tuple[Floats, Floats]:
    """From each parameter's range or fixed value. One that is not given plays no part."""
    pairs = [ranges.get(name, 1.0) for name in NAMES]
    lower, upper = np.log([p if isinstance(p, tuple) else (p, p) for p in pairs]).T
    return lower.copy(), upper.copy()


def capacity(msy: Any, r: Any, m: Any) -> Any:
    return msy * m / (r * depletion_at_msy(m))
