"""Each process alone, against what its equation gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import spearmanr

from halieut.models.floodplain.drawings import schaefer_fit
from halieut.models.floodplain.published import plateau
from halieut.models.floodplain.surveys import gini, rank_correlation, weighted_medians

WEEKS = np.arange(1, 53)
PLAIN = {"habitats.plain": {"kind": "plain", "size": 3, "links": ["river"]}}


def weekly(values, **labels):
    """By week of the run, added up over all else."""
    values = values.sel(labels)
    return values.sum(set(values.dims) - {"year", "step"}).values.ravel()


@pytest.fixture(scope="module")
def carp(pond):
    """The number, weight (g) and biomass (t) of the pond's fish."""
    data = pond()
    number, tonnes = weekly(data["numbers"])[0], weekly(data["biomass"])[0]
    return number, 1e6 * tonnes / number, tonnes


def test_growth_is_assimilation_less_maintenance(pond, carp):
    number, weight, _ = carp
    data = pond({"species.carp": {"appetite": 1.4, "maintenance": 0.42}})
    expected = []
    for _ in WEEKS:
        appetite = 1.4 * weight**0.7
        satiation = 1 - np.exp(-0.175 * 50e6 / (number * appetite))
        weight += 0.9 * satiation * appetite - 0.42 * weight**0.8
        expected.append(number * weight / 1e6)
    assert_allclose(weekly(data["biomass"]), expected, rtol=1e-12)


def test_a_starving_fish_halves_then_dies_below_the_egg(pond, carp):
    _, weight, tonnes = carp
    alive = weight / 2.0**WEEKS >= 0.01
    data = pond({"species.carp.maintenance": 1000})
    assert alive.any() and not alive.all()
    assert_allclose(weekly(data["biomass"]), alive * tonnes / 2.0**WEEKS, rtol=1e-12)


def test_mortality_is_inverse_to_length(pond, carp):
    number, weight, _ = carp
    data = pond({"species.carp": {"base_mortality": 0.3, "weight_exponent": 2.8}})
    length = (weight / 0.01) ** (1 / 2.8)
    assert_allclose(weekly(data["numbers"]), number * (1 - 0.3 / length) ** WEEKS, rtol=1e-12)


def test_a_seasonal_spawning_is_spread_evenly_and_hatches_later(pond, carp):
    number, weight, _ = carp
    species = {"spawn_share": 0.2, "spawning_weeks": [10, 14], "maturity_age": 52}
    data = pond({"species.carp": species | {"egg_weight": 0.05}})
    # The group's mean weight falls by 4% a week, as a fifth of its fish lose a fifth.
    grams = np.zeros(52)
    grams[9:14] = number * weight * 0.04 * 0.96 ** np.arange(5)
    assert_allclose(1e6 * weekly(data["spawn"]), grams, rtol=1e-12)
    recruits = np.roll(grams, 6) / 0.05 * 0.015 * 5**0.2
    assert_allclose(weekly(data["recruits"]), recruits, rtol=1e-12)


def test_an_opportunist_spawns_after_two_weeks_of_growth_and_waits_out_the_gap(pond):
    species = {"spawn_share": 1e-3, "spawning": "opportunistic", "spawning_rate": 1, "appetite": 1}
    data = pond({"species.carp": species, "larval_survival": 0, "spawning_gap": 20})
    spawn = weekly(data["spawn"])
    assert list(WEEKS[spawn > 1e-9 * spawn.max()]) == [2, 22, 42]


def test_gears_compete_for_the_same_fish(pond, carp):
    hook = {"selectivity": [[0, 0.5]], "power": 3, "effort": 2}
    data = pond({"gears.net.effort": 1, "gears.hook": hook})
    taken = carp[2] * (1 - np.exp(-4))
    assert_allclose(data["catch"].sum(["year", "step"]).squeeze(), [taken / 4, 3 * taken / 4])


def test_effort_follows_size_weight_and_season(pond):
    keys = {"gears.net": {"effort": 10, "dry_season_share": 0.9}, "habitats.river.effort_weight": 2}
    effort = pond(PLAIN | keys)["effort"]
    by_week = np.where((WEEKS >= 29) & (WEEKS <= 46), 1 / 18, 9 / 34)
    assert_allclose(weekly(effort, habitat="river"), 0.4 * by_week)
    assert_allclose(weekly(effort, habitat="plain"), 0.6 * by_week)


def test_hungry_fish_cross_a_link_only_while_it_is_open(pond, carp):
    # Nothing feeds in the river, and the plain is so rich that its fish are sated and stay.
    food = {"habitats.river.richness": 0, "habitats.plain.richness": 1e6}
    species = {"species.carp": {"appetite": 1, "assimilation": 0}}
    data = pond(PLAIN | food | species | {"connected_weeks": [50, 2]})
    weeks_open = np.cumsum((WEEKS >= 50) | (WEEKS <= 2))
    expected = carp[2] * (1 - 0.1 * 3 / 4) ** weeks_open
    assert_allclose(weekly(data["biomass"], habitat="river"), expected, rtol=1e-12)


def test_shares_of_movers_are_rescaled_to_one(pond, carp):
    plains = {
        f"habitats.{name}": {"kind": "plain", "links": ["river"]} for name in ("east", "west")
    }
    data = pond(plains | {"species.carp.migration": "seasonal"})
    biomass = data["biomass"].squeeze() / carp[2]
    assert_allclose(biomass.sel(step=32), [1, 1, 1])
    assert_allclose(biomass.sel(step=33), [0, 1.5, 1.5])
    assert_allclose(biomass.sel(step=47), [2.7, 0.15, 0.15])


def test_food_keeps_its_mean_through_the_cycle(pond):
    keys = {"food_cycle": [[1, 0], [27, 4]], "food_amplitude": 0.5, "habitats.river.richness": 2}
    food = weekly(pond(keys)["food_supply"])
    assert_allclose([food.mean(), food[0], food[26], food[39]], [200, 100, 300, 200])


def test_food_follows_a_series_of_years(pond):
    data = pond({"food_by_year": [[2001, 1], [2003, 0.5]]}, first_year=2000, years=5)
    assert_allclose(data["food_supply"].mean("step").squeeze(), [100, 100, 75, 50, 50])


def test_random_food_has_the_mean_spread_and_memory_asked_for(pond):
    data = pond({"food_sd": 0.5, "food_autocorrelation": 0.6}, years=1000, detail="yearly")
    factor = data["food_supply"].values.ravel() / 5200
    logs = np.log(factor)
    # Each tolerance is about three standard errors.
    assert factor.mean() == pytest.approx(1, abs=0.1)
    assert logs.std() == pytest.approx(0.5, abs=0.05)
    assert np.corrcoef(logs[1:], logs[:-1])[0, 1] == pytest.approx(0.6, abs=0.08)


def test_the_census_finds_the_fish(pond, carp):
    number, weight, _ = carp
    by_weight = pond()["numbers_by_weight"].squeeze()
    start = float(by_weight.idxmax().item())
    assert by_weight.max() == pytest.approx(number)
    assert start <= weight < 1.27 * start


def test_weighted_medians():
    values, weights = np.array([5.0, 1, 3, 9, 7]), np.array([1.0, 1, 1, 1e-9, 1e-12])
    medians = weighted_medians(values, weights, np.array([0, 0, 0, 2, 2]), 4)
    np.testing.assert_array_equal(medians, [3, np.nan, 9, np.nan])


def test_gini_and_rank_correlation():
    luck = np.random.default_rng(0)
    x, y = luck.integers(0, 9, (2, 40)).astype(float)
    assert gini(x) == pytest.approx(np.abs(x[:, None] - x).mean() / (2 * x.mean()))
    assert gini(np.zeros(3)) == 0
    assert rank_correlation(x, y) == pytest.approx(spearmanr(x, y).statistic)
    assert np.isnan(rank_correlation(x[:0], y[:0]))


def test_the_plateau_and_the_fit_of_a_parabola():
    effort = np.linspace(0.1, 79.9, 800)
    catch = 4 * effort - 0.05 * effort**2
    assert plateau(effort, catch).width == pytest.approx((1 + 0.15**0.5) / (1 - 0.15**0.5), 1e-5)
    assert_allclose(schaefer_fit(effort, catch), [4, 0.05])
    assert schaefer_fit(effort, effort**2) is None
