"""Read observed values of a model's outputs, and find the same values in a run.

A tidy table has `year`, `variable` and `value`; a wide one has `year` and a column for each
output. Either may have `step` and a column for each dimension. An empty step means the whole
year, and an empty dimension the total over it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from halieut.core.arrays import Floats, Integers
from halieut.core.errors import InputError, Origin, inside, require_known
from halieut.core.messages import LANGUAGES, N_, _, language, listed
from halieut.core.outputs import Output, unit_text
from halieut.core.run import Run
from halieut.core.scenario import Scenario
from halieut.files.tables import Table
from halieut.studies.experiments.outcomes import needs, require_total

_ALIASES = {
    "année": "year",
    "annee": "year",
    "pas": "step",
    "valeur": "value",
    "output": "variable",
    "sortie": "variable",
}
# The first is for the reader's information; the others let a run's own annual.csv be read.
_UNUSED = ("n_sampled", "variant", "replicate", "binding")


class Series(NamedTuple):
    output: str
    labels: tuple[tuple[str, Any], ...]  # (dimension, label), in the output's order
    by_step: bool

    @property
    def name(self) -> str:
        return ".".join([self.output, *(str(label) for _dim, label in self.labels)])


class _Reading(NamedTuple):
    """One array to take from a run, and the places of the observed values in it."""

    output: str
    dims: tuple[str, ...]
    by_step: bool
    rows: Integers
    places: Integers


@dataclass(frozen=True)
class Observations:
    series: tuple[Series, ...]
    which: Integers  # [row]: its series
    year: Integers
    step: Integers  # 0 for a whole year
    value: Floats
    places: tuple[str, ...]  # [series]: where it begins in the file
    notes: tuple[str, ...]

    def only(self, rows: Any) -> "Observations":
        kept, which = np.unique(self.which[rows], return_inverse=True)
        series, places = tuple(self.series[i] for i in kept), tuple(self.places[i] for i in kept)
        return Observations(
            series, which, self.year[rows], self.step[rows], self.value[rows], places, self.notes
        )


class Sampler:
    """Takes from a run the values that match some observations."""

    def __init__(self, scenario: Scenario, observed: Observations) -> None:
        declared = scenario._model.results
        self.size = len(observed.value)
        self.detail, self.wanted = needs(
            scenario,
            [declared[series.output] for series in observed.series],
            by_step=[declared[series.output] for series in observed.series if series.by_step],
        )
        axes = scenario._model.coordinates(scenario._parameters, scenario._settings)
        steps = scenario._calendar.steps_per_year
        groups: dict[tuple[str, tuple[str, ...], bool], list[tuple[Integers, Integers]]] = {}
        for index, series in enumerate(observed.series):
            rows = np.flatnonzero(observed.which == index)
            place = observed.year[rows] - scenario.first_year
            place = place * steps + observed.step[rows] - 1 if series.by_step else place
            for dim, label in series.labels:
                place = place * len(axes[dim]) + axes[dim].index(label)
            key = series.output, tuple(dim for dim, _label in series.labels), series.by_step
            groups.setdefault(key, []).append((rows, place))
        self._readings = [
            _Reading(*key, *map(np.concatenate, zip(*parts, strict=True)))
            for key, parts in groups.items()
        ]

    def __call__(self, run: Run) -> Floats:
        """A value that the model lacks, such as catch per trip with no trip, counts as 0."""
        values = np.empty(self.size)
        for output, dims, by_step, rows, places in self._readings:
            values[rows] = (
                run.read(output, dims, by_step=by_step, if_empty=0.0).ravel().take(places)
            )
        return values


def _headings(scenario: Scenario) -> dict[str, str]:
    """Outputs and dimensions also go by their labels, in either language, with their unit or
    not."""
    model, headings = scenario._model, dict(_ALIASES)
    for code in LANGUAGES:
        with language(code):
            headings |= {_(label).casefold(): dim for dim, label in model.dimensions.items()}
            for name, output in model.results.items():
                unit = unit_text(output.unit, scenario.currency)
                for word in (name, _(output.label)):
                    headings |= dict.fromkeys(
                        (word.casefold(), f"{word} ({unit})".casefold()), name
                    )
    return headings | {name: name for name in (*model.dimensions, *model.results)}


class _Reader:
    def __init__(self, scenario: Scenario, table: Table) -> None:
        self.scenario, self.table = scenario, table
        self.outputs = scenario._model.results
        axes = scenario._model.coordinates(scenario._parameters, scenario._settings)
        self.labels = {dim: {str(label): label for label in axis} for dim, axis in axes.items()}
        known = _headings(scenario)
        names = [known.get(heading.casefold(), heading.lower()) for heading in table.columns]
        self.columns = {name: index for index, name in enumerate(names)}
        self.is_tidy = "variable" in names or "value" in names
        values = ["variable", "value"] if self.is_tidy else list(self.outputs)
        with inside(origin=Origin(table.source)):
            if len(self.columns) < len(names):
                raise InputError(_("Two columns have the same name."))
            for name in names:
                require_known(
                    name, ["year", "step", *self.labels, *values, *_UNUSED], N_("The column")
                )
            for name in ["year", *values[:2] * self.is_tidy]:
                if name not in names:
                    raise InputError(_("The table needs a column called {name}.", name=name))

    def _whole(self, row: int, name: str, first: int, last: int) -> int:
        value = self.table.number(row, self.columns[name])
        if value is None or not (value.is_integer() and first <= value <= last):
            cause = _("A whole number from {first} to {last} is needed.", first=first, last=last)
            raise InputError(cause, source=self.table.place(row, self.columns[name]))
        return int(value)

    def _text(self, row: int, name: str) -> str:
        return self.table.text(row, self.columns[name]) if name in self.columns else ""

    def _series(self, row: int, output: Output) -> Series:
        given = {dim: text for dim in self.labels if (text := self._text(row, dim))}
        for dim, text in given.items():
            if dim not in output.dims:
                raise InputError(
                    _("{name} is not recorded by {dimension}.", name=output.name, dimension=dim)
                )
            require_known(text, self.labels[dim], N_("The label"))
        require_total(output, list(given))
        by_step = bool(self._text(row, "step"))
        if by_step and output.kept.at("full") != "step":
            raise InputError(
                _("{name} is not recorded by {dimension}.", name=output.name, dimension="step")
            )
        return Series(
            output.name,
            tuple((d, self.labels[d][given[d]]) for d in output.dims if d in given),
            by_step,
        )

    def rows(self) -> Iterator[tuple[int, Series, int, int, float]]:
        scenario, known = self.scenario, dict[tuple[Any, ...], Series]()
        wide = [(name, column) for name, column in self.columns.items() if name in self.outputs]
        for row in range(len(self.table.rows)):
            for name, column in (
                [(self._text(row, "variable"), self.columns["value"])] if self.is_tidy else wide
            ):
                if (value := self.table.number(row, column)) is None:
                    continue
                key = (
                    name,
                    bool(self._text(row, "step")),
                    *(self._text(row, dim) for dim in self.labels),
                )
                if key not in known:
                    with inside(origin=Origin(self.table.place(row))):
                        require_known(name, self.outputs, N_("The output"))
                        known[key] = self._series(row, self.outputs[name])
                if value < 0 and not self.outputs[name].signed:
                    raise InputError(
                        _("{name} cannot be negative.", name=name),
                        source=self.table.place(row, column),
                    )
                year = self._whole(row, "year", 0, 100_000)
                step = (
                    self._whole(row, "step", 1, scenario._calendar.steps_per_year) if key[1] else 0
                )
                yield row, known[key], year, step, value


def read_observations(scenario: Scenario, table: Table) -> Observations:
    reader = _Reader(scenario, table)
    series: dict[Series, int] = {}
    places, values = [], dict[tuple[int, int, int], float]()
    first, last, outside = scenario.first_year, scenario._settings.last_year, 0
    for row, one, year, step, value in reader.rows():
        if not first <= year <= last:
            outside += 1
            continue
        if one not in series:
            series[one] = len(series)
            places.append(table.place(row))
        if (series[one], year, step) in values:
            raise InputError(
                _("{name} is given twice for this date.", name=one.name), source=table.place(row)
            )
        values[series[one], year, step] = value
    if not values:
        raise InputError(
            _("The table holds no value for the years {first} to {last}.", first=first, last=last),
            source=table.source,
        )
    notes = list(table.notes)
    if outside:
        notes.append(
            _(
                "Values left out, as they lie outside the years {first} to {last}: {count}.",
                first=first,
                last=last,
                count=outside,
            )
        )
    if unused := [name for name in _UNUSED if name in reader.columns]:
        notes.append(_("Columns that play no part in the fit: {names}.", names=listed(unused)))
    which, years, steps = np.array(list(values), dtype=np.int64).T
    return Observations(
        tuple(series),
        which,
        years,
        steps,
        np.array(list(values.values())),
        tuple(places),
        tuple(notes),
    )
