"""`run` and `compare`: check everything, simulate, save, then print the ranked table."""

from typing import TYPE_CHECKING, Any

from rich.text import Text

import halieut
from halieut.cli import terminal
from halieut.cli.steps import output_folder, with_options
from halieut.core.messages import _, localised
from halieut.core.plan import choose_detail
from halieut.core.scenario import Scenario
from halieut.reports.theme import figure_formats
from halieut.studies.executor import worker_count
from halieut.studies.running import side_by_side

if TYPE_CHECKING:
    from halieut.cli.scenarios.commands import RunOptions
    from halieut.reports.findings import Findings

_ROOM_FOR_ALL_COLUMNS = 100


def simulate(scenarios: list[Scenario], name: str, options: "RunOptions") -> None:
    settings = {key: getattr(options, key) for key in ("years", "seed", "replicates", "detail")}
    scenario = with_options(side_by_side(scenarios), options.set, **settings)
    if options.steps and scenario._settings.detail is None:
        scenario = with_options(scenario, None, detail="steps")
    choose_detail(scenario._options)
    workers, formats = worker_count(options.workers), figure_formats(options.figures or ())
    folder = output_folder(options.out, name, force=options.force)
    terminal.warn(scenario.warnings)
    with terminal.progress(quiet=options.quiet):
        result = halieut.compare(scenario, workers=workers)
        halieut.save(result, folder, force=options.force, figures=formats, steps=options.steps)

    from halieut.reports.findings import Findings
    from halieut.studies.ranking import Ranking

    findings = Findings(Ranking(result))
    if options.json:
        terminal.print_json({"folder": folder, **_summary(findings)})
    elif not options.quiet:
        _print_findings(findings)
        terminal.say(_("Report: {file}", file=folder / "report.html"))


def _summary(findings: "Findings") -> dict[str, Any]:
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
        "findings": [finding._asdict() for finding in findings.sentences()],
        "warnings": result.scenario.warnings,
        "annual": result.annual.to_dict("records"),
    }


def _print_findings(findings: "Findings") -> None:
    ranking, console = findings.ranking, terminal.console()
    scenario, columns = ranking.result.scenario, findings.columns()
    if console.width < _ROOM_FOR_ALL_COLUMNS:
        columns = [
            c for c in columns if c.year == ranking.years[1] or c.criterion == ranking.ranked_by
        ]
    headings = (f"{c.label}\n{_('year {year}', year=c.year)}" for c in columns)
    table = terminal.table("", _("Option"), *headings, text_columns=[1])
    for name, rank in ranking.ranks.items():
        is_baseline = name == ranking.baseline and len(ranking.ranks) > 1
        cells = (column.cells[name].text for column in columns)
        table.add_row(str(rank), name + " *" * is_baseline, *cells, style="bold" * is_baseline)
    units = dict.fromkeys(
        _("{place}: {cause}", place=c.label, cause=c.unit)
        for c in columns
        if c.criterion != "fishers"
    )
    notes = [*units, *["* " + _("baseline")] * (len(ranking.ranks) > 1)]
    console.print(Text(scenario.title, "bold"), findings.heading(), "", table, sep="\n")
    console.print(Text(". ".join(notes) + ".\n", "dim"))
    for topic, text in findings.sentences():
        console.print(Text.assemble((_("{place}: {cause}", place=topic, cause=""), "bold"), text))
    for note in scenario._settings.notes:
        console.print(Text(_("Note: {message}", message=localised(note)), "dim"))
    console.print()
