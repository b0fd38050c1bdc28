"""The day's accounts of each gear: where the catch goes, and who gains what."""

import math
from typing import Any

from halieut.core.calendar import DAYS
from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.models.cohort.arrays import Day, Economy, People

STATE = 0
# The margin of a day fished for no revenue: below the lowest point of any curve.
NO_TAKINGS = -1e30


@substep
def sell(day: Day, economy: Economy, records: Any, main: int, row: int) -> None:
    """Split the catch into losses, home use and sales, and price it (eqs. 26 to 43)."""
    classes, gears = day.catch.shape[1:]
    by_market = records.sales_by_market.size or records.revenue_by_market.size
    markets = economy.market_share.shape[2] if by_market else 0
    for gear in range(gears):
        catch = sales = revenue = 0.0
        for size in range(classes if day.deployed[gear] > 0 else 0):
            class_catch = class_value = 0.0
            sold_share = economy.sold_share[gear, size]
            for sex in range(2):
                tonnes = day.catch[sex, size, gear]
                value = tonnes * economy.price[gear, sex, size]
                class_catch += tonnes
                class_value += value
                if records.catch_by_size.size:
                    records.catch_by_size[row, gear, sex, size] += tonnes
                if records.sales_by_size.size:
                    records.sales_by_size[row, gear, sex, size] += tonnes * sold_share
                if records.revenue_by_size.size:
                    records.revenue_by_size[row, gear, sex, size] += value * sold_share
            for market in range(markets):
                share = economy.market_share[gear, size, market]
                if share > 0 and records.sales_by_market.size:
                    records.sales_by_market[row, gear, market] += class_catch * share
                if share > 0 and records.revenue_by_market.size:
                    records.revenue_by_market[row, gear, market] += class_value * share
            catch += class_catch
            sales += class_catch * sold_share
            revenue += class_value * sold_share
        day.gear_catch[gear, 0], day.gear_sales[gear, 0], day.revenue[gear] = catch, sales, revenue
        losses = catch * economy.loss_share[gear]
        records.losses[row, gear] += losses
        records.home_use[row, gear] += max(catch - losses - sales, 0.0)
        records.catch[main, gear] += catch
        records.sales[main, gear] += sales
        records.revenue[main, gear] += revenue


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
        fixed = fishers * (economy.year_cost[gear] + units * economy.unit_year_cost[gear]) / DAYS
        fees, tax = fishers * rules.licence_fee[gear] / DAYS, catch * rules.landing_tax[gear]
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
