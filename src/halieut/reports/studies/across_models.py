"""The report of a comparison across models."""

from typing import Any

import altair as alt
import pandas as pd

from halieut.core.drawing import WIDTH
from halieut.core.messages import _, listed, percent
from halieut.core.outputs import COMMON
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import digest
from halieut.reports.studies.digest import Digest
from halieut.reports.theme import colours, themed
from halieut.reports.wording import option_labels, quoted
from halieut.studies.across_models import ModelComparison


def _labels(comparison: ModelComparison) -> dict[str, str]:
    """The baselines share a row, under ""."""
    first = next(iter(comparison.results.values())).scenario
    labels, baseline = option_labels(first), _("Baseline")
    del labels[first.name]
    return {"": baseline} | {
        name: f"{label} ({name})" if label == baseline else label for name, label in labels.items()
    }


def _leaders(scenario: str, table: pd.DataFrame) -> str:
    first = table["label"][table["rank"] == 1]
    if len(first) == len(table):
        return _("In {scenario}, all options are level.", scenario=scenario)
    names = listed(map(quoted, first))
    return _("First in {scenario}: {names}.", scenario=scenario, names=names)


def _finding(criterion: str, table: pd.DataFrame, reversals: pd.DataFrame) -> Finding:
    sentences = [_leaders(str(name), own) for name, own in table.groupby("scenario", sort=False)]
    if count := int((reversals["criterion"] == criterion).sum()):
        sentences.append(_("Pairs of options ranked in opposite order: {count}.", count=count))
    elif len(sentences) > 1:
        sentences.append(_("No pair of options is ranked in opposite order."))
    return Finding(_(COMMON[criterion]), " ".join(sentences))


def _reversal_listings(reversals: pd.DataFrame, labels: dict[str, str]) -> list[Listing]:
    shown, note = digest.cut_short(reversals, "disagreements.csv")
    rows = [
        [_(COMMON[criterion]), labels[better], labels[worse], scenario, other]
        for criterion, scenario, better, worse, other in shown.itertuples(index=False)
    ]
    headings = [_("Outcome"), _("Option"), _("Does better than"), _("In"), _("But worse in")]
    title = _("Where the models disagree")
    return [Listing(title, headings, rows, note, len(headings), len(rows) <= 10)] if rows else []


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
                "change:Q",
                title=_("Change against the baseline"),
                axis=alt.Axis(format="+~%", tickCount=5, grid=True, labelFlush=False),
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
    names, reversals = list(comparison.results), comparison.disagreements
    return Digest(
        _("The same policies in different models"),
        " · ".join(
            f"{name} ({result.scenario.model})" for name, result in comparison.results.items()
        ),
        [_finding(criterion, table, reversals) for criterion, table in tables.items()],
        [_listing(criterion, table) for criterion, table in tables.items()]
        + _reversal_listings(reversals, labels),
        lambda: [
            themed(f"change_in_{c}", _(COMMON[c]), _bars(table, names))
            for c, table in tables.items()
        ],
        comparison.warnings,
        [result.scenario for result in comparison.results.values()],
        {
            "changes": changes,
            "disagreements": reversals,
            "annual": comparison.annual,
        },
        {
            "study": "compare",
            "changes": digest.records(changes),
            "disagreements": digest.records(reversals),
            "warnings": comparison.warnings,
        },
    )
