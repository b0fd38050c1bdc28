"""The controls and outcomes of a study, as its report names and writes them."""

import datetime
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd
from babel.dates import format_date

from halieut.core.messages import _, current_language, listed, number
from halieut.core.outputs import unit_text
from halieut.core.scenario import Scenario
from halieut.core.variation import Lever
from halieut.files.workbooks.notation import DATE_UNIT
from halieut.reports.wording import Scale, parameter_label, scale_for, value_text, with_unit
from halieut.studies.experiments.trials import Study, outcome_columns

_LEAST_DIGITS = 4


class Varied(NamedTuple):
    """A control, ready to be shown."""

    column: str
    label: str
    unit: str
    digits: int
    is_date: bool

    @property
    def title(self) -> str:
        return with_unit(self.label, self.unit)

    def write(self, value: Any, date_format: str = "d MMM") -> str:
        if self.is_date:
            with suppress(ValueError):  # a run may have failed for a day that does not exist
                day = datetime.date.fromisoformat(f"2001-{value}")
                return format_date(day, date_format, locale=current_language())
        return number(value, self.digits) if isinstance(value, float) else value_text(value)

    def equal_to(self, *values: Any) -> str:
        texts = (self.write(value, "d MMMM") for value in values)
        return f"{self.title} = {listed(texts)}"


class Measure(NamedTuple):
    """An outcome, ready to be shown."""

    column: str
    label: str
    scale: Scale

    @property
    def title(self) -> str:
        return with_unit(self.label, self.scale.unit)

    def write(self, value: float) -> str:
        return self.scale.write(value)


def measures(study: Study) -> list[Measure]:
    scenario, of = study.scenario, study._experiment
    return [
        Measure(
            column,
            one.label(scenario),
            scale_for(one.output, study.runs[column], scenario.currency),
        )
        for column, one in zip(outcome_columns(of), of.outcomes, strict=True)
    ]


def controls(study: Study) -> list[Varied]:
    """Two that would read alike are shown by their names."""
    scenario, levers = study.scenario, study._experiment.variation.levers
    labels, found = [_label(scenario, lever) for lever in levers], []
    for lever, label in zip(levers, labels, strict=True):
        is_date = lever.declaration.unit == DATE_UNIT
        unit = unit_text(lever.declaration.unit, scenario.currency)
        if lever.control.is_factor:
            unit = _("factor")
        elif is_date or label.lower().startswith(
            f"{unit} "
        ):  # not "Fishers at the start (fishers)"
            unit = ""
        name = label if labels.count(label) == 1 else lever.name
        found.append(Varied(lever.name, name, unit, _digits(study.runs[lever.name]), is_date))
    return found


def _label(scenario: Scenario, lever: Lever) -> str:
    root, *path = lever.paths[0]
    label = _(lever.declaration.label)
    if root == "policies" and len(scenario._policies) > 1 and len(lever.paths) == 1:
        label = _("{name}, policy {number}", name=label, number=int(path[0]) + 1)
    elif root == "parameters":
        # Name only what all its places have in common: "Bait cost", or "Bait cost: trap".
        shared = tuple(
            key if all(p[i + 1 :][:1] == (key,) for p in lever.paths) else "*"
            for i, key in enumerate(path)
        )
        label = parameter_label(scenario, shared, lever.declaration)
    if (year := lever.control.year) is not None:
        label += ", " + _("from year {year}", year=year)
    return label


def _digits(values: pd.Series) -> int:
    """Enough to tell apart values that differ by a hundredth of their range."""
    if values.dtype.kind != "f" or not (span := values.max() - values.min()) > 0:
        return _LEAST_DIGITS
    return max(_LEAST_DIGITS, math.ceil(math.log10(values.abs().max() / span)) + 3)


def point_text(varied: Sequence[Varied], point: Mapping[str, Any]) -> str:
    return listed(one.equal_to(point[one.column]) for one in varied)


def written_rows(table: pd.DataFrame, shown: Sequence[Varied | Measure]) -> list[list[str]]:
    return [[one.write(row[one.column]) for one in shown] for row in table.to_dict("records")]
