"""Calibration of the other models, and what it says when things go wrong."""

import json

import numpy as np
import pandas as pd
import pytest

import halieut


def observed(result, outputs, noise, by=()):
    table = pd.concat(
        [
            result.yearly(name, by)
            .mean(["variant", "replicate"])
            .to_dataframe("value")
            .reset_index()
            .assign(variable=name)
            for name in outputs
        ],
        ignore_index=True,
    )
    return table.assign(
        value=table["value"] * np.exp(np.random.default_rng(0).normal(0, noise, len(table)))
    )


@pytest.fixture(scope="module")
def landings(crab):
    return observed(halieut.run(crab), ["catch"], 0.01, "gear")


def test_the_cohort_model_is_recovered_from_its_noisy_output(crab):
    true = crab.edit(years=8)
    data = observed(halieut.run(true), ["catch", "effort"], 0.02, "gear")
    wrong = true.edit(
        parameters={"recruits": 3e7, "entry_exponent": 0.25, "gears.trap.catchability": 3e-6}
    )
    fit = halieut.calibrate(
        wrong,
        data,
        ["recruits", "entry_exponent=0.1..0.5", "gears.trap.catchability"],
        starts=2,
        hold_out_from=7,
    )
    truth = [42_421_457, 0.28783, 2e-6]
    np.testing.assert_allclose(fit.parameters["estimate"], truth, rtol=0.03)
    assert (abs(fit.parameters["estimate"] - truth) < 3 * fit.parameters["standard_error"]).all()
    assert fit.scenario.parameters["recruits"] == fit.parameters["estimate"]["recruits"]
    assert (fit.skill["model"] < fit.skill["overall_mean"]).all()
    assert (fit.converged, fit.method, fit.confounded) == (True, "least-squares", [])


@pytest.mark.slow
def test_the_mobility_model_is_recovered_from_a_run_with_other_luck():
    true = halieut.load("senegal-thiof:closed-border").edit(years=20)
    data = observed(halieut.run(true.edit(seed=7)), ["catch", "biomass", "price", "fishers"], 0.02)
    wrong = true.edit(replicates=2, parameters={"growth_rate": 0.14, "trip_cost": 140_000})
    fit = halieut.calibrate(wrong, data, ["growth_rate", "trip_cost"], starts=2)
    assert fit.method == "simplex"
    np.testing.assert_allclose(fit.parameters["estimate"], [0.1, 200_000], rtol=0.1)


def test_parameters_that_the_data_cannot_tell_apart_are_named(crab, landings):
    fit = halieut.calibrate(
        crab,
        landings,
        ["recruits", "recruit_multiplier", "export_levy", "gears.hook.catchability"],
        starts=1,
    )
    assert fit.confounded == [["recruits", "recruit_multiplier"], ["export_levy"]]
    assert np.isinf(fit.parameters["standard_error"]).tolist() == [True, True, True, False]


def test_a_bound_is_reported_and_a_prior_pulls(crab, landings):
    wrong = crab.edit(parameters={"recruits": 2e7})
    bounded, pulled = (
        halieut.calibrate(wrong, landings, free, starts=1, passes=1)
        for free in ("recruits=1e7..3e7", "recruits~0.001")
    )
    assert bounded.parameters["on_bound"].all()
    assert any("On a bound" in text for text in bounded.warnings)
    assert pulled.parameters["estimate"].item() == pytest.approx(2e7, rel=0.01)


def test_a_failed_trial_is_a_bad_fit_and_is_reported(crab):
    data = observed(
        halieut.run(crab.edit(parameters={"size_classes.7_to_10.sold.local": 1})), ["sales"], 0
    )
    shared = crab.edit(parameters={"size_classes.7_to_10.sold": {"local": 0.3, "collectors": 0.1}})
    data["value"] *= 1.2  # more than the shares can give without passing 1
    fit = halieut.calibrate(shared, data, "size_classes.7_to_10.sold.local", starts=1, passes=1)
    assert fit.parameters["estimate"].item() == pytest.approx(0.9, abs=0.01)
    assert any("counted as bad fits" in text and "more than 1" in text for text in fit.warnings)


def test_workers_change_no_estimate(crab, landings):
    one, two = (
        halieut.calibrate(crab, landings, "gears.*.catchability*", starts=2, workers=n)
        for n in (1, 2)
    )
    pd.testing.assert_frame_equal(one.parameters, two.parameters, check_exact=True)


def test_variants_take_the_fitted_values_unless_they_have_their_own(landings):
    variants = {"shut": {"policies": []}, "rich": {"parameters": {"recruits": 9e7}}}
    scenario = {"extends": "boeny-crab", "years": 3, "variants": variants}
    fitted = halieut.calibrate(scenario, landings, "recruits", starts=1).scenario
    recruits = [fitted.variant(name).parameters["recruits"] for name in fitted.variants]
    assert 42_421_457 != recruits[0] == recruits[1] != recruits[2] == 9e7


@pytest.mark.parametrize(
    "rows, message",
    [
        ("1,,catch,hook,5\n1,,catch,hook,6", "line 3.*twice"),
        ("1,,catch,hook,-5", "line 2.*negative"),
        ("1,,catch,hok,5", 'line 2.*"hook"'),
        ("1,,cach,hook,5", 'line 2.*"catch"'),
        ("1,,biomass,hook,5", "line 2.*not recorded by gear"),
        ("1,400,catch,hook,5", "line 2.*1 to 365"),
        ("1,,losses,hook,5\n2,,losses,hook,6", "line 2.*no series losses.hook"),
        ("1,,catch,hook,5\n2,,catch,hook,5", "No series varies"),
        ("2020,,catch,hook,5", "years 1 to 3"),
    ],
)
def test_bad_observations_name_their_row(crab, here, rows, message):
    (here / "seen.csv").write_text(f"year,step,variable,gear,value\n{rows}\n")
    with pytest.raises(halieut.InputError, match=f"seen.csv.*{message}"):
        halieut.calibrate(crab, "seen.csv", "recruits")


@pytest.mark.parametrize(
    "free, message",
    [
        ("recruts", '"recruits"'),
        ("max_age", "nothing to fit"),
        ("recruits=1..2", "either side"),
        ("recruits~0", "above 0"),
        (["gears.*.bait_cost", "gears.trap.bait_cost"], "twice"),
    ],
)
def test_bad_free_parameters(crab, landings, free, message):
    with pytest.raises(halieut.InputError, match=message):
        halieut.calibrate(crab, landings, free)


def test_the_command_reads_a_wide_french_table_and_writes_the_fitted_scenario(command, here, crab):
    annual = halieut.run(crab.edit(parameters={"recruits": 5e7})).annual
    annual[["year", "catch", "profit"]].rename(
        columns={"year": "Année", "catch": "Captures (t)"}
    ).to_csv("vu.csv", sep=";", decimal=",", index=False, encoding="cp1252")
    status, out, _errors = command(
        "calibrate",
        "boeny-crab",
        "vu.csv",
        "--free",
        "recruits",
        "--starts",
        1,
        "--out",
        "fit",
        "--json",
    )
    assert (status, json.loads(out)["converged"]) == (0, True)
    assert halieut.load("fit").parameters["recruits"] == pytest.approx(5e7)
    assert "Standard error" in (here / "fit" / "report.html").read_text(encoding="utf-8")
