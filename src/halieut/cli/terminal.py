"""Printing: results on standard output; progress and warnings on standard error."""

import json
import math
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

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

from halieut.core.messages import _
from halieut.core.progress import watched_by

_PIPED_WIDTH = 120
_SECONDS_BEFORE_A_LINE = 2


def console(*, stderr: bool = False) -> Console:
    """A console that prints users' text as it is."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, highlight=False, emoji=False)


def say(text: str) -> None:
    """Print a line that must not be folded, such as one with a path."""
    console().print(text, soft_wrap=True)


def warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        print(_("Warning: {message}", message=text), file=sys.stderr)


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


def _jsonable(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    if hasattr(value, "tolist") and not isinstance(value, str):
        return _jsonable(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value


def print_json(value: Any) -> None:
    print(json.dumps(_jsonable(value), indent=2))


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
