"""The whole community: against a separate coding, and at its extremes."""

import numpy as np
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import halieut
from benchmarks.baselines.floodplain_numpy import simulate
from halieut.core.dataset import total
from halieut.core.model import Luck


def assert_balanced(result):
    def series(names):
        terms = (total(result.data[name].fillna(0), ("year", "step")) for name in names)
        return sum((term.values.ravel() for term in terms), 0.0)

    for balance in result.scenario._model.balances:
        gap = series(balance.gains) - series(balance.losses)
        if balance.stocks:
            gap = gap[1:] - np.diff(series(balance.stocks))
        size = max(np.abs(series([name])).max() for name in sum(vars(balance).values(), ()))
        assert np.abs(gap).max() <= 1e-9 * size, balance


def test_plain_numpy_gives_the_same_weeks(delta):
    changes = {"growth_variability": 0.1, "gears.fine_net.effort": [[1, 20], [4, 80]]}
    changes["unfished_years"] = 3
    data = halieut.run(delta.variant("fragmented").edit(years=4, parameters=changes)).data
    luck, sizes = Luck(0, 1).stream("first fish"), [0.75, 0.75, 0.25, 0.25]
    biomass, catch = simulate([20, 40, 60, 80], luck, sizes, variability=0.1, unfished_years=3)
    np.testing.assert_allclose(data["biomass"].values.ravel(), biomass.ravel(), rtol=1e-9)
    np.testing.assert_allclose(data["catch"].values.ravel(), catch.ravel(), rtol=1e-9)


def test_no_food_is_overdrawn(delta):
    crowded = {"unfished_years": 0, "initial_abundance": 1e4}
    data = halieut.run(
        delta.variant("unfished").edit(years=2, detail="full", parameters=crowded)
    ).data
    share = data["food_eaten"].sel(food=["fine", "coarse"]) / (data["food_supply"] / 2)
    assert 0.17 < share.max() <= 0.175
    assert not data["predation"].sel(species="C").any()


def test_the_loss_of_all_fish_is_a_result(delta, tmp_path):
    scenario = delta.variant("ramp").edit(years=10, parameters={"gears.*.effort": 1e9})
    result = halieut.run(scenario)
    last = result.annual.iloc[-1]
    assert last["biomass"] == last["catch"] == 0
    assert np.isnan(last["productivity"])
    assert result.data["median_weight"].isel(year=-1).isnull().all()
    assert (halieut.save(result, tmp_path / "out") / "report.html").exists()


def test_households_leave_an_empty_river(fishers, tmp_path):
    keys = {"food": 0, "fisher_types.households": {"arrivals": 0, "initial_cash": 160}}
    result = halieut.run(fishers.edit(parameters=keys))
    assert list(result.annual["exits"]) == [60, 0, 0]
    assert (halieut.save(result, tmp_path / "out") / "report.html").exists()


def test_variants_with_other_habitats_and_years_run_side_by_side(delta, fishers):
    refuge = delta.variant("fragmented-refuge").edit(years=2, detail="full")
    both = halieut.compare(refuge, fishers)
    alone = halieut.run(fishers).yearly("catch")
    xr.testing.assert_allclose(both.yearly("catch").sel(variant=["fishers"]), alone)
    assert list(both.annual["profit"].isna()) == [True, True, False, False, False]


@st.composite
def worlds(draw):
    share, week = st.floats(0, 1), st.integers(1, 52)
    window, kind = st.lists(week, min_size=2, max_size=2), st.sampled_from(["river", "plain"])
    names = ["river", "plain"]
    keys = {}
    for name in "xyz"[: draw(st.integers(0, 3))]:
        links = draw(st.lists(st.sampled_from(names), min_size=1, unique=True))
        keys[f"habitats.{name}"] = {
            "kind": draw(kind),
            "size": draw(st.floats(0.01, 5)),
            "links": links,
        }
        names.append(name)
    for name in "ABC":
        fish = draw(st.sampled_from([0, 0.5, 1]))
        keys[f"species.{name}"] = {
            "diet": {"fine": (1 - fish) / 2, "coarse": (1 - fish) / 2, "fish": fish},
            "feeding_efficiency": draw(share),
            "spawn_share": 0.9 * draw(share),
            "longevity": draw(st.integers(53, 400)),
        }
    return keys | {
        "first_week": draw(week),
        "census_week": draw(week),
        "larval_weeks": draw(week),
        "spawning_gap": draw(week),
        "connected_weeks": draw(window),
        "species.A.spawning_weeks": draw(window),
        "prey_exposure": draw(share),
        "growth_variability": draw(share),
        "food_sd": draw(share),
        "catchability": draw(st.sampled_from([0, 0.05, 1e4])),
        "fisher_types.households.plain_access": draw(share),
        "unfished_years": draw(st.integers(0, 1)),
    }


@settings(max_examples=15)
@given(worlds())
def test_mass_numbers_and_cash_balance_in_any_world(fishers, parameters):
    policies = [
        {"kind": "quota", "tonnes": 2, "stocks": ["A"], "fleets": ["fine_net"]},
        {"kind": "licence_cap", "fishers": 40, "from_year": 2},
        {"kind": "licence_fee", "per_fisher": 100},
        {"kind": "landing_tax", "per_tonne": 1500, "fleets": ["coarse_net"]},
    ]
    result = halieut.run(fishers.edit(years=2, parameters=parameters, policies=policies))
    assert_balanced(result)
    for name in ("biomass", "numbers", "catch", "cash"):
        assert (result.data[name] >= 0).all(), name
