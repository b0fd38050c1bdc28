import pytest

import halieut
from halieut.files.scenario_writer import to_workbook
from tests.workbooks.editing import Editor


@pytest.fixture(scope="session")
def boeny():
    return halieut.load("boeny-crab")


@pytest.fixture(scope="session")
def boeny_workbook(boeny):
    return to_workbook(boeny)


@pytest.fixture
def editor(boeny_workbook):
    return Editor(boeny_workbook)
