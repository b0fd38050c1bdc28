"""Small parts that the charts of an assessment share."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from halieut.assessment.series import Series
from halieut.core.drawing import HEIGHT, INK, WIDTH
from halieut.core.messages import _
from halieut.reports.theme import COLOURS
from halieut.reports.wording import with_unit

DATA, MODEL = INK, COLOURS[0]


def rows(columns: Mapping[str, Any]) -> pd.DataFrame:
    """A chart's data, less the rows with a gap, and rounded to keep the page small."""
    table = pd.DataFrame(columns).replace([np.inf, -np.inf], np.nan).dropna()
    for name in table.select_dtypes("float"):
        table[name] = [float(f"{value:.6g}") for value in table[name]]
    return table


def layered(*layers: Any, width: int = WIDTH, height: int = HEIGHT) -> Any:
    return alt.layer(*layers).properties(width=width, height=height)


def level(value: float, axis: str = "y") -> Any:
    """A dashed line across the chart."""
    line = alt.Chart(pd.DataFrame({"at": [value]})).mark_rule(color="#566872", strokeDash=[4, 3])
    return line.encode(y="at:Q") if axis == "y" else line.encode(x="at:Q")


def tips(**titles: str) -> list[alt.Tooltip]:
    values = (alt.Tooltip(f"{name}:Q", title=text, format=",.4~r") for name, text in titles.items())
    return [alt.Tooltip("year:Q", title=_("Year"), format="d"), *values]


def path(table: pd.DataFrame, x: alt.X, y: alt.Y, x_title: str, y_title: str) -> list[Any]:
    """The years joined in order, with the first and the last named. Columns: year, x, y."""
    steps = alt.Chart(table).encode(x=x, y=y)
    ends = alt.Chart(table.iloc[[0, -1]]).encode(x=x, y=y, text=alt.Text("year:Q", format="d"))
    style: dict[str, Any] = {"dy": -12, "fontSize": 12, "fontWeight": "bold"}
    return [
        steps.mark_line(color=DATA, strokeWidth=1, opacity=0.6).encode(order="year:Q"),
        steps.mark_circle(color=DATA, size=28, opacity=1).encode(
            tooltip=tips(x=x_title, y=y_title)
        ),
        alt.Chart(table.tail(1))
        .mark_circle(color=COLOURS[3], size=110, opacity=1, stroke="white")
        .encode(x=x, y=y),
        ends.mark_text(stroke="white", strokeWidth=3, **style),
        ends.mark_text(color=DATA, **style),
    ]


def catch_title(series: Series, label: str = "") -> str:
    return with_unit(label or _("Catch"), series.catch_unit)


def effort_title(series: Series, label: str = "") -> str:
    return with_unit(label or _("Effort"), series.effort_unit)
