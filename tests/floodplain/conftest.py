import pytest

import halieut


@pytest.fixture(scope="session")
def delta():
    return halieut.load("niger-delta")


@pytest.fixture(scope="session")
def fishers(delta):
    """Sixty households and eight more a year, over three years."""
    parameters = {"unfished_years": 4, "fisher_types.households.fishers": 60}
    return delta.variant("fishers").edit(years=3, detail="full", parameters=parameters)


@pytest.fixture(scope="session")
def pond():
    """A fishery simple enough to work out on paper.

    One group of fish lies in each habitat. It does not eat, shrink, spawn, move or die, unless a
    test says so, and the net takes every size. The year begins on 1 January.
    """
    fish = {
        "diet": {"fine": 1},
        "appetite": 0,
        "maintenance": 0,
        "weight_coefficient": 0.01,
        "maturity_length": 0,
        "maturity_age": 1,
        "spawn_share": 0,
        "egg_weight": 0.01,
        "base_mortality": 0,
        "longevity": 5200,
    }
    parameters = {
        "habitats": {"river": {"kind": "river"}},
        "first_week": 1,
        "food": 100,
        "food_cycle": [[1, 1]],
        "food_amplitude": 0,
        "species": {"carp": fish},
        "gears": {"net": {"selectivity": [[0, 1]], "effort": 0}},
        "catchability": 1,
        "unfished_years": 0,
        "initial_groups": 1,
    }
    base = halieut.load(
        {"model": "floodplain", "years": 1, "detail": "full", "parameters": parameters}
    )

    def run(parameters=None, **keys):
        data = halieut.run(base.edit(parameters=parameters or {}, **keys)).data
        return data.isel(variant=0, replicate=0)

    return run
