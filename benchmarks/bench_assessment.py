"""The dynamic fit against the same likelihood in SciPy, and the state-space fit."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from benchmarks.measuring import Measure, ratios, seconds
from halieut.assessment.closed_loop import estimate
from halieut.assessment.dynamic import fit_on_catch
from halieut.assessment.options import Options
from halieut.assessment.search import bootstrap
from halieut.assessment.state_space.estimates import Stock
from halieut.assessment.state_space.method import as_fit
from halieut.assessment.state_space.model import Model, Observed
from halieut.assessment.state_space.priors import assumptions
from halieut.assessment.state_space.search import search

YEARS = 30


def stock() -> tuple[np.ndarray, np.ndarray]:
    """The catch and index of a Schaefer stock that is fished down, then let up."""
    rates = np.interp(range(YEARS), [0, 16, YEARS], [0.04, 0.36, 0.1])
    biomass = [1000.0]
    for rate in rates[:-1]:
        biomass.append(biomass[-1] * (1 + 0.4 * (1 - biomass[-1] / 1000) - rate))
    return rates * biomass, np.random.default_rng(0).lognormal(0, 0.15, YEARS) * biomass


def scipy_msy(catch: np.ndarray, index: np.ndarray) -> float:
    """One start of Nelder-Mead, with q and the variance in closed form."""
    catches, logs = catch[:-1].tolist(), np.log(index)

    def loss(point: np.ndarray) -> float:
        r, k = np.exp(point).tolist()
        biomass = [k]
        for taken in catches:
            biomass.append(max(biomass[-1] * (1 + r - r * biomass[-1] / k) - taken, 1e-6))
        return YEARS / 2 * np.log(np.var(logs - np.log(biomass)))

    best = minimize(loss, np.log([0.3, 10 * catch.max()]), method="Nelder-Mead")
    return np.exp(best.x).prod() / 4


def state_space_fit(catch: np.ndarray, index: np.ndarray):
    """One start, with the intervals of every estimate and of the whole history."""
    priors = assumptions(Options(model="pella-tomlinson"), ["index"]).terms
    model = Model(Observed.of(catch), (Observed.of(index),), priors)
    fit = as_fit(Stock(model, search(model, next(model.starts(1)))), ("index", "catch"), catch)
    assert fit.converged
    return fit


def cycling_stock(years: int) -> tuple[np.ndarray, np.ndarray]:
    """The catch and index of a noisy Schaefer stock whose fishing has a 25-year cycle."""
    generator, biomass = np.random.default_rng(0), [800.0]
    rates = 0.2 * np.exp(-0.7 * np.cos(np.arange(years) * 2 * np.pi / 25))
    rates *= generator.lognormal(0, 0.1, years)
    for rate in rates[:-1]:
        growth = 0.5 * (1 - biomass[-1] / 1000) - rate + generator.normal(0, 0.05)
        biomass.append(biomass[-1] * np.exp(growth))
    errors = generator.lognormal(0, 0.1, (2, years))
    return rates * biomass * errors[0], biomass * errors[1]


def state_space_measures() -> Iterator[Measure]:
    albacore = Path(os.environ.get("HALIEUT_TEST_DATA", ""), "stocks", "pol_albacore.csv")
    if albacore.exists():  # its licence keeps it out of the project
        name, data = "albacore", pd.read_csv(albacore)[["catch", "index"]].to_numpy().T
        np.testing.assert_allclose(state_space_fit(*data).loss, 2.065494, atol=1e-3)
    else:
        name, data = "23 simulated years", cycling_stock(23)
    yield Measure(
        f"assessment: a state-space fit of {name}, one start with intervals",
        seconds(lambda: state_space_fit(*data)),
        "s",
        at_most=0.1,
    )
    long, short = cycling_stock(400), cycling_stock(50)
    yield Measure(
        "assessment: a state-space fit's time per year, at 400 years over that at 50",
        [r / 8 for r in ratios(lambda: state_space_fit(*long), lambda: state_space_fit(*short), 5)],
        "×",
        at_most=1.5,
    )


def measures() -> Iterator[Measure]:
    yield from state_space_measures()
    catch, index = stock()
    fit = fit_on_catch(catch, index)
    np.testing.assert_allclose(fit.estimates()[0]["msy"], scipy_msy(catch, index), rtol=1e-4)
    for name, shape in (("Schaefer", 2.0), ("Fox", 1.0)):
        times = seconds(lambda shape=shape: fit_on_catch(catch, index, shape), trials=31)
        yield Measure(
            f"assessment: a {name} fit of 30 years, every start",
            [1000 * time for time in times],
            "ms",
            at_most=5,
        )
    yield Measure(
        "assessment: one start in SciPy over all of ours",
        ratios(lambda: scipy_msy(catch, index), lambda: fit_on_catch(catch, index), trials=31),
        "×",
        at_least=1,
    )
    yield Measure(
        "assessment: 1,000 bootstraps",
        seconds(lambda: bootstrap(fit.problem, fit.found, 1000, seed=0)),
        "s",
        at_most=2,
    )
    yield Measure(
        "assessment: 3,000 fits, as a harvest rule makes them",
        seconds(lambda: [estimate(catch, index, "dynamic", "schaefer") for _ in range(3000)], 3),
        "s",
        at_most=30,
    )
