"""The examples, and where their values come from."""

from halieut.core.scenario import Scenario
from halieut.files.examples import example_names
from halieut.files.scenario_reader import load
from halieut.files.sources import assumptions

__all__ = ["assumptions", "examples"]


def examples() -> dict[str, Scenario]:
    """The examples that ship with Halieut, by name."""
    return {name: load(name) for name in example_names()}
