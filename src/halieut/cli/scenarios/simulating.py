"""`run` and `compare`: check everything, simulate, save, then print the ranked table."""

from typing import TYPE_CHECKING, Any

from rich.text import Text

import halieut
from halieut.cli import terminal
from halieut.cli.steps import output_folder, with_options
from halieut.core.errors import InputError
from halieut.core.messages import _, current_language
from halieut.core.plan import choose_detail
from halieut.core.scenario import Scenario
from halieut.reports.page import prepare_script
from halieut.reports.theme import figure_formats
from halieut.studies.running import side_by_side

if TYPE_CHECKING:
    from halieut.cli.scenarios.commands import RunOptions
    from halieut.reports.findings import Findings

_ROOM_FOR_ALL_COLUMNS = 100


def simulate(scenarios: list[Scenario], name: str, options: "RunOptions") -> None:
    detail = options.detail or (
        "steps" if options.steps and scenarios[0]._settings.detail is None else None
    )
    settings = {"detail": detail, "biomass_limit": options.biomass_limit}
    if len({scenario.model for scenario in scenarios}) > 1:
        return _across_models(
            [with_options(one, options, **settings) for one in scenarios], name, options
        )
    scenario = with_options(side_by_side(scenarios), options, **settings)
    choose_detail(scenario._options)
    formats = figure_formats(options.figures or ())
    folder = output_folder(options.out, name, force=options.force)
    terminal.warn(scenario.warnings)
    prepare_script()
    with terminal.progress(quiet=options.quiet):
        result = halieut.compare(scenario, workers=options.workers, scheduler=options.scheduler)
        halieut.save(result, folder, force=options.force, figures=formats, steps=options.steps)

    from halieut.reports.findings import Findings
    from halieut.studies.ranking import Ranking

    findings = Findings(Ranking(result))
    if options.json:
        terminal.print_json({"folder": folder, **_summary(findings)})
    elif not options.quiet:
        _print_findings(findings)
        terminal.say(_("Report: {file}", file=folder / "report.html"))
    return None


def _across_models(scenarios: list[Scenario], name: str, options: "RunOptions") -> None:
    from halieut.cli.studies.conducting import present

    if options.steps:
        raise InputError(_("Write the steps of one model at a time."), source="--steps")
    figure_formats(options.figures or ())
    folder = output_folder(options.out, f"{name}-models", force=options.force)
    with terminal.progress(quiet=options.quiet):
        result = halieut.compare(*scenarios, workers=options.workers, scheduler=options.scheduler)
    present(result, folder, options)


def _summary(findings: "Findings") -> dict[str, Any]:
    from halieut.studies.risks import risks

    ranking, result = findings.ranking, findings.ranking.result
    now, later = (ranking.in_year(year).to_dict("index") for year in ranking.years)
    return {
        "model": result.scenario.model,
        "currency": result.scenario.currency,
        "baseline": ranking.baseline,
        "ranked_by": ranking.ranked_by,
        "first_year": ranking.years[0],
        "last_year": ranking.years[1],
        "ranking": [
            {"rank": rank, "variant": name, "first_year": now[name], "last_year": later[name]}
            for name, rank in ranking.ranks.items()
        ],
        "risks": risks(ranking).reset_index().to_dict("records"),
        "findings": [finding._asdict() for finding in findings.sentences()],
        "warnings": result.scenario.warnings,
        "annual": result.annual.to_dict("records"),
    }


def _print_findings(findings: "Findings") -> None:
    from halieut.reports.risks import risk_listing
    from halieut.reports.wording import option_labels

    ranking, console = findings.ranking, terminal.console()
    scenario, columns = ranking.result.scenario, findings.columns()
    if console.width < _ROOM_FOR_ALL_COLUMNS:
        columns = [
            c for c in columns if c.year == ranking.years[1] or c.criterion == ranking.ranked_by
        ]
    headings = (f"{c.label}\n{_('year {year}', year=c.year)}" for c in columns)
    table = terminal.table("", _("Option"), *headings, text_columns=[1])
    labels = option_labels(scenario)
    for name, rank in ranking.ranks.items():
        is_baseline = name == ranking.baseline and len(ranking.ranks) > 1
        cells = (column.cells[name].text for column in columns)
        option = Text(name + " *" * is_baseline)
        # Names are what is typed, but those of the examples are English words.
        if current_language() != "en" and labels[name] != name:
            option.append(f"\n{labels[name]}", "dim")
        table.add_row(str(rank), option, *cells, style="bold" * is_baseline)
    units = dict.fromkeys(
        _("{place}: {cause}", place=c.label, cause=c.unit)
        for c in columns
        if c.criterion != "fishers"
    )
    notes = [*units, *["* " + _("baseline")] * (len(ranking.ranks) > 1)]
    terminal.heading(scenario.title, findings.heading())
    console.print(table)
    console.print(Text(". ".join(notes) + ".\n", "dim"))
    if listing := risk_listing(findings):
        terminal.show_listing(listing)
    terminal.show_findings(findings.sentences(), [scenario])
