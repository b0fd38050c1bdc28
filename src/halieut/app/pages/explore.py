"""Chart or tabulate any output, and walk the tree of its causes and uses."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from nicegui import ui

import halieut
from halieut.app import widgets as w
from halieut.app.figures import Gallery
from halieut.app.pages import runs
from halieut.app.slices import Slice, dimension_labels
from halieut.app.tab import Tab, action
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.outputs import unit_text
from halieut.core.result import Result
from halieut.reports.charts import Easel
from halieut.reports.wording import shortened, value_text, with_unit
from halieut.studies.causes import Link

_ICONS = {"output": "show_chart", "parameter": "tune", "policy": "gavel"}
_DEPTH = 3
_ALL = "*"  # which no name can be


@dataclass
class Choices:
    source: str = "scenario"
    cut: Slice = field(default_factory=Slice)
    as_table: bool = False
    trail: list[str] = field(default_factory=list)  # the roots that the trees have had


def _node(link: Link, links: list[Link]) -> dict[str, Any]:
    """For `ui.tree`, which knows a link by its place in `links`."""
    links.append(link)
    label = with_unit(link.label, link.unit)
    if link.values:
        label += " = " + shortened(value_text(list(link.values.values())), 50)
    node = {"id": str(len(links) - 1), "label": label, "icon": _ICONS[link.kind]}
    children = [_node(branch, links) for branch in link.branches]
    return node | {"selectable": link.kind != "policy", "children": children}


class _Page:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.choices = tab, tab.session.memory(Choices)
        self._turn = 0
        with w.box("split"):
            self.side = w.box("card side form")
            with w.box("stack"):
                self.panel, self.trees = w.box("stack"), w.box("card")
        tab.start(self._refresh)

    async def _result(self) -> Result:
        compared = self.tab.session.memory(runs.Choices).comparison
        if self.choices.source == "runs" and isinstance(compared, Result):
            return compared
        return await self.tab.result()

    async def _refresh(self) -> None:
        self._turn = turn = self._turn + 1
        shown = problem = None
        try:
            result = await self._result()
            self.choices.cut.fit_to(result)
            if self.side.is_deleted:
                return
            self._controls(result)
            self._draw_trees(result)
            shown = await self.tab.work(
                _("Drawing"), partial(replace(self.choices.cut).shown, result)
            )
        except InputError as error:
            problem = str(error)
        if self.side.is_deleted or turn != self._turn:
            return
        with self.panel.clear():
            if shown is None:
                w.problem_card(problem or "")
            elif shown[0] is None or self.choices.as_table:
                w.listing(shown[1])
            else:
                Gallery(result.scenario.title, [shown[0]])

    async def _set(self, owner: object, name: str, value: object) -> None:
        setattr(owner, name, value)
        if name in ("output", "source"):
            self.choices.trail.clear()
        await self._refresh()

    def _controls(self, result: Result) -> None:
        choices, cut, scenario = self.choices, self.choices.cut, result.scenario
        dims, easel = dimension_labels(result, cut.output), Easel(result)
        outputs = {
            name: with_unit(_(output.label), unit_text(output.unit, scenario.currency))
            for name, output in scenario._model.results.items()
            if name in result.data
        }

        async def fix(dim: str, name: object) -> None:
            await self._set(cut, "fixed", cut.fixed | {dim: name})

        with self.side.clear():
            w.heading(_("What to show"))
            if isinstance(self.tab.session.memory(runs.Choices).comparison, Result):
                sources = {"scenario": _("The scenario"), "runs": _("The runs compared")}
                w.select(
                    _("Results of"), sources, choices.source, partial(self._set, choices, "source")
                )
            w.select(_("Output"), outputs, cut.output, partial(self._set, cut, "output"))
            w.select(_("Along the axis"), dims, cut.along, partial(self._set, cut, "along"))
            others = {dim: label for dim, label in dims.items() if dim != cut.along}
            w.select(
                _("One colour for each"), others, cut.colour, partial(self._set, cut, "colour")
            )
            for dim in (dim for dim in others if dim != cut.colour):
                names = {_ALL: _("All together")} if cut.can_add_up(result, dim) else {}
                names |= {n: easel.label(dim, n) for n in result.data[dim].values.tolist()}
                w.select(dims[dim], names, cut.fixed.get(dim, _ALL), partial(fix, dim))
            w.switch(_("As a table"), choices.as_table, partial(self._set, choices, "as_table"))
            if result.data.sizes["replicate"] > 1:
                w.note(_("means of {count} replicates", count=result.data.sizes["replicate"]))
            if len(outputs) < len(scenario._model.results):
                w.note(
                    _("For more outputs and steps, raise the detail in the scenario's settings.")
                )

    def _draw_trees(self, result: Result) -> None:
        choices, links = self.choices, list[Link]()
        trail = choices.trail = choices.trail or [choices.cut.output]
        try:
            explanation = halieut.explain(result.scenario, trail[-1], depth=_DEPTH)
        except InputError:  # the trail was made in another model
            trail[:] = [choices.cut.output]
            explanation = halieut.explain(result.scenario, trail[-1], depth=_DEPTH)

        async def go(trail: list[str]) -> None:
            choices.trail = trail
            if trail[-1] in result.scenario._model.results and trail[-1] in result.data:
                choices.cut.output = trail[-1]
            await self._refresh()

        follow = action(lambda place: place and go([*trail, links[int(place)].name]))
        with self.trees.clear():
            with w.box("bar"):
                w.heading(explanation.causes.label).classes("grow")
                if len(trail) > 1:
                    w.button(_("Back"), partial(go, trail[:-1]), "arrow_back")
            w.note(_("Click a name to follow it, or an arrow to unfold it."))
            with w.box("pair"):
                sides = {_("It depends on"): explanation.causes, _("It acts on"): explanation.uses}
                for title, root in sides.items():
                    with w.box():
                        w.heading(title, 3)
                        if nodes := [_node(branch, links) for branch in root.branches]:
                            tree = ui.tree(nodes, on_select=lambda change: follow(change.value))
                            tree.props("dense no-transition")
                        else:
                            w.note(_("Nothing else in the model."))


def show(tab: Tab) -> None:
    _Page(tab)
