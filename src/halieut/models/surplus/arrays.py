"""The surplus model's parameters and state, as its kernel reads them."""

import math
from typing import NamedTuple

from halieut.core.arrays import Floats
from halieut.core.settings import Settings
from halieut.core.yearly import by_year
from halieut.models.surplus.parameters import SurplusParameters

STEPS = 12
BY_EFFORT, BY_CATCH, OPEN_ACCESS = range(3)
_DRIVERS = {"effort": BY_EFFORT, "catch": BY_CATCH, "open_access": OPEN_ACCESS}


class Stock(NamedTuple):
    growth_rate: float
    carrying_capacity: float
    shape: float
    catchability: float
    inaccessible_biomass: float
    production_sd: float


class Fishery(NamedTuple):
    driver: int
    sought: Floats  # [year]: effort or catch
    entry_rate: float
    max_mortality: float
    effort_per_fisher: float  # NaN if fishers are not counted
    price: float
    effort_cost: float
    discount_rate: float


class Inputs(NamedTuple):
    parameters: SurplusParameters
    fishery: Fishery


class State(NamedTuple):
    replicate: int
    luck: Floats  # [year]: standard normal draws
    biomass: Floats  # [1], like the next four
    effort: Floats  # a year's worth, under open access
    given_effort: Floats  # the parameter's value when open access last started from it
    present_profit: Floats
    discount: Floats  # what money of this step is worth at the start
    catch: Floats  # [1, 1] and [1]: work arrays for quotas
    allowed: Floats


def drawn(parameters: SurplusParameters, name: str, replicate: int) -> float:
    """A parameter's value in one replicate. The factors are used in turn, then again."""
    factors = getattr(parameters.replicate_factors, name) or [1.0]
    return float(getattr(parameters, name) * factors[(replicate - 1) % len(factors)])


def stock_of(parameters: SurplusParameters, replicate: int) -> Stock:
    r, k, m, q = (drawn(parameters, name, replicate) for name in Stock._fields[:4])
    return Stock(r, k, m, q, parameters.inaccessible_biomass, parameters.production_sd)


def to_inputs(p: SurplusParameters, settings: Settings) -> Inputs:
    fishery = Fishery(
        driver=_DRIVERS[p.driver],
        sought=by_year(p.catch if p.driver == "catch" else p.effort, settings),
        entry_rate=p.entry_rate,
        max_mortality=p.max_fishing_mortality,
        effort_per_fisher=p.effort_per_fisher or math.nan,
        price=p.price,
        effort_cost=p.effort_cost,
        discount_rate=p.discount_rate,
    )
    return Inputs(p, fishery)
