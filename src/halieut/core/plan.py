"""All that the replicates of one option share: arrays of parameters and rules, and sizes."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.core.model import Luck, Model
from halieut.core.outputs import Detail
from halieut.core.policies import HarvestRule
from halieut.core.rules import Rules, compile_rules
from halieut.core.scenario import Scenario

MAX_VALUES = 100_000_000  # 800 MB
MAX_ANNUAL_ROWS = 1_000_000  # what a spreadsheet holds
_COMFORTABLE_VALUES = 10_000_000


class Plan:
    def __init__(
        self, scenario: Scenario, detail: Detail, wanted: Collection[str] | None = None
    ) -> None:
        """With `wanted`, other outputs are left out wherever the model can skip them."""
        self.is_managed = any(isinstance(policy, HarvestRule) for policy in scenario._policies)
        self.wanted = (
            {*wanted, "biomass", "catch"} if wanted is not None and self.is_managed else wanted
        )
        self.draws: dict[str, Any] = {}
        self.scenario = scenario
        self.detail = detail
        self.model = scenario._model
        self.steps_per_year = scenario._calendar.steps_per_year
        self.steps = scenario.years * self.steps_per_year
        self.coordinates = self.model.coordinates(scenario._parameters, scenario._settings)
        years = {scenario.first_year}
        for policy in scenario._policies:
            years.add(policy.from_year or 0)
            years.add(0 if policy.until_year is None else policy.until_year + 1)
        self._rule_steps = sorted(
            (year - scenario.first_year) * self.steps_per_year
            for year in years
            if year >= scenario.first_year
        )
        self._phase_steps = [phase.first_step for phase in scenario._phases]
        self._cuts = sorted({*self._rule_steps, *self._phase_steps, self.steps})
        # Only the first few and the latest are kept: a run may have a thousand phases.
        self._inputs: dict[int, Any] = {}
        self._rules: dict[int, Rules] = {}

    def drawn(self, luck: Luck) -> "Plan":
        """The plan of one replicate: this one, unless some values are uncertain."""
        if not self.scenario._settings.uncertain:
            return self
        uncertainty = self.scenario._uncertainty
        draws = {
            one.name: one.values.at(luck.stream(one.name).random()) for one in uncertainty.levers
        }
        try:
            plan = Plan(uncertainty.quick(list(draws.values())), self.detail, self.wanted)
        except InputError as error:
            cause = _("Replicate {number} drew values that cannot be used.", number=luck.replicate)
            raise InputError(f"{cause} {error}", ("uncertain",), self.scenario._source) from None
        plan.draws = draws
        return plan

    def next_cut(self, step: int) -> int:
        """The next step at which parameters or rules change, or the end."""
        return self._cuts[bisect_right(self._cuts, step)]

    def inputs(self, step: int | None = None) -> Any:
        """The model's arrays at a step; with none, before any change."""
        index = 0 if step is None else bisect_right(self._phase_steps, step) - 1
        if (inputs := self._inputs.get(index)) is None:
            parameters = self.scenario._phases[index].parameters
            inputs = self.model.inputs(parameters, self.scenario._settings)
            self._inputs = _first_few(self._inputs) | {index: inputs}
        return inputs

    def rules(self, step: int) -> Rules:
        index = bisect_right(self._rule_steps, step) - 1
        if (rules := self._rules.get(index)) is None:
            scenario = self.scenario
            year = scenario.first_year + step // self.steps_per_year
            targets = self.model.targets(scenario._parameters)
            rules = compile_rules(scenario._policies, year, targets, scenario._calendar)
            self._rules = _first_few(self._rules) | {index: rules}
        return rules

    @cached_property
    def shapes(self) -> list[tuple[int, ...]]:
        """Of each written output: its rows, then its own dimensions."""
        rows = {"step": self.steps, "year": self.scenario.years, None: 0}
        sizes = {dim: len(labels) for dim, labels in self.coordinates.items()}
        wanted = self.wanted
        return [
            (
                0 if skippable and wanted is not None and name not in wanted else rows[every],
                *map(sizes.__getitem__, dims),
            )
            for name, dims, every, skippable in _layout(self.model, self.detail)
        ]


@cache
def _layout(
    model: Model[Any, Any, Any], detail: Detail
) -> list[tuple[str, tuple[str, ...], str | None, bool]]:
    """What never changes between runs, since a study makes a plan for each."""
    outputs = (output for output in model.results.values() if output.is_written)
    return [(o.name, o.dims, o.kept.at(detail), o.skippable) for o in outputs]


@cache
def _kinds(model: Model[Any, Any, Any], detail: Detail) -> Counter[tuple[Any, Any]]:
    """How many outputs have each set of dimensions and each kind of rows."""
    return Counter((output.dims, output.kept.at(detail)) for output in model.results.values())


def _first_few(cached: dict[int, Any]) -> dict[int, Any]:
    return {index: value for index, value in cached.items() if index < 4}


def _values(options: Sequence[Scenario], detail: Detail) -> int:
    """How many numbers a result holds, with every option padded to the axes of all."""
    axes = [option._model.coordinates(option._parameters, option._settings) for option in options]
    sizes = {
        dim: len(labels if len(axes) == 1 else set().union(*(own[dim] for own in axes)))
        for dim, labels in axes[0].items()
    }
    steps = max(option._calendar.steps_per_year for option in options)
    rows = {"step": steps, "year": 1, None: 0}
    per_year = max(len(option._policies) for option in options) + sum(
        count * rows[every] * math.prod(map(sizes.__getitem__, dims))
        for (dims, every), count in _kinds(options[0]._model, detail).items()
    )
    runs = len(options) * max(option.replicates for option in options)
    return runs * max(option.years for option in options) * per_year


def require_room(scenario: Scenario, detail: Detail) -> None:
    """Refuse a study whose single runs are too large."""
    settings = scenario._settings.model_copy(update={"detail": detail, "replicates": 1})
    choose_detail([replace(scenario, _settings=settings)])


def choose_detail(options: Sequence[Scenario]) -> Detail:
    """The level of detail of a result. Refuse, before anything is allocated, one too large."""
    source = options[0]._source
    asked = {option._settings.detail for option in options} - {None}
    if len(asked) > 1:
        raise InputError(_("Options that are compared must agree on this."), ("detail",), source)
    comfortable = not asked and _values(options, "steps") <= _COMFORTABLE_VALUES
    detail: Detail = next(filter(None, asked), "steps" if comfortable else "yearly")
    if (rows := sum(option.years * option.replicates for option in options)) > MAX_ANNUAL_ROWS:
        cause = _(
            "Options, replicates and years make {count} rows of results; the limit is {most}.",
            count=number(rows),
            most=number(MAX_ANNUAL_ROWS),
        )
        raise InputError(cause, ("replicates",), source)
    if not comfortable and (values := _values(options, detail)) > MAX_VALUES:
        cause = _(
            "The results would hold {count} numbers; the limit is {most}. Ask for fewer years or"
            " replicates, or less detail.",
            count=number(values),
            most=number(MAX_VALUES),
        )
        raise InputError(cause, ("replicates" if detail == "yearly" else "detail",), source)
    return detail
