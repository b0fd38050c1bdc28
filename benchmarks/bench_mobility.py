"""The mobility model."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import halieut
from benchmarks.baselines import mobility_mesa
from benchmarks.measuring import Measure, peak_megabytes, ratios
from halieut.models.mobility.published import means_by_year

SEEDS, REPLICATES = 16, 50
YEARS = [10, 37, 40, 60]


def crowd(fishers: int) -> halieut.Scenario:
    """A fixed fleet on 1,000 sites for 240 steps. At any size, a third of the turns fish."""
    sites = [
        {"name": f"s{i}", "zone": f"z{i // 100}", "carrying_capacity": 2000 + 16 * (i * 37 % 1000)}
        for i in range(1000)
    ]
    return halieut.load(
        {
            "model": "mobility",
            "years": 10,
            "parameters": {
                "sites": sites,
                "growth_rate": 0.1,
                "initial_fishers": fishers,
                "catchability": 120 / fishers,
                "trip_cost": 5e10 / fishers,
                "search_radius": 4,
                "reinvestment_rate": 0,
                "fixed_fleet": True,
                "initial_price": 100_000,
                "max_demand": 2e7,
                "price_sensitivity": 0.001,
                "price_adjustment": 0.001,
            },
        }
    )


def _gap_to_mesa(scenario: halieut.Scenario) -> float:
    """The widest gap between the two means, in standard errors, over 8 quantities in 4 years.

    A gap in % would not do: under the paper's rule, a year's profit varies by 40% between seeds.
    """
    document = scenario.to_dict()
    theirs = np.array([mobility_mesa.run(document, seed).loc[YEARS] for seed in range(SEEDS)])
    ours = means_by_year(scenario, REPLICATES).loc[YEARS].to_numpy()
    error = theirs.std(axis=0, ddof=1) * np.sqrt(1 / SEEDS + 1 / REPLICATES)
    return float((np.abs(ours - theirs.mean(axis=0)) / np.maximum(error, 1e-9)).max())


def measures() -> Iterator[Measure]:
    example = halieut.load("senegal-thiof")
    for name in ("open-border", "paper-rule"):
        gap = _gap_to_mesa(example.variant(name))
        yield Measure(f"thiof, {name}: widest gap to Mesa", [gap], "standard errors", at_most=4)
    thiof = example.variant(example.name)
    document = thiof.to_dict()
    yield Measure(
        "thiof: Mesa over `halieut.run`",
        ratios(lambda: mobility_mesa.run(document, 0), lambda: halieut.run(thiof)),
        "×",
        at_least=40,
    )
    million, tenth = crowd(1_000_000), crowd(100_000)
    yield Measure(
        "1,000 sites: a million fishers over 100,000",
        ratios(lambda: halieut.run(million), lambda: halieut.run(tenth), trials=3),
        "×",
        at_most=15,
    )
    code = "from benchmarks.bench_mobility import *; halieut.run(crowd(1_000_000)).annual"
    yield Measure(
        "1,000 sites: memory for a million fishers", [peak_megabytes(code)], "MB", at_most=1000
    )
    with tempfile.TemporaryDirectory() as folder:
        report = halieut.save(halieut.run(tenth), Path(folder, "out")) / "report.html"
        yield Measure("1,000 sites: the report", [report.stat().st_size / 1e6], "MB", at_most=2)
