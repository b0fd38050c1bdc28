"""What the report of each study says."""

import re

import pytest
import vl_convert

import halieut
from halieut.reports.studies.files import charts_in, digest_of

EFFORT = "effort=0..100"


@pytest.fixture(scope="module")
def stock():
    return halieut.load("textbook-schaefer")


@pytest.fixture(scope="module")
def closed_stock(stock):
    return stock.edit(policies=[{"kind": "closure", "start": "10-01", "end": "12-15"}])


def drawn(digest):
    return [vl_convert.vegalite_to_svg(chart.spec) for chart in charts_in(digest)]


def test_effects_that_are_small_beside_the_outcome_are_not_written_as_zero(stock):
    study = halieut.sensitivity(
        stock, ["carrying_capacity*=0.9999..1.0001", "effort*=1..1.0001"], "catch", method="morris"
    )
    written = [float(row[2].partition(" ±")[0]) for row in digest_of(study).listings[0].rows]
    assert written == pytest.approx(study.indices["effect"].tolist(), rel=0.05)


def test_close_values_of_a_control_stay_apart(stock):
    sweep = halieut.sweep(stock, ["effort=100.01..100.04:4", "price*=1..2:2"], "profit")
    digest = digest_of(sweep)
    assert {row[0] for row in digest.listings[0].rows} == {"100.01", "100.02", "100.03", "100.04"}
    (cells,) = charts_in(digest)[0].spec["datasets"].values()
    assert len(cells) == 8


def test_days_are_written_in_words_and_keep_their_order(closed_stock):
    sweep = halieut.sweep(closed_stock, "policies.1.start=11-01,01-03,04-05", "catch")
    with halieut.language("fr"):
        digest = digest_of(sweep)
        (svg,) = drawn(digest)
    days = ["1 nov.", "3 janv.", "5 avr."]
    assert [row[0] for row in digest.listings[0].rows] == days
    assert re.findall(r">(\d \w+\.)</text>", svg) == days


def test_a_target_day_is_named_and_drawn(closed_stock):
    target = halieut.run(closed_stock).annual["catch"].mean()
    search = halieut.optimize(
        closed_stock, "policies.1.start=08-01..12-01", target=f"catch={target}"
    )
    digest = digest_of(search)
    assert digest.findings[0].text.endswith("First day closed = 1 October.")
    assert ">1 Aug</text>" in drawn(digest)[0]


def test_a_table_that_is_cut_short_says_so(stock):
    search = halieut.optimize(stock, f"{EFFORT}:300", target="catch=200")
    (points,) = digest_of(search).listings
    assert points.note.startswith(f"The first {len(points.rows)} of {len(search.curve)} rows")


def test_each_aim_names_its_point_of_the_front(stock):
    optimum = halieut.optimize(stock, EFFORT, maximize=["catch", "biomass"], samples=100)
    catch, biomass, _trade_off = digest_of(optimum).findings
    assert "(point 1)" in catch.text
    assert f"(point {len(optimum.front)})" in biomass.text


def test_a_point_that_misses_the_constraints_is_not_called_best_on_every_aim(stock):
    aims = {"maximize": ["catch", "biomass"], "subject_to": "catch>=1e9", "samples": 100}
    said = dict(digest_of(halieut.optimize(stock, EFFORT, **aims)).findings)
    assert said["Constraints"].startswith("No point was found")
    assert "Trade-off" not in said


@pytest.mark.parametrize("title", ["Shut", "Baseline"])
def test_options_that_read_alike_keep_a_row_each_across_models(title):
    variants = {
        name: {"policies": [{"kind": "closure", "start": start, "end": "12-15"}]}
        for name, start in {"a": "10-01", "b": "07-01"}.items()
    }
    labels = {"a": title, "b": title}
    crab = {"extends": "boeny-crab", "years": 2, "variants": variants, "labels": labels}
    comparison = halieut.compare(crab, {"extends": "textbook-schaefer"})
    digest = digest_of(comparison)
    assert [row[0] for row in digest.listings[0].rows] == [
        "Baseline",
        f"{title} (a)",
        f"{title} (b)",
    ]
    assert "In surplus, all options are level." in dict(digest.findings)["Fishers"]
    assert "surplus: This stock is imaginary, and its units are arbitrary." in digest.cautions
    assert len(digest.listings[-1].rows) == len(comparison.disagreements) > 0
