import pytest

import halieut


@pytest.fixture
def clam():
    """A fishery simple enough to work out on paper.

    A million animals of 1 kg arrive each 1 January, and ten fishers take 0.1% of them a day.
    """
    base = halieut.load(
        {
            "model": "cohort",
            "years": 3,
            "detail": "full",
            "parameters": {
                "size_at_age": [[0, 10]],
                "weight_coefficient": 1,
                "maturity": [[5, 1]],
                "natural_mortality": 0,
                "max_age": 364,
                "recruits": 1e6,
                "recruitment_age": 0,
                "recruitment_by_month": [100] + [0] * 11,
                "initial_cohorts": 0,
                "markets": ["town"],
                "size_classes": {"any": {"from_cm": 0, "price": 2, "sold": {"town": 1}}},
                "gears": {"rake": {"fishers": 10, "catchability": 1e-4, "activity": [1] * 12}},
            },
        }
    )

    def run(rake=None, *, policies=(), changes=(), settings=None, **parameters):
        parameters |= {"gears.rake": rake or {}}
        keys = {"parameters": parameters, "policies": policies, "changes": changes}
        return halieut.run(base.edit(**keys, **(settings or {})))

    return run
