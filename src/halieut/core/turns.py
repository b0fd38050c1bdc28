"""Threads take turns at the Python between their kernels.

NumPy lets go of the GIL at almost every call. Two threads that prepare a run at the same time
therefore finish together, and meet again after each kernel. Taking turns puts them out of step:
one prepares while the other computes.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_held: ContextVar["threading.Lock | None"] = ContextVar("turn", default=None)


@contextmanager
def in_turn(turn: threading.Lock) -> Iterator[None]:
    with turn:
        token = _held.set(turn)
        try:
            yield
        finally:
            _held.reset(token)


def out_of_turn(work: Callable[..., T], *arguments: Any, **options: Any) -> T:
    """Let another thread have the turn during work that needs no GIL."""
    if (turn := _held.get()) is None:
        return work(*arguments, **options)
    turn.release()
    try:
        return work(*arguments, **options)
    finally:
        turn.acquire()
