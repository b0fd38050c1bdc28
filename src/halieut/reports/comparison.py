"""The report of a run or a comparison."""

from collections.abc import Iterator, Sequence
from typing import Any

from halieut.core.errors import dotted
from halieut.core.messages import N_, _, localised
from halieut.core.outputs import COMMON, unit_text
from halieut.core.scenario import Scenario
from halieut.reports.findings import Findings, compared
from halieut.reports.page import render
from halieut.reports.risks import risk_listing
from halieut.reports.theme import Chart
from halieut.reports.wording import (
    change_text,
    option_labels,
    parameter_label,
    quoted,
    scale_for,
    shortened,
    shows_something,
    value_text,
    with_unit,
)
from halieut.studies.catalogue import assumptions
from halieut.studies.differences import differences
from halieut.studies.ranking import Ranking

STATUS = {
    "published": N_("published"),
    "assumed": N_("assumed"),
    "default": N_("default"),
    "given": N_("given"),
}
_MOST_ROWS = 400
_LONGEST_VALUE = 600


def _capped(rows: list[Any]) -> dict[str, Any]:
    return {"rows": rows[:_MOST_ROWS], "more": max(len(rows) - _MOST_ROWS, 0)}


def _what_differs(baseline: Scenario, option: Scenario) -> Iterator[str]:
    """Everything but policies and timed changes, which the report lists in full."""
    for path, old, new in differences(baseline, option):
        if path[0] in ("parameters", "years", "seed", "replicates", "uncertain"):
            yield _(
                "{name} = {new}, instead of {old}",
                name=dotted(path[1:] if path[0] == "parameters" else path),
                new=shortened(value_text(new), 120),
                old=shortened(value_text(old), 120),
            )


def _options(scenario: Scenario, labels: dict[str, str]) -> Iterator[dict[str, Any]]:
    for option in scenario._options:
        yield {
            "name": option.name,
            "label": labels[option.name],
            "rules": [
                policy.describe(option.currency, scenario._label) for policy in option._policies
            ],
            "others": _capped(
                [
                    *_what_differs(scenario, option),
                    *(
                        shortened(change_text(c, option), _LONGEST_VALUE)
                        for c in sorted(option._changes, key=lambda c: (c.year, c.step))
                    ),
                ]
            ),
        }


def _fleet_table(ranking: Ranking) -> dict[str, Any] | None:
    if (table := ranking.by_fleet) is None or table.shape[1] == 1:
        return None
    scenario = ranking.result.scenario
    output = scenario._model.results[ranking.ranked_by]
    scale, usual = (
        scale_for(output, table, scenario.currency),
        table.to_dict("index")[ranking.baseline],
    )
    return {
        "quantity": with_unit(_(output.label), scale.unit),
        "fleets": [scenario._label(str(fleet)) for fleet in table.columns],
        "rows": {
            option: [
                compared(row[f], usual[f], scale, relative=not output.signed) for f in table.columns
            ]
            for option, row in table.iterrows()
        },
    }


def _yearly_tables(ranking: Ranking) -> dict[str, Any]:
    annual, scenario = ranking.result.annual, ranking.result.scenario
    declared = scenario._model.results
    shown = [n for n in declared if n in annual and declared[n].over_year != "last"]
    shown = [name for name in shown if shows_something(ranking.result, name)]
    shown.sort(key=lambda name: list(COMMON).index(name) if name in COMMON else len(COMMON))
    means = annual.groupby(["variant", "year"], sort=False)[shown].mean()
    scales = {name: scale_for(declared[name], means[name], scenario.currency) for name in shown}
    limits = annual.groupby(["variant", "year"], sort=False)["binding"].agg(
        lambda texts: max(texts, key=len)
    )
    tables: dict[str, list[Any]] = {}
    for (option, year), values, limit in zip(means.index, means.to_numpy(), limits, strict=True):
        cells = [scales[name].write(value) for name, value in zip(shown, values, strict=True)]
        tables.setdefault(option, []).append((year, cells, limit))
    return {
        "columns": [(_(declared[name].label), scales[name].unit) for name in shown],
        "tables": tables,
        "has_limits": bool(annual["binding"].any()),
    }


def _totals(ranking: Ranking) -> list[dict[str, Any]]:
    """The yearly columns that sum up the whole run, such as present values."""
    result, year, columns = ranking.result, ranking.years[1], []
    for name, output in result.scenario._model.results.items():
        if output.annual and output.over_year == "last" and shows_something(ranking.result, name):
            values = result.annual[result.annual["year"] == year].groupby("variant")[name].mean()
            scale = scale_for(output, values, result.scenario.currency)
            cells = {
                o: compared(v, values[ranking.baseline], scale, relative=not output.signed)
                for o, v in values.items()
            }
            columns.append({"label": _(output.label), "unit": scale.unit, "cells": cells})
    return columns


def _assumptions(scenario: Scenario) -> list[tuple[str, ...]]:
    return [
        (
            parameter_label(scenario, path, declared),
            dotted(path),
            shortened(value_text(value), _LONGEST_VALUE),
            unit_text(declared.unit, scenario.currency),
            _(STATUS[status]),
            source,
        )
        for path, declared, value, status, source in assumptions(scenario)
    ]


def comparison_page(ranking: Ranking, charts: Sequence[Chart]) -> str:
    scenario = ranking.result.scenario
    labels, model = option_labels(scenario), scenario._model
    notes = [localised(note) for option in scenario._options for note in option._settings.notes]
    works = [
        localised(work) for option in scenario._options for work in option._settings.references
    ]
    return render(
        "templates/comparison.html",
        scenario.title,
        charts,
        scenario=scenario,
        model=_(model.title),
        replicates=ranking.result.data.sizes["replicate"],
        labels=labels,
        ranking=ranking,
        findings=Findings(ranking, lambda name: quoted(labels[name]), scenario._label),
        cautions=dict.fromkeys([*scenario.warnings, *notes, *map(_, model.cautions)]),
        risks=risk_listing(Findings(ranking), labels.__getitem__),
        fleets=_fleet_table(ranking),
        totals=_totals(ranking),
        yearly=_yearly_tables(ranking),
        options=list(_options(scenario, labels)),
        assumptions=_capped(_assumptions(scenario)),
        references=dict.fromkeys([*works, *model.references]),
    )
