"""Write files and folders whole or not at all, and never over the user's without leave."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.files.scratch import NEW, files_in, is_scratch, recover, replace_files, scratch_folder

DEFAULT_PARENT = Path("halieut-results")


def safe_name(name: str) -> str:
    """A user's words as the name of a file or folder; empty if nothing is left of them."""
    return re.sub(r"[^\w-]+", "-", name).strip("-")[:80]


def default_folder(name: str, *, force: bool) -> Path:
    """Where results go when the user names no folder. Earlier ones stay, unless forced."""
    first = DEFAULT_PARENT / name
    later = (DEFAULT_PARENT / f"{name}-{number}" for number in count(2))
    return first if force or not first.exists() else next(p for p in later if not p.exists())


def require_free(path: Path, *, force: bool, is_folder: bool = True) -> None:
    """Refuse a place that cannot be written to, or that is taken."""
    cause = ""
    try:
        nearest = next(p for p in (path, *path.absolute().parents) if p.exists() or p.is_symlink())
        if nearest != path and not nearest.is_dir():
            cause = _("{name} is not a folder.", name=nearest)
        elif nearest == path and path.is_dir() != is_folder:
            cause = _("This is not a folder.") if is_folder else _("This is not a file.")
        elif nearest == path and not force and (not is_folder or _is_filled(path)):
            cause = _("This already exists. Choose another name, or use --force to overwrite it.")
        elif not os.access(nearest, os.W_OK):
            cause = _("You have no right to write here.")
    except OSError as error:
        cause = _("This cannot be written ({reason}).", reason=error.strerror)
    if cause:
        raise InputError(cause, source=str(path))


def _is_filled(folder: Path) -> bool:
    recover(folder)
    return not all(map(is_scratch, folder.iterdir()))


def _flush(file: Path) -> None:
    """A power cut must not leave an empty file where a whole one was."""
    with file.open("r+b") as opened:
        os.fsync(opened.fileno())


def write_file(path: Path, content: bytes, *, force: bool) -> None:
    require_free(path, force=force, is_folder=False)
    with scratch_folder(path.parent) as scratch:
        (scratch / NEW).write_bytes(content)
        _flush(scratch / NEW)
        (scratch / NEW).replace(path)


@contextmanager
def whole_folder(path: Path, *, force: bool, outdated: Iterable[str] = ()) -> Iterator[Path]:
    """Give a folder to fill, which takes its place when the block ends well.

    With `force`, files of the same names are replaced and the `outdated` ones removed. Any other
    file in the folder is the user's, and stays.
    """
    require_free(path, force=force)
    with scratch_folder(path if path.exists() else path.parent) as scratch:
        fresh = scratch / NEW
        fresh.mkdir()
        yield fresh
        for name in files_in(fresh):
            _flush(fresh / name)
        require_free(path, force=force)  # another run may have ended in the meantime
        if scratch.parent == path:
            replace_files(scratch, outdated)
        else:
            fresh.rename(path)
