"""One replicate of one option, under way: its state and what it has recorded."""

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.errors import Origin, inside
from halieut.core.model import Luck, Span
from halieut.core.outputs import Kept, Output
from halieut.core.plan import Plan
from halieut.core.rules import Ledger


class Run:
    def __init__(self, plan: Plan, replicate: int) -> None:
        scenario, model = plan.scenario, plan.model
        self.plan = plan
        self.replicate = replicate
        self.steps_done = 0
        with inside(origin=Origin(scenario._source)):
            self.state = model.start(plan.inputs(), Luck(scenario.seed, replicate))
        written = (output for output in model.outputs if output.is_written)
        self.records = model.records(*(np.zeros(plan.shape(output)) for output in written))
        by_policy = (scenario.years, len(scenario._policies))
        self.ledger = Ledger(np.zeros(by_policy), np.zeros(by_policy, dtype=np.bool_))

    def advance(self, steps: int) -> None:
        """Take that many steps, or as many as are left."""
        plan = self.plan
        end = min(self.steps_done + steps, plan.steps)
        main, breakdown = self._stride(Kept.MAIN), self._stride(Kept.BREAKDOWN)
        with inside(origin=Origin(plan.scenario._source)):
            while (first := self.steps_done) < end:
                span = Span(first, min(end, plan.next_cut(first)), main, breakdown)
                inputs, rules = plan.inputs(first), plan.rules(first)
                plan.model.advance(self.state, inputs, rules, self.ledger, self.records, span)
                self.steps_done = span.end
        if end == plan.steps:
            self.state = None  # results keep their runs, and a state can be large

    @property
    def years_begun(self) -> int:
        return -(-self.steps_done // self.plan.steps_per_year)

    def recorded(self, output: Output) -> Floats:
        """A copy of an output by [year, step if so kept, its dimensions]; NaN for steps to come."""
        steps_per_year, years = self.plan.steps_per_year, self.years_begun
        values: Floats = getattr(self.records, output.name)
        if output.kept.at(self.plan.detail) == "step":
            values = values[: years * steps_per_year].copy()
            values[self.steps_done :] = np.nan
            return values.reshape(years, steps_per_year, *values.shape[1:])
        if output.over_year != "mean":
            return values[:years].copy()
        steps = np.minimum(self.steps_done - np.arange(years) * steps_per_year, steps_per_year)
        return (values[:years].T / steps).T

    def _stride(self, kept: Kept) -> int:
        return 1 if kept.at(self.plan.detail) == "step" else self.plan.steps_per_year
