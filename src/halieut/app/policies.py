"""The cards of an option's policies and timed changes."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from halieut.app import quantities
from halieut.app import widgets as w
from halieut.app.draft import Unread
from halieut.app.forms import Form
from halieut.app.values import from_text
from halieut.core.calendar import date_of, day_of_year
from halieut.core.documents import Document
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.policies import KINDS, Closure, Policy, supported_kinds
from halieut.core.result import Result
from halieut.core.settings import Change
from halieut.core.shapes import shape_of
from halieut.core.validation import validate
from halieut.files.workbooks.layout import month_name
from halieut.files.workbooks.slots import FACTOR, MONTHS, Slot
from halieut.reports.wording import change_text


class _Calendar(ui.element, component="web/calendar.js"):
    """A year with no number, since a closure comes back every year."""


def _first_terms(kind: str, result: Result | None) -> Document:
    """Values of the right size for this fishery, to start a new policy from."""
    means = result.annual.mean(numeric_only=True).dropna().to_dict() if result else {}
    catch, fishers, revenue = (means.get(name) or 100 for name in ("catch", "fishers", "revenue"))
    amounts = {
        "tonnes": 0.8 * catch,
        "fishers": 0.8 * fishers,
        "per_fisher": 0.05 * revenue / fishers,
        "per_tonne": 0.05 * revenue / catch,
    }
    terms = {key: float(f"{amount:.2g}") for key, amount in amounts.items()}
    others = {"start": "08-01", "end": "08-31", "cm": 10.0, "rule": "constant_catch"}
    known = KINDS[kind].model_fields
    return {"kind": kind} | {key: v for key, v in (terms | others).items() if key in known}


async def _remove(form: Form, key: str, index: int) -> None:
    rest = [entry for place, entry in enumerate(form.value((key,))) if place != index]
    await form.put((key,), rest, reshapes=True)


def policy_cards(form: Form, result: Callable[[], Result | None]) -> None:
    async def add(kind: str) -> None:
        policies = [*form.value(("policies",)), _first_terms(kind, result())]
        await form.put(("policies",), policies, reshapes=True)

    with w.button(_("Add a policy"), None, "add", main=True).classes("start"):
        kinds = supported_kinds(form.draft.scenario._model.policies)
        w.menu({_(KINDS[kind].label): partial(add, kind) for kind in kinds})
    policies = form.value(("policies",))
    if not policies:
        w.note(_("This option has no policy: anyone may fish, at any time."))
    form.error_place(("policies",))
    for index, policy in enumerate(policies):
        _policy_card(form, index, KINDS[policy["kind"]])


def _policy_card(form: Form, index: int, kind: type[Policy]) -> None:
    option, slot, path = form.draft.option, Slot.of(shape_of(kind)), ("policies", index)
    targets = option._model.targets(option._parameters)
    areas = [*(targets.area_groups or ()), *targets.areas]
    names = {"fleets": targets.fleets, "areas": areas, "stocks": targets.stocks}
    scope = [key for key in (*names, "from_year", "until_year") if key in slot.fields]
    with w.box("policy form"):
        with w.box("bar spread"):
            w.heading(_(kind.label), 3)
            w.icon_button(_("Remove"), "delete", partial(_remove, form, "policies", index))
        if kind is Closure:
            _calendar(form, index)
        else:
            for key in slot.fields:
                if key not in scope:
                    form.field((*path, key), slot.at(key))
        is_narrowed = any(form.value((*path, key)) is not None for key in scope)
        with ui.expansion(_("For whom, where and when"), value=is_narrowed).props("dense"):
            for key in scope:
                labels = {name: option._label(name) for name in names.get(key, ())}
                if labels or key not in names:
                    form.field((*path, key), slot.at(key), names=labels)
        form.error_place(path)


def _calendar(form: Form, index: int) -> None:
    path = ("policies", index)

    async def close(days: list[int]) -> None:
        policy = {k: v for k, v in form.value(path).items() if k not in ("start", "end")}
        dates = dict(zip(("start", "end"), map(date_of, days), strict=False))
        await form.put(path, policy | dates, reshapes=True)

    dates = {key: date for key in ("start", "end") if (date := form.value((*path, key)))}
    ui.label(Closure(**dates).describe("")).classes("terms")
    calendar = _Calendar()
    calendar.props.update(
        months=[month_name(month) for month in range(MONTHS)],
        days=[day_of_year(date) for date in dates.values()] or [0, 364],
        prompts=[_("Click the first day closed."), _("Now click the last day closed.")],
    )
    w.on(calendar, "pick", lambda sent: close(sent["days"]))
    if dates:
        w.button(_("Close all year"), partial(close, [])).props("dense flat", remove="outline")


def change_cards(form: Form) -> None:
    w.note(_("A timed change gives a parameter another value from some year on."))
    for index, change in enumerate(form.value(("changes",))):
        with w.box("policy"):
            with w.box("bar spread"):
                ui.label(change_text(Change(**change), form.draft.option))
                w.icon_button(_("Remove"), "delete", partial(_remove, form, "changes", index))
            form.error_place(("changes", index))
    _new_change(form)


def _new_change(form: Form) -> None:
    option, root = form.draft.option, Slot.of(form.draft.option._model.shape)
    labels = {
        name: _(shape.declaration.label)
        for name, shape in root.fields.items()
        if shape.declaration
        and form.is_open(("parameters", name), root.at(name))
        and not shape.declaration.at_start
        and "section" not in root.at(name).kinds | root.at(name).at("*").kinds
    }
    numbers = quantities.of_parameters(option)
    labels |= {q.key: q.title for q in numbers if not q.number.declaration.at_start}

    async def add() -> None:
        if not (name.value and text.value.strip()):
            raise InputError(_("Choose a parameter, and give a value."))
        slot = root.follow(name.value)[1] if verb.value == "set" else FACTOR
        if isinstance(value := from_text(text.value.strip(), slot), Unread):
            raise InputError(value.cause)
        when = from_text(year.value.strip(), Slot.of(shape_of(Change)).at("year"))
        change: dict[str, Any] = {"year": when, verb.value: {name.value: value}}
        validate(Change, change)
        await form.put(("changes",), [*form.value(("changes",)), change], reshapes=True)

    with w.box("policy form"):
        name = w.select(_("Parameter"), labels, None, lambda _key: None, with_input=True)
        with w.box("fields"):
            verbs = {"set": _("Set to"), "multiply": _("Multiply by")}
            verb = w.select(_("Change"), verbs, "set", lambda _verb: None)
            text = ui.input(_("Value")).props(w.FIELD)
            halfway = str(option.first_year + option.years // 2)
            year = ui.input(_("From year"), value=halfway).props(w.FIELD).classes("half")
        w.button(_("Add the change"), add, "add", main=True).classes("start")
