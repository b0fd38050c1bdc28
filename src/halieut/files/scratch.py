"""Hidden folders in which files wait for their place, and which a later write clears after a kill.

Files are written in `new`. To replace others, those first move to `old`; `new` is then renamed
`ready`, and its files move out. So whenever the process dies, what is left says what to do: with a
`ready`, go on; without one, put back what is in `old`.
"""

import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

NEW = "new"
_OLD, _READY, _SPENT, _LOCK = "old", "ready", "spent", "lock"
_PREFIX = ".halieut-"
_PATTERN = _PREFIX + "[0-9a-f]" * 8
_SECONDS_TO_LOCK = 60


def is_scratch(path: Path) -> bool:
    return path.match(_PATTERN)


def files_in(folder: Path) -> list[Path]:
    return [file.relative_to(folder) for file in sorted(folder.rglob("*")) if file.is_file()]


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A folder on the same disk as the target, so that moving out of it is one step."""
    missing = [folder for folder in (parent, *parent.parents) if not folder.exists()]
    recover(parent)
    folder = parent / f"{_PREFIX}{secrets.token_hex(4)}"
    try:
        folder.mkdir(parents=True)
        with (folder / _LOCK).open("ab") as file:
            with suppress(OSError):  # some network disks have no locks
                _lock(file)
            yield folder
    finally:
        if not (folder / _OLD).exists():  # else it holds earlier results, for `recover`
            shutil.rmtree(folder, ignore_errors=True)
        for made in missing:
            with suppress(OSError):
                made.rmdir()  # only if it is still empty


def replace_files(scratch: Path, outdated: Iterable[str]) -> None:
    """Move the new files up beside the scratch folder: all, or none if Excel has one open."""
    target, new, ready = scratch.parent, scratch / NEW, scratch / _READY
    names = files_in(new)
    try:
        for name in (*names, *map(Path, outdated)):
            if (target / name).is_file():
                _move(target / name, scratch / _OLD / name)
        new.rename(ready)
        for name in names:
            _move(ready / name, target / name)
    except BaseException:
        if ready.exists():
            for name in names:
                if not (ready / name).exists():
                    _move(target / name, ready / name)
            ready.rename(new)
        for inner in {target / name.parent for name in names} - {target}:
            with suppress(OSError):
                inner.rmdir()
        _settle(scratch)
        raise
    _settle(scratch)


def recover(folder: Path) -> None:
    """Finish or undo what killed processes were writing in a folder, and clear their scratch."""
    for scratch in folder.glob(_PATTERN):
        with suppress(OSError):  # in use, or not ours to change
            is_begun = any(entry.name != _LOCK for entry in scratch.iterdir())
            is_old = time.time() - scratch.stat().st_mtime > _SECONDS_TO_LOCK
            has_links = any(entry.is_symlink() for entry in (scratch, *scratch.rglob("*")))
            if (is_begun or is_old) and not has_links:
                with (scratch / _LOCK).open("ab") as file:
                    _lock(file)
                    _settle(scratch)
                shutil.rmtree(scratch)


def _settle(scratch: Path) -> None:
    """Leave nothing of value in a scratch folder. A file that the user has since made stays."""
    kept = scratch / (_READY if (scratch / _READY).exists() else _OLD)
    for name in files_in(kept):
        if not os.path.lexists(scratch.parent / name):
            _move(kept / name, scratch.parent / name)
    if (scratch / _OLD).exists():
        (scratch / _OLD).rename(scratch / _SPENT)


def _move(source: Path, destination: Path) -> None:
    destination.parent.mkdir(parents=True, exist_ok=True)
    source.rename(destination)


def _lock(file: BinaryIO) -> None:
    """Raise OSError if another holds the file. The system frees it when its holder dies."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
