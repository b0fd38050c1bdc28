"""A scenario written as a workbook reads back the same."""

import json
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import halieut
from halieut.core.policies import KINDS, supported_kinds
from halieut.core.shapes import shape_of
from halieut.files.examples import example_names
from halieut.files.scenario_reader import load_upload
from halieut.files.scenario_writer import to_toml, to_workbook
from tests.workbooks.editing import Editor

MONTHS = [month / 20 for month in range(12)]
AWKWARD_TEXTS = (
    *("=1+1", "+1", "@SUM(A1)", "'quoted", '"quoted"', '" a"', " padded ", "two\nlines", "#1"),
    *("<r><t>x</t></r>", "_x0041_", "→ Gears", ">> Gears", "[1]", "{}", "a; b", "a = 1", "1"),
    *("1.5", "10-15", "true", "Key", "(name)", "(value)", "{=A1}", "http://a.example", "🦀"),
)


def again(scenario):
    return load_upload(to_workbook(scenario), "again.xlsx")


def assert_same(one, other):
    """With gears, stocks and the like in the same order, since that sets the results' axes."""
    assert one == other
    for first, second in zip(one._options, other._options, strict=True):
        axes = (s._model.coordinates(s._parameters, s._settings) for s in (first, second))
        assert next(axes) == next(axes)


@pytest.mark.parametrize(
    "written_in, read_in", [pytest.param("en", "fr", marks=pytest.mark.slow), ("fr", "en")]
)
@pytest.mark.parametrize("name", example_names())
def test_every_example(name, written_in, read_in):
    scenario = halieut.load(name)
    with halieut.language(written_in):
        content = to_workbook(scenario)
    with halieut.language(read_in):
        assert_same(load_upload(content, "mine.xlsx"), scenario)


@pytest.mark.slow
@pytest.mark.parametrize("name", example_names())
def test_every_example_gives_the_same_numbers(name):
    scenario = halieut.load(name)
    assert halieut.compare(again(scenario)).data.equals(halieut.compare(scenario).data)


@pytest.mark.parametrize("name", example_names())
def test_every_parameter_and_policy_has_a_place_even_if_unused(name):
    scenario = halieut.load(name)
    sheets = (sheet for sheet in Editor(to_workbook(scenario)).book if sheet.title != "halieut")
    texts = {str(value) for sheet in sheets for row in sheet.values for value in row}
    keys = {key for text in texts for key in text.split(".")}
    assert set(scenario._model.shape.fields) <= keys
    assert "{}" not in texts
    for kind in supported_kinds(scenario._model.policies):
        assert set(shape_of(KINDS[kind]).fields) - {"areas", "stocks"} <= keys


@pytest.mark.parametrize("lang", [pytest.param("en", marks=pytest.mark.slow), "fr"])
def test_every_shape_of_value(lang):
    by_type = {"resident": MONTHS, "seasonal": MONTHS[::-1]}
    scenario = halieut.load(
        {
            "extends": "boeny-crab",
            "detail": "full",
            "uncertain": ["recruits=normal(4e7, 1e6)"],
            "references": ["[1] Annex 5", {"fr": "Annexe 5"}],
            "parameters": {
                "size_at_age": {"male": [[0, 1], [900, 20]], "female": [[0, 1], [900, 18.125]]},
                "natural_mortality": 0.1 + 0.2,  # needs 17 digits
                "age_classes": list(range(0, 1800, 50)),
                "entry_rule": "forced",
                "forced_entry": [],
                "special_prices": [{"gear": "hook", "price": 1}, {"sex": "male", "price": 1.234}],
                "gears.trap": {"activity": by_type},
                "gears.hook.units_per_fisher": [[0, 1], [1e4, 3]],
                "size_classes.7_to_10.sold": {"local": 0.25, "collectors": 0.5},
            },
            "policies": [
                {"kind": "quota", "tonnes": 900, "basis": "sales", "from_year": 2},
                {"kind": "landing_tax", "per_tonne": -5, "fleets": ["hook", "trap"]},
                {"kind": "closure", "fleets": ["line"]},
            ],
            "changes": [
                {"year": 2, "set": {"gears.*.bait_cost": 1.234, "recruitment_by_month.1": 15.25}},
                {"year": 2, "multiply": {"gears": {"trap": {"bait_cost": 2}}, "recruits": 0.5}},
                {"year": 3, "step": 9, "set": {"gears.line.activity": MONTHS, "local_levy": 0}},
                {"year": 4, "set": {"maturity": [[9, 0.5], [12, 1]]}, "multiply": {"recruits": 2}},
                {"year": 5, "set": {"gears": {"hook": {"bait_cost": 3}}, "special_prices": []}},
            ],
            "variants": {
                "same": {},
                "sure": {"uncertain": []},
                "rule": {
                    "policies": [{"kind": "harvest_rule", "rule": "index_slope", "tonnes": 9}]
                },
                "v1.5": {"years": 7, "title": "Shorter", "changes": [], "notes": []},
                "no line": {"remove": ["gears.line"], "policies": [], "changes": []},
                "by type": {"parameters": {"gears.hook.activity": by_type, "special_prices": []}},
                "other": {"extends": "morombe-crab", "labels": {"other": "Another"}},
            },
        }
    )
    with halieut.language(lang):
        assert_same(again(scenario), scenario)
    assert_same(load_upload(to_toml(scenario).encode(), "again.toml"), scenario)


def test_a_variant_of_another_model(crab):
    other = next(one for one in halieut.examples().values() if one.model != crab.model)
    keys = {key: value for key, value in other.to_dict().items() if key != "name"}
    scenario = halieut.load(crab.to_dict() | {"variants": {"other": keys}})
    assert_same(again(scenario), scenario)


def test_many_curves_and_long_lists(crab):
    trap = crab.parameters["gears"]["trap"]
    gears = {f"g{n}": trap | {"catchability": [[0, 0], [n + 1, 1e-6]]} for n in range(90)}
    entry = [
        {"year": 2 + n // 90, "gear": f"g{n % 90}", "fisher_type": "resident", "fishers": n}
        for n in range(1000)
    ]
    scenario = crab.edit(parameters={"gears": gears, "entry_rule": "forced", "forced_entry": entry})
    assert_same(again(scenario), scenario)


def with_text(crab, texts):
    """A scenario with these texts wherever a user's words can stand."""
    keys = crab.to_dict() | {"title": texts[0], "notes": list(texts), "variants": {}, "labels": {}}
    parameters = keys["parameters"]
    for text in texts:
        try:
            crab.edit(currency=text)
        except halieut.InputError:
            continue  # not a name
        keys["currency"], keys["labels"][text] = text, {"fr": text}
        keys["variants"][text] = {
            "title": text,
            "policies": [{"kind": "closure", "fleets": [text]}],
        }
        parameters["gears"][text] = parameters["gears"]["scoop_net"]
        parameters["markets"].append(text)
        parameters["size_classes"]["under_7"]["sold"][text] = 0
    return halieut.load(keys)


def test_awkward_text_stays_text(crab):
    scenario = with_text(crab, AWKWARD_TEXTS)
    content = to_workbook(scenario)
    assert_same(load_upload(content, "mine.xlsx"), scenario)
    cells = [cell for sheet in Editor(content).book for row in sheet.iter_rows() for cell in row]
    assert all(cell.value.startswith("=IFERROR(INDEX(") for cell in cells if cell.data_type == "f")
    assert all(cell.hyperlink.target is None for cell in cells if cell.hyperlink)


@pytest.mark.slow
@settings(max_examples=20)
@given(st.lists(st.text(st.characters(codec="utf-8"), max_size=8), min_size=1, max_size=10))
@example(["\uffff", "\x7f", "\x85a", "a\u00a0b", "é", "e\u0301"])
def test_any_text(crab, texts):
    texts = ["".join(c for c in text if c >= " " or c in "\t\n") for text in texts]
    scenario = with_text(crab, list(dict.fromkeys(texts)))
    assert_same(again(scenario), scenario)


def test_toml_to_workbook_and_back(command, here):
    (here / "a.toml").write_text('format = 1\nextends = "boeny-crab"\n[variants.b]\nseed = 4')
    assert command("new", "a.toml", "b.xlsx", "--lang", "fr")[0] == 0
    assert command("new", "b.xlsx", "c.toml")[0] == 0
    assert (here / "c.toml").read_text(encoding="utf-8") == to_toml(halieut.load("a.toml"))
    assert "Scénario" in Editor((here / "b.xlsx").read_bytes()).book


def test_commands_take_a_workbook(command, here):
    assert command("new", "boeny-crab", "mine.xlsx")[0] == 0
    assert command("new", "boeny-crab", "mine.xlsx")[0] == 2
    assert command("check", "mine.xlsx")[0] == 0
    assert command("explain", "mine.xlsx", "profit")[0] == 0
    _status, output, _errors = command(
        "diff", "mine.xlsx:min-size", "boeny-crab:min-size", "--json"
    )
    assert json.loads(output) == {"differences": []}
    (here / "more.toml").write_text('format = 1\nextends = "mine.xlsx"\nyears = 2')
    assert halieut.load("more.toml").parameters == halieut.load("boeny-crab").parameters


@pytest.mark.slow
def test_a_workbook_is_compared_from_the_command_line(command, here):
    command("new", "boeny-crab", "mine.xlsx")
    assert command("compare", "mine.xlsx", "--years", 2, "--out", "out")[0] == 0
    assert halieut.load("out") == halieut.load("boeny-crab").edit(years=2)


def test_a_workbook_of_format_1_still_reads():
    """It was written in French, and saved by LibreOffice. Never write it again."""
    scenario = halieut.load(Path(__file__).with_name("format-1.xlsx"))
    assert scenario.parameters["gears"]["scoop_net"]["catchability"] == [[170, 2e-6], [171, 1.5e-6]]
    assert scenario.parameters["recruitment_by_month"][2] == 19.46
    assert scenario.variant("open-access").to_dict()["policies"] == []
    assert scenario.variant("mesh-size").to_dict()["policies"][1]["fleets"][-1] == "trap"
