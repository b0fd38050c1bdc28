"""The Pech diagram: how fleets, tactics, stocks and strata are related."""

from typing import Any

from halieut.core.messages import N_, _
from halieut.core.views import Easel
from halieut.models.multifleet.parameters import MultifleetParameters

Relation = tuple[str, str]  # the dimensions of a panel's rows and columns

_CELL = 20  # pixels
_LABEL_ROOM = 220
_PANELS = {
    ("tactic", "fleet"): (N_("Fleets"), "#0072b2"),
    ("tactic", "stock"): (N_("Stocks"), "#009e73"),
    ("tactic", "stratum"): (N_("Strata"), "#d55e00"),
    ("stratum", "stock"): (N_("Stocks by stratum"), "#7b4fb3"),
}


def relations(p: MultifleetParameters) -> dict[Relation, list[tuple[str, str]]]:
    """The dots of each panel. The last is derived from the two before."""
    caught = [(name, s) for name, t in p.tactics.items() for s, q in t.catchability.items() if q]
    recorded = {name: t.stratum for name, t in p.tactics.items() if t.stratum is not None}
    return {
        ("tactic", "fleet"): [(t, name) for name, fleet in p.fleets.items() for t in fleet.tactics],
        ("tactic", "stock"): caught,
        ("tactic", "stratum"): list(recorded.items()),
        ("stratum", "stock"): sorted({(recorded[t], s) for t, s in caught if t in recorded}),
    }


def _labels(easel: Easel, dim: str, names: list[str]) -> dict[str, str]:
    """Two that would read alike would share a row, so their names tell them apart."""
    texts = [easel.label(dim, name) for name in names]
    return {
        name: text if texts.count(text) == 1 else f"{text} ({name})"
        for name, text in zip(names, texts, strict=True)
    }


def draw(easel: Easel) -> Any:
    import altair as alt

    scenario = easel.result.scenario
    p: Any = scenario._parameters
    names: Any = scenario._model.coordinates(p, scenario._settings)
    labels = {dim: _labels(easel, dim, names[dim]) for dim in names}
    dots = relations(p)

    def panel(rows: str, columns: str, *, named_rows: bool) -> Any:
        title, colour = _PANELS[rows, columns]
        values = [
            {"row": labels[rows][row], "column": labels[columns][column]}
            for row, column in dots[rows, columns]
        ]
        axis: Any = {"grid": True, "domain": False, "ticks": False, "labelLimit": _LABEL_ROOM}
        top = alt.Axis(
            orient="top", labelAngle=-55, labelAlign="left", labels=rows == "tactic", **axis
        )
        x = alt.X("column:N", title=None, axis=top).scale(domain=[*labels[columns].values()])
        side = alt.Axis(labels=named_rows, labelPadding=6, **axis)
        y = alt.Y("row:N", title=None, axis=side).scale(domain=[*labels[rows].values()])
        tips = [
            alt.Tooltip(f"{field}:N", title=_(scenario._model.dimensions[dim]))
            for field, dim in (("row", rows), ("column", columns))
        ]
        heading = alt.Title(_(title), orient="bottom", anchor="middle", fontSize=12, color=colour)
        return (
            alt.Chart({"values": values}, title=heading)
            .mark_circle(size=110, opacity=1, color=colour)
            .encode(x=x, y=y, tooltip=tips)
            .properties(
                width=_CELL * max(len(labels[columns]), 3), height=_CELL * len(labels[rows])
            )
        )

    panels = [
        panel("tactic", "fleet", named_rows=True),
        panel("tactic", "stock", named_rows=False),
    ]
    if p.strata:
        gap = alt.Chart({"values": []}).mark_point().properties(width=1, height=1)
        panels += [
            panel("tactic", "stratum", named_rows=False),
            gap,
            panel("stratum", "stock", named_rows=True),
        ]
    return alt.concat(*panels, columns=3, bounds="flush", spacing={"column": 30, "row": 45})
