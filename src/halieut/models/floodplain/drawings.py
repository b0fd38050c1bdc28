"""The charts of the floodplain report."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.calendar import DAYS
from halieut.core.drawing import month_axis, panel_layout, year_axis
from halieut.core.messages import N_, _
from halieut.core.views import Drawing, Easel, Split, Trend
from halieut.models.floodplain.species import WEEKS

if TYPE_CHECKING:
    import pandas as pd

_GREY, _BLUE = "#6b7a83", "#0072b2"


def _panels(easel: Easel, chart: Any, rows: "pd.DataFrame", dim: str = "variant") -> Any:
    """One chart, or a panel for each label that the rows have along a dimension."""
    import altair as alt

    labels = (easel.label(dim, name) for name in easel.result.data[dim].values)
    order = [label for label in labels if label in set(rows[dim])]
    across, width, height = panel_layout(len(order))
    panel = alt.layer(chart, data=rows).properties(width=width, height=height)
    if across == 1:
        is_one_of_several = easel.result.data.sizes[dim] > 1
        heading = alt.Title(order[0], anchor="middle", fontSize=12)
        return panel.properties(title=heading) if is_one_of_several else panel
    return panel.facet(alt.Facet(f"{dim}:N", title=None, sort=order), columns=across)


def _cycle(output: str, easel: Easel) -> Any:
    """An output through the first year, by habitat."""
    import altair as alt

    values = easel.result.data[output]
    if "step" not in values.dims:
        return None
    rows, title = easel.table(values.isel(year=0, drop=True).mean("replicate"))
    options = easel.result.scenario._options
    starts = {easel.label("variant", one.name): one._calendar.first_step for one in options}
    # The axis follows the baseline's year, so that the lines do not jump on 1 January.
    origin = options[0]._calendar.first_step
    weeks = (rows.pop("step") - 0.5 + rows["variant"].map(starts) - origin) % WEEKS
    rows["day"] = (weeks * DAYS / WEEKS).round(1)
    x = month_axis(origin * DAYS / WEEKS, "abbreviated" if len(options) < 3 else "narrow")
    lines = alt.Chart().mark_line(strokeWidth=2)
    y = alt.Y("value:Q", title=title)
    return _panels(easel, lines.encode(x=x, y=y, color=easel.colour("habitat")), rows)


def _weight_structure(easel: Easel) -> Any:
    """The baseline's fish by weight, at the start and once it has reached its top catch."""
    import altair as alt

    result = easel.result
    catch = result.yearly("catch").isel(variant=0).mean("replicate")
    years = sorted({int(catch["year"][0]), int(catch.idxmax("year"))})
    values = result.data["biomass_by_weight"].isel(variant=0, drop=True).sel(year=years)
    # The first class starts at 0 g, which a logarithmic axis cannot show.
    rows, _title = easel.table(values.mean("replicate").isel(weight_class=slice(1, None)))
    rows["grams"] = rows.pop("weight_class").astype(float) * 10**0.05
    if not (rows["value"] > 0).any():
        return None
    rows = rows[rows["grams"] <= 1.3 * rows["grams"][rows["value"] > 0].max()]
    names = {year: _("year {year}", year=year) for year in years}
    rows = rows.assign(year=rows["year"].map(names))
    colours = alt.Scale(domain=list(names.values()), range=[_BLUE, "#e69f00"])
    decades = [10**power for power in range(6) if 10**power <= rows["grams"].max()]
    areas = (
        alt.Chart()
        .mark_area(opacity=0.35, interpolate="step", line=True)
        .encode(
            x=alt.X(
                "grams:Q",
                title=_("Weight of a fish (g)"),
                scale=alt.Scale(type="log", domainMin=1, nice=False),
                axis=alt.Axis(values=decades, format=",d"),
            ),
            y=alt.Y("value:Q", title=f"{_('Biomass')} (t)", stack=None),
            color=alt.Color("year:N", scale=colours, legend=alt.Legend(title=None)),
        )
    )
    return _panels(easel, areas, rows, "species")


def schaefer_fit(effort: Floats, catch: Floats) -> tuple[float, float] | None:
    """The a and b of catch = a E - b E², by least squares; None if there is no such dome.

    Years after a collapse, when catch is under 1% of its top, are left out.
    """
    fished = catch > 0.01 * catch.max()
    effort, catch = effort[fished], catch[fished]
    if effort.size < 3 or effort.max() < 1.5 * effort.min():
        return None
    (a, b), *_rest = np.linalg.lstsq(np.stack([effort, -(effort**2)], axis=1), catch)
    return (float(a), float(b)) if a > 0 and b > 0 else None


def _against_effort(output: str, easel: Easel) -> Any:
    """Catch, or catch per effort, of the options whose effort varies."""
    import altair as alt
    import pandas as pd

    means = easel.result.annual.groupby(["variant", "year"], sort=False)[["effort", "catch"]].mean()
    simulated, schaefer = _("simulated years"), _("Schaefer curve")
    tables = []
    for variant, years in means[means["effort"] > 0].groupby("variant", sort=False):
        effort, catch = years["effort"].to_numpy(), years["catch"].to_numpy()
        if effort.max() < 1.1 * effort.min():
            continue
        curves = {simulated: (effort, catch / effort)}
        if fit := schaefer_fit(effort, catch):
            grid = np.linspace(0, min(fit[0] / fit[1], effort.max()), 41)
            curves[schaefer] = (grid, np.maximum(fit[0] - fit[1] * grid, 0))
        for curve, (x, cpue) in curves.items():
            y = [float(f"{value:.5g}") for value in (cpue * x if output == "catch" else cpue)]
            table = pd.DataFrame({"effort": x, "value": y, "order": range(x.size)})
            tables.append(table.assign(variant=easel.label("variant", variant), curve=curve))
    if not tables:
        return None
    title = f"{_(easel.result.scenario._model.results[output].label)} (t)"
    scale = alt.Scale(domain=[simulated, schaefer], range=[_BLUE, _GREY])
    base = alt.Chart().encode(
        x=alt.X("effort:Q", title=_("Effort")),
        y=alt.Y("value:Q", title=title),
        color=alt.Color("curve:N", scale=scale, legend=alt.Legend(title=None, symbolOpacity=1)),
        order="order:Q",
    )
    tips = [
        alt.Tooltip("effort:Q", title=_("Effort"), format=",.3~r"),
        alt.Tooltip("value:Q", title=title, format=",.3~r"),
    ]
    ours = base.transform_filter(alt.datum.curve == simulated)
    layers = alt.layer(
        base.transform_filter(alt.datum.curve == schaefer).mark_line(strokeDash=[5, 4]),
        ours.mark_line(strokeWidth=1.5),
        ours.mark_circle(size=22, opacity=1).encode(tooltip=tips),
    )
    return _panels(easel, layers, pd.concat(tables, ignore_index=True))


def _lines_by(easel: Easel, dim: str, rows: "pd.DataFrame", title: str, **axis: Any) -> Any:
    import altair as alt

    if rows.empty:
        return None
    lines = alt.Chart().mark_line(strokeWidth=2, point=rows["year"].nunique() == 1)
    y = alt.Y("value:Q", title=title, axis=alt.Axis(**axis))
    return _panels(easel, lines.encode(x=year_axis(rows), y=y, color=easel.colour(dim)), rows)


def _species_shares(easel: Easel) -> Any:
    biomass = easel.result.yearly("biomass", by="species").mean("replicate")
    total = biomass.sum("species")
    rows, _title = easel.table((biomass / total.where(total > 0)).rename("biomass"))
    return _lines_by(easel, "species", rows, _("Share of the biomass"), format="%")


def _gear_held(easel: Easel) -> Any:
    return _lines_by(easel, "gear", *easel.table(easel.result.data["gear_units"].mean("replicate")))


def _sales_by_type(easel: Easel) -> Any:
    rows, title = easel.table(easel.result.yearly("income", by="fisher_type").mean("replicate"))
    several = rows["fisher_type"].nunique() > 1
    return _lines_by(easel, "fisher_type", rows, title) if several else None


def _spread(output: str, easel: Easel) -> Any:
    """The median fisher, inside bands that hold half and four fifths of them."""
    import altair as alt

    rows, title = easel.table(easel.result.data[output].mean("replicate"))
    if rows.empty:
        return None
    wide = rows.pivot_table("value", ["variant", "year"], "percentile")
    rows = wide.add_prefix("p").reset_index()
    base = alt.Chart().encode(x=year_axis(rows))
    layers = [
        base.mark_area(color=_BLUE, opacity=0.18).encode(y=alt.Y(low, title=title), y2=high)
        for low, high in (("p10:Q", "p90:Q"), ("p25:Q", "p75:Q"))
    ]
    median = base.mark_line(color=_BLUE, strokeWidth=2, point=rows["year"].nunique() == 1)
    return _panels(easel, alt.layer(*layers, median.encode(y="p50:Q")), rows)


_SCHAEFER = N_(
    "Each point is a year. The dashed line is the Schaefer equilibrium that best fits the catches"
    " before any collapse; it ignores time, which the simulation does not."
)
_BANDS = N_(
    "The line is the median fisher. The dark band holds half of the fishers, and the whole band"
    " four fifths."
)

VIEWS = (
    Trend("biomass"),
    Trend("catch"),
    Drawing(
        "catch_against_effort",
        N_("Catch against effort"),
        partial(_against_effort, "catch"),
        _SCHAEFER,
    ),
    Drawing(
        "cpue_against_effort",
        N_("Catch per unit of effort, against effort"),
        partial(_against_effort, "cpue"),
    ),
    Split("catch", by="species"),
    Drawing("species_shares", N_("Share of each species in the biomass"), _species_shares),
    Trend("productivity"),
    Trend("predator_share"),
    Drawing(
        "food_cycle",
        N_("Food offered each week of the first year"),
        partial(_cycle, "food_supply"),
    ),
    Drawing(
        "biomass_cycle",
        N_("Fishable biomass through the first year"),
        partial(_cycle, "fishable_biomass"),
    ),
    Drawing(
        "weight_structure",
        N_("Weight structure of each species"),
        _weight_structure,
        N_(
            "At the census, for the baseline: in the first year, and in the year of its largest"
            " catch. Fish under 1 g are left out."
        ),
    ),
    Trend("trips"),
    Trend("fishers"),
    Trend("income"),
    Trend("profit"),
    Drawing("income_by_fisher_type", N_("Sales per fisher, by type"), _sales_by_type),
    Drawing("income_spread", N_("Spread of sales"), partial(_spread, "income_percentiles"), _BANDS),
    Drawing(
        "wealth_spread", N_("Spread of wealth"), partial(_spread, "wealth_percentiles"), _BANDS
    ),
    Trend("income_gini"),
    Trend("wealth_gini"),
    Trend("rank_stability"),
    Drawing("gear_units", N_("Gear held"), _gear_held),
)
