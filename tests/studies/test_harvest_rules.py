"""Harvest rules in a closed loop."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import halieut
from halieut.files.examples import example_names
from halieut.reports.findings import Findings
from halieut.reports.risks import risk_listing
from halieut.studies.ranking import Ranking

KNOWN = {"rule": "hockey_stick", "estimator": "known", "bmsy": 500, "fmsy": 0.5}


def managed(years=40, replicates=1, **rule):
    """A Schaefer stock with an MSY of 250 at 500 t, and a fleet that could take far more."""
    stock = halieut.load("textbook-schaefer:msy-effort")
    policy = {"kind": "harvest_rule", "tonnes": 150} | rule
    return stock.edit(
        years=years, replicates=replicates, parameters={"effort": 300}, policies=[policy]
    )


def series(scenario):
    result = halieut.run(scenario)
    return (
        values.values.squeeze()
        for values in (result.data["quota"], result.yearly("biomass"), result.yearly("catch"))
    )


def test_with_perfect_observation_the_hockey_stick_leads_to_bmsy():
    # A much larger fleet would take its quota in a rush, and the yearly swing would cost 1%.
    scenario = managed(**KNOWN).edit(parameters={"effort": 110})
    _quota, biomass, catch = series(scenario)
    assert (biomass[-1], catch[-1]) == pytest.approx((500, 250), rel=1e-3)
    assert halieut.run(scenario.edit(policies=[])).annual["biomass"].iloc[-1] == pytest.approx(450)


def test_the_hockey_stick_cuts_then_stops_fishing():
    quota, biomass, _catch = series(
        managed(**KNOWN, from_year=3, trigger=1, limit=0.5, fmsy_share=0.8)
    )
    share = np.clip((biomass[1:-1] / 500 - 0.5) / 0.5, 0, 1)
    assert np.isnan(quota[:2]).all()
    assert {0, 1} < set(share)
    assert_allclose(quota[2:], share * 0.4 * biomass[1:-1])


def test_an_index_target_is_reached():
    _quota, biomass, _catch = series(
        managed(120, rule="index_target", target=0.8, gain=0.3, window=1)
    )
    assert biomass[-1] == pytest.approx(0.8 * biomass[0], rel=1e-3)


def test_the_quota_follows_the_trend_after_a_delay():
    quota, biomass, _catch = series(managed(8, rule="index_slope", window=2, gain=0.5, delay=2))
    assert_allclose(quota[:3], 150)
    assert_allclose(quota[3:] / quota[2:-1], (biomass[1:-2] / biomass[:-3]) ** 0.5)


def test_the_yearly_change_is_limited():
    quota, _biomass, _catch = series(managed(**KNOWN, max_change=0.1))
    assert_allclose(quota[:4], 150 * 1.1 ** np.arange(4))
    assert np.abs(quota[1:] / quota[:-1] - 1).max() <= 0.1 + 1e-12


def test_errors_have_the_size_asked_for():
    quota, _biomass, catch = series(
        managed(400, rule="constant_catch", tonnes=50, implementation_error=0.2)
    )
    assert (np.mean(catch / quota), np.log(catch / quota).std()) == pytest.approx(
        (1, 0.2), abs=0.025
    )
    quota, biomass, _catch = series(managed(400, **KNOWN, fmsy_share=0.1, index_error=0.1))
    assert np.log(quota[1:] / biomass[:-1]).std() == pytest.approx(0.1, abs=0.012)


@pytest.mark.parametrize(
    "estimator", ["dynamic", pytest.param("state-space", marks=pytest.mark.slow)]
)
def test_a_yearly_assessment_holds_the_stock_near_bmsy(estimator):
    rule = {"rule": "hockey_stick", "estimator": estimator, "index_error": 0.05, "max_change": 0.2}
    _quota, biomass, catch = series(managed(30, 3, **rule, tonnes=240))
    assert biomass[:, -10:].mean() == pytest.approx(500, rel=0.3)
    assert catch[:, -10:].mean() > 200


def test_a_failed_assessment_keeps_the_quota_and_is_counted():
    result = halieut.run(managed(12, rule="hockey_stick", tonnes=0))  # no catch, nothing to learn
    assert not result.data["quota"].any()
    assert_allclose(result.data["assessment_failed"].values.ravel(), [np.nan] * 8 + [1] * 4)
    assert "Many assessments failed" in dict(Findings(Ranking(result)).sentences())
    listing = risk_listing(Findings(Ranking(result)))
    assert (listing.headings[-1], listing.rows[0][-1]) == ("Failed assessments", "4 of 4")


@pytest.mark.parametrize("name", example_names())
def test_every_model_follows_a_rule_even_in_pieces(name, tmp_path):
    scenario = halieut.load(name).edit(years=4, replicates=1, policies=[])
    tonnes = 0.3 * halieut.run(scenario).annual["catch"][0]
    rule = {
        "kind": "harvest_rule",
        "rule": "index_target",
        "tonnes": tonnes,
        "index_error": 0.2,
        "max_change": 0.2,
    }
    scenario = scenario.edit(policies=[rule])
    whole, simulation = halieut.run(scenario), halieut.Simulation(scenario)
    while not simulation.finished:
        simulation.advance(scenario._calendar.steps_per_year // 2 + 1)
    xr.testing.assert_identical(simulation.result().data, whole.data)
    quota, binding = whole.data["quota"].values.ravel(), whole.annual["binding"] == "harvest_rule"
    assert binding[0]
    assert len(set(quota)) > 1
    assert_allclose(whole.annual["catch"][binding], quota[binding])
    assert halieut.load(halieut.save(whole, tmp_path / "out")) == whole.scenario


@pytest.mark.parametrize(
    "keys, message",
    [
        ({"rule": "constant_catch", "gain": 2}, "gain: This value would be ignored"),
        ({"rule": "index_slope", "fewest_years": 9}, "fewest_years: This value would be ignored"),
        ({"rule": "hockey_stick", "estimator": "known"}, "bmsy: This value is needed"),
        ({"rule": "hockey_stick", "limit": 0.6}, "limit: This must be below"),
    ],
)
def test_a_bad_rule(keys, message):
    with pytest.raises(halieut.InputError, match=message):
        managed(**keys)


def test_a_quota_that_is_not_reached_does_not_ratchet_up():
    scenario = managed(20, rule="index_target", target=0.3).edit(parameters={"effort": 40})
    annual = halieut.run(scenario).annual
    assert annual["quota"].max() < 4 * annual["catch"].max()
