"""Run a scenario at many values of its controls, and keep only the outcomes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from halieut.core.arrays import Floats
from halieut.core.controls import Interval
from halieut.core.errors import InputError, dotted
from halieut.core.messages import _, current_language, number
from halieut.core.plan import Plan, require_room
from halieut.core.scenario import Scenario
from halieut.core.variation import Variation, require_certain, variation
from halieut.files.scenario_reader import Source, load
from halieut.studies.experiments.outcomes import Outcome, needs, read_outcome
from halieut.studies.journal import Where, Workshop, open_workshop
from halieut.studies.running import Runner

MAX_RUNS = 1_000_000
Texts = str | Sequence[str]
Point = Sequence[Any]


def as_list(texts: Texts) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


class Experiment:
    """A scenario, what is varied in it, and what is measured. Calling it makes one run."""

    def __init__(self, varied: Variation, outcomes: Sequence[Outcome]) -> None:
        self.variation, self.outcomes = varied, tuple(outcomes)
        self.scenario = varied.scenario
        self._detail, self._wanted = needs(self.scenario, [one.output for one in outcomes])
        require_room(self.scenario, self._detail)

    @property
    def controls(self) -> list[str]:
        return [lever.name for lever in self.variation.levers]

    def at(self, quantiles: Iterable[float]) -> list[Any]:
        """The controls' values at a point of the unit cube."""
        return [
            one.values.at(float(q)) for one, q in zip(self.variation.levers, quantiles, strict=True)
        ]

    def require_affordable(self, points: int) -> None:
        if (runs := points * self.scenario.replicates) > MAX_RUNS:
            cause = _(
                "This study needs {count} runs; the limit is {most}.",
                count=number(runs),
                most=number(MAX_RUNS),
            )
            raise InputError(cause)

    def measure(self, scenario: Scenario, replicate: int) -> list[float]:
        last = max(outcome.last for outcome in self.outcomes)
        plan = Plan(scenario, self._detail, self._wanted)
        run = Runner().finish(
            plan, replicate, steps=(last - scenario.first_year + 1) * plan.steps_per_year
        )
        values = [outcome.of(run) for outcome in self.outcomes]
        for outcome, value in zip(self.outcomes, values, strict=True):
            if not math.isfinite(value):
                raise InputError(_("{name} has no finite value.", name=outcome.name))
        return values

    def __call__(self, job: tuple[Point, int]) -> list[float] | str:
        """The outcomes of one run, or why it failed."""
        try:
            return self.measure(self.variation.quick(job[0]), job[1])
        except (ValueError, ArithmeticError) as error:
            return str(error) or type(error).__name__


def experiment(source: Source, vary: Texts, outcomes: Texts) -> Experiment:
    scenario, controls = load(source), as_list(vary)
    if not controls:
        raise InputError(_("Say what to vary, as NAME=LOW..HIGH."), ("vary",))
    usual = [
        f"{name}@last" for name in ("biomass", "catch", "profit") if name in scenario._model.results
    ]
    names = dict.fromkeys(text.strip() for text in as_list(outcomes) or usual)
    varied = variation(scenario, controls)
    for lever in varied.levers:
        require_certain(scenario, lever.paths)
    return Experiment(varied, [read_outcome(scenario, name) for name in names])


class Trials:
    """Evaluates points, and remembers every run."""

    def __init__(self, of: Experiment, workshop: Workshop) -> None:
        self.experiment, self.workshop = of, workshop
        self._jobs: list[tuple[Point, int]] = []
        self._answers: list[list[float] | str] = []

    def means(self, points: Sequence[Point]) -> Floats:
        """[point, outcome], over replicates. A point with a failed run has no mean: it is NaN."""
        replicates = self.experiment.scenario.replicates
        jobs = [(point, replicate + 1) for point in points for replicate in range(replicates)]
        answers = self.workshop.map(self.experiment, jobs)
        self._jobs += jobs
        self._answers += answers
        shape = (len(points), replicates, len(self.experiment.outcomes))
        return np.asarray(self._values(answers).reshape(shape).mean(axis=1))

    def _values(self, answers: Sequence[list[float] | str]) -> Floats:
        failed = [math.nan] * len(self.experiment.outcomes)
        return np.array([failed if isinstance(answer, str) else answer for answer in answers])

    def table(self) -> pd.DataFrame:
        """A row a run: its point, replicate, the controls' values, the outcomes and any error."""
        of = self.experiment
        table = pd.DataFrame([point for point, _replicate in self._jobs], columns=of.controls)
        table.insert(0, "point", np.arange(len(table)) // of.scenario.replicates + 1)
        table.insert(1, "replicate", [replicate for _point, replicate in self._jobs])
        table[outcome_columns(of)] = self._values(self._answers)
        return table.assign(
            error=[answer if isinstance(answer, str) else "" for answer in self._answers]
        )


def too_many_failures(runs: pd.DataFrame) -> InputError:
    error = next(filter(None, runs["error"]))
    return InputError(_("Too many runs failed. The first error: {error}", error=error))


def outcome_columns(of: Experiment) -> list[str]:
    """An output may have a parameter's name, as `price` does; its column then says its
    statistic."""
    return [
        f"{one.statistic}:{one.name}" if one.name in of.controls else one.name
        for one in of.outcomes
    ]


@contextmanager
def open_trials(
    of: Experiment, where: Where, task: str, points: int, design: object
) -> Iterator[Trials]:
    """`points` is about how many will be tried, and `design` whatever else decides which."""
    of.require_affordable(points)
    controls = [repr(lever.control) for lever in of.variation.levers]
    inputs = [of.scenario.to_dict(), controls, [one.name for one in of.outcomes], design]
    with open_workshop(where, task, inputs) as workshop:
        workshop.expected = points * of.scenario.replicates
        yield Trials(of, workshop)


@dataclass(frozen=True)
class Study:
    """What every experiment gives back. `runs` has a row for each run, the failed ones too."""

    _experiment: Experiment
    runs: pd.DataFrame

    @property
    def scenario(self) -> Scenario:
        return self._experiment.scenario

    @property
    def failures(self) -> pd.DataFrame:
        return self.runs[self.runs["error"] != ""]

    @property
    def warnings(self) -> list[str]:
        texts = list(self.scenario.warnings)
        for lever in self._experiment.variation.levers if current_language() == "fr" else ():
            if lever.control.may_hold_decimals:
                text = _(
                    "{name} was given these values: {values}. Write decimals with a point.",
                    name=lever.name,
                    values=" ; ".join(map(str, lever.values.grid())),
                )
                texts.append(text)
        paths = {path for lever in self._experiment.variation.levers for path in lever.paths}
        for root, place, *key in paths:
            if (
                root == "policies"
                and key == ["start"]
                and not paths & {(root, place, "end"), (root, place, "days")}
            ):
                text = _(
                    "Only the start of the closure moves, so its length changes too. To keep"
                    " that, also vary {name}.",
                    name=dotted((root, place, "days")),
                )
                texts.append(text)
        if count := len(self.failures):
            texts.append(
                _(
                    "Runs that failed: {count} of {total}. Their points are left out of every"
                    " figure; runs.csv has their values. The first error: {error}",
                    count=count,
                    total=len(self.runs),
                    error=self.failures["error"].iloc[0],
                )
            )
        return texts


def require_no_points(of: Experiment) -> None:
    for lever in of.variation.levers:
        if isinstance(lever.values, Interval) and lever.values.points:
            raise InputError(_("{name}: only a grid has a number of points.", name=lever.name))
