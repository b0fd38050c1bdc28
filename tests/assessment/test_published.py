"""Laloë's tables and exercises, and the optima of public series."""

import pytest
from pytest import approx

import halieut
from halieut.assessment.assessing import assess


def regression(data, smoothing, earlier, **options):
    if smoothing != "none":
        options = {"exploited_years": 5, "earlier_effort": earlier} | options
    return assess(data, method="equilibrium", smoothing=smoothing, bootstraps=0, **options)


@pytest.mark.parametrize(
    "smoothing, options, printed",
    [
        ("fox", {"exploited_years": 4}, [20, 45, 73, 110, 143, 163, 153, 110, 78, 88]),
        ("gulland", {"averaged_years": 3}, [17, 42, 75, 108, 142, 167, 158, 117, 75, 75]),
    ],
)
def test_table_9_2(smoothing, options, printed):
    annual = regression("textbook-schaefer", smoothing, "zero", **options).annual
    assert list(annual["smoothed_effort"]) == approx(printed, abs=0.5 + 1e-9)


@pytest.mark.parametrize(
    "smoothing, msy, effort, correlation",
    [("none", 353, 103, -0.49), ("gulland", 268, 63, -0.91), ("fox", 258, 56, -0.97)],
)
def test_exercise_1(smoothing, msy, effort, correlation):
    fit = regression("textbook-exercise", smoothing, "zero")
    assert (fit.msy, fit.effort_msy) == approx((msy, effort), 0.01)
    assert round(fit.estimates["correlation"], 2) == correlation
    assert (fit.r, fit.k, fit.bmsy, fit.fmsy) == (None,) * 4
    assert any("overstates MSY" in warning for warning in fit.warnings)


@pytest.mark.parametrize(
    "smoothing, schaefer, correlation, fox",
    [
        ("none", (117_759, 45_910), -0.81, (115_914, 55_816)),
        ("gulland", (117_487, 48_210), -0.80, (115_140, 56_625)),
        ("fox", (115_405, 48_000), -0.81, (112_812, 54_595)),
    ],
)
def test_exercise_2(smoothing, schaefer, correlation, fox):
    fit = regression("atlantic-yellowfin", smoothing, "unknown")
    assert (fit.msy, fit.effort_msy) == approx(schaefer, 0.01)
    assert round(fit.estimates["correlation"], 2) == correlation
    fit = regression("atlantic-yellowfin", smoothing, "unknown", model="fox")
    assert (fit.msy, fit.effort_msy) == approx(fox, 0.01)


def test_the_stock_behind_exercise_1():
    fit = assess("textbook-exercise", conditioned_on="effort", bootstraps=0)
    assert (round(fit.r, 3), round(fit.k), round(fit.msy)) == (0.993, 1008, 250)
    assert round(regression("textbook-exercise", "none", None).msy / fit.msy, 2) == 1.41


def test_yellowfin_oscillates_under_a_yearly_step():
    fit = assess("atlantic-yellowfin", bootstraps=0)
    assert (round(fit.r, 1), fit.trust) == (2.2, "low")
    assert "oscillates" in fit.warnings[0]
    assert "--conditioned-on effort" in fit.warnings[0]


@pytest.mark.parametrize(
    "name, first, schaefer, fox",
    [
        ("pol_albacore", 1, (0.31972, 243.37, 19.453), (0.24639, 232.35, 21.060)),
        ("pol_hake", 1, (0.37010, 2822.9, 261.19), (0.23343, 3019.3, 259.28)),
        ("pol_lobster", 1, (0.049405, 142_356, 1758.3), (0.061524, 111_349, 2520.2)),
        ("mqmf_abdat", "estimated", (0.38941, 9130.6, 888.88), (0.20569, 11_311, 855.93)),
        ("mqmf_dataspm", "estimated", (0.24240, 5173.5, 313.51), (0.13822, 6129.3, 311.66)),
    ],
)
def test_public_series(outside_data, name, first, schaefer, fox):
    for model, optimum in (("schaefer", schaefer), ("fox", fox)):
        file = outside_data / "stocks" / f"{name}.csv"
        fit = assess(file, model=model, initial_biomass_ratio=first, bootstraps=0)
        assert fit.converged
        assert (fit.r, fit.k, fit.msy) == approx(optimum, 0.005)


def test_reproduce_has_the_chapters_tables():
    textbook, yellowfin = halieut.reproduce("textbook-schaefer", "atlantic-yellowfin")
    assert (len(textbook.figures), len(yellowfin.figures)) == (49, 18)
    assert textbook.holds and yellowfin.holds
