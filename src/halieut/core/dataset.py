"""Gather the records of many runs into one labelled Dataset."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from halieut.core.messages import language
from halieut.core.outputs import Ratio, unit_text
from halieut.core.run import Run
from halieut.core.version import FORMAT, __version__

_DECISIONS = {"quota": ("Quota set", "t"), "assessment_failed": ("Assessment failed", "1")}


def _axes(run: Run) -> dict[str, Sequence[Any]]:
    scenario = run.plan.scenario
    return {
        "variant": [scenario.name],
        "replicate": [run.replicate],
        "year": range(scenario.first_year, scenario.first_year + run.years_begun),
        "step": range(1, run.plan.steps_per_year + 1),
        "policy": range(1, len(scenario._policies) + 1),
        **run.plan.coordinates,
    }


class _Grid:
    """The axes of all runs together, and where each run's values go on them."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        own_axes = [_axes(run) for run in runs]
        self.labels: dict[str, list[Any]] = {}
        self._places: list[dict[str, list[int]]] = [{} for _run in runs]
        for dim in own_axes[0]:
            labels = list(dict.fromkeys(label for axes in own_axes for label in axes[dim]))
            self.labels[dim] = sorted(labels) if dim == "year" else labels
            place = {label: index for index, label in enumerate(self.labels[dim])}
            for places, axes in zip(self._places, own_axes, strict=True):
                places[dim] = [place[label] for label in axes[dim]]

    def gather(
        self, dims: tuple[str, ...], read: Callable[[Run], Any], fill: float
    ) -> xr.DataArray:
        """One array over `dims` of what `read` takes from each run."""
        values = np.full([len(self.labels[dim]) for dim in dims], fill)
        for run, places in zip(self.runs, self._places, strict=True):
            block, own = values[places["variant"][0], places["replicate"][0], ...], dims[2:]
            if all(places[dim] == list(range(len(places[dim]))) for dim in own):
                block[tuple(slice(len(places[dim])) for dim in own)] = read(run)
            else:
                block[np.ix_(*(places[dim] for dim in own))] = read(run)
        return xr.DataArray(values, dims=dims)


def divide(top: xr.DataArray, bottom: xr.DataArray, ratio: Ratio) -> xr.DataArray:
    return (top / bottom.where(bottom != 0)).where(bottom != 0, ratio.if_empty).where(top.notnull())


def total(values: xr.DataArray, keep: Sequence[str]) -> xr.DataArray:
    """Add up over every dimension but those kept. What an option lacks stays NaN."""
    dims = [dim for dim in values.dims if dim not in keep]
    if not dims:
        return values
    if np.isnan(values.values).any():
        return values.sum(dims, min_count=1)
    return values.sum(dims, skipna=False)


def _decided(run: Run, name: str) -> Any:
    return run.decisions[name][: run.years_begun] if run.decisions else np.nan


def _draw(run: Run, name: str) -> Any:
    return run.plan.draws.get(name, np.nan)


def to_dataset(runs: Sequence[Run]) -> xr.Dataset:
    plan, grid = runs[0].plan, _Grid(runs)
    variables: dict[str, xr.DataArray] = {}
    with language("en"):
        for output in sorted(plan.model.results.values(), key=lambda o: not o.is_written):
            if (every := output.kept.at(plan.detail)) is None:
                continue
            time = ("year", "step") if every == "step" else ("year",)
            dims = ("variant", "replicate", *time, *output.dims)
            if isinstance(ratio := output.over_year, Ratio):
                top, bottom = (
                    total(variables[n], dims) for n in (ratio.numerator, ratio.denominator)
                )
                values = divide(top, bottom, ratio).transpose(*dims)
            else:
                values = grid.gather(dims, partial(Run.recorded, output=output), np.nan)
            unit = unit_text(output.unit, plan.scenario.currency) or "1"
            variables[output.name] = values.assign_attrs(long_name=output.label, units=unit)
        dims = ("variant", "replicate", "year", "policy")
        variables["binding"] = grid.gather(
            dims, lambda run: run.ledger.binding[: run.years_begun], False
        ).assign_attrs(long_name="Limit reached", units="1")
        for name, (label, unit) in _DECISIONS.items() if any(run.decisions for run in runs) else ():
            decided = grid.gather(dims, partial(_decided, name=name), np.nan)
            variables[name] = decided.assign_attrs(long_name=label, units=unit)
        for name in dict.fromkeys(name for run in runs for name in run.plan.draws):
            if not isinstance(next(r for r in runs if name in r.plan.draws).plan.draws[name], str):
                draws = grid.gather(dims[:2], partial(_draw, name=name), np.nan)
                key = f"uncertain_{sum(key.startswith('uncertain_') for key in variables) + 1}"
                variables[key] = draws.assign_attrs(long_name=name, units="1")
    used = {dim for values in variables.values() for dim in values.dims}
    coordinates = {
        dim: np.array(labels, dtype=object if labels and isinstance(labels[0], str) else np.int64)
        for dim, labels in grid.labels.items()
        if dim in used
    }
    attributes = {"format": FORMAT, "halieut_version": __version__, "model": plan.model.name}
    return xr.Dataset(variables, coordinates, attributes | {"detail": plan.detail})
