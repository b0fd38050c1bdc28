"""The controls and blocks that pages are made of. Users' text always goes in as text."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from markupsafe import Markup
from nicegui import events, ui

from halieut.app.guard import MAX_UPLOAD
from halieut.app.tab import Handler, action, this_tab
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.files.text import MAX_MEGABYTES
from halieut.reports.findings import Cell, Listing

E = TypeVar("E", bound=ui.element)

WEB = Path(__file__).parent / "web"
FIELD = "outlined dense options-dense hide-bottom-space"


def box(classes: str = "", tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def heading(text: str, level: int = 2) -> ui.element:
    return ui.html(Markup.escape(text), sanitize=False, tag=f"h{level}")


def note(text: str) -> ui.label:
    return ui.label(text).classes("note")


def named(element: E, name: str) -> E:
    """Give a control the name that screen readers announce."""
    element.props["aria-label"] = name
    return element


def on(element: E, event: str, handler: Handler, throttle: float = 0) -> E:
    """The handler gets what the browser sent. A stream of events must not queue up."""
    act = action(handler, waits=not throttle)
    return element.on(event, lambda sent: act(sent.args), throttle=throttle)


def button(text: str, handler: Handler | None, icon: str = "", *, main: bool = False) -> ui.button:
    act = handler and action(handler)
    made = ui.button(text, icon=icon or None, on_click=(lambda: act()) if act else None)
    return made.props("no-caps no-wrap " + ("unelevated" if main else "outline"))


def icon_button(name: str, icon: str, handler: Handler | None) -> ui.button:
    made = button("", handler, icon).props("flat round dense", remove="outline")
    made.props["title"] = name
    return named(made, name)


def menu(choices: Mapping[str, Handler]) -> None:
    """Opens from the button that holds it."""
    with ui.menu():
        for text, handler in choices.items():
            ui.menu_item(text, _without_arguments(action(handler))).props("role=menuitem")


def _without_arguments(act: Handler) -> Callable[[], object]:
    return lambda: act()


def select(
    label: str, options: Mapping[Any, str], value: Any, handler: Handler, **more: Any
) -> ui.select:
    act = action(handler)
    more.setdefault("with_input", len(options) > 15)
    is_known = more.get("multiple") or value in options
    made = ui.select(dict(options), label=label or None, value=value if is_known else None, **more)
    return made.on_value_change(lambda change: act(change.value)).props(FIELD)


def text_box(label: str, text: str, handler: Handler) -> ui.input:
    """The handler is called on Enter, or on leaving the box."""
    made = ui.input(label or None, value=text).props(f"{FIELD} autocomplete=off spellcheck=false")
    return on(made, "change", lambda _sent: handler(made.value.strip()))


def switch(label: str, value: bool, handler: Handler) -> ui.switch:
    act = action(handler)
    return ui.switch(label, value=value, on_change=lambda change: act(change.value)).props("dense")


def tabs(labels: Mapping[str, str], chosen: str, handler: Handler) -> ui.tabs:
    act = action(handler)
    with ui.tabs().props("dense no-caps align=left") as made:
        for name, label in labels.items():
            ui.tab(name, label)
    return made.set_value(chosen).on_value_change(lambda change: act(change.value))


def ask_name(title: str, suggestion: str, handler: Callable[[str], object]) -> None:
    """The dialog stays open, with the reason, for as long as the handler refuses the name."""

    def confirm() -> None:
        try:
            if not (name := field.value.strip()):
                raise InputError(_("This value is missing."))
            handler(name)
        except InputError as error:
            problem.set_text(error.cause)
        else:
            dialog.close()

    with this_tab().client, ui.dialog(value=True) as dialog, box("card ask"):
        heading(title)
        field = ui.input(_("Name"), value=suggestion).props(f"{FIELD} autofocus maxlength=100")
        field.on("keydown.enter", _without_arguments(action(confirm)), args=[])
        problem = ui.label().classes("problem")
        with box("bar end"):
            button(_("Cancel"), dialog.close)
            button(_("OK"), confirm, main=True)
    dialog.on("hide", dialog.delete)


def upload_button(text: str, handler: Handler, *, several: bool = False) -> None:
    """The handler gets the content of each file, by its name."""
    tab = this_tab()

    async def received(sent: events.MultiUploadEventArguments) -> None:
        files = {file.name: await file.read() for file in sent.files}
        upload.reset()
        await tab.act(handler, files)

    def refuse() -> None:
        raise InputError(_("The file is larger than the limit of {size} MB.", size=MAX_MEGABYTES))

    upload = ui.upload(
        multiple=several,
        auto_upload=True,
        max_total_size=MAX_UPLOAD,
        on_multi_upload=received,
        on_rejected=_without_arguments(action(refuse)),
    ).classes("hidden")
    # A browser opens its file chooser only in direct answer to a click.
    pick = f"() => runMethod({upload.id}, 'pickFiles', [])"
    button(text, None, "upload_file", main=True).on("click", js_handler=pick)


def _cell(tag: str, content: str | Cell, is_text: bool) -> Markup:
    if isinstance(content, Cell):
        trend = ("", "up", "down")[content.direction]
        small = Markup('{}<small class="{}">{}</small>')
        content = small.format(content.text, trend, content.against_baseline)
    return Markup('<{0} class="{1}">{2}</{0}>').format(tag, "text" * is_text, content)


def table(
    headings: Sequence[str | Cell], rows: Iterable[Sequence[str | Cell]], text_columns: int = 1
) -> None:
    """One element, however many cells: the browser goes through them all at each update."""

    def line(tag: str, cells: Sequence[str | Cell]) -> Markup:
        inner = Markup().join(_cell(tag, cell, i < text_columns) for i, cell in enumerate(cells))
        return Markup("<tr>{}</tr>").format(inner)

    body = Markup().join(line("td", row) for row in rows)
    whole = Markup("<table><thead>{}</thead><tbody>{}</tbody></table>")
    ui.html(str(whole.format(line("th", headings), body)), sanitize=False).classes("listing")


def listing(shown: Listing) -> None:
    with box("card"):
        heading(shown.title)
        if shown.rows:
            table(shown.headings, shown.rows, shown.text_columns)
        if shown.note:
            note(shown.note)


def findings(sentences: Iterable[tuple[str, str]]) -> None:
    lines = Markup().join(Markup("<dt>{}</dt><dd>{}</dd>").format(*pair) for pair in sentences)
    with box("card"):
        heading(_("What the results say"))
        ui.html(str(lines), sanitize=False, tag="dl")


def bullets(texts: Iterable[str]) -> None:
    items = Markup().join(Markup("<li>{}</li>").format(text) for text in texts)
    if items:
        ui.html(str(items), sanitize=False, tag="ul")


def cautions(texts: Sequence[str]) -> None:
    if texts:
        with box("card caution"):
            heading(_("Read with care"), 3)
            bullets(dict.fromkeys(texts))


def problem_card(text: str) -> ui.element:
    with box("card failure").props("role=alert") as card:
        ui.label(text)
    return card


def hint(icon: str, text: str) -> ui.element:
    """What stands where there is nothing to show yet."""
    with box("card hint") as card:
        ui.icon(icon)
        ui.label(text)
    return card
