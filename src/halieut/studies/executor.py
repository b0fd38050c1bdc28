"""Where jobs run: on this computer's threads, or on a Dask cluster.

Kernels release the GIL, so threads use every core. No result depends on where it was worked out.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import is_dataclass
from itertools import islice
from typing import Any, Protocol, TypeVar

import numpy as np

from halieut.core.errors import InputError
from halieut.core.messages import _

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

MAX_WORKERS = 256
_SMALL, _CACHE_LINES = 4096, 128  # bytes
_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)
_has_neighbours = ContextVar("has_neighbours", default=False)


class Executor(Protocol):
    @property
    def width(self) -> int:
        """How many jobs can run at once."""

    def submit(self, work: Callable[[Any], Any], job: Any) -> "futures.Future[Any]": ...


class _Threads:
    def __init__(self, width: int) -> None:
        self.width = width
        self._pool = futures.ThreadPoolExecutor(width)
        self._abandoned = threading.Event()

    def submit(self, work: Callable[[Any], Any], job: Any) -> "futures.Future[Any]":
        context = copy_context()  # carries the language and the progress watcher
        context.run(_abandoned.set, self._abandoned)
        context.run(_has_neighbours.set, self.width > 1)
        return self._pool.submit(context.run, work, job)

    def close(self) -> None:
        self._abandoned.set()
        self._pool.shutdown(cancel_futures=True)


def worker_count(workers: int | None) -> int:
    if workers is None:
        return min(os.cpu_count() or 1, MAX_WORKERS)
    if not 1 <= workers <= MAX_WORKERS:
        raise InputError(_("Give a number from 1 to {most}.", most=MAX_WORKERS), ("workers",))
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


def kept_apart(arrays: Any) -> Any:
    """Beside other threads, move the small arrays of a state onto cache lines of their own.

    NumPy packs small arrays side by side, whichever thread asks. Cores that write to neighbours
    then stall each other, and much of a second thread's gain is lost.
    """
    if not _has_neighbours.get():
        return arrays
    if isinstance(arrays, np.ndarray) and arrays.base is None and 0 < arrays.nbytes < _SMALL:
        room = np.empty(arrays.nbytes + 2 * _CACHE_LINES, dtype=np.uint8)
        moved = np.ndarray(arrays.shape, arrays.dtype, room, _CACHE_LINES)
        moved[...] = arrays
        return moved
    if is_dataclass(arrays):
        vars(arrays).update({name: kept_apart(value) for name, value in vars(arrays).items()})
    return arrays._make(map(kept_apart, arrays)) if hasattr(arrays, "_make") else arrays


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
