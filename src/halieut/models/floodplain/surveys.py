"""What is measured once a year: the weights of the fish, and the fortunes of the fishers."""

from typing import Any

import numpy as np

from halieut.core.arrays import Floats
from halieut.models.floodplain.arrays import TONNE, Livelihood
from halieut.models.floodplain.household_outputs import PERCENTILES
from halieut.models.floodplain.outputs import AGES, WEIGHT_CLASSES
from halieut.models.floodplain.species import WEEKS
from halieut.models.floodplain.state import ROUNDING, Fish, People

_CLASS_STARTS = np.array(WEIGHT_CLASSES, dtype=np.float64)


def weigh_fish(fish: Fish, step: int, records: Any) -> None:
    """Record the weight structure, and the median weight of each species at each age."""
    year, groups = step // WEEKS, fish.groups[: fish.in_use[0]]
    species, number, weight = groups["species"], groups["number"], groups["weight"]
    classes = np.searchsorted(_CLASS_STARTS, weight, side="right") - 1
    np.add.at(records.numbers_by_weight[year], (species, classes), number)
    np.add.at(records.biomass_by_weight[year], (species, classes), number * weight / TONNE)

    ages = ((step - groups["birth"] + ROUNDING) // WEEKS).astype(np.int64)
    medians, young = records.median_weight[year], ages < len(AGES)
    cohorts = species[young] * len(AGES) + ages[young]
    medians.flat = weighted_medians(weight[young], number[young], cohorts, medians.size)


def weighted_medians(values: Floats, weights: Floats, classes: Any, count: int) -> Floats:
    """In each class, the least value that half the weight does not exceed; NaN if it is empty."""
    order = np.lexsort((values, classes))
    totals = np.bincount(classes, weights, count)
    filled = totals > 0
    # Each class that is not empty adds 1 to the running sum, so its middle is at a half.
    running = np.cumsum((weights / totals[classes])[order])
    medians = np.full(count, np.nan)
    medians[filled] = values[order][np.searchsorted(running, np.arange(filled.sum()) + 0.5)]
    return medians


def gini(values: Floats) -> float:
    """Half the mean gap between two people, over the mean: 0 if all have the same."""
    if not values.any():
        return 0.0
    count = values.size
    gaps = np.sort(values) @ (2 * np.arange(count) - count + 1)
    return max(float(gaps / (count * values.sum())), 0.0)


def rank_correlation(before: Floats, after: Floats) -> float:
    """Spearman's, with ties sharing their mean rank; NaN if either side is all alike."""

    def centred_ranks(values: Floats) -> Floats:
        _levels, level, ties = np.unique(values, return_inverse=True, return_counts=True)
        ranks: Floats = (np.cumsum(ties) - ties / 2)[level] - values.size / 2
        return ranks

    x, y = centred_ranks(before), centred_ranks(after)
    spread = np.sqrt((x @ x) * (y @ y))
    return float(x @ y / spread) if spread > 0 else np.nan


def survey_fishers(people: People, livelihood: Livelihood, year: int, records: Any) -> None:
    """Record the fortunes of those still there at the year's end, and note each one's wealth."""
    present = people.fishers["present"]
    records.gear_units[year] = 0.0
    if not present.any():
        return
    fishers, units = people.fishers[present], people.units[present]
    gear, held = units["gear"], units["weeks_left"] > 0
    weekly_value = livelihood.gear_price / livelihood.gear_lifetime
    wealth = fishers["cash"] + (weekly_value[gear] * units["weeks_left"]).sum(axis=1)
    records.wealth_gini[year], records.income_gini[year] = gini(wealth), gini(fishers["income"])
    records.wealth_percentiles[year] = np.percentile(wealth, PERCENTILES)
    records.income_percentiles[year] = np.percentile(fishers["income"], PERCENTILES)
    known = ~np.isnan(fishers["last_wealth"])
    records.rank_stability[year] = rank_correlation(fishers["last_wealth"][known], wealth[known])
    people.fishers["last_wealth"][present] = wealth

    kits = np.zeros((fishers.size, weekly_value.size))
    np.add.at(kits, (np.nonzero(held)[0], gear[held]), 1)
    records.gear_units[year] = kits.sum(axis=0)
    if held.any():
        records.gear_diversity[year] = 1 / np.sum((kits.sum(axis=0) / held.sum()) ** 2)
        records.gears_per_fisher[year] = np.count_nonzero(kits) / held.any(axis=1).sum()
