"""The report of an optimisation: a best point, or a trade-off."""

import math
from collections.abc import Iterator
from itertools import combinations
from string import ascii_uppercase
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from halieut.core.drawing import HEIGHT, INK, WIDTH
from halieut.core.messages import _, listed
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import columns, digest
from halieut.reports.studies.columns import Measure, Varied
from halieut.reports.studies.digest import MOST_DOTS, Digest
from halieut.reports.theme import COLOURS, Chart, themed
from halieut.reports.wording import option_labels, value_text
from halieut.studies.experiments.optimisation import Optimum

_GREY = "#b9c4ca"


def _keys(optimum: Optimum) -> dict[str, str]:
    """Short marks for the options, whose names would overlap on the chart."""
    labels = option_labels(optimum._given).values()
    return {ascii_uppercase[i % 26] + str(i // 26 or ""): label for i, label in enumerate(labels)}


def _trade_off(optimum: Optimum, across: Measure, up: Measure) -> Any:
    def rows(table: pd.DataFrame, names: Any) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "x": table[across.column] / across.scale.divisor,
                "y": table[up.column] / up.scale.divisor,
                "name": names,
            }
        ).dropna()

    kinds = {
        _("Best trade-offs"): COLOURS[0],
        _("The scenario's options"): COLOURS[3],
        _("Other points tried"): _GREY,
    }
    front, options, tried = kinds
    points = optimum.runs.groupby("point")[[across.column, up.column]].mean(skipna=False)
    labels = option_labels(optimum._given)
    own = rows(optimum.options, [labels[name] for name in optimum.options.index]).assign(
        kind=options
    )
    data = pd.concat(
        [
            rows(points.iloc[:: len(points) // MOST_DOTS + 1], "").assign(kind=tried),
            rows(
                optimum.front, [_("Point {number}", number=n) for n in optimum.front.index]
            ).assign(kind=front),
            own,
        ]
    )
    data["size"] = data["kind"].map({front: 55, options: 80, tried: 14})
    axes: dict[str, Any] = {
        "x": alt.X("x:Q", title=across.title, scale=alt.Scale(zero=False)).axis(tickCount=10),
        "y": alt.Y("y:Q", title=up.title, scale=alt.Scale(zero=False)),
    }
    dots = (
        alt.Chart(data)
        .mark_circle(opacity=0.9)
        .encode(
            **axes,
            color=alt.Color(
                "kind:N",
                title=None,
                scale=alt.Scale(domain=list(kinds), range=list(kinds.values())),
            ),
            size=alt.Size("size:Q", scale=None),
            tooltip=[
                alt.Tooltip("name:N", title=_("Name")),
                alt.Tooltip("x:Q", title=across.title, format=",.4~r"),
                alt.Tooltip("y:Q", title=up.title, format=",.4~r"),
            ],
        )
    )
    keys = {label: key for key, label in _keys(optimum).items()}
    names = alt.Chart(own.assign(key=own["name"].map(keys))).encode(**axes, text="key:N")
    style: dict[str, Any] = {"dy": -12, "fontSize": 12, "fontWeight": "bold"}
    halo = names.mark_text(stroke="white", strokeWidth=3, **style)  # or the front would hide them
    return alt.layer(dots, halo, names.mark_text(color=INK, **style)).properties(
        width=2 * WIDTH, height=400
    )


def _beside_options(optimum: Optimum, measure: Measure) -> Any:
    labels, found = option_labels(optimum._given), _("Best found")
    values = {found: optimum.front[measure.column].iloc[0]} | {
        labels[str(n)]: v for n, v in optimum.options[measure.column].dropna().items()
    }
    rows = pd.DataFrame(
        {"name": list(values), "value": np.array(list(values.values())) / measure.scale.divisor}
    )
    bars = (
        alt.Chart(rows.assign(colour=[COLOURS[0]] + [_GREY] * (len(rows) - 1)))
        .mark_bar()
        .encode(
            x=alt.X("value:Q", title=measure.title),
            y=alt.Y("name:N", title=None, sort="-x", axis=alt.Axis(labelLimit=200)),
            color=alt.Color("colour:N", scale=None),
        )
    )
    return bars.properties(width=WIDTH - 120, height=max(80, 26 * len(rows)))


def _charts(optimum: Optimum, aims: list[Measure]) -> Iterator[Chart]:
    caption = " · ".join(_("{place}: {cause}", place=k, cause=v) for k, v in _keys(optimum).items())
    for index, (across, up) in enumerate(combinations(aims, 2), 1):
        yield themed(f"trade_off_{index}", _("Trade-off"), _trade_off(optimum, across, up), caption)
    if len(aims) > 1:
        return
    yield themed(
        "beside_the_options", _("Beside the scenario's options"), _beside_options(optimum, aims[0])
    )
    best = np.array(optimum._progress) / aims[0].scale.divisor
    rows = pd.DataFrame({"generation": np.arange(1, len(best) + 1), "value": best})[
        np.isfinite(best)
    ]
    if len(rows):
        line = (
            alt.Chart(rows)
            .mark_line(interpolate="step-after", color=COLOURS[0])
            .encode(
                x=alt.X("generation:Q", title=_("Generation")),
                y=alt.Y("value:Q", title=aims[0].title, scale=alt.Scale(zero=False)),
            )
        )
        caption = _("If the line has not levelled off, try more samples.")
        yield themed(
            "progress",
            _("Progress of the search"),
            line.properties(width=WIDTH, height=HEIGHT),
            caption,
        )


def _findings(optimum: Optimum, varied: list[Varied], aims: list[Measure]) -> Iterator[Finding]:
    points = digest.records(optimum.front)
    if not optimum.feasible:
        yield Finding(
            _("Constraints"), _("No point was found that meets them all. The nearest is shown.")
        )
    elif optimum._goals.constraints:
        yield Finding(
            _("Constraints"),
            _("Met: {names}.", names=listed(c.text for c in optimum._goals.constraints)),
        )
    for measure, aim in zip(aims, optimum._goals.aims, strict=True):
        costs = [aim.sign * point[measure.column] for point in points]
        best = costs.index(min(costs))
        point = points[best]
        values = columns.point_text(varied, point)
        if len(points) > 1:
            values += f" ({_('Point {number}', number=best + 1).lower()})"
        text = _(
            "The best found is {amount}, with {values}.",
            amount=measure.scale.amount(point[measure.column]),
            values=values,
        )
        if math.isfinite(usual := optimum.options[measure.column].iloc[0]):
            text += " " + _(
                "The scenario as written gives {amount}.", amount=measure.scale.amount(usual)
            )
        yield Finding(measure.label, text)
    if len(points) > 1:
        text = _(
            "{count} points cannot gain on one aim without losing on another. Each is a variant"
            " of scenario.toml.",
            count=len(points),
        )
        yield Finding(_("Trade-off"), text)
        return
    if len(aims) > 1 and optimum.feasible:
        yield Finding(_("Trade-off"), _("There is none: one point is best on every aim."))
    if any(one.column.startswith("policies.") for one in varied):
        option = optimum.point()
        rules = (policy.describe(option.currency, option._label) for policy in option._policies)
        yield Finding(_("Policies"), "; ".join(rules) + ".")


def optimum_digest(optimum: Optimum) -> Digest:
    varied, shown = columns.controls(optimum), columns.measures(optimum)
    labels = option_labels(optimum._given)
    aims, headings = shown[: len(optimum._goals.aims)], [measure.title for measure in shown]
    rows = columns.written_rows(optimum.front, [*varied, *shown])
    front = Listing(
        _("Best trade-offs") if len(rows) > 1 else _("Best found"),
        [_("Point"), *(one.title for one in varied), *headings],
        [[str(n), *row] for n, row in enumerate(rows, 1)],
        in_terminal=len(rows) <= 10,
    )
    has_constraints = bool(optimum._goals.constraints)
    verdicts = [
        [value_text(bool(met))] * has_constraints for met in optimum.options["meets_constraints"]
    ]
    cells = zip(
        labels.values(), columns.written_rows(optimum.options, shown), verdicts, strict=True
    )
    options = Listing(
        _("The scenario's options"),
        [_("Option"), *headings, *[_("Meets the constraints")] * has_constraints],
        [[label, *row, *met] for label, row, met in cells],
    )
    return Digest(
        optimum.scenario.title,
        digest.subtitle(_("Search for the best"), optimum),
        list(_findings(optimum, varied, aims)),
        [front, options],
        lambda: list(_charts(optimum, aims)),
        optimum.warnings,
        [optimum.scenario],
        {
            "front": optimum.front.reset_index(),
            "options": optimum.options.reset_index(),
            "runs": optimum.runs,
        },
        digest.answer(
            "optimize",
            optimum,
            feasible=optimum.feasible,
            front=digest.records(optimum.front.reset_index()),
            options=digest.records(optimum.options.reset_index()),
        ),
        {"scenario": optimum.best},
    )
