"""The smallest inputs that showed each fault found by tools/fuzz.py."""

import random

import pytest

from halieut.files.tables import read_table
from tools import fuzz


def test_a_row_that_holds_only_its_number(here):
    (here / "table.csv").write_text(";year;catch\n1;1969;7\n2\n3;1970;5\n")
    table = read_table(here / "table.csv")
    assert [table.number(row, 1) for row in range(len(table.rows))] == [7, 5]


@pytest.mark.slow
@pytest.mark.parametrize("reader", fuzz.READERS)
def test_a_short_search_finds_no_fault(here, reader):
    folder, dice = fuzz.working_folder(here), random.Random(0)
    make, _read = fuzz.READERS[reader]
    assert {fuzz.outcome(reader, make(dice), folder) for _ in range(100)} == {"read", "refused"}
