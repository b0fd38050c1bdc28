"""Edit a scenario, beside results that follow each edit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from nicegui import ui

from halieut.app import policies, quantities
from halieut.app import widgets as w
from halieut.app.draft import Draft
from halieut.app.figures import Gallery, Redrawer, download_menu, main_trends
from halieut.app.forms import Form, topics
from halieut.app.jobs import CancelledError
from halieut.app.pages.runs import keep
from halieut.app.summaries import summary_of
from halieut.app.tab import Tab
from halieut.core.drawing import INK
from halieut.core.errors import InputError, KeyPath
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.files.workbooks.slots import document_slot
from halieut.reports.theme import colours
from halieut.reports.wording import option_labels

_MAIN_CHARTS = 4
_WORTH_FINISHING = 0.7  # seconds: a younger run is let finish, so that a drag shows as it goes
# Not `based_on`, which names a folder, nor the texts that only a report shows.
_SETTINGS = (
    *("title", "years", "first_year", "currency", "replicates", "seed"),
    *("uncertain", "biomass_limit", "detail"),
)


@dataclass
class Choices:
    section: str = "sliders"
    topic: str = ""
    all_charts: bool = False
    _sliders: dict[str, list[KeyPath]] = field(default_factory=dict)

    def sliders(self, option: Scenario) -> list[KeyPath]:
        """The parameters that have one, for each fishery that was opened."""
        key = f"{option.model} {option._source}"
        if key not in self._sliders:
            self._sliders[key] = quantities.favourites(option)
        return self._sliders[key]


def slider_fields(form: Form, choices: Choices) -> None:
    option = form.draft.option
    pinned, known = choices.sliders(option), {q.path: q for q in quantities.of_parameters(option)}
    # A policy that was added or removed during an error is not in the option yet.
    is_current = [p["kind"] for p in form.value(("policies",))] == [
        p.kind for p in option._policies
    ]
    rules = quantities.of_policies(option) if is_current and not form.mid_run else []
    for one in [*rules, *(known[path] for path in pinned if path in known)]:
        form.field(one.path, quantities.slot_at(option, one.path), one.label)

    def pin(path: KeyPath) -> None:
        pinned.append(path)
        form.redraw()

    paths = {q.key: path for path, q in known.items() if path not in pinned}
    labels = {key: known[path].title for key, path in paths.items()}
    w.select(_("Add a slider"), labels, None, lambda key: pin(paths[key]), with_input=True)


def topic_fields(form: Form, choices: Choices) -> None:
    model = form.draft.scenario._model
    names = topics(model)
    topic = choices.topic if choices.topic in names else next(iter(names))

    def turn_to(chosen: str) -> None:
        choices.topic = chosen
        form.redraw()

    if len(names) > 1:
        w.select(_("Section"), {name: _(name) for name in names}, topic, turn_to)
    for name in names[topic]:
        form.field(("parameters", name), document_slot(model).along(("parameters", name)))


def _settings(form: Form) -> None:
    for name in _SETTINGS:
        form.field((name,), document_slot(form.draft.scenario._model).at(name))


class _Results:
    """Follows the draft. Of the edits made while it is busy, only the last is run."""

    def __init__(self, tab: Tab, choices: Choices) -> None:
        self._tab, self._choices = tab, choices
        self._is_stale = self._is_busy = False
        self._redrawer = Redrawer()
        self._notice = w.box("notice")
        with w.box("stack results") as self._box:
            self._key = w.box("key")
            self._draw_key()
            self._gallery = Gallery(tab.session.draft.scenario.title, has_key=True)
            w.switch(_("Show every chart"), choices.all_charts, self._show_all)
            with w.box("stack") as self._summary:
                w.hint("hourglass_empty", _("The results are on their way."))
        self.refresh()

    def refresh(self) -> None:
        if error := quantities.error_text(self._tab.session.draft):
            self._say(_("The results wait for this to be mended. {error}", error=error))
            if self._gallery.element.default_slot.children:
                return
        else:
            self._say("")
        self._is_stale = True
        self._tab.cancel("results", older_than=_WORTH_FINISHING)
        if not self._is_busy:
            self._is_busy = True
            self._tab.start(self._follow)

    def _draw_key(self) -> None:
        """Each option with its colour. A click hides it, or brings it back."""
        session = self._tab.session
        names, draft = [option.name for option in session.shown()], session.draft
        palette = dict(zip(names, [INK, *colours(len(names) - 1)], strict=True))

        def flip(name: str) -> None:
            session.hidden ^= {name}
            self._draw_key()
            self.refresh()

        with self._key.clear():
            for name, label in option_labels(draft.scenario).items() if draft.overrides else ():
                can_hide = name not in (draft.name, draft.scenario.name)
                chip = w.button(label, partial(flip, name) if can_hide else None).props("dense")
                chip.style(f"--colour: {palette.get(name, 'transparent')}")
                chip.props["aria-pressed"] = str(name in palette).lower()
                if can_hide:
                    chip.props["title"] = _("Click to hide or show this option.")

    def _show_all(self, chosen: bool) -> None:
        self._choices.all_charts = chosen
        self.refresh()

    def _say(self, problem: str, *, offers_run: bool = False) -> None:
        if problem or self._notice.default_slot.children:
            self._notice.clear()
        if problem:
            with self._notice, w.problem_card(problem):
                if offers_run:
                    w.button(_("Run again"), self.refresh, "refresh")

    async def _follow(self) -> None:
        try:
            while self._is_stale and not self._box.is_deleted:
                self._is_stale = False
                try:
                    await self._draw()
                except (InputError, CancelledError) as error:
                    if not self._is_stale and not self._box.is_deleted:
                        text = str(error) or _("The run was cancelled.")
                        self._say(text, offers_run=isinstance(error, CancelledError))
        finally:
            self._is_busy = False

    async def _draw(self) -> None:
        tab, shown = self._tab, list[str]()
        result = await tab.result()
        views = main_trends(result.scenario, _MAIN_CHARTS)
        if self._choices.all_charts:
            views += [view for view in result.scenario._model.views if view not in views]
        for view in views:
            chart = await tab.work(_("Drawing"), partial(self._redrawer.draw, result, view))
            if self._box.is_deleted:
                return
            if chart:
                self._gallery.show(chart)
                shown.append(chart.name)
            if self._is_stale and shown:
                return
        self._gallery.keep_only(shown)
        summary = await tab.work(_("Drawing"), partial(summary_of, result, with_charts=False))
        if not self._box.is_deleted:
            with self._summary.clear():
                summary.show()


class _Page:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.session, self.choices = tab, tab.session, tab.session.memory(Choices)
        with w.box("split"):
            with w.box("card side"):
                self._options()
                sections = self._sections()
                labels = {name: label for name, (label, _content) in sections.items()}
                w.tabs(labels, self.choices.section, self._turn_to).classes("sections")
                self.form = Form(
                    lambda: self.session.draft,
                    self._edit,
                    lambda form: sections[self.choices.section][1](form),
                )
            with w.box("stack"):
                self._toolbar()
                self.results = _Results(tab, self.choices)

    def _sections(self) -> dict[str, tuple[str, Callable[[Form], None]]]:
        def policy_cards(form: Form) -> None:
            policies.policy_cards(form, lambda: self.session.computed and self.session.computed[1])

        return {
            "sliders": (_("Sliders"), partial(slider_fields, choices=self.choices)),
            "policies": (_("Policies"), policy_cards),
            "parameters": (_("Parameters"), partial(topic_fields, choices=self.choices)),
            "changes": (_("Changes"), policies.change_cards),
            "settings": (_("Settings"), _settings),
        }

    def _turn_to(self, section: str) -> None:
        self.choices.section = section
        self.form.focus(None)

    async def _edit(self, path: KeyPath, value: Any) -> None:
        await self.tab.edit(path, value)
        if not self.form.element.is_deleted:
            self.title.set_text(self.session.draft.scenario.title)
            self.undo.set_enabled(True)
            self.results.refresh()

    def _sound(self) -> Draft:
        if error := quantities.error_text(self.session.draft):
            raise InputError(_("Mend this first, or undo it. {error}", error=error))
        return self.session.draft

    def _change_to(self, draft: Draft) -> None:
        self.session.push(draft)
        self.tab.redraw()

    def _options(self) -> None:
        draft = self.session.draft

        def add() -> None:
            sound = self._sound()

            def named(name: str) -> None:
                added = sound.with_option(sound.option, name)
                self.choices.section = "policies"
                self._change_to(added)

            w.ask_name(_("New option, copied from this one"), "", named)

        def turn_to(name: str) -> None:
            self._change_to(Draft.of(self.session.draft.scenario, name))

        with w.box("bar tight"):
            labels = option_labels(draft.scenario)
            w.select(_("Option being edited"), labels, draft.name, turn_to).classes("grow")
            w.icon_button(_("New option"), "add", add)
            if draft.name != draft.scenario.name:
                remove = self._change_to
                w.icon_button(
                    _("Remove this option"),
                    "delete",
                    lambda: remove(self.session.draft.without_option()),
                )

    def _toolbar(self) -> None:
        session = self.session

        def undo() -> None:
            if len(session.drafts) > 1:
                session.drafts.pop()
            self.tab.redraw()

        async def result() -> object:
            self._sound()
            return await self.tab.result()

        with w.box("bar"):
            self.title = ui.label(session.draft.scenario.title).classes("page-title grow")
            self.undo = w.icon_button(_("Undo"), "undo", undo).set_enabled(len(session.drafts) > 1)
            w.button(_("Keep"), lambda: keep(self.tab, self._sound().option), "bookmark_add")
            download_menu(result, lambda: self._sound().scenario)


def show(tab: Tab) -> None:
    _Page(tab)
