"""The next few years under steady fishing, and the catch that the advice rule gives."""

import math
from functools import partial
from statistics import NormalDist

import numpy as np

from halieut.assessment.state_space.details import Advice, Estimate, Outlook
from halieut.assessment.state_space.dynamics import biomass_change
from halieut.assessment.state_space.estimates import END_BIOMASS, END_FISHING, Linearised, Stock
from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.laplace.likelihood import with_growth
from halieut.assessment.state_space.laplace.terms import STEP, STEPS
from halieut.core.arrays import Floats

LIMIT, TRIGGER = 0.3, 0.5  # of Bmsy: fishing stops under the first, and is at Fmsy over the second


def rule(b_over_bmsy: float) -> float:
    """The F/Fmsy to aim for."""
    return min(max((b_over_bmsy - LIMIT) / (TRIGGER - LIMIT), 0.0), 1.0)


def _project(stock: Stock, multiplier: float, vectors: Floats) -> Floats:
    """By [year, quantity, vector]: the logarithms of the catch, B/Bmsy and F/Fmsy.

    A vector holds the stock's parameters and states, then two shocks for each step. The
    multiplier of fishing is left out of the catch and of F, since it may be zero.
    """
    points, shocks = np.split(vectors, [len(stock.joint.logs)])
    points = with_growth(points)
    _msy, bmsy, fmsy = stock.reference_points(points)
    biomass, fishing = points[END_BIOMASS], points[END_FISHING]
    sds = math.sqrt(STEP) * np.exp(points[[t.BIOMASS_SD, t.FISHING_SD]])
    years = []
    for year in shocks.reshape(-1, STEPS, *sds.shape) * sds:
        catch = mortality = np.zeros_like(biomass)
        for to_biomass, to_fishing in year:
            catch = catch + STEP * np.exp(biomass + fishing)
            mortality = mortality + STEP * np.exp(fishing)
            change = biomass_change(points, biomass, multiplier * np.exp(fishing))
            biomass, fishing = biomass + change + to_biomass, fishing + to_fishing
        years.append([np.log(catch), biomass - bmsy, np.log(mortality) - fmsy])
    return np.array(years)


def forecast(
    stock: Stock, first_year: int, years: int, percentile: float
) -> tuple[tuple[Outlook, ...], Advice]:
    """Each policy multiplies the last fishing mortality, whose uncertainty it therefore keeps."""
    (logs, loadings), shocks = stock.joint, 2 * STEPS * years
    every = np.zeros(np.add(loadings.shape, shocks))
    every[:-shocks, :-shocks], every[-shocks:, -shocks:] = loadings, np.eye(shocks)
    joint = Linearised(np.append(logs, np.zeros(shocks)), every)
    _msy, bmsy, fmsy = stock.reference_points(logs)
    aim, to_msy = rule(math.exp(logs[END_BIOMASS] - bmsy)), math.exp(fmsy - logs[END_FISHING])
    multipliers = {"current": 1.0, "msy": to_msy, "rule": aim * to_msy, "closed": 0.0}
    paths = {name: joint.through(partial(_project, stock, m)) for name, m in multipliers.items()}
    outlooks = []
    for name, multiplier in multipliers.items():
        for year in range(years):
            catch, biomass, fishing = (
                Estimate(*(factor * value for value in paths[name].estimate(year, quantity)))
                for quantity, factor in enumerate((multiplier, 1.0, multiplier))
            )
            outlooks.append(Outlook(name, first_year + year, catch, biomass, fishing))
    first = paths["rule"].take(0, 0)
    quantile = first.logs + NormalDist().inv_cdf(percentile / 100) * first.sds
    advised = multipliers["rule"] * float(np.exp(quantile))
    return tuple(outlooks), Advice(first_year, advised, percentile, aim)
