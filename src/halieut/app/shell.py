"""The frame around every page: the navigation, the language, and the progress of work."""

import json
from collections.abc import Callable
from typing import NamedTuple

from nicegui import ui

from halieut.app import widgets as w
from halieut.app.jobs import Job
from halieut.app.pages import assess, explore, play, runs, scenario, start, studies
from halieut.app.quantities import error_text
from halieut.app.tab import Tab, action
from halieut.core.messages import N_, Language, _, language, percent

_SLOW = 0.6  # seconds after which work shows its progress


class Page(NamedTuple):
    label: str
    show: Callable[[Tab], object]
    needs_scenario: bool = True


PAGES = {
    "start": Page(N_("Home"), start.show, needs_scenario=False),
    "scenario": Page(N_("Scenario"), scenario.show),
    "play": Page(N_("Live run"), play.show),
    "explore": Page(N_("Explore"), explore.show),
    "runs": Page(N_("Kept runs"), runs.show, needs_scenario=False),
    "studies": Page(N_("Studies"), studies.show),
    "assess": Page(N_("Assess a stock"), assess.show, needs_scenario=False),
}


class _Progress:
    """A bar and a Cancel button for each job that takes a while."""

    def __init__(self, tab: Tab) -> None:
        self._tab, self._box = tab, w.box("jobs")
        self._rows: dict[Job, tuple[ui.element, ui.label, ui.linear_progress]] = {}
        update = action(self._update, waits=False)
        ui.timer(0.25, lambda: update() if tab.jobs or self._rows else None)

    def _update(self) -> None:
        slow = [job for job in self._tab.jobs if job.seconds > _SLOW]
        for job in self._rows.keys() - set(slow):
            self._rows.pop(job)[0].delete()
        for job in slow:
            if job not in self._rows:
                with self._box, w.box("card job").props("role=status") as row:
                    self._rows[job] = row, ui.label(), ui.linear_progress(show_value=False)
                    w.button(_("Cancel"), None).on_click(job.cancel)
            _row, label, bar = self._rows[job]
            share = None if job.share is None else round(job.share, 2)
            label.set_text(job.task if share is None else f"{job.task} · {percent(share)}")
            bar.set_value(share or 0)
            bar.props(**{"add" if share is None else "remove": "indeterminate"})


def _speak(tab: Tab, code: Language) -> None:
    session = tab.session
    session.language = code
    with language(code):
        if session.drafts and session.draft.error:
            session.drafts[-1] = session.draft.edited({})  # for the error's wording
        tab.redraw()


def _header(tab: Tab) -> None:
    with w.box("top", "header"):
        with w.box("brand"):
            ui.html((w.WEB / "icon.svg").read_text(encoding="utf-8"), sanitize=False)
            ui.label("Halieut")
        w.tabs({name: _(page.label) for name, page in PAGES.items()}, tab.session.page, tab.go)
        speak = action(lambda code: _speak(tab, code))
        ui.toggle(
            {"en": "English", "fr": "Français"},
            value=tab.session.language,
            on_change=lambda change: speak(change.value),
        ).props("no-caps unelevated dense toggle-color=white toggle-text-color=primary")
    lost = json.dumps([_("Halieut is not answering."), _("Is its window still open?")])
    ui.run_javascript(
        f"document.documentElement.lang = '{tab.session.language}';"
        f"document.querySelectorAll('#popup span').forEach((s, i) => s.textContent = {lost}[i])"
    )


async def show(tab: Tab) -> None:
    frame = w.box("frame")

    def redraw() -> None:
        page = PAGES[tab.session.page]
        tab.cancel("results")  # the new page asks for those that it needs
        with frame.clear(), language(tab.session.language):
            _header(tab)
            with w.box("page", "main") as main:
                main.props["data-page"] = tab.session.page
                if page.needs_scenario and not tab.session.drafts:
                    with w.hint("sailing", _("Open an example or a scenario of your own first.")):
                        w.button(_("See the examples"), lambda: tab.go("start"), main=True)
                    return
                if (
                    page.needs_scenario
                    and page.show is not scenario.show
                    and tab.session.draft.error
                ):
                    text = N_("This page uses the scenario as it was before this error. {error}")
                    w.problem_card(_(text, error=error_text(tab.session.draft)))
                page.show(tab)

    tab.redraw = redraw
    _Progress(tab)
    await tab.act(redraw)
