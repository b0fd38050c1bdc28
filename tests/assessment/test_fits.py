"""Fits to stocks whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import curve_fit

import halieut
from halieut.assessment.assessing import assess
from halieut.assessment.closed_loop import estimate
from halieut.assessment.dynamic import fit_on_catch

FORMS = [{}, {"conditioned_on": "effort"}, {"method": "equilibrium"}]


@pytest.mark.parametrize("model, m", [("schaefer", 2), ("fox", 1), ("pella-tomlinson", 3)])
def test_exact_data_give_the_truth(simulated, model, m):
    table, msy = simulated(m=m, first=0.7)
    table.loc[[0, 5, 6], "cpue"] = None
    fit = assess(table, model=model, initial_biomass_ratio="estimated", bootstraps=0)
    assert fit.converged
    assert (fit.msy, fit.r, fit.k, fit.q, fit.shape) == approx((msy, 0.4, 1000, 0.002, m), 1e-4)
    last = table.iloc[-1]
    assert fit.b_over_bmsy == approx(last.cpue / 0.002 / (msy * m / 0.4), 1e-4)
    assert fit.f_over_fmsy == approx(last.catch / last.cpue / fit.effort_msy, 1e-4)


@pytest.mark.parametrize("m", [0.6, 1, 3])
def test_a_fit_on_effort_recovers_the_simulation_model(m):
    scenario = halieut.load("textbook-schaefer:baseline").edit(parameters={"shape": m})
    annual = halieut.run(scenario).annual[["year", "catch", "effort"]]
    fit = assess(annual, model="pella-tomlinson", conditioned_on="effort", bootstraps=0)
    assert (fit.r, fit.k, fit.q, fit.shape) == approx((1, 1000, 0.005, m), 1e-3)


def test_pella_and_tomlinsons_regression_is_least_squares():
    effort = np.linspace(10, 150, 15)
    cpue = (25 - 0.15 * effort) ** 0.5 + np.random.default_rng(1).normal(0, 0.03, 15)
    (a, b, m), _ = curve_fit(
        lambda f, a, b, m: (a - b * f) ** (1 / (m - 1)), effort, cpue, (25, 0.15, 3)
    )
    table = pd.DataFrame({"year": range(15), "effort": effort, "cpue": cpue})
    fit = assess(table, method="equilibrium", model="pella-tomlinson", bootstraps=0)
    assert (fit.shape, fit.effort_msy) == approx((m, a * (m - 1) / (b * m)), 1e-4)


def test_a_precise_index_outweighs_a_noisy_one(simulated):
    table, msy = simulated(sd=0.02)
    table["survey"] = 50 * simulated(sd=0.6)[0]["cpue"].where(table["year"] > 2000)
    table["index 3"] = [1.0] + [None] * 29
    fit = assess(table, bootstraps=0)
    assert fit.msy == approx(msy, 0.01)
    assert {"fitted_cpue", "fitted_survey"} <= set(fit.annual)
    assert any('Left out: "index 3"' in warning for warning in fit.warnings)


@pytest.mark.parametrize("form", FORMS)
def test_units_change_no_status(simulated, form):
    table, _ = simulated(sd=0.1)
    one = assess(table, bootstraps=100, **form)
    other = assess(table * [1, 1e6, 1e-5], bootstraps=100, **form)
    assert other.msy == approx(1e6 * one.msy, 1e-5)
    for name in ("b_over_bmsy", "f_over_fmsy"):
        assert other.estimates[name] == approx(one.estimates[name], 1e-5)
        assert other.intervals[name] == approx(one.intervals[name], 1e-4)


def test_the_profile_interval_is_where_the_likelihood_drops_by_1_92(simulated):
    table, _ = simulated(sd=0.1)
    summary = assess(table, bootstraps=100).to_dict()

    def loss(r, msy):
        k = 4 * msy / r
        biomass = [k]
        for catch in table["catch"][:-1]:
            biomass.append(np.maximum(biomass[-1] * (1 + r - r * biomass[-1] / k) - catch, 1e-6))
        residuals = np.log(table["cpue"].to_numpy() / np.transpose(biomass))
        return 15 * (np.log(2 * np.pi * residuals.var(axis=-1)) + 1)

    least = summary["negative_log_likelihood"]
    assert loss(summary["r"], summary["msy"]) == approx(least)
    for end in summary["msy_profile_interval"]:
        best = loss(np.linspace(0.2, 0.6, 4001), end).min()
        assert best - least == approx(1.92, abs=0.02)


def test_the_seed_sets_the_intervals(simulated):
    table, _ = simulated(sd=0.1)
    one, same, other = (assess(table, bootstraps=100, seed=s).intervals for s in (1, 1, 2))
    assert one == same != other


def test_mohns_rho_compares_with_fits_to_fewer_years(simulated):
    table, _ = simulated(sd=0.2)
    whole = assess(table, bootstraps=0)
    revisions = [
        assess(table[:-cut], bootstraps=0).b_over_bmsy / whole.annual["b_over_bmsy"][29 - cut] - 1
        for cut in range(1, 6)
    ]
    assert whole.to_dict()["mohns_rho"]["b_over_bmsy"] == approx(np.mean(revisions))


def test_the_verdict(simulated):
    table, _ = simulated(sd=0.05)
    early, low = (assess(table[:years], bootstraps=200) for years in (6, 20))
    assert [answer[:4] for answer in low.findings.values()] == ["Yes.", "Yes.", "At m", "Mode"]
    assert early.trust == "low"
    assert "Too few years" in " ".join(early.warnings)
    assert assess(table, bootstraps=200).trust == "fair"


def test_flat_data_are_not_trusted():
    generator = np.random.default_rng(3)
    effort = generator.uniform(95, 105, 20)
    table = pd.DataFrame({"year": range(20), "effort": effort, "cpue": np.linspace(2, 2.2, 20)})
    fit = assess(table, bootstraps=100)
    assert fit.trust == "low"
    assert "little contrast" in " ".join(fit.warnings)
    assert "on a bound" in " ".join(fit.warnings)


def test_starts_that_disagree(outside_data):
    fit = assess(outside_data / "stocks" / "tropfishr_emperor.csv", bootstraps=0)
    assert any("starts of the search disagree" in warning for warning in fit.warnings)


@pytest.mark.parametrize("model", ["schaefer", "fox", "pella-tomlinson"])
@pytest.mark.parametrize(
    "effort, reason", [([1, 2, 3, 4, 5], "slope is not negative"), ([3] * 5, "same every year")]
)
def test_no_msy_without_a_falling_cpue(model, effort, reason):
    table = pd.DataFrame({"year": range(5), "effort": effort, "cpue": [2, 2.2, 2.1, 2.4, 2.5]})
    fit = assess(table, method="equilibrium", model=model)
    assert (fit.msy, fit.b_over_bmsy, fit.converged) == (None, None, False)
    assert reason in fit.warnings[0]


@pytest.mark.parametrize("form", FORMS)
def test_the_scenario_is_the_fitted_stock(simulated, form):
    fit = assess(simulated(sd=0.1)[0], model="fox", bootstraps=200, **form)
    scenario = fit.scenario.variant("msy-effort")
    spread = halieut.run(scenario.edit(years=1)).annual["msy"].quantile([0.025, 0.975])
    assert tuple(spread) == approx(fit.intervals["msy"], 1e-4)
    central = halieut.run(
        scenario.edit(remove=["replicate_factors"], replicates=1, years=100)
    ).annual
    assert (central["year"][0], central["catch"][99]) == (2020, approx(fit.msy, 1e-4))


def test_the_estimate_for_a_harvest_rule(simulated):
    table, _ = simulated()
    catch, index = table["catch"].to_numpy(), table["cpue"].to_numpy()
    truth = (table.attrs["next_biomass"], 500, 0.2)
    assert estimate(catch, index, "dynamic", "schaefer") == approx(truth, 1e-5)
    assert estimate(catch[:3], index[:3], "dynamic", "schaefer") is None
    assert estimate(0 * catch, index, "dynamic", "fox") is None
    assert estimate(catch, 0 * index + 1, "dynamic", "schaefer") is None


@pytest.mark.slow
def test_intervals_cover_the_truth(simulated):
    generator, bootstrap, profile = np.random.default_rng(0), 0, 0
    for seed in range(200):
        table, msy = simulated(
            seed,
            years=int(generator.integers(20, 41)),
            sd=generator.uniform(0.05, 0.3),
            r=generator.uniform(0.15, 0.8),
            k=10 ** generator.uniform(2, 6),
            peak=generator.uniform(1.2, 2.2),
        )
        summary = assess(table, seed=seed).to_dict()
        low, high = summary["intervals"]["msy"]
        bootstrap += low <= msy <= high
        low, high = summary["msy_profile_interval"]
        profile += (low or 0) <= msy <= (high or np.inf)
    print(f"Of 200 intervals, {bootstrap} by bootstrap and {profile} by profile hold the true MSY.")
    assert 176 <= bootstrap <= 198
    assert 176 <= profile <= 198


def hard_fished(seed):
    """A stock that is fished far down, rested, then fished near MSY. The index is a year's mean."""
    generator = np.random.default_rng(seed)
    r, peak, sd = generator.uniform([0.2, 0.6, 0], [1.2, 1.3, 0.2])
    down, rest, after = generator.integers([6, 1, 3], [15, 4, 20])
    fishing = r * np.repeat([peak, 0.05, generator.uniform(0.3, 0.6)], [down, rest, after])
    biomass = [1000.0]
    for f in np.repeat(fishing, 12):
        biomass.append(biomass[-1] * np.exp((r * (1 - biomass[-1] / 1000) - f) / 12))
    means = np.reshape(biomass[1:], (-1, 12)).mean(axis=1)
    return fishing * means, means * generator.lognormal(0, sd, len(means))


def least_sd_on_a_grid(catch, index):
    """For each r, K runs up from the least that survives the catches."""

    def follow(r, k):
        path = [np.ones_like(r * k)]
        for taken in catch:
            x = path[-1] * (1 + r * (1 - path[-1])) - taken / k
            path.append(np.where(x > 1e-3, x, np.nan))
        return np.array(path)

    r = np.linspace(0.02, 2, 150)[:, None]
    dies, lives = np.full_like(r, 1.0), np.full_like(r, 1e6)
    for _bisection in range(50):
        k = np.sqrt(dies * lives)
        has_died = np.isnan(follow(r, k)[-1])
        dies, lives = np.where(has_died, k, dies), np.where(has_died, lives, k)
    paths = follow(r, lives * (1 + np.geomspace(1e-9, 10, 120)))
    return np.nanmin(np.std(np.log(paths[:-1].T / index), axis=-1) + 0 * paths[-1].T)


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 300), marks=pytest.mark.slow)])
def test_a_hard_fished_stock_fits_as_well_as_on_a_dense_grid(seeds):
    missed = {}
    for seed in seeds:
        catch, index = hard_fished(seed)
        path = fit_on_catch(catch, index).found.depletion[0, :-1]
        if (ratio := np.std(np.log(path / index)) / least_sd_on_a_grid(catch, index)) > 1.001:
            missed[seed] = ratio
    assert not missed


def test_a_closed_loop_can_start_from_a_depleted_stock(simulated):
    table, _msy = simulated(first=0.4)
    data = table["catch"].to_numpy(), table["cpue"].to_numpy()
    found = estimate(*data, "dynamic", "schaefer", initial_biomass_ratio=0.4)
    assert found == pytest.approx((table.attrs["next_biomass"], 500, 0.2), rel=1e-4)
