"""The commands' arguments. Each imports what it needs only when it runs."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

import halieut
from halieut.cli import options as o
from halieut.core.messages import N_, _


@Parameter(name="*")
@dataclass(kw_only=True)
class RunOptions(o.ScenarioOptions):
    biomass_limit: Annotated[
        float | None,
        Parameter(metavar="TONNES", help=_("The report gives the risk of falling below it.")),
    ] = None
    detail: Annotated[
        Literal["yearly", "steps", "full"] | None,
        Parameter(help=_("How finely outputs are recorded.")),
    ] = None
    steps: Annotated[bool, Parameter(help=_("Also write the step-by-step results as CSV."))] = False


def examples(*, json: o.Json = False, lang: o.Lang = None) -> None:
    from halieut.cli.scenarios import printing

    printing.examples(halieut.examples(), json=json)


def new(
    example: Annotated[
        str,
        Parameter(
            help=_("The example or scenario file to copy; or a model's name, for a blank scenario.")
        ),
    ],
    file: Annotated[Path, Parameter(help=_("The file to write: .toml, or .xlsx for a workbook."))],
    /,
    *,
    force: o.Force = False,
    json: o.Json = False,
    quiet: o.Quiet = False,
    lang: o.Lang = None,
) -> None:
    from halieut.cli import terminal

    path = halieut.new(example, file, force=force)
    if json:
        terminal.print_json({"file": path})
    elif not quiet:
        terminal.say(_('Wrote {file}. Edit it, then run: halieut compare "{file}"', file=path))


def check(
    scenario: o.ScenarioName,
    /,
    *,
    json: o.Json = False,
    quiet: o.Quiet = False,
    lang: o.Lang = None,
) -> None:
    from halieut.cli import terminal
    from halieut.cli.scenarios import printing

    checked = halieut.check(scenario)
    terminal.warn(checked.warnings)
    if json:
        terminal.print_json(
            {"valid": True, **printing.outline(checked), "warnings": checked.warnings}
        )
    elif not quiet:
        printing.checked(scenario, checked)


def run(
    scenario: o.ScenarioName,
    /,
    *,
    variant: Annotated[
        str | None, Parameter(metavar="NAME", help=_("Run this variant instead."))
    ] = None,
    options: RunOptions | None = None,
) -> None:
    from halieut.cli.scenarios.simulating import simulate

    loaded = halieut.load(scenario)
    name = Path(scenario).stem + (f"-{variant}" if variant else "")
    simulate(
        [loaded.variant(loaded.name if variant is None else variant)], name, options or RunOptions()
    )


def compare(
    scenario: o.ScenarioName,
    /,
    *others: Annotated[str, Parameter(help=_("More scenarios to set beside the first."))],
    options: RunOptions | None = None,
) -> None:
    from halieut.cli.scenarios.simulating import simulate

    scenarios = [halieut.load(name) for name in (scenario, *others)]
    simulate(scenarios, Path(scenario).stem, options or RunOptions())


def diff(
    a: o.ScenarioName, b: o.ScenarioName, /, *, json: o.Json = False, lang: o.Lang = None
) -> None:
    from halieut.cli import terminal
    from halieut.cli.scenarios import printing

    differences = halieut.diff(a, b)
    if json:
        terminal.print_json({"differences": list(map(asdict, differences))})
    else:
        printing.differences(a, b, differences)


def explain(
    scenario: o.ScenarioName,
    output: Annotated[str, Parameter(help=_("An output, such as profit, or a parameter."))],
    /,
    *,
    depth: Annotated[
        int | None, Parameter(metavar="N", help=_("How many levels of each tree to print."))
    ] = None,
    json: o.Json = False,
    lang: o.Lang = None,
) -> None:
    from halieut.cli import terminal
    from halieut.cli.scenarios import printing

    explanation = halieut.explain(scenario, output, depth=depth)
    if json:
        terminal.print_json(asdict(explanation))
    else:
        printing.explanation(explanation)


def reproduce(
    *examples: Annotated[str, Parameter(help=_("The examples to check. Default: all."))],
    json: o.Json = False,
    quiet: o.Quiet = False,
    lang: o.Lang = None,
) -> int:
    from halieut.cli import terminal
    from halieut.cli.scenarios import printing

    with terminal.progress(quiet=quiet):
        reproductions = halieut.reproduce(*examples)
    if json:
        terminal.print_json(
            {"examples": [asdict(one) | {"holds": one.holds} for one in reproductions]}
        )
    elif not quiet:
        for one in reproductions:
            printing.reproduction(one)
    return 0 if all(one.holds for one in reproductions) else 1


COMMANDS = {
    examples: N_("List the examples that come with Halieut."),
    new: N_("Copy an example or a scenario into a TOML file or a workbook."),
    check: N_("Check a scenario and its variants, without running them."),
    run: N_("Run one option, and write its report."),
    compare: N_("Run every option side by side, and write a report that ranks them."),
    diff: N_("List what differs between two scenarios."),
    explain: N_("Show what an output depends on, and what depends on it."),
    reproduce: N_("Set each published figure beside Halieut's own."),
}
