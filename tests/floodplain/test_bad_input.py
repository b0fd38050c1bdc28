"""Each refusal names its place and its cause."""

import pytest

import halieut

TYPE = "fisher_types.households"


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"habitats.plain.links": ["rivr"]}, r'plain.links: The habitat "rivr" does not.*"river"'),
        ({"habitats.plain.links": ["plain"]}, "plain.links: .* linked to itself"),
        ({"species.B.diet.fish": 0.1}, "species.B.diet: These add up to 1.1, not 1"),
        ({"species.A.longevity": 6}, "A.longevity: .* above larval_weeks"),
        ({"food_cycle": [[0, 1], [9, 2]]}, "food_cycle: Weeks go from 1 to 52"),
        ({"food_cycle": [[4, 0]]}, "food_cycle: The level must be above 0"),
        ({"food_amplitude.lake": 1}, 'The kind of habitat "lake" does not exist'),
        ({"habitats.*.effort_weight": 0}, "effort_weight above 0"),
        ({"gears.fine_net.selectivity": [[-1, 1]]}, "selectivity: A length cannot be negative"),
        ({"wet_weeks": [5, 4], "gears.fine_net.dry_season_share": 1}, "There is no dry season"),
        ({"gears.fine_net.price": 3}, 'ignored: it counts only when fishing = "households"'),
        ({"fishing": "households"}, 'needed when fishing = "households"'),
        (
            {"initial_groups": 1000} | {f"habitats.{n}": {"kind": "river"} for n in range(198)},
            "initial_groups: .* 600,000 groups; the limit is 500,000",
        ),
    ],
)
def test_values_that_do_not_fit(delta, parameters, message):
    with pytest.raises(halieut.InputError, match=message):
        delta.variant("ramp").edit(parameters=parameters)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({f"{TYPE}.habitats": ["lake"]}, 'households.habitats: The habitat "lake" does not'),
        ({f"{TYPE}.fishers": 200_000}, "200,008 fishers; .* the limit is 200,000"),
        ({"gears.fine_net.effort": 3}, 'ignored: it counts only when fishing = "imposed"'),
    ],
)
def test_households_that_do_not_fit(fishers, parameters, message):
    with pytest.raises(halieut.InputError, match=message):
        fishers.edit(parameters=parameters)


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ({"kind": "licence_cap", "fishers": 5}, "licence_cap acts on fishers"),
        ({"kind": "licence_fee", "per_fisher": 5}, "licence_fee acts on fishers"),
        ({"kind": "landing_tax", "per_tonne": 5}, "landing_tax acts on fishers"),
        ({"kind": "closure", "areas": ["lake"]}, '"lake" does not exist'),
    ],
)
def test_policies_that_cannot_apply(delta, policy, message):
    with pytest.raises(halieut.InputError, match=message):
        delta.variant("ramp").edit(policies=[policy])


def test_groups_that_outgrow_the_limit(delta):
    names = [f"reach_{n}" for n in range(60)]
    web = {
        f"habitats.{n}": {"kind": "river", "links": ["river", *names[:i]]}
        for i, n in enumerate(names)
    }
    scenario = delta.variant("ramp").edit(parameters=web | {"weight_class_width": 0.001})
    with pytest.raises(
        halieut.InputError, match=r"the limit is 500,000\. Widen weight_class_width"
    ):
        halieut.run(scenario)


def test_fishers_that_outgrow_the_limit(fishers):
    change = {"year": 2, "set": {f"{TYPE}": {"arrivals": 200_000}}}
    scenario = fishers.edit(parameters={f"{TYPE}.fishers": 0}, changes=[change])
    with pytest.raises(halieut.InputError, match="fisher_types: There would be 200,008 fishers"):
        halieut.run(scenario)


def test_recruits_that_make_mass_from_nothing(pond):
    keys = {"species.carp.spawn_share": 0.9, "larval_survival": 1, "recruit_weight": 1e4}
    with pytest.raises(halieut.InputError, match="multiply without bound"):
        pond(keys, years=60, detail="yearly")


def test_warnings(delta, fishers):
    assert not delta.warnings
    assert "No point of gears.fine_net.effort" in delta.edit(first_year=2025).warnings[0]
    assert "A dies before" in delta.edit(parameters={"species.A.maturity_age": 200}).warnings[0]
    assert "cannot afford" in fishers.edit(parameters={f"{TYPE}.initial_cash": 9}).warnings[0]
