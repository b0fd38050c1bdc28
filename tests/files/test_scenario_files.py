"""Reading and writing scenario files, and the tables beside them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import halieut
from halieut.files.scenario_reader import parse_toml
from halieut.files.scenario_writer import to_toml

HEAD = 'format = 1\nextends = "boeny-crab"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_file_as_notepad_saves_it(here, encoding):
    (here / "s.toml").write_text(HEAD + 'title = "Pêcherie"\n', encoding=encoding, newline="\r\n")
    assert halieut.load("s.toml").title == "Pêcherie"


def linked(here, key, table):
    (here / "sub").mkdir()
    (here / "sub" / "t.csv").write_text(table, encoding="cp1252")
    (here / "sub" / "s.toml").write_text(f'{HEAD}[parameters]\n{key} = "t.csv"')
    return halieut.load("sub/s.toml").parameters


def test_a_curve_from_french_excel(here):
    table = "âge;taille\n0;0,5\n\n1 400;20,125\n"
    assert linked(here, "size_at_age", table)["size_at_age"] == [[0, 0.5], [1400, 20.125]]


def test_a_keyed_table_merges_and_an_empty_cell_inherits(here):
    gears = linked(here, "gears", "gear,bait_cost,fishers.resident\ntrap,7,\nhook,,3\n")["gears"]
    assert (gears["trap"]["bait_cost"], gears["trap"]["fishers"]["resident"]) == (7, 131)
    assert gears["hook"]["fishers"] == {"resident": 3, "seasonal": 536}


def test_rows(here):
    rows = linked(here, "special_prices", "gear,sex,price\nhook,,10\n,male,20\n")["special_prices"]
    assert rows == [{"gear": "hook", "price": 10}, {"sex": "male", "price": 20}]


@pytest.mark.parametrize(
    "key, table, message",
    [
        ("gears", "gear,bait_cost\ntrap,1\nhook,-1\n", "t.csv, line 3.*bait_cost.*at least 0"),
        ("gears", "gear,bait_cost\ntrap,1\ntrap,2\n", "t.csv, line 3.*twice"),
        ("gears", "gear,bait\ntrap,1\n", 't.csv.*"bait_cost"'),
        ("gears", "gear,bait_cost\ntrap,lots\n", "t.csv, line 2.*lots"),
        ("gears", 'gear,bait_cost\ntrap,"1,234"\n', "t.csv, line 2.*1,234"),
        ("special_prices", "gear,price\nhok,1\n", 't.csv, line 2.*"hook"'),
        ("maturity", "cm,share\n1,0.5\n2,\n", "t.csv, line 3"),
        ("maturity", "1,0.5\n2,1\n", "t.csv"),
    ],
)
def test_a_bad_table_names_its_cell(here, key, table, message):
    with pytest.raises(halieut.InputError, match=message):
        linked(here, key, table)


def test_variants_survive_being_written():
    variants = {
        "no trap": {"remove": ["gears.trap"], "title": "Without traps", "policies": []},
        "v1.5": {
            "parameters": {"entry_rule": "fixed", "natural_mortality": {"male": 1, "female": 2}}
        },
        "slow": {
            "extends": "morombe-crab",
            "changes": [{"year": 2, "multiply": {"gears.*.bait_cost": 2}}],
        },
    }
    scenario = halieut.load({"extends": "boeny-crab", "variants": variants})
    again = halieut.load(parse_toml(to_toml(scenario), ""))
    for name in scenario.variants:
        assert again.variant(name) == scenario.variant(name)
        assert list(again.variant(name).parameters["gears"]) == list(
            scenario.variant(name).parameters["gears"]
        )


@given(st.text(st.characters(codec="utf-8"), max_size=20))
def test_any_name_is_refused_or_written_back(crab, name):
    gear = crab.parameters["gears"]["trap"]
    try:
        scenario = crab.edit(title=name, parameters={"gears": {name: gear}})
    except halieut.InputError:
        return
    assert halieut.load(parse_toml(to_toml(scenario), "")) == scenario
