"""What a study has to say, in one form for the page, the terminal and the app."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from halieut.core.messages import _, listed, localised, number
from halieut.core.outputs import unit_text
from halieut.core.scenario import Scenario
from halieut.core.variation import Lever
from halieut.reports.findings import Finding, Listing
from halieut.reports.theme import Chart
from halieut.reports.wording import Scale, parameter_label, scale_for, value_text, with_unit
from halieut.studies.experiments.trials import Study, outcome_columns

MOST_ROWS = 250


@dataclass(frozen=True)
class Digest:
    title: str
    subtitle: str
    findings: Sequence[Finding]
    listings: Sequence[Listing]
    draw: Callable[[], list[Chart]]
    warnings: Sequence[str]
    scenarios: Sequence[Scenario]  # for their cautions and references
    tables: dict[str, pd.DataFrame]  # written as NAME.csv, and as sheets
    answer: dict[str, Any]  # written as study.json, and printed by --json
    scenario_files: dict[str, Scenario] = field(default_factory=dict)

    @property
    def cautions(self) -> list[str]:
        notes = [localised(note) for one in self.scenarios for note in one._settings.notes]
        limits = [_(text) for one in self.scenarios for text in one._model.cautions]
        return list(dict.fromkeys([*self.warnings, *notes, *limits]))

    @property
    def references(self) -> list[str]:
        works = [localised(work) for one in self.scenarios for work in one._settings.references]
        return list(
            dict.fromkeys([*works, *(w for one in self.scenarios for w in one._model.references)])
        )


class Measure(NamedTuple):
    """An outcome, ready to be shown."""

    column: str
    label: str
    scale: Scale

    @property
    def title(self) -> str:
        return with_unit(self.label, self.scale.unit)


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


def control_label(scenario: Scenario, lever: Lever, *, unit: bool = True) -> str:
    control, (root, *path) = lever.control, lever.paths[0]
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
    if control.year is not None:
        label += " " + _("from year {year}", year=control.year)
    if not unit:
        return label
    return with_unit(
        label,
        _("factor") if control.is_factor else unit_text(lever.declaration.unit, scenario.currency),
    )


def control_labels(study: Study, *, unit: bool = True) -> dict[str, str]:
    """By name. Two that would read alike are shown by their names."""
    labels = {
        one.name: control_label(study.scenario, one, unit=unit)
        for one in study._experiment.variation.levers
    }
    taken = list(labels.values())
    return {name: label if taken.count(label) == 1 else name for name, label in labels.items()}


def setting(value: Any) -> str:
    return number(value, 4) if isinstance(value, float) else value_text(value)


def point_text(study: Study, point: dict[Any, Any]) -> str:
    labels = control_labels(study)
    return listed(f"{label} = {setting(point[name])}" for name, label in labels.items())


def outcome_rows(
    table: pd.DataFrame, controls: Iterable[str], shown: Sequence[Measure]
) -> list[list[str]]:
    names = list(controls)
    return [
        [*(setting(row[name]) for name in names), *(m.scale.write(row[m.column]) for m in shown)]
        for row in records(table.head(MOST_ROWS))
    ]


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.to_dict("records")


def subtitle(kind: str, study: Study) -> str:
    parts = [
        kind,
        study.scenario._label(study.scenario.name),
        _("{count} runs", count=number(len(study.runs))),
    ]
    if study.scenario.replicates > 1:
        parts.append(_("means of {count} replicates", count=study.scenario.replicates))
    return " · ".join(parts)


def answer(kind: str, study: Study, **values: Any) -> dict[str, Any]:
    of = study._experiment
    common = {
        "study": kind,
        "model": study.scenario.model,
        "controls": of.controls,
        "outcomes": outcome_columns(of),
    }
    return common | {
        "runs": len(study.runs),
        "failed_runs": len(study.failures),
        **values,
        "warnings": study.warnings,
    }
