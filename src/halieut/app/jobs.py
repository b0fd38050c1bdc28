"""Work that runs on a thread of its own, so that no tab waits for another."""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

from halieut.core.progress import watched_by

T = TypeVar("T")

_threads = ThreadPoolExecutor(64)
_closing = threading.Event()


class CancelledError(Exception):
    """The user, or a later edit, has called the work off."""


class Job:
    def __init__(self, task: str, topic: str = "") -> None:
        self.task, self.topic = task, topic
        self.share: float | None = None  # of the work that is done, if that is known
        self._began = time.monotonic()
        self._cancelled = asyncio.Event()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def cancel(self) -> None:
        self._cancelled.set()

    async def run(self, work: Callable[[], T]) -> T:
        """A cancelled job returns at once. Its thread ends at the next report of progress."""
        done = asyncio.wrap_future(_threads.submit(copy_context().run, self._watched, work))
        called_off = asyncio.ensure_future(self._cancelled.wait())
        try:
            await asyncio.wait((done, called_off), return_when=asyncio.FIRST_COMPLETED)
            if not done.done():
                raise CancelledError
            return done.result()
        finally:
            self.cancel()
            done.cancel()

    def _watched(self, work: Callable[[], T]) -> T:
        with watched_by(self._report):
            return work()

    def _report(self, task: str, done: float, total: float | None) -> None:
        if self._cancelled.is_set() or _closing.is_set():
            raise CancelledError
        self.task, self.share = task, min(done / total, 1) if total else None


@contextmanager
def ended_on_leaving() -> Iterator[None]:
    """Python would otherwise wait for every study to finish before it exits."""
    try:
        yield
    finally:
        _closing.set()
