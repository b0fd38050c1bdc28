import os
from pathlib import Path

import pytest
from hypothesis import settings

import halieut
from halieut.cli.main import main

os.environ["HALIEUT_LANG"] = "en"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

_OUTSIDE_DATA = Path(__file__).parent.parent.parent / "shared" / "data"


def pytest_collection_modifyitems(items):
    for item in items:
        if "outside_data" in item.fixturenames:
            item.add_marker(pytest.mark.outside_data)


@pytest.fixture(scope="session")
def outside_data():
    """Public data sets whose licences keep them out of the project."""
    folder = Path(os.environ.get("HALIEUT_TEST_DATA", _OUTSIDE_DATA))
    if not folder.is_dir():
        reason = "the outside data sets are absent: set HALIEUT_TEST_DATA to their folder"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return folder


@pytest.fixture(scope="session")
def crab():
    """The crab example's baseline alone, over three years."""
    return halieut.load("boeny-crab:status-quo").edit(years=3)


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(here, capsys):
    """Run `halieut ...` in an empty folder, and return its status, output and errors."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
