"""The day's accounts of each gear: where the catch goes, and who gains what."""

import math
from typing import Any

from halieut.core.arrays import Floats
from halieut.core.calendar import DAYS
from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.models.cohort.arrays import Day, Economy, People

STATE = 0
A_DAY = 1 / DAYS
# The margin of a day fished for no revenue: below the lowest point of any curve.
NO_TAKINGS = -1e30


@substep
def _add_scaled(totals: Floats, row: int, catch: Floats, factors: Floats) -> None:
    """Add catch × factors to a row of an output by gear, sex and size, if it is kept."""
    if totals.size:
        today = totals[row]
        for cell in range(catch.size):
            today.flat[cell] += catch.flat[cell] * factors.flat[cell]


@substep
def _to_markets(day: Day, economy: Economy, records: Any, row: int, gear: int) -> None:
    for market in range(economy.market_share.shape[0]):
        sales = revenue = 0.0
        for cell in range(day.catch.shape[1]):
            sales += day.catch[gear, cell] * economy.market_share[market, gear, cell]
            revenue += day.catch[gear, cell] * economy.market_value[market, gear, cell]
        if records.sales_by_market.size:
            records.sales_by_market[row, gear, market] += sales
        if records.revenue_by_market.size:
            records.revenue_by_market[row, gear, market] += revenue


@substep
def tally(day: Day, economy: Economy) -> None:
    """Add up each gear's catch, sales and revenue (eqs. 26, 29 and 42)."""
    for gear in range(day.catch.shape[0]):
        catch = sales = revenue = 0.0
        for cell in range(day.catch.shape[1] if day.deployed[gear] else 0):
            tonnes = day.catch[gear, cell]
            catch += tonnes
            sales += tonnes * economy.sold_share[gear, cell]
            revenue += tonnes * economy.value[gear, cell]
        day.gear_catch[gear, 0], day.gear_sales[gear, 0], day.revenue[gear] = catch, sales, revenue


@substep
def sell(day: Day, economy: Economy, records: Any, main: int, row: int) -> None:
    """Book what becomes of the catch: losses, home use, and sales (eqs. 27 to 43)."""
    _add_scaled(records.catch_by_size, row, day.catch, economy.whole)
    _add_scaled(records.sales_by_size, row, day.catch, economy.sold_share)
    _add_scaled(records.revenue_by_size, row, day.catch, economy.value)
    for gear in range(day.catch.shape[0]):
        catch, sales = day.gear_catch[gear, 0], day.gear_sales[gear, 0]
        losses = catch * economy.loss_share[gear]
        records.losses[row, gear] += losses
        records.home_use[row, gear] += max(catch - losses - sales, 0.0)
        records.catch[main, gear] += catch
        records.sales[main, gear] += sales
        records.revenue[main, gear] += day.revenue[gear]
        if catch > 0 and records.sales_by_market.size + records.revenue_by_market.size:
            _to_markets(day, economy, records, row, gear)


@substep
def pay(
    people: People,
    day: Day,
    economy: Economy,
    rules: Rules,
    records: Any,
    date: int,
    main: int,
    row: int,
) -> None:
    """Book costs and profit (eqs. 44 to 47, 53 and 78), and what fishers remember of the day."""
    gears, kinds = day.active.shape
    for gear in range(gears):
        active = fishers = 0.0
        for kind in range(kinds):
            active += day.active[gear, kind]
            fishers += people.fishers[gear, kind]
        catch, revenue, units = day.gear_catch[gear, 0], day.revenue[gear], day.units[gear]
        variable = active * (economy.day_cost[gear] + units * economy.unit_day_cost[gear])
        fixed = fishers * (economy.year_cost[gear] + units * economy.unit_year_cost[gear]) * A_DAY
        fees, tax = fishers * rules.licence_fee[gear] * A_DAY, catch * rules.landing_tax[gear]
        cost, margin = variable + fixed + fees + tax, revenue - variable - tax
        day.profit[gear], day.charges[gear] = revenue - cost, fees + tax

        records.cost[main, gear] += cost
        records.profit[main, gear] += revenue - cost
        records.variable_cost[row, gear] += variable
        records.fixed_cost[row, gear] += fixed
        records.licence_fees[row, gear] += fees
        records.landing_tax[row, gear] += tax
        for kind in range(kinds):
            of_effort = day.active[gear, kind] / active if active > 0 else 0.0
            of_fishers = people.fishers[gear, kind] / fishers if fishers > 0 else 0.0
            profit = of_effort * margin - of_fishers * (fixed + fees)
            records.effort[main, gear, kind] += day.active[gear, kind]
            records.fishers[row, gear, kind] += people.fishers[gear, kind]
            records.catch_by_fisher_type[row, gear, kind] += of_effort * catch
            records.profit_by_fisher_type[row, gear, kind] += profit
            people.year_effort[gear, kind] += day.active[gear, kind]

        people.year_profit[gear] += revenue - cost
        people.margins[date, gear] = 0.0
        if active > 0:
            people.margins[date, gear] = margin / revenue if revenue > 0 else NO_TAKINGS
            people.last_takings[gear] = revenue / active
            people.year_takings[gear] += revenue / active


@substep
def share_rent(people: People, day: Day, economy: Economy, records: Any, row: int) -> None:
    """Rent is profit, what fishers pay the state, and the levies on buyers (eqs. 49 to 66)."""
    present, discount = people.present_values, people.discount[0]
    for gear in range(day.profit.size):
        sales, profit, charges = day.gear_sales[gear, 0], day.profit[gear], day.charges[gear]
        levies = 0.0
        for recipient in range(economy.levy.size):
            levies += sales * economy.levy[recipient]
            records.public_revenue[row, gear, recipient] += sales * economy.levy[recipient]
        records.public_revenue[row, gear, STATE] += charges
        records.levies[row, gear] += levies
        records.rent[row, gear] += profit + charges + levies
        present[0, gear] += discount * profit
        present[1, gear] += discount * (profit + charges + levies)
        present[2, gear] += discount * (charges + sales * economy.levy[STATE])
        records.present_profit[row, gear] = present[0, gear]
        records.present_rent[row, gear] = present[1, gear]
        records.present_state_revenue[row, gear] = present[2, gear]
    people.discount[0] = discount * math.exp(-economy.discount_rate)
