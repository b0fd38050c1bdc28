"""The steady states that a manager steers by, before any tax or fee."""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.parameters import SMALLEST
from halieut.models.surplus.arrays import Stock
from halieut.models.surplus.equations import depletion_at_msy, growth

_YEARS_AVERAGED = 1000


class ReferencePoints(NamedTuple):
    """Each is an output of the same name. NaN where there is no such point."""

    msy: float
    bmsy: float
    effort_msy: float
    two_thirds_effort_msy: float
    mey: float
    effort_mey: float
    profit_mey: float
    open_access_biomass: float
    open_access_effort: float
    max_average_yield: float
    effort_max_average_yield: float


def steady_catch(stock: Stock, biomass: Any) -> Any:
    return biomass * growth(biomass / stock.carrying_capacity, stock.growth_rate, stock.shape)


def steady_effort(stock: Stock, biomass: Any) -> Any:
    """The effort that holds the stock at a biomass, which must be above that out of reach."""
    reached = biomass - stock.inaccessible_biomass
    return steady_catch(stock, biomass) / (stock.catchability * reached)


def _most_profitable_biomass(stock: Stock, price: float, cost: float) -> float:
    """Narrow a grid about its best point. SciPy would take longer to import than a run takes."""
    low, high = stock.inaccessible_biomass, stock.carrying_capacity
    for _zoom in range(4):
        grid = np.linspace(low, high, 201)
        inner = grid[1:-1]
        best = int(
            np.argmax(price * steady_catch(stock, inner) - cost * steady_effort(stock, inner))
        )
        low, high = grid[best], grid[best + 2]
    return float(low + high) / 2


@cache
def _draws() -> Floats:
    """The same years for every stock. Each has its opposite, so luck cancels out."""
    half = np.random.default_rng(0).standard_normal(_YEARS_AVERAGED // 2)
    return np.concatenate([half, -half]) / math.sqrt(np.mean(half**2))


@lru_cache(maxsize=1024)
def _max_average_yield(stock: Stock, bmsy: float, effort_msy: float) -> tuple[float, float]:
    """The largest long-run mean catch of any steady effort, and that effort."""
    from scipy.optimize import minimize_scalar

    from halieut.models.surplus.kernel import mean_catch

    def loss(share: float) -> float:
        return -mean_catch(stock, bmsy, float(share) * effort_msy * stock.catchability, _draws())

    best = minimize_scalar(loss, bounds=(0, 2), method="bounded", options={"xatol": 2e-3})
    return -float(best.fun), float(best.x) * effort_msy


@lru_cache(maxsize=1024)
def reference_points(stock: Stock, price: float, cost: float) -> ReferencePoints:
    k, out = stock.carrying_capacity, stock.inaccessible_biomass
    bmsy = min(max(k * float(depletion_at_msy(stock.shape)), out), k)
    msy = float(steady_catch(stock, bmsy))
    # If the top of the curve is out of reach, catch rises with effort for ever.
    effort_msy = float(steady_effort(stock, bmsy)) if bmsy > out else math.nan
    mey = effort_mey = profit_mey = open_biomass = open_effort = math.nan
    if price > 0:
        open_biomass = min(out + cost / price / stock.catchability, k)
        if open_biomass == k:
            mey = effort_mey = open_effort = 0.0
        elif open_biomass > out + SMALLEST * k:
            open_effort = float(steady_effort(stock, open_biomass))
            best = _most_profitable_biomass(stock, price, cost)
            mey, effort_mey = float(steady_catch(stock, best)), float(steady_effort(stock, best))
        else:
            mey, effort_mey = msy, effort_msy
        profit_mey = price * mey - cost * effort_mey
    average = (msy, effort_msy)
    if stock.production_sd:
        is_reached = effort_msy * stock.catchability < 100
        average = _max_average_yield(stock, bmsy, effort_msy) if is_reached else (math.nan,) * 2
    return ReferencePoints(
        msy, bmsy, effort_msy, 2 / 3 * effort_msy,
        mey, effort_mey, profit_mey, open_biomass, open_effort, *average,
    )  # fmt: skip
