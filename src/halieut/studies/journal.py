"""Run a study's jobs in batches, and write each outcome down as it arrives, so that it can
resume."""

import hashlib
import json
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.progress import report_progress
from halieut.core.version import __version__
from halieut.studies.executor import Executor, as_finished, open_executor, stop_if_abandoned

# Long enough to dwarf a cluster's cost per task, and short enough that little is lost in a crash.
_BATCH_SECONDS = 0.5
Batch = list[tuple[int, Any]]


class OtherStudyError(InputError):
    """The journal was begun with other inputs."""


@dataclass(frozen=True)
class Where:
    """Where a study runs, and the file in which it keeps what is done."""

    workers: int | None = None
    scheduler: str | None = None
    journal: str | os.PathLike[str] | None = None


def _work_through(work: Callable[[Any], Any], batch: Batch) -> tuple[list[Any], float]:
    started, outcomes = time.perf_counter(), []
    for _number, job in batch:
        stop_if_abandoned()
        outcomes.append(work(job))
    return outcomes, time.perf_counter() - started


class Workshop:
    """Jobs are numbered as they come. A study that is run again asks for the same ones in the same
    order, an optimiser included, so those in the journal are read and not worked out."""

    def __init__(
        self, executor: Executor, task: str, done: dict[int, Any], file: TextIO | None
    ) -> None:
        self.expected: int | None = None  # the number of jobs in all, for the progress bar
        self._executor, self._task, self._done, self._file = executor, task, done, file
        self._asked, self._batch_size = 0, 1

    def map(self, work: Callable[[Any], Any], jobs: Sequence[Any]) -> list[Any]:
        """The outcome of each job, in order. Outcomes must be fit for JSON."""
        first, self._asked = self._asked, self._asked + len(jobs)
        left = [(number, job) for number, job in enumerate(jobs, first) if number not in self._done]
        finished = self._asked - len(left)
        arrivals = as_finished(self._executor, partial(_work_through, work), self._batches(left))
        report_progress(self._task, finished, max(self.expected or 0, self._asked))
        for batch, (outcomes, seconds) in arrivals:
            entries = [
                (number, outcome) for (number, _job), outcome in zip(batch, outcomes, strict=True)
            ]
            if self._file:
                print(json.dumps(entries), file=self._file, flush=True)
            self._done.update(entries)
            self._batch_size = max(
                1, min(int(_BATCH_SECONDS * len(batch) / max(seconds, 1e-6)), 8 * len(batch))
            )
            finished += len(batch)
            report_progress(self._task, finished, max(self.expected or 0, self._asked))
        return [self._done.pop(number) for number in range(first, self._asked)]

    def _batches(self, jobs: Batch) -> Iterator[Batch]:
        start = 0
        while start < len(jobs):
            # Smaller ones towards the end keep every worker busy.
            size = max(1, min(self._batch_size, (len(jobs) - start) // (2 * self._executor.width)))
            yield jobs[start : start + size]
            start += size


def _read(path: Path, heading: str) -> dict[int, Any]:
    """What a journal holds. A last line that a crash left unfinished is cut off."""
    done: dict[int, Any] = {}
    with path.open("r+b") as file:
        if file.readline().strip() != heading.encode():
            cause = _(
                "This file belongs to an interrupted study with other inputs. Run that study again"
                " to finish it, or delete the file (--force does) to start this one."
            )
            raise OtherStudyError(cause, source=str(path))
        end = file.tell()
        for line in file:
            try:
                entries = dict(json.loads(line)) if line.endswith(b"\n") else None
            except (ValueError, TypeError):
                entries = None
            if entries is None:
                break
            done |= entries
            end += len(line)
        file.truncate(end)
    return done


@contextmanager
def open_workshop(where: Where, task: str, inputs: object) -> Iterator[Workshop]:
    """`inputs` is all that the study's numbers depend on."""
    with open_executor(where.workers, where.scheduler) as executor:
        if where.journal is None:
            yield Workshop(executor, task, {}, None)
            return
        path = Path(where.journal)
        digest = hashlib.sha256(json.dumps([__version__, inputs]).encode()).hexdigest()
        heading = json.dumps({"halieut_journal": digest})
        is_new = not path.exists() or not path.stat().st_size
        done = {} if is_new else _read(path, heading)
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="ascii", newline="\n") as file:
            if is_new:
                print(heading, file=file, flush=True)
            yield Workshop(executor, task, done, file)
