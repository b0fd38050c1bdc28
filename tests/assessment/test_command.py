"""`halieut assess`, and the folder that it writes."""

import json

import pandas as pd
import pytest

import halieut
from halieut.assessment.assessing import assess

FILES = {"annual.csv", "assessment.json", "report.html", "results.xlsx", "scenario.toml"}


def test_from_the_data_to_a_comparison(command, here):
    line = "assess textbook-exercise --conditioned-on effort --bootstraps 100 --out fit"
    status, out, errors = command(*line.split())
    assert status == 0
    assert "Is the stock overfished? Yes." in out
    assert "Warning: Too few years" in errors
    assert {file.name for file in (here / "fit").iterdir()} == FILES
    page = (here / "fit" / "report.html").read_text(encoding="utf-8")
    for chart in ("catch", "fit", "residuals", "yield_curve", "kobe", "profile", "retrospective"):
        assert f'id="chart-{chart}' in page
    annual = halieut.run("fit:quota-80-percent").annual
    assert annual["replicate"].max() == 100
    assert annual["catch"].max() == pytest.approx(200, 0.01)
    assert command(*line.split())[0] == 2


def test_json_side_by_side_in_french(command):
    line = "assess atlantic-yellowfin --method equilibrium --all --exploited-years 5"
    status, out, _errors = command(
        *line.split(), "--starts", 1, "--bootstraps", 0, "--json", "--lang", "fr"
    )
    summary = json.loads(out)
    assert status == 0
    assert summary["msy"] == pytest.approx(117_759, 0.01)
    assert [summary[key] for key in ("bmsy", "fmsy", "r", "k", "shape")] == [None] * 4 + [2]
    assert len(summary["alternatives"]) == 18
    assert "surestime" in summary["warnings"][0]


def test_a_fit_with_no_msy_still_has_its_report(here):
    table = pd.DataFrame({"year": range(5), "effort": range(1, 6), "<b>cpue": range(2, 7)})
    folder = halieut.save(assess(table, method="equilibrium"), "out")
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "no stock to project" in page
    assert "&lt;b&gt;cpue" in page


def test_fits_that_the_data_do_not_allow_are_listed(here, simulated):
    table, _ = simulated(sd=0.1)
    fit = assess(
        table.assign(survey=table["cpue"] ** 0.9), side_by_side=True, bootstraps=0, starts=1
    )
    assert (len(fit.alternatives), len(fit.refusals)) == (6, 6)
    page = (halieut.save(fit, "out") / "report.html").read_text(encoding="utf-8")
    assert "needs one CPUE" in page


@pytest.mark.parametrize(
    "line, message",
    [
        ("", "atlantic-yellowfin"),
        ("nowhere.csv", "nowhere.csv: There is no such file"),
        ("textbook-exercise --method bayesian", "--method"),
        ("textbook-exercise --prior r=0.4:0.5", "only with --method state-space"),
        ("textbook-exercise --exploited-years 5", "only with --method equilibrium"),
        ("textbook-exercise --method equilibrium --smoothing fox", "--exploited-years"),
        (
            "textbook-exercise --method equilibrium --smoothing fox --exploited-years 9",
            "more years",
        ),
        ("textbook-exercise --shape 3", "--model pella-tomlinson"),
        ("textbook-exercise --initial-biomass-ratio nan", "from 0.02 to 2"),
        ("textbook-exercise --initial-biomass-ratio estimate", 'Did you mean "estimated"'),
        ("textbook-exercise --bootstraps 5", "at least 100"),
        ("textbook-exercise --catch cath", 'Did you mean "catch"'),
        ("textbook-exercise --sheet one", "Only a workbook"),
    ],
)
def test_bad_input_writes_nothing(command, here, line, message):
    status, out, errors = command("assess", *line.split())
    assert (status, out) == (2, "")
    assert message in errors
    assert not list(here.iterdir())
