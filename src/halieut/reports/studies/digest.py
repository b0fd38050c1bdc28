"""What a study has to say, in one form for the page, the terminal and the app."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from halieut.core.messages import _, localised, number
from halieut.core.scenario import Scenario
from halieut.reports.findings import Finding, Listing
from halieut.reports.theme import Chart
from halieut.studies.experiments.trials import Study, outcome_columns

MOST_DOTS = 1500  # in a chart
_MOST_ROWS = 250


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
        texts = list(self.warnings)
        for one in self.scenarios:
            own = [*map(localised, one._settings.notes), *map(_, one._model.cautions)]
            if len(self.scenarios) > 1:  # or "This stock" could be either
                own = [_("{place}: {cause}", place=one.model, cause=text) for text in own]
            texts += own
        return list(dict.fromkeys(texts))

    @property
    def references(self) -> list[str]:
        works = [localised(work) for one in self.scenarios for work in one._settings.references]
        return list(
            dict.fromkeys([*works, *(w for one in self.scenarios for w in one._model.references)])
        )


def cut_short(table: pd.DataFrame, file: str) -> tuple[pd.DataFrame, str]:
    """As many rows as a page shows, and a note if there are more."""
    note = _(
        "The first {shown} of {count} rows; see {file} for the rest.",
        shown=_MOST_ROWS,
        count=number(len(table)),
        file=file,
    )
    return table.head(_MOST_ROWS), note if len(table) > _MOST_ROWS else ""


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
