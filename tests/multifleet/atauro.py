"""Scenarios built from folders of long tables, such as the starting values for Atauro."""

import csv


def scenario_from_tables(folder):
    """A dict for `halieut.load`. The tables use the symbols of the model's equations."""

    def rows(name, **where):
        with (folder / f"{name}.csv").open(encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if where.items() <= row.items()]

    settings = {row["key"]: row["value"] for row in rows("settings")}
    steps, first_year = int(settings["steps_per_year"]), int(settings["first_year"])
    stocks = {
        row["stock"]: {
            "growth_rate": float(row["r"]),
            "carrying_capacity": float(row["K"]),
            "initial_biomass_ratio": float(row["b0"]),
            "season_strength": float(row["kappa"]),
            "season_peak": float(row["phi"]),
            "inaccessible_rise": float(row["gamma"]),
            "price": float(row["price"]),
            "exported": row.get("exported") == "1",
        }
        for row in rows("stocks")
    }
    tactics = {}
    for row in rows("tactics"):
        links = rows("catchability", tactic=row["tactic"])
        tactics[row["tactic"]] = {
            "kind": row["kind"],
            "trips_per_step": float(row["trips_per_step"]),
            "trip_cost": float(row["cost"]),
            "opportunity_income": float(row["opportunity_income"]),
            "catchability": {link["stock"]: float(link["q"]) for link in links},
            "inaccessible_share": {
                link["stock"]: float(link["alpha"]) for link in links if float(link["alpha"])
            },
        } | ({"stratum": row["stratum"]} if row["stratum"] else {})
    fleets = {
        row["fleet"]: {
            "tactics": [link["tactic"] for link in rows("fleet_tactics", fleet=row["fleet"])],
            "units": [
                [int(size["year"]) + (int(size["step"]) - 1) / steps, float(size["units"])]
                for size in rows("fleet_sizes", fleet=row["fleet"])
            ],
            "sensitivity": float(row["beta"]),
            "inertia": float(row["inertia"]),
        }
        for row in rows("fleets")
    }
    return {
        "model": "multifleet",
        "first_year": first_year,
        "years": int(settings["last_year"]) - first_year + 1,
        "currency": settings["money_unit"],
        "parameters": {
            "steps_per_year": steps,
            "recency_weight": float(settings["recency_weight"]),
            "strata": [row["stratum"] for row in rows("strata")],
            "stocks": stocks,
            "tactics": tactics,
            "fleets": fleets,
        },
    }


def atauro_scenario(outside_data):
    """Atauro, Timor-Leste, 2019 to 2023: one fleet, `f`, and a tactic and stratum for each gear.

    Masses are in tonnes, but of *sampled* landings: the fleet's size is each month's number of
    sampled landings, so the carrying capacities and biomasses are scales, not real stocks.
    """
    return scenario_from_tables(outside_data / "atauro" / "atauro-model")
