"""Fitting the multi-fleet model to its own output, and searching for a control."""

import numpy as np
import pytest

import halieut
from halieut.files.tables import read_table
from halieut.studies.calibration import diagnostics
from halieut.studies.calibration.misfit import Misfit
from halieut.studies.calibration.observations import read_observations
from halieut.studies.calibration.unknowns import read_unknowns
from tests.calibration.survey import (
    CAPACITY,
    GROWTH,
    OTHERS,
    UNOBSERVED,
    displaced,
    full_set,
    survey,
    truth,
)

VESSELS = "fleets.VI.units@1993=0..300"


@pytest.fixture(scope="module")
def true():
    return truth()


def fit(true, free, seed, *, noise=True, sd=0.3, **options):
    start, values = displaced(true, free, seed, sd)
    data = survey(true, seed if noise else None)
    return halieut.calibrate(start, data, free, fixed=UNOBSERVED, **{"starts": 1} | options), values


def median_error(calibration, values, family):
    errors = abs(calibration.parameters["estimate"] / values - 1)
    return errors[errors.index.str.contains(family)].median()


def curve_error(calibration, true):
    ours, theirs = (survey(scenario)["value"] for scenario in (calibration.scenario, true))
    return np.sqrt(np.mean(np.log(ours / theirs) ** 2))


def misfit_of(scenario, data, free, fixed=UNOBSERVED):
    observed = read_observations(scenario, read_table(data))
    return Misfit(scenario, read_unknowns(scenario, free, fixed, None), observed, observed.year > 0)


INCOMES, PRICES = "tactics.*.opportunity_income", "stocks.*.price"


@pytest.mark.slow
@pytest.mark.parametrize(
    "more, fixed, expected",
    [
        ([], UNOBSERVED, 0),
        ([INCOMES], UNOBSERVED, 3),
        ([INCOMES, PRICES], UNOBSERVED, 4),
        (
            [
                INCOMES,
                PRICES,
                *(f"fleets.{name}.units*" for name in ("I", "II", "III", "IV", "V", "VI")),
            ],
            [],
            5,
        ),
    ],
)
def test_confounding_is_detected(true, more, fixed, expected):
    misfit = misfit_of(true, survey(true), full_set(true) + more, fixed)
    slopes = misfit.jacobian(misfit.start, misfit.residuals(misfit.start), 1e-5, central=True)
    assert len(diagnostics.null_directions(slopes)) == expected


@pytest.mark.slow
def test_noise_free_recovery(true):
    calibration, values = fit(true, full_set(true), 1, noise=False, passes=1)
    assert len(values) == 142
    np.testing.assert_allclose(calibration.parameters["estimate"], values, rtol=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_noisy_recovery_with_capacity_and_shelter_fixed(true, seed):
    calibration, values = fit(true, [GROWTH, *OTHERS], seed)
    assert (len(values), calibration.converged) == (121, True)
    for family in (
        "growth_rate",
        "catchability",
        "cost",
        "sensitivity",
        "inertia",
        "season_strength",
    ):
        assert median_error(calibration, values, family) < 0.1, family
    assert curve_error(calibration, true) < 0.04
    assert (
        values.between(calibration.parameters["low"], calibration.parameters["high"]).mean() >= 0.85
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_noisy_recovery_with_growth_and_shelter_fixed(true, seed):
    assert median_error(*fit(true, [CAPACITY, *OTHERS], seed), "carrying_capacity") < 0.2


@pytest.mark.slow
def test_the_full_set_fits_but_misleads_and_a_prior_cures_that(true):
    loose, _values = fit(true, full_set(true), 1)
    capacities = loose.parameters.filter(like="carrying_capacity", axis=0)
    assert curve_error(loose, true) < 0.04
    assert capacities["scale_error"].median() > 0.2
    assert any(
        "Large standard errors" in text and "Carrying capacity" in text for text in loose.warnings
    )
    assert median_error(*fit(true, full_set(true), 1, prior=0.5), "carrying_capacity") < 0.2


@pytest.mark.slow
def test_the_best_of_several_starts_beats_the_true_values(true):
    free = [GROWTH, *OTHERS]
    calibration, _values = fit(true, free, 1, sd=0.7, starts=3, passes=1)
    misfit = misfit_of(true, survey(true, 1), free)
    assert calibration.misfit <= misfit.total(misfit.start, misfit.residuals(misfit.start))


def test_a_reachable_target():
    search = halieut.optimize("grande-cote", VESSELS, target="trips@1997=340909")
    assert search.reached
    assert search.value == pytest.approx(70, abs=0.1)
    assert (np.diff(search.curve.iloc[:, 1]) < 0).all()
    assert 70 in search.whole_neighbours
    assert halieut.run(search.best).yearly("trips").sel(year=1997).item() == pytest.approx(340_909)


def test_an_unreachable_target_is_an_answer():
    search = halieut.optimize("grande-cote", VESSELS, target="trips@1997=624908")
    assert (search.reached, search.value, search.crossings) == (False, 0, [])
    assert search.gap == pytest.approx(-256_339, abs=1)
    assert search.attainable == pytest.approx((253_135, 368_569), abs=1)
