"""Play, pause and step a run, and change its parameters on the way."""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import pandas as pd
from nicegui import ui

import halieut
from halieut.app import widgets as w
from halieut.app.draft import Draft, Unread, with_value
from halieut.app.figures import Gallery, download_menu, draw_view, main_trends
from halieut.app.forms import Form
from halieut.app.pages import scenario as scenario_page
from halieut.app.pages.runs import keep
from halieut.app.tab import Tab
from halieut.core.drawing import year_axis
from halieut.core.errors import InputError, KeyPath, dotted
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.core.views import Drawing, Trend, View
from halieut.files.workbooks.slots import Slot, document_slot
from halieut.reports.theme import COLOURS, Chart
from halieut.reports.wording import change_text, option_labels

T = TypeVar("T")

_FRAME = 0.4  # seconds, at least
_TRENDS = 5


def _levers(draft: Draft) -> Iterator[tuple[KeyPath, Slot]]:
    """Switches, and lists of names that may be left out: those pick from a set, such as zones."""
    parameters = document_slot(draft.scenario._model).at("parameters")
    for name in reversed(parameters.fields):
        path, slot = ("parameters", name), parameters.at(name)
        is_names = slot.kinds == {"list"} and slot.at(0).kinds == {"text"}
        if slot.kinds == {"switch"} or (is_names and not draft.edited({path: None}).error):
            yield path, slot


class LiveRun:
    """A simulation, and a draft that shows the parameters in force at its next step."""

    def __init__(self, origin: Draft) -> None:
        self.origin = origin
        self.simulation = halieut.Simulation(origin.option)
        self.steps_per_year = origin.option._calendar.steps_per_year
        self.turn = asyncio.Lock()  # keeps the user's actions in order
        self.in_use = threading.Lock()  # the thread of a cancelled job may still be at work
        self._phase = -1
        self.draft = origin
        self.levers = list(_levers(Draft.of(origin.option)))
        self._follow_phase()

    @property
    def steps_done(self) -> int:
        simulation = self.simulation
        years = simulation.year - simulation.scenario.first_year
        return years * self.steps_per_year + simulation.step - 1

    def repeatable(self) -> Scenario:
        """The scenario that gives this run. Once changed, it no longer is what its label says."""
        scenario = self.simulation.scenario
        if scenario._changes == self.origin.option._changes:
            return scenario
        label = _("{name}, changed in mid-run", name=self.origin.scenario._label(scenario.name))
        return scenario.edit(labels={scenario.name: label})

    def advance(self, steps: int) -> bool:
        """Whether a timed change has come into force on the way."""
        self.simulation.advance(steps)
        return self._follow_phase()

    def change(self, path: KeyPath, value: Any) -> None:
        try:
            if value is None or isinstance(value, Unread):
                raise InputError(value.cause if value else _("This value is missing."))
            self.simulation.change(set={dotted(path[1:]): value})
            self._phase = -1  # the change may have replaced the last
            self._follow_phase()
        except InputError as error:
            document = with_value(self.draft.document, path, value)
            self.draft = replace(self.draft, document=document, error=InputError(error.cause, path))

    def _follow_phase(self) -> bool:
        scenario = self.simulation.scenario
        begun = [phase for phase in scenario._phases if phase.first_step <= self.steps_done]
        if is_new := len(begun) != self._phase:
            self._phase = len(begun)
            self.draft = Draft.of(replace(scenario, _phases=(begun[-1],)))
        return is_new


@dataclass
class Choices:
    run: LiveRun | None = None
    section: str = "main"
    pace: str = "year"
    all_charts: bool = False


def _live_views(scenario: Scenario) -> list[View]:
    """The model's first drawing of its own, such as a map, and its main trends."""
    drawings = [view for view in scenario._model.views if isinstance(view, Drawing)]
    return [*drawings[:1], *main_trends(scenario, _TRENDS)]


def _over_whole_run(chart: Chart, scenario: Scenario) -> Chart:
    """Let a trend's line grow along an axis that stays still, with a mark at each change."""
    ends = pd.DataFrame({"year": [scenario.first_year, scenario._settings.last_year]})
    axis = year_axis(ends).to_dict(validate=False)
    for layer in chart.spec["layer"]:
        layer["encoding"]["x"] = axis
    years = [{"year": c.year} for c in scenario._changes if c.year <= scenario._settings.last_year]
    mark = {"type": "rule", "color": COLOURS[1], "strokeDash": [4, 3]}
    chart.spec["layer"].append({"data": {"values": years}, "mark": mark, "encoding": {"x": axis}})
    return chart


class _Page:
    def __init__(self, tab: Tab, run: LiveRun) -> None:
        self.tab, self.choices = tab, tab.session.memory(Choices)
        self.run, self.is_playing, self._is_looping = run, False, False
        with w.box("split live"):
            with w.box("card side"):
                w.heading(_("Change in mid-run"))
                labels = {"main": _("Main levers"), "all": _("Parameters")}
                w.tabs(labels, self.choices.section, self._turn_to).classes("sections")
                self.form = Form(lambda: run.draft, self._change, self._fields, mid_run=True)
            with w.box("stack"):
                self._controls()
                self.notices = w.box("stack notice")
                self.gallery = Gallery(run.origin.option.title)
                w.switch(_("Show every chart"), self.choices.all_charts, self._show_all)
        self._update()
        tab.start(partial(self._advance, 0))

    def _fields(self, form: Form) -> None:
        shared = self.tab.session.memory(scenario_page.Choices)
        if self.choices.section == "all":
            scenario_page.topic_fields(form, shared)
            return
        for path, slot in self.run.levers:
            form.field(path, slot)
        scenario_page.slider_fields(form, shared)

    def _turn_to(self, section: str) -> None:
        self.choices.section = section
        self.form.focus(None)

    async def _show_all(self, chosen: bool) -> None:
        self.choices.all_charts = chosen
        await self._advance(0)

    def _controls(self) -> None:
        run, paces = self.run, {"step": _("Step by step"), "year": _("Year by year")}
        paces["five"] = _("Five years at a time")
        with w.box("card controls"):
            with w.box("bar"):
                self.play = w.button("", self._play_or_pause, "play_arrow", main=True)
                self.steps = [
                    w.button(_("One step"), partial(self._advance, 1)),
                    w.button(_("One year"), partial(self._advance, run.steps_per_year)),
                ]
                w.icon_button(_("Start again"), "replay", self._restart)
                pace = partial(setattr, self.choices, "pace")
                w.named(w.select("", paces, self.choices.pace, pace), _("Pace"))
                w.box("grow")
                w.button(_("Keep"), lambda: keep(self.tab, run.repeatable()), "bookmark_add")
                download_menu(self._repeated, run.repeatable)
            with w.box("bar tight"):
                options = option_labels(self.tab.session.draft.scenario)
                w.named(w.select("", options, run.origin.name, self._watch), _("Option watched"))
                self.clock = ui.label().classes("clock")
                self.bar = ui.linear_progress(show_value=False).classes("grow")
                self.bar.props("rounded size=8px instant-feedback")
            self.changes = w.box("changes")

    async def _repeated(self) -> object:
        return await self.tab.work(_("Simulating"), partial(halieut.run, self.run.repeatable()))

    def _watch(self, name: str) -> None:
        self.tab.session.push(Draft.of(self.tab.session.draft.scenario, name))
        self._restart()

    def _restart(self) -> None:
        self.choices.run = None
        self.tab.redraw()

    def _update(self) -> None:
        run, simulation = self.run, self.run.simulation
        self.play.set_text(_("Pause") if self.is_playing else _("Play"))
        self.play.set_icon("pause" if self.is_playing else "play_arrow")
        for control in (self.play, *self.steps):
            control.set_enabled(not simulation.finished)
        now = _("Year {year}, step {step}", year=simulation.year, step=simulation.step)
        self.clock.set_text(_("The run has ended.") if simulation.finished else now)
        self.bar.set_value(run.steps_done / (simulation.scenario.years * run.steps_per_year))
        with self.changes.clear():
            if changes := simulation.scenario._changes:
                ui.label(_("Timed changes, kept with this run:"))
            for change in sorted(changes, key=lambda one: (one.year, one.step)):
                ui.label(change_text(change, simulation.scenario)).classes("change")
        with self.notices.clear():
            if run.origin is not self.tab.session.draft:
                w.note(_("The scenario has changed since this run began. Start again to use it."))
            if not run.steps_done:
                name = run.origin.scenario._label(run.origin.name)
                w.hint("play_circle", _("Press Play to watch “{name}” unfold.", name=name))
            elif simulation.step > 1:
                w.note(_("The year under way counts only its steps taken, so its totals are low."))

    async def _in_turn(self, work: Callable[[], T]) -> T:
        def alone() -> T:
            with self.run.in_use:
                return work()

        async with self.run.turn:
            return await self.tab.work(_("Simulating"), alone)

    async def _change(self, path: KeyPath, value: Any) -> None:
        await self._in_turn(partial(self.run.change, path, value))
        await self._advance(0)

    async def _play_or_pause(self) -> None:
        self.is_playing = not self.is_playing
        self._update()
        if self._is_looping:
            return
        self._is_looping, year = True, self.run.steps_per_year
        try:
            while self.is_playing and self._is_watched() and not self.run.simulation.finished:
                began = time.monotonic()
                years = {"year": 1, "five": 5}.get(self.choices.pace)
                await self._advance(years * year - self.run.steps_done % year if years else 1)
                await asyncio.sleep(max(_FRAME - (time.monotonic() - began), 0))
        finally:
            self.is_playing = self._is_looping = False
            if not self.clock.is_deleted:
                self._update()

    def _is_watched(self) -> bool:
        return not self.clock.is_deleted and self.tab.client.has_socket_connection

    def _frame(self, steps: int) -> tuple[bool, list[Chart]]:
        has_changed, scenario = self.run.advance(steps), self.run.simulation.scenario
        if not self.run.steps_done:
            return has_changed, []
        result, charts = self.run.simulation.result(), []
        for view in scenario._model.views if self.choices.all_charts else _live_views(scenario):
            chart = draw_view(result, view)
            if chart and (self.choices.all_charts or not chart.is_wide):
                charts.append(_over_whole_run(chart, scenario) if type(view) is Trend else chart)
        return has_changed, charts

    async def _advance(self, steps: int) -> None:
        has_changed, charts = await self._in_turn(partial(self._frame, steps))
        if self.clock.is_deleted:
            return
        for chart in charts:
            self.gallery.show(chart)
        self.gallery.keep_only(chart.name for chart in charts)
        if has_changed:
            self.form.redraw()
        self._update()


def show(tab: Tab) -> None:
    """A run under way goes on after an edit of its scenario, but not if another is opened."""
    choices, draft, place = tab.session.memory(Choices), tab.session.draft, w.box("stack")

    async def begin() -> None:
        run = choices.run
        is_other = run is not None and run.origin.scenario._source != draft.scenario._source
        if run is None or is_other or (run.origin is not draft and not run.steps_done):
            run = choices.run = await tab.work(_("Starting"), partial(LiveRun, draft))
        if not place.is_deleted:
            with place:
                _Page(tab, run)

    tab.start(begin)
