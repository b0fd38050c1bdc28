import pytest

import halieut


@pytest.fixture(scope="session")
def textbook():
    """The annual table of the textbook stock (r = 1, K = 1000, q = 0.005, price = cost = 1)."""
    scenario = halieut.load("textbook-schaefer:baseline")

    def run(parameters=None, **keys):
        return halieut.run(scenario.edit(parameters=parameters or {}, **keys)).annual

    return run
