"""Which controls matter most to an outcome: Morris's screening and Sobol's indices, by SALib."""

import os
import warnings
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from halieut.core.arrays import Floats
from halieut.core.controls import Law
from halieut.core.errors import InputError, require_known, require_whole
from halieut.core.messages import N_, _
from halieut.files.scenario_reader import Source
from halieut.studies.experiments.trials import (
    Study,
    Texts,
    experiment,
    open_trials,
    require_no_points,
    too_many_failures,
)
from halieut.studies.journal import Where

Method = Literal["morris", "sobol"]
DEFAULT_SAMPLES = {"morris": 30, "sobol": 512}
_FEWEST_BLOCKS = 4
# SALib's name of each index, and ours.
_INDICES = {
    "morris": {
        "mu_star": "effect",
        "mu_star_conf": "effect_margin",
        "mu": "signed_effect",
        "sigma": "spread",
    },
    "sobol": {
        "ST": "total",
        "ST_conf": "total_margin",
        "S1": "first_order",
        "S1_conf": "first_order_margin",
    },
}


@dataclass(frozen=True)
class Sensitivity(Study):
    """`indices` has a row for each outcome and control, the weightiest first. A margin is half of
    a 95% interval. Morris's effects are for a move across the control's whole range."""

    method: Method
    indices: pd.DataFrame


def _problem(controls: int) -> dict[str, Any]:
    return {
        "num_vars": controls,
        "names": list(map(str, range(controls))),
        "bounds": [[0, 1]] * controls,
    }


def design(method: Method, controls: int, samples: int, seed: int) -> Floats:
    """Points of the unit cube, by [block, point, control]. A block is only of use whole."""
    if method == "morris":
        from SALib.sample import morris

        cube = morris.sample(_problem(controls), samples, seed=seed)
    else:
        from SALib.sample import sobol

        cube = sobol.sample(_problem(controls), samples, calc_second_order=False, seed=seed)
    return np.asarray(cube).reshape(samples, -1, controls)


def analyse(method: Method, blocks: Floats, values: Floats, seed: int) -> pd.DataFrame:
    """The indices of each control, from an outcome's values by [block, point]."""
    from SALib.analyze import morris, sobol

    controls, names = blocks.shape[2], _INDICES[method]
    if np.ptp(values) == 0:
        return pd.DataFrame(0.0, index=range(controls), columns=list(names.values()))
    # SALib takes a seed of 0 for none.
    options = {"num_resamples": 500, "seed": seed % 2**31 + 1}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if method == "morris":
            found = morris.analyze(
                _problem(controls), blocks.reshape(-1, controls), values.ravel(), **options
            )
        else:
            found = sobol.analyze(
                _problem(controls), values.ravel(), calc_second_order=False, **options
            )
    return pd.DataFrame(
        {ours: np.asarray(found[theirs], dtype=float) for theirs, ours in names.items()}
    )


def sensitivity(
    scenario: Source,
    vary: Texts,
    outcomes: Texts = (),
    *,
    method: Method = "sobol",
    samples: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | os.PathLike[str] | None = None,
) -> Sensitivity:
    """Rank controls by their weight on each outcome.

    With k controls, Morris makes `samples` × (k + 1) runs and Sobol `samples` × (k + 2).
    """
    require_known(method, DEFAULT_SAMPLES, N_("The method"), ("method",))
    of = experiment(scenario, vary, outcomes)
    require_no_points(of)
    count, seed = len(of.controls), of.scenario.seed
    samples = DEFAULT_SAMPLES[method] if samples is None else samples
    require_whole(samples, _FEWEST_BLOCKS, path=("samples",))
    if method == "sobol" and samples.bit_count() != 1:
        raise InputError(_("Sobol's method needs a power of 2, such as 256 or 512."), ("samples",))
    of.require_affordable(samples * (count + 2))
    blocks = design(method, count, samples, seed)
    cube = blocks.reshape(-1, count)
    if method == "morris":
        # Its levels include 0 and 1, where a normal law has no value: take 2.5% and 97.5%.
        unbounded = [isinstance(lever.values, Law) for lever in of.variation.levers]
        cube = np.where(unbounded, 0.025 + 0.95 * cube, cube)
    where = Where(workers, scheduler, journal)
    with open_trials(of, where, _("Measuring sensitivity"), len(cube), [method, samples]) as trials:
        values = trials.means([of.at(row) for row in cube]).reshape(*blocks.shape[:2], -1)
    runs, whole = trials.table(), np.isfinite(values).all(axis=(1, 2))
    if whole.sum() < _FEWEST_BLOCKS:
        raise too_many_failures(runs)
    tables = []
    for index, outcome in enumerate(of.outcomes):
        table = analyse(method, blocks[whole], values[whole, :, index], seed)
        weight = str(table.columns[0])
        table.insert(0, "outcome", outcome.name)
        table.insert(1, "control", of.controls)
        tables.append(table.sort_values(weight, ascending=False, kind="stable"))
    return Sensitivity(of, runs, method, pd.concat(tables, ignore_index=True))
