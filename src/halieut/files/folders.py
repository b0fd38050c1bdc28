"""Write files and folders whole or not at all, and never over the user's without leave."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from halieut.core.errors import InputError
from halieut.core.messages import _

DEFAULT_PARENT = Path("halieut-results")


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
        elif nearest == path and not force and (not is_folder or any(path.iterdir())):
            cause = _("This already exists. Choose another name, or use --force to overwrite it.")
        elif not os.access(nearest, os.W_OK):
            cause = _("You have no right to write here.")
    except OSError as error:
        cause = _("This cannot be written ({reason}).", reason=error.strerror)
    if cause:
        raise InputError(cause, source=str(path))


@contextmanager
def _scratch(parent: Path) -> Iterator[Path]:
    """A folder on the same disk as the target, so that moving out of it is one step."""
    missing = [folder for folder in (parent, *parent.parents) if not folder.exists()]
    folder = parent / f".halieut-{secrets.token_hex(4)}"
    try:
        folder.mkdir(parents=True)
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        for made in missing:
            with suppress(OSError):
                made.rmdir()  # only if it is still empty


def write_file(path: Path, content: bytes, *, force: bool) -> None:
    require_free(path, force=force, is_folder=False)
    with _scratch(path.parent) as scratch:
        (scratch / "new").write_bytes(content)
        (scratch / "new").replace(path)


@contextmanager
def whole_folder(path: Path, *, force: bool, outdated: Iterable[str] = ()) -> Iterator[Path]:
    """Give a folder to fill, which takes its place when the block ends well.

    With `force`, files of the same names are replaced and the `outdated` ones removed. Any other
    file in the folder is the user's, and stays.
    """
    require_free(path, force=force)
    with _scratch(path if path.exists() else path.parent) as scratch:
        fresh = scratch / "new"
        fresh.mkdir()
        yield fresh
        if scratch.parent == path:
            _swap_files(fresh, path, scratch / "old", outdated)
        else:
            fresh.rename(path)


def _swap_files(fresh: Path, target: Path, attic: Path, outdated: Iterable[str]) -> None:
    """Undo every move if one fails, as it does when Excel has a file open."""
    names = [file.relative_to(fresh) for file in sorted(fresh.rglob("*")) if file.is_file()]
    old = [
        name for name in dict.fromkeys([*names, *map(Path, outdated)]) if (target / name).is_file()
    ]
    moves = [(target / name, attic / name) for name in old]
    moves += [(fresh / name, target / name) for name in names]
    try:
        for done, (source, destination) in enumerate(moves, 1):  # noqa: B007
            destination.parent.mkdir(parents=True, exist_ok=True)
            source.rename(destination)
    except BaseException:
        for source, destination in reversed(moves[:done]):
            if destination.is_file() and not source.exists():
                destination.rename(source)
        raise
