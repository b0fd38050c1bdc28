"""The report of a search for a target."""

from collections.abc import Iterator
from typing import Any

import altair as alt
import pandas as pd

from halieut.core.drawing import INK, WIDTH
from halieut.core.messages import _, listed
from halieut.reports.findings import Finding, Listing
from halieut.reports.studies import columns, digest
from halieut.reports.studies.columns import Measure, Varied
from halieut.reports.studies.digest import Digest
from halieut.reports.theme import COLOURS, themed
from halieut.studies.experiments.targets import TargetSearch

_ANSWER = (
    *("target", "value", "outcome", "gap"),
    *("reached", "crossings", "attainable", "whole_neighbours"),
)


def _response(search: TargetSearch, varied: Varied, measure: Measure) -> Any:
    divisor = measure.scale.divisor
    rows = pd.DataFrame({"x": search.curve.iloc[:, 0], "value": search.curve.iloc[:, 1] / divisor})
    found = pd.DataFrame({"x": search.crossings or [search.value]}).merge(rows)
    x = alt.X("x:Q", title=varied.title, scale=alt.Scale(zero=False, nice=False))
    if varied.is_date:
        rows, found = (table.assign(x=table["x"].map(varied.write)) for table in (rows, found))
        axis = alt.Axis(labelOverlap=True, labelAngle=0, labelSeparation=6)
        x = alt.X("x:O", title=varied.title, sort=None, axis=axis)
    y = alt.Y("value:Q", title=measure.title, scale=alt.Scale(zero=False))
    return alt.layer(
        alt.Chart(rows).mark_line(color=COLOURS[0], strokeWidth=2).encode(x=x, y=y),
        alt.Chart(pd.DataFrame({"value": [search.target / divisor]}))
        .mark_rule(color=INK, strokeDash=[5, 4])
        .encode(y=y),
        alt.Chart(found).mark_circle(color=COLOURS[3], size=110, opacity=1).encode(x=x, y=y),
    ).properties(width=2 * WIDTH, height=300)


def _findings(search: TargetSearch, varied: Varied, measure: Measure) -> Iterator[Finding]:
    amount = measure.scale.amount
    if search.reached:
        text = _(
            "{quantity}: {amount}, with {values}.",
            quantity=measure.label,
            amount=amount(search.outcome),
            values=varied.equal_to(*search.crossings),
        )
        yield Finding(_("Target reached"), text)
    else:
        text = _(
            "{quantity}: the closest to {target} is {amount}, with {values}.",
            quantity=measure.label,
            target=amount(search.target),
            amount=amount(search.outcome),
            values=varied.equal_to(search.value),
        )
        yield Finding(_("Target not reached"), text)
    low, high = map(amount, search.attainable)
    yield Finding(_("Attainable"), _("From {low} to {high}.", low=low, high=high))
    if len(search.whole_neighbours) > 1:
        cases = (
            _("{value} gives {amount}", value=n, amount=amount(y))
            for n, y in search.whole_neighbours.items()
        )
        yield Finding(_("In whole numbers"), f"{listed(cases)}.")


def target_digest(search: TargetSearch) -> Digest:
    (varied,), (measure,) = columns.controls(search), columns.measures(search)
    curve, note = digest.cut_short(search.curve, "curve.csv")
    points = Listing(
        _("Points"),
        [varied.title, measure.title],
        columns.written_rows(curve, [varied, measure]),
        note,
        text_columns=0,
        in_terminal=False,
    )
    caption = _("The dashed line is the target, and a dot an answer.")
    return Digest(
        search.scenario.title,
        digest.subtitle(_("Search for a target"), search),
        list(_findings(search, varied, measure)),
        [points],
        lambda: [themed("response", measure.label, _response(search, varied, measure), caption)],
        search.warnings,
        [search.scenario],
        {"curve": search.curve, "runs": search.runs},
        digest.answer(
            "target",
            search,
            **{key: getattr(search, key) for key in _ANSWER},
            curve=digest.records(search.curve),
        ),
        {"scenario": search.best},
    )
