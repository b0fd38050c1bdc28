"""Charts by year: the data, the fit, the stock's course and the retrospective."""

from collections.abc import Iterator
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from halieut.assessment.fit import QUANTITIES
from halieut.assessment.result import Assessment
from halieut.assessment.series import fitted_name
from halieut.core.drawing import GREY, HEIGHT, WIDTH, year_axis
from halieut.core.messages import _, percent
from halieut.reports.assessment import marks
from halieut.reports.assessment.marks import DATA, MODEL, layered, level, rows, tips
from halieut.reports.theme import COLOURS, Chart, themed

_RATIOS = ("b_over_bmsy", "f_over_fmsy")


def _years(assessment: Assessment) -> alt.X:
    return year_axis(pd.DataFrame({"year": assessment._series.years}), margin=0.6)


def data_charts(assessment: Assessment) -> Iterator[Chart]:
    series = assessment._series
    for name, values, label, title, top in (
        ("catch", series.catch, _("Catch"), marks.catch_title(series), assessment.msy),
        ("effort", series.effort, _("Effort"), marks.effort_title(series), assessment.effort_msy),
    ):
        if name == "effort" and not series.has_own_effort:
            continue
        bars = (
            alt.Chart(rows({"year": series.years, "value": values}))
            .mark_bar(size=max(0.75 * WIDTH / (len(values) + 1), 1), color="#7fb2d1")
            .encode(
                x=_years(assessment), y=alt.Y("value:Q", title=title), tooltip=tips(value=title)
            )
        )
        if top is not None and top < 3 * np.nanmax(values):
            caption = _("The dashed line is the level at MSY.")
            yield themed(name, label, layered(bars, level(top)), caption)
        else:
            yield themed(name, label, layered(bars))


def _by_index(assessment: Assessment, layers: list[Any], **values: Any) -> Any:
    """One panel, or a small one for each index."""
    names, years = assessment._fit.names, assessment._series.years
    labels = [fitted_name(name) for name in names]
    table = pd.concat(
        rows({"year": years, "name": label, part: array[index]})
        for part, array in values.items()
        for index, label in enumerate(labels)
    )
    if len(names) == 1:
        return alt.layer(*layers, data=table).properties(width=WIDTH, height=HEIGHT)
    across = min(len(names), 3)
    panel = alt.layer(*layers, data=table).properties(width=2 * WIDTH // across, height=140)
    facet = alt.Facet("name:N", title=None, sort=labels)
    return panel.facet(facet, columns=across).resolve_scale(y="independent", x="independent")


def fit_charts(assessment: Assessment) -> Iterator[Chart]:
    fit, base = assessment._fit, alt.Chart().encode(x=_years(assessment))
    title = fitted_name(fit.names[0]) if len(fit.names) == 1 else None
    layers = [
        base.mark_line(color=MODEL, strokeWidth=2.5, invalid="filter").encode(
            y=alt.Y("fitted:Q", title=title)
        ),
        base.mark_circle(color=DATA, size=36, opacity=1).encode(
            y=alt.Y("observed:Q", title=title), tooltip=tips(observed=_("Observed"))
        ),
    ]
    drawing = _by_index(assessment, layers, fitted=fit.fitted, observed=fit.observed)
    yield themed("fit", _("The fit"), drawing, _("Dots are observed, and the line is fitted."))
    if not fit.history:
        return
    y = alt.Y("residual:Q", title=_("Residual") if title else None)
    layers = [
        base.mark_rule(color=GREY, strokeWidth=1.5).encode(y=y, y2=alt.datum(0)),
        base.mark_circle(color=DATA, size=36, opacity=1).encode(
            y=y, tooltip=tips(residual=_("Residual"))
        ),
    ]
    caption = _("0.1 is about 10% above the fit. Long runs on one side betray a poor model.")
    if fit.details:
        caption = _(
            "Each observation against what those before it predicted, in standard deviations."
            " Nearly all should lie between −2 and 2, with no long run on one side."
        )
    drawing = _by_index(assessment, layers, residual=fit.residuals)
    yield themed("residuals", _("Residuals"), drawing, caption)


def status_charts(assessment: Assessment) -> Iterator[Chart]:
    fit, years = assessment._fit, assessment._series.years
    titles = (
        _("Biomass, relative to that at MSY"),
        _("Fishing mortality, relative to that at MSY"),
    )
    for name, heading in zip(_RATIOS, titles, strict=True):
        values, title = fit.history[name], _(QUANTITIES[name])
        low, high = fit.bands.get(name, (values, values))
        high = np.minimum(high, 3 * max(np.nanmax(values), 1))  # a wild band would hide the line
        base = alt.Chart(rows({"year": years, "value": values, "low": low, "high": high})).encode(
            x=_years(assessment)
        )
        drawing = layered(
            base.mark_area(color=MODEL, opacity=0.18).encode(
                y=alt.Y("low:Q", title=title), y2="high:Q"
            ),
            level(1),
            base.mark_line(color=MODEL, strokeWidth=2.5).encode(y="value:Q"),
            base.mark_circle(size=150, opacity=0).encode(y="value:Q", tooltip=tips(value=title)),
        )
        captions = [_("Each year's mean.")] * bool(fit.details)
        captions += [_("The band is the 95% interval.")] * bool(fit.bands)
        yield themed(name, heading, drawing, " ".join(captions))


def retrospective_charts(assessment: Assessment) -> Iterator[Chart]:
    years, past = assessment._series.years, assessment._past
    fits = {int(years[-1]): assessment._fit} | past.peels
    colour = alt.Color(
        "last:N",
        title=_("Last year of the data"),
        scale=alt.Scale(domain=list(fits), range=[DATA, *COLOURS[: len(past.peels)]]),
    )
    for name, rho in past.rho.items():
        table = pd.concat(
            rows({"year": years[years <= last], "last": last, "value": fit.history[name]})
            for last, fit in fits.items()
        )
        title = _(QUANTITIES[name])
        base = alt.Chart(table).encode(
            x=_years(assessment), y=alt.Y("value:Q", title=title), color=colour
        )
        ends = base.transform_filter(alt.datum.year == alt.datum.last)
        drawing = layered(
            level(1), base.mark_line(strokeWidth=1.8), ends.mark_circle(size=45, opacity=1)
        )
        caption = _(
            "The same fit without its last years. On average it was off by {rho} (Mohn's rho).",
            rho=percent(rho, signed=True),
        )
        heading = _("Retrospective of {quantity}", quantity=title)
        yield themed(f"retrospective_{name}", heading, drawing, caption)
