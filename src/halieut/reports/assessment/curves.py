"""Charts of one quantity against another: equilibrium curves, Kobe plot and profile."""

from collections.abc import Iterator
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from halieut.assessment.result import Assessment
from halieut.assessment.search import DROP_95
from halieut.core.arrays import Floats
from halieut.core.drawing import GREY, WIDTH
from halieut.core.messages import _
from halieut.models.surplus.equations import depletion_at_msy, equilibrium_depletion
from halieut.reports.assessment import marks
from halieut.reports.assessment.marks import DATA, MODEL, layered, level, path, rows
from halieut.reports.theme import Chart, themed

_MOST_DRAWS = 300
_GREEN, _YELLOW, _ORANGE, _RED = "#cfe8d5", "#fbf1c0", "#fbdcb4", "#f4c1ba"


def equilibrium_charts(assessment: Assessment) -> Iterator[Chart]:
    """Several indices give no one effort, so fishing mortality then stands for it."""
    series, fit = assessment._series, assessment._fit
    if series.has_own_effort:
        label = _("Smoothed effort") if assessment._options.is_smoothed else ""
        x_title, fished, top = marks.effort_title(series, label), fit.effort, assessment.effort_msy
    else:
        x_title, fished, top = _("F/Fmsy"), fit.history["f_over_fmsy"], 1.0
    if np.isnan(fished).all():
        return
    effort, cpue, caption = np.empty(0), np.empty(0), ""
    if top is not None:
        msy, m, most = fit.values["msy"], fit.values["shape"], float(np.nanmax(fished))
        effort = np.linspace(0, np.clip(2 * top, 1.1 * most, 3 * most), 121)
        cpue = msy / top * equilibrium_depletion(effort / top, m, m) / depletion_at_msy(m)
        caption = _("The curve is where a steady effort leads. The path is the fishery's.")

    def chart(name: str, heading: str, y_title: str, steady: Floats, observed: Floats) -> Chart:
        x, y = alt.X("x:Q", title=x_title), alt.Y("y:Q", title=y_title)
        curve = alt.Chart(rows({"x": effort, "y": steady})).mark_line(color=MODEL, strokeWidth=3)
        years = rows({"year": series.years, "x": fished, "y": observed})
        drawing = layered(curve.encode(x=x, y=y), *path(years, x, y, x_title, y_title))
        return themed(name, heading, drawing, caption)

    title = marks.catch_title(series)
    yield chart("yield_curve", _("Catch against effort"), title, effort * cpue, series.catch)
    if series.has_own_effort:
        yield chart("cpue_curve", _("CPUE against effort"), _("CPUE"), cpue, series.cpue)


def kobe_chart(assessment: Assessment) -> Iterator[Chart]:
    fit = assessment._fit
    biomass, mortality = fit.history["b_over_bmsy"], fit.history["f_over_fmsy"]
    years = rows({"year": assessment._series.years, "x": biomass, "y": mortality})
    right, top = (float(max(2, np.ceil(2.3 * years[axis].max()) / 2)) for axis in ("x", "y"))
    x = alt.X("x:Q", title=_("B/Bmsy"), scale=alt.Scale(domain=[0, right], nice=False))
    y = alt.Y("y:Q", title=_("F/Fmsy"), scale=alt.Scale(domain=[0, top], nice=False))
    corners = pd.DataFrame(
        [
            (1, right, 0, 1, _GREEN),
            (0, 1, 0, 1, _YELLOW),
            (1, right, 1, top, _ORANGE),
            (0, 1, 1, top, _RED),
        ],
        columns=["x", "x2", "y", "y2", "colour"],
    )
    fill = alt.Color("colour:N", scale=None)
    layers: list[Any] = [
        alt.Chart(corners).mark_rect().encode(x=x, x2="x2:Q", y=y, y2="y2:Q", color=fill)
    ]
    caption = _(
        "Green is healthy. Left of 1 the stock is overfished; above 1 fishing is too heavy."
    )
    if "b_over_bmsy" in fit.draws:
        cloud = rows({"x": fit.draws["b_over_bmsy"], "y": fit.draws["f_over_fmsy"]})
        dots = alt.Chart(cloud.head(_MOST_DRAWS)).mark_circle(
            color=MODEL, size=14, opacity=0.3, clip=True
        )
        layers.append(dots.encode(x=x, y=y))
        caption += " " + _("Blue dots are other plausible positions of the last year.")
    drawing = layered(*layers, *path(years, x, y, _("B/Bmsy"), _("F/Fmsy")))
    yield themed("kobe", _("Kobe plot"), drawing, caption)


def profile_chart(assessment: Assessment) -> Iterator[Chart]:
    if (profile := assessment._fit.profile) is None:
        return
    is_long = profile.msy[-1] > 20 * profile.msy[0]
    x = alt.X(
        "msy:Q",
        title=marks.catch_title(assessment._series, _("MSY")),
        scale=alt.Scale(type="log") if is_long else alt.Scale(zero=False),
        axis=alt.Axis(tickCount=5, format=",~r", labelOverlap="greedy", labelSeparation=8),
    )
    y = alt.Y("drop:Q", title=_("Loss of log-likelihood"), scale=alt.Scale(domain=[0, 5]))
    line = alt.Chart(rows({"msy": profile.msy, "drop": profile.drop})).mark_line(
        color=MODEL, strokeWidth=2.5, clip=True
    )
    caption = _("The data allow each MSY where the curve is under the dashed line (95%).")
    drawing = layered(line.encode(x=x, y=y), level(DROP_95))
    yield themed("profile", _("Likelihood profile of MSY"), drawing, caption)


def alternatives_chart(assessment: Assessment) -> Iterator[Chart]:
    fits = {other.label: other._fit for other in assessment.alternatives if other.msy is not None}
    if not fits:
        return
    msy = np.array([fit.values["msy"] for fit in fits.values()])
    low, high = np.transpose(
        [fit.intervals.get("msy", (fit.values["msy"],) * 2) for fit in fits.values()]
    )
    edge = max(2 * float(np.median(msy)), 1.05 * msy.max())
    table = rows({"fit": list(fits), "msy": msy, "low": low, "high": np.minimum(high, edge)})
    title = marks.catch_title(assessment._series, _("MSY"))
    base = alt.Chart(table).encode(
        y=alt.Y("fit:N", title=None, sort=list(fits), axis=alt.Axis(labelLimit=360))
    )
    x = alt.X("low:Q", title=title, scale=alt.Scale(zero=False), axis=alt.Axis(grid=True))
    drawing = layered(
        base.mark_rule(color=GREY, strokeWidth=3).encode(x=x, x2="high:Q"),
        base.mark_circle(color=DATA, size=70, opacity=1).encode(x="msy:Q"),
        width=int(1.5 * WIDTH),
        height=22 * len(fits),
    )
    caption = _("Bars are 95% intervals. One that runs very far is cut short.")
    yield themed("side_by_side", _("MSY by method and model"), drawing, caption)
