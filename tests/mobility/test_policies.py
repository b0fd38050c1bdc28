"""What each policy does, and how fishers respond."""

import numpy as np
import pytest

import halieut

TWO_TYPES = {"fisher_types": ["x", "y"], "initial_fishers": {"x": 30, "y": 10}}


@pytest.mark.parametrize("area", ["a", "s0"])
def test_fishers_move_off_a_closed_site_or_zone(coast, steps, area):
    reserve = {"kind": "closure", "areas": [area]}
    result = halieut.run(coast("ab", home_zones=["a"], policies=[reserve]))
    assert not steps(result, "catch_by_site", "site")[:, 0].any()
    assert (steps(result, "effort_by_site", "site")[1:, 1] == 10).all()


@pytest.mark.parametrize(
    "policy", [{"kind": "closure"}, {"kind": "quota", "tonnes": 0}], ids=lambda p: p["kind"]
)
def test_fishers_kept_ashore_wait(coast, steps, policy):
    result = halieut.run(coast("aa", years=2, max_moves=0, policies=[policy | {"until_year": 1}]))
    assert (steps(result, "fishers") == 10).all()
    assert list(steps(result, "effort")) == [0] * 24 + [10] * 24


def test_waiting_neither_adds_to_the_count_nor_clears_it(coast, steps):
    closure = {"kind": "closure", "start": "03-01", "end": "08-31"}
    result = halieut.run(coast("aa", steps_per_year=365, catchability=0, max_moves=100))
    assert np.argmax(steps(result, "exits")) == 100
    result = halieut.run(result.scenario.edit(policies=[closure]))
    assert np.argmax(steps(result, "exits")) == 100 + 184


def test_a_step_that_is_partly_closed_loses_that_share(coast, steps):
    closure = {"kind": "closure", "start": "01-01", "end": "01-05"}
    result = halieut.run(coast(initial_fishers=1, policies=[closure]))
    share = 1 - 5 / (365 / 24)
    assert steps(result, "effort")[0] == pytest.approx(share)
    assert steps(result, "catch")[0] == pytest.approx(5 * share)
    assert steps(result, "cost")[0] == pytest.approx(share)


def test_the_trip_that_meets_a_quota_is_cut_short(coast, steps):
    result = halieut.run(coast(catchability=0.1, policies=[{"kind": "quota", "tonnes": 145}]))
    assert list(steps(result, "catch")[:2]) == pytest.approx([145, 0])
    assert steps(result, "effort").sum() == pytest.approx(1.5)


def test_a_rule_for_one_type_spares_the_other(coast):
    policies = [
        {"kind": "quota", "tonnes": 50, "fleets": ["x"]},
        {"kind": "quota", "tonnes": 400},
        {"kind": "closure", "fleets": ["y"], "from_year": 2},
    ]
    result = halieut.run(coast(years=2, policies=policies, **TWO_TYPES))
    catch = result.yearly("catch", by="fisher_type").values[0, 0]
    np.testing.assert_allclose(catch, [[50, 350], [50, 0]])
    assert result.data["binding"].values[0, 0].tolist() == [[1, 1, 0], [1, 0, 0]]


def test_a_cap_takes_licences_away_in_proportion(coast, steps):
    cap = {"kind": "licence_cap", "fishers": 20.9}
    result = halieut.run(coast(policies=[cap], fixed_fleet=True, **TWO_TYPES))
    assert (steps(result, "effort", "fisher_type") == [15, 5]).all()
    assert steps(result, "exits").sum() == 20


def test_caps_hold_back_newcomers(coast, steps):
    caps = [
        {"kind": "licence_cap", "fishers": 100},
        {"kind": "licence_cap", "fishers": 12, "fleets": ["y"]},
    ]
    scenario = coast(policies=caps, reinvestment_rate=1e15, catchability=1e-3, **TWO_TYPES)
    fishers = steps(halieut.run(scenario), "fishers", "fisher_type")
    assert (fishers.sum(axis=1) == 100).all()
    assert (fishers[:, 1] <= 12).all()


def test_fees_and_taxes_go_from_fishers_to_the_state(coast):
    policies = [{"kind": "licence_fee", "per_fisher": 48}, {"kind": "landing_tax", "per_tonne": 7}]
    free, charged = (halieut.run(coast(policies=p)).annual.loc[0] for p in ([], policies))
    assert charged["public_revenue"] == pytest.approx(10 * 48 + 7 * free["catch"])
    assert charged["profit"] == pytest.approx(free["profit"] - charged["public_revenue"])


def test_a_tax_acts_as_a_lower_price(thiof):
    scenario = thiof.edit(years=3, changes=[], parameters={"fixed_price": True})
    taxed = halieut.run(scenario.edit(policies=[{"kind": "landing_tax", "per_tonne": 25_000}]))
    cheap = halieut.run(scenario.edit(parameters={"initial_price": 75_000}))
    columns = ["biomass", "catch", "fishers", "profit"]
    np.testing.assert_allclose(taxed.annual[columns], cheap.annual[columns])


def test_a_fee_raises_the_stock_at_which_fishing_stops(thiof):
    scenario = thiof.edit(years=10, changes=[], parameters={"fixed_price": True})
    fee = {"kind": "licence_fee", "per_fisher": 24 * 100_000}
    free, charged = (halieut.run(scenario.edit(policies=p)) for p in ([], [fee]))
    for result, tonnes in ((free, 400), (charged, 500)):  # (cost + threshold + fee) / (p q)
        home = result.yearly("biomass", by="zone").sel(zone="senegal", year=10).item()
        assert home == pytest.approx(9 * tonnes, rel=0.03)
    assert charged.annual["fishers"].iloc[-1] < free.annual["fishers"].iloc[-1]
