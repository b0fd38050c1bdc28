"""Run independent jobs on threads. Kernels release the GIL, so threads use every core."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from contextvars import ContextVar, copy_context
from typing import TypeVar

from halieut.core.errors import InputError
from halieut.core.messages import _

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

MAX_WORKERS = 256
_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)


def worker_count(workers: int | None) -> int:
    if workers is None:
        return min(os.cpu_count() or 1, MAX_WORKERS)
    if not 1 <= workers <= MAX_WORKERS:
        raise InputError(_("Give a number from 1 to {most}.", most=MAX_WORKERS), ("workers",))
    return workers


def stop_if_abandoned() -> None:
    """Long jobs call this now and then, so that Ctrl-C or another's failure ends them soon."""
    if (event := _abandoned.get()) and event.is_set():
        raise CancelledError


def map_jobs(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], workers: int | None
) -> list[Outcome]:
    """The outcome of each job, in the jobs' order. The first failure ends them all."""
    threads = min(worker_count(workers), len(jobs))
    if threads <= 1:
        return [work(job) for job in jobs]
    abandoned = threading.Event()
    context = copy_context()  # carries the language and the progress watcher
    context.run(_abandoned.set, abandoned)
    pool = ThreadPoolExecutor(threads)
    try:
        futures = [pool.submit(context.copy().run, work, job) for job in jobs]
        waiting = set(futures)
        while waiting:
            # Windows lets Ctrl-C through only between waits.
            done, waiting = wait(waiting, timeout=0.5, return_when=FIRST_EXCEPTION)
            for future in done:
                future.result()
        return [future.result() for future in futures]
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)
