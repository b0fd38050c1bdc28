"""What every model must do, tried on every example."""

import itertools

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import halieut
from halieut.core import jit
from halieut.core.calendar import days_between
from halieut.core.dataset import total
from halieut.core.outputs import Ratio
from halieut.files.examples import example_names
from halieut.models import REGISTRY
from tests.balances import assert_balanced

YEARS = 3
TIME = ("year", "step")


@pytest.fixture(scope="module", params=example_names())
def example(request):
    return halieut.load(request.param).edit(years=YEARS, replicates=1, detail="full")


@pytest.fixture(scope="module")
def scenario(example):
    return example.variant(example.name).edit(policies=[])


@pytest.fixture(scope="module")
def free(scenario):
    return halieut.run(scenario)


@pytest.fixture(scope="module")
def every_option(example):
    return [halieut.run(example, variant=name) for name in example.variants]


def under(scenario, *policies):
    return halieut.run(scenario.edit(policies=list(policies)))


def accepts(scenario, policy):
    try:
        scenario.edit(policies=[policy])
    except halieut.InputError as error:
        assert policy["kind"] in str(error), "a refusal must name the policy"
        return False
    return True


def outputs(result):
    return result.data.drop_dims("policy")


def test_every_model_has_an_example():
    assert {scenario.model for scenario in halieut.examples().values()} == set(REGISTRY)


def test_mass_and_money_balance_at_every_step(every_option):
    for result in every_option:
        assert_balanced(result)


def arrays_in(value):
    if isinstance(value, tuple):
        return [array for part in value for array in arrays_in(part)]
    return [value] if isinstance(value, np.ndarray) else []


def test_no_two_arrays_of_a_kernel_share_memory(example, monkeypatch):
    """`main_kernel` promises that to the compiler."""
    calls = []

    def checked(work, *arguments):
        if work.__self__.__name__ == "advance":
            calls.append(arguments)
            for one, other in itertools.combinations(arrays_in(arguments), 2):
                assert not np.shares_memory(one, other)
        return work(*arguments)

    monkeypatch.setattr(jit, "out_of_turn", checked)
    halieut.run(example.edit(years=1))
    assert calls


def test_nothing_is_negative_or_missing(every_option):
    for result in every_option:
        for name, output in result.scenario._model.results.items():
            values = result.data[name].values
            ratio = output.over_year
            if output.may_be_empty or (isinstance(ratio, Ratio) and np.isnan(ratio.if_empty)):
                values = values[~np.isnan(values)]
            assert np.isfinite(values).all(), name
            assert output.signed or (values >= 0).all(), name


@pytest.mark.parametrize("detail", ["yearly", "full"])
def test_a_run_in_pieces_equals_the_whole(scenario, free, detail):
    quota = {"kind": "quota", "tonnes": 0.6 * free.annual["catch"].max()}
    scenario = scenario.edit(detail=detail, policies=[quota])
    simulation, pieces = halieut.Simulation(scenario), np.random.default_rng(0)
    while not simulation.finished:
        simulation.advance(pieces.integers(1, max(2, scenario._calendar.steps_per_year // 3)))
    xr.testing.assert_identical(simulation.result().data, halieut.run(scenario).data)


def test_detail_changes_no_yearly_figure(scenario, free):
    yearly = halieut.run(scenario.edit(detail="yearly"))
    for name in outputs(yearly):
        by = scenario._model.results[name].dims
        size = float(abs(free.yearly(name, by)).fillna(0).max())
        xr.testing.assert_allclose(
            yearly.yearly(name, by), free.yearly(name, by), 1e-9, 1e-12 * size
        )


def test_workers_change_nothing(example):
    scenario = example.edit(replicates=2, detail="yearly", years=2)
    xr.testing.assert_identical(*(halieut.compare(scenario, workers=n).data for n in (1, 3)))


def test_a_quota_is_met_exactly(scenario, free):
    tonnes = 0.3 * free.annual["catch"][0]
    annual = under(scenario, {"kind": "quota", "tonnes": tonnes}).annual
    binding = annual["binding"] == "quota"
    assert binding[0]
    np.testing.assert_allclose(annual["catch"][binding], tonnes, rtol=1e-9)
    assert (annual["catch"] <= tonnes * (1 + 1e-9)).all()


def test_nothing_is_caught_in_a_closed_season(scenario):
    result = under(scenario, {"kind": "closure", "start": "11-10", "end": "03-20"})
    closed = scenario._calendar.share_of_steps(days_between("11-10", "03-20")) == 1
    catch = total(result.data["catch"], TIME).values
    assert closed.any()
    assert not catch[:, closed].any()
    assert catch[:, ~closed].any()


def test_a_policy_holds_in_its_years_alone(scenario, free):
    year = scenario.first_year + 1
    annual = under(scenario, {"kind": "closure", "from_year": year, "until_year": year}).annual
    pd.testing.assert_series_equal(annual.loc[0], free.annual.loc[0], check_exact=True)
    assert annual["catch"][1] == 0
    assert annual["catch"][2] > 0


def test_a_licence_cap_holds(scenario, free):
    cap = {"kind": "licence_cap", "fishers": float(np.nan_to_num(free.annual["fishers"][0]) // 2)}
    if accepts(scenario, cap):
        annual = under(scenario, cap).annual
        assert (annual["fishers"] <= cap["fishers"] * (1 + 1e-12)).all()
        assert annual["binding"][0] == "licence_cap"


@pytest.mark.parametrize(
    "policy",
    [
        {"kind": "quota", "tonnes": 1e14},
        {"kind": "closure", "from_year": 90_000},
        {"kind": "min_size", "cm": 0},
        {"kind": "min_size", "cm": 50, "compliance": 0},
        {"kind": "licence_cap", "fishers": 1e14},
        {"kind": "licence_fee", "per_fisher": 0},
        {"kind": "landing_tax", "per_tonne": 0},
    ],
    ids=lambda policy: policy["kind"],
)
def test_a_policy_that_never_binds_changes_nothing(scenario, free, policy):
    if accepts(scenario, policy):
        result = under(scenario, policy)
        xr.testing.assert_identical(outputs(result), outputs(free))
        assert not result.data["binding"].any()


def test_saving_and_loading_lose_nothing(example, tmp_path):
    result = halieut.compare(example.edit(detail="steps", years=2))
    folder = halieut.save(result, tmp_path / "out")
    opened = halieut.open_result(folder)
    xr.testing.assert_identical(opened.data, result.data)
    pd.testing.assert_frame_equal(opened.annual, result.annual)
    assert opened.scenario == result.scenario
    xr.testing.assert_identical(halieut.compare(folder / "scenario.toml").data, result.data)


@pytest.mark.parametrize("name", example_names())
def test_a_new_file_is_the_example(name, tmp_path):
    assert halieut.load(halieut.new(name, tmp_path / "mine.toml")) == halieut.load(name)


def test_the_annual_table_begins_alike(free):
    common = "variant replicate year biomass catch effort fishers revenue cost profit"
    assert list(free.annual.columns[:10]) == common.split()
    assert all(values.attrs["units"] for values in free.data.values())
