"""Policies, under imposed effort and with households."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import halieut
from halieut.core.calendar import days_between


def under(scenario, *policies):
    return halieut.run(scenario.edit(policies=list(policies)))


@pytest.fixture(scope="module")
def free(fishers):
    return halieut.run(fishers)


@pytest.mark.parametrize("effort", [3, 1e4, 1e9])
@pytest.mark.parametrize("share", [0.01, 0.9])
def test_a_quota_takes_the_effort_that_would_catch_it(pond, effort, share):
    tonnes = share * pond()["biomass"].values.max()
    data = pond({"gears.net.effort": effort}, policies=[{"kind": "quota", "tonnes": tonnes}])
    assert data["catch"].sum() == pytest.approx(tonnes, rel=1e-12)
    assert data["effort"].sum() == pytest.approx(-np.log(1 - share), rel=1e-9)


def test_a_gear_under_no_quota_takes_what_the_other_leaves(pond):
    biomass = pond()["biomass"].values.max()
    gears = {"gears.net.effort": 500, "gears.hook": {"selectivity": [[0, 1]], "effort": 52}}
    quota = {"kind": "quota", "tonnes": 0.3 * biomass, "fleets": ["net"]}
    week = pond(gears, policies=[quota]).squeeze().sel(step=1)
    efforts = week["effort"].values
    assert efforts[1] == 1
    assert_allclose(week["catch"], biomass * -np.expm1(-efforts.sum()) * efforts / efforts.sum())
    assert week["catch"][0] == pytest.approx(0.3 * biomass)


def test_a_size_limit_cuts_mortality_below_it(pond):
    biomass, net = pond()["biomass"].values.max(), {"gears.net.effort": 1}
    for cm, mortality in ((1, 1), (100, 0.3)):
        data = pond(net, policies=[{"kind": "min_size", "cm": cm, "compliance": 0.7}])
        assert data["catch"].sum() == pytest.approx(biomass * -np.expm1(-mortality))


def test_a_size_limit_equals_a_larger_mesh(delta):
    ramp = delta.variant("ramp").edit(years=3)
    mesh = ramp.edit(parameters={"gears.fine_net.selectivity": [[12, 0.5], [16, 1]]})
    limit = under(ramp, {"kind": "min_size", "cm": 12})
    xr.testing.assert_allclose(limit.data["catch"], halieut.run(mesh).data["catch"])


def test_imposed_effort_is_lost_in_a_reserve_but_households_move(delta, fishers, free):
    reserve = {"kind": "closure", "areas": ["plain"]}
    effort = under(delta.variant("ramp").edit(years=2), reserve).yearly("effort", by="habitat")
    assert_allclose(effort.squeeze(), [[0.5, 0], [2, 0]])
    trips = under(fishers, reserve).data["trips"].isel(year=0, step=0)
    assert trips.sel(habitat="plain").sum() == 0
    assert trips.sum() == free.data["trips"].isel(year=0, step=0).sum()


def test_households_stay_ashore_in_a_closed_season(fishers):
    data = under(fishers, {"kind": "closure", "start": "11-10", "end": "03-20"}).data
    closed = fishers._calendar.share_of_steps(days_between("11-10", "03-20"))
    catch, trips = (data[n].sum(set(data[n].dims) - {"step"}).values for n in ("catch", "trips"))
    np.testing.assert_array_equal(catch == 0, closed == 1)
    partly = (closed > 0) & (closed < 1)
    planned = trips[partly] / (1 - closed[partly])
    assert_allclose(planned, planned.round())


def test_nobody_buys_a_banned_gear(fishers):
    data = under(fishers, {"kind": "closure", "fleets": ["fine_net"]}).data
    assert (data["gear_units"] > 0).all("year").values.ravel().tolist() == [False, True]
    assert not data["gear_units"].sel(gear="fine_net").any()


def test_households_meet_several_quotas_exactly(fishers, free):
    first = free.yearly("catch", by=("species", "gear")).isel(year=0)
    of_b, in_all = (
        0.1 * float(first.sel(species="B", gear="fine_net").sum()),
        0.5 * float(first.sum()),
    )
    narrow = {"kind": "quota", "tonnes": of_b, "stocks": ["B"], "fleets": ["fine_net"]}
    result = under(fishers, narrow, {"kind": "quota", "tonnes": in_all, "basis": "sales"})
    catch = result.yearly("catch", by=("species", "gear"))
    assert result.data["binding"].all()
    assert_allclose(catch.sel(species="B", gear="fine_net"), of_b, rtol=1e-9)
    assert_allclose(result.annual["catch"], in_all, rtol=1e-9)
    assert_allclose(result.annual["revenue"], 1000 * in_all, rtol=1e-9)


def test_a_cap_turns_newcomers_away_and_then_sends_fishers_home(fishers):
    caps = [{"kind": "licence_cap", "fishers": n, "from_year": y} for n, y in ((70.5, 1), (30, 3))]
    result = under(fishers, *caps)
    assert list(result.annual["fishers"]) == [68, 70, 30]
    assert result.data["binding"].squeeze().values.T.tolist() == [[0, 1, 1], [0, 0, 1]]
    assert result.data["cash_taken"].sum() > 0


def test_a_cap_on_one_gear_limits_its_holders(fishers):
    one_each = fishers.edit(parameters={"households.gear_slots": 1})
    cap = {"kind": "licence_cap", "fishers": 5, "fleets": ["coarse_net"], "from_year": 2}
    result = under(one_each, cap)
    trips = result.data["trips"].sel(gear="coarse_net").sum("habitat").max("step").values.ravel()
    assert trips[0] > 10
    assert list(trips[1:]) == [10, 10]
    assert list(result.annual["fishers"]) == [68, 76, 84]


def test_a_fee_is_paid_once_by_each_fisher(fishers):
    result = under(fishers, {"kind": "licence_fee", "per_fisher": 26})
    assert_allclose(result.yearly("licence_fees"), 26 * result.yearly("fishers"))


def test_a_fee_on_one_gear_is_paid_by_its_holders(fishers):
    one_each = fishers.edit(parameters={"households.gear_slots": 1})
    result = under(one_each, {"kind": "licence_fee", "per_fisher": 52, "fleets": ["coarse_net"]})
    trips = result.yearly("trips", by="gear").sel(gear="coarse_net")
    assert_allclose(result.yearly("licence_fees"), trips / 2)


@pytest.mark.parametrize("per_tonne", [200, -200])
def test_a_tax_or_a_subsidy_acts_like_a_price(fishers, per_tonne):
    taxed = under(fishers, {"kind": "landing_tax", "per_tonne": per_tonne})
    priced = halieut.run(fishers.edit(parameters={"species.*.price": 1 - per_tonne / 1000}))
    assert_allclose(taxed.yearly("landing_tax"), per_tonne * taxed.yearly("catch"))
    assert_allclose(taxed.annual["profit"], priced.annual["profit"])


def test_policies_that_never_bind_leave_households_alone(fishers, free):
    result = under(
        fishers,
        {"kind": "quota", "tonnes": 1e14},
        {"kind": "closure", "from_year": 90_000},
        {"kind": "min_size", "cm": 0},
        {"kind": "min_size", "cm": 50, "compliance": 0},
        {"kind": "licence_cap", "fishers": 1e14},
        {"kind": "licence_cap", "fishers": 1e3, "fleets": ["fine_net"]},
        {"kind": "licence_fee", "per_fisher": 0},
        {"kind": "landing_tax", "per_tonne": 0},
    )
    xr.testing.assert_identical(result.data.drop_dims("policy"), free.data.drop_dims("policy"))
    assert not result.data["binding"].any()


@pytest.mark.parametrize("detail", ["yearly", "full"])
def test_a_run_of_households_in_pieces_equals_the_whole(fishers, detail):
    policies = [{"kind": "quota", "tonnes": 40}, {"kind": "licence_cap", "fishers": 70}]
    food = {"food_sd": 0.3, "food_autocorrelation": 0.5}
    scenario = fishers.edit(detail=detail, policies=policies, parameters=food)
    simulation, pieces = halieut.Simulation(scenario), np.random.default_rng(0)
    while not simulation.finished:
        simulation.advance(pieces.integers(1, 9))
    xr.testing.assert_identical(simulation.result().data, halieut.run(scenario).data)
