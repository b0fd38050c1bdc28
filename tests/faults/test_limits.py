"""Input past each stated limit is refused, in a process that has 2 GB and a few seconds."""

import io
import itertools
import subprocess
import sys
import zipfile

import pytest
import xarray as xr
import xlsxwriter

import halieut
from halieut.files.examples import FOLDER
from halieut.files.toml_values import inline

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="needs limits on memory and time"),
]
CAPPED = """
import resource, shlex, sys, time
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
sys.stderr = sys.stdout
from halieut.cli.main import main

for line in sys.stdin:
    resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 30, -1))
    print("\\nstatus", main(shlex.split(line)), flush=True)
"""
CRAB, SURPLUS, FLEETS = "boeny-crab", "textbook-schaefer", "grande-cote"
COAST, RIVER, HOUSEHOLDS = "illustrative-coast", "niger-delta", "niger-delta:fishers"


@pytest.fixture(scope="module")
def refusal(tmp_path_factory):
    """What a command says. One child serves all the tests, until one kills it."""
    children = []

    def ask(line):
        if not children or children[-1].poll() is not None:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            command, folder = [sys.executable, "-c", CAPPED], tmp_path_factory.mktemp("capped")
            children.append(subprocess.Popen(command, cwd=folder, **pipes))
        print(line, file=children[-1].stdin, flush=True)
        said = ""
        for answer in children[-1].stdout:
            if answer.startswith("status"):
                assert answer == "status 2\n", said
                return said
            said += answer
        pytest.fail(f"the process ended with {children[-1].wait()}: {said[-1000:]}")

    yield ask
    for child in children:
        child.communicate()


@pytest.fixture
def refused(refusal, tmp_path):
    def run(example, **keys):
        document = {"format": 1, "extends": example} | keys
        lines = (inline({key: value}, 1e9)[1:-1] for key, value in document.items())
        (tmp_path / "large.toml").write_text("\n".join(lines), encoding="utf-8")
        return refusal(f"compare {tmp_path / 'large.toml'} --quiet")

    return run


def names(count):
    return [f"n{number}" for number in range(count)]


def copies(example, key, count):
    """That many more entries, each like the first."""
    entries = halieut.load(example).parameters[key]
    if isinstance(entries, dict):
        return {key: dict.fromkeys(names(count), next(iter(entries.values())))}
    return {key: names(count) if isinstance(entries[0], str) else entries[:1] * count}


@pytest.mark.parametrize(
    "keys, limit",
    [
        ({"years": 1001}, "1000"),
        ({"replicates": 10_001}, "10000"),
        ({"variants": {name: {} for name in names(20_000)}}, "200"),
        ({"policies": [{"kind": "closure"}] * 201}, "200"),
        ({"changes": [{"year": 2, "multiply": {"price_multiplier": 1}}] * 1001}, "1000"),
        ({"years": 1000, "replicates": 1001}, "1000000"),
        ({"years": 1000, "replicates": 100, "detail": "full"}, "100000000"),
        ({"parameters": {"recruits": 1.1e15}}, "recruits"),
        ({"title": "x" * 20_000_000}, "20 MB"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, dict) else "",
)
def test_the_limits_of_any_scenario(refused, keys, limit):
    assert limit in refused(CRAB, **keys).replace(",", "")


@pytest.mark.parametrize(
    "example, key, most",
    [
        (CRAB, "gears", 100),
        (CRAB, "fisher_types", 20),
        (CRAB, "size_classes", 100),
        (CRAB, "markets", 50),
        (FLEETS, "stocks", 200),
        (FLEETS, "fleets", 200),
        (FLEETS, "strata", 200),
        (FLEETS, "tactics", 500),
        (RIVER, "habitats", 200),
        (RIVER, "species", 50),
        (RIVER, "gears", 20),
        (HOUSEHOLDS, "fisher_types", 50),
        (COAST, "sites", 5000),
        ("senegal-thiof", "fisher_types", 50),
        (COAST, "links", 100_000),
        (COAST, "fish_movement", 100_000),
    ],
)
def test_too_many_entries(refused, example, key, most):
    said = refused(example, parameters=copies(example, key, most + 1)).replace(",", "")
    assert f"{key}: " in said
    assert str(most) in said


def crowded_coast():
    sites, types = names(5000), names(50)
    known = itertools.cycle(halieut.load("senegal-thiof").parameters["sites"])
    return {
        "sites": [next(known) | {"name": name} for name in sites],
        "links": [{"site": a, "neighbour": b} for a, b in itertools.pairwise(sites)],
        "fisher_types": types,
        "initial_fishers": dict.fromkeys(types, 1),
        "search_radius": 200,
        "home_zones": ["senegal"],
    }


def wide_river():
    more = copies(HOUSEHOLDS, "habitats", 100) | copies(HOUSEHOLDS, "gears", 10)
    return more | {"fisher_types.households.fishers": 100_000}


def many_catchabilities():
    tactic = {"trips_per_step": 1, "catchability": dict.fromkeys(names(150), 1e-6)}
    return copies(FLEETS, "stocks", 150) | {"tactics": dict.fromkeys(names(70), tactic)}


@pytest.mark.parametrize(
    "example, values, limit",
    [
        (CRAB, lambda: {"max_age": 36_600}, "at most"),
        (SURPLUS, lambda: {"growth_rate": 21}, "20"),
        (SURPLUS, lambda: {"max_fishing_mortality": 1001}, "1000"),
        (FLEETS, lambda: {"steps_per_year": 366}, "365"),
        (FLEETS, many_catchabilities, "10000"),
        (RIVER, lambda: copies(RIVER, "habitats", 190) | {"initial_groups": 1000}, "500000"),
        (HOUSEHOLDS, lambda: {"fisher_types.households.fishers": 200_001}, "200000"),
        (HOUSEHOLDS, wide_river, "fisher_types"),
        (COAST, lambda: {"initial_fishers.*": 2_500_001}, "5000000"),
        ("senegal-thiof", crowded_coast, "50000000"),
    ],
)
def test_the_limits_of_a_model(refused, example, values, limit):
    assert limit in refused(example, parameters=values()).replace(",", "")


def test_too_large_a_field(refused, tmp_path):
    field = xr.load_dataset(FOLDER / COAST / "capacity.nc")
    time = next(dim for dim, size in field.sizes.items() if size == 12)
    field.isel({time: [0] * 100_001}).to_netcdf(tmp_path / "long.nc", engine="h5netcdf")
    assert "800,000" in refused(COAST, parameters={"capacity_field": "long.nc"})


def test_too_long_a_line_of_files(refused, tmp_path):
    for number in range(30):
        (tmp_path / f"{number}.toml").write_text(f'format = 1\nextends = "{number + 1}.toml"')
    assert "More than 20" in refused("0.toml")


def test_too_large_a_study(refusal):
    grids = " ".join(
        f"--vary {name}=0.1..1:1000" for name in ("recruits", "entry_exponent", "price_multiplier")
    )
    assert "1,000,000" in refusal(f"sweep {CRAB} {grids}")


def workbook(file, change):
    """A small workbook, with each part passed through `change`."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["year", "catch"])
        sheet.write_row(1, 0, [2000, 5])
    with zipfile.ZipFile(packed) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(*change(name, old.read(name)))
    return file


def bomb(name, part):
    return name, part + b" " * 210_000_000 * name.endswith("sheet1.xml")


def far_cell(name, part):
    return name, part.replace(b'r="B2"', b'r="CV1048576"')


def far_cell_in_a_renamed_part(name, part):
    name, part = far_cell(name, part)
    return name.replace("sheet1", "feuille"), part.replace(b"sheet1", b"feuille")


def overstated_strings(name, part):
    return name, part.replace(b'uniqueCount="2"', b'uniqueCount="4000000000"')


@pytest.mark.parametrize("command", ["check", "assess"])
@pytest.mark.parametrize(
    "change, limit",
    [
        (bomb, "200 MB"),
        (far_cell, "5,000,000"),
        (far_cell_in_a_renamed_part, "5,000,000"),
        (overstated_strings, "book.xlsx"),
    ],
)
def test_a_workbook_that_unpacks_to_too_much(refusal, tmp_path, command, change, limit):
    assert limit in refusal(f"{command} {workbook(tmp_path / 'book.xlsx', change)}")


@pytest.mark.parametrize(
    "text, limit",
    [
        (lambda: "year,catch\n" + "1,2\n" * 2_600_000, "5,000,000"),
        (lambda: "year,catch," + ",".join(names(20_000)) + "\n2000,5" * 20_000, "5,000,000"),
        (lambda: "year,catch,effort" + "".join(f"\n{y},5,2" for y in range(1500, 2001)), "500"),
    ],
    ids=["long", "ragged", "years"],
)
def test_too_large_a_table(refusal, tmp_path, text, limit):
    (tmp_path / "table.csv").write_text(text())
    assert limit in refusal(f"assess {tmp_path / 'table.csv'}")
