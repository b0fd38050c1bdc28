"""The cohort model, against plain NumPy and against PySD."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import halieut
from benchmarks.baselines import cohort_numpy, cohort_vensim
from benchmarks.measuring import Measure, fresh_run, once, ratios, seconds
from halieut.core.calendar import days_between

CLOSED = days_between("10-15", "12-15")


def _against_pysd(crab: halieut.Scenario) -> Measure:
    fixed, series = crab.edit(parameters={"entry_rule": "fixed"}), {}
    with tempfile.TemporaryDirectory() as folder:
        model = cohort_vensim.load(fixed.parameters, fixed.years, CLOSED, Path(folder))
        theirs = once(lambda: series.update(model.run(return_columns=["biomass", "catch"])))
    data = halieut.run(fixed).data
    np.testing.assert_allclose(data["biomass"].values.ravel(), series["biomass"], rtol=1e-9)
    np.testing.assert_allclose(data["catch"].sum("gear").values.ravel(), series["catch"], rtol=1e-9)
    ours = seconds(fresh_run(fixed), 21)
    return Measure(
        "crab, fixed fleet: PySD over `halieut.run`",
        [theirs / time for time in ours],
        "×",
        at_least=3000,
    )


def measures() -> Iterator[Measure]:
    strategies = halieut.load("boeny-crab")
    crab = strategies.variant(strategies.name)
    century, parameters = crab.edit(years=100), crab.parameters

    run = fresh_run(crab)

    def plain() -> dict[str, np.ndarray]:
        return cohort_numpy.run(parameters, crab.years, CLOSED)

    for name, series in plain().items():
        ours = halieut.run(crab).data[name].values.squeeze()
        np.testing.assert_allclose(ours, series, atol=1e-12 * np.abs(series).max())
    yield Measure(
        "crab: plain NumPy over `halieut.run`",
        ratios(plain, run, 21),
        "×",
        at_least=50,
    )
    yield Measure(
        "crab: the same, with `Result.data` built",
        ratios(plain, lambda: run().data),
        "×",
    )
    yield Measure(
        "crab: eight strategies, to the annual table",
        seconds(lambda: halieut.compare(strategies).annual),
        "s",
        at_most=0.2,
    )
    yield Measure(
        "crab: 100 years over 10",
        ratios(fresh_run(century), run),
        "×",
        at_most=12,
    )
    yield _against_pysd(crab)
