"""Each policy in the cohort model."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import halieut

YEAR_CATCH = 1000 * (1 - 0.999**365)


def under(crab, *policies, **parameters):
    return halieut.run(crab.edit(policies=policies, parameters=parameters))


def test_a_closure_stops_effort_but_not_fixed_costs(clam):
    result = clam(
        {"other_fixed_cost": 50}, policies=[{"kind": "closure", "start": "12-01", "end": "01-31"}]
    )
    assert_allclose(result.annual["effort"], 10 * (365 - 62))
    assert_allclose(result.annual["cost"], 500)


def test_a_closure_may_concern_some_gears(crab):
    catch = under(crab, {"kind": "closure", "fleets": ["trap"]}).yearly("catch", "gear")
    assert not catch.sel(gear="trap").any()
    assert catch.drop_sel(gear="trap").all()


def test_effort_is_scaled_down_on_the_day_a_quota_is_met(clam):
    effort = clam(policies=[{"kind": "quota", "tonnes": 1.5}]).data["effort"].squeeze().values
    assert_allclose(effort[:, :3], [[10, 10 * 0.5 / 0.999, 0]] * 3)
    assert not effort[:, 3:].any()


def test_a_quota_is_exact_when_rates_are_scaled(clam):
    result = clam({"catchability": 0.5}, policies=[{"kind": "quota", "tonnes": 400}])
    assert_allclose(result.annual["catch"], 400)


def test_a_quota_of_nothing_closes_the_fishery(clam):
    annual = clam(policies=[{"kind": "quota", "tonnes": 0}]).annual
    assert not annual["effort"].any()
    assert set(annual["binding"]) == {"quota"}


def test_a_quota_on_sales(crab):
    annual = under(crab, {"kind": "quota", "tonnes": 500, "basis": "sales"}).annual
    assert_allclose(annual["sales"], 500)
    assert (annual["catch"] > 501).all()


@pytest.mark.parametrize("overall, by_gear", [(900, 50), (3, 0.5)], ids=["apart", "same day"])
def test_quotas_by_gear_and_overall_hold_together(crab, overall, by_gear):
    result = under(
        crab,
        {"kind": "quota", "tonnes": overall},
        {"kind": "quota", "tonnes": by_gear, "fleets": ["hook", "trap"]},
        {"kind": "quota", "tonnes": 1e6, "fleets": ["line"]},
    )
    assert_allclose(result.annual["catch"], overall)
    assert_allclose(result.yearly("catch", "gear").sel(gear=["hook", "trap"]).sum("gear"), by_gear)
    assert set(result.annual["binding"]) == {"quota (policies.1); quota (policies.2)"}


def test_a_minimum_size_with_partial_compliance(clam):
    policies = [{"kind": "min_size", "cm": 8, "compliance": 0.7}, {"kind": "min_size", "cm": 4}]
    data = clam(size_at_age=[[0, 1], [256, 17]], policies=policies).data.sel(year=1).squeeze()
    assert_allclose((data["catch"] / data["biomass"])[[47, 48, 111, 112]], [0, 3e-4, 3e-4, 1e-3])


def test_a_fixed_fleet_comes_back_when_a_cap_is_lifted(clam):
    annual = clam(
        policies=[{"kind": "licence_cap", "fishers": 4, "from_year": 2, "until_year": 2}]
    ).annual
    assert_allclose(annual["fishers"], [10, 4, 10])
    assert list(annual["binding"]) == ["", "licence_cap", ""]


def test_incumbents_keep_their_licences(crab):
    result = under(crab, {"kind": "licence_cap", "fishers": 4000})
    assert_allclose(result.annual["fishers"], [3892, 4000, 4000])
    assert (result.data["new_fishers"] >= 0).all()


def test_a_wide_cap_shares_out_what_a_narrow_one_leaves(crab):
    result = under(
        crab,
        {"kind": "licence_cap", "fishers": 2500},
        {"kind": "licence_cap", "fishers": 1000, "fleets": ["lift_net"]},
    )
    assert_allclose(result.annual["fishers"], 2500)
    assert (result.yearly("fishers", "gear").sel(gear="lift_net") <= 1000).all()


@pytest.mark.parametrize(
    "policy, paid",
    [
        ({"kind": "licence_fee", "per_fisher": 700}, 7000),
        ({"kind": "landing_tax", "per_tonne": 30}, 30 * YEAR_CATCH),
        ({"kind": "landing_tax", "per_tonne": -30}, -30 * YEAR_CATCH),
    ],
)
def test_charges_move_money_from_fishers_to_the_state(clam, policy, paid):
    free, charged = clam().annual, clam(policies=[policy]).annual
    assert_allclose(free["profit"] - charged["profit"], paid)
    assert_allclose(charged["public_revenue"], paid)
    assert_allclose(charged["rent"], free["rent"])


def test_charges_add_up_for_the_gears_they_name(crab):
    result = under(
        crab,
        {"kind": "landing_tax", "per_tonne": 10},
        {"kind": "landing_tax", "per_tonne": 5, "fleets": ["line"]},
    )
    rates = result.yearly("landing_tax", "gear") / result.yearly("catch", "gear")
    assert_allclose(rates.squeeze(), np.tile([10, 15, 10, 10, 10], (3, 1)))
