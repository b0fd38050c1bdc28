"""Real landings from Atauro, Timor-Leste: fit 2019 to 2022, and forecast 2023."""

import numpy as np
import pytest

import halieut
from tests.calibration.survey import CAPACITY, GROWTH, OTHERS
from tests.multifleet.atauro import atauro_scenario


def trips_error(fit, forecast):
    """In 2023, in standard deviations of each gear's transformed trips in the years fitted."""
    trips = fit[fit["output"] == "trips"].assign(forecast=forecast)
    past, later = (trips[trips["period"] == period] for period in ("fitted", "held_out"))
    delta = 0.1 * past.groupby("series")["observed"].mean()
    sigma = np.log(past["observed"] + past["series"].map(delta)).groupby(past["series"]).std(ddof=0)
    shift = later["series"].map(delta)
    errors = np.log((later["forecast"] + shift) / (later["observed"] + shift)) / later[
        "series"
    ].map(sigma)
    return np.sqrt(np.mean(errors**2))


@pytest.mark.slow
def test_the_split_between_gears_is_forecast_but_not_catch_per_trip(outside_data):
    calibration = halieut.calibrate(
        atauro_scenario(outside_data),
        outside_data / "atauro" / "atauro_observations.csv",
        [GROWTH, CAPACITY, *OTHERS],
        fixed="tactics.gill_net.trip_cost",
        prior=1,
        passes=1,
        hold_out_from=2023,
    )
    fit = calibration.fit
    assert (len(calibration.parameters), (fit["period"] == "fitted").sum()) == (61, 876)
    assert calibration.misfit <= 610

    # The model is told each month's total of landings, so a fair rival must be told it too.
    trips = fit[fit["output"] == "trips"]
    total = trips.groupby(["year", "step"])["observed"].transform("sum")
    share = (trips["observed"] / total).where(trips["period"] == "fitted")
    seasonal = share.groupby([trips["series"], trips["step"]]).transform("mean") * total
    skill = calibration.skill.set_index(["period", "output"]).loc["held_out"]
    assert skill["model"]["trips"] == pytest.approx(trips_error(fit, fit["model"]))
    assert skill["model"]["trips"] < trips_error(fit, seasonal)
    assert skill["model"]["catch_per_trip"] > skill["overall_mean"]["catch_per_trip"]
