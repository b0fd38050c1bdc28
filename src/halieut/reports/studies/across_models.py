"""The report of a comparison across models."""

from typing import Any

import altair as alt
import pandas as pd

from halieut.core.messages import _, listed, percent
from halieut.core.outputs import COMMON
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import digest
from halieut.reports.studies.digest import Digest
from halieut.reports.theme import WIDTH, colours, themed
from halieut.studies.across_models import ModelComparison

_MOST_CASES = 4


def _labels(comparison: ModelComparison) -> dict[str, str]:
    first = next(iter(comparison.results.values())).scenario
    return {"": _("baseline")} | {
        name: option._label(name) for name, option in first._others.items()
    }


def _finding(
    comparison: ModelComparison, criterion: str, table: pd.DataFrame, labels: dict[str, str]
) -> Finding:
    leaders = [
        _(
            "{scenario} puts {names} first.",
            scenario=name,
            names=listed(own["label"][own["rank"] == 1]),
        )
        for name, own in table.groupby("scenario", sort=False)
    ]
    reversals = digest.records(
        comparison.disagreements[comparison.disagreements["criterion"] == criterion]
    )
    cases = [
        _(
            "{better} beats {worse} in {scenario}, but not in {other}.",
            better=labels[row["better"]],
            worse=labels[row["worse"]],
            scenario=row["scenario"],
            other=row["reversed_in"],
        )
        for row in reversals[:_MOST_CASES]
    ]
    if reversals:
        verdict = _("Pairs of options ranked in opposite order: {count}.", count=len(reversals))
    else:
        verdict = _("No two models disagree on the order.") if len(leaders) > 1 else ""
    return Finding(_(COMMON[criterion]), " ".join(filter(None, [*leaders, verdict, *cases])))


def _listing(criterion: str, table: pd.DataFrame) -> Listing:
    cells: dict[str, list[str]] = {}
    for row in digest.records(table):
        change = (
            "–"
            if pd.isna(row["change"]) or row["is_baseline"]
            else percent(row["change"], signed=True)
        )
        cells.setdefault(row["label"], []).extend([change, str(row["rank"])])
    years = table.groupby("scenario", sort=False)["year"].first()
    headings = [
        text
        for name, year in years.items()
        for text in (_("{quantity}, year {year}", quantity=name, year=year), _("Rank"))
    ]
    note = _("Change against each scenario's own baseline.")
    return Listing(
        _(COMMON[criterion]),
        [_("Option"), *headings],
        [[label, *row] for label, row in cells.items()],
        note,
    )


def _bars(table: pd.DataFrame, scenarios: list[str]) -> Any:
    rows = table.loc[~table["is_baseline"], ["scenario", "label", "change"]].dropna()
    bars = (
        alt.Chart(rows)
        .mark_bar()
        .encode(
            x=alt.X(
                "change:Q", title=_("Change against the baseline"), axis=alt.Axis(format="+~%")
            ),
            y=alt.Y("label:N", title=None, sort=None, axis=alt.Axis(labelLimit=200)),
            yOffset=alt.YOffset("scenario:N", sort=scenarios),
            color=alt.Color(
                "scenario:N",
                title=None,
                scale=alt.Scale(domain=scenarios, range=colours(len(scenarios))),
            ),
            tooltip=[
                alt.Tooltip("change:Q", title=_("Change against the baseline"), format="+.1%")
            ],
        )
    )
    return bars.properties(width=WIDTH - 120, height=max(100, 18 * len(rows)))


def models_digest(comparison: ModelComparison) -> Digest:
    labels, changes = _labels(comparison), comparison.changes
    labelled = changes.assign(label=changes["variant"].mask(changes["is_baseline"], "").map(labels))
    tables = {
        str(criterion): table for criterion, table in labelled.groupby("criterion", sort=False)
    }
    names = list(comparison.results)
    return Digest(
        _("The same policies in different models"),
        " · ".join(
            f"{name} ({result.scenario.model})" for name, result in comparison.results.items()
        ),
        [_finding(comparison, criterion, table, labels) for criterion, table in tables.items()],
        [_listing(criterion, table) for criterion, table in tables.items()],
        lambda: [
            themed(f"change_in_{c}", _(COMMON[c]), _bars(table, names))
            for c, table in tables.items()
        ],
        comparison.warnings,
        [result.scenario for result in comparison.results.values()],
        {
            "changes": changes,
            "disagreements": comparison.disagreements,
            "annual": comparison.annual,
        },
        {
            "study": "compare",
            "changes": digest.records(changes),
            "disagreements": digest.records(comparison.disagreements),
            "warnings": comparison.warnings,
        },
    )
