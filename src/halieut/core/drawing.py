"""The sizes, inks and axes that the reports' charts and a model's own drawings share."""

from typing import TYPE_CHECKING, Any, Literal

from halieut.core.calendar import DAYS, MONTH_STARTS
from halieut.core.messages import _, current_language

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

WIDTH, HEIGHT = 440, 250
INK, GREY = "#1c2b33", "#9aa8b0"
_PANELS_ACROSS = 4


def panel_layout(count: int) -> tuple[int, int, int]:
    """How many of these panels go in a row, and the width and height of each."""
    across = min(count, _PANELS_ACROSS)
    return across, min(WIDTH, 2 * WIDTH // across - 20), HEIGHT if across < 3 else 170


def year_axis(rows: "pd.DataFrame", margin: float = 0) -> "alt.X":
    import altair as alt

    first, last = int(rows["year"].min()), int(rows["year"].max())
    scale = alt.Scale(domain=[first - margin, last + margin], nice=False, zero=False)
    ticks: dict[str, Any] = (
        {"values": list(range(first, last + 1))} if last - first < 6 else {"tickMinStep": 1}
    )
    return alt.X("year:Q", title=_("Year"), scale=scale, axis=alt.Axis(format="d", **ticks))


def month_axis(
    origin: float = 0, names: Literal["abbreviated", "narrow"] = "abbreviated"
) -> "alt.X":
    """For a column `day`, counted from the day of the year `origin`."""
    import altair as alt
    from babel.dates import get_month_names

    starts = ((MONTH_STARTS - origin) % DAYS).round(2).tolist()
    months = list(get_month_names(names, locale=current_language()).values())
    axis = alt.Axis(
        values=sorted(starts),
        labelExpr=f"{months}[indexof({starts}, datum.value)]",
        labelAlign="left",
        labelFontSize=11,
        labelFlush=False,
        labelOverlap=False,
    )
    return alt.X("day:Q", title=None, axis=axis, scale=alt.Scale(domain=[0, DAYS], nice=False))
