"""The state-space fit against closed forms, plain arithmetic and simulated stocks."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import halieut
from halieut.assessment.assessing import assess
from halieut.assessment.closed_loop import estimate
from halieut.assessment.options import Options
from halieut.assessment.state_space import checks
from halieut.assessment.state_space.details import Rival
from halieut.assessment.state_space.estimates import Stock, reference_points
from halieut.assessment.state_space.forecast import rule
from halieut.assessment.state_space.laplace import terms as t
from halieut.assessment.state_space.model import Model, Observed
from halieut.assessment.state_space.priors import assumptions
from halieut.assessment.state_space.residuals import one_step_ahead
from halieut.assessment.state_space.search import Optimum, search
from halieut.core.errors import InputError

TRUTH = {"deterministic_msy": 125, "k": 1000, "r": 0.5, "q": 0.002}


def noisy_stock(seed=0, years=30, timing=0):
    """Schaefer's, with an MSY of 125 and Bmsy of 500, fished down and let up."""
    generator = np.random.default_rng(seed)
    fishing = np.interp(np.arange(16 * years) / 16, [0, 0.55 * years, years], [0.06, 0.42, 0.12])
    fishing *= np.exp(np.cumsum(generator.normal(0, 0.05 / 4, 16 * years)))
    biomass = [900.0]
    for f in fishing:
        change = (0.5 * (1 - biomass[-1] / 1000) - f - 0.05**2 / 2) / 16
        biomass.append(biomass[-1] * np.exp(change + generator.normal(0, 0.05 / 4)))
    errors = generator.lognormal(0, [[0.05], [0.1], [0.05]], (3, years))
    table = pd.DataFrame(
        {
            "year": 1990 + np.arange(years),
            "catch": (fishing * biomass[:-1]).reshape(-1, 16).mean(axis=1) * errors[0],
            "survey": 0.002 * np.array(biomass[timing:-1:16]) * errors[1],
        }
    )
    effort = 1000 * fishing.reshape(-1, 16).mean(axis=1) * errors[2]
    table.attrs = {"effort": effort.tolist(), "biomass": biomass[-1]}
    return table


def fitted(table, **options):
    return assess(table, **{"method": "state-space", "starts": 1, "bootstraps": 0} | options)


def assert_near(fit, truths):
    """Within three standard errors. How often the intervals hold is tested on many stocks."""
    for name, truth in truths.items():
        low, high = fit.intervals[name]
        assert abs(np.log(fit.estimates[name] / truth)) < 3 * np.log(high / low) / (2 * 1.96)


@pytest.fixture(scope="module")
def table():
    return noisy_stock()


@pytest.fixture(scope="module")
def fit(table):
    return fitted(table, model="schaefer", starts=3, bootstraps=200)


def small_model(years, **options):
    """With every kind of term: gaps, weights, timings, effort and a prior on r."""
    table = noisy_stock(years=years)
    options = Options(
        **{"model": "pella-tomlinson", "effort_as": "data", "prior": "r=0.5:1"} | options
    )
    _shown, priors, fixed = assumptions(options, ["a", "b"])
    catch, survey = table["catch"].to_numpy().copy(), table["survey"].to_numpy()
    catch[1], factors = 0, np.linspace(0.7, 1.3, years)
    indices = Observed.of(survey, factors), Observed.of(survey**0.9, timing=1)
    effort = Observed.of(np.array(table.attrs["effort"]))
    model = Model(Observed.of(catch, factors), indices, priors, effort, fixed)
    start = next(model.starts(1))
    return model, model.likelihood.at(start, model.first_states(start))


@pytest.mark.parametrize("shape", [2, 1, 1.00001, 0.6])
def test_the_gradient_is_that_of_the_likelihood(shape):
    model, here = small_model(6)
    here = model.likelihood.beside(here, np.log(shape / 2) * (model.free == t.SHAPE))
    differences = [
        (model.likelihood.beside(here, step).loss - model.likelihood.beside(here, -step).loss)
        / 2e-4
        for step in 1e-4 * np.eye(len(model.free))
    ]
    np.testing.assert_allclose(here.gradient, differences, atol=2e-3, rtol=1e-4)


def test_the_likelihood_is_laplaces_of_the_written_model():
    model, here = small_model(3)
    m, k, n, sb, sf, sc, qe, se, _r, _one, *of_indices = np.exp(here.point)

    def joint(states):
        x, f = states[..., 0::2], states[..., 1::2]
        depletion, density = np.exp(x) / k, stats.norm.logpdf
        growth = n ** (n / (n - 1)) / (n - 1) * m * (depletion - depletion**n) / np.exp(x)
        drift = (growth - np.exp(f) - sb**2 / 2)[..., :-1] / 16
        parts = [density(np.diff(x), drift, sb / 4), density(np.diff(f), 0, sf / 4)]
        for seen, rate, sd in ((model.catch, x + f, sc), (model.effort, f - np.log(qe), se)):
            totals = np.exp(rate[..., :-1]).reshape(*x.shape[:-1], 3, 16).mean(axis=-1)
            parts.append(density(seen.logs, np.log(totals), sd * seen.factors))
        for j, at in enumerate((x[..., :-1:16], x[..., 16::16])):
            seen, q, sd = model.indices[j], *of_indices[2 * j : 2 * j + 2]
            parts.append(density(seen.logs, np.log(q) + at, sd * seen.factors))
        parts += [density(x[..., :1] - np.log(k), -0.2234, 10), density(f[..., :1], -0.2234, 10)]
        ratios = [n / 2, sc / sf, *np.divide(of_indices[1::2], sb), se / 0.4, m / k * 4 / 0.5]
        priors = density(np.log(ratios), 0, [2, 2, 2, 2, 10, 1]).sum()
        return -sum(np.nansum(part, axis=-1) for part in parts) - priors

    size = len(here.states)
    steps = 1e-3 * np.eye(size)
    corners = [(a, b) for a in (1, -1) for b in (1, -1)]
    hessian = sum(a * b * joint(here.states + a * steps + b * steps[:, None]) for a, b in corners)
    hessian /= 4e-6
    laplace = joint(here.states) + np.linalg.slogdet(hessian / (2 * np.pi))[1] / 2
    assert here.loss == pytest.approx(laplace, abs=1e-3)
    np.testing.assert_allclose(here.inverse[:, 0], np.diag(np.linalg.inv(hessian)), rtol=1e-3)

    # The variance of a year's mean biomass, were the parameters certain.
    shares = np.exp(here.states[32:64:2]) / np.exp(here.states[32:64:2]).sum()
    variance = shares @ np.linalg.inv(hessian)[32:64:2, 32:64:2] @ shares
    _logs, sds = Stock(model, Optimum(here, None, 0)).history()["biomass"]
    assert sds[1] ** 2 == pytest.approx(variance, rel=1e-3)


def test_residuals_are_standard_when_the_model_is_true():
    model, here = small_model(3)
    generator, years = np.random.default_rng(1), 300
    point = here.point.copy()
    point[:8] = np.log([125, 1000, 2, 0.1, 0.02, 0.1, 0.001, 0.1])
    point[10:] = np.log([0.002, 0.15, 0.002, 0.15])
    f = np.log(0.2) + np.cumsum(generator.normal(0, 0.02 / 4, 16 * years))
    x = [np.log(600)]
    for level, shock in zip(np.exp(f), generator.normal(0, 0.1 / 4, len(f)), strict=True):
        x.append(x[-1] + (0.5 * (1 - np.exp(x[-1]) / 1000) - level - 0.005) / 16 + shock)

    def seen(values, sd, timing=0.0):
        return Observed.of(values * generator.lognormal(0, sd, years), timing=timing)

    catch, effort = (np.exp(v).reshape(-1, 16).mean(axis=1) for v in (f + x[:-1], f))
    indices = tuple(seen(0.002 * np.exp(x[at:-1:16]), 0.15, at / 16) for at in (0, 8))
    model = replace(model, catch=seen(catch, 0.1), effort=seen(1000 * effort, 0.1), indices=indices)
    best = model.likelihood.at(point, model.first_states(point))
    residuals = one_step_ahead(Stock(model, Optimum(best, None, 0)))[:, 1:]
    np.testing.assert_allclose(residuals.mean(axis=1), 0, atol=3 / np.sqrt(years))
    np.testing.assert_allclose(residuals.std(axis=1), 1, atol=3 / np.sqrt(2 * years))
    assert min(map(checks._autocorrelation, residuals)) > 0.001


def test_the_tests_of_residuals_see_what_they_look_for():
    values = np.random.default_rng(0).standard_normal(60)
    assert min(test(values) for test in (checks._bias, checks._normality)) > 0.05
    assert checks._bias(values + 1) < 0.001
    assert checks._autocorrelation(np.cumsum(values)) < 0.001
    assert checks._normality(values**3) < 0.001


def test_a_known_stock_is_found(fit, table):
    assert_near(fit, TRUTH)
    assert fit.msy == pytest.approx(125, rel=0.1)
    assert fit.msy < fit.estimates["deterministic_msy"]
    annual = fit.annual
    assert (annual["biomass_low"] < annual["biomass"]).all()
    np.testing.assert_allclose(annual["fitted_catch"], table["catch"], rtol=0.15)


def test_units_change_no_status(fit, table):
    scaled = table.assign(catch=table["catch"] * 1e9, survey=table["survey"] * 1e-7)
    other = fitted(scaled, model="schaefer")
    expected = [fit.msy * 1e9, fit.advice * 1e9, fit.b_over_bmsy, fit._fit.loss]
    assert [other.msy, other.advice, other.b_over_bmsy, other._fit.loss] == pytest.approx(
        expected, 1e-3
    )


def test_effort_as_data(table):
    data = table[["year", "catch"]].assign(effort=table.attrs["effort"])
    assert fitted(data, model="schaefer", effort_as="data").converged
    found = fitted(data, model="schaefer", effort_as="data", fix="biomass_sd=0.05")
    assert found._fit.names == ("effort", "catch")
    assert_near(found, TRUTH | {"q": 0.001, "effort_msy": 250})
    both = fitted(data.assign(survey=table["survey"]), model="schaefer", effort_as="data")
    assert both._fit.names == ("survey", "effort", "catch")


def test_a_large_standard_error_silences_an_outlier(table):
    spoilt = table.assign(survey_cv=0.1)
    spoilt.loc[29, ["survey", "survey_cv"]] = 0.05 * table["survey"][29], 10
    clean = fitted(table.assign(survey=table["survey"][:29]), model="schaefer").b_over_bmsy
    weighted = fitted(spoilt, model="schaefer").b_over_bmsy
    assert weighted == pytest.approx(clean, rel=0.05)
    assert fitted(spoilt, model="schaefer", standard_errors="ignored").b_over_bmsy < 0.9 * clean
    absolute = spoilt.assign(survey=spoilt["survey"] * 1000)
    absolute["survey_cv"] *= absolute["survey"]
    with pytest.raises(InputError, match="--standard-errors absolute"):
        fitted(absolute)
    again = fitted(absolute, model="schaefer", standard_errors="absolute")
    assert again.b_over_bmsy == pytest.approx(weighted, rel=1e-3)


def test_zeros_are_missing_and_shown(table):
    gaps = table.copy()
    gaps.loc[[0, 7], "catch"] = gaps.loc[[0, 12], "survey"] = 0
    found = fitted(gaps, model="fox")
    assert found.to_dict()["zeros_as_missing"] == {"survey": [1990, 2002], "catch": [1990, 1997]}
    assert any("Catch is zero in 1990 and 1997" in text for text in found.warnings)
    assert found.msy == fitted(gaps.replace(0, np.nan), model="fox").msy


def test_an_index_after_the_last_catch_counts(table):
    found = fitted(table.assign(catch=table["catch"][:29]), model="schaefer")
    assert found.to_dict()["advice"]["year"] == found.scenario.first_year == 2020
    assert "catch of year 2018" in found.findings["What catch can it sustain?"]
    assert not any("left out" in text for text in found.warnings)


def test_priors_and_fixed_values(table):
    prior, fix = {"r": (0.3, 0.01), "shape": "none"}, ["catch_sd=0,07", "alpha.survey=1"]
    found = fitted(table, prior=prior, fix=fix).to_dict()
    assert found["converged"]
    assert [found["r"], found["catch_sd"]] == pytest.approx([0.3, 0.07], rel=0.01)
    assert found["indices"][0]["sd"]["value"] == pytest.approx(found["biomass_sd"], rel=0.001)
    assert "catch_sd" not in found["intervals"]
    origins = {row["name"]: row["origin"] for row in found["priors"]}
    assert origins == {"r": "given", "shape": "off", "catch_sd": "fixed", "alpha": "fixed"} | (
        dict.fromkeys(("beta", "initial_biomass_ratio", "initial_f"), "default")
    )


@pytest.mark.parametrize(
    "options, message",
    [
        ({"prior": "growth=1:1"}, "--prior: The parameter"),
        ({"prior": "r=0.4"}, "such as 0.4:0.5"),
        ({"prior": "r=0.4:0"}, "from 0.001 to 100"),
        ({"prior": "r=nan:1"}, "--prior r"),
        ({"prior": ["r=1:1", "r=2:1"]}, "twice"),
        ({"prior": "0.4"}, "NAME=VALUE"),
        ({"prior": "k=900:1", "fix": "k=900"}, "cannot also"),
        ({"fix": "shape=2", "model": "fox"}, "already set"),
        ({"fix": "effort_sd=0.1"}, "--effort-as data"),
        ({"index_timing": 6}, "from 0 to 1"),
        ({"index_timing": {"survay": 0.5}}, 'Did you mean "survey"'),
        ({"starts": 0}, "--starts"),
        ({"advice_percentile": 0.35}, "from 1 to 99"),
    ],
)
def test_bad_options(table, options, message):
    with pytest.raises(InputError, match=message):
        fitted(table, **options)


def test_the_correction_for_noise_gives_way():
    point = np.zeros(t.FIRST_INDEX)
    point[:4] = np.log([10, 1000, 2, 0.3])  # Fmsy is 0.02
    assert np.isnan(reference_points(point, True)).any()
    assert np.exp(reference_points(point, False)) == pytest.approx([10, 500, 0.02])


def test_the_forecast_and_the_advice(fit, table):
    assert [rule(ratio) for ratio in (0.2, 0.3, 0.4, 0.5, 2)] == pytest.approx([0, 0, 0.5, 1, 1])
    long = fitted(table, model="schaefer", forecast_years=10, advice_percentile=50)
    rows = {(row.policy, row.year): row for row in long._fit.details.forecast}
    assert long.advice == pytest.approx(rows["rule", 2020].catch.value)
    median, _low, high = rows["rule", 2020].catch
    assert fit.advice == pytest.approx(median * (high / median) ** (-0.38532 / 1.96), rel=1e-3)
    assert rows["current", 2020].f_over_fmsy.value == pytest.approx(fit.f_over_fmsy, rel=1e-3)
    assert rows["msy", 2029].b_over_bmsy.value == pytest.approx(1, abs=0.05)
    assert rows["msy", 2029].catch.value == pytest.approx(fit.msy, rel=0.05)
    assert rows["closed", 2029].b_over_bmsy.value == pytest.approx(2, abs=0.05)
    assert rows["closed", 2020].catch == (0, 0, 0)


def test_a_second_optimum_is_reported():
    optima = [Rival(5, 10.0, 100.0, 1.2, 0.8), Rival(3, 10.5, 300.0, 1.9, 0.1)]
    (caution,) = checks.as_cautions([checks._starts(optima, 8)], optima)
    assert caution.grave
    assert "A second optimum, worse by 0.5" in str(caution)


def test_data_with_no_noise_give_no_false_fit(here):
    flat = pd.DataFrame({"year": range(2000, 2012), "catch": 100.0, "cpue": 2.0})
    found = fitted(flat, starts=2)
    assert (found.converged, found.trust, found.advice, found.intervals) == (False, "low", None, {})
    assert "--starts" in found.warnings[0]
    assert "did not converge" in (halieut.save(found, "out") / "report.html").read_text("utf-8")
    assert estimate(flat["catch"].to_numpy(), flat["cpue"].to_numpy(), "state-space", "fox") is None


def test_in_a_closed_loop():
    table = noisy_stock(timing=8)
    biomass, bmsy, fmsy = estimate(
        *table[["catch", "survey"]].to_numpy().T, "state-space", "schaefer"
    )
    found = fitted(table, model="schaefer", index_timing=0.5)
    expected = found.estimates["final_depletion"] * found.k, found.bmsy, found.fmsy
    assert (biomass, bmsy, fmsy) == pytest.approx(expected)
    assert biomass / bmsy == pytest.approx(table.attrs["biomass"] / 500, rel=0.2)


@pytest.mark.slow
def test_from_the_command_to_a_comparison(command, here):
    line = "assess atlantic-yellowfin --method state-space --starts 2 --out fit --bootstraps 100"
    status, out, _errors = command(*line.split(), "--prior", "r=1:1", "--index-timing", "0.5")
    assert status == 0
    assert all(text in out for text in ("Checklist", "Priors", "What catch is advised for"))
    page = (here / "fit" / "report.html").read_text(encoding="utf-8")
    assert 'id="chart-forecast_catch"' in page
    found = json.loads((here / "fit" / "assessment.json").read_text(encoding="utf-8"))
    assert (found["model"], found["options"]["prior"]) == ("pella-tomlinson", "r=1:1")
    annual = halieut.run("fit:quota-advice").annual
    assert annual["catch"].max() == pytest.approx(found["advice"]["catch"], rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("fix, least", [("biomass_sd=0.05", 90), (None, 70)])
def test_intervals_hold_the_truth(fix, least):
    """Maximum likelihood understates the noise in biomass, and with it the intervals."""
    _shown, priors, fixed = assumptions(Options(model="schaefer", fix=fix), ["survey"])
    found = []
    for seed in range(100):
        catch, survey = map(Observed.of, noisy_stock(seed)[["catch", "survey"]].to_numpy().T)
        model = Model(catch, (survey,), priors, fixed=fixed)
        if (end := search(model, next(model.starts(1)))).converged:
            found.append(Stock(model, end).quantities())
    for name, truth in TRUTH.items():
        held = sum(one[name].estimate().low < truth < one[name].estimate().high for one in found)
        print(f"{name}: {held} intervals held the truth, of {len(found)} fits that converged")
        assert held >= least
