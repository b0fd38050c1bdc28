import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def simulated():
    """A stock that is fished down and let up again, with its true MSY."""

    def simulate(seed=0, *, years=30, sd=0.0, r=0.4, k=1000.0, m=2.0, first=1.0, peak=1.8):
        generator = np.random.default_rng(seed)
        load = np.interp(np.arange(years), [0, 0.55 * years, years], [0.2, peak, 0.5])
        load *= generator.lognormal(0, 0.1, years)
        biomass, rows = first * k, []
        for year in range(years):
            catch = load[year] * r / m * biomass
            rows.append((1990 + year, catch, 0.002 * biomass * generator.lognormal(0, sd)))
            growth = np.log(k / biomass) if m == 1 else (1 - (biomass / k) ** (m - 1)) / (m - 1)
            biomass += r * growth * biomass - catch
        table = pd.DataFrame(rows, columns=["year", "catch", "cpue"])
        table.attrs["next_biomass"] = biomass
        return table, r / m * k * (1 / np.e if m == 1 else m ** (-1 / (m - 1)))

    return simulate
