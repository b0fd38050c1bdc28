"""Any values that the declarations allow give finite, balanced results, or a clear refusal."""

from functools import cache

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import halieut
from halieut.core.errors import dotted
from halieut.core.outputs import Ratio
from halieut.core.parameters import entries
from halieut.core.slots import slots
from halieut.models import REGISTRY
from tests.balances import assert_balanced

# Long or crowded runs would only make the search slower.
QUICKER = {"floodplain": {"unfished_years": 1}}
LARGEST_COUNT = 30


def numbers(slot):
    """Anywhere between the bounds, at them, or near the example's value."""
    if slot.whole:
        return st.integers(int(np.ceil(slot.low)), int(min(slot.high, slot.value + LARGEST_COUNT)))
    near = st.floats(0, 10).map(lambda factor: min(max(slot.value * factor, slot.low), slot.high))
    return st.one_of(near, st.floats(slot.low, slot.high), st.sampled_from([slot.low, slot.high]))


def choices(shape):
    return shape.choices if shape.kind == "choice" else (False, True) * (shape.kind == "switch")


def assignments(scenario):
    """A strategy for each declared parameter, so that long tables do not crowd out the others."""
    root, groups = scenario._model.shape, {}
    for slot in slots(root, scenario.parameters, [()]):
        groups.setdefault(slot.declaration, []).append(slot)
    strategies = [
        st.sampled_from(group).flatmap(lambda s: st.tuples(st.just(dotted(s.path)), numbers(s)))
        for group in groups.values()
    ]
    for entry in entries(scenario._parameters):
        if entry.in_use and (words := [w for one in root.at(entry.path) for w in choices(one)]):
            strategies.append(st.tuples(st.just(dotted(entry.path)), st.sampled_from(words)))
    one = st.sampled_from(strategies).flatmap(lambda strategy: strategy)
    return st.lists(one, min_size=1, max_size=6).map(dict)


@cache
def options(model):
    """Every option of the model's examples, cut short, and the edits that it may take."""
    found = {}
    for name, example in halieut.examples().items():
        if example.model == model:
            keys = {"years": 2, "replicates": 1, "detail": "full"}
            short = example.edit(**keys, parameters=QUICKER.get(model, {}))
            for option in map(short.variant, short.variants):
                found[f"{name}:{option.name}"] = option, assignments(option)
    return found


def assert_sound(result):
    model, data = result.scenario._model, result.data
    for name, output in model.results.items():
        values, ratio = data[name].values, output.over_year
        if output.may_be_empty or (isinstance(ratio, Ratio) and np.isnan(ratio.if_empty)):
            values = values[~np.isnan(values)]
        assert np.isfinite(values).all(), f"{name} is not finite"
        assert output.signed or (values >= 0).all(), f"{name} is negative"
    assert_balanced(result)


def try_values(scenario, values):
    try:
        result = halieut.run(scenario.edit(parameters=values))
    except halieut.InputError as error:
        assert error.path or error.source, f"this refusal names no place: {error}"
        return False
    assert_sound(result)
    return True


@pytest.mark.parametrize("count", [6, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("model", REGISTRY)
def test_valid_parameters_give_sound_results_or_a_refusal(model, count):
    ran, known = [], options(model)

    @settings(max_examples=count, suppress_health_check=list(HealthCheck))
    @given(st.sampled_from(list(known)).flatmap(lambda n: st.tuples(st.just(n), known[n][1])))
    def search(case):
        name, values = case
        ran.append(try_values(known[name][0], values))

    search()
    assert sum(ran) >= len(ran) / 4, "refusals alone would prove nothing"


@pytest.mark.parametrize(
    "option, values, runs",
    [
        ("atlantic-yellowfin:open-access", {"effort_per_fisher": 5e-324}, False),
        ("textbook-schaefer:mey-effort", {"carrying_capacity": 5e-324}, False),
        ("atlantic-yellowfin:quota", {"catchability": 1e-313}, False),
        ("atlantic-yellowfin:quota", {"price": 5e-324}, True),
        ("atlantic-yellowfin:effort-of-1986", {"effort_cost": 2e-309, "shape": 0.01}, True),
        ("grande-cote:devaluation", {"stocks.grouper.growth_rate": 1e15}, False),
        ("grande-cote:devaluation", {"tactics.k.catchability.deep_bream": 1e15}, False),
    ],
)
def test_values_that_once_failed(option, values, runs):
    scenario = halieut.load(option).edit(years=2, replicates=1, detail="full")
    assert try_values(scenario, values) == runs
