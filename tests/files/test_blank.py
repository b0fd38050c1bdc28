"""A fishery described from no example."""

import openpyxl
import pytest

import halieut
from halieut.models import REGISTRY

GEARS = {"spear": (400, 2e-5), "diving": (150, 4e-5), "pot": (50, 9e-5)}
VALUES = {
    "growth_rule": "von_bertalanffy",
    "asymptotic_size": 24,
    "growth_coefficient": 1.1,
    "weight_coefficient": 0.5,
    "natural_mortality": 1.8,
    "recruits": 2e6,
    "recruitment_age": 90,
    "max_age": 600,
}


@pytest.mark.parametrize("suffix", ["toml", "xlsx"])
@pytest.mark.parametrize("model", REGISTRY)
def test_a_blank_scenario_says_what_it_needs(tmp_path, model, suffix):
    file = halieut.new(model, tmp_path / f"blank.{suffix}")
    with pytest.raises(
        halieut.InputError, match=r"parameters\.\w+: This value is missing\. So are"
    ):
        halieut.check(file)


def test_a_blank_toml_file_runs_once_filled_in(tmp_path):
    file = halieut.new("surplus", tmp_path / "stock.toml")
    text = file.read_text(encoding="utf-8")
    values = {"growth_rate": 1, "carrying_capacity": 1000, "catchability": 0.005, "effort": 100}
    for name, value in values.items():
        text = text.replace(f"# {name} =\n", f"{name} = {value}\n", 1)
    file.write_text(text, encoding="utf-8")
    assert halieut.run(file).annual["catch"].iloc[-1] == pytest.approx(250, rel=0.01)


def fill_rows(sheet, rows):
    keys = next(row for row in sheet.iter_rows() if row[0].value == "Key")
    for place, row in enumerate(rows, keys[0].row + 1):
        for key in keys:
            if key.value in row:
                sheet.cell(place, key.column, row[key.value])


def test_a_blank_workbook_holds_a_new_fishery_and_nothing_of_an_example(tmp_path):
    file = halieut.new("cohort", tmp_path / "octopus.xlsx")
    book = openpyxl.load_workbook(file)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any("lift_net" in str(cell.value) for cell in cells)
    for cell in cells:
        value = (VALUES | {"markets": "village"}).get(cell.value)
        if value and cell.parent.sheet_state == "visible":
            cell.parent.cell(cell.row, 2, value)
    months = {f"activity.{month}": 0.4 for month in range(1, 13)}
    gears = {name: {"fishers": n, "catchability": q} for name, (n, q) in GEARS.items()}
    fill_rows(book["Gears"], [{"(name)": name, **gear, **months} for name, gear in gears.items()])
    fill_rows(book["Maturity"], [{"(x)": 10, "(y)": 1}])
    size_class = {"(name)": "all", "from_cm": 0, "price": 4000, "sold": "village = 1"}
    fill_rows(book["Size classes"], [size_class])
    book.save(file)

    parameters = VALUES | {
        "maturity": [[10, 1]],
        "markets": ["village"],
        "size_classes": {"all": {"from_cm": 0, "price": 4000, "sold": {"village": 1}}},
        "gears": {name: gear | {"activity": [0.4] * 12} for name, gear in gears.items()},
    }
    typed = halieut.load({"model": "cohort", "years": 10, "parameters": parameters})
    assert halieut.diff(file, typed) == []
