"""Reading and writing scenario files, and the tables beside them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import halieut
from halieut.core.scenario import edited
from halieut.files.scenario_reader import load_upload, parse_toml, read_assignments
from halieut.files.scenario_writer import to_toml
from halieut.files.sources import assumptions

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


@pytest.fixture
def noted(here):
    """A scenario whose linked table has a title above it."""
    (here / "maturity.csv").write_text("Survey of 2019\n\ncm,share\n1,0.5\n2,1\n")
    head = 'format = 1\nextends = "boeny-crab"\n'
    (here / "a.toml").write_text(
        head + 'parameters.maturity = "maturity.csv"\nvariants.short.years = 2'
    )
    (here / "b.toml").write_text(head + 'variants.own.parameters.maturity = "maturity.csv"')
    return halieut.load("a.toml")


def test_the_notes_of_a_linked_table_become_warnings(noted):
    (note,) = noted.warnings
    assert "maturity.csv, line 1" in note
    heirs = [
        noted.edit(years=2),
        noted.variant("short"),
        noted.variant(noted.name),
        halieut.load({"extends": "a.toml"}),
        halieut.load({"extends": "b.toml:own"}),
        halieut.load("b.toml"),
    ]
    assert [heir.warnings for heir in heirs] == [(note,)] * len(heirs)
    assert not halieut.load("b.toml:baseline").warnings


def test_so_do_those_of_a_table_given_with_set(noted, crab):
    values, origin = read_assignments(["maturity=maturity.csv"], crab)
    assert edited(crab, {"parameters": values}, origin).warnings == noted.warnings


def test_a_scenario_may_extend_one_variant():
    fishers = halieut.load("niger-delta").variant("fishers")
    text = b'format = 1\nextends = "niger-delta:fishers"'
    for heir in (halieut.load({"extends": "niger-delta:fishers"}), load_upload(text, "a.toml")):
        assert (heir.parameters, heir.years) == (fishers.parameters, fishers.years)
        assert heir.variants == ("baseline",)
    with pytest.raises(halieut.InputError, match='Did you mean "fishers"'):
        halieut.load({"extends": "niger-delta:fisher"})


def test_a_value_that_only_a_variant_has_keeps_its_mark():
    edit = {"gears.fine_net.price": 151}
    mine = halieut.load({"extends": "niger-delta:fishers", "parameters": edit})
    marks = {".".join(one.path): one.status for one in assumptions(mine)}
    assert marks["households.subsistence"] == marks["gears.coarse_net.selectivity"] == "assumed"
    assert marks["gears.fine_net.selectivity"] == "published"
    assert marks["gears.fine_net.price"] == marks["fishing"] == "given"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (
            'title = "Pêche"\n# '.encode() + "été".encode("cp1252"),
            "line 4: This line is not in UTF-8",
        ),
        ("labels.plongée = 'x'".encode(), "line 3: .* in straight quotes"),
        ("years\N{NO-BREAK SPACE}= 3".encode(), "line 3: .* no-break space"),
    ],
)
def test_a_french_keyboards_slips_are_explained(here, line, words):
    (here / "s.toml").write_bytes(HEAD.encode() + line)
    with pytest.raises(halieut.InputError, match=words):
        halieut.load("s.toml")
