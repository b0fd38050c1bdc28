"""The illustrative example: its structure, its reference run and its scenarios."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import halieut
from halieut.models.multifleet.pech import relations
from halieut.reports.charts import charts_of
from tests.multifleet.atauro import atauro_scenario, scenario_from_tables

EXPORTED = ["grouper", "coastal_bream", "deep_bream", "octopus", "sole"]


@pytest.fixture(scope="module")
def options(example):
    return halieut.compare(example)


def test_the_survey_has_the_notes_series(options):
    caught = (options.data["catch_per_trip"] > 0).any(("variant", "replicate", "year", "step"))
    assert caught.sum("stock").values.tolist() == [7, 8, 3, 5, 5, 4, 4]


def test_the_pech_diagram_has_a_dot_for_each_link(coast):
    assert [len(dots) for dots in relations(coast._parameters).values()] == [27, 52, 17, 36]
    (chart,) = (chart for chart in charts_of(halieut.run(coast)) if chart.name == "pech_diagram")
    assert sorted(len(dots) for dots in chart.spec["datasets"].values() if dots) == [17, 27, 36, 52]


def test_the_reference_run_is_matched(example, outside_data, data_of):
    folder = outside_data / "grande-cote"
    reference = pd.read_csv(folder / "reference_output.csv")
    ours, from_tables = data_of(example), data_of(halieut.load(scenario_from_tables(folder)))
    assert len(reference) == 5 * (7 + 36)
    for variable, rows in reference.groupby("variable"):
        where = {dim: xr.DataArray(rows[dim].tolist()) for dim in ours[variable].dims}
        for data in (ours, from_tables):
            np.testing.assert_allclose(data[variable].sel(where), rows["value"], rtol=1e-9)


def test_the_run_is_stable_and_seasonal(example, data_of):
    data = data_of(example, years=150, detail="steps")
    capacity = [stock["carrying_capacity"] for stock in example.parameters["stocks"].values()]
    ratio = data["biomass"] / capacity
    assert 0.3 <= ratio.min() <= ratio.max() <= 1
    for name in ("biomass", "trips"):
        np.testing.assert_allclose(data[name][-1], data[name][-2], rtol=1e-6)
    trips = data["trips"].sel(year=1992)
    assert (trips.max("step") / trips.min("step") > 1.3).all()
    yearly = data["trips"].sum(("step", "stratum")).sel(year=[1974, 1992])
    assert yearly.round().values.tolist() == [240_324, 317_403]


def test_scenarios_leave_the_past_alone(options):
    past = options.data.sel(year=slice(None, 1992))
    for name in options.scenario.variants[1:]:
        xr.testing.assert_identical(*(past.sel(variant=v, drop=True) for v in ("baseline", name)))


@pytest.mark.parametrize(
    ("variant", "output", "where", "percent"),
    [
        ("devaluation", "trips", {}, 18.2),
        ("devaluation", "biomass", {"stock": EXPORTED}, -13.6),
        ("sardinella-decline", "trips", {"stratum": ["seines_sl", "seines_kayar"]}, -39.3),
        ("sardinella-decline", "trips", {"stratum": "ice_lines_sl"}, 10.7),
        ("industrial-pressure", "biomass", {}, -11.8),
        ("industrial-pressure", "trips", {}, -8.8),
    ],
)
def test_the_effects_of_the_scenarios_in_1997(options, variant, output, where, percent):
    values = options.data[output].sel(year=1997, **where)
    change = values.sel(variant=variant).sum() / values.sel(variant="baseline").sum() - 1
    assert 100 * change == pytest.approx(percent, abs=0.05)


def test_devaluation_draws_units_back_to_fishing(options):
    small_scale = (
        options.data.sel(year=1997).drop_sel(fleet="VI").sum(("replicate", "step", "fleet"))
    )
    idle = small_scale["not_fishing"] / small_scale["fishers"]
    assert idle.values[:2] == pytest.approx([0.370, 0.251], abs=5e-4)


def test_fewer_vessels_leave_more_fish_and_draw_more_trips(example):
    baseline, rows = example.variant("baseline").edit(detail="yearly"), {}
    for vessels in sorted({*range(0, 301, 15), 70, 140}):
        change = {"year": 1993, "set": {"fleets.VI.units": vessels}}
        rows[vessels] = halieut.run(baseline.edit(changes=[change])).annual.iloc[-1]
    table = pd.DataFrame(rows).T[["biomass", "trips"]].astype(float)
    assert (table.diff().iloc[1:] < 0).all(axis=None)
    table = table.loc[[0, 70, 140, 300]]
    assert table["trips"].round().tolist() == [368_569, 340_909, 312_454, 253_135]
    assert (table["biomass"] / 1000).round().tolist() == [214, 193, 172, 127]


def test_the_notes_claims_hold():
    (reproduction,) = halieut.reproduce("grande-cote")
    assert [figure.agrees for figure in reproduction.figures] == [True] * 14


@pytest.mark.parametrize("code", ["en", "fr"])
def test_the_example_says_that_it_is_illustrative(coast, code):
    with halieut.language(code):
        assert "illustrative" in coast.title
        assert "illustrative" in halieut.reproduce("grande-cote")[0].source


def test_atauro_runs_and_shares_out_the_sampled_landings(outside_data, data_of):
    scenario = halieut.load(atauro_scenario(outside_data))
    data = data_of(scenario)
    sampled = pd.read_csv(outside_data / "atauro" / "atauro-model" / "fleet_sizes.csv")["units"]
    assert not scenario.warnings
    np.testing.assert_allclose(data["trips"].sum("stratum").values.ravel(), sampled, rtol=1e-12)
    assert (data["catch_per_trip"] > 0).all(("year", "step")).sum() == 14
