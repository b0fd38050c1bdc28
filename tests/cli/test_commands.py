"""Each command, as a user would run it."""

import json
import os
import subprocess
import sys

import pandas as pd

import halieut

FILES = {"annual.csv", "results.nc", "results.xlsx", "report.html", "scenario.toml"}


def test_compare_ranks_the_eight_strategies_and_writes_the_folder(command, here):
    status, out, _errors = command("compare", "boeny-crab")
    folder = here / "halieut-results" / "boeny-crab"
    assert status == 0
    assert out.index("long-closure-march") < out.index("status-quo") < out.index("open-access")
    assert {path.name for path in folder.iterdir()} == FILES
    assert len(pd.read_csv(folder / "annual.csv")) == 80


def test_a_second_run_leaves_the_first_alone(command, here):
    for years in (1, 2):
        assert command("run", "boeny-crab", "--years", years, "--quiet")[:2] == (0, "")
    assert [halieut.load(path).years for path in sorted((here / "halieut-results").iterdir())] == [
        1,
        2,
    ]
    status, _out, errors = command("run", "boeny-crab", "--out", "halieut-results/boeny-crab")
    assert (status, "--force" in errors) == (2, True)


def test_options_reach_the_run_and_json_is_alone(command):
    line = "run boeny-crab --variant min-size --years 2 --seed 4 --replicates 3 --workers 2 --json"
    status, out, _errors = command(
        *line.split(), "--set", "recruitment_sd=.3", "--set", "entry_rule=fixed"
    )
    answer = json.loads(out)
    saved = halieut.load(answer["folder"])
    assert (status, len(answer["annual"]), answer["baseline"]) == (0, 6, "min-size")
    assert (saved.seed, saved.parameters["recruitment_sd"], saved.parameters["entry_rule"]) == (
        4,
        0.3,
        "fixed",
    )


def test_new_check_diff_and_compare_two_files(command, here):
    assert command("new", "boeny-crab", "mine.toml")[0] == 0
    assert command("new", "boeny-crab", "mine.toml")[0] == 2
    assert "Closed from 15 October to 15 December" in command("check", "mine.toml")[1]
    assert "the same" in command("diff", "boeny-crab", "mine.toml")[1]
    text = (here / "mine.toml").read_text(encoding="utf-8")
    (here / "mine.toml").write_text(
        text.replace("mortality = 0.53", "mortality = 0.6"), encoding="utf-8"
    )
    found = json.loads(command("diff", "boeny-crab", "mine.toml", "--json")[1])["differences"]
    assert found == [{"key": "parameters.natural_mortality", "first": 0.53, "second": 0.6}]
    out = command(
        "compare", "boeny-crab:status-quo", "mine.toml:status-quo", "--years", 1, "--json"
    )[1]
    assert {row["variant"] for row in json.loads(out)["ranking"]} == {"boeny-crab", "mine"}


def test_examples_explain_and_reproduce_print(command):
    assert "mesh-size" in command("examples")[1]
    assert "boeny-crab" in {
        one["name"] for one in json.loads(command("examples", "--json")[1])["examples"]
    }
    assert "gears.*.bait_cost" in command("explain", "boeny-crab", "profit")[1]
    status, out, _errors = command("reproduce", "boeny-crab")
    assert (status, "137,018" in out, "differs" in out) == (0, True, True)


def test_french_changes_the_words_but_not_the_csv(command, here):
    out = command(
        "compare", "boeny-crab", "--years", 1, "--lang", "fr", "--out", "résultats à voir"
    )[1]
    folder = here / "résultats à voir"
    assert "Le plus de profit" in out
    assert "Qui gagne et qui perd" in (folder / "report.html").read_text(encoding="utf-8")
    assert (folder / "annual.csv").read_text().startswith("variant,replicate,year,biomass,")


def test_help_imports_nothing_heavy():
    script = "import sys; from halieut.cli.main import main; main(['--help']); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").split())
    assert not loaded & {"numpy", "pandas", "numba", "pydantic", "altair"}


def test_an_old_windows_console():
    line = [sys.executable, "-m", "halieut", "explain", "boeny-crab", "catch", "--lang", "fr"]
    out = subprocess.check_output(line, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Capturabilité" in out.decode("cp1252")
