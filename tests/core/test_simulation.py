"""Pausing, editing and resuming, and reading a result."""

import numpy as np
import pytest
import xarray as xr

import halieut
from halieut.core.calendar import Calendar, days_between


def test_a_live_edit_is_saved_as_a_timed_change(crab):
    simulation = halieut.Simulation(crab)
    simulation.advance(40, years=1)
    assert (simulation.year, simulation.step) == (2, 41)
    simulation.change(multiply={"gears.*.catchability": 0.5})
    simulation.change(set={"price_multiplier": 2})
    result = simulation.finish()
    xr.testing.assert_identical(result.data, halieut.run(simulation.scenario).data)
    assert result.annual["catch"][1] != halieut.run(crab).annual["catch"][1]


def test_a_refused_edit_leaves_the_run_as_it_was(crab):
    simulation = halieut.Simulation(crab)
    simulation.advance(5)
    with pytest.raises(halieut.InputError, match="max_age"):
        simulation.change(set={"max_age": 900})
    xr.testing.assert_identical(simulation.finish().data, halieut.run(crab).data)


def test_a_paused_result_counts_the_steps_taken_and_then_stays_put(crab):
    simulation = halieut.Simulation(crab)
    assert simulation.result().annual.empty
    simulation.advance(365 + 31)
    paused = simulation.result()
    whole = simulation.finish()
    for name in ("catch", "biomass"):
        january = whole.yearly(name, start="01-01", end="01-31").sel(year=2).item()
        assert list(paused.annual[name]) == pytest.approx([whole.annual[name][0], january])
    assert paused.annual["fishers"][1] == pytest.approx(whole.annual["fishers"][1])


def test_windows_of_the_year_add_up(crab):
    result = halieut.run(crab)
    parts = [
        result.yearly("catch", "gear", start=a, end=b)
        for a, b in (("11-01", "02-28"), ("03-01", "10-31"))
    ]
    xr.testing.assert_allclose(sum(parts), result.yearly("catch", "gear"))
    with pytest.raises(halieut.InputError, match='detail = "full"'):
        result.yearly("rent", start="03-01")


def test_a_partly_closed_step_loses_that_share():
    shares = Calendar(52).share_of_steps(days_between("01-01", "01-10"))
    np.testing.assert_allclose(shares[:3], [1, 10 * 52 / 365 - 1, 0])
    assert Calendar(52, first_step=28).share_of_steps(days_between("01-01", "01-10"))[24] == 1


def test_options_may_differ_in_years_replicates_and_gears():
    variants = {"short": {"years": 1, "replicates": 2, "remove": ["gears.line"]}}
    result = halieut.compare({"extends": "boeny-crab", "years": 2, "variants": variants})
    rows = result.annual[["variant", "replicate", "year"]].to_numpy().tolist()
    assert rows == [["baseline", 1, 1], ["baseline", 1, 2], ["short", 1, 1], ["short", 2, 1]]
    alone = halieut.run(result.scenario, variant="short")
    catch = result.yearly("catch", "gear").sel(variant=["short"], year=[1])
    xr.testing.assert_allclose(catch.dropna("gear"), alone.yearly("catch", "gear"))


def test_many_replicates_are_recorded_by_year(crab):
    assert "step" in halieut.run(crab).data.dims
    assert "step" not in halieut.run(crab.edit(replicates=250)).data.dims


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: halieut.Simulation(s).advance(years=0.5), "years: Give a whole number"),
        (lambda s: halieut.Simulation(s).advance(-1), "steps: Give a whole number"),
        (lambda s: halieut.run(s, workers=1.5), "workers: Give a whole number"),
        (lambda s: halieut.compare([s, s]), "not a list"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(crab, call, words):
    with pytest.raises(halieut.InputError, match=words):
        call(crab)


def test_a_simulation_starts_from_a_name_too():
    assert halieut.Simulation("boeny-crab:min-size").scenario.name == "min-size"


def test_a_value_set_twice_in_one_pause_is_one_change(crab):
    simulation = halieut.Simulation(crab)
    simulation.advance(10)
    for values in ({"recruits": 1e6}, {"price_multiplier": 2}, {"price_multiplier": 3}):
        simulation.change(set=values)
    changes = [change["set"] for change in simulation.scenario.to_dict()["changes"]]
    assert changes == [{"recruits": 1e6}, {"price_multiplier": 3}]
