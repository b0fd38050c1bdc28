"""Catches and indices in other units than tonnes."""

import pandas as pd
import pytest

import halieut

CATCH = [152, 214, 268, 301, 295, 262, 210, 165, 148, 151, 170, 188]
CPUE = [4.9, 4.4, 3.7, 3.3, 2.7, 2.3, 2.1, 2.2, 2.4, 2.9, 3.1, 3.4]
TABLE = pd.DataFrame({"year": range(2012, 2024), "catch (t)": CATCH, "cpue": CPUE})


def test_a_stock_assessed_in_kg_is_projected_in_tonnes():
    in_kg = TABLE.assign(kg=TABLE["catch (t)"] * 1000).drop(columns="catch (t)")
    tables = TABLE, in_kg.rename(columns={"kg": "catch (kg)"})
    usual, ours = (halieut.compare(halieut.assess(t, bootstraps=0).scenario) for t in tables)
    assert list(ours.annual["catch"]) == pytest.approx(list(usual.annual["catch"]), rel=1e-4)
    limits = [one.scenario.to_dict()["biomass_limit"] for one in (usual, ours)]
    assert limits[1] == pytest.approx(limits[0], rel=1e-4)


@pytest.mark.parametrize(("factor", "is_noted"), [(1, False), (1000, False), (3, True)])
def test_a_cpue_in_kg_is_still_catch_over_effort(factor, is_noted):
    table = TABLE.assign(effort=TABLE["catch (t)"] / TABLE["cpue"], cpue=TABLE["cpue"] * factor)
    notes = halieut.assess(table, bootstraps=0).reading.notes
    assert any("is not catch over effort" in note for note in notes) == is_noted
