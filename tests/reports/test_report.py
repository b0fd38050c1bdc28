"""What the report says, and that users' text stays text."""

import re
import zipfile

import pandas as pd
import pytest
import vl_convert
from python_calamine import CalamineWorkbook

import halieut
from halieut.files.examples import example_names
from halieut.reports.charts import charts_of
from halieut.reports.findings import Findings
from halieut.studies.catalogue import assumptions
from halieut.studies.ranking import Ranking


def findings(**variants):
    result = halieut.compare({"extends": "boeny-crab", "years": 2, "variants": variants})
    return dict(Findings(Ranking(result)).sentences())


def test_the_sentences_follow_the_numbers():
    said = findings(
        shut={"policies": [{"kind": "closure"}]},
        dear={
            "parameters": {
                "special_prices": [{"gear": "hook", "price": 90_000}],
                "entry_rule": "fixed",
            }
        },
    )
    assert said["Most fish in the water"].startswith("Now (year 1): shut, with")
    assert "(year 2): dear, with" in said["Most profit"]
    assert "(year 1): all options are level, at 3,892" in said["Most fishers"]
    assert said["Losses"].endswith("only with dear and baseline.")


def test_losers_and_idle_limits_are_named():
    closure = {"kind": "closure", "start": "10-15", "end": "12-15"}
    said = findings(
        taxed={
            "policies": [closure, {"kind": "licence_fee", "per_fisher": 10, "fleets": ["line"]}]
        },
        loose={"policies": [closure, {"kind": "quota", "tonnes": 1e6}]},
    )
    assert said["Who earns less than in the baseline (year 2)"] == "With taxed: line."
    assert said["Limits that are never reached"].startswith("loose (At most 1,000,000 t")


def test_a_changed_value_loses_its_published_source(crab):
    status = {a.path: a.status for a in assumptions(crab.edit(parameters={"recruits": 5}))}
    assert [status[key,] for key in ("recruits", "maturity", "max_age")] == [
        "given",
        "published",
        "assumed",
    ]


def test_replicates_give_bands(crab):
    result = halieut.run(crab.edit(replicates=20, parameters={"recruitment_sd": 0.3}))
    (rows,) = charts_of(result)[0].spec["datasets"].values()
    assert all(row["low"] < row["value"] < row["high"] for row in rows)


@pytest.mark.parametrize("name", example_names())
def test_every_chart_draws_its_data(name):
    result = halieut.compare(halieut.load(name).edit(years=2, replicates=1))
    with halieut.language("fr"):
        charts = charts_of(result)
    assert len({chart.name for chart in charts}) == len(charts) > 0
    for chart in charts:
        svg = vl_convert.vegalite_to_svg(chart.spec, allowed_base_urls=[])
        assert re.search(r"role-mark[^>]*><(path|text|line)", svg), chart.name


def test_figures_and_steps_on_request_and_gone_when_outdated(crab, here):
    result = halieut.run(crab.edit(years=1))
    folder = halieut.save(result, "out", figures="png,svg,pdf", steps=True)
    starts = {
        kind: (folder / f"figures/profit.{kind}").read_bytes()[:4] for kind in ("png", "svg", "pdf")
    }
    assert starts == {"png": b"\x89PNG", "svg": b"<svg", "pdf": b"%PDF"}
    steps = pd.read_csv(folder / "steps-by-gear.csv")
    assert steps["catch"].sum() == pytest.approx(result.annual["catch"][0])
    halieut.save(result, "out", force=True)
    assert not [*folder.glob("figures/*"), *folder.glob("steps*")]


def test_markup_and_formulas_stay_text(crab, here):
    markup, formula = "</script><img src=x onerror=alert(1)>", "=1+1"
    gears = {markup: crab.parameters["gears"]["trap"]}
    scenario = crab.edit(
        name=formula, title=markup, currency=markup, notes=[markup], parameters={"gears": gears}
    )
    folder = halieut.save(halieut.run(scenario), "out")
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "<img src=x" not in page
    assert page.count("</script>") == 2
    assert not re.search(r"<[^>]+(src|href)=.https?:", page.partition("<script>")[0])
    assert pd.read_csv(folder / "annual.csv")["variant"][0] == "'=1+1"
    assert (
        CalamineWorkbook.from_path(folder / "results.xlsx").get_sheet_by_index(0).to_python()[1][1]
        == formula
    )
    with zipfile.ZipFile(folder / "results.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


def test_an_assessment_that_gives_no_stock_still_has_figures(here):
    effort = pd.Series(range(10, 20))
    data = pd.DataFrame({"year": 1990 + effort, "catch": effort**2, "effort": effort})
    fit = halieut.assess(data, method="equilibrium")
    assert fit.msy is None
    assert (halieut.save(fit, "out", figures="svg") / "figures" / "catch.svg").is_file()
