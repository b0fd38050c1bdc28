"""The animals' part of the day: recruitment, catch, deaths and migration.

Neighbouring cohorts that share their classes, catchability and migration form two groups for the
day: an even one of males and an odd one of females. Rates are worked out once a group, which
changes no result and saves most of the work.
"""

from typing import Any

from numpy import uint64

from halieut.core.enforcement import size_factor
from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.models.cohort.arrays import Biology, Day, Fleet, Groups, Stock

MALE, FEMALE = 0, 1


@substep
def find_bands(groups: Groups, biology: Biology, fleet: Fleet, rules: Rules) -> None:
    """Apply the size limits, and find the spans of age over which nothing else differs."""
    gears, ages = fleet.catchability.shape
    for age in range(ages):
        younger = max(age - 1, 0)
        alike = (
            biology.age_class[age] == biology.age_class[younger]
            and age != biology.migration_age + 1
        )
        for sex in range(2):
            alike &= biology.cell[sex, age] == biology.cell[sex, younger]
            for gear in range(gears):
                share = fleet.catchability[gear, age]
                share *= size_factor(rules, gear, biology.size[sex, age])
                groups.catchability[gear, 2 * age + sex] = share
                alike &= share == groups.catchability[gear, 2 * younger + sex]
        groups.band[age] = groups.band[younger] if alike else age


@substep
def recruit(stock: Stock, biology: Biology, year: int, month: int) -> float:
    """Add the month's cohort, and return its number (eqs. 71 and 72)."""
    now = 12 * year + month
    for slot in range(stock.cohorts[0] - 1, -1, -1):
        stock.age[slot + 1], stock.offshore[slot + 1] = stock.age[slot], stock.offshore[slot]
        for sex in range(2):
            stock.spawners[now] += (
                stock.inshore[sex, slot] * biology.mature_weight[sex, stock.age[slot]]
            )
            stock.inshore[sex, slot + 1] = stock.inshore[sex, slot]
    each_sex: float = biology.recruits[month] * stock.shocks[year]
    # Spawning before the run is taken to have been that of its first day.
    spawners = stock.spawners[max(now - biology.lag, 0)]
    if spawners < biology.threshold:
        each_sex *= spawners / biology.threshold
    stock.cohorts[0] += 1
    stock.age[0], stock.offshore[0] = 0, 0.0
    for sex in range(2):
        stock.inshore[sex, 0] = each_sex
    return 2 * each_sex


@substep
def weigh(
    stock: Stock, groups: Groups, biology: Biology, records: Any, month: int, main: int, row: int
) -> int:
    """Record biomass at dawn (eqs. 17 to 22), form the day's groups and return their count."""
    inshore = offshore = mature = 0.0
    count, first, cohorts = 0, 0, stock.cohorts[0]
    while first < cohorts:
        band = groups.band[stock.age[uint64(first)]]
        males = females = male_tonnes = female_tonnes = away = 0.0
        for slot in range(uint64(first), uint64(cohorts)):
            age = stock.age[slot]
            if groups.band[age] != band:
                break
            male, female = stock.inshore[MALE, slot], stock.inshore[FEMALE, slot]
            males += male
            females += female
            away += stock.offshore[slot]
            male_tonnes += male * biology.weight[MALE, age]
            female_tonnes += female * biology.weight[FEMALE, age]
            offshore += stock.offshore[slot] * biology.weight[FEMALE, age]
            mature += (
                male * biology.mature_weight[MALE, age]
                + female * biology.mature_weight[FEMALE, age]
            )
            groups.of_males[slot] = count
            first += 1
        for sex in range(2):
            group, is_female = uint64(count + sex), sex == FEMALE
            groups.kind[group], groups.cell[group] = 2 * band + sex, biology.cell[sex, band]
            groups.numbers[group] = females if is_female else males
            groups.tonnes[group] = female_tonnes if is_female else male_tonnes
            groups.away[group] = away if is_female else 0.0
            groups.natural[group] = biology.mortality[sex]
            migrates = is_female and band > biology.migration_age
            groups.migration[group] = biology.migration[month] if migrates else 0.0
            if records.biomass_by_age.size:
                records.biomass_by_age[row, sex, biology.age_class[band]] += groups.tonnes[group]
        inshore += male_tonnes + female_tonnes
        count += 2
    records.biomass[main] += inshore
    records.offshore_biomass[main] += offshore
    records.mature_biomass[main] += mature
    return count


@substep
def find_rates(groups: Groups, count: int, day: Day) -> None:
    """The share of each group that all gears take in a day (eqs. 4 to 6)."""
    for group in range(count):
        groups.fishing[group] = 0.0
    for gear in range(day.deployed.size):
        units = day.deployed[gear]
        for group in range(count if units else 0):
            groups.fishing[group] += units * groups.catchability[gear, groups.kind[group]]


@substep
def find_catch(groups: Groups, count: int, day: Day) -> None:
    """What the gear in the water would take, by sex and size class (eqs. 8 and 23 to 26)."""
    for group in range(count):
        rates = groups.natural[group] + groups.migration[group] + groups.fishing[group]
        # Rates that add up past 1 are scaled to 1: no cohort loses more than it has.
        groups.scale[group] = 1 / max(rates, 1.0)
        groups.exposed[group] = groups.tonnes[group] * groups.scale[group]
    for cell in range(day.catch.size):
        day.catch.flat[cell] = 0.0
    for gear in range(day.deployed.size):
        units, catch = day.deployed[gear], 0.0
        for group in range(count if units else 0):
            tonnes = units * groups.catchability[gear, groups.kind[group]] * groups.exposed[group]
            day.catch[gear, groups.cell[group]] += tonnes
            catch += tonnes
        day.gear_catch[gear, 0] = catch


@substep
def follow_cohorts(
    stock: Stock, groups: Groups, biology: Biology, records: Any, row: int, newest: int
) -> None:
    for slot in range(stock.cohorts[0]):
        for sex in range(2):
            group = groups.of_males[slot] + sex
            tonnes = stock.inshore[sex, slot] * biology.weight[sex, stock.age[slot]]
            fishing = groups.fishing[group] * groups.scale[group]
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
    dead = caught = away = 0.0
    back = biology.return_rate
    staying_away = max(1 - biology.offshore_mortality - back, 0.0)
    for group in range(count):
        here, there, scale = groups.numbers[group], groups.away[group], groups.scale[group]
        fishing, leaving = scale * groups.fishing[group], scale * groups.migration[group]
        natural = scale * groups.natural[group]
        staying = max(1 - fishing - natural - leaving, 0.0)
        caught += here * fishing
        dead += here * natural + there * biology.offshore_mortality
        away += there * staying_away + here * leaving
        groups.staying[group], groups.migration[group] = staying, leaving
        groups.numbers[group] = here * staying + there * back
    for slot in range(stock.cohorts[0]):
        males = groups.of_males[slot]
        females = uint64(males + FEMALE)
        here, there = stock.inshore[FEMALE, slot], stock.offshore[slot]
        stock.inshore[MALE, slot] *= groups.staying[males]
        stock.inshore[FEMALE, slot] = here * groups.staying[females] + there * back
        stock.offshore[slot] = there * staying_away + here * groups.migration[females]
        stock.age[slot] += 1
    last = stock.cohorts[0] - 1
    if last >= 0 and stock.age[last] == biology.age_class.size:
        stock.cohorts[0] = last
        records.aged_out[row] += stock.offshore[last]
        away = max(away - stock.offshore[last], 0.0)
        for sex in range(2):
            records.aged_out[row] += stock.inshore[sex, last]
            left = groups.numbers[count - 2 + sex] - stock.inshore[sex, last]
            groups.numbers[count - 2 + sex] = max(left, 0.0)
    for males in range(uint64(0), uint64(count if records.numbers.size else 0), uint64(2)):
        age_class = biology.age_class[groups.kind[males] >> uint64(1)]
        records.numbers[row, MALE, age_class] += groups.numbers[males]
        records.numbers[row, FEMALE, age_class] += groups.numbers[males + uint64(1)]
    records.natural_deaths[row] += dead
    records.catch_numbers[row] += caught
    records.offshore_numbers[row] += away
