import io

import openpyxl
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


@pytest.fixture(scope="session")
def bare_workbook(boeny_workbook):
    """Without its looks, blank rows and drop-down lists, it is quicker to save and to read."""
    bare = openpyxl.Workbook(write_only=True)
    for sheet in Editor(boeny_workbook).book:
        copy = bare.create_sheet(sheet.title)
        for row in sheet.iter_rows(max_col=2 if sheet.title == "halieut" else None):
            copy.append([None if cell.data_type == "f" else cell.value for cell in row])
    content = io.BytesIO()
    bare.save(content)
    return content.getvalue()


@pytest.fixture
def full_editor(boeny_workbook):
    return Editor(boeny_workbook)


@pytest.fixture
def editor(bare_workbook):
    return Editor(bare_workbook)
