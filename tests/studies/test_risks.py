"""Uncertain values, risks, and the same policies in different models."""

import json

import numpy as np
import pytest
import xarray as xr
from scipy import stats

import halieut
from halieut.core.controls import read_control
from halieut.files.sources import assumptions
from halieut.reports.findings import Findings
from halieut.studies.ranking import Ranking
from halieut.studies.risks import risks


@pytest.mark.parametrize(
    "text, law",
    [
        ("uniform(2, 5)", stats.uniform(2, 3)),
        ("normal(2, 3)", stats.norm(2, 3)),
        ("lognormal(2, 0.5)", stats.lognorm(0.5, scale=2)),
        ("triangular(1, 2, 5)", stats.triang(0.25, 1, 4)),
    ],
)
def test_quantiles_of_each_distribution(text, law):
    values, quantiles = read_control(f"x={text}").values, [0.01, 0.2, 0.5, 0.9]
    np.testing.assert_allclose([values.at(q) for q in quantiles], law.ppf(quantiles))


def test_chances_and_regret_follow_from_the_draws():
    """At rest, effort f leaves a biomass of 1000 (1 − f / 200 r)."""
    scenario = {
        "extends": "textbook-schaefer",
        "name": "light",
        "years": 60,
        "replicates": 200,
        "uncertain": ["growth_rate=0.7..1.3"],
        "biomass_limit": 500,
        "parameters": {"effort": 60},
        "variants": {"heavy": {"parameters": {"effort": 100}}},
    }
    result = halieut.compare(scenario)
    light, heavy = result.data["uncertain_1"].values
    np.testing.assert_array_equal(light, heavy)
    gain = np.diff(result.yearly("profit").mean("year").values, axis=0)[0]
    assert np.corrcoef(gain, light)[0, 1] > 0.95
    table = risks(Ranking(result))
    assert table["chance_best"]["heavy"] == pytest.approx(np.mean(gain > 0))
    assert table["worst_regret"].to_dict() == pytest.approx(
        {"light": gain.max(), "heavy": -gain.min()}, rel=1e-3
    )
    assert table["chance_below_limit"].to_dict() == {
        "light": 0,
        "heavy": pytest.approx(np.mean(light < 1)),
    }


def test_a_paused_replicate_keeps_its_draws(crab):
    scenario = crab.edit(replicates=3, uncertain=["recruits*=lognormal(1, 0.3)"])
    simulation = halieut.Simulation(scenario, replicate=3)
    simulation.advance(100)
    simulation.change(set={"price_multiplier": 2})
    again = halieut.run(simulation.scenario).data.sel(replicate=[3])
    xr.testing.assert_identical(simulation.finish().data, again)


def test_draws_may_not_hide_a_variants_own_value():
    keys = {
        "extends": "boeny-crab",
        "uncertain": ["recruits=1..2"],
        "variants": {"few": {"parameters": {"recruits": 5}}},
    }
    with pytest.raises(halieut.InputError, match="would hide"):
        halieut.compare(keys)


def test_the_command_reports_risks(command):
    line = "compare boeny-crab --years 1 --replicates 4 --uncertain recruits*=0.5..2"
    line += " --biomass-limit 400"
    assert "at least one year under 400 t" in command(*line.split())[1]
    rows = json.loads(command(*line.split(), "--json")[1])["risks"]
    assert sum(row["chance_best"] for row in rows) == pytest.approx(1)


def test_policies_are_lent_to_another_model_and_disagreements_shown(command, here):
    comparison = halieut.compare(
        halieut.load("boeny-crab").edit(years=3), "textbook-schaefer:msy-effort"
    )
    crab, stock = comparison.results.values()
    assert crab.scenario.variants[1:] == stock.scenario.variants[1:]
    assert "min-size is left out" in comparison.warnings[0]
    assert "different rules" in comparison.warnings[-1]

    changes = comparison.changes.set_index(["model", "criterion", "variant"])
    catch = stock.annual.groupby("variant")["catch"].last()
    assert changes["change"]["surplus", "catch", "long-closure-march"] == pytest.approx(
        catch["long-closure-march"] / catch["msy-effort"] - 1
    )
    reversals = comparison.disagreements.query("criterion == 'catch'")
    assert (
        (reversals["better"] == "long-closure-march") & (reversals["worse"] == "open-access")
    ).any()

    status, out, _errors = command(
        "compare", "boeny-crab", "textbook-schaefer:msy-effort", "--years", 3, "--out", "both"
    )
    assert (status, "opposite order" in out) == (0, True)
    assert halieut.open_result("both/1-boeny-crab").scenario.variants == crab.scenario.variants


@pytest.mark.parametrize(
    "variant, options",
    [
        ('policies = [{ kind = "quota", tonnes = 9 }]', "--uncertain policies.1.tonnes=1..2"),
        ("", "--set recruits=5 --uncertain recruits=1..2"),
    ],
)
def test_draws_may_not_hide_a_quota_or_a_set_value(command, here, variant, options):
    head = 'format = 1\nextends = "boeny-crab"\npolicies = [{ kind = "quota", tonnes = 5 }]\n'
    (here / "s.toml").write_text(f"{head}[variants.other]\n{variant}")
    status, _out, errors = command("compare", "s.toml", *options.split())
    assert (status, "would hide" in errors) == (2, True)


def test_a_charge_is_not_lent_to_another_currency():
    variants = {
        "taxed": {"policies": [{"kind": "landing_tax", "per_tonne": 9}]},
        "free": {"policies": []},
    }
    crab = {"extends": "boeny-crab", "years": 1, "variants": variants}
    comparison = halieut.compare(crab, "textbook-schaefer:msy-effort")
    assert "taxed is left out. Its charges are in MGA" in comparison.warnings[0]


def test_the_assumptions_say_which_values_are_drawn(crab):
    law = "gears.*.bait_cost*=lognormal(1, 0.2)"
    sources = {one.path: one.source for one in assumptions(crab.edit(uncertain=[law]))}
    assert law in sources["gears", "line", "bait_cost"]
    assert law not in sources["gears", "line", "boat_price"]


def test_the_findings_name_the_best_prudent_option():
    efforts = {"light": 40, "fair": 70, "heavy": 110}
    scenario = halieut.load(
        {
            "extends": "textbook-schaefer",
            "years": 15,
            "replicates": 3,
            "biomass_limit": 550,  # steady biomass is 1000 − 5 × effort
            "parameters": {"effort": 20, "price": 0, "effort_cost": 0},
            "variants": {name: {"parameters": {"effort": e}} for name, e in efforts.items()},
        }
    )
    text = dict(Findings(Ranking(halieut.compare(scenario))).sentences())["Risk of low biomass"]
    assert "the best is fair" in text
    assert "higher with heavy (100%)" in text
