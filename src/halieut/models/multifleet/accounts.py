"""Write a step into the records. Any output may have no rows, and is then skipped."""

from typing import Any

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.models.multifleet.arrays import Fleets, Links, Memory, Step, Stocks, Tactics

Row = np.uint32


@substep
def _add(record: Floats, row: Row, place: int, value: float) -> None:
    if len(record):
        record[row, place] += value


@substep
def record_stocks(
    memory: Memory, now: Step, stocks: Stocks, records: Any, main: Row, row: Row
) -> None:
    for stock in range(memory.biomass.size):
        start, end = memory.biomass[stock], now.biomass[stock]
        _add(records.biomass, main, stock, start)
        if len(records.production):
            room = 1 - end / stocks.capacity[stock]
            records.production[row, stock] += stocks.growth[stock] * start * room
        if len(records.closing_biomass):
            records.closing_biomass[row, stock] = end


@substep
def record_survey(
    yields: Floats, now: Step, links: Links, tactics: Tactics, records: Any, main: Row
) -> None:
    """What a landing survey would see: the tactics of each stratum, pooled."""
    if len(records.trips):
        for tactic in range(now.trips.size):
            if tactics.stratum[tactic] >= 0:
                records.trips[main, tactics.stratum[tactic]] += now.trips[tactic]
    if len(records.surveyed_catch):
        for link in range(yields.size):
            own = links.tactic[link]
            if tactics.stratum[own] >= 0:
                tonnes = now.trips[own] * yields[link]
                records.surveyed_catch[main, tactics.stratum[own], links.stock[link]] += tonnes


@substep
def record_catches(
    yields: Floats, now: Step, links: Links, fleets: Fleets, records: Any, row: Row
) -> None:
    """The catch of each stock, by tactic and by fleet."""
    for link in range(yields.size):
        own, stock, tonnes = links.tactic[link], links.stock[link], yields[link]
        if len(records.catch_by_tactic):
            records.catch_by_tactic[row, own, stock] += now.trips[own] * tonnes
        if len(records.catch_by_stock):
            for user in range(fleets.first_user[own], fleets.first_user[own + 1]):
                choice = fleets.user[user]
                fleet = fleets.fleet[choice]
                records.catch_by_stock[row, fleet, stock] += now.effort[choice] * tonnes


@substep
def record_fleets(
    yields: Floats,
    now: Step,
    links: Links,
    tactics: Tactics,
    fleets: Fleets,
    rules: Rules,
    records: Any,
    main: Row,
    row: Row,
) -> None:
    """Each fleet's effort, catch and money."""
    for tactic in range(now.value.size):
        now.tonnes[tactic] = now.value[tactic] = 0.0
    for link in range(yields.size):
        now.tonnes[links.tactic[link]] += yields[link]
        now.value[links.tactic[link]] += yields[link] * links.price[link]
    for fleet in range(now.units.size):
        units, tax = now.units[fleet], rules.landing_tax[fleet]
        fee = units * rules.licence_fee[fleet] / len(links.catchability)
        effort = catch = revenue = trip_cost = other_income = fishing = 0.0
        for choice in range(fleets.first_choice[fleet], fleets.first_choice[fleet + 1]):
            own, share, trips = fleets.tactic[choice], now.shares[choice], now.effort[choice]
            other = units * share * tactics.opportunity_income[own]
            fishing += share if tactics.area[own] >= 0 else 0.0
            effort += trips
            catch += trips * now.tonnes[own]
            revenue += trips * now.value[own]
            trip_cost += trips * tactics.trip_cost[own]
            other_income += other
            if len(records.shares):
                records.shares[row, fleet, own] += share
            if len(records.effort_by_tactic):
                records.effort_by_tactic[row, fleet, own] += trips
            if len(records.income_by_tactic):
                margin = now.value[own] - tax * now.tonnes[own] - tactics.trip_cost[own]
                records.income_by_tactic[row, fleet, own] += other + trips * margin
        cost = trip_cost + tax * catch + fee
        _add(records.fishers, main, fleet, units)
        _add(records.not_fishing, main, fleet, units * max(1 - fishing, 0.0))
        _add(records.effort, main, fleet, effort)
        _add(records.catch, main, fleet, catch)
        _add(records.revenue, main, fleet, revenue)
        _add(records.cost, main, fleet, cost)
        _add(records.profit, main, fleet, revenue - cost)
        _add(records.income, main, fleet, revenue - cost + other_income)
        _add(records.opportunity_income, row, fleet, other_income)
        _add(records.licence_fees, row, fleet, fee)
        _add(records.landing_tax, row, fleet, tax * catch)
        _add(records.public_revenue, row, fleet, fee + tax * catch)
