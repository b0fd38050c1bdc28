"""Cases whose answer can be worked out by hand."""

import numpy as np
import pytest
import xarray as xr
from scipy.stats import chisquare

import halieut
from halieut.models.mobility import model

BARREN = {"initial_biomass": 0}


def test_one_site_settles_where_growth_equals_catch(coast, steps):
    result = halieut.run(coast(years=20, fixed_fleet=True, fixed_price=True))
    escaping = (1 - 0.005) ** 10  # each fisher leaves less for the next
    biomass = 1000 * (1 - (1 / escaping - 1) / 0.2)
    assert steps(result, "biomass")[-1] == pytest.approx(biomass, rel=1e-12)
    assert steps(result, "catch")[-1] == pytest.approx(0.2 * biomass * (1 - biomass / 1000))


def test_the_price_settles_where_demand_equals_catch(coast, steps):
    result = halieut.run(coast(years=40, fixed_fleet=True, price_adjustment=1))
    catch = steps(result, "catch")[-1]
    assert steps(result, "demand")[-1] == pytest.approx(catch, rel=1e-9)
    assert steps(result, "price")[-1] == pytest.approx((500 / catch - 1) / 0.1, rel=1e-9)


def test_the_first_step_by_hand(coast, steps):
    result = halieut.run(
        coast(
            sites={0: {"initial_biomass": 500, "surcharge": 2}},
            initial_fishers=2,
            catchability=0.1,
            trip_cost=100,
            reinvestment_rate=0.1,
            price_adjustment=0.5,
        )
    )
    catch = 55 + 49.5
    profit = 100 * catch - 2 * 300
    expected = {
        "catch": catch,
        "biomass": 550 - catch,
        "profit": profit,
        "fishers": 2 + round(0.1 * profit / 100),
        "demand": 500 / 11,
        "price": 100 + 0.5 * (500 / 11 - catch),
    }
    assert {name: steps(result, name)[0] for name in expected} == pytest.approx(expected)


def test_a_gain_at_the_threshold_is_enough(coast, steps):
    scenario = coast(catchability=0.5, profit_threshold=100 * 250 - 1, fixed_fleet=True)
    assert steps(halieut.run(scenario), "effort")[0] == 2


def test_losses_drive_fishers_out(coast, steps):
    scenario = coast(
        initial_fishers=100, catchability=0, profit_threshold=-5, reinvestment_rate=0.1
    )
    assert list(steps(halieut.run(scenario), "fishers")[:3]) == [90, 81, 73]
    reluctant = halieut.run(scenario.edit(parameters={"exit_cost": 1}))
    assert steps(reluctant, "fishers")[0] == 95
    assert steps(reluctant, "cost")[0] == 100 + 5


@pytest.mark.parametrize(
    ("zones", "parameters", "last_step", "moves"),
    [
        ("aaa", {}, 4, 30),
        ("aaa", {"retry_same_step": True}, 1, 30),
        ("a", {}, 4, 0),  # nowhere to go: they stay, and count a move
        ("aaa", {"max_moves": 0}, 1, 0),
        ("aaa", {"exit_cost": 2}, 6, 50),
        ("aaa", {"exit_cost": 2, "retry_same_step": True}, 3, 50),
    ],
)
def test_fishers_leave_after_their_fruitless_moves(
    coast, steps, zones, parameters, last_step, moves
):
    result = halieut.run(coast(zones, catchability=0, **parameters))
    assert list(steps(result, "fishers")[:last_step]) == [10] * (last_step - 1) + [0]
    assert steps(result, "moves").sum() == moves
    assert steps(result, "profit").sum() == -10 * parameters.get("exit_cost", 0)


@pytest.mark.parametrize("retries", [False, True])
def test_a_move_costs_the_step_unless_fishers_retry(coast, steps, retries):
    scenario = coast("ab", sites={0: BARREN}, home_zones=["a"], retry_same_step=retries)
    assert list(steps(halieut.run(scenario), "effort")[:2]) == [10 * retries, 10]


@pytest.mark.parametrize("retries", [False, True])
def test_a_fixed_fleet_searches_for_ever(coast, steps, retries):
    result = halieut.run(coast("aaa", catchability=0, fixed_fleet=True, retry_same_step=retries))
    assert (steps(result, "fishers") == 10).all()
    assert steps(result, "moves")[-1] == 10


def test_moves_are_even_among_the_open_sites_in_reach(coast, steps):
    scenario = coast(
        "aaahaca",
        home_zones=["h"],
        open_zones=["a", "h"],
        initial_fishers=30_000,
        catchability=0,
        search_radius=2,
    )
    fishers = steps(halieut.run(scenario), "fishers_by_site", "site")[0]
    assert list(np.flatnonzero(fishers)) == [1, 2, 4]
    assert chisquare(fishers[[1, 2, 4]]).pvalue > 0.001


def test_links_replace_the_coast(coast, steps):
    links = [{"site": "s3", "neighbour": "s0"}, {"site": "s3", "neighbour": "s1"}]
    scenario = coast("haaa", home_zones=["h"], catchability=0, initial_fishers=100, links=links)
    for radius, reached in ((1, [3]), (2, [1, 3]), (5000, [1, 3])):
        result = halieut.run(scenario.edit(parameters={"search_radius": radius}))
        assert list(np.flatnonzero(steps(result, "fishers_by_site", "site")[0])) == reached


def test_every_fisher_is_as_likely_to_go_first(coast, steps):
    scenario = coast(
        years=250,
        fisher_types=["x", "y", "z"],
        initial_fishers={"x": 1, "y": 1, "z": 1},
    )
    catch = steps(halieut.run(scenario), "catch", "fisher_type")
    orders = np.argsort(catch, axis=1) @ [9, 3, 1]
    pairs = np.unique(orders[::2] * 27 + orders[1::2], return_counts=True)[1]
    assert len(pairs) == 36  # each order after each other: it is drawn afresh
    assert chisquare(pairs).pvalue > 0.001


def test_each_type_has_its_own_values(coast, steps):
    scenario = coast(
        "ab",
        sites={1: {"surcharge": {"x": 5, "y": 1}}},
        fisher_types=["x", "y"],
        initial_fishers={"x": 1, "y": 1},
        home_zones={"x": ["a"], "y": ["b"]},
        catchability={"x": 0.1, "y": 0.2},
        trip_cost={"x": 1000, "y": 2000},
        reinvestment_rate={"x": 1, "y": 0.5},
    )
    result = halieut.run(scenario)
    assert list(steps(result, "profit", "fisher_type")[0]) == [9000, 16_000]
    assert list(steps(result, "fishers_by_site", "site")[0]) == [1 + 9, 1 + 4]


def test_a_border_lets_through_its_share_of_moves(coast, steps):
    scenario = coast(
        "ab", home_zones=["a"], initial_fishers=40_000, catchability=0, crossing_chance=0.25
    )
    abroad = steps(halieut.run(scenario), "fishers", "zone")[:, 1]
    assert abroad[0] == pytest.approx(10_000, rel=0.03)
    assert abroad[1] == pytest.approx(7500, rel=0.04)  # all go home, and others come


def test_a_border_that_nobody_crosses_is_a_closed_one(thiof):
    closed = thiof.edit(years=3, changes=[])
    guarded = closed.edit(
        remove=["open_zones"], parameters={"crossing_chance": [[3, 0], [3.5, 0], [4, 1]]}
    )
    ours, theirs = (halieut.run(one).data for one in (guarded, closed))
    xr.testing.assert_identical(ours.sel(step=slice(1, 12)), theirs.sel(step=slice(1, 12)))
    assert ours["catch"].sel(zone="guinea").sum() > 0


def test_fish_move_in_season_and_none_is_lost(coast, steps):
    rows = [
        {"site": "s0", "to": {"s1": 0.5}, "start": "01-01", "end": "01-20"},
        {"site": "s1", "to": {"s2": 0.1}, "start": "01-01", "end": "01-20"},
    ]
    scenario = coast("aaa", growth_rate=0, initial_fishers=0, fish_movement=rows)
    biomass = steps(halieut.run(scenario), "biomass_by_site", "site")
    np.testing.assert_allclose(biomass[0], [500, 1400, 1100])
    in_season = 20 / (365 / 24) - 1
    np.testing.assert_allclose(biomass[1:, 0], 500 * (1 - 0.5 * in_season))
    np.testing.assert_allclose(biomass.sum(axis=1), 3000)


def test_larvae_carry_growth_and_not_decline(coast, steps):
    scenario = coast(
        "aaa",
        sites={0: {"initial_biomass": 500}, 1: BARREN, 2: {"initial_biomass": 2000}},
        initial_fishers=0,
        larval_connectivity=[
            {"site": "s0", "to": {"s0": 0.5, "s1": 0.2}},
            {"site": "s2", "to": {"s1": 1}},
        ],
    )
    result = halieut.run(scenario)
    np.testing.assert_allclose(steps(result, "biomass_by_site", "site")[0], [525, 10, 1600])
    assert steps(result, "fish_lost")[0] == pytest.approx(15)
    assert "30%" in scenario.warnings[0]


def test_options_that_do_nothing_change_no_number(thiof):
    plain = thiof.edit(years=3, changes=[{"year": 2, "set": {"open_zones": ["guinea"]}}])
    names = [site["name"] for site in plain.parameters["sites"]]
    same = [{"site": name, "to": {name: 1}} for name in names]
    dressed = plain.edit(
        parameters={
            "fish_movement": same,
            "larval_connectivity": same,
            "crossing_chance": [[1, 1], [2, 1]],
            "links": [{"site": names[i], "neighbour": names[i - 1]} for i in range(1, 20)],
            "capacity_field": {"times": [1, 4], "sites": names, "values": [[1e4, 1e4]] * 20},
        }
    )
    xr.testing.assert_identical(halieut.run(dressed).data, halieut.run(plain).data)


def test_extinction_an_empty_fleet_and_a_free_fish_are_results(coast, steps):
    result = halieut.run(coast(catchability=1, price_adjustment=1, max_demand=0))
    for output in ("biomass", "fishers", "price"):
        assert steps(result, output)[-1] == 0
    assert np.isfinite(result.annual.select_dtypes("number")).all(axis=None)


def test_a_site_with_no_room_empties(coast, steps):
    scenario = coast(sites={0: {"carrying_capacity": 0, "initial_biomass": 50}})
    assert not steps(halieut.run(scenario), "biomass").any()


def test_a_fleet_may_outgrow_its_arrays(coast, steps, monkeypatch):
    scenario = coast("aaa", reinvestment_rate=0.5, catchability=1e-4, trip_cost=2)
    result = halieut.run(scenario)
    assert steps(result, "fishers").max() > 10_000
    start = model.MODEL.start

    def with_room(*arguments):
        state = start(*arguments)
        state.make_room(1_000_000)
        return state

    monkeypatch.setattr(model.MODEL, "start", with_room)
    xr.testing.assert_identical(halieut.run(scenario).data, result.data)


def test_the_switches_act_in_mid_run(thiof, steps):
    simulation = halieut.Simulation(thiof.edit(years=3, changes=[]))
    simulation.advance(30)
    simulation.change(set={"fixed_price": True, "fixed_fleet": True})
    simulation.advance(20)
    simulation.change(set={"fixed_price": False, "fixed_fleet": False, "search_radius": 20})
    simulation.change(set={"open_zones": ["senegal", "guinea"]})
    result = simulation.finish()
    for output in ("price", "fishers"):
        values = steps(result, output)
        assert len(set(values[29:50])) == 1
        assert values[50] != values[49]
    abroad = steps(result, "catch", "zone")[:, 2]
    assert not abroad[:50].any()
    assert abroad[51] > 0
    xr.testing.assert_identical(halieut.run(simulation.scenario).data, result.data)
