"""One replicate of one option, under way: its state and what it has recorded."""

from collections.abc import Sequence

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.errors import Origin, inside
from halieut.core.model import Luck, Span
from halieut.core.outputs import Kept, Output, Ratio
from halieut.core.plan import Plan
from halieut.core.rules import Ledger, Rules


class Run:
    def __init__(self, plan: Plan, replicate: int) -> None:
        scenario, model = plan.scenario, plan.model
        self.luck = Luck(scenario.seed, replicate)
        self.plan = plan = plan.drawn(self.luck)
        self.replicate = replicate
        self.steps_done = 0
        self.decisions: dict[str, Floats] = {}  # of harvest rules, by [year, policy]
        with inside(origin=Origin(scenario._source)):
            self.state = model.start(plan.inputs(), self.luck)
        self.records = model.records(*map(np.zeros, plan.shapes))
        by_policy = (scenario.years, len(scenario._policies))
        self.ledger = Ledger(np.zeros(by_policy), np.zeros(by_policy, dtype=np.bool_))

    def advance(self, steps: int) -> None:
        """Take that many steps, or as many as are left."""
        plan = self.plan
        end = min(self.steps_done + steps, plan.steps)
        main, breakdown = self._stride(Kept.MAIN), self._stride(Kept.BREAKDOWN)
        with inside(origin=Origin(plan.scenario._source)):
            while (first := self.steps_done) < end:
                cut, rules = self._stretch(first)
                span, inputs = Span(first, min(end, cut), main, breakdown), plan.inputs(first)
                plan.model.advance(self.state, inputs, rules, self.ledger, self.records, span)
                self.steps_done = span.end
        if end == plan.steps:
            self.state = None  # results keep their runs, and a state can be large

    def _stretch(self, first: int) -> tuple[int, Rules]:
        """The rules at a step, and the step at which they or the parameters next change."""
        return self.plan.next_cut(first), self.plan.rules(first)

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

    def read(
        self,
        name: str,
        keep: Sequence[str] = (),
        *,
        by_step: bool = False,
        if_empty: float | None = None,
    ) -> Floats:
        """`Result.yearly` for studies, which cannot wait for a Dataset: [year, step, *keep].

        Unless `by_step`, steps are summed up too. The dimensions kept are in the output's order.
        """
        output = self.plan.model.results[name]
        if isinstance(ratio := output.over_year, Ratio):
            top, bottom = (
                self._spread(part, [dim for dim in output.dims if dim in keep], by_step)
                for part in (ratio.numerator, ratio.denominator)
            )
            empty = np.full(
                np.broadcast_shapes(top.shape, bottom.shape),
                ratio.if_empty if if_empty is None else if_empty,
            )
            np.divide(top, bottom, out=empty, where=bottom != 0)
            return empty
        values = self.recorded(output)
        time_axes = values.ndim - len(output.dims)
        if axes := tuple(time_axes + i for i, dim in enumerate(output.dims) if dim not in keep):
            values = values.sum(axis=axes)
        if by_step or time_axes == 1:
            return values
        if output.over_year == "last":
            return values[:, -1]
        return np.asarray(values.sum(axis=1) if output.over_year == "sum" else values.mean(axis=1))

    def _spread(self, name: str, dims: Sequence[str], by_step: bool) -> Floats:
        """An output with an axis for each of `dims`: of length 1 for those that it lacks."""
        own = [dim for dim in self.plan.model.results[name].dims if dim in dims]
        values, first = self.read(name, own, by_step=by_step), 1 + by_step
        values = values.transpose(*range(first), *(first + own.index(d) for d in dims if d in own))
        return np.expand_dims(values, [first + i for i, dim in enumerate(dims) if dim not in own])

    def _stride(self, kept: Kept) -> int:
        return 1 if kept.at(self.plan.detail) == "step" else self.plan.steps_per_year
