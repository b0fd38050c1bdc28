"""What every study command does: check, run with a journal, save, and print."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import halieut
from halieut.cli import terminal
from halieut.cli.options import ScenarioOptions
from halieut.cli.steps import output_folder, with_options
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.reports.theme import figure_formats
from halieut.studies.journal import OtherStudyError


def conduct(
    study: Callable[..., object], name: str, options: ScenarioOptions | None, **arguments: Any
) -> None:
    options = options or ScenarioOptions()
    scenario = with_options(halieut.load(name), options)
    figure_formats(options.figures or ())
    folder = output_folder(options.out, f"{Path(name).stem}-{study.__name__}", force=options.force)
    beside = folder.resolve()
    journal = beside.with_name(f"{beside.name}.journal")
    start = partial(
        study,
        scenario,
        workers=options.workers,
        scheduler=options.scheduler,
        journal=journal,
        **arguments,
    )
    is_new = not journal.exists()
    if not is_new and not options.quiet:
        terminal.note(_("Found the work of an interrupted study in {file}.", file=journal.name))
    try:
        with terminal.progress(quiet=options.quiet):
            try:
                result = start()
            except OtherStudyError:
                if not options.force:
                    raise
                journal.unlink()
                result = start()
    except InputError:
        if is_new:
            journal.unlink(missing_ok=True)
        raise
    except KeyboardInterrupt:
        if journal.exists():
            terminal.note(_("What is done is kept. Run the same command again to resume."))
        raise
    present(result, folder, options)
    journal.unlink(missing_ok=True)


def present(result: object, folder: Path, options: ScenarioOptions) -> None:
    from halieut.reports.studies.files import digest_of

    with terminal.progress(quiet=options.quiet):
        halieut.save(result, folder, force=options.force, figures=options.figures or ())
    digest = digest_of(result)
    terminal.warn(digest.warnings)
    if options.json:
        terminal.print_json({"folder": folder, **digest.answer})
    elif not options.quiet:
        terminal.heading(digest.title, digest.subtitle)
        for listing in digest.listings:
            if listing.in_terminal:
                terminal.show_listing(listing)
        terminal.show_findings(digest.findings, digest.scenarios)
        terminal.say(_("Report: {file}", file=folder / "report.html"))
