"""Where jobs run: on this computer's threads, or on a Dask cluster.

Kernels release the GIL, so threads use every core. No result depends on where it was worked out.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from itertools import islice
from typing import Any, Protocol, TypeVar

from halieut.core.errors import InputError, require_whole
from halieut.core.messages import _
from halieut.core.turns import in_turn

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

MAX_WORKERS = 256
_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)


class Executor(Protocol):
    @property
    def width(self) -> int:
        """How many jobs can run at once."""

    def submit(self, work: Callable[[Any], Any], job: Any) -> "futures.Future[Any]": ...


class _Threads:
    def __init__(self, width: int) -> None:
        self.width = width
        self._pool = futures.ThreadPoolExecutor(width)
        self._abandoned, self._turn = threading.Event(), threading.Lock()

    def submit(self, work: Callable[[Any], Any], job: Any) -> "futures.Future[Any]":
        context = copy_context()  # carries the language and the progress watcher
        context.run(_abandoned.set, self._abandoned)
        return self._pool.submit(context.run, self._do, work, job)

    def _do(self, work: Callable[[Any], Any], job: Any) -> Any:
        with in_turn(self._turn):
            return work(job)

    def close(self) -> None:
        self._abandoned.set()
        self._pool.shutdown(cancel_futures=True)


def worker_count(workers: int | None) -> int:
    if workers is None:
        return min(os.cpu_count() or 1, MAX_WORKERS)
    require_whole(workers, 1, MAX_WORKERS, ("workers",))
    return workers


@contextmanager
def open_executor(workers: int | None, scheduler: str | None = None) -> Iterator[Executor]:
    """Leaving the block ends whatever is still running."""
    if scheduler is None:
        executor: Any = _Threads(worker_count(workers))
    elif workers is not None:
        raise InputError(_("A cluster has its own workers: give workers or a scheduler, not both."))
    else:
        from halieut.studies.cluster import Cluster

        executor = Cluster(scheduler)
    try:
        yield executor
    finally:
        executor.close()


def stop_if_abandoned() -> None:
    """Long jobs call this now and then, so that Ctrl-C or another's failure ends them soon."""
    if (event := _abandoned.get()) and event.is_set():
        raise futures.CancelledError


def as_finished(
    executor: Executor, work: Callable[[Job], Outcome], jobs: Iterable[Job]
) -> Iterator[tuple[Job, Outcome]]:
    """Each job with its outcome, as it arrives. Jobs are drawn only a little ahead of need."""
    waiting, running = iter(jobs), dict[futures.Future[Any], Job]()
    while True:
        room = max(2 * executor.width - len(running), 0)
        running |= {executor.submit(work, job): job for job in islice(waiting, room)}
        if not running:
            return
        # Windows lets Ctrl-C through only between waits.
        done, _rest = futures.wait(running, timeout=0.5, return_when=futures.FIRST_COMPLETED)
        for future in done:
            yield running.pop(future), future.result()
