"""The paper's claims, and the figures of separate implementations."""

import numpy as np
import pytest

import halieut
from benchmarks.baselines import mobility_mesa
from halieut.models.mobility.published import means_by_year


@pytest.fixture(scope="module")
def figures():
    return halieut.reproduce("senegal-thiof")[0].figures


def test_the_reference_table_is_matched(figures):
    rows = [figure for figure in figures if figure.label.startswith("Cross-check")]
    assert len(rows) == 4 * 8
    for row in rows:
        tolerance = 0.05 if row.label.endswith("Fishers") else 0.02
        assert row.ours == pytest.approx(row.published, rel=tolerance), row.label


def test_the_claims_that_fail_are_shown_as_such(figures):
    assert all(figure.agrees == figure.required for figure in figures)
    assert [figure.label.partition(" (")[0] for figure in figures if not figure.agrees] == [
        "Trips rise on opening",
        "Effort rises before the opening",
        "The home stock levels off",
        "The stocks abroad level off",
        "The price levels off",
    ]


def test_faster_growth_levels_off_by_the_end(thiof):
    means = means_by_year(thiof.edit(parameters={"growth_rate": 0.2}), 3)
    np.testing.assert_allclose(means.loc[60], means.loc[55], rtol=0.02)


def test_the_paper_s_table_to_the_letter_ruins_the_fishery(thiof):
    table = {"growth_rate": 0.2 / 24, "price_sensitivity": 1e-8}
    means = means_by_year(thiof.edit(parameters=table), 1)
    assert means["home_biomass"][60] + means["biomass_abroad"][60] < 0.01 * 200_000
    assert means["price"].is_monotonic_increasing
    assert means["price"][60] > 100 * 100_000


def test_a_closed_border_spares_the_stocks_abroad():
    result = halieut.run("senegal-thiof:closed-border")
    assert (result.data["biomass"].sel(zone=["mauritania", "guinea"]).sum("zone") == 110_000).all()


@pytest.mark.parametrize("variant", ["open-border", "paper-rule"])
def test_mesa_gives_the_same_numbers(variant):
    scenario = halieut.load("senegal-thiof").variant(variant)
    theirs = sum(mobility_mesa.run(scenario.to_dict(), seed) for seed in range(2)) / 2
    ours = means_by_year(scenario, 20)
    for years in (slice(5, 37), slice(45, 60)):
        np.testing.assert_allclose(ours.loc[years].mean(), theirs.loc[years].mean(), rtol=0.03)
