"""Workbooks that a real spreadsheet has calculated and saved."""

import shutil
import subprocess

import pytest

import halieut
from halieut.files.examples import example_names
from halieut.files.sources import assumptions
from tests.workbooks.editing import place

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not shutil.which("soffice"), reason="LibreOffice (soffice) is not installed"
    ),
]


@pytest.fixture(scope="module")
def resave(tmp_path_factory):
    profile = tmp_path_factory.mktemp("profile").as_uri()

    def convert(folder, kind):
        files = sorted(folder.glob("*.xlsx"))
        options = [f"-env:UserInstallation={profile}", "--headless", "--convert-to", kind]
        line = ["soffice", *options, "--outdir", folder / "saved", *files]
        subprocess.run(line, check=True, capture_output=True, timeout=600)
        return folder / "saved"

    return convert


def flat(node):
    if isinstance(node, dict):
        node = [[key, node[key]] for key in sorted(node)]
    if isinstance(node, list):
        return [len(node), *(leaf for item in node for leaf in flat(item))]
    return [node]


@pytest.mark.parametrize("kind, lang", [("xlsx", "fr"), ("ods", "en")])
def test_every_example_reads_after_it_is_saved(resave, tmp_path, kind, lang):
    for name in example_names():
        with halieut.language(lang):
            halieut.new(name, tmp_path / f"{name}.xlsx")
    folder = resave(tmp_path, kind)
    for name, original in halieut.examples().items():
        saved = halieut.load(folder / f"{name}.{kind}")
        assert saved.variants == original.variants
        for option in original.variants:
            one, other = (flat(s.variant(option).to_dict()) for s in (saved, original))
            assert one == [  # LibreOffice keeps 15 digits
                pytest.approx(x, rel=1e-14, abs=0) if isinstance(x, float) else x for x in other
            ]
        assert [a.source for a in assumptions(saved)] == [a.source for a in assumptions(original)]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_formulas(resave, full_editor, tmp_path, kind):
    editor = full_editor
    editor.book.create_sheet("# workings")["A1"] = 40
    editor.cell("Gears", "trap", "bait_cost").value = "='# workings'!A1*2"
    editor.cell("Gears", "trap", "setup_cost").value = '=IF(1>2,5,"")'
    january = editor.value("By month", "migration_by_month", "Jan (1)")
    january.value, january.number_format = "=1/20", "0%"
    change = {"year": 2, "(action)": "Set", "(parameter)": "recruits", "(value)": 1}
    editor.fill("Timed changes", 1, change)
    editor.book.save(tmp_path / "good.xlsx")
    cell = editor.cell("Gears", "hook", "bait_cost")
    cell.value = "=1/0"
    editor.book.save(tmp_path / "mine.xlsx")
    folder = resave(tmp_path, kind)

    parameters = halieut.load(folder / f"good.{kind}").parameters
    assert parameters["gears"]["trap"]["bait_cost"] == 80
    assert parameters["migration_by_month"][0] == 5
    with pytest.raises(halieut.InputError) as caught:
        halieut.load(folder / f"mine.{kind}")
    assert f"{place(cell).replace('xlsx', kind)} This formula gives an error" in str(caught.value)
