"""Any output, cut along any of its dimensions, as a chart and as a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import altair as alt
import pandas as pd
import xarray as xr

from halieut.core.dataset import divide, total
from halieut.core.drawing import year_axis
from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.core.outputs import Ratio
from halieut.core.result import Result
from halieut.reports.charts import Easel
from halieut.reports.findings import Listing
from halieut.reports.theme import Chart, drawing_quickly, themed

MAX_SERIES, MAX_POINTS = 40, 50_000
_MOST_ROWS = 400
_MOST_BARS = 120


def dimension_labels(result: Result, output: str) -> dict[str, str]:
    model = result.scenario._model
    steps = {"step": _("Step")} if "step" in result.data[output].dims else {}
    own = {dim: _(model.dimensions[dim]) for dim in model.results[output].dims}
    return {"year": _("Year"), **steps, "variant": _("Option"), **own}


@dataclass
class Slice:
    """One dimension runs along the axis and one gives the colours. Others are fixed or added up."""

    output: str = "catch"
    along: str = "year"
    colour: str = "variant"
    fixed: dict[str, Any] = field(default_factory=dict)

    def can_add_up(self, result: Result, dim: str) -> bool:
        declared = result.scenario._model.results[self.output]
        is_total = declared.additive or isinstance(declared.over_year, Ratio)
        return dim == "step" or (dim in declared.dims and is_total)

    def fit_to(self, result: Result) -> None:
        """Drop the choices that this result does not offer, and make those that it needs."""
        if self.output not in result.data or self.output not in result.scenario._model.results:
            self.output = next(n for n in result.scenario._model.results if n in result.data)
        dims = dimension_labels(result, self.output)
        if self.along not in dims:
            self.along = "year"
        if self.colour not in dims or self.colour == self.along:
            self.colour = "year" if self.along == "variant" else "variant"
        fixed = {}
        for dim in dims.keys() - {self.along, self.colour}:
            labels = result.data[dim].values.tolist()
            if self.fixed.get(dim) in labels:
                fixed[dim] = self.fixed[dim]
            elif not self.can_add_up(result, dim):
                fixed[dim] = labels[-1 if dim == "year" else 0]
        self.fixed = fixed

    def values(self, result: Result) -> xr.DataArray:
        """Means over replicates, by [along, colour]."""
        kept = [self.along, self.colour, *self.fixed]
        declared = result.scenario._model.results[self.output]
        if "step" not in kept:
            values = result.yearly(self.output, [dim for dim in declared.dims if dim in kept])
        elif isinstance(ratio := declared.over_year, Ratio):
            parts = (result.data[name] for name in (ratio.numerator, ratio.denominator))
            top, bottom = (total(part, [*kept, "replicate"]) for part in parts)
            values = divide(top, bottom, ratio)
        else:
            values = total(result.data[self.output], [*kept, "replicate"])
        chosen = values.sel(self.fixed, drop=True).mean("replicate")
        return chosen.transpose(self.along, self.colour).rename(self.output)

    def shown(self, result: Result) -> tuple[Chart | None, Listing]:
        """There is no chart if it would have too many lines to read."""
        values, easel = self.values(result), Easel(result)
        if values.size > MAX_POINTS:
            cause = _(
                "This would show {count} values. Choose other dimensions.",
                count=number(values.size),
            )
            raise InputError(cause)
        dims = dimension_labels(result, self.output)
        rows, title = easel.table(values)
        if rows.empty:
            raise InputError(_("This output has no value here."))
        terms = [f"{dims[dim]} {easel.label(dim, name)}" for dim, name in self.fixed.items()]
        heading = " · ".join([title, *terms])
        listing = self._listing(rows, heading, dims)
        if values.sizes[self.colour] > MAX_SERIES:
            return None, listing
        with drawing_quickly():
            return themed(self.output, heading, self._drawing(easel, rows, title, dims)), listing

    def _listing(self, rows: pd.DataFrame, title: str, dims: Mapping[str, str]) -> Listing:
        table = rows.pivot_table("value", self.along, self.colour, aggfunc="first", sort=False)
        shown = table.iloc[:_MOST_ROWS, :MAX_SERIES]
        cells = [[str(key), *(number(v, 4) for v in row)] for key, row in shown.iterrows()]
        note = (
            ""
            if shown.shape == table.shape
            else _("The table is cut short. Download the results for all of it.")
        )
        return Listing(title, [dims[self.along], *map(str, shown.columns)], cells, note)

    def _drawing(
        self, easel: Easel, rows: pd.DataFrame, title: str, dims: Mapping[str, str]
    ) -> Any:
        along, colour = self.along, self.colour
        rows = rows.assign(**{colour: rows[colour].astype(str)})
        if colour in ("year", "step"):
            colours = alt.Color(f"{colour}:O", sort=None, title=dims[colour]).scale(
                scheme="viridis"
            )
        else:
            colours = easel.colour(colour)
        tips = [alt.Tooltip(f"{dim}:N", title=dims[dim]) for dim in (along, colour)]
        chart = alt.Chart(rows, width=780, height=250).encode(
            y=alt.Y("value:Q", title=title, stack=None),
            color=colours,
            tooltip=[*tips, alt.Tooltip("value:Q", title=title, format=",.4~r")],
        )
        line = chart.mark_line(strokeWidth=2, point=rows[along].nunique() <= 30)
        if along in ("year", "step"):
            step_axis = alt.X("step:Q", title=dims[along]).scale(nice=False)
            return line.encode(x=year_axis(rows) if along == "year" else step_axis)
        x = alt.X(f"{along}:N", title=dims[along], sort=None)
        x = x.axis(
            labelAngle=-30 if rows[along].nunique() > 6 else 0, labelOverlap=len(rows) > _MOST_BARS
        )
        if len(rows) > _MOST_BARS:
            return line.encode(x=x)
        return chart.mark_bar().encode(x=x, xOffset=alt.XOffset(f"{colour}:N", sort=None))
