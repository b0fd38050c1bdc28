"""A folder appears whole or not at all, and the user's files stay."""

from pathlib import Path

import pytest

import halieut
from halieut.files.folders import whole_folder


def contents(folder):
    return {
        str(p.relative_to(folder).as_posix()): p.is_file() and p.read_text()
        for p in folder.rglob("*")
    }


def test_a_failure_leaves_nothing(here):
    with (
        pytest.raises(OSError, match="full"),
        whole_folder(here / "a" / "out", force=False) as fresh,
    ):
        (fresh / "half").write_text("")
        raise OSError("disk full")
    assert not contents(here)


def test_force_replaces_our_files_and_keeps_the_others(here):
    for name in ("report", "stale", "notes"):
        (here / name).write_text("old")
    with whole_folder(Path(), force=True, outdated=["stale"]) as fresh:
        (fresh / "report").write_text("new")
    assert contents(here) == {"report": "new", "notes": "old"}


def test_a_locked_file_undoes_the_replacement(here, monkeypatch):
    for name in "ab":
        (here / name).write_text("old")
    rename = Path.rename

    def locked(source, target):
        if source == here / "b":
            raise PermissionError("open in Excel")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", locked)
    with pytest.raises(PermissionError), whole_folder(here, force=True) as fresh:
        for name in "ab":
            (fresh / name).write_text("new")
    assert contents(here) == {"a": "old", "b": "old"}


@pytest.mark.parametrize("target", ["file", "file/out"])
def test_a_file_is_never_replaced_by_a_folder(here, crab, target):
    (here / "file").write_text("mine")
    with pytest.raises(halieut.InputError, match="not a folder"):
        halieut.save(halieut.run(crab), target, force=True)
    assert contents(here) == {"file": "mine"}


def test_a_damaged_result_is_refused(here):
    (here / "results.nc").write_text("not NetCDF")
    with pytest.raises(halieut.InputError, match="damaged"):
        halieut.open_result(here)
