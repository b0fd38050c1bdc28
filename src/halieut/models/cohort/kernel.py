"""The cohort model's day. Equation numbers are those of Chaboud's description."""

from typing import Any

from numpy import uint64

from halieut.core.calendar import DAYS, MONTH_OF_DAY, MONTH_STARTS
from halieut.core.jit import main_kernel
from halieut.core.model import Span
from halieut.core.rules import Ledger, Rules
from halieut.models.cohort import accounts, fishers, stock
from halieut.models.cohort.arrays import Biology, Day, Economy, Fleet, Groups, People, Stock


@main_kernel
def advance(
    animals: Stock,
    groups: Groups,
    people: People,
    day: Day,
    biology: Biology,
    fleet: Fleet,
    economy: Economy,
    rules: Rules,
    ledger: Ledger,
    records: Any,
    span: Span,
) -> None:
    stock.find_bands(groups, biology, fleet, rules)
    for step in range(span.first, span.end):
        year, date = divmod(step, DAYS)
        month = MONTH_OF_DAY[date]
        # Numba checks a signed index for being negative at every use.
        main: Any = uint64(step // span.main_stride)
        row: Any = uint64(step // span.breakdown_stride)
        newest = biology.initial_cohorts + 12 * year + month

        if date == 0 or fleet.multiplier != people.multiplier[0]:
            fishers.renew(people, day, fleet, rules, ledger, year, date, records.new_fishers[row])
        if date == MONTH_STARTS[month]:
            records.recruits[row] += stock.recruit(animals, biology, year, month)
        count = stock.weigh(animals, groups, biology, records, month, main, row)

        fishers.set_out(people, day, fleet, rules, ledger, year, date, month)
        stock.find_rates(groups, count, day)
        stock.find_catch(groups, count, day)
        accounts.tally(day, economy)
        if rules.quotas.size:
            fishers.keep_to_quotas(day, rules, ledger, year)
            stock.find_rates(groups, count, day)
        accounts.sell(day, economy, records, main, row)
        accounts.pay(people, day, economy, rules, records, date, main, row)
        accounts.share_rent(people, day, economy, records, row)

        if records.numbers_by_cohort.size:
            stock.follow_cohorts(animals, groups, biology, records, row, newest)
        stock.survive(animals, groups, count, biology, records, row)
        if records.numbers_by_cohort.size:
            stock.count_cohorts(animals, records, row, newest)
