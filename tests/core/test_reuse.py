from types import SimpleNamespace

import pytest

import halieut
from halieut.core.reuse import reused


def test_an_outcome_is_reused_until_something_that_it_read_is_replaced():
    @reused
    def names(p, prefix):
        return [prefix + name for name in p.gears]

    gears = {"net": 1, "line": 2}
    first = names(SimpleNamespace(gears=gears, price=1), "")
    assert names(SimpleNamespace(gears=gears, price=2), "") is first
    assert names(SimpleNamespace(gears=gears), "a ") == ["a net", "a line"]
    assert names(SimpleNamespace(gears={"line": 2, "net": 1}), "a ") == ["a line", "a net"]


@pytest.mark.parametrize(
    ("example", "name", "values"),
    [
        ("boeny-crab", "weight_coefficient.male", [0.05, 0.09]),
        ("boeny-crab", "size_classes.7_to_10.from_cm", [6.0, 8.0]),
        ("boeny-crab", "gears.line.catchability", [1e-6, 5e-6]),
        ("boeny-crab", "gears.line.bait_cost", [10.0, 90.0]),
        ("grande-cote", "tactics.*.trip_cost", [1000.0, 9000.0]),
        ("grande-cote", "fleets.*.inertia", [0.1, 0.8]),
    ],
)
def test_a_study_gives_what_separate_runs_give(example, name, values):
    scenario = halieut.load(example).edit(years=2)
    swept = halieut.sweep(scenario, f"{name}={values[0]}, {values[1]}", "profit", workers=1)
    alone = [
        halieut.run(scenario.edit(parameters={name: value})).annual["profit"].mean()
        for value in values
    ]
    assert alone[0] != alone[1]
    assert list(swept.points["profit"]) == pytest.approx(alone, rel=1e-12)
