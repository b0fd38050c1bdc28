"""Laloë's table 9.1."""

import pytest


def test_table_9_1(textbook):
    annual = textbook()
    catches = [229, 293, 333, 400, 354, 280, 189, 96, 128, 330]
    biomasses = [915, 782, 667, 534, 404, 320, 302, 382, 514, 528]
    assert list(annual["catch"]) == pytest.approx(catches, rel=0.006)
    assert list(annual["biomass"]) == pytest.approx(biomasses, rel=0.006)
    assert list(annual["catch"][:4].round(1)) == [228.0, 292.5, 332.6, 398.6]
