"""From the user's columns to a series."""

import numpy as np
import pandas as pd
import pytest

from halieut import InputError
from halieut.assessment.assessing import assess
from halieut.assessment.headings import guess
from halieut.assessment.reading import Layout, read_series
from halieut.files.tables import Upload


@pytest.fixture
def read(here):
    def read(*texts, files=None, **layout):
        files = files or {f"t{index}.csv": text for index, text in enumerate(texts)}
        for name, text in files.items():
            (here / name).write_text(text, encoding="utf-8")
        return read_series(list(files), Layout(**layout))

    return read


@pytest.mark.parametrize(
    "role, names",
    [
        ("year", "Année|ANNEE|années|Year|YEARS|yr|An|Fishing year|Période|AnnŽe"),
        ("catch", "Captures (t)|catch_t|TotalCatch|Prises|Débarquements|Catch (t/year)|CATCH"),
        ("catch", "Captures par an|Landings [kg]|Y|Prises (t/an)"),
        ("effort", "Effort (jours)|Fishing effort|EFFORT|f|Jours de pêche|Nombre de sorties"),
        ("index", "PUE|P.U.E.|C.P.U.E. (t/jour)|cpue2|index_2|Indice d'abondance|catch/effort"),
        ("index", "Prise par unité d'effort|Catch per unit effort|Captures (kg/sortie)|Rendement"),
        ("error", "SE|cpue_cv|Écart-type"),
        (None, "BRA_LL1|Valeur des captures|log(cpue)|Remarques|Température"),
    ],
)
def test_headings(role, names):
    assert {name: (guess(name) or [None])[0] for name in names.split("|")} == dict.fromkeys(
        names.split("|"), role
    )


@pytest.mark.parametrize(
    "header, weighed",
    [
        ("cpue,survey,cpue_cv", "cpue"),
        ("cpue,survey,SE", "survey"),
        ("cpue,survey,Écart-type des captures", "catch"),
        ("cpue,survey,se(log survey)", "survey"),
        ("cpue,survey,cpue upper", None),
        ("cpue,survey,cv of length", None),
    ],
)
def test_standard_errors_find_their_series(header, weighed):
    text = f"year,captures,{header}\n1990,20,2,5,0.1\n1991,30,1.5,4,0.3\n"
    series, _reading, _cautions = read_series([Upload("data.csv", text.encode())], Layout())
    assert series.errors == ({weighed: {1990: 0.1, 1991: 0.3}} if weighed else {})


def test_uploads_are_read_under_their_own_names():
    catch = Upload("captures.csv", b"year,north\n1990,20\n1991,30\n")
    index = Upload("cpue.csv", b"year,canoes\n1990,2\n1991,1.5\n")
    series, _reading, _cautions = read_series([catch, index], Layout())
    assert (list(series.catch), series.source) == ([20, 30], "captures.csv and cpue.csv")


@pytest.mark.parametrize(
    "texts, layout",
    [
        (["Année;Captures (t);PUE\n1991;30;1,5\n1990;20;2\n"], {}),
        (["year,effort,cpue\n1990,10,2\n1991,20,1.5\n"], {}),
        (["year,effort,catch,rain\n1990/91,10,20,3\n1991/92,20,30,4\n"], {}),
        (["date,effort,catch\n31/12/1990,10,20\n31/12/1991,20,30\n"], {}),
        (['"catch" "cpue"\n"1990" 20 2\n"1991" 30 1.5\n'], {}),
        (["index,year,catch,cpue\n0,1990,20,2\n1,1991*,30,1.5\n"], {}),
        (["catch,cpue,year\n20,2,1990\n30,1.5,1991\n50,,Total\n"], {}),
        (["Espèce;An;Prises;PUE\nA;1990;20;2\nA;1991;30;1,5\nTotal;;51;\nProvisoire;;;\n"], {}),
        (["An;Prises;Effort\n;en tonnes;jours de mer\n1990;20;10\n1991;30;20\n"], {}),
        (
            ["Kayar, Sénégal\nAn    Prises (t)  PUE\n1990  20  2,0\n1991  30  1,5\n"],
            {},
        ),
        ([",effort,catch\n1990,10,20\n1991,20,30\n"], {}),
        (["Année,1990,1991\nCaptures,20,30\nEffort,10,20\n"], {}),
        (["year,catch,effort,cpue\n1990,,10,2\n1991,30,20,1.5\n"], {}),
        (["year,catch\n1990,20\n1991,30\n", "year,Kayar\n1991,1.5\n1990,2\n"], {}),
        (["a,b,c\n1990,20,2\n1991,30,1.5\n"], {"year": "A", "catch": ["b"], "index": ["c"]}),
        (["year,a,b,effort\n1990,5,15,10\n1991,0,30,20\n"], {"catch": ["a", "b"]}),
        (["year,catch,effort\n1990,5,4\n1990,15,6\n1991,30,20\n"], {"repeated_years": "sum"}),
        (["year,catch,effort\n1990,5,4\n1990,20,10\n1991,30,20\n"], {"repeated_years": "last"}),
        (["year;catch;cpue\n1990;20;2\n1991;30;1,500\n"], {"decimal": "comma"}),
    ],
)
def test_the_same_series(read, texts, layout):
    series, _reading, cautions = read(*texts, **layout)
    arrays = (series.years, series.catch, series.effort, *series.indices)
    assert [list(array) for array in arrays] == [[1990, 1991], [20, 30], [10, 20], [2, 1.5]]
    assert not cautions


@pytest.mark.parametrize(
    "text, message",
    [
        ("year;catch;cpue\n1990;1,234;2\n", 'line 2, column "catch": "1,234".*--decimal'),
        ("year,catch,landings,cpue\n1990,1,2,3\n", '"catch" and "landings".*--catch'),
        ("year,catch,cpue\n1990,1,2\n1990,1,2\n", "line 3.*1990.*line 2.*--repeated-years"),
        ("year,catch,cpue\n1990,1,2\n,3,4\n1991,1,2\n", 'line 3, column "year"'),
        ("year,catch,cpue\n1990.5,1,2\n", "A year is needed"),
        ("year,catch,cpue\n1990,1,-999\n", 'line 2, column "cpue": "-999" is negative'),
        ("year,catch,cpue\n1990,1,2\n199,1,2\n", "mistyped"),
        ("year,catch,cpue\n1990,0,2\n", "No year has a catch"),
        ("year,catch,rain\n1990,1,2\n", "--effort, --index"),
        ("year,effort,catch\n1,10,96,5\n2,40,332,5\n", "column with no name"),
        ("catch,cpue\n1,2\n", "--year"),
    ],
)
def test_a_doubt_names_the_place_and_the_way_out(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_each_column_is_accounted_for(read):
    _series, reading, _cautions = read("Kayar\nyear,catch,cpue,rain\n1990,1,2,3\n1991,1,2,3\n")
    assert [use[:2] for use in reading.columns] == [
        ("year", "year"),
        ("catch", "catch"),
        ("index", "cpue"),
        ("unused", "rain"),
    ]
    assert "Kayar" in reading.notes[0]


def test_a_zero_catch_is_a_zero_and_a_gap_is_not(simulated):
    table, _ = simulated(sd=0.05)
    zero = assess(table.assign(catch=table["catch"].mask(table["year"] == 2000, 0)), bootstraps=0)
    assert (zero.annual["catch"][10], zero.annual["f_over_fmsy"][10]) == (0, 0)
    gap = assess(table.drop(10), bootstraps=0)
    assert gap.annual["f_over_fmsy"][10] > 0
    assert any("no value for 2000" in warning for warning in gap.warnings)
    with pytest.raises(InputError, match="too many are missing"):
        assess(table[::2])


def test_years_and_values_that_cannot_be_used_are_named(read):
    series, _reading, cautions = read("year,catch,cpue\n1988,,1\n1989,,1\n1990,1,0\n1991,1,2\n")
    assert list(series.years) == [1990, 1991]
    assert "1988–1989" in str(cautions[0])
    assert '"cpue" is zero in 1990' in str(cautions[1])


def test_sheets_are_joined_or_chosen(here, simulated):
    table, _ = simulated()
    with pd.ExcelWriter("book.xlsx", engine="xlsxwriter") as book:
        table[["year", "catch"]].to_excel(book, sheet_name="Nord", index=False)
        table[["year", "cpue"]].to_excel(book, sheet_name="PUE", index=False)
        table[["year"]].assign(rain=1).to_excel(book, sheet_name="Météo", index=False)
    series, _reading, _cautions = read_series(["book.xlsx"], Layout())
    np.testing.assert_allclose(series.indices, [table["cpue"]])
    with pd.ExcelWriter("book.xlsx", engine="xlsxwriter") as book:
        table.to_excel(book, sheet_name="Nord", index=False)
        (table * [1, 2, 1]).to_excel(book, sheet_name="Sud", index=False)
    with pytest.raises(InputError, match="--sheet"):
        assess("book.xlsx")
    assert assess("book.xlsx", sheet="Sud", bootstraps=0).k == pytest.approx(2000)


def test_public_files_as_their_authors_saved_them(outside_data):
    saved = outside_data / "as-saved"
    roughy, _reading, _cautions = read_series([saved / "westroughy.csv"], Layout())
    clean = pd.read_csv(outside_data / "stocks" / "datalowsa_fishdat.csv")[:30]
    np.testing.assert_array_equal([roughy.catch, *roughy.indices], clean[["catch", "index"]].T)
    series, _reading, cautions = read_series(sorted(saved.glob("*SWO_SA.csv")), Layout())
    np.testing.assert_allclose(series.indices.T, pd.read_csv(saved / "cpueSWO_SA.csv", index_col=0))
    np.testing.assert_allclose(series.catch, pd.read_csv(saved / "CatchSWO_SA.csv")["Catch"])
    errors = pd.read_csv(saved / "seSWO_SA.csv", index_col=0)
    assert series.errors.keys() == set(errors)
    assert series.errors["SA_LL"] == pytest.approx(errors["SA_LL"].dropna().to_dict())
    assert not cautions
