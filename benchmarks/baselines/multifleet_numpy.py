"""The multi-fleet equations in plain NumPy: dense arrays, and a Python loop over steps.

It shares no code with the model, and so checks it. It knows no policies and no timed changes.
"""

import numpy as np


def simulate(parameters, first_year, years):
    """Outputs by step, from a scenario's `parameters`."""
    stocks, tactics, fleets = (parameters[key] for key in ("stocks", "tactics", "fleets"))
    per_year, recency = parameters["steps_per_year"], parameters["recency_weight"]
    steps = years * per_year

    def column(table, key):
        return np.array([row[key] for row in table.values()], dtype=float)

    def by_stock_and_tactic(key):
        return np.array([[t[key].get(stock, 0.0) for t in tactics.values()] for stock in stocks])

    growth, capacity = column(stocks, "growth_rate") / per_year, column(stocks, "carrying_capacity")
    exports = np.where(column(stocks, "exported"), parameters["export_price_multiplier"], 1)
    price = column(stocks, "price") * exports
    trips_each, cost = column(tactics, "trips_per_step"), column(tactics, "trip_cost")
    other_income = column(tactics, "opportunity_income")
    sensitivity, inertia = (column(fleets, key)[:, None] for key in ("sensitivity", "inertia"))
    available = np.array([[name in f["tactics"] for name in tactics] for f in fleets.values()])
    pooled = np.array(
        [
            [t.get("stratum") == stratum for t in tactics.values()]
            for stratum in parameters["strata"]
        ]
    ).reshape(-1, len(tactics))
    dates = first_year + np.arange(steps) / per_year
    tables = [
        f["units"] if isinstance(f["units"], list) else [[0, f["units"]]] for f in fleets.values()
    ]
    units = np.array([np.interp(dates, *np.transpose(table)) for table in tables]).T

    middles = (np.arange(per_year)[:, None] + 0.5) / per_year
    wave = np.cos(2 * np.pi * (middles - column(stocks, "season_peak")))
    access = np.exp(column(stocks, "season_strength") * (wave - 1))
    catchability = access[:, :, None] * by_stock_and_tactic("catchability")
    rise = 1 + column(stocks, "inaccessible_rise") * (1 - wave) / 2
    share = np.minimum(1, rise[:, :, None] * by_stock_and_tactic("inaccessible_share"))
    refuge = capacity[:, None] * share

    biomass = column(stocks, "initial_biomass_ratio") * capacity
    yields = np.empty((per_year + steps, len(stocks), len(tactics)))
    yields[:per_year] = catchability * np.maximum(0, biomass[:, None] - refuge)
    biomasses = np.empty((steps, len(stocks)))
    shares = np.empty((steps, len(fleets), len(tactics)))
    for step in range(steps):
        season = step % per_year
        expected = recency * yields[per_year + step - 1] + (1 - recency) * yields[step]
        income = other_income + trips_each * (price @ expected - cost)
        utility = np.where(available, sensitivity * income, -np.inf)
        odds = np.exp(utility - utility.max(axis=1, keepdims=True))
        picked = odds / odds.sum(axis=1, keepdims=True)
        shares[step] = inertia * shares[step - 1] + (1 - inertia) * picked if step else picked
        harvest = catchability[season] * trips_each * (units[step] @ shares[step])
        after = np.full(len(stocks), np.inf)
        while True:
            acting = harvest * (refuge[season] < after[:, None])
            trial = (biomass * (1 + growth) + (acting * refuge[season]).sum(axis=1)) / (
                1 + growth * biomass / capacity + acting.sum(axis=1)
            )
            if (trial >= after).all():
                break
            after = np.minimum(trial, after)
        biomasses[step], biomass = biomass, after
        reach = np.maximum(0, after[:, None] - refuge[season])
        yields[per_year + step] = catchability[season] * reach

    yields = yields[per_year:]
    effort = units[:, :, None] * shares * trips_each  # [step, fleet, tactic]
    catch_by_stock = effort @ yields.transpose(0, 2, 1)
    catch_by_tactic = (effort.sum(axis=1)[:, None, :] * yields).transpose(0, 2, 1)
    revenue = catch_by_stock @ price
    return {
        "biomass": biomasses,
        "fishers": units,
        "shares": shares,
        "effort_by_tactic": effort,
        "catch_by_stock": catch_by_stock,
        "catch_by_tactic": catch_by_tactic,
        "trips": effort.sum(axis=1) @ pooled.T,
        "surveyed_catch": pooled @ catch_by_tactic,
        "revenue": revenue,
        "profit": revenue - effort @ cost,
        "opportunity_income": units * (shares @ other_income),
    }
