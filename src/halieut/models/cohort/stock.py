"""The animals' part of the day: recruitment, catch, deaths and migration.

Neighbouring cohorts that share their classes, catchability and migration form a group for the
day. Rates are worked out once a group, which changes no result and saves most of the work.
"""

from typing import Any

from numpy import uint64

from halieut.core.enforcement import size_factor
from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.models.cohort.arrays import Biology, Day, Fleet, Groups, Stock

FEMALE = 1


@substep
def find_bands(groups: Groups, biology: Biology, fleet: Fleet, rules: Rules) -> None:
    """Apply the size limits, and find the spans of age over which nothing else differs."""
    sexes, ages, gears = fleet.catchability.shape
    for sex in range(sexes):
        youngest = 0
        for age in range(ages):
            alike = (
                biology.size_class[sex, age] == biology.size_class[sex, youngest]
                and biology.age_class[age] == biology.age_class[youngest]
                and age != biology.migration_age + 1
            )
            for gear in range(gears):
                factor = size_factor(rules, gear, biology.size[sex, age])
                groups.catchability[sex, age, gear] = fleet.catchability[sex, age, gear] * factor
                alike &= (
                    groups.catchability[sex, age, gear] == groups.catchability[sex, youngest, gear]
                )
            youngest = youngest if alike else age
            groups.band[sex, age] = youngest


@substep
def recruit(stock: Stock, biology: Biology, year: int, month: int) -> float:
    """Add the month's cohort, and return its number (eqs. 71 and 72)."""
    now = 12 * year + month
    for slot in range(stock.cohorts[0] - 1, -1, -1):
        stock.age[slot + 1] = stock.age[slot]
        for sex in range(2):
            stock.spawners[now] += (
                stock.inshore[sex, slot] * biology.mature_weight[sex, stock.age[slot]]
            )
            stock.inshore[sex, slot + 1] = stock.inshore[sex, slot]
            stock.offshore[sex, slot + 1] = stock.offshore[sex, slot]
    each_sex: float = biology.recruits[month] * stock.shocks[year]
    # Spawning before the run is taken to have been that of its first day.
    spawners = stock.spawners[max(now - biology.lag, 0)]
    if spawners < biology.threshold:
        each_sex *= spawners / biology.threshold
    stock.cohorts[0] += 1
    stock.age[0] = 0
    for sex in range(2):
        stock.inshore[sex, 0] = each_sex
        stock.offshore[sex, 0] = 0.0
    return 2 * each_sex


@substep
def weigh(stock: Stock, groups: Groups, biology: Biology, records: Any, main: int, row: int) -> int:
    """Record biomass at dawn (eqs. 17 to 22), form the day's groups and return their count."""
    inshore = offshore = mature = 0.0
    count, cohorts = 0, stock.cohorts[0]
    for sex in range(2):
        slot = 0
        while slot < cohorts:
            band = groups.band[sex, stock.age[slot]]
            groups.sex[count], groups.age[count], groups.first[count] = sex, band, slot
            tonnes = 0.0
            for older in range(uint64(slot), uint64(cohorts)):
                age = stock.age[older]
                if groups.band[sex, age] != band:
                    break
                tonnes += stock.inshore[sex, older] * biology.weight[sex, age]
                offshore += stock.offshore[sex, older] * biology.weight[sex, age]
                mature += stock.inshore[sex, older] * biology.mature_weight[sex, age]
                slot += 1
            groups.end[count], groups.tonnes[count] = slot, tonnes
            records.biomass_by_age[row, sex, biology.age_class[band]] += tonnes
            inshore += tonnes
            count += 1
    records.biomass[main] += inshore
    records.offshore_biomass[main] += offshore
    records.mature_biomass[main] += mature
    return count


@substep
def find_catch(groups: Groups, count: int, day: Day, biology: Biology, month: int) -> None:
    """What the gear in the water would take, by sex, size class and gear (eqs. 4 to 8, 23, 24)."""
    day.catch.fill(0.0)
    for group in range(count):
        sex, age = groups.sex[group], groups.age[group]
        migrates = sex == FEMALE and age > biology.migration_age
        groups.migration[group] = biology.migration[month] if migrates else 0.0
        rates = biology.mortality[sex] + groups.migration[group]
        for gear in range(day.deployed.size):
            rates += day.deployed[gear] * groups.catchability[sex, age, gear]
        # Rates that add up past 1 are scaled to 1: no cohort loses more than it has.
        groups.scale[group] = 1 / rates if rates > 1 else 1.0
        tonnes, size_class = (
            groups.tonnes[group] * groups.scale[group],
            biology.size_class[sex, age],
        )
        for gear in range(day.deployed.size):
            share = day.deployed[gear] * groups.catchability[sex, age, gear]
            day.catch[sex, size_class, gear] += share * tonnes


@substep
def survive(
    stock: Stock,
    groups: Groups,
    count: int,
    day: Day,
    biology: Biology,
    records: Any,
    row: int,
    newest: int,
) -> None:
    """Take away the dead and move the migrants (eqs. 9 to 12), then age every cohort by a day."""
    oldest = biology.age_class.size - 1
    dead = caught = away = 0.0
    for group in range(count):
        sex, age, scale = groups.sex[group], groups.age[group], groups.scale[group]
        fishing = 0.0
        for gear in range(day.deployed.size):
            fishing += scale * day.deployed[gear] * groups.catchability[sex, age, gear]
        natural, leaving = scale * biology.mortality[sex], scale * groups.migration[group]
        staying = max(1 - fishing - natural - leaving, 0.0)
        natural_away, back = biology.offshore_mortality[sex], biology.return_rate[sex]
        staying_away = max(1 - natural_away - back, 0.0)
        numbers = 0.0
        for slot in range(groups.first[group], groups.end[group]):
            inshore, offshore = stock.inshore[sex, slot], stock.offshore[sex, slot]
            caught += inshore * fishing
            dead += inshore * natural + offshore * natural_away
            left, gone = (
                inshore * staying + offshore * back,
                offshore * staying_away + inshore * leaving,
            )
            if stock.age[slot] == oldest:
                records.aged_out[row] += left + gone
                left = gone = 0.0
            stock.inshore[sex, slot], stock.offshore[sex, slot] = left, gone
            numbers += left
            away += gone
            if records.numbers_by_cohort.size:
                tonnes = inshore * biology.weight[sex, stock.age[slot]]
                records.biomass_by_cohort[row, newest - slot, sex] += tonnes
                records.catch_by_cohort[row, newest - slot, sex] += tonnes * fishing
                records.numbers_by_cohort[row, newest - slot, sex] += left
        records.numbers[row, sex, biology.age_class[age]] += numbers
    records.natural_deaths[row] += dead
    records.catch_numbers[row] += caught
    records.offshore_numbers[row] += away
    for slot in range(stock.cohorts[0]):
        stock.age[slot] += 1
        if stock.age[slot] > oldest:
            stock.cohorts[0] = slot
