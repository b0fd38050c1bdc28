"""The dynamic fit, against the same likelihood minimised by SciPy."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import minimize

from benchmarks.measuring import Measure, ratios, seconds
from halieut.assessment.closed_loop import estimate
from halieut.assessment.dynamic import fit_on_catch
from halieut.assessment.search import bootstrap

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


def measures() -> Iterator[Measure]:
    catch, index = stock()
    fit = fit_on_catch(catch, index)
    np.testing.assert_allclose(fit.estimates()[0]["msy"], scipy_msy(catch, index), rtol=1e-4)
    for name, shape in (("Schaefer", 2.0), ("Fox", 1.0)):
        times = seconds(lambda shape=shape: fit_on_catch(catch, index, shape), trials=31)
        yield Measure(
            f"assessment: a {name} fit of 30 years, ten starts",
            [1000 * time for time in times],
            "ms",
            at_most=5,
        )
    yield Measure(
        "assessment: one start in SciPy over our ten",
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
