"""The charts that the app makes itself."""

import json

import numpy as np
import pytest

import halieut
from halieut.app.figures import Redrawer, _steady, draw_view
from halieut.app.slices import Slice, dimension_labels
from halieut.core.errors import InputError
from halieut.core.views import Trend
from halieut.files.examples import example_names


def cut(result, *choices):
    chosen = Slice(*choices)
    chosen.fit_to(result)
    return chosen


def test_slices_add_up_to_the_annual_table(crab):
    result = halieut.run(crab)
    yearly = result.annual["catch"].to_numpy()
    np.testing.assert_allclose(
        cut(result, "catch", "year", "gear").values(result).sum("gear"), yearly
    )
    by_step = cut(result, "catch", "step", "variant", {"year": 2}).values(result)
    assert by_step.sum() == pytest.approx(yearly[1])
    trap = cut(result, "catch", "year", "variant", {"gear": "trap"}).values(result)
    np.testing.assert_allclose(trap[:, 0], result.yearly("catch", "gear").sel(gear="trap")[0, 0])


def test_a_redrawn_trend_is_the_one_that_a_report_would_draw(crab):
    redrawer, view = Redrawer(), Trend("profit")
    for edit in ({}, {"parameters": {"price_multiplier": 1.2}}, {"years": 4}, {"currency": "F"}):
        result = halieut.run(crab.edit(**edit))
        ours, theirs = redrawer.draw(result, view), draw_view(result, view)
        assert json.loads(_steady(ours, False)) == json.loads(_steady(theirs, False))


@pytest.mark.slow
@pytest.mark.parametrize("example", example_names())
def test_every_output_has_a_table_along_each_dimension(example):
    result = halieut.run(halieut.load(example).edit(years=2, replicates=1))
    for output in result.scenario._model.results.keys() & result.data.keys():
        for dim, label in dimension_labels(result, output).items():
            chosen = cut(result, output, dim)
            if chosen.values(result).isnull().all():
                with pytest.raises(InputError, match="no value"):
                    chosen.shown(result)
            else:
                chart, table = chosen.shown(result)
                assert chart.spec["encoding"]["x"]["field"] == dim
                assert table.headings[0] == label
                assert table.rows
