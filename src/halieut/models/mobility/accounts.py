"""Money, the market, and the count at the end of a step."""

from typing import Any

from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.models.mobility.arrays import Fleet, Market, Rows, Sea, Work, World
from halieut.models.mobility.fishers import site_of, type_of


@substep
def demand_at(price: float, max_demand: float, sensitivity: float) -> float:
    """Tonnes in a step (eq. 7)."""
    return max_demand / (1.0 + sensitivity * price)


@substep
def sell(
    world: World, work: Work, sea: Sea, fleet: Fleet, rules: Rules, records: Any, main: int
) -> float:
    """Book the step's trips, and each type's gain from them. Return the total catch."""
    types, sites = work.catch.shape
    landed = 0.0
    for kind in range(types):
        tonnes = trip_costs = 0.0
        for site in range(sites):
            catch, trips = work.catch[kind, site], work.trips[kind, site]
            tonnes += catch
            trip_costs += trips * fleet.site_cost[kind, site]
            records.catch[main, sea.zone[site], kind] += catch
            records.effort[main, sea.zone[site], kind] += trips
            records.catch_by_site[main, site] += catch
            records.effort_by_site[main, site] += trips
        # Those who left in this step held a licence in it.
        licences = world.fishers[kind] + work.departed[kind]
        fees = licences * rules.licence_fee[kind] / sea.steps_per_year
        revenue, tax = world.price[0] * tonnes, rules.landing_tax[kind] * tonnes
        work.gain[kind] = revenue - trip_costs - fees - tax
        records.revenue[main, kind] += revenue
        records.cost[main, kind] += trip_costs + fees + tax
        records.licence_fees[main, kind] += fees
        records.landing_tax[main, kind] += tax
        records.public_revenue[main, kind] += fees + tax
        landed += tonnes
    return landed


@substep
def adjust_price(world: World, market: Market, landed: float, records: Any, main: int) -> None:
    """The price follows unmet demand (eq. 8)."""
    demand = demand_at(world.price[0], market.max_demand, market.price_sensitivity)
    if not market.is_fixed:
        world.price[0] = max(world.price[0] + market.price_adjustment * (demand - landed), 0.0)
    records.demand[main] += demand
    records.price[main] += world.price[0]


@substep
def close_step(
    rows: Rows,
    count: int,
    world: World,
    work: Work,
    sea: Sea,
    fleet: Fleet,
    records: Any,
    main: int,
) -> None:
    types, sites = work.present.shape
    work.present.fill(0.0)
    for fisher in range(count):
        work.present[type_of(rows[fisher]), site_of(rows[fisher])] += 1.0
    for site in range(sites):
        records.biomass[main, sea.zone[site]] += world.biomass[site]
        records.biomass_by_site[main, site] += world.biomass[site]
    for kind in range(types):
        for site in range(sites):
            records.fishers[main, sea.zone[site], kind] += work.present[kind, site]
            records.fishers_by_site[main, site] += work.present[kind, site]
        exit_costs = work.departed[kind] * fleet.exit_cost[kind]
        records.cost[main, kind] += exit_costs
        records.profit[main, kind] += work.gain[kind] - exit_costs
        records.new_fishers[main, kind] += work.joining[kind]
        records.exits[main, kind] += work.departed[kind]
        work.departed[kind] = 0.0
