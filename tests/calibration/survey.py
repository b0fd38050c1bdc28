"""A synthetic landing survey of the Grande Côte, and the sets of parameters fitted to it."""

import numpy as np
import pandas as pd

import halieut
from halieut.core.variation import Variation
from halieut.studies.calibration.unknowns import read_unknowns

NOISE = {"trips": 0.15, "catch_per_trip": 0.30}
GROWTH, CAPACITY = "stocks.*.growth_rate", "stocks.*.carrying_capacity"
OTHERS = [
    "stocks.*.initial_biomass_ratio",
    "stocks.*.season_strength",
    "stocks.*.season_peak",
    "tactics.*.catchability.*",
    "tactics.*.trip_cost",
    "fleets.*.sensitivity",
    "fleets.*.inertia",
    "recency_weight",
]
UNOBSERVED = ["tactics.t.catchability"]


def truth():
    return halieut.load("grande-cote:baseline").edit(years=19)


def full_set(scenario):
    tactics = scenario.parameters["tactics"].values()
    sheltered = dict.fromkeys(stock for tactic in tactics for stock in tactic["inaccessible_share"])
    return [
        GROWTH,
        CAPACITY,
        *OTHERS,
        *(f"tactics.*.inaccessible_share.{stock}*" for stock in sheltered),
    ]


def survey(scenario, seed=None):
    """With a seed: times lognormal noise, and with 5% of the values missing."""
    data = halieut.run(scenario).data.squeeze(drop=True)
    table = pd.concat(
        [data[name].to_dataframe("value").reset_index().assign(variable=name) for name in NOISE],
        ignore_index=True,
    ).query("value > 0")
    if seed is None:
        return table
    luck = np.random.default_rng(seed)
    noisy = table.assign(
        value=table["value"] * np.exp(luck.normal(0, table["variable"].map(NOISE)))
    )
    return noisy[luck.random(len(noisy)) > 0.05]


def displaced(scenario, free, seed, sd=0.3):
    """The scenario with each free parameter moved on its search scale; and the true values."""
    unknowns = read_unknowns(scenario, free, UNOBSERVED, None)
    moves = np.random.default_rng(100 + seed).normal(0, sd, len(unknowns))
    values = [one.value(one.start + move) for one, move in zip(unknowns, moves, strict=True)]
    moved = Variation(scenario, [one.lever for one in unknowns]).checked(values)
    true = [
        one.value(one.start) / (value if one.lever.control.is_factor else 1)
        for one, value in zip(unknowns, values, strict=True)
    ]
    return moved, pd.Series(true, [one.name for one in unknowns])
