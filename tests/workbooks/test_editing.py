"""What users do to a workbook, and what they are told when it cannot be used."""

import datetime

import pytest

import halieut
from halieut.files.scenario_reader import load_upload
from tests.workbooks.editing import place

GROWTH, CHANGES = "Growth and deaths", "Timed changes"
SET = {"(variant)": "dear", "(parameter)": "price_multiplier", "(value)": 2}
REMOVE = {"(variant)": "dear", "(action)": "Remove", "(parameter)": "gears.line"}
UNDATED = {"(action)": "Set", "(parameter)": "recruits", "(value)": 5}
CHANGE = {"year": 2} | UNDATED


def refusal(editor):
    with pytest.raises(halieut.InputError) as caught:
        editor.load()
    return str(caught.value)


def test_each_value_has_its_label_unit_range_and_source(full_editor):
    editor = full_editor
    cell = editor.value(GROWTH, "max_age")
    label, value, unit, allowed, source, *_rest = (c.value for c in cell.parent[cell.row])
    assert (label, value, unit, allowed) == ("Greatest age", 1825, "days", "0 to 36,500, whole")
    assert source.endswith("(assumed)")
    assert cell.fill.fgColor.rgb != editor.find(GROWTH, label).fill.fgColor.rgb


def test_cells_check_what_is_typed(full_editor):
    editor = full_editor

    def rule(cell):
        rules = cell.parent.data_validations.dataValidation
        return next(rule for rule in rules if cell.coordinate in rule.sqref)

    def offered(cell):
        sheet, area = rule(cell).formula1.split("!")
        return [one.value for (one,) in editor.book[sheet.strip("'")][area]]

    share = rule(editor.cell("Gears", 30, "loss_share"))
    assert (share.type, share.formula1, share.formula2) == ("decimal", "0", "1")
    assert offered(editor.value(GROWTH, "growth_rule")) == ["table", "von_bertalanffy"]
    assert "Minimum size" in offered(editor.cell("Policies", 15, "kind"))
    assert offered(editor.cell("Policies", 1, "(variant)"))[0] == "open-access"
    assert "gears.*.bait_cost" in offered(editor.cell(CHANGES, 1, "(parameter)"))
    assert editor.cell("Policies", 15, "start").number_format == "@"


def test_rows_columns_and_sheets_may_move(editor, boeny):
    for sheet in editor.book.worksheets[:-1]:
        for row in (9, 5, 1):
            sheet.insert_rows(row, 2)
        sheet.insert_cols(3)
        sheet.insert_cols(1)
    editor.book["Gears"].title = "My gears"
    editor.book.move_sheet("Scenario", 5)
    assert editor.load() == boeny


def test_a_gear_is_added_by_copying_a_row(full_editor, boeny):
    editor = full_editor
    sheet, row = editor.book["Gears"], editor.find("Gears", "scoop_net").row
    sheet.insert_rows(row + 1)
    for cell in sheet[row]:
        sheet.cell(row + 1, cell.column, "weir" if cell.value == "scoop_net" else cell.value)
    gears = editor.load().parameters["gears"]
    assert list(gears)[3:] == ["scoop_net", "weir", "trap"]
    assert gears["weir"] == boeny.parameters["gears"]["scoop_net"]


def test_options_that_were_blank_are_put_to_use(editor):
    for key, value in {
        "growth_rule": "von_bertalanffy",
        "size_at_age": " ",
        "asymptotic_size": "male = 20,5; female = 18",
        "growth_coefficient": 1.2,
    }.items():
        editor.value(GROWTH, key).value = value
    editor.book["Size at age"].title = "# Size at age"
    editor.fill("Special prices", 1, {"gear": "trap", "price": "4 500"})
    editor.cell("Gears", "hook", "units_per_fisher").value = "0 = 1; 9000 = 2,5"
    parameters = editor.load().parameters
    assert parameters["asymptotic_size"] == {"male": 20.5, "female": 18}
    assert parameters["special_prices"] == [{"gear": "trap", "price": 4500}]
    assert parameters["gears"]["hook"]["units_per_fisher"] == [[0, 1], [9000, 2.5]]


def test_a_variant_is_added_with_policies_and_changes(full_editor):
    editor = full_editor
    editor.fill("Variants", 8, SET)
    editor.fill("Variants", 9, SET | {"(parameter)": "scenario.years", "(value)": 4})
    editor.fill("Variants", 10, REMOVE)
    quota = {"kind": "quota", "tonnes": 500}
    editor.fill("Policies", 14, quota | {"(variant)": "dear", "fleets": "trap"})
    editor.fill(CHANGES, 1, CHANGE | {"(variant)": "dear", "(action)": "Multiplier"})
    editor.fill(CHANGES, 2, CHANGE | {"(variant)": "dear"})
    dear = editor.load().variant("dear").to_dict()
    assert (dear["years"], dear["parameters"]["price_multiplier"]) == (4, 2)
    assert "line" not in dear["parameters"]["gears"]
    assert dear["policies"] == [quota | {"basis": "catch", "fleets": ["trap"]}]
    assert dear["changes"] == [
        {"year": 2, "multiply": {"recruits": 5}},
        {"year": 2, "set": {"recruits": 5}},
    ]


def test_notes_begin_with_a_hash(editor, boeny):
    editor.book["Gears"]["A30"] = "# from the survey"
    editor.book[GROWTH]["K5"] = "# check this"
    heading = editor.find("Size classes", "Key").row
    editor.book["Size classes"].cell(heading, 12, "# weight")
    editor.book["Size classes"].cell(heading + 1, 12, 250)
    editor.book.create_sheet("# workings", 0)["A1"] = "=1/0"
    assert editor.load() == boeny


@pytest.mark.parametrize(
    "typed, style, share, percent",
    [
        ("0,25", "General", 0.25, 0.25),
        (" 2,5E-1\u00a0", "@", 0.25, 0.25),
        ("25 %", "General", 0.25, 25),
        (0.07, "0%", 0.07, 7),
    ],
)
def test_numbers_as_they_are_typed(editor, typed, style, share, percent):
    january = editor.value("By month", "migration_by_month", "Jan (1)")
    for cell in (editor.value("Markets", "discount_rate"), january):
        cell.value, cell.number_format = typed, style
    parameters = editor.load().parameters
    assert (parameters["discount_rate"], parameters["migration_by_month"][0]) == (share, percent)


@pytest.mark.parametrize(
    "date, style, meant",
    [
        (datetime.datetime(2026, 10, 16), "d-mmm", "10-16"),
        (datetime.datetime(2016, 10, 1), "mmm-yy", "10-16"),  # what French Excel makes of 10-16
        (datetime.date(2026, 3, 1), "dd/mm/yyyy", "03-01"),
    ],
)
def test_a_day_that_became_a_date(editor, date, style, meant):
    editor.fill("Policies", 1, {"start": date}).number_format = style
    assert editor.load().to_dict()["policies"][0]["start"] == meant


def test_a_date_that_may_have_been_swapped(editor):
    cell = editor.fill("Policies", 1, {"start": datetime.date(2026, 1, 3)})
    cell.number_format = "dd-mmm"
    assert f"{place(cell)} The spreadsheet has made a date of this, and may" in refusal(editor)


@pytest.mark.parametrize(
    "sheet, key, typed, message",
    [
        (GROWTH, "natural_mortality", -1, "at least 0"),
        (GROWTH, "natural_mortality", "high", "A number is needed"),
        (GROWTH, "natural_mortality", "1,234", "thousands separator"),
        (GROWTH, "natural_mortality", None, "missing"),
        (GROWTH, "natural_mortality", True, "A number is needed"),
        (GROWTH, "natural_mortality", "=1/2", "without its result"),
        (GROWTH, "natural_mortality", datetime.date(2026, 5, 1), "made a date"),
        (GROWTH, "natural_mortality", "male = 1; femelle = 2", '"female"'),
        (GROWTH, "natural_mortality", "male = 1; male = 2", "already given"),
        (GROWTH, "weight_exponent.male", None, "missing"),
        (GROWTH, "asymptotic_size", 20, "would be ignored"),
        (GROWTH, "growth_rule", "tabel", '"table"'),
        (GROWTH, "max_age", 10.5, "whole number"),
        (GROWTH, "maturity", ">> Maturty", '"Maturity"'),
        (GROWTH, "age_classes", "0;; 5", "between two semicolons"),
        ("Markets", "price_multiplier", "#DIV/0!", "gives an error"),
        ("Scenario", "years", 0, "at least 1"),
        ("Scenario", "model", "cohorte", '"cohort"'),
    ],
)
def test_a_bad_value_in_a_form(editor, sheet, key, typed, message):
    cell = editor.value(sheet, key)
    cell.value = typed
    text = refusal(editor)
    assert text.startswith(place(cell))
    assert message in text


@pytest.mark.parametrize(
    "sheet, row, typed, message",
    [
        ("Gears", "hook", {"bait_cost": -1}, "at least 0"),
        ("Gears", "hook", {"catchability": None}, "missing"),
        ("Gears", "hook", {"activity.5": None}, "missing"),
        ("Gears", "hook", {"activity.12": None}, "missing"),
        ("Gears", "hook", {"activity.3": 2}, "at most 1"),
        ("Gears", "hook", {"setup_cost": 2}, "would be ignored"),
        ("Gears", 5, {"(name)": "hook"}, "twice"),
        ("Gears", 5, {"(name)": None}, "no name"),
        ("Maturity", 2, {"(y)": None}, "missing"),
        ("Special prices", 1, {"price": 1, "gear": "hok"}, '"hook"'),
        ("Policies", 1, {"end": "13-01"}, "not a date"),
        ("Policies", 1, {"tonnes": 5}, "does not use it"),
        ("Policies", 2, {"start": "01-01"}, "does not use it"),
        ("Policies", 3, {"fleets": "trap; hok"}, '"hook"'),
        ("Policies", 3, {"(variant)": "open-acess"}, '"open-access"'),
        ("Policies", 3, {"(variant)": "open-access"}, "has none"),
        ("Policies", 14, {"cm": 5, "kind": None}, "missing"),
        ("Policies", 14, {"kind": "Quota", "tonnes": None}, "missing"),
        ("Variants", 8, SET | {"(value)": -1}, "at least 0"),
        ("Variants", 8, SET | {"(value)": None}, "missing"),
        ("Variants", 8, SET | {"(parameter)": "gears.*.bait_cost", "(value)": -1}, "at least 0"),
        ("Variants", 8, SET | {"(parameter)": "age_classes.2", "(value)": -1}, "at least 0"),
        ("Variants", 8, {"(variant)": "a", "(value)": 1, "(parameter)": "recruit"}, '"recruits"'),
        ("Variants", 8, REMOVE | {"(parameter)": "gears.hok"}, '"hook"'),
        ("Variants", 8, {"(variant)": "status-quo"}, "has this name"),
        (CHANGES, 1, CHANGE | {"(value)": -1}, "at least 0"),
        (CHANGES, 1, CHANGE | {"(parameter)": "max_age", "(value)": 2000}, "cannot change"),
        (CHANGES, 1, CHANGE | {"step": 999}, "365 steps"),
        (CHANGES, 1, UNDATED | {"year": None}, "missing"),
        (CHANGES, 1, CHANGE | {"(about)": "dry year"}, "would be ignored"),
    ],
)
def test_a_bad_value_in_a_table(editor, sheet, row, typed, message):
    cell = editor.fill(sheet, row, typed)
    text = refusal(editor)
    assert text.startswith(place(cell))
    assert message in text


@pytest.mark.parametrize(
    "sheet, address, typed",
    [
        (GROWTH, "J6", 0.4),  # beside the form
        (GROWTH, "B30", 0.4),  # with no key
        (GROWTH, "C15", "years"),  # over the unit of the greatest age
        (GROWTH, "A1", "Growth, as I see it"),
        ("Recruitment", "B6", 8),  # over the pointer to the months
        ("Gears", "AZ10", 1),
        ("Gears", "A10", "=B10"),
        ("Gears", "C4", "days"),
        ("Mine", "C3", 1),
        ("Mine", "C3", "=1+1"),
    ],
)
def test_nothing_typed_is_ignored(editor, sheet, address, typed):
    editor.book.create_sheet("Mine")
    cell = editor.book[sheet][address]
    cell.value = typed
    assert refusal(editor).startswith(place(cell))


def test_a_bad_step_is_not_hidden_by_the_row_above(editor):
    editor.fill(CHANGES, 1, CHANGE)
    cell = editor.fill(CHANGES, 2, CHANGE | {"(parameter)": "price_multiplier", "step": 0})
    text = refusal(editor)
    assert text.startswith(place(cell))
    assert "at least 1" in text


def test_a_table_that_nothing_points_to(editor):
    editor.cell("Gears", "scoop_net", "catchability").value = 1e-6
    assert refusal(editor).startswith(place(editor.cell("Catchability scoop_net", 1, "(x)")))


def test_a_key_given_twice_or_mistyped(editor):
    key, value = editor.find(GROWTH, "natural_mortality"), editor.value(GROWTH, "natural_mortality")
    key, value = key.offset(10), value.offset(10)
    key.value, value.value = "natural_mortality.male", 1
    assert refusal(editor).startswith(f"{place(value)} This value is already given")
    key.value = "natural_mortalty"
    assert refusal(editor).startswith(f'{place(key)} The key "natural_mortalty" is unknown. Did')


def test_merged_values(editor):
    cell = editor.cell("Gears", 1, "bait_cost")
    cell.parent.merge_cells(f"{cell.coordinate}:{cell.offset(2).coordinate}")
    assert refusal(editor).startswith(f"{place(cell)} Merged")


def test_a_later_format_or_another_workbook(editor, boeny_workbook):
    editor.book["halieut"]["B1"] = 2
    assert "newer Halieut" in refusal(editor)
    del editor.book["halieut"]
    assert "is not a scenario" in refusal(editor)
    for content in (b"", b"years = 3", boeny_workbook[:5000]):
        with pytest.raises(halieut.InputError, match=r"mine\.xlsx: This workbook cannot be opened"):
            load_upload(content, "mine.xlsx")
