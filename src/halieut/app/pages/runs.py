"""Keep runs, save and reopen them, and compare them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from babel.dates import format_datetime
from nicegui import ui

import halieut
from halieut.app import widgets as w
from halieut.app.draft import Draft
from halieut.app.figures import download_menu, file_name
from halieut.app.pages.start import open_scenario
from halieut.app.quantities import place_label
from halieut.app.summaries import summary_of
from halieut.app.tab import Tab
from halieut.core.documents import found_at
from halieut.core.errors import InputError
from halieut.core.messages import _, current_language
from halieut.core.scenario import Scenario
from halieut.files.netcdf import RESULT_FILE
from halieut.reports.findings import Listing
from halieut.reports.wording import change_text, shortened, value_text
from halieut.studies.differences import differences

_MOST_ROWS = 200
_UNLISTED = ("name", "title", "labels", "notes", "references", "based_on", "policies", "changes")


@dataclass
class Choices:
    left_out: set[str] = field(default_factory=set)
    comparison: object = None
    compared: list[Scenario] = field(default_factory=list)


def _add(tab: Tab, option: Scenario, name: str) -> None:
    if name in tab.session.kept:
        raise InputError(_("There is already a run with this name."))
    labels = {key: text for key, text in option._settings.labels.items() if key != name}
    tab.session.kept[name] = option.edit(name=name, labels=labels | {name: name})


def keep(tab: Tab, option: Scenario) -> None:
    """The scenario is all that needs keeping, since it always gives the same numbers."""

    def named(name: str) -> None:
        _add(tab, option, name)
        tab.tell(_("“{name}” is now under Kept runs.", name=name))

    kept = tab.session.kept
    names = (_("Run {number}", number=number) for number in count(len(kept) + 1))
    w.ask_name(_("Keep this run"), next(name for name in names if name not in kept), named)


def _differing_rows(runs: list[Scenario]) -> Iterator[list[str]]:
    def lines(label: str, cells: list[list[str]]) -> Iterator[list[str]]:
        if any(cell != cells[0] for cell in cells):
            yield [label, *("\n".join(cell) or "–" for cell in cells)]

    rules = [
        [policy.describe(run.currency, run._label) for policy in run._policies] for run in runs
    ]
    yield from lines(_("Policies"), rules)
    yield from lines(_("Changes"), [[change_text(c, run) for c in run._changes] for run in runs])
    documents = [run.to_dict() for run in runs]
    found = (path for run in runs[1:] for path, *_values in differences(runs[0], run))
    # A policy's description leaves out its finer terms.
    if all(text == rules[0] for text in rules):
        yield from lines(_("Policies"), [list(map(value_text, d["policies"])) for d in documents])
    for path in dict.fromkeys(path for path in found if path[0] not in _UNLISTED):
        values: list[Any] = [found_at(document, path) for document in documents]
        yield [place_label(runs[0], path), *(shortened(value_text(v), 200) for v in values)]


def how_they_differ(runs: list[Scenario]) -> Listing:
    rows = list(_differing_rows(runs))
    note = "" if rows else _("These runs have the same inputs.")
    if len(rows) > _MOST_ROWS:
        note = _("And {count} more.", count=len(rows) - _MOST_ROWS)
    headings = ["", *(run._label(run.name) for run in runs)]
    return Listing(_("How they differ"), headings, rows[:_MOST_ROWS], note, len(headings))


class _Page:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.kept, self.choices = tab, tab.session.kept, tab.session.memory(Choices)
        with w.box("split"):
            with w.box("card side"):
                self._kept_runs()
                self._saved_runs()
            self.panel = w.box("stack")
        if self.choices.comparison:
            tab.start(self._show_comparison)
            return
        with self.panel:
            text = _("Keep runs from the Scenario or Live run page, tick them, and compare them.")
            w.hint("compare_arrows", text)

    def _kept_runs(self) -> None:
        left_out = self.choices.left_out

        def forget(name: str) -> None:
            del self.kept[name]
            left_out.discard(name)
            self.tab.redraw()

        def tick(name: str, change: Any) -> None:
            (left_out.discard if change.value else left_out.add)(name)

        w.heading(_("Kept in this tab"))
        for name, run in self.kept.items():
            with w.box("run"):
                with w.box("grow"):
                    ui.checkbox(
                        name, value=name not in left_out, on_change=partial(tick, name)
                    ).props("dense")
                    w.note(run.title)
                w.icon_button(_("Open"), "edit", partial(open_scenario, self.tab, run))
                w.icon_button(_("Save on this computer"), "save", partial(self._save, run))
                w.icon_button(_("Remove"), "delete", partial(forget, name))
        if self.kept:
            w.button(_("Compare"), self._compare, "compare_arrows", main=True).classes("start")
            w.note(_("The first run ticked is the baseline. Save a run to keep it for good."))
        else:
            w.note(_("No run is kept yet."))

    def _saved_runs(self) -> None:
        folder = self.tab.session.folder
        files = {path: path.stat().st_mtime for path in folder.glob(f"[!.]*/{RESULT_FILE}")}
        w.heading(_("Saved on this computer")).classes("apart")
        w.note(_("In {folder}", folder=folder.absolute()) if files else _("No run is saved yet."))
        for path in sorted(files, key=files.__getitem__, reverse=True)[:_MOST_ROWS]:
            with w.box("run"):
                with w.box("grow"):
                    ui.label(path.parent.name)
                    moment = datetime.fromtimestamp(files[path])
                    w.note(format_datetime(moment, "d MMM y, HH:mm", locale=current_language()))
                w.button(_("Reopen"), partial(self._reopen, path.parent))

    async def _save(self, run: Scenario) -> None:
        name = file_name(run.name)
        places = (self.tab.session.folder / (f"{name}-{n}" if n > 1 else name) for n in count(1))
        folder = next(place for place in places if not place.exists())
        await self.tab.work(_("Simulating"), lambda: halieut.save(halieut.run(run), folder))
        self.tab.tell(_("Saved in {folder}", folder=folder))
        self.tab.redraw_if_on("runs")

    async def _reopen(self, folder: Path) -> None:
        """Show the saved numbers, and keep each of their options."""
        result = await self.tab.work(_("Reading"), partial(halieut.open_result, folder))
        scenario = result.scenario
        options = [scenario.variant(name) for name in scenario.variants]
        for option in options:
            label = scenario._label(option.name)[:90].replace('"', "'").strip()
            names = (f"{label} ({n})" if n > 1 else label for n in count(1))
            name = next(n for n in names if n not in self.kept or not _differ(self.kept[n], option))
            if name not in self.kept:
                _add(self.tab, option, name)
        self.choices.comparison, self.choices.compared = result, options
        if not self.tab.session.drafts:
            self.tab.session.push(Draft.of(scenario))
        self.tab.redraw_if_on("runs")

    async def _compare(self) -> None:
        runs = [run for name, run in self.kept.items() if name not in self.choices.left_out]
        if not runs:
            raise InputError(_("Tick at least one run."))
        if len({run.model for run in runs}) > 1:
            raise InputError(_("These runs use different models. Tick those of one model."))
        # A variant's own title would stand for its name.
        title = runs[0].to_dict().get("title", "")
        alike = [run.edit(title=title) for run in runs]
        comparison = await self.tab.work(_("Simulating"), partial(halieut.compare, *alike))
        self.choices.comparison, self.choices.compared = comparison, runs
        self.tab.redraw_if_on("runs")

    async def _show_comparison(self) -> None:
        comparison, runs = self.choices.comparison, self.choices.compared
        summary = await self.tab.work(_("Drawing"), partial(summary_of, comparison))
        differing = await self.tab.work(_("Drawing"), partial(how_they_differ, runs))
        if self.panel.is_deleted:
            return
        with self.panel:
            with w.box("bar"):
                ui.label(summary.subject).classes("page-title grow")
                download_menu(comparison)
            if len(runs) > 1:
                w.listing(differing)
            summary.show()


def _differ(one: Scenario, other: Scenario) -> bool:
    return any(path[0] not in ("name", "labels") for path, *_values in differences(one, other))


def show(tab: Tab) -> None:
    _Page(tab)
