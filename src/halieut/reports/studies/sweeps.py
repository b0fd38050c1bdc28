"""The report of a sweep: response curves and heat maps."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from halieut.core.drawing import HEIGHT, WIDTH
from halieut.core.messages import _
from halieut.reports.charts import BAND
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import columns, digest
from halieut.reports.studies.columns import Measure, Varied
from halieut.reports.studies.digest import MOST_DOTS, Digest
from halieut.reports.theme import COLOURS, Chart, themed
from halieut.studies.experiments.sweeps import Sweep

_MOST_LEVELS = 40
_BINS = 12
_MOST_MAPS = 3


def _is_number(values: pd.Series) -> bool:
    return values.dtype.kind in "if"


def _levels(sweep: Sweep, values: pd.Series) -> pd.Series:
    """The values themselves if there are few, or else the middles of bins."""
    if values.nunique() <= (_MOST_LEVELS if sweep.is_grid else _BINS):
        return values
    if not _is_number(values):
        ordered = np.array(sorted(values.unique()))
        width = -(-len(ordered) // _BINS)
        return pd.Series(
            ordered[np.searchsorted(ordered, values.to_numpy()) // width * width], values.index
        )
    low, width = values.min(), (values.max() - values.min()) / _BINS
    return pd.Series(low + width * (np.minimum((values - low) // width, _BINS - 1) + 0.5))


def _curve(sweep: Sweep, varied: Varied, measure: Measure) -> Any:
    """The mean response, in a band over the other controls and the replicates."""
    control, title = varied.column, varied.title
    runs = sweep.runs[~sweep.runs["point"].isin(sweep.failures["point"])]
    alone = len(sweep._experiment.controls) == 1 and runs[control].nunique() <= MOST_DOTS
    x = (
        runs[control]
        if alone and (sweep.is_grid or sweep.scenario.replicates == 1)
        else _levels(sweep, runs[control])
    )
    rows = pd.DataFrame({"x": x, "value": runs[measure.column] / measure.scale.divisor})
    groups = rows.groupby("x", sort=not sweep.is_grid)["value"]
    summary = (
        groups.mean().to_frame().assign(low=groups.quantile(BAND[0]), high=groups.quantile(BAND[1]))
    )
    if _is_number(x):
        axis = alt.X("x:Q", title=title, scale=alt.Scale(zero=False, nice=False))
    else:
        summary = summary.rename(index=varied.write)
        axis = alt.X(
            "x:O",
            title=title,
            sort=None,
            axis=alt.Axis(labelOverlap=True, labelAngle=0, labelSeparation=6),
        )
    y = alt.Y("value:Q", title=measure.title)
    base = alt.Chart(summary.reset_index()).encode(x=axis)
    tooltip = [
        alt.Tooltip(axis.shorthand, title=title),
        alt.Tooltip("value:Q", title=measure.title, format=",.4~r"),
    ]
    line = base.mark_line(
        color=COLOURS[0], strokeWidth=2, point=len(summary) <= _MOST_LEVELS
    ).encode(y=y, tooltip=tooltip)
    band = base.mark_area(color=COLOURS[0], opacity=0.15).encode(
        y=alt.Y("low:Q", title=measure.title), y2="high:Q"
    )
    return alt.layer(band, line).properties(width=WIDTH, height=HEIGHT)


def _heat_map(sweep: Sweep, across: Varied, up: Varied, measure: Measure) -> Any:
    points, axes = sweep.points, {}
    rows = pd.DataFrame({"value": points[measure.column] / measure.scale.divisor})
    for channel, varied in (("x", across), ("y", up)):
        levels = _levels(sweep, points[varied.column])
        order = levels.unique().tolist() if sweep.is_grid else sorted(levels.unique().tolist())
        rows[channel] = levels.map({level: varied.write(level) for level in order})
        axes[channel] = list(dict.fromkeys(map(varied.write, order)))
    cells = rows.groupby(["x", "y"], sort=False)["value"].mean().dropna().reset_index()
    changes_sign = cells["value"].min() < 0 < cells["value"].max()
    scale = (
        alt.Scale(scheme="redblue", domainMid=0) if changes_sign else alt.Scale(scheme="viridis")
    )
    marks = (
        alt.Chart(cells)
        .mark_rect()
        .encode(
            x=alt.X(
                "x:O",
                title=across.title,
                sort=axes["x"],
                axis=alt.Axis(labelOverlap=True, labelAngle=0, labelSeparation=6),
            ),
            y=alt.Y(
                "y:O",
                title=up.title,
                sort=axes["y"][::-1],
                axis=alt.Axis(labelOverlap=True),
            ),
            color=alt.Color(
                "value:Q",
                title=measure.scale.unit or None,
                scale=scale,
                legend=alt.Legend(gradientLength=300),
            ),
            tooltip=[
                alt.Tooltip("x:O", title=across.title),
                alt.Tooltip("y:O", title=up.title),
                alt.Tooltip("value:Q", title=measure.title, format=",.4~r"),
            ],
        )
    )
    return marks.properties(width=WIDTH, height=HEIGHT)


def _charts(sweep: Sweep, varied: list[Varied], shown: list[Measure]) -> Iterator[Chart]:
    spread = len(varied) > 1 or sweep.scenario.replicates > 1
    caption = (
        _(
            "The line is the mean. The band holds 90% of the runs, over the other controls and"
            " any replicates."
        )
        if spread
        else ""
    )
    for row, measure in enumerate(shown if sweep.points.notna().all(axis=1).any() else (), 1):
        for index, pair in enumerate(list(combinations(varied, 2))[:_MOST_MAPS], 1):
            yield themed(f"map_{row}_{index}", measure.label, _heat_map(sweep, *pair, measure))
        for index, one in enumerate(varied, 1):
            curve = _curve(sweep, one, measure)
            yield themed(f"response_{row}_{index}", measure.label, curve, caption)


def _extremes(sweep: Sweep, varied: list[Varied], measure: Measure) -> Finding:
    points = digest.records(sweep.points.dropna())
    if not points:
        return Finding(measure.label, _("Every point had a run that failed."))
    low, high = (pick(points, key=lambda point: point[measure.column]) for pick in (min, max))
    if low[measure.column] == high[measure.column]:
        return Finding(
            measure.label,
            _("The same everywhere: {amount}.", amount=measure.scale.amount(low[measure.column])),
        )
    where = [columns.point_text(varied, point) for point in (high, low)]
    text = _(
        "Highest, {high}, with {high_point}. Lowest, {low}, with {low_point}.",
        high=measure.scale.amount(high[measure.column]),
        high_point=where[0],
        low=measure.scale.amount(low[measure.column]),
        low_point=where[1],
    )
    return Finding(measure.label, text)


def sweep_digest(sweep: Sweep) -> Digest:
    varied, shown = columns.controls(sweep), columns.measures(sweep)
    points, note = digest.cut_short(sweep.points, "points.csv")
    listing = Listing(
        _("Points"),
        [one.title for one in varied] + [one.title for one in shown],
        columns.written_rows(points, [*varied, *shown]),
        note,
        text_columns=0,
        in_terminal=len(points) <= 30,
    )
    return Digest(
        sweep.scenario.title,
        digest.subtitle(_("Sweep"), sweep),
        [_extremes(sweep, varied, measure) for measure in shown],
        [listing],
        lambda: list(_charts(sweep, varied, shown)),
        sweep.warnings,
        [sweep.scenario],
        {"points": sweep.points, "runs": sweep.runs},
        digest.answer("sweep", sweep, points=digest.records(sweep.points)),
        {"scenario": sweep.scenario},
    )
