import pytest

import halieut

PLAIN = {
    "growth_rate": 0.2,
    "initial_fishers": 10,
    "catchability": 0.005,
    "trip_cost": 1,
    "reinvestment_rate": 0,
    "initial_price": 100,
    "max_demand": 500,
    "price_sensitivity": 0.1,
    "price_adjustment": 0,
}


@pytest.fixture(scope="session")
def coast():
    """Make a small scenario: a site of 1,000 t for each letter, which names its zone.

    The sites are "s0", "s1" and so on. `sites` gives other values for some, by their number.
    """

    def make(zones="a", *, years=1, policies=(), changes=(), sites=None, **parameters):
        rows = [
            {"name": f"s{i}", "zone": zone, "carrying_capacity": 1000} | (sites or {}).get(i, {})
            for i, zone in enumerate(zones)
        ]
        return halieut.load(
            {
                "model": "mobility",
                "years": years,
                "parameters": PLAIN | {"sites": rows} | parameters,
                "policies": policies,
                "changes": changes,
            }
        )

    return make


@pytest.fixture(scope="session")
def steps():
    """An output of a single run by [step, its one dimension `by`], or added up by [step]."""

    def read(result, output, by=None):
        values = result.data[output].isel(variant=0, replicate=0)
        values = values.sum([dim for dim in values.dims if dim not in ("year", "step", by)])
        return values.values.reshape(-1, *values.shape[2:])

    return read


@pytest.fixture(scope="session")
def thiof():
    return halieut.load("senegal-thiof:open-border")
