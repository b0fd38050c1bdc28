"""Printing: results on standard output; progress and warnings on standard error."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.progress import (
    BarColumn,
    Progress,
    TaskID,
    TaskProgressColumn,
    TextColumn,
    TimeElapsedColumn,
)
from rich.table import Table
from rich.text import Text

from halieut.core.messages import _, localised
from halieut.core.progress import watched_by
from halieut.files.json_text import to_json

if TYPE_CHECKING:
    from halieut.core.scenario import Scenario
    from halieut.reports.findings import Finding, Listing

_PIPED_WIDTH = 120
_SECONDS_BEFORE_A_LINE = 2


def console(*, stderr: bool = False) -> Console:
    """A console that prints users' text as it is."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, highlight=False, emoji=False)


def say(text: str) -> None:
    """Print a line that must not be folded, such as one with a path."""
    console().print(text, soft_wrap=True)


def note(text: str) -> None:
    print(text, file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        note(_("Warning: {message}", message=text))


def table(*headings: str, title: str = "", text_columns: Iterable[int] = (0,)) -> Table:
    """A table whose columns hold numbers, apart from the `text_columns`."""
    grid = Table(
        title=title or None,
        title_justify="left",
        title_style="bold",
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
    )
    left = set(text_columns)
    for index, heading in enumerate(headings):
        grid.add_column(heading, justify="left" if index in left else "right", overflow="fold")
    return grid


def heading(title: str, subtitle: str) -> None:
    console().print(Text(title, "bold"), subtitle, "", sep="\n")


def show_listing(listing: "Listing") -> None:
    grid = table(*listing.headings, title=listing.title, text_columns=range(listing.text_columns))
    for row in listing.rows:
        grid.add_row(*row)
    console().print(grid, *[Text(listing.note, "dim")] * bool(listing.note), "", sep="\n")


def show_findings(findings: "Iterable[Finding]", scenarios: "Iterable[Scenario]") -> None:
    """The sentences of a report, and the cautions that its scenarios ask for."""
    out = console()
    for topic, text in findings:
        out.print(Text.assemble((_("{place}: {cause}", place=topic, cause=""), "bold"), text))
    for text in dict.fromkeys(localised(n) for one in scenarios for n in one._settings.notes):
        out.print(Text(_("Note: {message}", message=text), "dim"))
    out.print()


def print_json(value: Any) -> None:
    print(to_json(value))


@contextmanager
def progress(*, quiet: bool) -> Iterator[None]:
    """Bars on a terminal. In a log, a line for each task that may be long."""
    if quiet:
        yield
        return
    errors, lock = console(stderr=True), threading.Lock()
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    bars = Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal)
    tasks: dict[str, tuple[TaskID, float]] = {}
    announced: set[str] = set()

    def show(name: str, done: float, total: float | None) -> None:
        with lock:
            if name not in tasks:
                tasks[name] = bars.add_task(name, total=total), time.monotonic()
            task, started = tasks[name]
            bars.update(task, completed=done, total=total, visible=done != total)
            is_long = total is None or time.monotonic() - started > _SECONDS_BEFORE_A_LINE
            if is_long and not errors.is_terminal and name not in announced:
                announced.add(name)
                print(f"{name}...", file=sys.stderr)

    if errors.is_terminal:
        bars.start()
    try:
        with watched_by(show):
            yield
    finally:
        if errors.is_terminal:
            bars.stop()
