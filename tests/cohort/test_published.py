"""The eight strategies of Donatella's table 16."""

import numpy as np
import pytest
from scipy.stats import spearmanr

import halieut

# Tonne-days in years 1 and 10, then profit in millions in years 1 and 10.
THESIS = {
    "open-access": (120_384, 43_496, 170, -3_827),
    "status-quo": (137_018, 62_785, -73, -2_881),
    "second-closure-july": (167_286, 90_815, 274, -2_023),
    "second-closure-march": (216_008, 95_710, 2_482, -536),
    "long-closure-august": (175_159, 106_853, 102, -1_414),
    "long-closure-march": (542_983, 238_181, 7_098, 3_245),
    "min-size": (305_090, 186_277, 3_474, 1_136),
    "mesh-size": (261_459, 149_047, 2_465, -438),
}
# The same, from a separate coding of the same equations and values.
INDEPENDENT = {
    "open-access": (119_041, 51_655, 416, -3_102),
    "status-quo": (134_644, 70_667, 282, -2_260),
    "second-closure-july": (174_388, 107_263, 748, -1_200),
    "second-closure-march": (221_169, 109_645, 2_701, -264),
    "long-closure-august": (169_743, 109_186, 560, -909),
    "long-closure-march": (570_189, 253_218, 10_037, 4_162),
    "min-size": (306_017, 202_959, 3_224, 1_206),
    "mesh-size": (249_265, 146_718, 2_156, -487),
}


@pytest.fixture(scope="module")
def ours():
    annual = halieut.compare("boeny-crab").annual.set_index(["variant", "year"])
    biomass, profit = annual["biomass"] * 365, annual["profit"] / 1e6
    return np.array([[biomass[n, 1], biomass[n, 10], profit[n, 1], profit[n, 10]] for n in THESIS])


def test_against_the_independent_coding(ours):
    theirs = np.array(list(INDEPENDENT.values()))
    np.testing.assert_allclose(ours[:, :2], theirs[:, :2], rtol=0.02)
    np.testing.assert_allclose(ours[:, 2:], theirs[:, 2:], atol=100, rtol=0)


def test_against_table_16(ours):
    theirs = np.array(list(THESIS.values()))
    np.testing.assert_allclose(ours[:, 0], theirs[:, 0], rtol=0.07)
    np.testing.assert_allclose(ours[:, 1], theirs[:, 1], rtol=0.21)
    assert all(spearmanr(ours[:, i], theirs[:, i]).statistic >= 0.95 for i in range(4))
    np.testing.assert_array_equal(np.sign(ours[:, 3]), np.sign(theirs[:, 3]))


def test_reproduce_shows_where_we_differ():
    (reproduction,) = halieut.reproduce("boeny-crab")
    figures = {figure.label: figure for figure in reproduction.figures}
    assert reproduction.holds
    assert figures["status-quo: biomass in year 1 (tonne-days)"].agrees
    assert not figures["status-quo: profit in year 1 (millions)"].agrees
    assert {f.published for f in figures.values()} >= {v for row in THESIS.values() for v in row}


def test_crabs_grow_more_slowly_in_morombe():
    boeny, morombe = (halieut.run(name).annual for name in ("boeny-crab", "morombe-crab"))
    assert (morombe["catch"] < boeny["catch"]).all()
