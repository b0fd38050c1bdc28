"""Bring catch data, see how they were read, assess the stock, and go on to try policies."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from nicegui import ui

from halieut.app import widgets as w
from halieut.app.assessment_plan import OPTIONS, AssessmentPlan, in_page_words, worded
from halieut.app.figures import Gallery, download_menu
from halieut.app.pages.start import open_scenario
from halieut.app.tab import Tab
from halieut.app.values import NUMBER, as_text, from_text
from halieut.assessment.methods import METHODS
from halieut.assessment.options import MODELS
from halieut.assessment.reading import ROLES, Reading, example_series
from halieut.assessment.result import Assessment
from halieut.assessment.series import Series
from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.reports.assessment import state_space, tables
from halieut.reports.assessment.charts import chart_sections
from halieut.reports.assessment.files import no_scenario_because
from halieut.reports.findings import Listing
from halieut.reports.theme import Chart


def _option(name: str, values: dict[str, Any], then: Callable[[], object] = lambda: None) -> None:
    label, choices = OPTIONS.get(name, (name.replace("_", " "), ()))

    def put(value: Any) -> None:
        values[name] = value
        if value is None:
            del values[name]
        then()

    def estimate(chosen: bool) -> None:
        put("estimated" if chosen else None)
        box.set_value("").set_enabled(not chosen)

    if choices:
        w.select(_(label), worded(choices), values.get(name), put, clearable=True)
        return
    is_estimated = values.get(name) == "estimated"
    text = "" if is_estimated else as_text(values.get(name), NUMBER)
    with w.box("bar tight"):  # what is not a number goes as text, for `assess` to read or refuse
        box = w.text_box(_(label), text, lambda typed: put(from_text(typed, NUMBER)))
        box.classes("grow").set_enabled(not is_estimated)
        if name == "initial_biomass_ratio":
            w.switch(_("Estimated"), is_estimated, estimate)


def _reading(series: Series, reading: Reading, notes: list[str]) -> None:
    with w.box("card"):
        w.heading(_("How the data were read"))
        rows = [[u.column, _(ROLES[u.role]), u.source] for u in reading.columns]
        w.table([_("Column"), _("Taken for"), _("File")], rows, text_columns=3)
        w.bullets(notes)
    values = np.vstack([series.catch, series.effort, series.indices]).T
    cells = [
        [str(year), *(number(value, 5) for value in row)]
        for year, row in zip(series.years, values, strict=True)
    ]
    headings = [_("Year"), _("Catch"), _("Effort"), *series.index_names]
    w.listing(Listing(_("Year by year"), headings, cells))


class _Page:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.plan = tab, tab.session.memory(AssessmentPlan)
        with w.box("split"):
            with w.box("card side form"):
                self._data()
                self.columns = w.box("form")
                self.method = w.box("form")
            with w.box("stack"):
                self.notice, self.panel = w.box("notice"), w.box("stack notice")
                self.read = w.box("stack")
        if self.plan.files:
            self._draw_method()
            tab.start(self._show)
            return
        with self.read:
            text = _("Bring a table with a row for each year: the catch, and the effort or a CPUE.")
            w.hint("query_stats", text)

    def _take(self, files: dict[str, bytes]) -> None:
        self.plan.files, self.plan.layout = files, {}
        self._read_again()

    def _read_again(self) -> None:
        self.tab.cancel("assessment")
        self.plan.fit = None
        self.tab.redraw()

    def _data(self) -> None:
        def take_example(path: Path) -> None:
            self._take({path.name: path.read_bytes()})

        w.heading(_("1. The data"))
        with w.box("bar"):
            w.upload_button(_("Open my catch file"), self._take, several=True)
            with w.button(_("Examples"), None):
                w.menu({n: partial(take_example, path) for n, path in example_series().items()})
        kinds = _("CSV, text, Excel or LibreOffice; one file or several.")
        w.note(", ".join(self.plan.files) or kinds)

    def _draw_method(self) -> None:
        plan, method = self.plan, METHODS[self.plan.method]

        def choose(name: str) -> None:
            plan.method = name
            self._draw_method()

        with self.method.clear():
            w.heading(_("2. The method"))
            with w.box("fields"):
                w.select(_("Method"), worded(METHODS), plan.method, choose)
                model = plan.options.get("model", method.default_model)
                w.select(_("Model"), MODELS, model, partial(plan.options.__setitem__, "model"))
            w.note(_(method.description))
            every = partial(plan.options.__setitem__, "side_by_side")
            is_chosen = plan.options.get("side_by_side", False)
            w.switch(_("Also fit every other method and model."), is_chosen, every)
            is_open = any(name in plan.options for name in plan.finer_options)
            with ui.expansion(_("Finer choices"), value=is_open).props("dense"):
                for name in plan.finer_options:
                    _option(name, plan.options)
            with w.box("pinned"):
                w.button(_("Assess"), self._assess, "play_arrow", main=True)

    def _column_choices(self, reading: Reading | None) -> None:
        layout = self.plan.layout

        def name(key: str, value: Any) -> None:
            layout[key] = value
            if not value:
                del layout[key]
            self._read_again()

        found = [use.column for use in reading.columns] if reading else []
        is_open = reading is None or bool(layout)
        with self.columns, ui.expansion(_("Correct how it is read"), value=is_open).props("dense"):
            w.note(_("Pick or type the names of the columns. Left empty, they are recognised."))
            for key in ("year", "catch", "effort", "index", "sheet"):
                given = layout.get(key, None if key == "year" else [])
                own = [given] if isinstance(given, str) else given or []
                w.select(
                    _(OPTIONS[key][0]),
                    {n: n for n in (*own, *(found if key != "sheet" else ()))},
                    given,
                    partial(name, key),
                    multiple=key != "year",
                    new_value_mode="add-unique",
                    clearable=True,
                )
            for key in ("decimal", "repeated_years"):
                _option(key, layout, self._read_again)

    def _refuse(self, error: InputError) -> None:
        if self.notice.is_deleted:
            raise InputError(in_page_words(str(error)))
        with self.notice.clear():
            w.problem_card(in_page_words(str(error)))

    async def _assess(self) -> None:
        self.tab.cancel("assessment")
        try:
            self.plan.fit = await self.tab.work(_("Fitting"), self.plan.assess, "assessment")
        except InputError as error:
            self._refuse(error)
        else:
            self.tab.redraw_if_on("assess")

    async def _show(self) -> None:
        fit = self.plan.fit
        try:
            series, reading, notes = await self.tab.work(_("Reading"), self.plan.read)
        except InputError as error:
            if not self.columns.is_deleted:
                self._refuse(error)
                self._column_choices(None)
            return
        sections = await self.tab.work(_("Drawing"), partial(chart_sections, fit)) if fit else {}
        if self.panel.is_deleted:
            return
        self._column_choices(reading)
        if fit:
            with self.panel:
                self._assessment(fit, [chart for charts in sections.values() for chart in charts])
        with self.read:
            _reading(series, reading, notes)

    def _assessment(self, fit: Assessment, charts: list[Chart]) -> None:
        with w.box("bar"):
            ui.label(fit.label).classes("page-title grow")
            if not (obstacle := no_scenario_because(fit)):
                label = _("Try policies on this stock")
                w.button(label, lambda: open_scenario(self.tab, fit.scenario), "gavel", main=True)
            download_menu(fit)
        w.findings(fit.findings.items())
        w.cautions([in_page_words(text) for text in (*fit.warnings, obstacle) if text])
        Gallery(", ".join(self.plan.files), charts)
        w.listing(tables.estimates(fit))
        for listing in state_space.listings(fit):
            w.listing(listing)
        if fit.alternatives:
            others = tables.alternatives(fit)
            w.listing(others._replace(note=in_page_words(others.note)))


def show(tab: Tab) -> None:
    _Page(tab)
