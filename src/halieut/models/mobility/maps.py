"""Where the fish and the fishers are: a map with a time slider, and a picture by site and time.

Both work on a run under way. Their data are packed as a list of values for each site, and thinned
to a budget, so that the report of a thousand sites stays small.
"""

import json
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.drawing import GREY, INK
from halieut.core.messages import N_, _
from halieut.core.scenario import Scenario
from halieut.core.views import Drawing, Easel
from halieut.models.mobility.geography import linked_pairs
from halieut.models.mobility.parameters import MobilityParameters

MOST_OPTIONS = 12
_MAP_VALUES = 40_000
_MAP_SIZE = 380
_MOST_LINKS = 400  # more would hide the sites
_MOST_ZONES = 12
_LETTER, _LINE, _LONGEST_NAME = 7.5, 15, 130  # pixels
_BANDS, _COLUMNS, _CELLS = 40, 450, 15_000  # the most, with cells over all options
_FISH, _FISHERS = ["#f3f8ee", "#7fc6bc", "#0b4f6c"], ["#fdf7ea", "#e69f00", "#7a2500"]


class _Frames(NamedTuple):
    """Biomass and fishers by [option, time, site], with NaN where an option has none."""

    biomass: Floats
    fishers: Floats
    years: list[int]
    steps: list[int]  # empty if a time is a whole year


def shown_options(easel: Easel) -> tuple[Scenario, ...]:
    return easel.result.scenario._options[:MOST_OPTIONS]


def with_option_menu(chart: Any, easel: Easel) -> Any:
    """Add the parameter `option`, an option's label, with a menu if there is a choice."""
    import altair as alt

    labels = [easel.label("variant", option.name) for option in shown_options(easel)]
    menu = alt.binding_select(options=labels, name=_("Option") + " ")
    bind = menu if len(labels) > 1 else alt.Undefined
    return chart.add_params(alt.param(name="option", value=labels[0], bind=bind))


def _frames(easel: Easel, most_steps: int) -> _Frames:
    """By step if there are few enough steps, else by year. Means over replicates."""
    result, options = easel.result, shown_options(easel)
    sizes = result.data["biomass_by_site"].sizes
    by_step = (
        "step" in sizes
        and sizes["year"] * sizes["step"] <= most_steps
        and all(option._calendar.steps_per_year == sizes["step"] for option in options)
    )
    biomass, fishers = (
        (result.data[name] if by_step else result.yearly(name, by="site"))[: len(options)]
        .mean("replicate")
        .values.reshape(len(options), -1, sizes["site"])
        for name in ("biomass_by_site", "fishers_by_site")
    )
    count = int(np.isfinite(biomass).any(axis=(0, 2)).sum())
    each = sizes["step"] if by_step else 1
    years = np.repeat(result.data["year"].values, each)[:count].tolist()
    steps = [time % each + 1 for time in range(count)] if by_step else []
    return _Frames(biomass[:, :count], fishers[:, :count], years, steps)


def _packed(values: Floats) -> list[float | None]:
    rounded = [float(f"{value:.3g}") for value in values]
    return [None if math.isnan(v) else int(v) if v.is_integer() else v for v in rounded]


def _chart_of(rows: list[dict[str, Any]]) -> Any:
    """The rows go as one JSON text: Altair would copy every number of them at every call."""
    import altair as alt

    text = json.dumps(rows, separators=(",", ":"), ensure_ascii=False)
    return alt.Chart(alt.InlineData(values=text, format=alt.JsonDataFormat(type="json")))


def _parameters(option: Scenario) -> MobilityParameters:
    parameters = option._parameters
    assert isinstance(parameters, MobilityParameters)
    return parameters


def _pixels(p: MobilityParameters) -> Floats:
    """[site, x and y], to scale. Sites with no coordinates wind down the page in their order."""
    if p.sites[0].longitude is None:
        across = math.ceil(math.sqrt(len(p.sites)))
        row, place = np.divmod(np.arange(len(p.sites)), across)
        points = np.column_stack([np.where(row % 2, across - 1 - place, place), row])
    else:
        east, north = np.array([(site.longitude, site.latitude) for site in p.sites]).T
        east = (east - east[0] + 180) % 360  # keeps together a sea that spans the date line
        points = np.column_stack([east * math.cos(math.radians(north.mean())), -north])
    points = points - (points.max(axis=0) + points.min(axis=0)) / 2
    scaled: Floats = points * 0.42 * _MAP_SIZE / (np.abs(points).max() or 1) + _MAP_SIZE / 2
    return scaled.round(1)


def _open_zones(option: Scenario, frames: _Frames, time: int) -> list[str] | None:
    """At a frame's end. The last frame of a paused run already shows the change just made."""
    each = option._calendar.steps_per_year
    end = (frames.years[time] - option.first_year) * each + (
        frames.steps[time] if frames.steps else each
    )
    end += time == len(frames.years) - 1
    parameters: Any = next(p for first, p in reversed(option._phases) if first < end)
    zones: list[str] | None = parameters.open_zones
    return zones


def _dot_area(sites: int) -> float:
    return min(400, 850 / math.sqrt(sites))


def _zone_names(pixels: Floats, zones: list[str], closed: set[str]) -> Iterator[dict[str, Any]]:
    """Each zone, and where its name begins: beside, above or below its sites.

    A name that would cover a site or another name is left out, as is that of a zone whose sites
    are scattered among others. Each site's tooltip still gives its zone. A zone that is ever
    `closed` needs a second line.
    """
    gap = 1.3 * math.sqrt(_dot_area(len(pixels)))
    taken = np.hstack([pixels - gap / 2, pixels + gap / 2])  # left, top, right, bottom
    for zone in dict.fromkeys(zones):
        own = pixels[np.equal(zones, zone)]
        low, high, (x, y) = own.min(axis=0), own.max(axis=0), own.mean(axis=0)
        if ((low <= pixels) & (pixels <= high)).all(axis=1).sum() > 2 * len(own):
            continue
        lines = [zone, _("closed to fishing")] if zone in closed else [zone]
        width, off = min(_LETTER * max(map(len, lines)), _LONGEST_NAME), np.abs(own[:, 1] - y)
        more = _LINE * (len(lines) - 1)
        spots = [(own[off <= off.min() + 50, 0].max() + gap, y)]
        for away in (gap + _LINE / 2, gap + 2 * _LINE):
            levels = low[1] - away - more, high[1] + away
            spots += [(max(x - width / 2, 0), level) for level in levels]
        for left, level in spots:
            box = np.array([left, level - _LINE / 2, left + width, level + _LINE / 2 + more])
            if not ((taken[:, :2] < box[2:]) & (box[:2] < taken[:, 2:])).all(axis=1).any():
                taken = np.vstack([taken, box])
                yield {"zone": zone, "x": round(left), "y": round(level), "end": round(box[2])}
                break


def _map_rows(easel: Easel, frames: _Frames, times: Any) -> dict[str, list[dict[str, Any]]]:
    place = {name: index for index, name in enumerate(easel.result.data["site"].values)}
    rows: dict[str, list[dict[str, Any]]] = {"sites": [], "links": [], "zones": []}
    for option, biomass, fishers in zip(shown_options(easel), *frames[:2], strict=True):
        p, label = _parameters(option), easel.label("variant", option.name)
        pixels = _pixels(p)
        zones = [easel.label("zone", site.zone) for site in p.sites]
        for site, zone, (x, y) in zip(p.sites, zones, pixels.tolist(), strict=True):
            rows["sites"].append(
                {
                    "option": label,
                    "site": easel.label("site", site.name),
                    "zone": zone,
                    "x": x,
                    "y": y,
                    "B": _packed(biomass[times, place[site.name]]),
                    "N": _packed(fishers[times, place[site.name]]),
                }
            )
        if len(pairs := linked_pairs(p)) <= _MOST_LINKS:
            for ends in pairs:
                (x, y), (x2, y2) = pixels[list(ends)].tolist()
                rows["links"].append({"option": label, "x": x, "y": y, "x2": x2, "y2": y2})
        open_zones = [_open_zones(option, frames, time) for time in times]
        states = {
            easel.label("zone", zone): [int(own is None or zone in own) for own in open_zones]
            for zone in p.zones
        }
        closed = {zone for zone, is_open in states.items() if not all(is_open)}
        for spot in _zone_names(pixels, zones, closed) if len(states) <= _MOST_ZONES else ():
            rows["zones"].append(spot | {"option": label, "open": states[spot["zone"]]})
    return rows


def draw_map(easel: Easel) -> Any:
    import altair as alt

    sites = easel.result.data.sizes["site"]
    most = max(_MAP_VALUES // (sites * len(shown_options(easel))), 2)
    frames = _frames(easel, min(most, 1500))
    if not frames.years:
        return None
    count = len(frames.years)
    times = np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))
    captions = [
        _("Year {year}, step {step}", year=frames.years[time], step=frames.steps[time])
        if frames.steps
        else _("Year {year}", year=frames.years[time])
        for time in times
    ]
    rows = _map_rows(easel, frames, times)

    def layer(name: str) -> Any:
        chart = _chart_of(rows[name]).transform_filter("datum.option == option")
        return chart.encode(x=alt.X("x:Q", scale=None), y=alt.Y("y:Q", scale=None))

    biomass_title = _("Biomass") + " (t)"
    dot = _dot_area(sites)
    now = (
        layer("sites")
        .transform_calculate(biomass="datum.B[time - 1]", fishers="datum.N[time - 1]")
        .transform_filter("isValid(datum.biomass)")
        .encode(
            tooltip=[
                alt.Tooltip("site:N", title=_("Site")),
                alt.Tooltip("zone:N", title=_("Zone")),
                alt.Tooltip("biomass:Q", title=biomass_title, format=",~r"),
                alt.Tooltip("fishers:Q", title=_("Fishers"), format=",~r"),
            ]
        )
    )
    # A rare crowd should not shrink every other ring to nothing.
    crowds = frames.fishers[:, times][frames.fishers[:, times] > 0]
    crowd = float(np.quantile(crowds, 0.98)) if crowds.size else 1.0
    colour = alt.Scale(domain=[0, float(np.nanmax(frames.biomass)) or 1], range=_FISH)
    size = alt.Scale(
        domain=[1, max(crowd, 2)], range=[1.4 * dot, 4.5 * dot], zero=False
    )  # always wider than the dot
    edge = max([_MAP_SIZE, *(row["end"] for row in rows["zones"])])  # the legends come after
    side: dict[str, Any] = {
        "orient": "right",
        "format": ",~r",
        "tickCount": 4,
        "offset": edge - _MAP_SIZE + 18,
    }
    ring = {"stroke": "#d55e00", "strokeWidth": 2 if sites <= 200 else 0.7}
    closed = json.dumps(_("closed to fishing"))
    layers = [
        layer("links").mark_rule(color=GREY).encode(x2="x2:Q", y2="y2:Q"),
        now.mark_circle(size=dot, opacity=1, stroke=GREY, strokeWidth=0.5).encode(
            color=alt.Color(
                "biomass:Q",
                scale=colour,
                legend=alt.Legend(title=biomass_title, gradientLength=110, **side),
            )
        ),
        now.transform_filter("datum.fishers > 0")
        .mark_point(opacity=0.9, **ring)
        .encode(
            size=alt.Size("fishers:Q", scale=size, legend=alt.Legend(title=_("Fishers"), **side))
        ),
        layer("zones")
        .transform_calculate(text=f"[datum.zone, datum.open[time - 1] ? '' : {closed}]")
        .mark_text(align="left", fontSize=13, limit=_LONGEST_NAME)
        .encode(
            text="text:N",
            fill=alt.when("datum.open[time - 1]")
            .then(alt.value(INK))
            .otherwise(alt.value("#a3352b")),
        ),
        _chart_of([{"captions": captions}])
        .transform_calculate(caption="datum.captions[time - 1]")
        .mark_text(x=0, y=0, align="left", baseline="top", fontSize=14, fontWeight="bold")
        .encode(text="caption:N"),
    ]
    slider = alt.binding_range(min=1, max=len(times), step=1, name=_("Time") + " ")
    chart = alt.layer(*layers).properties(width=_MAP_SIZE, height=_MAP_SIZE)
    time = alt.param(name="time", value=len(times), bind=slider)
    return with_option_menu(chart, easel).add_params(time)


def _block_means(values: Floats, starts: Any, axis: int) -> Floats:
    known = np.add.reduceat(np.isfinite(values).astype(np.float64), starts, axis)
    totals = np.add.reduceat(np.nan_to_num(values), starts, axis)
    means: Floats = totals / np.where(known > 0, known, np.nan)
    return means


def draw_sites_through_time(easel: Easel) -> Any:
    import altair as alt

    names = [easel.label("site", name) for name in easel.result.data["site"].values]
    rows_drawn = min(len(names), _BANDS) * max(len(shown_options(easel)), 3)
    most = min(_CELLS // rows_drawn, _COLUMNS)
    frames = _frames(easel, most)
    if not frames.years:
        return None
    per_band, per_column = -(-len(names) // _BANDS), -(-len(frames.years) // most)
    bands, columns = range(0, len(names), per_band), range(0, len(frames.years), per_column)
    labels = [
        " – ".join(dict.fromkeys((names[first], names[first : first + per_band][-1])))
        for first in bands
    ]
    length = 1 / easel.result.data.sizes["step"] if frames.steps else 1
    first, end = frames.years[0], frames.years[0] + len(frames.years) * length
    options = [easel.label("variant", option.name) for option in shown_options(easel)]

    def picture(values: Floats, title: str, colours: list[str], has_names: bool) -> Any:
        means = _block_means(_block_means(values, columns, 1), bands, 2)
        rows = [
            {"option": option, "site": label, "value": _packed(series), "column": [*columns]}
            for option, own in zip(options, means, strict=True)
            for label, series in zip(labels, own.T, strict=True)
        ]
        ticks = alt.Axis(format="d", tickMinStep=1, tickCount=8)
        scale = alt.Scale(domain=[0, float(np.nanmax(means)) or 1], range=colours)
        return (
            _chart_of(rows)
            .transform_filter("datum.option == option")
            .transform_flatten(["value", "column"])
            .transform_filter("isValid(datum.value)")
            .transform_calculate(
                start=f"{first} + datum.column * {length}",
                end=f"min({first} + (datum.column + {per_column}) * {length}, {end})",
                year=f"floor({first} + (datum.column + 0.5) * {length})",
            )
            .mark_rect(x2Offset=0.6)  # an overlap hides the seams
            .encode(
                x=alt.X(
                    "start:Q",
                    title=_("Year"),
                    axis=ticks,
                    scale=alt.Scale(domain=[first, end], nice=False, zero=False),
                ),
                x2="end:Q",
                y=alt.Y(
                    "site:N",
                    scale=alt.Scale(domain=labels),
                    axis=alt.Axis(title=None, labelFontSize=11) if has_names else None,
                ),
                fill=alt.Fill("value:Q", scale=scale, legend=alt.Legend(title=title, format=",~r")),
                tooltip=[
                    alt.Tooltip("site:N", title=_("Site")),
                    alt.Tooltip("year:Q", title=_("Year"), format="d"),
                    alt.Tooltip("value:Q", title=title, format=",~r"),
                ],
            )
            .properties(width=450, height=len(labels) * min(max(280 // len(labels), 14), 24))
        )

    chart = alt.hconcat(
        picture(frames.biomass, _("Biomass") + " (t)", _FISH, has_names=True),
        picture(frames.fishers, _("Fishers"), _FISHERS, has_names=False),
    ).resolve_scale(fill="independent")
    return with_option_menu(chart, easel)


MAP = Drawing(
    "map",
    N_("Fish and fishers by site"),
    draw_map,
    N_(
        "Move the slider to go through time. Sites with no coordinates are drawn in the order of"
        " their table."
    ),
)
SITES_THROUGH_TIME = Drawing(
    "sites_through_time",
    N_("Sites through time"),
    draw_sites_through_time,
    N_("Each cell is the mean for a site. Where sites or years are many, neighbours share a cell."),
)
