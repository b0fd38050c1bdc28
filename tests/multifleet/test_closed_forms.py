"""What follows from the equations alone."""

import numpy as np
import pytest
import xarray as xr

import halieut
from benchmarks.baselines.multifleet_numpy import simulate
from halieut.core.plan import Plan
from halieut.core.run import Run


def schaefer(trips=2500, steps=24, years=200, inaccessible=0):
    """One stock and one tactic, with r = 0.5, K = 10,000 and q = 0.0001. Trips are a year's."""
    tactic = {
        "trips_per_step": 1,
        "catchability": {"fish": 1e-4},
        "inaccessible_share": {"fish": inaccessible},
    }
    parameters = {
        "steps_per_year": steps,
        "stocks": {"fish": {"growth_rate": 0.5, "carrying_capacity": 1e4, "price": 1}},
        "tactics": {"net": tactic},
        "fleets": {"boats": {"tactics": ["net"], "units": trips / steps, "sensitivity": 0}},
    }
    return halieut.run({"model": "multifleet", "years": years, "parameters": parameters})


def test_one_stock_and_tactic_settle_as_schaefer():
    last = schaefer().annual.iloc[-1]
    assert (last["biomass"], last["catch"]) == pytest.approx((5000, 1250), rel=1e-12)
    assert 0 < schaefer(trips=6000).annual["biomass"].iloc[-1] < 1e-3


@pytest.mark.parametrize(("steps", "tolerance"), [(24, 0.01), (240, 0.001)])
def test_the_step_is_fine_enough(steps, tolerance):
    biomass = schaefer(steps=steps, years=40).data["biomass"].values.ravel()
    continuous = 5000 / (1 - 0.5 * np.exp(-0.25 * np.arange(biomass.size) / steps))
    np.testing.assert_allclose(biomass, continuous, rtol=tolerance)


def test_inaccessible_biomass_protects():
    assert schaefer(inaccessible=0.3).annual["biomass"].iloc[-1] == pytest.approx(
        7109.772, abs=5e-4
    )
    assert 3000 <= schaefer(trips=1e9, inaccessible=0.3).data["biomass"].min() < 3000.1


def test_mass_and_shares_balance(example, data_of):
    data = data_of(example)
    capacity = [stock["carrying_capacity"] for stock in example.parameters["stocks"].values()]
    change = data["closing_biomass"] - data["biomass"]
    gap = data["production"] - data["catch_by_tactic"].sum("tactic") - change
    assert (abs(gap) / capacity).max() < 1e-12
    assert abs(data["shares"].sum("tactic") - 1).max() < 1e-12


def test_the_unit_of_money_changes_nothing(coast, data_of):
    factors = dict.fromkeys(
        ("stocks.*.price", "tactics.*.trip_cost", "tactics.*.opportunity_income"), 3
    )
    change = {"year": 1974, "multiply": factors | {"fleets.*.sensitivity": 1 / 3}}
    usual, scaled = data_of(coast), data_of(coast, changes=[change])
    for name in ("trips", "catch_per_trip", "biomass"):
        xr.testing.assert_allclose(scaled[name], usual[name], rtol=1e-10, atol=0)
    xr.testing.assert_allclose(scaled["income"], 3 * usual["income"], rtol=1e-10)


def test_only_differences_of_income_matter(coast, data_of):
    more = {
        f"tactics.{name}.opportunity_income": tactic["opportunity_income"] + 7000
        for name, tactic in coast.parameters["tactics"].items()
    }
    usual, raised = data_of(coast), data_of(coast, parameters=more)
    for name in ("trips", "catch_per_trip", "biomass"):
        xr.testing.assert_allclose(raised[name], usual[name], rtol=1e-10, atol=0)


def random_fishery(seed):
    """Heavy fishing, and inaccessible shares high enough for tactics to lose their reach."""
    draw = np.random.default_rng(seed)
    stocks, tactics = list("ABCD"), [f"t{n}" for n in range(6)]

    def some(names, count):
        return draw.choice(names, count, replace=False).tolist()

    parameters = {
        "steps_per_year": [1, 2, 12, 52][seed % 4],
        "recency_weight": draw.random(),
        "export_price_multiplier": 1.7,
        "strata": ["north", "south"],
        "stocks": {
            name: {
                "growth_rate": draw.uniform(0.1, 3),
                "carrying_capacity": draw.uniform(100, 5000),
                "initial_biomass_ratio": draw.uniform(0.1, 1.3),
                "season_strength": draw.uniform(0, 2),
                "season_peak": draw.random(),
                "inaccessible_rise": draw.uniform(0, 2),
                "price": draw.uniform(1, 9),
                "exported": name < "C",
            }
            for name in stocks
        },
        "tactics": {"farm": {"kind": "non_fishing", "opportunity_income": 5}},
        "fleets": {
            f"f{n}": {
                "tactics": some([*tactics, "farm"], n + 1),
                "units": [[0.5 + 1.3 * k, draw.uniform(0, 300)] for k in range(n + 1)],
                "sensitivity": draw.uniform(0, 0.1),
                "inertia": draw.random(),
            }
            for n in range(5)
        },
    }
    for name, stratum in zip(tactics, ["north", "south", None] * 2, strict=True):
        caught = some(stocks, draw.integers(1, 4))
        parameters["tactics"][name] = {
            "stratum": stratum,
            "trips_per_step": draw.uniform(1, 5),
            "trip_cost": draw.random(),
            "catchability": {stock: draw.uniform(0, 1e-3) for stock in caught},
            "inaccessible_share": {stock: draw.uniform(0, 0.7) for stock in caught[1:]},
        }
    keys = {"model": "multifleet", "years": 6, "detail": "full", "parameters": parameters}
    return halieut.load(keys)


@pytest.mark.parametrize("seed", [None, *range(12)])
def test_a_plain_coding_of_the_equations_agrees(seed, example, data_of):
    scenario = example if seed is None else random_fishery(seed)
    data = data_of(scenario)
    for name, plain in simulate(scenario.parameters, scenario.first_year, scenario.years).items():
        ours = data[name].values.reshape(plain.shape)
        np.testing.assert_allclose(ours, plain, 1e-9, 1e-12 * abs(plain).max(), err_msg=name)


def test_extreme_sensitivity_picks_the_best_tactic(coast, data_of):
    data = data_of(coast, parameters={"fleets.*.sensitivity": 1e15, "fleets.*.inertia": 0})
    assert (data["shares"].max("tactic") == 1).all()


def test_outputs_are_smooth_enough_for_finite_differences(coast, data_of):
    def trips(factor):
        change = {"year": 1974, "multiply": {"tactics.*.inaccessible_share.grouper": factor}}
        return data_of(coast, changes=[change])["trips"].values

    coarse, fine = ((trips(1 + h) - trips(1 - h)) / h for h in (1e-4, 1e-7))
    np.testing.assert_allclose(fine, coarse, atol=1e-5 * abs(coarse).max())


def test_any_output_can_be_recorded_alone(coast):
    plan = Plan(coast, "full")
    whole = Run(plan, 1)
    whole.advance(plan.steps)
    for name in whole.records._fields:
        run = Run(plan, 1)
        others = {
            other: array[:0] for other, array in run.records._asdict().items() if other != name
        }
        run.records = run.records._replace(**others)
        run.advance(plan.steps)
        np.testing.assert_array_equal(getattr(run.records, name), getattr(whole.records, name))
        assert not any(array.base.any() for array in others.values())


def test_a_size_can_be_set_or_scaled_from_a_date(coast, data_of):
    usual = data_of(coast)["fishers"]
    change = {"year": 1975, "set": {"fleets.VI.units": 70}, "multiply": {"fleets.I.units": 2}}
    units = data_of(coast, changes=[change])["fishers"]
    later = {"year": [1975, 1976]}
    xr.testing.assert_equal(units.sel(year=1974), usual.sel(year=1974))
    assert (units.sel(later).sel(fleet="VI") == 70).all()
    xr.testing.assert_allclose(units.sel(later).sel(fleet="I"), 2 * usual.sel(later).sel(fleet="I"))


def test_a_new_link_acts_as_one_that_had_no_catchability(coast, data_of):
    change = [{"year": 1975, "step": 5, "set": {"tactics.d.catchability.grouper": 3e-6}}]
    added = data_of(coast, changes=change)
    woken = data_of(coast, changes=change, parameters={"tactics.d.catchability.grouper": 0})
    xr.testing.assert_identical(added, woken)
    assert added["catch_by_tactic"].sel(tactic="d", stock="grouper", year=1975, step=5) > 0
