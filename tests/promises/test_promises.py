"""Old files open, public names stay, and results move only on purpose. See tools/pin.py."""

import tomllib

import h5py
import numpy as np
import pandas as pd
import pytest

import halieut
from halieut.files.examples import example_names
from halieut.files.scenario_writer import to_document
from halieut.models import REGISTRY
from tools import pin

QUICK = ("textbook-schaefer", "atlantic-yellowfin")


def assert_holds(present, pinned, path=()):
    """Keys may have been added since, but none lost or changed."""
    if isinstance(pinned, dict):
        for key in pinned.keys() - {"halieut_version", "format"}:
            assert key in present, (*path, key)
            assert_holds(present[key], pinned[key], (*path, key))
    elif isinstance(pinned, list):
        assert len(present) == len(pinned), path
        for index, item in enumerate(pinned):
            assert_holds(present[index], item, (*path, index))
    else:
        assert present == pinned, path


def assert_same_table(table, file, tolerance):
    pinned = pd.read_csv(file, dtype={"variant": str, "binding": str})
    for name, column in pinned.items():
        if name in ("variant", "binding"):
            assert list(table[name]) == list(column.fillna(""))
        else:
            noise = 1e-12 * column.abs().fillna(0).max()
            np.testing.assert_allclose(table[name], column, tolerance, noise, err_msg=name)


@pytest.mark.parametrize("model", REGISTRY)
def test_a_pinned_scenario_opens_whole(model):
    file = pin.PINNED / model / "scenario.toml"
    scenario = halieut.load(file)
    assert_holds(to_document(scenario), tomllib.loads(file.read_text(encoding="utf-8")))
    assert halieut.load(file.with_suffix(".xlsx")) == scenario


@pytest.mark.parametrize("model", REGISTRY)
def test_a_pinned_result_opens_whole(model):
    folder = pin.PINNED / model / "out"
    result = halieut.open_result(folder)
    assert result.scenario == halieut.load(folder)
    assert_same_table(result.annual, folder / "annual.csv", 1e-12)
    with h5py.File(folder / "results.nc") as stored:
        for name, values in stored.items():
            if "units" in values.attrs and values.size:
                np.testing.assert_array_equal(result.data[name], values[()], name)


def test_every_public_name_is_kept():
    assert list(pin.breaks(pin.listed_names(), pin.public_names())) == []


@pytest.mark.parametrize(
    "now, fault",
    [
        ("a [b] * [c]", None),
        ("[a] [b] [more] * [other] [c]", None),
        ("a [b] * [c] d", "now requires d"),
        ("a b * [c]", "now requires b"),
        ("a [b]", "has lost c"),
        ("a [more] [b] * [c]", "takes its arguments in another order"),
        ("a * [b] [c]", "takes its arguments in another order"),
        (None, "is gone"),
    ],
)
def test_what_counts_as_a_break(now, fault):
    present = {"g": []} | ({"f": now.split()} if now else {})
    found = list(pin.breaks({"f": ["a", "[b]", "*", "[c]"]}, present))
    assert found == ([f"f {fault}"] if fault else [])


@pytest.mark.parametrize(
    "example",
    [n if n in QUICK else pytest.param(n, marks=pytest.mark.slow) for n in example_names()],
)
def test_an_example_keeps_its_results(example):
    """If they are meant to move: python tools/pin.py --refresh-baselines"""
    assert_same_table(pin.yearly_results(example), pin.BASELINES / f"{example}.csv", 1e-6)
