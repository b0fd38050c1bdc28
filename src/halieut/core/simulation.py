"""A run that can be paused, edited and resumed."""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any

from halieut.core.errors import InputError, require_whole
from halieut.core.messages import _
from halieut.core.plan import Plan, choose_detail
from halieut.core.result import Result
from halieut.core.run import Run
from halieut.core.scenario import Scenario
from halieut.core.settings import Change


def _is_replaced(change: Change, year: int, step: int, values: Mapping[str, Any]) -> bool:
    """Whether new values, for the same step, leave nothing of a change."""
    names = [name for name, value in values.items() if not isinstance(value, Mapping)]
    is_now = (change.year, change.step) == (year, step)
    return is_now and not change.multiply and all(name in names for name in change.set or ())


class Simulation:
    """One replicate of a scenario, moved on by hand. However it is cut, the numbers are the same.

    >>> simulation = Simulation(scenario)
    >>> simulation.advance(years=4)
    >>> simulation.change(multiply={"price_multiplier": 1.5})
    >>> result = simulation.finish()
    """

    # The public subclass starts runs that can follow harvest rules, which call assessments.
    _start: Callable[[Plan, int], Run] = staticmethod(Run)

    def __init__(self, scenario: Scenario, replicate: int = 1) -> None:
        require_whole(replicate, 1, scenario.replicates, ("replicate",))
        self._scenario = alone = scenario.variant(scenario.name)
        self._run = self._start(Plan(alone, choose_detail([alone])), replicate)

    @property
    def scenario(self) -> Scenario:
        """The scenario with the edits made so far as timed changes: running it repeats this run."""
        return self._scenario

    @property
    def year(self) -> int:
        """The year of the next step."""
        return self.scenario.first_year + self._run.steps_done // self._run.plan.steps_per_year

    @property
    def step(self) -> int:
        """The next step's place in its year, counted from 1."""
        return self._run.steps_done % self._run.plan.steps_per_year + 1

    @property
    def finished(self) -> bool:
        return self._run.steps_done == self._run.plan.steps

    def advance(self, steps: int = 0, *, years: int = 0) -> None:
        """Go on by some steps and years, stopping at the scenario's end."""
        require_whole(steps, 0, path=("steps",))
        require_whole(years, 0, path=("years",))
        self._run.advance(int(steps + years * self._run.plan.steps_per_year))

    def change(
        self, *, set: Mapping[str, Any] | None = None, multiply: Mapping[str, float] | None = None
    ) -> None:
        """Give parameters new values from the next step on. A refused change alters nothing."""
        if self.finished:
            raise InputError(_("The simulation has ended, so a change would have no effect."))
        change = {"year": self.year, "step": self.step, "set": set, "multiply": multiply}
        earlier = self.scenario.to_dict()["changes"]
        if earlier and set and _is_replaced(self.scenario._changes[-1], self.year, self.step, set):
            earlier.pop()
        scenario = self.scenario.edit(changes=[*earlier, change])
        self._run.plan = Plan(scenario, self._run.plan.detail).drawn(self._run.luck)
        self._scenario = scenario

    def result(self) -> Result:
        """What has been recorded so far. A year under way counts only its steps taken."""
        snapshot = Result(self.scenario, [copy(self._run)])
        snapshot.data  # noqa: B018 - copies the records before the run moves on
        return snapshot

    def finish(self) -> Result:
        self._run.advance(self._run.plan.steps)
        return self.result()
