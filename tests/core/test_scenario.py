"""Inheritance, variants and timed changes."""

import numpy as np
import pytest

import halieut


def test_tables_merge_and_lists_replace(crab):
    edited = crab.edit(parameters={"gears": {"trap": {"bait_cost": 1}}}, policies=[])
    assert edited.parameters["gears"]["trap"] == crab.parameters["gears"]["trap"] | {"bait_cost": 1}
    assert edited.parameters["gears"]["hook"] == crab.parameters["gears"]["hook"]
    assert edited.to_dict()["policies"] == []
    assert crab.parameters["gears"]["trap"]["bait_cost"] == 50


def test_dotted_paths_take_wildcards_and_places_in_lists(crab):
    gears = crab.edit(parameters={"gears.*.activity.7": np.float64(0.1)}).parameters["gears"]
    assert [gear["activity"][6] for gear in gears.values()] == [0.1] * 5


def test_name_and_variants_do_not_pass_through_extends():
    scenario = halieut.load({"extends": "boeny-crab", "years": 15})
    assert (scenario.variants, scenario.years, scenario.currency) == (("baseline",), 15, "MGA")


def test_an_edit_reaches_every_variant():
    scenario = halieut.load("boeny-crab").edit(years=2, name="today")
    assert scenario.variants[:2] == ("today", "open-access")
    assert scenario.variant("min-size").years == 2


def test_remove_takes_out_an_inherited_entry(crab):
    assert "trap" not in crab.edit(remove=["gears.trap"]).parameters["gears"]
    with pytest.raises(halieut.InputError, match=r'remove.gears.trp.*"trap"'):
        crab.edit(remove=["gears.trp"])


def test_an_inherited_key_may_fall_out_of_use_but_a_given_one_may_not(crab):
    assert "entry_exponent" not in crab.edit(parameters={"entry_rule": "fixed"}).parameters
    with pytest.raises(halieut.InputError, match="entry_exponent: This value would be ignored"):
        crab.edit(parameters={"entry_rule": "fixed", "entry_exponent": 0.3})


def test_changes_apply_in_order_of_time(crab):
    changes = [
        {"year": 3, "multiply": {"price_multiplier": 2}},
        {"year": 2, "step": 10, "set": {"price_multiplier": 3}},
    ]
    fixed = crab.edit(parameters={"entry_rule": "fixed"}, policies=[])
    before, after = (
        halieut.run(s).data["revenue"].sum("gear") for s in (fixed, fixed.edit(changes=changes))
    )
    np.testing.assert_allclose((after / before).values.ravel(), [1] * 374 + [3] * 356 + [6] * 365)


def test_multiplying_a_curve_scales_its_heights(crab):
    scenario = crab.edit(changes=[{"year": 2, "multiply": {"gears.*.catchability": 2}}])
    gears = scenario._phases[1].parameters.gears
    assert gears["scoop_net"].catchability == [(170, 4e-6), (171, 3e-6)]
    assert gears["hook"].catchability == 4e-5


def test_a_rule_switched_off_and_on_keeps_its_values(crab):
    changes = [
        {"year": 2, "set": {"entry_rule": "fixed"}},
        {"year": 3, "set": {"entry_rule": "power"}},
    ]
    fishers = halieut.run(crab.edit(changes=changes)).annual["fishers"]
    assert fishers[0] == fishers[1] < fishers[2]


def test_what_falls_outside_the_run_is_warned_of(crab):
    late = crab.edit(
        changes=[{"year": 9, "set": {"recruits": 1}}],
        policies=[{"kind": "closure", "from_year": 4}],
    )
    assert ["no effect" in text for text in late.warnings] == [True, True]
    assert not crab.warnings
