"""The paper's claims. Passing shows consistency: the assumed values were chosen for it."""

import numpy as np
import pytest

import halieut
from halieut.models.floodplain.published import plateau


def test_every_claim_holds_but_the_narrower_plateau_of_the_refuge():
    (reproduction,) = halieut.reproduce("niger-delta")
    assert reproduction.holds
    assert "not validation" in reproduction.note
    assert len(reproduction.figures) == 33
    assert [figure.label for figure in reproduction.figures if not figure.agrees] == [
        "fragmented-refuge: width of the plateau, over that with no refuge"
    ]


def test_our_own_figures_for_the_ramp():
    result = halieut.run("niger-delta")
    effort, catch = result.annual["effort"].to_numpy(), result.annual["catch"].to_numpy()
    np.testing.assert_allclose(effort, 1 + 3 * np.arange(40))
    np.testing.assert_allclose(catch[[3, 13, 23]], [56.3, 91.2, 77.1], rtol=0.02)
    np.testing.assert_allclose(plateau(effort, catch)[:3], [95.3, 18.4, 68.6], rtol=0.02)
    biomass = result.yearly("biomass", by="species").squeeze()
    last_seen = (biomass > 0).sum("year").values
    assert last_seen[2] < last_seen[1] < last_seen[0] < 40


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 6))
def test_households_level_off_whatever_the_luck(delta, seed):
    annual = halieut.run(delta.variant("fishers").edit(seed=seed)).annual.set_index("year")
    early, middle, late = (
        annual.loc[first:last, ["trips", "fishers", "income"]].mean()
        for first, last in ((1, 5), (21, 30), (41, 50))
    )
    assert 0.9 < late["trips"] / middle["trips"] < 1.1
    assert late["fishers"] > 1.1 * middle["fishers"]
    assert late["income"] < middle["income"] < early["income"] / 2
    assert annual["catch"].loc[10:].min() >= 0.85 * halieut.run(delta).annual["catch"].max()


@pytest.mark.slow
def test_the_unfished_cycle_lasts(delta):
    result = halieut.run(delta.variant("unfished").edit(years=200))
    biomass = result.data["biomass"].sum("habitat").squeeze()
    np.testing.assert_allclose(biomass[-1], biomass[0], rtol=0.01)
