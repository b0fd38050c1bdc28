"""The map, the picture by site and time, and the four panels."""

import json

import pytest
import vl_convert

import halieut
from halieut.models.mobility.maps import MAP
from halieut.reports.charts import Easel, charts_of

NAMES = ("map", "sites_through_time", "four_panels")


def drawings(result):
    return {chart.name: chart.spec for chart in charts_of(result) if chart.name in NAMES}


def rows_with(key, spec):
    return [row for text in spec["datasets"].values() for row in json.loads(text) if key in row]


def test_the_map_of_a_paused_run_ends_at_its_last_step(thiof, steps):
    simulation = halieut.Simulation(thiof)
    simulation.advance(30)
    result = simulation.result()
    specs = drawings(result)
    sites = rows_with("N", specs["map"])
    assert [row["N"][-1] for row in sites] == list(steps(result, "fishers_by_site", "site")[29])
    assert [row["y"] for row in sites] == sorted(row["y"] for row in sites)  # north is up
    svgs = {name: vl_convert.vegalite_to_svg(spec) for name, spec in specs.items()}
    assert "Year 2, step 6" in svgs["map"]
    assert "senegal-9" in svgs["sites_through_time"]
    assert "Catch against demand" in svgs["four_panels"]


def test_a_run_not_yet_begun_has_no_map(thiof):
    assert MAP.draw(Easel(halieut.Simulation(thiof).result())) is None


def test_options_may_differ_in_sites_years_and_steps(coast):
    result = halieut.compare(coast("ab"), coast("abc", years=3, steps_per_year=12))
    specs = drawings(result)
    assert "NaN" not in json.dumps(specs)
    sites = rows_with("N", specs["map"])
    assert [row["B"].count(None) for row in sites] == [2, 2, 0, 0, 0]


@pytest.mark.parametrize("years", [1, 250])
def test_a_thousand_sites_make_small_drawings(coast, years):
    result = halieut.run(coast("a" * 500 + "b" * 500, years=years, initial_fishers=2000))
    assert len(json.dumps(drawings(result), separators=(",", ":"))) < 800_000


def test_the_names_of_zones_cover_no_site_nor_each_other(coast):
    def names(zones):
        spec = drawings(halieut.run(coast(zones)))["map"]
        return {row["zone"]: row for row in rows_with("zone", spec) if "site" not in row}, spec

    bands, spec = names("a" * 1000 + "b" * 950 + "c" * 25 + "d" * 25)
    assert {"a", "b"} <= bands.keys()
    marks = [*bands.values(), *rows_with("N", spec)]
    for name in bands.values():
        near = [m for m in marks if -2 < m["x"] - name["x"] < 8 and abs(m["y"] - name["y"]) < 8]
        assert near == [name]
    assert not names("abcd" * 500)[0]
