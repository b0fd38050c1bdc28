"""The surplus model against what can be worked out by hand."""

import math

import numpy as np
import pytest
from pytest import approx

import halieut


@pytest.mark.parametrize("effort", [0, 60, 300, 20_000])
def test_the_logistic_solution(textbook, effort):
    annual = textbook({"effort": effort, "initial_biomass_ratio": 0.3}, years=1)
    rate = 1 - 0.005 * effort
    assert annual["biomass"][0] == approx(1000 * math.log1p(0.3 * math.expm1(rate) / rate), 1e-5)


@pytest.mark.parametrize("m", [0.5, 1, 2, 4])
def test_the_effort_at_msy_gives_msy(textbook, m):
    bmsy = 1000 * (1 / math.e if m == 1 else m ** (-1 / (m - 1)))
    last = textbook({"shape": m, "effort": 1 / m / 0.005}, years=100).iloc[-1]
    assert (last.catch, last.msy, last.biomass) == approx((bmsy / m, bmsy / m, bmsy))
    assert (last.b_over_bmsy, last.f_over_fmsy) == approx((1, 1))
    assert (last.effort_msy, last.two_thirds_effort_msy) == approx((200 / m, 400 / 3 / m))


def test_the_shape_is_continuous_through_fox(textbook):
    fox = textbook({"shape": 1}).select_dtypes("number")
    for m in (1 - 1e-12, 1 + 1e-12):
        np.testing.assert_allclose(textbook({"shape": m})[fox.columns], fox, rtol=1e-6)


def test_gordon_and_schaefer(textbook):
    last = textbook({"driver": "open_access", "effort": 50}, years=300).iloc[-1]
    assert (last.effort, last.open_access_effort, last.biomass) == approx((160, 160, 200))
    assert last.profit == approx(0, abs=1e-6)
    assert (last.effort_mey, last.mey) == approx((80, 240), 1e-6)


@pytest.mark.parametrize(
    "policy",
    [{"kind": "landing_tax", "per_tonne": 2 / 3}, {"kind": "licence_fee", "per_fisher": 2}],
)
def test_the_right_charge_takes_open_access_to_mey(textbook, policy):
    last = textbook({"driver": "open_access", "effort": 50}, years=400, policies=[policy]).iloc[-1]
    assert (last.effort, last.rent) == approx((80, 160), 1e-5)


def test_a_licence_cap_holds_open_access_back(textbook):
    cap = {"kind": "licence_cap", "fishers": 45}
    parameters = {"driver": "open_access", "effort": 50, "effort_per_fisher": 2}
    last = textbook(parameters, policies=[cap]).iloc[-1]
    assert (last.effort, last.fishers, last.binding) == (approx(90), approx(45), "licence_cap")


def test_a_change_of_effort_restarts_open_access(textbook):
    changes = [{"year": 3, "set": {"effort": 10}}]
    annual = textbook({"driver": "open_access", "effort": 50, "entry_rate": 0}, changes=changes)
    assert list(annual["effort"][:4]) == approx([50, 50, 10, 10])


def test_a_given_catch_is_taken_while_the_stock_can_give_it(textbook):
    light = textbook({"driver": "catch", "catch": 160}, years=60)
    assert list(light["catch"]) == approx([160] * 60, 1e-10)
    assert (light["biomass"].iloc[-1], light["effort"].iloc[-1]) == approx((800, 40))
    heavy = textbook({"driver": "catch", "catch": 400}, years=300)
    assert heavy["catch"].iloc[-1] == approx(0)
    assert heavy["effort"].max() == approx(5 / 0.005)


def test_biomass_out_of_reach(textbook):
    last = textbook({"inaccessible_biomass": 300, "effort": 250}, years=60).iloc[-1]
    assert (last.biomass, last.catch, last.effort_msy) == approx((500, 250, 250))
    last = textbook({"inaccessible_biomass": 600, "effort": 100_000}, years=5).iloc[-1]
    assert (last.catch, last.msy) == approx((240, 240), 1e-3)
    assert math.isnan(last.effort_msy)


def test_the_maximum_average_yield_is_the_mean_of_long_runs(textbook):
    # In the diffusion limit it is K (r − σ²/2)² / 4r, at an effort of (r − σ²/2) / 2q.
    annual = textbook({"production_sd": 0.3, "effort": 95.5}, years=1000, replicates=10)
    assert annual["max_average_yield"][0] == approx(250 * 0.955**2, 0.005)
    assert annual["catch"].mean() == approx(annual["max_average_yield"][0], 0.02)


def test_each_replicate_takes_its_factors(textbook):
    annual = textbook({"replicate_factors": {"growth_rate": [0.5, 2]}}, years=1, replicates=3)
    assert list(annual["msy"]) == approx([125, 500, 125])


def test_fishers_are_left_empty_unless_they_can_be_counted(textbook):
    assert textbook(remove=["effort_per_fisher"])["fishers"].isna().all()
    with pytest.raises(halieut.InputError, match="licence_fee counts fishers"):
        textbook(remove=["effort_per_fisher"], policies=[{"kind": "licence_fee", "per_fisher": 1}])


@pytest.mark.parametrize(
    "parameters, message",
    [
        ({"driver": "open_access"}, "effort: Under open access"),
        ({"driver": "open_access", "effort": 1, "price": 0}, "price: Open access"),
        ({"catch": 100}, "catch: This value would be ignored"),
        ({"effort": 1e9}, "same unit of effort"),
        ({"inaccessible_biomass": 1000}, "below carrying_capacity"),
        ({"replicate_factors": {"shape": [1], "growth_rate": [1, 2]}}, "same length"),
        ({"replicate_factors": {"shape": [100]}}, "above 20"),
    ],
)
def test_values_that_do_not_fit_together(textbook, parameters, message):
    with pytest.raises(halieut.InputError, match=message):
        textbook(parameters)


@pytest.mark.parametrize("m", [0.01, 20])
def test_extreme_values_stay_finite(textbook, m):
    parameters = {"shape": m, "growth_rate": 20, "initial_biomass_ratio": 5, "effort": 200_000}
    annual = textbook(parameters, years=3)
    assert (annual[["biomass", "catch"]] >= 0).all(axis=None)
