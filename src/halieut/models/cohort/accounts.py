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
def tally(day: Day, economy: Economy) -> None:
    """Add up each gear's sales and revenue, in each market and in all (eqs. 29 and 42)."""
    for gear in range(day.revenue.size):
        all_sales = all_revenue = 0.0
        for market in range(economy.first_outlet.size - 1):
            sales = revenue = 0.0
            first, end = economy.first_outlet[market], economy.first_outlet[market + 1]
            for outlet in range(first, end if day.deployed[gear] else first):
                tonnes = day.catch[gear, economy.outlet_cell[outlet]]
                sales += tonnes * economy.outlet_share[gear, outlet]
                revenue += tonnes * economy.outlet_value[gear, outlet]
            day.market_sales[gear, market], day.market_revenue[gear, market] = sales, revenue
            all_sales += sales
            all_revenue += revenue
        day.gear_sales[gear, 0], day.revenue[gear] = all_sales, all_revenue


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
        for market in range(day.market_sales.shape[1]):
            if records.sales_by_market.size:
                records.sales_by_market[row, gear, market] += day.market_sales[gear, market]
            if records.revenue_by_market.size:
                records.revenue_by_market[row, gear, market] += day.market_revenue[gear, market]


@substep
def _inverse(count: float) -> float:
    return 1 / count if count > 1e-300 else 0.0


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
        per_active, per_fisher = _inverse(active), _inverse(fishers)
        for kind in range(kinds):
            of_effort = day.active[gear, kind] * per_active
            of_fishers = people.fishers[gear, kind] * per_fisher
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
            people.last_takings[gear] = revenue * per_active
            people.year_takings[gear] += revenue * per_active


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
