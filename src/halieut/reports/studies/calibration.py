"""The report of a calibration."""

from collections.abc import Iterator
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from halieut.core.drawing import INK, WIDTH
from halieut.core.messages import N_, _, number, percent
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import digest
from halieut.reports.studies.digest import Digest
from halieut.reports.theme import COLOURS, Chart, themed
from halieut.reports.wording import scale_for, value_text, with_unit
from halieut.studies.calibration.fitting import Calibration

_PERIODS = {"fitted": N_("fitted"), "held_out": N_("held out")}
_MOST_PANELS = 60
_MOST_POINTS = 40_000


def _series_chart(calibration: Calibration, output: str, fit: pd.DataFrame) -> Any:
    scenario = calibration.scenario
    declared = scenario._model.results[output]
    scale = scale_for(declared, fit["observed"], scenario.currency)
    names = {
        name: ", ".join(map(scenario._label, name.split(".")[1:])) or _("total")
        for name in fit["series"].unique()
    }
    within = ((fit["step"] - 0.5) / scenario._calendar.steps_per_year).fillna(0)
    yearly = np.where(
        fit["step"].isna() & bool(fit["step"].notna().any()), f" ({_('by year')})", ""
    )
    short = np.vectorize(lambda value: float(f"{value / scale.divisor:.4g}"))
    # Short names keep the page small: a survey has tens of thousands of rows.
    rows = pd.DataFrame(
        {
            "s": fit["series"].map(names) + yearly,
            "t": (fit["year"] + within).round(3),
            "o": short(fit["observed"]),
            "m": short(fit["model"]),
            "h": (fit["period"] == "held_out").astype(int),
        }
    )
    title, across = with_unit(_(declared.label), scale.unit), min(rows["s"].nunique(), 3)
    base = alt.Chart().encode(
        x=alt.X(
            "t:Q",
            title=None,
            scale=alt.Scale(zero=False, nice=False),
            axis=alt.Axis(format="d", tickMinStep=1, tickCount=5),
        )
    )
    colour = alt.Color(
        "h:N", legend=None, scale=alt.Scale(domain=[0, 1], range=[COLOURS[0], COLOURS[3]])
    )
    size = 30 if len(rows) < 100 * rows["s"].nunique() else 7
    y_title = scale.unit or None if across > 1 else title
    panel = alt.layer(
        base.mark_circle(size=size, opacity=0.65).encode(
            y=alt.Y("o:Q", title=y_title), color=colour
        ),
        base.mark_line(color=INK, strokeWidth=1.2).encode(y=alt.Y("m:Q", title=y_title)),
        data=rows,
    )
    if across == 1:
        return panel.properties(width=WIDTH, height=220)
    panels = panel.properties(width=2 * WIDTH // across - 20, height=120).facet(
        alt.Facet("s:N", title=None, sort=list(rows["s"].unique())), columns=across
    )
    return panels.resolve_scale(y="independent").resolve_axis(x="independent")


def _charts(calibration: Calibration) -> Iterator[Chart]:
    for output, fit in calibration.fit.groupby("output", sort=False):
        sizes = fit.groupby("series", sort=False).size()
        drawn = sizes.index[:_MOST_PANELS][
            (sizes.cumsum().shift(fill_value=0) < _MOST_POINTS)[:_MOST_PANELS]
        ]
        caption = _("Dots are observed, and the line is the model.")
        if (fit["period"] == "held_out").any():
            caption += " " + _("Orange dots were held out.")
        if len(drawn) < len(sizes):
            caption += " " + _(
                "The first {count} series are drawn; fit.csv has them all.", count=len(drawn)
            )
        drawing = _series_chart(calibration, str(output), fit[fit["series"].isin(drawn)])
        yield themed(
            f"fit_{output}",
            _(calibration.scenario._model.results[str(output)].label),
            drawing,
            caption,
        )


def _findings(calibration: Calibration) -> Iterator[Finding]:
    declared, skill = calibration.scenario._model.results, calibration.skill
    text = _(
        "Parameters: {count}. Observations: {values}. Weighted sum of squares: {misfit}.",
        count=len(calibration.parameters),
        values=number(int((calibration.fit["period"] == "fitted").sum())),
        misfit=number(calibration.misfit, 4),
    )
    yield Finding(_("Converged") if calibration.converged else _("Not converged"), text)
    held_out = digest.records(skill[skill["period"] == "held_out"])
    for row in held_out:
        simplest = min(row["seasonal_mean"], row["overall_mean"])
        if row["model"] < simplest:
            text = _(
                "On the years held out, the model errs {share} less than the better of two simple"
                " means.",
                share=percent(1 - row["model"] / simplest),
            )
        else:
            text = _(
                "On the years held out, the model shows no skill: a simple mean of past years"
                " does as well or better."
            )
        yield Finding(_(declared[row["output"]].label), text)
    if not held_out:
        yield Finding(
            _("Skill"),
            _("Not tested. Hold out the last years to see whether the model can forecast."),
        )


def _listings(calibration: Calibration) -> Iterator[Listing]:
    declared, parameters = (
        calibration.scenario._model.results,
        digest.records(calibration.parameters.reset_index()),
    )
    rows = [
        [
            row["name"] + " *" * row["on_bound"],
            *(number(row[key]) for key in ("start", "estimate")),
            number(row["standard_error"], 2),
            _("{low} to {high}", low=number(row["low"]), high=number(row["high"]))
            if np.isfinite(row["scale_error"])
            else "–",
        ]
        for row in parameters
    ]
    note = _("Standard errors assume independent residuals, so on real data they are optimistic.")
    note += f" * {_('on a bound')}." * bool(calibration.parameters["on_bound"].any())
    yield Listing(
        _("Parameters"),
        [_("Parameter"), _("Start"), _("Estimate"), _("Standard error"), _("95% interval")],
        rows,
        note,
        in_terminal=len(rows) <= 30,
    )
    rows = [
        [
            _(declared[row["output"]].label),
            _(_PERIODS[row["period"]]),
            number(row["values"]),
            *(number(row[key], decimals=2) for key in ("model", "seasonal_mean", "overall_mean")),
        ]
        for row in digest.records(calibration.skill)
    ]
    note = _("Root mean square errors, in standard deviations of each series. Lower is better.")
    yield Listing(
        _("Skill"),
        [_("Output"), _("Years"), _("Values"), _("Model"), _("Seasonal mean"), _("Overall mean")],
        rows,
        note,
        text_columns=2,
    )
    fit = calibration.fit.assign(square=calibration.fit["residual"] ** 2).groupby(
        ["series", "period"], sort=False
    )
    table = fit.agg(
        count=("square", "size"), square=("square", "mean"), bias=("residual", "mean")
    ).reset_index()
    table, more = digest.cut_short(table, "fit.csv")
    rows = [
        [
            row["series"],
            _(_PERIODS[row["period"]]),
            number(row["count"]),
            number(row["square"] ** 0.5, decimals=2),
            number(row["bias"], decimals=2, signed=True),
        ]
        for row in digest.records(table)
    ]
    yield Listing(
        _("Fit of each series"),
        [_("Series"), _("Years"), _("Values"), _("Error"), _("Bias")],
        rows,
        f"{note} {more}".strip(),
        text_columns=2,
        in_terminal=False,
    )
    rows = [
        [
            str(row["start"]),
            number(row["misfit"], 5),
            value_text(row["converged"]),
            number(row["runs"]),
            number(row["failures"]),
        ]
        for row in digest.records(calibration.starts.reset_index())
    ]
    yield Listing(
        _("Starts"),
        ["", _("Weighted sum of squares"), _("Converged"), _("Runs"), _("Failed runs")],
        rows,
        in_terminal=False,
    )


def calibration_digest(calibration: Calibration) -> Digest:
    scenario = calibration.scenario
    tables = {
        "parameters": calibration.parameters.reset_index(),
        "skill": calibration.skill,
        "starts": calibration.starts.reset_index(),
    }
    keys = ("converged", "misfit", "method", "null_directions", "confounded", "warnings")
    answer = {"study": "calibrate", "model": scenario.model} | {
        key: getattr(calibration, key) for key in keys
    }
    return Digest(
        scenario.title,
        f"{_('Calibration')} · {scenario._label(scenario.name)}",
        list(_findings(calibration)),
        list(_listings(calibration)),
        lambda: list(_charts(calibration)),
        calibration.warnings,
        [scenario],
        tables | {"fit": calibration.fit},
        answer | {name: digest.records(table) for name, table in tables.items()},
        {"scenario": scenario},
    )
