"""The crab fishery as a plain NumPy daily loop: vectorised over cohorts, sexes and gears.

It covers what the example uses, and is also an independent check of the kernel.
"""

from typing import Any

import numpy as np

LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
STARTS = np.cumsum(LENGTHS) - LENGTHS
MONTHS = np.repeat(np.arange(12), LENGTHS)


def by_age(p: dict[str, Any]) -> dict[str, np.ndarray]:
    """Tables by days since recruitment."""
    days = np.arange(p["recruitment_age"], p["max_age"] + 1)
    size = np.interp(days, *np.transpose(p["size_at_age"]))
    classes = list(p["size_classes"].values())
    size_class = np.searchsorted([c["from_cm"] for c in classes], size, side="right") - 1
    sold = np.array([sum(c["sold"].values()) for c in classes])[size_class]
    curves = [gear["catchability"] for gear in p["gears"].values()]
    return {
        "weight": np.array(
            [
                p["weight_coefficient"][s] * size ** p["weight_exponent"][s] / 1e6
                for s in ("male", "female")
            ]
        ),
        "maturity": np.interp(size, *np.transpose(p["maturity"]), left=0),
        "sold": sold,
        "value": sold * 1000 * np.array([c["price"] for c in classes])[size_class],
        "catchability": np.array(
            [np.interp(days, *np.transpose(q if isinstance(q, list) else [[0, q]])) for q in curves]
        ),
        "migrates": np.outer([0, 1], days > p["migration_age"]),
    }


def run(p: dict[str, Any], years: int, closed: np.ndarray) -> dict[str, np.ndarray]:
    """Daily series. `closed` marks the days of the year."""
    table, gears, types = by_age(p), list(p["gears"].values()), p["fisher_types"]
    units = np.array([g["units_per_fisher"] for g in gears])
    day_cost = np.array(
        [g["opportunity_cost"] + g["bait_cost"] * g["units_per_fisher"] for g in gears]
    )
    year_cost = np.array(
        [
            g["boat_price"] / g["boat_life"] + g["unit_depreciation"] * g["units_per_fisher"]
            for g in gears
        ]
    )
    fishers = first = np.array([[g["fishers"][t] for t in types] for g in gears])
    activity = np.array([g["activity"] for g in gears])[:, None] * [
        t["presence"] for t in types.values()
    ]
    recruits = p["recruits"] * np.array(p["recruitment_by_month"]) / 200
    migration = np.array(p["migration_by_month"]) / 100 / LENGTHS
    mortality, oldest = p["natural_mortality"] / 365, p["max_age"] - p["recruitment_age"]
    back = p["return_rate"] / max(1, mortality + p["return_rate"])
    stay_offshore = max(1 - mortality - p["return_rate"], 0)

    years_back, month = np.divmod(-1 - np.arange(p["initial_cohorts"]), 12)
    age = -years_back * 365 - STARTS[month]
    inshore = np.tile(
        recruits[month] * np.exp(-p["initial_mortality_factor"] * mortality * age), (2, 1)
    )
    offshore = np.zeros_like(inshore)
    out = {name: np.zeros((years, 365)) for name in ("biomass", "mature_biomass")}
    out |= {
        name: np.zeros((years, 365, len(gears))) for name in ("catch", "sales", "revenue", "profit")
    }
    for year in range(years):
        takings, effort = np.zeros(len(gears)), np.zeros_like(fishers)
        for day, month in enumerate(MONTHS):
            if day == STARTS[month]:
                age = np.append(0, age)
                inshore = np.insert(inshore, 0, recruits[month], axis=1)
                offshore = np.insert(offshore, 0, 0, axis=1)
            active = fishers * activity[:, :, month] * (not closed[day])
            gear_active = active.sum(axis=1)
            fishing = (gear_active * units)[:, None] * table["catchability"][:, age]
            leaving = migration[month] * table["migrates"][:, age]
            rates = mortality + fishing.sum(axis=0) + leaving
            exposed = inshore / np.maximum(rates, 1)
            weight = table["weight"][:, age]
            biomass = (inshore * weight).sum(axis=0)
            catch = fishing * (exposed * weight).sum(axis=0)
            revenue = catch @ table["value"][age]

            out["biomass"][year, day] = biomass.sum()
            out["mature_biomass"][year, day] = biomass @ table["maturity"][age]
            out["catch"][year, day] = catch.sum(axis=1)
            out["sales"][year, day] = catch @ table["sold"][age]
            out["revenue"][year, day] = revenue
            out["profit"][year, day] = (
                revenue - gear_active * day_cost - fishers.sum(axis=1) * year_cost / 365
            )
            takings += np.divide(
                revenue, gear_active, out=np.zeros(len(gears)), where=gear_active > 0
            )
            effort += active

            inshore = inshore - exposed * rates + offshore * back
            offshore = offshore * stay_offshore + exposed * leaving
            age = age + 1
            if age[-1] > oldest:
                age, inshore, offshore = age[:-1], inshore[:, :-1], offshore[:, :-1]
        if p["entry_rule"] == "power":
            entrants = (takings[:, None] * effort / effort.sum(axis=1, keepdims=True)) ** p[
                "entry_exponent"
            ]
            fishers = np.minimum(fishers + entrants, p["fisher_ceiling"] * first)
    return out
