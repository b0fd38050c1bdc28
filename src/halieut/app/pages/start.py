"""Pick an example, or bring a scenario."""

from functools import cache, partial

from nicegui import ui

import halieut
from halieut.app import widgets as w
from halieut.app.tab import Tab
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.files.scenario_reader import load_upload

examples = cache(halieut.examples)  # scenarios never change, so tabs may share them


def open_scenario(tab: Tab, scenario: Scenario) -> None:
    tab.session.open(scenario)
    tab.redraw()


async def _upload(tab: Tab, files: dict[str, bytes]) -> None:
    ((name, content),) = files.items()
    open_scenario(
        tab, await tab.work(_("Reading"), lambda: halieut.check(load_upload(content, name)))
    )


def show(tab: Tab) -> None:
    with w.box("welcome"):
        w.heading(_("What would this rule do to the fish and to the people who fish?"), 1)
        ui.label(_("Pick a fishery, try a closure, a quota or a tax, and see who gains and loses."))
        with w.box("bar"):
            w.upload_button(_("Open my scenario"), partial(_upload, tab))
            w.button(_("Assess a stock from catch data"), lambda: tab.go("assess"), "query_stats")
        w.note(_("A scenario is an Excel workbook or a TOML file. Nothing leaves this computer."))
    w.heading(_("Examples"))
    with w.box("examples"):
        for name, scenario in sorted(examples().items(), key=lambda pair: pair[1].model):
            with w.box("card example", "button") as card:
                ui.label(scenario.title).classes("title")
                w.note(_(scenario._model.title))
                facts = _(
                    "{years} years · options: {count}",
                    years=scenario.years,
                    count=len(scenario.variants),
                )
                ui.label(facts).classes("facts")
            card.props["data-example"] = name
            w.on(
                card, "click", partial(lambda chosen, _click: open_scenario(tab, chosen), scenario)
            )
