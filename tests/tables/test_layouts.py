"""What the reader makes of awkward files, and what it says about them."""

import pandas as pd
import pytest

from halieut import InputError
from halieut.files.tables import read_table


@pytest.fixture
def read(here):
    def read(text, **options):
        (here / "t.csv").write_text(text, encoding="utf-8")
        return read_table("t.csv", **options)

    return read


def content(table):
    columns = range(len(table.columns))
    return [[table.number(row, c) for c in columns] for row in range(len(table.rows))]


@pytest.mark.parametrize(
    "text, note",
    [
        ("year catch\n1990 1200\n1991 0\n", None),
        ("year\t\tcatch\n1990\t1200\n1991\t0\n", None),
        ("sep=;\nyear;catch\n1990;1200\n1991;0\n", None),
        ("# year,catch\n1990,1.2e3\n1991,0\n", None),
        ("|year|catch|\n|---|---|\n|1990|1200|\n|1991|0|\n", None),
        ('year , catch\n1990 , "1,200.0" \n\n1991 , 0', None),
        ('"","year","catch"\n"1",1990,1200\n"2",1991,0\n', "row numbers"),
        ('"year" "catch"\n"1" 1990 1200\n"2" 1991 0\n', "row numbers"),
        ("Catches, Kayar\nyear,catch\n1990,1200\n1991,0\n", "line 1: Above"),
        ("Port,Kayar\nExported,2024\n\nyear,catch\n1990,1200\n1991,0\n", "lines 1 to 2: Above"),
        ("year,catch\n1990,1200\n1991,0\n,1200\n", "line 4: Taken for a total"),
        ("year,catch\n1990,1200\n# revised\n1991,0\n", "line 3: Taken for a note"),
        ("year,catch\n1990,1200\nyear,catch\n1991,0\n", "line 3: The column names are repeated"),
        ("year,catch,\n1990,1200,strike\n1991,0,\n", 'not read: "strike"'),
        ('year,catch\n1990,"1,200"\n1991,0.0\n', "read as 1200"),
        ("year;catch\n1990;1.200\n1991;0,0\n", "read as 1200"),
    ],
)
def test_the_same_table(read, text, note):
    table = read(text)
    assert (table.columns, content(table)) == (("year", "catch"), [[1990, 1200], [1991, 0]])
    assert [note in text for text in table.notes] == ([True] if note else [])


@pytest.mark.parametrize(
    "text, message",
    [
        ("year;catch\n1990;1,234\n", 'line 2, column "catch": "1,234" may hold'),
        ("year;catch\n1990;1.234\n", "may hold"),
        ("year,catch\n1990,12,5\n1991,13,5\n", 'line 2: "5" is in a column with no name'),
        ("year,catch\n1990,12\n199l,13\n", 'line 3, column "year"'),
        ("year,catch\n1990,12\n1991,12 t\n", 'line 3, column "catch"'),
        ("year,catch\n1990,1e999\n", "A number is needed"),
        ("year catch cpue\n1990 1 2\n1991 3\n", "line 3: This row has fewer cells"),
        ('year,catch\n1990,"12\n1991,3\n', "line 2: A quote"),
        ("year,catch,catch\n1990,1,2\n", 'Two columns are called "catch"'),
        ("1990,12\n1991,13\n", "line of column names"),
        ("year,catch\n", "line of column names"),
        ("<html><table>", "web page"),
    ],
)
def test_a_refusal_names_the_place(read, text, message):
    with pytest.raises(InputError, match=message):
        content(read(text))


def test_the_decimal_mark_can_be_given(read):
    text = "year;catch\n1990;1,234\n"
    assert [read(text, decimal=d).number(0, 1) for d in ("comma", "point")] == [1.234, 1234]


def test_a_gap_in_aligned_text_stays_in_its_column(read):
    text = "An     Prises (t)   PUE\n1990   1 200        2,5\n1991   1 300\n1992                3\n"
    assert content(read(text)) == [[1990, 1200, 2.5], [1991, 1300, None], [1992, None, 3]]


def test_a_row_of_units_joins_the_names(read):
    assert read("year;catch\n;(t)\n1990;1\n").columns == ("year", "catch (t)")


@pytest.mark.parametrize(
    "text",
    [
        "gear,area\nline,north\nnet,south\ntotal,east\n",
        "gear,cost\nline,\nnet,1\ntotal,5\n",
        "gear,kind,cost\nline,a,x\nnet,b,1\ntrap,,\n",
        "gear,1,2,3\nline,4,5,6\nnet,1,2,3\ntrap,0,0,0\n",
        "gear\nline\nnet\ntrap\n",
    ],
)
def test_a_table_of_words_keeps_every_row(read, text):
    table = read(text)
    assert (table.columns[0], len(table.rows), table.notes) == ("gear", 3, ())


def test_a_dataframe():
    frame = pd.DataFrame({"year": [1990, 1991], "catch": [1.234, None]})
    for form in (frame, frame.set_index("year"), frame.convert_dtypes()):
        assert content(read_table(form)) == [[1990, 1.234], [1991, None]]


def test_public_files_as_their_authors_saved_them(outside_data):
    roughy = read_table(outside_data / "as-saved" / "westroughy.csv")
    assert roughy.columns == ("YEARS", "catch", "cpue", "SE")
    assert (len(roughy.rows), content(roughy)[-1]) == (30, [2015, 16.206, None, None])
    assert ["Above" in roughy.notes[0], "Below" in roughy.notes[1]] == [True, True]
    for path in [*outside_data.glob("as-saved/*SWO*"), *outside_data.glob("atauro/**/*.csv")]:
        table, frame = read_table(path), pd.read_csv(path)
        assert (table.columns, len(table.rows)) == (tuple(frame.columns), len(frame))
        assert not table.notes
