"""Charts in the page, and every file that can be downloaded."""

import io
import json
import re
import tempfile
import zipfile
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from nicegui import ui

import halieut
from halieut.app import widgets as w
from halieut.app.tab import this_tab
from halieut.core.documents import Document, found_at, merged
from halieut.core.drawing import HEIGHT, WIDTH
from halieut.core.messages import _
from halieut.core.outputs import COMMON
from halieut.core.result import Result
from halieut.core.scenario import Scenario
from halieut.core.views import Trend, View
from halieut.files.folders import safe_name
from halieut.files.scenario_writer import to_toml, to_workbook
from halieut.reports import theme
from halieut.reports.charts import Easel, chart_of
from halieut.reports.folder import REPORT_FILE, WORKBOOK_FILE
from halieut.reports.theme import Chart

_ON_SCREEN = {"width": 360, "height": 180}  # four such charts fit on a small laptop


def main_trends(scenario: Scenario, count: int) -> list[View]:
    """Those of the outputs that all models share come first."""
    trends = [view for view in scenario._model.views if isinstance(view, Trend)]
    return [*sorted(trends, key=lambda view: view.output not in COMMON)[:count]]


def draw_view(result: Result, view: View) -> Chart | None:
    with theme.drawing_quickly():
        return chart_of(Easel(result), view)


class Redrawer:
    """Draws the same views after each edit. Altair takes most of the time, so a trend whose lines
    and axes are the same keeps its last chart, with new values."""

    def __init__(self) -> None:
        self._last: dict[View, tuple[object, Chart | None]] = {}

    def draw(self, result: Result, view: View) -> Chart | None:
        has_bands = result.data.sizes["replicate"] > 1
        if has_bands or not isinstance(view, Trend) or view.output not in result.data:
            return draw_view(result, view)
        rows, title = Easel(result).table(result.yearly(view.output))
        frame = title, result.scenario.variants, rows["variant"].tolist(), rows["year"].tolist()
        known, chart = self._last.get(view, (None, None))
        if chart is None or known != frame:
            self._last[view] = frame, (chart := draw_view(result, view))
            return chart
        (name,) = chart.spec["datasets"]
        datasets = {name: rows.drop(columns="replicate").to_dict("records")}
        return replace(chart, spec=chart.spec | {"datasets": datasets})


def file_name(name: str) -> str:
    return safe_name(name) or "halieut"


def _without_legend(layer: Document) -> Document:
    if found_at(layer, ("encoding", "color", "field")) != "variant":
        return layer
    return {**merged(layer, None, ("encoding", "color", "legend"))}


def _steady(chart: Chart, has_key: bool) -> str:
    """Altair names data and layers by their hashes. With plain names, the browser can see that
    only the numbers have changed, and skip compiling the chart again."""
    names: dict[str, str] = {}
    is_usual = (chart.spec.get("width"), chart.spec.get("height")) == (WIDTH, HEIGHT)
    spec: Document = chart.spec | _ON_SCREEN if is_usual else chart.spec.copy()
    if has_key and "layer" in spec:
        spec["layer"] = list(map(_without_legend, spec["layer"]))
    spec["config"] = merged(spec["config"], {"axisX": {"labelSeparation": 6}})
    return re.sub(
        r'(?<=")(data-[0-9a-f]{32}|view_[0-9a-f]{16})',
        lambda found: names.setdefault(found[0], f"part{len(names)}"),
        json.dumps(spec, separators=(",", ":")),
    )


class _Drawing(ui.element, component="web/drawing.js"):
    """Draws with the script that reports embed. `ui.altair` would fetch its own."""


class _Figure:
    def __init__(self, chart: Chart, subject: str, has_key: bool) -> None:
        self._chart, self._subject, self._has_key = chart, subject, has_key
        with w.box("card", "figure") as self.element:
            with w.box("bar spread"):
                self._title = ui.label().classes("title")
                with w.icon_button(_("Download the figure"), "download", None):
                    w.menu({kind.upper(): partial(self._download, kind) for kind in theme.FORMATS})
            self._drawing = _Drawing()
            self._caption = w.note("")
        self.element.props["data-chart"] = chart.name
        self.show(chart)

    def show(self, chart: Chart) -> None:
        self._chart = chart
        self._title.set_text(chart.title)
        self._caption.set_text(chart.caption)
        self._drawing.props["spec"] = _steady(chart, self._has_key)
        is_tall = chart.spec.get("height", 0) > 1.4 * HEIGHT
        self.element.classes(replace="card wide" if chart.is_wide else "card" + " tall" * is_tall)

    async def _download(self, kind: str) -> None:
        chart = self._chart

        def export() -> bytes:
            with tempfile.TemporaryDirectory() as scratch:
                theme.export([chart], folder := Path(scratch, "figures"), [kind], self._subject)
                return next(folder.iterdir()).read_bytes()

        content = await this_tab().work(_("Drawing"), export)
        ui.download.content(content, f"{file_name(chart.name)}.{kind}")


class Gallery:
    """Charts side by side. One that is shown again is redrawn in place.

    If the page `has_key` to the options' colours, the charts do not each repeat it.
    """

    def __init__(
        self, subject: str, charts: Iterable[Chart] = (), *, has_key: bool = False
    ) -> None:
        self.element, self._subject, self._has_key = w.box("charts"), subject, has_key
        self._figures: dict[str, _Figure] = {}
        for chart in charts:
            self.show(chart)

    def show(self, chart: Chart) -> None:
        if chart.name in self._figures:
            self._figures[chart.name].show(chart)
        else:
            with self.element:
                self._figures[chart.name] = _Figure(chart, self._subject, self._has_key)

    def keep_only(self, names: Iterable[str]) -> None:
        for name in self._figures.keys() - set(names):
            self._figures.pop(name).element.delete()


def _saved(result: object, name: str | None) -> bytes:
    """One file of a result's folder or, with no name, all of them in a zip file."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = halieut.save(result, Path(scratch, "out"), figures=() if name else "png")
        if name:
            return (folder / name).read_bytes()
        with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(folder.rglob("*")):
                archive.write(path, path.relative_to(folder))
        return content.getvalue()


def download_menu(
    result: object | Callable[[], Awaitable[object]], scenario: Callable[[], Scenario] | None = None
) -> ui.button:
    """`result` is anything that `halieut.save` takes, or a function that works it out."""
    tab = this_tab()

    async def results(name: str | None) -> None:
        ready = await result() if callable(result) else result
        content = await tab.work(_("Writing the report"), lambda: _saved(ready, name))
        ui.download.content(content, name or "results.zip")

    async def inputs(suffix: str, write: Callable[[Scenario], bytes]) -> None:
        assert scenario is not None
        content = await tab.work(_("Writing the scenario"), partial(write, scenario()))
        ui.download.content(content, f"scenario.{suffix}")

    choices = {
        _("Report (HTML)"): partial(results, REPORT_FILE),
        _("Results (Excel)"): partial(results, WORKBOOK_FILE),
        _("Every file and figure (ZIP)"): partial(results, None),
    }
    if scenario:
        choices[_("Scenario (Excel)")] = partial(inputs, "xlsx", to_workbook)
        choices[_("Scenario (TOML)")] = partial(inputs, "toml", lambda s: to_toml(s).encode())
    with w.button(_("Download"), None, "download") as made:
        w.menu(choices)
    return made
