"""The chart that only the surplus model has."""

from typing import Any

import numpy as np

from halieut.core.drawing import GREY, HEIGHT, WIDTH
from halieut.core.views import Easel
from halieut.models.surplus.arrays import Stock
from halieut.models.surplus.reference_points import steady_catch, steady_effort


def yield_curve(easel: Easel) -> Any:
    """The baseline's steady catch at each effort, with each option's path over it."""
    import altair as alt
    import pandas as pd

    result = easel.result
    catch, catch_title = easel.table(result.yearly("catch").mean("replicate"))
    effort, effort_title = easel.table(result.yearly("effort").mean("replicate"))
    paths = catch.merge(effort.rename(columns={"value": "effort"}))
    stock = Stock(*(getattr(result.scenario._parameters, name) for name in Stock._fields))
    biomass = np.linspace(stock.inaccessible_biomass, stock.carrying_capacity, 200)[1:]
    curve = pd.DataFrame(
        {"effort": steady_effort(stock, biomass), "value": steady_catch(stock, biomass)}
    )
    at_top = curve["effort"].to_numpy()[curve["value"].argmax()]
    curve = curve[curve["effort"] <= max(2 * at_top, 1.1 * paths["effort"].max())]
    x, y = alt.X("effort:Q", title=effort_title), alt.Y("value:Q", title=catch_title)
    steady = alt.Chart(curve).mark_line(color=GREY, strokeWidth=4).encode(x=x, y=y)
    path = alt.Chart(paths).encode(x=x, y=y, color=easel.colour("variant"), order="year:Q")
    last = path.transform_filter(alt.datum.year == int(paths["year"].max()))
    return alt.layer(
        steady, path.mark_line(strokeWidth=1.5), last.mark_circle(size=70, opacity=1)
    ).properties(width=WIDTH, height=HEIGHT)
