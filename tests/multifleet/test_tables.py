"""A fishery kept in CSV files, and the refusal of bad ones by file and row."""

import pytest

import halieut

FILES = {
    "scenario.toml": """format = 1
model = "multifleet"
first_year = 2020
years = 3
[parameters]
recency_weight = 0.5
strata = "strata.csv"
stocks = "stocks.csv"
tactics = "tactics.csv"
fleets = "fleets.csv"
"fleets.canoes.units" = "canoes.csv"
"fleets.canoes.tactics" = "canoe_tactics.csv"
""",
    "strata.csv": "stratum\nlines\nnets\n",
    "stocks.csv": (
        "stock;growth_rate;carrying_capacity;initial_biomass_ratio;season_strength;"
        "inaccessible_rise;price\n"
        "mérou;0,45;11000;0,85;0,5;0,1;600\n"
        "sole;0,7;4100;0,9;0,8;0,2;500\n"
    ),
    "tactics.csv": (
        "tactic,kind,stratum,trips_per_step,trip_cost,opportunity_income,"
        "catchability.mérou,catchability.sole,inaccessible_share.mérou\n"
        "line,fishing,lines,10,6,,4.8e-6,,0.15\n"
        "net,fishing,nets,11,4,,5e-7,1.2e-5,\n"
        "farm,non_fishing,,0,0,55,,,\n"
    ),
    "fleets.csv": (
        "fleet;sensitivity;inertia;units;tactics\n"
        "canoes;0,025;0,6;;\n"
        'netters;0,02;0,4;30;["net", "farm"]\n'
    ),
    "canoes.csv": "date,units\n2020,200\n2021.5,350\n",
    "canoe_tactics.csv": "tactic\nline\nnet\nfarm\n",
}


def load(folder, file=None, old="", new=""):
    for name, text in FILES.items():
        if name == file:
            assert text.count(old) == 1
            text = text.replace(old, new)
        (folder / name).write_text(text, encoding="utf-8")
    return halieut.load(folder / "scenario.toml")


def test_every_table_can_be_a_file(tmp_path, data_of):
    scenario = load(tmp_path)
    assert not scenario.warnings
    assert scenario.parameters["tactics"]["net"]["catchability"] == {"mérou": 5e-7, "sole": 1.2e-5}
    units = data_of(scenario)["fishers"].sel(fleet="canoes", step=1)
    assert units.values == pytest.approx([200, 300, 350])


@pytest.mark.parametrize(
    ("file", "old", "new", "line", "cause"),
    [
        ("stocks.csv", "sole;", "mérou;", 3, "given twice"),
        ("stocks.csv", "0,45", "inf", 2, "number"),
        ("stocks.csv", "0,45", "1e999", 2, "number"),
        ("stocks.csv", "0,45", "0", 2, "above 0"),
        ("stocks.csv", "4100", "0", 3, "above 0"),
        ("stocks.csv", "0,85", "0", 2, "above 0"),
        ("stocks.csv", "0,5;", "-0,5;", 2, "at least 0"),
        ("stocks.csv", "0,2;", "-0,2;", 3, "at least 0"),
        ("stocks.csv", "600", "-600", 2, "at least 0"),
        ("stocks.csv", "600", "", 2, "missing"),
        ("tactics.csv", "net,fishing", "line,fishing", 3, "given twice"),
        ("tactics.csv", "catchability.sole", "catchability.soles", 3, 'Did you mean "sole"'),
        ("tactics.csv", "share.mérou", "share.merou", 2, 'Did you mean "mérou"'),
        ("tactics.csv", ",nets,", ",net,", 3, 'Did you mean "nets"'),
        ("tactics.csv", "4.8e-6", "-4.8e-6", 2, "at least 0"),
        ("tactics.csv", "0.15", "1", 2, "below 1"),
        ("tactics.csv", "0.15", "-0.1", 2, "at least 0"),
        ("tactics.csv", ",11,", ",-11,", 3, "at least 0"),
        ("tactics.csv", ",11,", ",,", 3, "is needed"),
        ("tactics.csv", "non_fishing", "farming", 4, "not a choice"),
        ("tactics.csv", "non_fishing,,0", "non_fishing,,2", 4, "non-fishing tactic has no"),
        ("tactics.csv", "non_fishing,,0", "non_fishing,nets,0", 4, "non-fishing tactic has no"),
        ("tactics.csv", "55,,,", "55,1e-6,,", 4, "non-fishing tactic has no"),
        ("strata.csv", "nets\n", "nets\nlines\n", 4, "given twice"),
        ("strata.csv", "nets\n", "nets\ntraps\n", 4, "No tactic is recorded"),
        ("fleets.csv", "0,025", "-0,025", 2, "at least 0"),
        ("fleets.csv", "0,4", "1", 3, "below 1"),
        ("fleets.csv", ";30;", ";-30;", 3, "at least 0"),
        ("fleets.csv", ";30;", ";;", 3, "missing"),
        ("fleets.csv", '["net", "farm"]', "", 3, "missing"),
        ("fleets.csv", '["net", "farm"]', "[]", 3, "Too few"),
        ("fleets.csv", '"farm"', '"form"', 3, 'Did you mean "farm"'),
        ("canoes.csv", "350", "-350", 3, "at least 0"),
        ("canoes.csv", "2021.5", "2020", 3, "after the one before"),
        ("canoe_tactics.csv", "farm", "line", 4, "given twice"),
        ("canoe_tactics.csv", "net", "seine", 3, "does not exist"),
    ],
)
def test_a_bad_row_is_refused_by_file_and_line(tmp_path, file, old, new, line, cause):
    with pytest.raises(halieut.InputError, match=cause) as refusal:
        load(tmp_path, file, old, new)
    assert f"{file}, line {line}" in str(refusal.value)


def test_the_recency_weight_is_a_share(tmp_path):
    with pytest.raises(halieut.InputError, match=r"scenario\.toml.*recency_weight.*at most 1"):
        load(tmp_path, "scenario.toml", "0.5", "1.5")


@pytest.mark.parametrize(
    "values",
    [
        {"steps_per_year": 12},
        {"fleets.I.tactics": ["p", "u"]},
        {"stocks.sole.initial_biomass_ratio": 0.5},
    ],
)
def test_what_sets_up_a_run_cannot_change(coast, values):
    with pytest.raises(halieut.InputError, match="sets up the run"):
        coast.edit(changes=[{"year": 1975, "set": values}])


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ({"tactics.*.trip_cost": 5000}, "cost has no effect: u, v, w, x and y"),
        ({"tactics.d.inaccessible_share.sole": 0.1}, "never catch: d"),
        ({"fleets.I.tactics": ["p", "q", "r", "u"]}, "No fleet has these tactics: s"),
        ({"tactics.u.kind": "fishing"}, "catch nothing: u"),
        ({"fleets.I.units": [[2020, 5], [2021, 9]]}, "after the end of the run: I"),
        ({"stocks.*.exported": False, "export_price_multiplier": 2}, "No stock is exported"),
    ],
)
def test_a_value_that_does_nothing_is_pointed_out(coast, values, warning):
    (text,) = coast.edit(parameters=values).warnings
    assert warning in text


def test_too_many_links_are_refused():
    stocks = {f"s{n}": {"growth_rate": 1, "carrying_capacity": 1, "price": 1} for n in range(200)}
    tactic = {"trips_per_step": 1, "catchability": dict.fromkeys(stocks, 1e-6)}
    parameters = {
        "stocks": stocks,
        "tactics": {f"t{n}": tactic for n in range(51)},
        "fleets": {"f": {"tactics": ["t0"], "units": 1, "sensitivity": 0}},
    }
    with pytest.raises(halieut.InputError, match="10,200 catchabilities; the limit is 10,000"):
        halieut.load({"model": "multifleet", "years": 1, "parameters": parameters})
