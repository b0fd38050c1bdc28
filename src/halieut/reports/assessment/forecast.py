"""The last years and the next, under each way of fishing."""

from collections.abc import Iterator

import altair as alt
import numpy as np
import pandas as pd

from halieut.assessment.result import Assessment
from halieut.assessment.state_space.details import POLICIES
from halieut.core.drawing import year_axis
from halieut.core.messages import _
from halieut.reports.assessment.marks import DATA, MODEL, catch_title, layered, level, rows, tips
from halieut.reports.theme import COLOURS, Chart, themed

_PAST_YEARS = 10


def forecast_charts(assessment: Assessment) -> Iterator[Chart]:
    fit, series = assessment._fit, assessment._series
    if not (fit.details and fit.details.advice):
        return
    # At Fmsy, the rule's line would hide that of Fmsy.
    shown = [name for name in POLICIES if name != "msy" or fit.details.advice.f_over_fmsy < 1]
    shown.sort(key=lambda name: name != "rule")
    labels = [_(POLICIES[name]) for name in shown]
    colour = alt.Color(
        "policy:N",
        title=None,
        scale=alt.Scale(domain=labels, range=list(COLOURS[: len(labels)])),
        legend=alt.Legend(columns=2, labelLimit=220),
    )
    outlooks = [row for row in fit.details.forecast if row.policy in shown]
    for name, heading, title, past in (
        ("catch", _("Forecast of the catch"), catch_title(series), series.catch),
        ("b_over_bmsy", _("Forecast of the biomass"), _("B/Bmsy"), fit.history["b_over_bmsy"]),
    ):
        before = rows({"year": series.years, "value": past}).tail(_PAST_YEARS)
        value, low, high = np.transpose([getattr(row, name) for row in outlooks])
        ahead = rows(
            {
                "year": [row.year for row in outlooks],
                "policy": [_(POLICIES[row.policy]) for row in outlooks],
                "value": value,
                "low": low,
                "high": np.minimum(high, 2 * max(value.max(), before["value"].max())),
            }
        )
        x = year_axis(pd.concat([before, ahead])[["year"]], margin=0.6)
        y = alt.Y("value:Q", title=title)
        band = alt.Chart(ahead[ahead["policy"] == labels[0]]).mark_rule(
            color=MODEL, opacity=0.25, strokeWidth=10
        )
        known, next_years = (
            alt.Chart(table).encode(x=x, y=y, tooltip=tips(value=title))
            for table in (before, ahead)
        )
        drawing = layered(
            band.encode(x=x, y=alt.Y("low:Q", title=title), y2="high:Q"),
            level(fit.values["msy"] if name == "catch" else 1),
            known.mark_line(color=DATA, strokeWidth=2),
            next_years.mark_line(strokeWidth=2).encode(color=colour),
            next_years.mark_circle(size=40, opacity=1).encode(color=colour),
        )
        caption = _(
            "Bars are the advice rule's 95% intervals. The dashed line is the level at MSY."
        )
        yield themed(f"forecast_{name}", heading, drawing, caption)
