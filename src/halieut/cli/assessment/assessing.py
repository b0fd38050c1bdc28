"""`assess`: fit, save, then print how the data were read and what they say."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from rich.text import Text

import halieut
from halieut.assessment.assessing import assess
from halieut.assessment.result import Assessment
from halieut.cli import terminal
from halieut.cli.steps import output_folder
from halieut.core.messages import _
from halieut.reports.assessment import state_space, tables
from halieut.reports.assessment.files import no_scenario_because
from halieut.reports.findings import Listing
from halieut.reports.folder import REPORT_FILE
from halieut.reports.theme import figure_formats


def assess_and_save(
    data: Sequence[str],
    choices: dict[str, Any],
    out: Path | None,
    figures: Sequence[str],
    *,
    force: bool,
    json: bool,
    quiet: bool,
) -> None:
    with suppress(KeyError, ValueError):  # a word is checked with the other options
        choices["initial_biomass_ratio"] = float(choices["initial_biomass_ratio"].replace(",", "."))
    formats = figure_formats(figures)
    name = "".join(f"{Path(first).stem}-" for first in data[:1]) + "assessment"
    folder = output_folder(out, name, force=force)
    with terminal.progress(quiet=quiet):
        assessment = assess(*data, **choices)
        halieut.save(assessment, folder, force=force, figures=formats)
    if json or quiet:
        for note in assessment.reading.notes:
            print(_("Note: {message}", message=note), file=sys.stderr)
    else:
        _print_summary(assessment)
    terminal.warn(assessment.warnings)
    if json:
        terminal.print_json({"folder": folder, **assessment.to_dict()})
    elif not quiet:
        terminal.say(_("Report: {file}", file=folder / REPORT_FILE))
        next_step = _(
            'To try quotas and efforts on this stock: halieut compare "{folder}"', folder=folder
        )
        terminal.say(no_scenario_because(assessment) or next_step)


def _print_grid(grid: Listing, text_columns: Sequence[int] = (0,)) -> None:
    table = terminal.table(*grid.headings, text_columns=text_columns)
    for row in grid.rows:
        table.add_row(*row)
    if grid.rows:
        terminal.console().print(table, "", sep="\n")


def _print_summary(assessment: Assessment) -> None:
    console, years = terminal.console(), assessment._series.years
    _print_grid(tables.columns_read(assessment), text_columns=(0, 1, 2))
    for note in assessment.reading.notes:
        console.print(Text(_("Note: {message}", message=note), "dim"), soft_wrap=True)
    span = _("years {first} to {last}", first=years[0], last=years[-1])
    console.print(Text(f"\n{assessment.label}, {span}", "bold"))
    _print_grid(tables.estimates(assessment))
    for listing in state_space.listings(assessment):
        if listing.in_terminal:
            console.print(Text(listing.title, "bold"))
            _print_grid(listing, range(listing.text_columns))
    _print_grid(tables.alternatives(assessment))
    for text in tables.refusals(assessment):
        console.print(Text(text, "dim"))
    for question, answer in assessment.findings.items():
        console.print(Text.assemble((question, "bold"), " ", answer))
    console.print()
