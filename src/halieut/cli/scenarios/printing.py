"""What the commands that do not simulate print."""

from typing import TYPE_CHECKING, Any

from rich.text import Text
from rich.tree import Tree

from halieut.cli import terminal
from halieut.core.messages import _, number
from halieut.core.scenario import Scenario
from halieut.reports.wording import change_text, shortened, value_text, with_unit

if TYPE_CHECKING:
    from halieut.studies.causes import Explanation, Link
    from halieut.studies.differences import Difference
    from halieut.studies.reproduction import Reproduction


def outline(scenario: Scenario) -> dict[str, Any]:
    return {key: getattr(scenario, key) for key in ("title", "model", "years", "variants")}


def examples(scenarios: dict[str, Scenario], *, json: bool) -> None:
    if json:
        terminal.print_json({"examples": [{"name": n, **outline(s)} for n, s in scenarios.items()]})
        return
    table = terminal.table(_("Example"), _("Model"), _("Title and options"), text_columns=range(3))
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for name, scenario in scenarios.items():
        about = Text.assemble(scenario.title, "\n", (", ".join(scenario.variants), "dim"))
        table.add_row(Text(name, "bold"), scenario.model, about)
    terminal.console().print(table)


def checked(name: str, scenario: Scenario) -> None:
    terminal.say(
        _(
            "{name} is valid. Model: {model}. Years: {years}.",
            name=name,
            model=scenario.model,
            years=scenario.years,
        )
    )
    table = terminal.table(_("Option"), _("Rules"), text_columns=range(2))
    for option in scenario._options:
        rules = [policy.describe(option.currency) for policy in option._policies]
        rules += [shortened(change_text(change, option), 200) for change in option._changes]
        table.add_row(option.name, "\n".join(rules) or _("None"))
    terminal.console().print(table)


def differences(first: str, second: str, found: list["Difference"]) -> None:
    if not found:
        terminal.say(_("The two scenarios are the same."))
        return
    table = terminal.table(_("Key"), first, second, text_columns=range(3))
    for one in found:
        table.add_row(one.key, *(shortened(value_text(v), 300) for v in (one.first, one.second)))
    terminal.console().print(table)


def _tree(link: "Link") -> Tree:
    text = Text(link.name, {"output": "bold", "parameter": "cyan", "policy": "magenta"}[link.kind])
    text.append(f"  {with_unit(link.label, link.unit)}", "not bold default")
    if link.values:
        values = list(link.values.values())
        distinct = values[:1] if all(value == values[0] for value in values) else values
        text.append(
            f" = {shortened(value_text(distinct if distinct[1:] else distinct[0]), 60)}",
            "not bold dim default",
        )
    if link.repeated:
        text.append(" ^", "not bold dim")
    tree = Tree(text, guide_style="dim")
    tree.children = [_tree(branch) for branch in link.branches]
    return tree


def explanation(explained: "Explanation") -> None:
    console, name = terminal.console(), explained.causes.name
    for heading, link in (
        (_("What {name} depends on", name=name), explained.causes),
        (_("What depends on {name}", name=name), explained.uses),
    ):
        console.print(
            Text(heading, "bold underline"),
            _tree(link) if link.branches else _("Nothing."),
            "",
            sep="\n",
        )
    console.print(Text(_("^ is opened elsewhere in the same tree."), "dim"))


def reproduction(one: "Reproduction") -> None:
    console = terminal.console()
    headings = _("Figure"), _("Published"), "Halieut", _("Gap"), _("Tolerance"), ""
    table = terminal.table(*headings, title=f"{one.example} ({one.source})", text_columns=(0, 5))
    for column in table.columns[1:]:
        column.no_wrap = True
    for figure in one.figures:
        verdict = Text(_("agrees"), "green") if figure.agrees else Text(_("differs"), "yellow")
        if figure.required and not figure.agrees:
            verdict = Text(_("FAILS"), "bold red")
        table.add_row(
            figure.label,
            number(figure.published),
            number(figure.ours),
            figure.gap,
            figure.tolerance,
            verdict,
        )
    agree = sum(figure.agrees for figure in one.figures)
    tally = _("Within tolerance: {agree} of {count}.", agree=agree, count=len(one.figures))
    console.print(table, "", f"{tally} {one.note}", "", sep="\n")
