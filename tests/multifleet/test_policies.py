"""What each policy does to fleets that can switch tactics."""

import numpy as np
import pytest
import xarray as xr

import halieut

JUNE = {"kind": "closure", "start": "06-01", "end": "07-31"}


@pytest.fixture(scope="module")
def free(coast, data_of):
    return data_of(coast)


def test_a_closed_tactics_share_moves_at_once_in_proportion_to_the_logit(coast, free, data_of):
    closure = {"kind": "closure", "areas": ["a"], "from_year": 1975}
    shares = data_of(coast, policies=[closure])["shares"].sel(fleet="III", year=1975, step=1)
    usual = free["shares"].sel(fleet="III")
    before, now = usual.sel(year=1974, step=24).values, usual.sel(year=1975, step=1).values
    inertia = coast.parameters["fleets"]["III"]["inertia"]
    logit = (now - inertia * before) / (1 - inertia)
    expected = now[1:] + now[0] * logit[1:] / logit[1:].sum()
    np.testing.assert_allclose(shares, [0, *expected], rtol=1e-12)


def test_a_closure_names_strata_and_fleets(coast, data_of):
    closure = {"kind": "closure", "areas": ["lines_kayar"], "fleets": ["III"]}
    data = data_of(coast, policies=[closure])
    effort = data["effort_by_tactic"].sel(tactic=["e", "f", "h"])
    assert not effort.sel(fleet="III").any()
    assert effort.sel(fleet="II").all()
    np.testing.assert_allclose(data["shares"].sum("tactic"), 1, rtol=1e-12)


def test_a_partly_closed_step_loses_that_share_of_its_effort(coast, free, data_of):
    data = data_of(coast, policies=[{"kind": "closure", "start": "01-01", "end": "01-05"}])
    first = {"year": 1974, "step": 1}
    left = 1 - 5 / (365 / 24)
    xr.testing.assert_allclose(data["trips"].sel(first), left * free["trips"].sel(first))


def test_a_fleet_with_nothing_open_stays_ashore_and_keeps_its_habits(coast, data_of):
    alike = {"fleets.V.tactics": ["m", "o"], "fleets.V.inertia": 1 - 1e-12}
    data = data_of(coast, parameters=alike, policies=[JUNE]).sel(year=1974, fleet="V")
    assert not data["shares"].sel(step=12).any()
    assert data["not_fishing"].sel(step=12) == data["fishers"].sel(step=12)
    np.testing.assert_allclose(data["shares"].sel(step=16), data["shares"].sel(step=9), rtol=1e-9)
    assert data["catch_per_trip"].sel(step=12).isnull().all()


def test_a_quota_on_one_stock_turns_units_to_the_others(coast, free, data_of):
    quota = {"kind": "quota", "stocks": ["grouper"], "fleets": ["II", "III"], "tonnes": 500}
    data = data_of(coast, policies=[quota])
    catch = data["catch_by_stock"].sel(fleet=["II", "III"]).sum(("step", "fleet"))
    usual = free["catch_by_stock"].sel(fleet=["II", "III"]).sum(("step", "fleet"))
    np.testing.assert_allclose(catch.sel(stock="grouper"), 500, rtol=1e-12)
    assert (catch > usual).sel(stock="octopus").all()
    assert data["catch_by_stock"].sel(fleet="IV", stock="grouper", step=24).all()


@pytest.mark.parametrize("seed", range(20))
def test_overlapping_quotas_are_each_met_exactly_or_not_reached(coast, data_of, seed):
    """With few steps in a year, several quotas are met in the same one."""
    draw = np.random.default_rng(seed)
    steps = [1, 2, 4, 24][seed % 4]
    scenario = coast.edit(
        parameters={"steps_per_year": steps},
        changes=[{"year": 1974, "multiply": {"tactics.*.trips_per_step": 48 / steps}}],
    )
    usual, quotas = data_of(scenario)["catch_by_stock"].sel(year=1974), []
    for _quota in range(8):
        stocks = draw.choice(usual["stock"], draw.integers(1, 8), replace=False).tolist()
        fleets = draw.choice(usual["fleet"], draw.integers(2, 7), replace=False).tolist()
        tonnes = draw.uniform(0.3, 0.7) * float(usual.sel(stock=stocks, fleet=fleets).sum())
        quotas.append({"kind": "quota", "stocks": stocks, "fleets": fleets, "tonnes": tonnes})
    data = data_of(scenario, policies=[*quotas, JUNE | {"areas": ["t"]}])
    assert data["binding"].any()
    for quota, binding in zip(quotas, data["binding"].values.T, strict=False):
        counted = data["catch_by_stock"].sel(stock=quota["stocks"], fleet=quota["fleets"])
        catch = counted.sum(("step", "stock", "fleet")).values
        np.testing.assert_allclose(catch[binding], quota["tonnes"], rtol=1e-11)
        assert (catch[~binding] < quota["tonnes"]).all()


def test_a_quota_of_nothing_closes_the_tactics_that_catch_the_stock(coast, data_of):
    quota = data_of(coast, policies=[{"kind": "quota", "stocks": ["octopus"], "tonnes": 0}])
    closure = data_of(coast, policies=[{"kind": "closure", "areas": ["d", "j", "t"]}])
    xr.testing.assert_identical(quota.drop_dims("policy"), closure.drop_dims("policy"))
    assert quota["binding"].all()


def test_a_harvest_rule_sets_the_quota_of_its_stocks(coast, data_of):
    terms = {"stocks": ["octopus"], "tonnes": 600}
    rule = data_of(coast, policies=[{"kind": "harvest_rule", "rule": "constant_catch"} | terms])
    quota = data_of(coast, policies=[{"kind": "quota"} | terms])
    assert rule["binding"].all()
    xr.testing.assert_equal(rule["catch_by_stock"], quota["catch_by_stock"])


def test_a_licence_cap_shrinks_its_fleets_in_proportion(coast, free, data_of):
    cap = {"kind": "licence_cap", "fleets": ["I", "II"], "fishers": 250}
    units, usual = data_of(coast, policies=[cap])["fishers"], free["fishers"]
    capped = usual.sel(fleet=["I", "II"])
    xr.testing.assert_allclose(units.sel(fleet=["I", "II"]), 250 * capped / capped.sum("fleet"))
    xr.testing.assert_equal(units.sel(fleet="III"), usual.sel(fleet="III"))


def test_a_licence_fee_moves_money_and_nothing_else(coast, free, data_of):
    data = data_of(coast, policies=[{"kind": "licence_fee", "per_fisher": 24_000}])
    xr.testing.assert_equal(data["trips"], free["trips"])
    xr.testing.assert_allclose(data["public_revenue"], 1000 * free["fishers"])
    xr.testing.assert_allclose(data["profit"] + data["public_revenue"], free["profit"])


def test_a_landing_tax_acts_as_a_lower_price(coast, data_of):
    taxed = data_of(coast, policies=[{"kind": "landing_tax", "per_tonne": 20_000}])
    prices = {
        f"stocks.{name}.price": stock["price"] - 20_000
        for name, stock in coast.parameters["stocks"].items()
    }
    cheaper = data_of(coast, parameters=prices)
    for name in ("trips", "profit", "income_by_tactic"):
        xr.testing.assert_allclose(taxed[name], cheaper[name], rtol=1e-9)
    xr.testing.assert_allclose(taxed["public_revenue"], 20_000 * taxed["catch"])


def test_a_landing_tax_falls_on_its_fleets_alone(coast, free, data_of):
    tax = {"kind": "landing_tax", "per_tonne": 20_000, "fleets": ["V"]}
    first = {"year": 1974, "step": 1}
    change = (data_of(coast, policies=[tax])["effort"] - free["effort"]).sel(first)
    assert change.sel(fleet="V") < 0
    assert not change.drop_sel(fleet="V").any()


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ({"kind": "min_size", "cm": 10}, "min_size has no meaning"),
        ({"kind": "closure", "areas": ["u"]}, "non-fishing tactic cannot be closed"),
        ({"kind": "closure", "areas": ["line_kayar"]}, 'Did you mean "lines_kayar"'),
        ({"kind": "quota", "tonnes": 1, "stocks": ["cod"]}, '"cod" does not exist'),
    ],
)
def test_policies_without_a_meaning_are_refused(coast, policy, message):
    with pytest.raises(halieut.InputError, match=message):
        coast.edit(policies=[policy])


def test_a_closure_refuses_a_name_with_two_meanings(coast):
    strata = [*coast.parameters["strata"], "a"]
    scenario = coast.edit(parameters={"strata": strata, "tactics.b.stratum": "a"})
    with pytest.raises(halieut.InputError, match="both a tactic and a stratum"):
        scenario.edit(policies=[{"kind": "closure", "areas": ["a"]}])
