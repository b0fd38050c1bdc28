"""The report of a sensitivity analysis: the controls, ranked."""

from typing import Any

import altair as alt
import pandas as pd

from halieut.core.controls import Law
from halieut.core.drawing import INK, WIDTH
from halieut.core.messages import _, listed, number, percent
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import columns, digest
from halieut.reports.studies.columns import Measure
from halieut.reports.studies.digest import Digest
from halieut.reports.theme import COLOURS, themed
from halieut.reports.wording import quoted, scale_for, with_unit
from halieut.studies.experiments.sensitivity import Sensitivity

_NEGLIGIBLE = 0.01


def _bars(table: pd.DataFrame, series: dict[str, str], title: str, divisor: float) -> Any:
    rows = pd.concat(
        pd.DataFrame(
            {
                "control": table["label"],
                "index": label,
                "value": table[key] / divisor,
                "margin": table[f"{key}_margin"] / divisor,
            }
        )
        for key, label in series.items()
    )
    rows = rows.assign(low=rows["value"] - rows["margin"], high=rows["value"] + rows["margin"])
    order = list(series.values())
    base = alt.Chart(rows).encode(
        y=alt.Y("control:N", sort=list(table["label"]), title=None, axis=alt.Axis(labelLimit=200)),
        yOffset=alt.YOffset("index:N", sort=order),
    )
    colour = alt.Color(
        "index:N",
        title=None,
        scale=alt.Scale(domain=order, range=list(COLOURS)),
        legend=alt.Legend() if len(order) > 1 else None,
    )
    bars = base.mark_bar().encode(
        x=alt.X("value:Q", title=title, axis=alt.Axis(tickCount=5)),
        color=colour,
        tooltip=[alt.Tooltip("value:Q", title=title, format=".3~r")],
    )
    margins = base.mark_rule(color=INK).encode(x=alt.X("low:Q", title=title), x2="high:Q")
    return alt.layer(bars, margins).properties(
        width=WIDTH - 100, height=max(120, 20 * len(rows) + 8 * len(table))
    )


def _with_margin(share: float, margin: float) -> str:
    return f"{number(share, decimals=2)} ± {number(margin, decimals=2)}"


def _finding(study: Sensitivity, measure: Measure, rows: list[dict[Any, Any]]) -> Finding:
    key = "total" if study.method == "sobol" else "effect"
    first = rows[0]
    if first[key] == 0:
        return Finding(measure.label, _("None of the controls moves it."))
    if study.method == "sobol":
        text = _(
            "{name} matters most: it has a hand in {share} of the variance.",
            name=quoted(first["label"]),
            share=percent(min(first[key], 1)),
        )
    else:
        text = _(
            "{name} matters most: over its range, the outcome moves by about {amount}.",
            name=quoted(first["label"]),
            amount=measure.scale.amount(first[key]),
        )
    margin = f"{key}_margin"
    if close := [
        quoted(row["label"])
        for row in rows[1:]
        if row[key] + row[margin] > first[key] - first[margin]
    ]:
        text += " " + _("Within the margins, it is level with {names}.", names=listed(close))
    if idle := [
        quoted(row["label"]) for row in rows if row[key] + row[margin] < _NEGLIGIBLE * first[key]
    ]:
        text += " " + _("Next to no effect: {names}.", names=listed(idle))
    return Finding(measure.label, text)


def _listing(study: Sensitivity, measure: Measure, rows: list[dict[Any, Any]]) -> Listing:
    names, scale = {}, measure.scale
    for lever, one in zip(study._experiment.variation.levers, columns.controls(study), strict=True):
        ends = (0.025, 0.975) if isinstance(lever.values, Law) else (0, 1)
        low, high = (one.write(lever.values.at(share)) for share in ends)
        names[one.column] = one.title, _("{low} to {high}", low=low, high=high)
    if study.method == "sobol":
        headings = [_("In all"), _("Alone")]
        cells = [
            [_with_margin(row[key], row[f"{key}_margin"]) for key in ("total", "first_order")]
            for row in rows
        ]
        note = _("Shares of the variance, with 95% margins. In all: with its interactions.")
    else:
        headings = [_("Mean size of effect"), _("Mean effect"), _("Spread")]
        cells = [
            [
                f"{scale.write(row['effect'])} ± {scale.write(row['effect_margin'])}",
                scale.write(row["signed_effect"], signed=True),
                scale.write(row["spread"]),
            ]
            for row in rows
        ]
        note = _(
            "For a move across the whole range, with 95% margins. A wide spread means a curved"
            " response, or interactions."
        )
    body = [[*names[row["control"]], *own] for row, own in zip(rows, cells, strict=True)]
    return Listing(
        measure.label if study.method == "sobol" else measure.title,
        [_("Control"), _("Range"), *headings],
        body,
        note,
        text_columns=2,
    )


def sensitivity_digest(study: Sensitivity) -> Digest:
    is_sobol, pairs = study.method == "sobol", []
    labels = {one.column: one.label for one in columns.controls(study)}
    indices = study.indices.assign(label=study.indices["control"].map(labels))
    for measure, outcome in zip(columns.measures(study), study._experiment.outcomes, strict=True):
        table = indices[indices["outcome"] == outcome.name]
        # On the outcome's own scale, small effects would all be written as 0.
        effects = study.runs[measure.column] if is_sobol else table["effect"]
        scale = scale_for(outcome.output, effects, study.scenario.currency)
        pairs.append((measure._replace(scale=scale), table))

    def drawing(measure: Measure, table: pd.DataFrame) -> Any:
        if is_sobol:
            return _bars(
                table,
                {"total": _("In all"), "first_order": _("Alone")},
                _("Share of the variance"),
                1,
            )
        return _bars(
            table,
            {"effect": _("Mean size of effect")},
            with_unit(_("Mean size of effect"), measure.scale.unit),
            measure.scale.divisor,
        )

    caption = _("The thin lines are 95% margins.")
    return Digest(
        study.scenario.title,
        digest.subtitle(
            _("Sensitivity by the method of {author}", author=study.method.capitalize()), study
        ),
        [_finding(study, measure, digest.records(table)) for measure, table in pairs],
        [_listing(study, measure, digest.records(table)) for measure, table in pairs],
        lambda: [
            themed(f"sensitivity_{i}", m.label, drawing(m, table), caption)
            for i, (m, table) in enumerate(pairs, 1)
        ],
        study.warnings,
        [study.scenario],
        {"indices": study.indices, "runs": study.runs},
        digest.answer(
            "sensitivity", study, method=study.method, indices=digest.records(study.indices)
        ),
        {"scenario": study.scenario},
    )
