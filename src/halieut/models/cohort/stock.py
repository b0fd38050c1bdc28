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
                biology.cell[sex, age] == biology.cell[sex, youngest]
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
            tonnes = numbers = away = 0.0
            for older in range(uint64(slot), uint64(cohorts)):
                age = stock.age[older]
                if groups.band[sex, age] != band:
                    break
                here, there = stock.inshore[sex, older], stock.offshore[sex, older]
                numbers += here
                away += there
                tonnes += here * biology.weight[sex, age]
                offshore += there * biology.weight[sex, age]
                mature += here * biology.mature_weight[sex, age]
                slot += 1
            groups.end[count], groups.tonnes[count] = slot, tonnes
            groups.numbers[count], groups.away[count] = numbers, away
            if records.biomass_by_age.size:
                records.biomass_by_age[row, sex, biology.age_class[band]] += tonnes
            inshore += tonnes
            count += 1
    records.biomass[main] += inshore
    records.offshore_biomass[main] += offshore
    records.mature_biomass[main] += mature
    return count


@substep
def find_rates(groups: Groups, count: int, day: Day) -> None:
    """The share of each group that all gears take in a day (eqs. 4 to 6)."""
    for group in range(count):
        sex, age, fishing = groups.sex[group], groups.age[group], 0.0
        for gear in range(day.deployed.size):
            fishing += day.deployed[gear] * groups.catchability[sex, age, gear]
        groups.fishing[group] = fishing


@substep
def find_catch(groups: Groups, count: int, day: Day, biology: Biology, month: int) -> None:
    """What the gear in the water would take, by sex and size class (eqs. 8, 23 and 24)."""
    for cell in range(day.catch.size):
        day.catch.flat[cell] = 0.0
    for group in range(count):
        sex, age = groups.sex[group], groups.age[group]
        migrates = sex == FEMALE and age > biology.migration_age
        groups.migration[group] = biology.migration[month] if migrates else 0.0
        rates = biology.mortality[sex] + groups.migration[group] + groups.fishing[group]
        # Rates that add up past 1 are scaled to 1: no cohort loses more than it has.
        groups.scale[group] = 1 / rates if rates > 1 else 1.0
        tonnes, where = groups.tonnes[group] * groups.scale[group], biology.cell[sex, age]
        for gear in range(day.deployed.size):
            day.catch[gear, where] += (
                day.deployed[gear] * groups.catchability[sex, age, gear] * tonnes
            )


@substep
def follow_cohorts(
    stock: Stock, groups: Groups, count: int, biology: Biology, records: Any, row: int, newest: int
) -> None:
    for group in range(count):
        sex, fishing = groups.sex[group], groups.fishing[group] * groups.scale[group]
        for slot in range(groups.first[group], groups.end[group]):
            tonnes = stock.inshore[sex, slot] * biology.weight[sex, stock.age[slot]]
            records.biomass_by_cohort[row, newest - slot, sex] += tonnes
            records.catch_by_cohort[row, newest - slot, sex] += tonnes * fishing


@substep
def count_cohorts(stock: Stock, records: Any, row: int, newest: int) -> None:
    for slot in range(stock.cohorts[0]):
        for sex in range(2):
            records.numbers_by_cohort[row, newest - slot, sex] += stock.inshore[sex, slot]


@substep
def survive(
    stock: Stock, groups: Groups, count: int, biology: Biology, records: Any, row: int
) -> None:
    """Take away the dead and move the migrants (eqs. 9 to 12), then age every cohort by a day."""
    dead = caught = all_away = 0.0
    last = stock.cohorts[0] - 1
    is_dropped = last >= 0 and stock.age[last] == biology.age_class.size - 1
    for group in range(count):
        sex, scale = groups.sex[group], groups.scale[group]
        fishing, leaving = scale * groups.fishing[group], scale * groups.migration[group]
        natural, back = scale * biology.mortality[sex], biology.return_rate[sex]
        staying = max(1 - fishing - natural - leaving, 0.0)
        staying_away = max(1 - biology.offshore_mortality[sex] - back, 0.0)
        for slot in range(groups.first[group], groups.end[group]):
            here, there = stock.inshore[sex, slot], stock.offshore[sex, slot]
            stock.inshore[sex, slot] = here * staying + there * back
            stock.offshore[sex, slot] = there * staying_away + here * leaving
        here, there = groups.numbers[group], groups.away[group]
        caught += here * fishing
        dead += here * natural + there * biology.offshore_mortality[sex]
        numbers, away = here * staying + there * back, there * staying_away + here * leaving
        if is_dropped and groups.end[group] > last:
            records.aged_out[row] += stock.inshore[sex, last] + stock.offshore[sex, last]
            numbers = max(numbers - stock.inshore[sex, last], 0.0)
            away = max(away - stock.offshore[sex, last], 0.0)
        all_away += away
        if records.numbers.size:
            records.numbers[row, sex, biology.age_class[groups.age[group]]] += numbers
    records.natural_deaths[row] += dead
    records.catch_numbers[row] += caught
    records.offshore_numbers[row] += all_away
    stock.cohorts[0] -= is_dropped
    for slot in range(stock.cohorts[0]):
        stock.age[slot] += 1
