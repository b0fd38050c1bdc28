"""Sweeps: the outcomes over a grid of values, or over a Latin hypercube."""

import itertools
import math
import os
from dataclasses import dataclass

import pandas as pd

from halieut.core.errors import inside, require_whole
from halieut.core.messages import _
from halieut.files.scenario_reader import Source
from halieut.studies.experiments.trials import (
    Study,
    Texts,
    experiment,
    open_trials,
    outcome_columns,
    require_no_points,
)
from halieut.studies.journal import Where


@dataclass(frozen=True)
class Sweep(Study):
    points: pd.DataFrame  # the controls and the mean of each outcome; empty where a run failed
    is_grid: bool


def sweep(
    scenario: Source,
    vary: Texts,
    outcomes: Texts = (),
    *,
    samples: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | os.PathLike[str] | None = None,
) -> Sweep:
    """Run every combination of the controls' values or, with `samples`, a Latin hypercube.

    >>> sweep("boeny-crab", ["policies.1.days=30..150:5", "price_multiplier=1,2"], "profit@10")
    """
    of = experiment(scenario, vary, outcomes)
    levers = of.variation.levers
    if samples is None:
        axes = []
        for lever in levers:
            with inside(lever.name):
                axes.append(lever.values.grid())
        of.require_affordable(math.prod(map(len, axes)))
        points = [list(point) for point in itertools.product(*axes)]
    else:
        from scipy.stats import qmc

        require_whole(samples, 1, path=("samples",))
        of.require_affordable(samples)
        require_no_points(of)
        points = [
            of.at(row)
            for row in qmc.LatinHypercube(len(levers), rng=of.scenario.seed).random(samples)
        ]
    where = Where(workers, scheduler, journal)
    with open_trials(of, where, _("Sweeping"), len(points), ["sweep", samples]) as trials:
        means = trials.means(points)
    table = pd.DataFrame(points, columns=of.controls)
    table[outcome_columns(of)] = means
    return Sweep(of, trials.table(), table, samples is None)
