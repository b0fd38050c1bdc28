"""How long work tells whoever is watching how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# Takes the task's name, the work done and the work in all (None if unknown). It may be called
# from any thread, and may raise to cancel the work.
Watcher = Callable[[str, float, float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report_progress(task: str, done: float = 0, total: float | None = None) -> None:
    if watcher := _watcher.get():
        watcher(task, done, total)
