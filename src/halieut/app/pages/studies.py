"""Start a sweep, a sensitivity analysis or a search, and read it."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from nicegui import ui

from halieut.app import widgets as w
from halieut.app.figures import download_menu
from halieut.app.pages.start import open_scenario
from halieut.app.study_plan import GOALS, Measured, StudyPlan, Varied, ranges
from halieut.app.summaries import summary_of
from halieut.app.tab import Tab
from halieut.core.errors import InputError
from halieut.core.messages import N_, _
from halieut.core.outputs import COMMON, Ratio, unit_text
from halieut.reports.wording import with_unit
from halieut.studies.experiments.optimisation import Optimum
from halieut.studies.experiments.outcomes import CLOSED_DAYS
from halieut.studies.experiments.targets import TargetSearch

_KINDS = {
    "sweep": (N_("Sweep"), N_("See how outcomes respond to some values, over a grid or a sample.")),
    "sensitivity": (
        N_("Sensitivity"),
        N_("Rank some values by how much they matter to an outcome."),
    ),
    "optimize": (
        N_("Optimise"),
        N_("Find the best values, a trade-off, or what reaches a target."),
    ),
}
_STATISTICS = {
    "last": N_("in the last year"),
    "mean": N_("mean of the years"),
    "sum": N_("total of the years"),
    "min": N_("lowest year"),
    "max": N_("highest year"),
    "sd": N_("standard deviation"),
}


@dataclass
class Choices:
    plan: StudyPlan = field(default_factory=StudyPlan)
    fishery: str = ""  # for which the plan was made
    study: object = None
    problem: str = ""


class _Page:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.choices = tab, tab.session.memory(Choices)
        self.option = option = tab.session.draft.option
        self.ranges = ranges(option)
        declared = {n: option._model.results[n] for n in COMMON if n in option._model.results}
        self.outputs = {
            name: with_unit(_(o.label), unit_text(o.unit, option.currency))
            for name, o in (
                declared | option._model.results | {CLOSED_DAYS.name: CLOSED_DAYS}
            ).items()
            if o.additive or not o.dims or isinstance(o.over_year, Ratio)
        }
        if self.choices.fishery != (fishery := f"{option.model} {option._source}"):
            self.choices.fishery, self.choices.plan = fishery, StudyPlan(self.choices.plan.kind)
            self.choices.plan.measured = [Measured("catch"), Measured("biomass")]
        self.plan = self.choices.plan
        self.plan.varied = [one for one in self.plan.varied if one.key in self.ranges]
        if not self.plan.varied:
            self.plan.varied = [self._varied(next(iter(self.ranges)))]
        with w.box("split"):
            with w.box("card side"):
                labels = {kind: _(label) for kind, (label, _purpose) in _KINDS.items()}
                w.tabs(labels, self.plan.kind, partial(self._set, self.plan, "kind")).classes(
                    "sections"
                )
                self.form = w.box("form")
            self.panel = w.box("stack")
        self._draw_form()
        tab.start(self._show_study)

    def _varied(self, key: str) -> Varied:
        return Varied(key, self.ranges[key].low, self.ranges[key].high)

    def _set(self, owner: object, name: str, value: object) -> None:
        setattr(owner, name, value)
        self._draw_form()

    def _box(self, label: str, owner: object, name: str) -> ui.input:
        return w.text_box(label, getattr(owner, name), partial(setattr, owner, name))

    def _remove_button(self, rows: list[Any], index: int) -> None:
        def remove() -> None:
            del rows[index]
            self._draw_form()

        w.icon_button(_("Remove"), "delete", remove)

    def _draw_form(self) -> None:
        plan, draft = self.plan, self.tab.session.draft

        def vary(key: str) -> None:
            self._set(plan, "varied", [*plan.varied, self._varied(key)])

        def measure(name: str) -> None:
            self._set(plan, "measured", [*plan.measured, Measured(name)])

        self._points: list[ui.input] = []
        with self.form.clear():
            studied = _("The option studied is “{name}”.", name=draft.scenario._label(draft.name))
            w.note(f"{_(_KINDS[plan.kind][1])} {studied}")
            w.heading(_("What to vary"), 3)
            for index, varied in enumerate(plan.varied):
                self._varied_card(index, varied)
            taken = {one.key for one in plan.varied}
            labels = {key: one.label for key, one in self.ranges.items() if key not in taken}
            w.select(_("Add a value to vary"), labels, None, vary, with_input=True)
            w.heading(_("What to measure"), 3)
            for index, measured in enumerate(plan.measured):
                self._measured_card(index, measured)
            w.select(_("Add an outcome"), self.outputs, None, measure, with_input=True)
            self._size()
            with w.box("pinned"):
                w.button(_("Start the study"), self._start, "play_arrow", main=True)

    def _varied_card(self, index: int, varied: Varied) -> None:
        with w.box("policy"):
            with w.box("bar spread"):
                ui.label(self.ranges[varied.key].label)
                self._remove_button(self.plan.varied, index)
            with w.box("fields"):
                self._box(_("Lowest"), varied, "low")
                self._box(_("Highest"), varied, "high")
                self._points.append(self._box(_("Points"), varied, "points"))
                self._points[-1].set_visibility(self.plan.on_grid)

    def _measured_card(self, index: int, measured: Measured) -> None:
        statistics = {name: _(label) for name, label in _STATISTICS.items()}
        with w.box("policy"):
            with w.box("bar spread"):
                ui.label(self.outputs[measured.output])
                self._remove_button(self.plan.measured, index)
            with w.box("fields"):
                choose = partial(self._set, measured)
                w.select(_("When"), statistics, measured.statistic, partial(choose, "statistic"))
                if measured.statistic != "last":
                    self._box(_("From year"), measured, "first_year")
                if self.plan.kind == "optimize":
                    goals = {name: _(label) for name, label in GOALS.items()}
                    w.select(_("Aim"), goals, measured.goal, partial(choose, "goal")).classes(
                        "half"
                    )
                    if "=" in measured.goal:
                        self._box(_("Value"), measured, "bound")

    def _size(self) -> None:
        plan = self.plan

        def resize(text: str) -> None:
            plan.samples[plan.kind] = text
            for box in self._points:
                box.set_visibility(plan.on_grid)

        with w.box("fields"):
            if plan.kind == "sensitivity":
                methods = {"morris": _("Morris (quick)"), "sobol": _("Sobol (thorough)")}
                w.select(_("Method"), methods, plan.method, partial(setattr, plan, "method"))
            samples = w.text_box(_("Samples"), plan.samples.get(plan.kind, ""), resize)
            usual = _("none: a full grid") if plan.kind == "sweep" else _("the usual number")
            samples.props("stack-label").props["placeholder"] = usual

    async def _start(self) -> None:
        draft = self.tab.session.draft
        # A search sets the scenario's other options beside what it finds.
        scenario = draft.scenario if draft.name == draft.scenario.name else draft.option
        self.tab.cancel("study")
        try:
            work = self.plan.call(scenario)
            self.choices.study = await self.tab.work(_("Starting"), work, "study")
            self.choices.problem = ""
        except InputError as error:
            self.choices.problem = str(error)
        if not self.panel.is_deleted:
            await self._show_study()
        elif self.tab.session.page == "studies":
            self.tab.redraw()
        else:
            self.tab.tell(_("The study has ended. See it under Studies."))

    async def _show_study(self) -> None:
        study, problem = self.choices.study, self.choices.problem
        self.choices.problem = ""
        summary = await self.tab.work(_("Drawing"), partial(summary_of, study)) if study else None
        if self.panel.is_deleted:
            return
        with self.panel.clear():
            if problem:
                w.problem_card(problem)
            if not summary:
                w.hint("science", _("Choose what to vary and what to measure, then start."))
                return
            with w.box("bar"):
                with w.box("grow titles"):
                    ui.label(summary.subject).classes("page-title")
                    w.note(summary.subtitle)
                if isinstance(study, Optimum | TargetSearch):
                    self._open_button(study)
                download_menu(study)
            summary.show()

    def _open_button(self, study: Optimum | TargetSearch) -> None:
        if isinstance(study, TargetSearch) or len(study.front) == 1:
            w.button(_("Open as a scenario"), lambda: open_scenario(self.tab, study.best), "edit")
            return

        def open_point(number: int) -> None:
            open_scenario(self.tab, study.point(number))

        with w.button(_("Open as a scenario"), None, "edit"):
            w.menu(
                {_("Point {number}", number=n): partial(open_point, n) for n in study.front.index}
            )


def show(tab: Tab) -> None:
    _Page(tab)
