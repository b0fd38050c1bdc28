"""Draw the views that a model declares."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd
import xarray as xr

from halieut.core.calendar import DAYS
from halieut.core.dataset import total
from halieut.core.drawing import HEIGHT, INK, WIDTH, month_axis, panel_layout, year_axis
from halieut.core.messages import _
from halieut.core.result import Result
from halieut.core.views import Drawing, Season, Split, Trend, View
from halieut.reports.theme import Chart, colours, drawing_quickly, themed
from halieut.reports.wording import option_labels, scale_for, shows_something, with_unit

BAND = (0.05, 0.95)


class Easel:
    """The labels, units and colours of one result's charts."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self._scenario = result.scenario
        self._options = option_labels(result.scenario)

    def label(self, dim: str, name: object) -> str:
        if dim == "variant":
            return self._options[str(name)]
        if dim in self._scenario._model.worded_dimensions:
            return _(str(name))
        return self._scenario._label(str(name))

    def table(self, values: xr.DataArray) -> tuple[pd.DataFrame, str]:
        output = self._scenario._model.results[str(values.name)]
        scale = scale_for(output, values.values, self._scenario.currency)
        rows = (values / scale.divisor).to_dataframe("value").dropna().reset_index()
        rows["value"] = [float(f"{value:.6g}") for value in rows["value"]]  # keeps the page small
        for dim in map(str, values.dims):
            if values[dim].dtype.kind in "OUT":
                rows[dim] = rows[dim].map({n: self.label(dim, n) for n in values[dim].values})
        return rows, with_unit(_(output.label), scale.unit)

    def colour(
        self, dim: str, names: Sequence[object] | None = None, drawn: list[str] | None = None
    ) -> alt.Color:
        """`drawn` are the labels to list in the legend, if not all. Colours stay the same."""
        known = self.result.data[dim].values if names is None else names
        labels = list(dict.fromkeys(self.label(dim, name) for name in known))
        palette = [INK, *colours(len(labels) - 1)] if dim == "variant" else colours(len(labels))
        scale = alt.Scale(domain=labels, range=palette)
        across = max(1, min(5, WIDTH // (7 * max(map(len, labels)) + 25)))
        legend = alt.Legend(columns=across, title=None, symbolOpacity=1, values=drawn or labels)
        title = _("Option") if dim == "variant" else _(self._scenario._model.dimensions[dim])
        return alt.Color(
            f"{dim}:N", scale=scale, legend=legend if len(labels) > 1 else None, title=title
        )


def _with_bands(easel: Easel, values: xr.DataArray) -> tuple[pd.DataFrame, str]:
    """The mean over replicates as `value`, and if there are several, `low` and `high`."""
    rows, title = easel.table(values)
    by_run = rows.groupby([dim for dim in rows if dim not in ("replicate", "value")], sort=False)[
        "value"
    ]
    summary = by_run.mean().to_frame()
    if values.sizes["replicate"] > 1:
        summary = summary.assign(low=by_run.quantile(BAND[0]), high=by_run.quantile(BAND[1]))
    return summary.reset_index(), title


def _lines(easel: Easel, rows: pd.DataFrame, x: alt.X, title: str, tips: list[alt.Tooltip]) -> Any:
    chosen = alt.selection_point(name="option", fields=["variant"], bind="legend")
    colour = easel.colour("variant", drawn=list(rows["variant"].unique()))
    base = alt.Chart().encode(x=x, color=colour)
    layers = [
        base.mark_line(strokeWidth=2, point=len(rows) == rows["variant"].nunique())
        .encode(
            y=alt.Y("value:Q", title=title),
            opacity=alt.when(chosen).then(alt.value(1)).otherwise(alt.value(0.12)),
        )
        .add_params(chosen)
    ]
    if "low" in rows:
        layers.insert(
            0, base.mark_area(opacity=0.13).encode(y=alt.Y("low:Q", title=title), y2="high:Q")
        )
    if tips:
        tooltip = [alt.Tooltip("variant:N", title=_("Option")), *tips, _value_tip(title)]
        layers.append(base.mark_circle(size=150, opacity=0).encode(y="value:Q", tooltip=tooltip))
    return alt.layer(*layers, data=rows).properties(width=WIDTH, height=HEIGHT)


def _value_tip(title: str) -> alt.Tooltip:
    return alt.Tooltip("value:Q", title=title, format=",.4~r")


def _trend(easel: Easel, output: str) -> Any:
    rows, title = _with_bands(easel, easel.result.yearly(output))
    return _lines(easel, rows, year_axis(rows), title, [alt.Tooltip("year:Q", title=_("Year"))])


def _season(easel: Easel, output: str, year: int) -> Any:
    values = easel.result.data[output].sel(year=year, drop=True)
    rows, title = _with_bands(easel, total(values, ("variant", "replicate", "step")))
    calendars = {
        easel.label("variant", o.name): o._calendar for o in easel.result.scenario._options
    }
    steps = rows["variant"].map({name: c.steps_per_year for name, c in calendars.items()})
    offset = rows["variant"].map({name: c.first_step for name, c in calendars.items()})
    rows["day"] = (((rows.pop("step") - 0.5 + offset) % steps) / steps * DAYS).round(1)
    return _lines(easel, rows, month_axis(), title, [])


def _split(easel: Easel, view: Split) -> Any:
    values = easel.result.yearly(view.output, by=view.by).mean("replicate")
    rows, title = easel.table(values)
    across, width, height = panel_layout(values.sizes["variant"])
    bar = max(0.8 * width / values.sizes["year"], 1)
    marks = (
        alt.Chart(rows).mark_bar(size=bar)
        if view.stacked
        else alt.Chart(rows).mark_line(strokeWidth=2)
    )
    tooltip = [
        easel.colour(view.by).shorthand,
        alt.Tooltip("year:Q", title=_("Year")),
        _value_tip(title),
    ]
    panel = marks.encode(
        x=year_axis(rows, margin=0.5),
        y=alt.Y("value:Q", title=title),
        color=easel.colour(view.by),
        tooltip=tooltip,
    ).properties(width=width, height=height)
    if across == 1:
        return panel
    order = [easel.label("variant", name) for name in values["variant"].values]
    return panel.facet(alt.Facet("variant:N", title=None, sort=order), columns=across)


def chart_of(easel: Easel, view: View) -> Chart | None:
    if isinstance(view, Drawing):
        drawing = view.draw(easel)
        caption = view.caption and _(view.caption)
        return None if drawing is None else themed(view.name, _(view.title), drawing, caption)
    result, model = easel.result, easel.result.scenario._model
    if view.output not in result.data or not shows_something(result, view.output):
        return None
    label = _(model.results[view.output].label)
    match view:
        case Trend():
            return themed(view.output, label, _trend(easel, view.output))
        case Season() if "step" in result.data[view.output].dims:
            year = int(result.annual.groupby("variant")["year"].max().min())
            title = _("{quantity} through year {year}", quantity=label, year=year)
            return themed(
                f"{view.output}_through_the_year", title, _season(easel, view.output, year)
            )
        case Split():
            if view.output.endswith(f"_by_{view.by}"):
                return themed(view.output, label, _split(easel, view))
            title = _(
                "{quantity} by {dimension}",
                quantity=label,
                dimension=_(model.dimensions[view.by]).lower(),
            )
            return themed(f"{view.output}_by_{view.by}", title, _split(easel, view))
    return None


def _quotas(easel: Easel) -> Chart:
    """Those that harvest rules set."""
    quotas = easel.result.data["quota"].sum("policy", min_count=1).rename("catch")
    rows, _title = _with_bands(easel, quotas)
    tips = [alt.Tooltip("year:Q", title=_("Year"))]
    return themed(
        "quota", _("Quota"), _lines(easel, rows, year_axis(rows), with_unit(_("Quota"), "t"), tips)
    )


def charts_of(result: Result) -> list[Chart]:
    easel = Easel(result)
    with drawing_quickly():
        charts = [
            chart for view in result.scenario._model.views if (chart := chart_of(easel, view))
        ]
        has_quotas = "quota" in result.data and result.data["quota"].notnull().any()
        return [_quotas(easel), *charts] if has_quotas else charts
