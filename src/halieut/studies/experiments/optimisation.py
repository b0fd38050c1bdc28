"""The best values of some controls, or the trade-off between several aims, by pymoo."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from halieut.core.arrays import Floats
from halieut.core.controls import Law, number_in
from halieut.core.errors import InputError, inside, require_whole
from halieut.core.messages import _
from halieut.core.scenario import Scenario, with_variants
from halieut.core.variation import Variation
from halieut.files.scenario_reader import Source, load
from halieut.studies.experiments.outcomes import read_outcome
from halieut.studies.experiments.targets import TargetSearch, search_target
from halieut.studies.experiments.trials import (
    Experiment,
    Study,
    Texts,
    Trials,
    as_list,
    experiment,
    open_trials,
    outcome_columns,
    require_no_points,
    too_many_failures,
)
from halieut.studies.journal import Where

POPULATION = 40
MAX_FRONT = 100
_FAILED = 1e30
_DECIMALS = 5  # of a control's range: finer steps give unreadable values, and no better policy


class Aim(NamedTuple):
    column: int  # among the experiment's outcomes
    sign: int  # 1 to make it small, -1 to make it large


class Constraint(NamedTuple):
    text: str
    column: int
    sign: int  # 1 for "at most", -1 for "at least"
    bound: float


@dataclass(frozen=True)
class Goals:
    aims: tuple[Aim, ...]
    constraints: tuple[Constraint, ...]

    def costs(self, means: Floats) -> Floats:
        return np.nan_to_num(
            np.column_stack([sign * means[:, i] for i, sign in self.aims]), nan=_FAILED
        )

    def excesses(self, means: Floats) -> Floats:
        """How far each point breaks each constraint, as a share of its bound. Failing is one
        more."""
        broken = [
            c.sign * (means[:, c.column] - c.bound) / (abs(c.bound) or 1) for c in self.constraints
        ]
        return np.asarray(np.nan_to_num(np.column_stack([*broken, 0 * means[:, 0]]), nan=_FAILED))


@dataclass(frozen=True)
class Optimum(Study):
    """`front` holds the points that no other beats on every aim: one, if there is one aim.

    If no point meets the constraints, `feasible` is false and `front` holds the nearest.
    `options` has the same outcomes for the scenario as written and for its variants.
    """

    front: pd.DataFrame
    feasible: bool
    options: pd.DataFrame
    _goals: Goals
    _progress: list[float]  # the best value of the first aim after each generation
    _given: Scenario  # with its variants

    def point(self, number: int = 1) -> Scenario:
        """A point of the front, counted from 1, as a scenario."""
        require_whole(number, 1, len(self.front))
        values = [self.front[name].tolist()[number - 1] for name in self._experiment.controls]
        name = "best" if len(self.front) == 1 else f"point-{number}"
        return self._experiment.variation.checked(values).edit(name=name)

    @property
    def best(self) -> Scenario:
        """The first point, with the others as its variants."""
        first, *others = map(self.point, self.front.index)
        return with_variants(first, others)


def _search(trials: Trials, goals: Goals, generations: int) -> list[float]:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.algorithms.soo.nonconvex.de import DE
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    of, known, progress = trials.experiment, dict[tuple[Any, ...], Floats](), list[float]()

    class Search(Problem):  # type: ignore[misc]
        def _evaluate(
            self, cube: Floats, out: dict[str, Floats], *_args: Any, **_options: Any
        ) -> None:
            points = [tuple(of.at(row)) for row in cube.round(_DECIMALS)]
            new = [point for point in dict.fromkeys(points) if point not in known]
            known.update(zip(new, trials.means(new), strict=True))
            means = np.array([known[point] for point in points])
            out["F"], out["G"] = goals.costs(means), goals.excesses(means)
            allowed = out["F"][(out["G"] <= 0).all(axis=1), 0]
            progress.append(min([*progress[-1:], *allowed], default=math.inf))

    problem = Search(
        n_var=len(of.controls),
        n_obj=len(goals.aims),
        n_ieq_constr=len(goals.constraints) + 1,
        xl=0,
        xu=1,
    )
    single = len(goals.aims) == 1
    algorithm = (
        DE(POPULATION, variant="DE/rand/1/bin", CR=0.9, F=0.6) if single else NSGA2(POPULATION)
    )
    minimize(
        problem,
        algorithm,
        ("n_gen", generations),
        seed=of.scenario.seed % 2**32,
        copy_algorithm=False,
    )
    return [goals.aims[0].sign * value for value in progress]


def _front(runs: pd.DataFrame, of: Experiment, goals: Goals) -> tuple[pd.DataFrame, bool]:
    """From every point tried, and not only the last generation."""
    from pymoo.util.nds.non_dominated_sorting import find_non_dominated

    points = runs.groupby("point")[of.controls].first()
    points[outcome_columns(of)] = means = (
        runs.groupby("point")[outcome_columns(of)].mean(skipna=False).to_numpy()
    )
    costs, excess = goals.costs(means), np.maximum(goals.excesses(means), 0).sum(axis=1)
    if excess.min() >= _FAILED:
        raise too_many_failures(runs)
    candidates = np.flatnonzero(excess == excess.min())
    distinct = candidates[np.unique(costs[candidates], axis=0, return_index=True)[1]]  # best first
    rows = (
        distinct[:1]
        if len(goals.aims) == 1
        else distinct[np.sort(find_non_dominated(costs[distinct]))]
    )
    rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), MAX_FRONT)).round().astype(int)]
    front = points.iloc[rows].set_axis(pd.RangeIndex(1, len(rows) + 1, name="point"))
    return front, bool(excess.min() == 0)


def _options(scenario: Scenario, of: Experiment, goals: Goals, trials: Trials) -> pd.DataFrame:
    """The scenario's own options, measured in the same way. One that cannot be has no figures."""
    rows = {}
    for option in scenario._options:
        try:
            outcomes = [read_outcome(option, outcome.name) for outcome in of.outcomes]
            rows[option.name] = Trials(
                Experiment(Variation(option, ()), outcomes), trials.workshop
            ).means([()])[0]
        except InputError:
            rows[option.name] = np.full(len(of.outcomes), np.nan)
    means = np.array(list(rows.values()))
    table = pd.DataFrame(means, pd.Index(rows, name="variant"), outcome_columns(of))
    return table.assign(meets_constraints=goals.excesses(means).max(axis=1) <= 0)


def _read_goals(
    largest: Sequence[str], least: Sequence[str], limits: Sequence[str]
) -> tuple[list[str], Goals]:
    names = [text.strip() for text in (*largest, *least)]
    if not names:
        raise InputError(_("Give an outcome to maximize or minimize, or a target."))
    if len(set(names)) < len(names):
        raise InputError(_("The same entry is given twice."), ("maximize",))
    aims = tuple(Aim(index, -1 if index < len(largest) else 1) for index in range(len(names)))
    constraints = []
    for text in limits:
        if not (match := re.fullmatch(r"\s*([^<>]+?)\s*([<>])=(.+)", text)):
            raise InputError(_("Write OUTCOME>=VALUE or OUTCOME<=VALUE, in quotes."), (), text)
        names += [match[1]] * (match[1] not in names)
        with inside("subject_to"):
            constraints.append(
                Constraint(
                    text, names.index(match[1]), 1 if match[2] == "<" else -1, number_in(match[3])
                )
            )
    return names, Goals(aims, tuple(constraints))


def optimize(
    scenario: Source,
    vary: Texts,
    *,
    maximize: Texts = (),
    minimize: Texts = (),
    subject_to: Texts = (),
    target: str | None = None,
    samples: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | os.PathLike[str] | None = None,
) -> Optimum | TargetSearch:
    """Find the controls' best values, the Pareto front of several aims, or what meets a target.

    `samples` is how many points may be tried: by default 800, and 400 more for each control.

    >>> optimize("boeny-crab", "policies.1.days=1..200", maximize=["profit", "fishers"])
    >>> optimize("boeny-crab", "fisher_multiplier@3=0..1", target="biomass@10=400")
    """
    where, loaded = Where(workers, scheduler, journal), load(scenario)
    if target is not None:
        if maximize or minimize or subject_to or samples is not None:
            raise InputError(_("A target goes with no other aim, constraint or number of samples."))
        return search_target(loaded, vary, target, where)
    names, goals = _read_goals(as_list(maximize), as_list(minimize), as_list(subject_to))
    of = experiment(loaded, vary, names)
    require_no_points(of)
    for lever in of.variation.levers:
        if isinstance(lever.values, Law):
            raise InputError(
                _("{name}: a search needs a range or a list, not a distribution.", name=lever.name)
            )
    samples = 800 + 400 * len(of.controls) if samples is None else samples
    require_whole(samples, POPULATION, path=("samples",))
    design = [
        "optimize",
        goals.aims,
        goals.constraints,
        samples,
        [o.to_dict() for o in loaded._options],
    ]
    with open_trials(of, where, _("Searching"), samples, design) as trials:
        progress = _search(trials, goals, samples // POPULATION)
        options = _options(loaded, of, goals, trials)
    runs = trials.table()
    front, feasible = _front(runs, of, goals)
    return Optimum(of, runs, front, feasible, options, goals, progress, loaded)
