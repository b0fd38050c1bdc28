import pytest

import halieut


@pytest.fixture(scope="session")
def example():
    return halieut.load("grande-cote").edit(detail="full")


@pytest.fixture(scope="session")
def coast(example):
    """The example's baseline alone, over three years."""
    return example.variant("baseline").edit(years=3)


@pytest.fixture(scope="session")
def data_of():
    """Run an edited scenario, and return the outputs of its one option and replicate."""

    def run(scenario, **keys):
        data = halieut.run(scenario.edit(**keys)).data
        return data.squeeze(("variant", "replicate"), drop=True)

    return run
