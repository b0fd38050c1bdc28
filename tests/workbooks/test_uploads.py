"""An upload may extend an example, and can read no other file."""

import pytest

import halieut
from halieut.files.examples import example_names
from halieut.files.scenario_reader import load_upload
from halieut.models import REGISTRY, model_named

HEAD = 'format = 1\nextends = "boeny-crab"\n'


@pytest.fixture
def private(here):
    (here / "private.toml").write_text(HEAD)
    (here / "private.csv").write_text("cm,share\n1,0.5\n2,1\n")
    return here


@pytest.mark.parametrize("name", example_names())
def test_an_upload_extends_an_example(name):
    uploaded = load_upload(f'format = 1\nextends = "{name}"'.encode("utf-16"), "mine.toml")
    assert uploaded.parameters == halieut.load(name).parameters


@pytest.mark.parametrize(
    "text",
    [
        'format = 1\nextends = "{folder}private.toml"',
        HEAD + '[variants.a]\nextends = "{folder}private.toml"',
        HEAD + 'parameters.maturity = "{folder}private.csv"',
        HEAD + 'variants.a.parameters.maturity = "{folder}private.csv"',
        HEAD + '[[changes]]\nyear = 2\nset.maturity = "{folder}private.csv"',
    ],
)
@pytest.mark.parametrize("is_absolute", [False, True])
def test_an_upload_reads_no_file(private, text, is_absolute):
    text = text.format(folder=f"{private.as_posix()}/" if is_absolute else "")
    (private / "mine.toml").write_text(text)
    halieut.load("mine.toml")
    with pytest.raises(halieut.InputError, match="An uploaded scenario"):
        load_upload(text.encode(), "mine.toml")


@pytest.mark.parametrize(
    "model, key",
    [
        (name, key)
        for name in REGISTRY
        for key, shape in model_named(name).shape.fields.items()
        if shape.declaration.netcdf_units
    ],
)
@pytest.mark.parametrize("link", ['"private.nc"', '{ file = "private.nc" }'])
def test_an_upload_reads_no_field(here, model, key, link):
    (here / "private.nc").touch()
    text = f'format = 1\nmodel = "{model}"\nyears = 1\nparameters.{key} = {link}'
    with pytest.raises(halieut.InputError, match="An uploaded scenario"):
        load_upload(text.encode(), "mine.toml")


def test_nor_does_an_uploaded_workbook(private, editor):
    editor.value("Growth and deaths", "maturity").value = "private.csv"
    del editor.book["Maturity"]
    (private / "mine.xlsx").write_bytes(editor.saved())
    assert halieut.load("mine.xlsx").parameters["maturity"] == [[1, 0.5], [2, 1]]
    with pytest.raises(halieut.InputError, match="An uploaded scenario"):
        editor.load()


def test_an_oversized_upload():
    with pytest.raises(halieut.InputError, match="larger than the limit"):
        load_upload(b" " * 20_000_001, "mine.toml")
