"""What households do, and what is measured of them."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import halieut

TYPE = "fisher_types.households"


def run(scenario, **parameters):
    return halieut.run(scenario.edit(parameters=parameters))


def test_one_household_on_paper(pond):
    keys = {
        "fishing": "households",
        "catchability": 0,
        "species.carp.price": 1,
        "gears.net": {"price": 100, "lifetime": 10},
        "fisher_types.alone": {"arrivals": 1, "initial_cash": 335},
        "households": {"subsistence": 10, "effort_per_trip": 0.5, "reserve_weeks": 2},
    }
    data = pond(keys).squeeze()
    # A net in weeks 1 and 2 leaves 115: enough for a third, but not with the reserve of 20.
    assert list(data["gear_spending"][:4]) == [100, 100, 0, 0]
    assert list(data["trips"][:13]) == [2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 2, 0, 0]
    assert_allclose(data["effort"], data["trips"] / 2)
    # The nets are worn out after week 11, and the cash runs out in week 14.
    assert list(data["shortfall"][12:15]) == [0, 5, 0]
    assert list(data["fishers"][12:15]) == [1, 0, 0]


def test_sales_are_the_catch_at_each_species_price(fishers):
    result = run(fishers, **{"species.A.price": 0.5, "species.C.price": 3})
    value = result.yearly("catch", by="species") * [500, 1000, 3000]
    assert_allclose(result.yearly("revenue"), value.sum("species"))


def test_the_seed_sets_the_luck(fishers):
    first = halieut.run(fishers).data
    xr.testing.assert_identical(first, halieut.run(fishers).data)
    assert not first["trips"].equals(halieut.run(fishers.edit(seed=1)).data["trips"])


def test_gear_is_drawn_as_its_promise_squared(fishers):
    keys = {f"{TYPE}.fishers": 20_000, "gears.coarse_net.lifetime": 156, f"{TYPE}.arrivals": 0}
    simulation = halieut.Simulation(fishers.edit(years=1, parameters=keys))
    simulation.advance(1)
    trips = simulation.result().yearly("trips", by="gear").squeeze()
    assert trips.sum() == 40_000
    # The coarse net promises twice as much for its price.
    assert trips.sel(gear="coarse_net") / 40_000 == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize("exploration", [0.0, 0.2])
def test_fishers_learn_to_leave_empty_waters(fishers, exploration):
    keys = {"habitats.desert": {"kind": "river", "richness": 0}}
    result = run(fishers, **keys, **{"households.exploration": exploration})
    trips = result.yearly("trips", by="habitat").sel(year=3).squeeze()
    assert trips.sel(habitat="desert") / trips.sum() == pytest.approx(exploration / 3, abs=0.01)


def test_hearsay_spares_wasted_trips(fishers):
    def wasted(sharing):
        keys = {"habitats.desert": {"kind": "river", "richness": 0}}
        result = run(fishers, **keys, **{"households.information_sharing": sharing})
        return result.yearly("trips", by="habitat").sel(year=1, habitat="desert").item()

    assert wasted(1) < wasted(0.3) < wasted(0)


def test_no_trip_goes_to_a_forbidden_habitat(fishers):
    newcomer = {"arrivals": 10, "initial_cash": 300}
    keys = {
        "fisher_types.strangers": newcomer | {"plain_access": 0},
        "fisher_types.farmers": newcomer | {"habitats": ["plain"]},
    }
    change = {"year": 2, "step": 10, "set": {f"{TYPE}.habitats": ["river"]}}
    trips = halieut.run(fishers.edit(parameters=keys, changes=[change])).data["trips"]
    used = (trips.sum(["gear", "step"]) > 0).squeeze()
    assert used.sel(year=1).values.tolist() == [[True, True], [True, False], [False, True]]
    on_the_plain = trips.sel(fisher_type="households", habitat="plain").sum("gear").values.ravel()
    assert on_the_plain[52 + 8] > 0
    assert not on_the_plain[52 + 9 :].any()


def test_unequal_rights_make_unequal_sales(fishers):
    equal, unequal = (run(fishers, **{f"{TYPE}.plain_access": p}).annual for p in (1, 0.3))
    assert unequal["income_gini"][2] > equal["income_gini"][2]


def test_the_survey_of_idle_households(fishers):
    keys = {
        TYPE: {"fishers": 3, "arrivals": 0, "initial_cash": 110},
        "fisher_types.rich": {"fishers": 1, "arrivals": 0, "initial_cash": 140},
        "households.subsistence": 0,
    }
    data = run(fishers, **keys).data.squeeze()
    assert_allclose(data["wealth_gini"], 6 * 30 / 16 / (2 * 117.5))
    assert_allclose(data["wealth_percentiles"][0], [110, 110, 110, 117.5, 131])
    np.testing.assert_array_equal(data["rank_stability"], [np.nan, 1, 1])
    assert data["gear_diversity"].isnull().all()


def test_the_diversity_of_gear(fishers):
    data = halieut.run(fishers).data.squeeze()
    shares = data["gear_units"] / data["gear_units"].sum("gear")
    assert_allclose(data["gear_diversity"], 1 / (shares**2).sum("gear"))
    assert ((data["gears_per_fisher"] > 1) & (data["gears_per_fisher"] < 2)).all()
