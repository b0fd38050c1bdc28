"""Gather the records of many runs into one labelled Dataset."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from halieut.core.messages import language
from halieut.core.outputs import Output, Ratio, unit_text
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
    ) -> NDArray[Any]:
        """One array over `dims` of what `read` takes from each run."""
        values = np.full([len(self.labels[dim]) for dim in dims], fill)
        for run, places in zip(self.runs, self._places, strict=True):
            block, own = values[places["variant"][0], places["replicate"][0], ...], dims[2:]
            if all(places[dim] == list(range(len(places[dim]))) for dim in own):
                block[tuple(slice(len(places[dim])) for dim in own)] = read(run)
            else:
                block[np.ix_(*(places[dim] for dim in own))] = read(run)
        return values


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


def _output(run: Run, output: Output) -> Any:
    if isinstance(output.over_year, Ratio):
        by_step = output.kept.at(run.plan.detail) == "step"
        return run.read(output.name, output.dims, by_step=by_step)
    return run.recorded(output)


def to_dataset(runs: Sequence[Run]) -> xr.Dataset:
    plan, grid = runs[0].plan, _Grid(runs)
    variables: dict[str, xr.Variable] = {}

    def add(
        name: str,
        dims: tuple[str, ...],
        read: Callable[[Run], Any],
        label: str,
        unit: str,
        fill: float = np.nan,
    ) -> None:
        dims = ("variant", "replicate", *dims)
        attributes = {"long_name": label, "units": unit or "1"}
        variables[name] = xr.Variable(dims, grid.gather(dims, read, fill), attributes)

    with language("en"):
        for output in sorted(plan.model.results.values(), key=lambda o: not o.is_written):
            if every := output.kept.at(plan.detail):
                time = ("year", "step") if every == "step" else ("year",)
                unit = unit_text(output.unit, plan.scenario.currency)
                add(
                    output.name,
                    (*time, *output.dims),
                    partial(_output, output=output),
                    output.label,
                    unit,
                )
    by_policy = ("year", "policy")
    add(
        "binding",
        by_policy,
        lambda run: run.ledger.binding[: run.years_begun],
        "Limit reached",
        "",
        False,
    )
    for name, (label, unit) in _DECISIONS.items() if any(run.decisions for run in runs) else ():
        add(name, by_policy, partial(_decided, name=name), label, unit)
    draws = {name: value for run in runs for name, value in run.plan.draws.items()}
    for count, name in enumerate((n for n, v in draws.items() if not isinstance(v, str)), 1):
        add(f"uncertain_{count}", (), partial(_draw, name=name), name, "")
    used = {dim for values in variables.values() for dim in values.dims}
    coordinates = {
        dim: np.array(labels, dtype=object if labels and isinstance(labels[0], str) else np.int64)
        for dim, labels in grid.labels.items()
        if dim in used
    }
    attributes = {"format": FORMAT, "halieut_version": __version__, "model": plan.model.name}
    return xr.Dataset(variables, coordinates, attributes | {"detail": plan.detail})
