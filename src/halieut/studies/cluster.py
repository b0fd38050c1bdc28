"""An existing Dask cluster as an executor. Its workers must have the same Halieut."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from halieut.core.errors import InputError
from halieut.core.messages import Language, _, current_language, language
from halieut.core.version import __version__

_SECONDS_TO_CONNECT = 8
_SECONDS_FOR_A_WORKER = 30


def _in_language(code: Language, work: Callable[[Any], Any], job: Any) -> Any:
    with language(code):
        return work(job)


def _version() -> str:
    return __version__


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            cause = _('Dask is not installed. From the project\'s folder: pip install ".[cluster]"')
            raise InputError(cause, ("scheduler",)) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client: Any = distributed.Client(
                address, timeout=_SECONDS_TO_CONNECT, set_as_default=False
            )
        except (OSError, ValueError, RuntimeError):
            cause = _("No Dask scheduler answers at {address}.", address=address)
            raise InputError(cause, ("scheduler",)) from None
        try:
            self._require_workers(address)
        except BaseException:
            self.close()
            raise
        self.width = sum(self._client.nthreads().values())
        self._executor = self._client.get_executor(pure=False)

    def _require_workers(self, address: str) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except TimeoutError:
            cause = _("The scheduler at {address} has no worker.", address=address)
            raise InputError(cause, ("scheduler",)) from None
        for worker, version in self._client.run(_version, on_error="return").items():
            if version != __version__:
                cause = _(
                    "The worker {address} does not have Halieut {version}.",
                    address=worker,
                    version=__version__,
                )
                raise InputError(cause, ("scheduler",))

    def submit(self, work: Callable[[Any], Any], job: Any) -> "Future[Any]":
        """If a worker dies, the scheduler gives its jobs to another."""
        future: Future[Any] = self._executor.submit(_in_language, current_language(), work, job)
        return future

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=2)
