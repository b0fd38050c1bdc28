"""The smallest inputs that showed each fault found by tools/fuzz.py."""

import random
import zipfile

import pytest

import halieut
from halieut.files.tables import read_table
from tools import fuzz


def test_a_row_that_holds_only_its_number(here):
    (here / "table.csv").write_text(";year;catch\n1;1969;7\n2\n3;1970;5\n")
    table = read_table(here / "table.csv")
    assert [table.number(row, 1) for row in range(len(table.rows))] == [7, 5]


def test_a_workbook_part_in_an_unknown_encoding(here):
    original = halieut.new("textbook-schaefer", here / "good.xlsx")
    with zipfile.ZipFile(original) as good, zipfile.ZipFile(here / "bad.xlsx", "w") as bad:
        for name in good.namelist():
            part = good.read(name)
            bad.writestr(
                name, part.replace(b"UTF-8", b"UTF-9") if name == "xl/workbook.xml" else part
            )
    with pytest.raises(halieut.InputError, match=r"bad\.xlsx"):
        halieut.load(here / "bad.xlsx")


@pytest.mark.parametrize("date", ["01-00", "00-00", "02-29", "04-31"])
def test_a_day_that_its_month_lacks(crab, date):
    with pytest.raises(halieut.InputError, match="is not a date"):
        crab.edit(policies=[{"kind": "closure", "start": date, "end": "12-01"}])


@pytest.mark.slow
@pytest.mark.parametrize("reader", fuzz.READERS)
def test_a_short_search_finds_no_fault(here, reader):
    folder, dice = fuzz.working_folder(here), random.Random(0)
    make, _read = fuzz.READERS[reader]
    assert {fuzz.outcome(reader, make(dice), folder) for _ in range(100)} == {"read", "refused"}
