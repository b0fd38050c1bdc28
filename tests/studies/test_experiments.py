"""Sweeps, sensitivity and searches, against answers known in closed form."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import halieut
from halieut.core.variation import variation
from halieut.studies.experiments.sensitivity import analyse, design


@pytest.fixture(scope="module")
def schaefer():
    """r = 1, K = 1000, q = 0.005: at rest, catch is 5 f (1 − f / 200) and biomass 1000 − 5 f."""
    return halieut.load("textbook-schaefer:msy-effort").edit(years=60)


def test_a_grid_traces_the_yield_curve(schaefer):
    points = halieut.sweep(schaefer, "effort=0..150:7", ["catch@last", "min:biomass@50..60"]).points
    assert list(points["effort"]) == list(range(0, 151, 25))
    assert_allclose(
        points["catch@last"], 5 * points["effort"] * (1 - points["effort"] / 200), rtol=1e-4
    )
    assert_allclose(points["min:biomass@50..60"], 1000 - 5 * points["effort"], rtol=1e-4)


def test_a_latin_hypercube_fills_each_slice_once(schaefer):
    points = halieut.sweep(
        schaefer, ["effort=0..100", "growth_rate=normal(0.1, 1)"], samples=20
    ).points
    assert sorted(points["effort"] // 5) == list(range(20))
    assert (points["growth_rate"] > 0).all()


@pytest.mark.parametrize(
    "controls, values",
    [
        (["gears.*.catchability*=0..2", "natural_mortality=0..1"], [1.5, 0.4]),
        (["gears.trap.activity.3=0..1", "initial_cohorts=0..40"], [0.9, 12]),
        (["policies.1.start=01-01..12-31", "policies.1.days=1..99"], ["12-01", 62]),
        (["price_multiplier@2:100*=1..3", "entry_rule=fixed,power"], [2, "fixed"]),
    ],
)
def test_the_quick_way_gives_the_validated_scenario(crab, controls, values):
    varied = variation(crab, controls)
    quick, checked = varied.quick(values), varied.checked(values)
    assert quick == checked != crab
    pd.testing.assert_frame_equal(
        halieut.run(quick).annual, halieut.run(checked).annual, check_exact=True
    )


def test_a_varied_value_meets_later_changes(crab):
    doubling = crab.edit(changes=[{"year": 2, "multiply": {"price_multiplier": 2}}])
    assert (
        variation(doubling, ["price_multiplier=1..5"])
        .quick([3])
        ._phases[1]
        .parameters.price_multiplier
        == 6
    )


def test_outcomes_equal_those_of_a_full_run(crab):
    outcomes = [
        "sum:catch.trap",
        "cpue.gear.hook@2",
        "fishers.seasonal.line@2..3",
        "present_rent@last",
        "closed_days",
    ]
    found = halieut.sweep(crab, "price_multiplier=1", outcomes).points.iloc[0]
    result = halieut.run(crab)
    expected = [
        result.yearly("catch", "gear").sel(gear="trap").sum(),
        result.yearly("cpue", "gear").sel(gear="hook", year=2).item(),
        result.data["fishers"].sel(gear="line", fisher_type="seasonal", year=[2, 3]).mean(),
        result.annual["present_rent"][2],
        62,
    ]
    assert_allclose(found[outcomes].astype(float), expected)


def test_a_failed_run_is_recorded_and_never_averaged(crab):
    shares = "size_classes.7_to_10.sold"
    split = crab.edit(replicates=2, parameters={shares: {"local": 0.1, "collectors": 0.1}})
    sweep = halieut.sweep(
        split, [f"{shares}.local=0.1,0.6", f"{shares}.collectors=0.1,0.6"], "sales"
    )
    assert sweep.points["sales"].isna().tolist() == [False, False, False, True]
    assert sweep.failures[f"{shares}.local"].tolist() == [0.6, 0.6]
    assert "2 of 8" in sweep.warnings[-1]
    assert "more than 1" in sweep.warnings[-1]


def test_sobol_indices_of_the_ishigami_function():
    blocks = design("sobol", 3, 4096, seed=0)
    x1, x2, x3 = np.moveaxis(2 * np.pi * blocks - np.pi, 2, 0)
    indices = analyse(
        "sobol", blocks, np.sin(x1) + 7 * np.sin(x2) ** 2 + 0.1 * x3**4 * np.sin(x1), seed=0
    )
    assert_allclose(indices["first_order"], [0.3139, 0.4424, 0], atol=0.02)
    assert_allclose(indices["total"], [0.5576, 0.4424, 0.2437], atol=0.02)


def test_both_methods_weigh_linear_effects(crab):
    """Levies are tonnes sold × (export + local), and the two ranges are as 3 to 1."""
    controls = ["local_levy=1..101", "export_levy=0..300", "discount_rate=0..1"]
    year = crab.edit(years=1)
    morris = halieut.sensitivity(year, controls, "levies", method="morris", samples=6).indices
    assert list(morris["control"]) == ["export_levy", "local_levy", "discount_rate"]
    assert_allclose(
        morris["effect"], halieut.run(year).annual["sales"][0] * np.array([300, 100, 0])
    )
    sobol = halieut.sensitivity(year, controls, ["levies", "catch"], samples=64).indices
    assert_allclose(sobol["total"], [0.9, 0.1, 0, 0, 0, 0], atol=0.03)


@pytest.mark.parametrize("aim, effort", [("catch@last", 100), ("profit@last", 80)])
def test_the_optimiser_finds_the_efforts_of_msy_and_mey(schaefer, aim, effort):
    optimum = halieut.optimize(schaefer, "effort=0..200", maximize=aim, samples=400)
    assert optimum.point().parameters["effort"] == pytest.approx(effort, rel=0.01)


def test_a_constraint_binds_or_is_said_to_be_out_of_reach(schaefer):
    def search(limit):
        return halieut.optimize(
            schaefer, "effort=10..200", maximize="catch@last", subject_to=limit, samples=600
        )

    bound, impossible = search("biomass@last>=700"), search("biomass@last>=2000")
    assert (bound.feasible, impossible.feasible) == (True, False)
    assert 59.4 <= bound.front["effort"].item() <= 60
    assert not bound.options["meets_constraints"].item()


def test_the_pareto_front_of_catch_and_biomass_ends_at_msy(schaefer, here):
    optimum = halieut.optimize(
        schaefer, "effort=0..200", maximize=["catch@last", "biomass@last"], samples=400
    )
    efforts = optimum.front["effort"]
    assert efforts.is_monotonic_decreasing
    assert (efforts.max(), efforts.min()) == pytest.approx((100, 0), abs=2)
    halieut.save(optimum, "front")
    assert halieut.run("front:point-7").annual["catch"].iloc[-1] == pytest.approx(
        optimum.front["catch@last"][7]
    )


def test_a_target_with_two_crossings_and_one_above_the_peak(schaefer):
    two, peak = (
        halieut.optimize(schaefer, "effort=0..190", target=f"catch@last={t}") for t in (210, 300)
    )
    assert two.crossings == pytest.approx([60, 140], abs=0.01)
    assert (peak.reached, peak.value, peak.outcome) == (
        False,
        pytest.approx(100, abs=0.1),
        pytest.approx(250),
    )


@pytest.mark.parametrize(
    "line, message",
    [
        ("sweep --vary recruts=1..2", '"recruits"'),
        ("sweep --vary recruits=-1..2", "at least 0"),
        ("sweep --vary recruits*=0.8-1.2", "A number is needed"),
        ("sweep --vary recruits=2..1", "below the second"),
        ("sweep --vary recruits=normal(1,2)", "no grid"),
        ("sweep --vary recruits=1..2 --vary recruits*=1,2", "twice"),
        ("sweep --vary recruits@99=1..2", "ends before"),
        ("sweep --vary max_age@2=900,1000", "cannot change"),
        ("sweep --vary recruitment_lag=1..5", "would be ignored"),
        ("sweep --vary policies.2.start=01-01..02-01", "from 1 to 1"),
        ("sweep --vary policies.1.start=02-30..03-10", "02-30"),
        ("sweep --vary recruits=1..2:9999 --vary local_levy=1..2:9999", "limit"),
        ("sweep --vary recruits=1,2 --outcome profit@11", "1 to 10"),
        ("sweep --vary recruits=1,2 --outcome profit.trp", '"trap"'),
        ("sweep --vary recruits=1,2 --uncertain recruits=1..5", "would hide"),
        ("sensitivity --vary recruits=1..2 --samples 100", "power of 2"),
        ("optimize --vary recruits=1..2", "maximize"),
        ("optimize --vary recruits=1..2 --maximize catch --subject-to catch=3", ">="),
        ("optimize --vary recruits=1,2 --target catch=3", "LOW..HIGH"),
    ],
)
def test_a_bad_study(command, here, line, message):
    verb, *options = line.split()
    status, out, errors = command(verb, "boeny-crab", *options)
    assert (status, out, list(here.iterdir())) == (2, "", [])
    assert message in errors


@pytest.mark.parametrize(
    "line",
    [
        "sweep --vary policies.1.start=01-01,06-01 --vary entry_rule=fixed,power",
        "sweep --vary policies.1.start=01-01..12-31 --vary recruits*=0.5..2 --samples 30",
        "sensitivity --vary recruits*=lognormal(1,0.2) --vary policies.1.days=1..99 --method"
        " morris --samples 4",
        "sensitivity --vary recruits*=0.5..2 --samples 4",
        "optimize --vary policies.1.days=1..200 --maximize profit --minimize closed_days"
        " --samples 40",
        "optimize --vary policies.1.days=1..200 --maximize profit --samples 40",
        "optimize --vary policies.1.end=10-15..12-31 --target catch=2400",
    ],
)
def test_each_study_writes_its_folder(command, here, line):
    verb, *options = line.split()
    status, out, _errors = command(
        verb,
        "boeny-crab",
        "--years",
        1,
        *options,
        "--out",
        "study",
        "--figures",
        "svg",
        "--lang",
        "fr",
    )
    assert (status, "Rapport" in out) == (0, True)
    assert [path.name for path in here.iterdir()] == ["study"]
    assert json.loads((here / "study/study.json").read_text())["runs"] == len(
        pd.read_csv("study/runs.csv")
    )
    assert all(
        "role-mark" in path.read_text(encoding="utf-8") for path in here.glob("study/figures/*")
    )
    assert halieut.load("study").years == 1


def test_a_french_user_is_told_how_a_comma_was_read():
    with halieut.language("fr"):
        (warning,) = halieut.sweep("textbook-schaefer", "price=1,25").warnings
    assert "1 ; 25" in warning
    for values in ("0,3,0,5", "0,3;0,5"):
        with pytest.raises(halieut.InputError, match="decimals with a point"):
            halieut.sweep("textbook-schaefer", f"price={values}")
