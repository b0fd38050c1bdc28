"""Bring catch data, see how they were read, assess the stock, and go on to try policies."""

import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, get_args

import numpy as np
from nicegui import ui

import halieut
from halieut.app import widgets as w
from halieut.app.figures import Gallery, download_menu, file_name
from halieut.app.pages.start import open_scenario
from halieut.app.tab import Tab
from halieut.app.values import from_text
from halieut.assessment import options
from halieut.assessment.methods import METHODS
from halieut.assessment.reading import ROLES, Layout, Reading, example_series, read_series
from halieut.assessment.result import Assessment
from halieut.assessment.series import Series
from halieut.core.errors import InputError
from halieut.core.messages import N_, _, exact, number
from halieut.core.shapes import Shape
from halieut.files.workbooks.slots import Slot
from halieut.reports.assessment import tables
from halieut.reports.assessment.charts import chart_sections
from halieut.reports.assessment.files import no_scenario_because
from halieut.reports.findings import Listing

_ANY = Slot.of(Shape("number"), Shape("text"))
# The label and the choices of each option. One that is not listed gets a plain box.
_OPTIONS: dict[str, tuple[str, tuple[str, ...]]] = {
    "conditioned_on": (N_("What drives the stock"), get_args(options.Conditioning)),
    "initial_depletion": (N_("First biomass over K, or estimated"), ()),
    "smoothing": (N_("Smoothing of effort"), get_args(options.Smoothing)),
    "exploited_years": (N_("Years that a fish stays exploited"), ()),
    "averaged_years": (N_("Years in Gulland's mean"), ()),
    "earlier_effort": (N_("Effort before the first year"), get_args(options.EarlierEffort)),
    "bootstraps": (N_("Refits for the intervals"), ()),
    "decimal": (N_("Decimal mark"), ("point", "comma")),
    "repeated_years": (N_("Rows of the same year"), get_args(options.RepeatedYears)),
}
_WORDS = {
    "dynamic": N_("Dynamic"),
    "equilibrium": N_("Equilibrium"),
    "state-space": N_("State-space"),
    "catch": N_("Catch"),
    "effort": N_("Effort"),
    "none": N_("None"),
    "zero": N_("Zero"),
    "unknown": N_("Unknown"),
    "point": N_("Point"),
    "comma": N_("Comma"),
    "sum": N_("Add them up"),
    "first": N_("Keep the first"),
    "last": N_("Keep the last"),
}


def _worded(choices: Any) -> dict[str, str]:
    return {name: _(_WORDS[name]) if name in _WORDS else name.capitalize() for name in choices}


@dataclass
class Choices:
    files: dict[str, bytes] = field(default_factory=dict)
    layout: dict[str, Any] = field(default_factory=dict)
    method: str = "dynamic"
    options: dict[str, Any] = field(default_factory=dict)
    fit: Assessment | None = None

    @contextmanager
    def on_disk(self) -> Iterator[list[Path]]:
        """The readers take files. Each gets its own name back in what they say."""
        with tempfile.TemporaryDirectory() as folder:
            paths = []
            for name, content in self.files.items():
                stem, suffix = file_name(Path(name).stem), file_name(Path(name).suffix or "txt")
                paths.append(path := Path(folder, f"{stem}.{suffix}"))
                path.write_bytes(content)
            yield paths


def _bare(text: str) -> str:
    """Less the temporary folder of the uploads."""
    return re.sub(re.escape(tempfile.gettempdir() + os.sep) + r"\w+" + re.escape(os.sep), "", text)


def _read(choices: Choices) -> tuple[Series, Reading, list[str]]:
    with choices.on_disk() as paths:
        series, reading, cautions = read_series(paths, Layout(**choices.layout))
    return series, reading, [_bare(str(text)) for text in (*reading.notes, *cautions)]


def _fit(choices: Choices) -> Assessment:
    own = ("model", "side_by_side", "bootstraps", *METHODS[choices.method].options)
    given = {name: value for name, value in choices.options.items() if name in own}
    given["method"] = choices.method
    with choices.on_disk() as paths:
        return halieut.assess(*paths, **given, **choices.layout)


class _Page:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.choices = tab, tab.session.memory(Choices)
        with w.box("split"):
            with w.box("card side form"):
                self._data()
                self.columns = w.box("form")
                if self.choices.files:
                    self._method()
            with w.box("stack"):
                self.notice, self.panel, self.read = (
                    w.box("notice"),
                    w.box("stack notice"),
                    w.box("stack"),
                )
        if self.choices.files:
            tab.start(self._show)
            return
        with self.read:
            text = _("Bring a table with a row for each year: the catch, and the effort or a CPUE.")
            w.hint("query_stats", text)

    def _take(self, files: dict[str, bytes]) -> None:
        self.choices.files, self.choices.layout, self.choices.fit = files, {}, None
        self.tab.redraw()

    def _data(self) -> None:
        series = example_series()
        w.heading(_("1. The data"))
        with w.box("bar"):
            w.upload_button(_("Open my catch file"), self._take, several=True)
            with w.button(_("Examples"), None):
                w.menu(
                    {
                        name: partial(lambda path: self._take({path.name: path.read_bytes()}), path)
                        for name, path in series.items()
                    }
                )
        w.note(
            ", ".join(self.choices.files)
            or _("CSV, text, Excel or LibreOffice; one file or several.")
        )

    def _option(self, name: str, values: dict[str, Any], then: Callable[[], object]) -> None:
        label, choices = _OPTIONS.get(name, (name.replace("_", " "), ()))

        def put(value: Any) -> None:
            values[name] = value
            if value is None:
                del values[name]
            then()

        if choices:
            w.select(_(label), _worded(choices), values.get(name), put, clearable=True)
        else:
            value = values.get(name, "")
            text = value if isinstance(value, str) else exact(value)
            w.text_box(_(label), text, lambda typed: put(from_text(typed, _ANY)))

    def _method(self) -> None:
        choices, method = self.choices, METHODS[self.choices.method]

        def choose(name: str) -> None:
            choices.method = name
            self.tab.redraw()

        w.heading(_("2. The method")).classes("apart")
        with w.box("fields"):
            w.select(_("Method"), _worded(METHODS), choices.method, choose)
            model = choices.options.get("model", method.default_model)
            w.select(
                _("Model"), options.MODELS, model, partial(choices.options.__setitem__, "model")
            )
        w.note(_(method.description))
        is_all = choices.options.get("side_by_side", False)
        every = partial(choices.options.__setitem__, "side_by_side")
        w.switch(_("Also fit every other method and model."), is_all, every)
        with ui.expansion(_("Finer choices")).props("dense"):
            for name in (*method.options, "bootstraps"):
                self._option(name, choices.options, lambda: None)
        with w.box("pinned"):
            w.button(_("Assess"), self._assess, "play_arrow", main=True)

    def _column_choices(self, reading: Reading | None) -> None:
        layout = self.choices.layout

        def read_again() -> None:
            self.choices.fit = None
            self.tab.redraw()

        def name(key: str, value: Any) -> None:
            layout[key] = value
            if not value:
                del layout[key]
            read_again()

        found = [use.column for use in reading.columns] if reading else []
        labels = {role: _(ROLES[role]) for role in ("year", "catch", "effort", "index")}
        is_open = reading is None or bool(layout)
        with self.columns, ui.expansion(_("Correct how it is read"), value=is_open).props("dense"):
            w.note(_("Pick or type the names of the columns. Left empty, they are recognised."))
            for key, label in (labels | {"sheet": _("Sheets")}).items():
                given = layout.get(key, None if key == "year" else [])
                own = [given] if isinstance(given, str) else given or []
                known = {n: n for n in (*own, *(found if key != "sheet" else ()))}
                more = {
                    "multiple": key != "year",
                    "new_value_mode": "add-unique",
                    "clearable": True,
                }
                w.select(label, known, given, partial(name, key), **more)
            for key in ("decimal", "repeated_years"):
                self._option(key, layout, read_again)

    def _refuse(self, error: InputError) -> None:
        if not self.notice.is_deleted:
            with self.notice.clear():
                w.problem_card(_bare(str(error)))

    async def _assess(self) -> None:
        self.tab.cancel("assessment")
        files, layout = self.choices.files, dict(self.choices.layout)
        try:
            fit = await self.tab.work(_("Fitting"), partial(_fit, self.choices), "assessment")
        except InputError as error:
            self._refuse(error)
            return
        if self.choices.files is files and self.choices.layout == layout:
            self.choices.fit = fit
            self.tab.redraw_if_on("assess")

    async def _show(self) -> None:
        try:
            series, reading, notes = await self.tab.work(_("Reading"), partial(_read, self.choices))
        except InputError as error:
            self._refuse(error)
            if not self.columns.is_deleted:
                self._column_choices(None)
            return
        fit = self.choices.fit
        sections = await self.tab.work(_("Drawing"), partial(chart_sections, fit)) if fit else {}
        if self.panel.is_deleted:
            return
        self._column_choices(reading)
        if fit:
            with self.panel:
                self._assessment(fit, [chart for charts in sections.values() for chart in charts])
        with self.read:
            _reading(series, reading, notes)

    def _assessment(self, fit: Assessment, charts: list[Any]) -> None:
        with w.box("bar"):
            ui.label(fit.label).classes("page-title grow")
            if not (obstacle := no_scenario_because(fit)):
                label = _("Try policies on this stock")
                w.button(label, lambda: open_scenario(self.tab, fit.scenario), "gavel", main=True)
            download_menu(fit)
        w.findings(fit.findings.items())
        w.cautions([_bare(text) for text in (*fit.warnings, obstacle) if text])
        Gallery(", ".join(self.choices.files), charts)
        w.listing(Listing(_("Estimates"), *tables.estimates(fit)))
        if fit.alternatives:
            note = " ".join(tables.refusals(fit))
            w.listing(Listing(_("Side by side"), *tables.alternatives(fit), note))


def _reading(series: Series, reading: Reading, notes: list[str]) -> None:
    with w.box("card"):
        w.heading(_("How the data were read"))
        rows = [[use.column, _(ROLES[use.role]), _bare(use.source)] for use in reading.columns]
        w.table([_("Column"), _("Taken for"), _("File")], rows, text_columns=3)
        w.bullets(notes)
    values = np.vstack([series.catch, series.effort, series.indices]).T
    cells = [
        [str(year), *(number(v, 5) for v in row)]
        for year, row in zip(series.years, values, strict=True)
    ]
    headings = [_("Year"), _("Catch"), _("Effort"), *series.index_names]
    w.listing(Listing(_("Year by year"), headings, cells))


def show(tab: Tab) -> None:
    _Page(tab)
