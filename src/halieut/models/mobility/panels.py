"""The four panels of Brochier and Bah's figure 4, for one option at a time."""

from typing import Any

from halieut.core.drawing import INK, year_axis
from halieut.core.messages import N_, _
from halieut.core.views import Drawing, Easel
from halieut.models.mobility.maps import MOST_OPTIONS, with_option_menu

_MOST_ZONES = 12
_MOST_POINTS = 200  # of a line
_SECOND = "#d55e00"


def _rows(easel: Easel, output: str, by: tuple[str, ...] = ()) -> tuple[Any, str]:
    values = easel.result.yearly(output, by)[:MOST_OPTIONS].mean("replicate")
    every = -(-values.sizes["year"] // _MOST_POINTS)
    return easel.table(values.isel(year=slice((values.sizes["year"] - 1) % every, None, every)))


def _lines(rows: Any, title: str, **axis: Any) -> Any:
    import altair as alt

    return (
        alt.Chart(rows)
        .transform_filter("datum.variant == option")
        .mark_line(strokeWidth=2, point=rows["year"].nunique() == 1)
        .encode(
            x=year_axis(rows),
            y=alt.Y("value:Q", title=title, axis=alt.Axis(**axis)),
            tooltip=[
                alt.Tooltip("year:Q", title=_("Year"), format="d"),
                alt.Tooltip("value:Q", title=title, format=",.4~r"),
            ],
        )
    )


def _by_zone(easel: Easel, output: str) -> Any:
    if easel.result.data.sizes["zone"] > _MOST_ZONES:
        return _lines(*_rows(easel, output))
    return _lines(*_rows(easel, output, ("zone",))).encode(color=easel.colour("zone"))


def _pair(first: Any, second: Any, names: list[str]) -> Any:
    import altair as alt

    scale = alt.Scale(domain=names, range=[INK, _SECOND])
    colour = alt.Color("series:N", scale=scale, title=None)
    lines = [
        chart.properties(data=chart.data.assign(series=name)).encode(color=colour)
        for chart, name in zip((first, second), names, strict=True)
    ]
    return alt.layer(*lines)


def draw_panels(easel: Easel) -> Any:
    import altair as alt

    if not easel.result.data.sizes["year"]:
        return None
    catch, demand = (_lines(_rows(easel, name)[0], _("t a year")) for name in ("catch", "demand"))
    profit = _lines(*_rows(easel, "profit"))
    price = _lines(*_rows(easel, "price"), titleColor=_SECOND, labelColor=_SECOND)
    panels = {
        _("Trips by zone"): _by_zone(easel, "effort"),
        _("Biomass by zone"): _by_zone(easel, "biomass"),
        _("Catch against demand"): _pair(catch, demand, [_("Catch"), _("Demand")]),
        _("Profit and price"): _pair(profit, price, [_("Profit"), _("Price")]).resolve_scale(
            y="independent"
        ),
    }
    titled = [
        panel.properties(
            title=alt.Title(title, fontSize=13, frame="group", offset=10), width=430, height=210
        )
        for title, panel in panels.items()
    ]
    chart = alt.concat(*titled, columns=2, spacing=28).resolve_scale(color="independent")
    return with_option_menu(chart, easel)


PANELS = Drawing("four_panels", N_("Trips, stocks and the market"), draw_panels)
