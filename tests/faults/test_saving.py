"""A full disk, an interrupt or a kill while saving leaves earlier results whole."""

import errno
import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import halieut
from halieut.files.folders import whole_folder, write_file
from halieut.files.scratch import recover

OLD = {"a": b"old", "b": b"old", "stale": b"old", "mine": b"mine"}
NEW = {"a": b"new", "b": b"new", "figures": None, "figures/c": b"new"}
STEPS = ("mkdir", "rename", "replace", "fsync", "unlink", "rmdir")


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def fill(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).mkdir() if content is None else (folder / name).write_bytes(content)


def save(folder, force=True):
    with whole_folder(folder, force=force, outdated=["stale"]) as fresh:
        fill(fresh, NEW)


def after_each_step(patch, action):
    """Call `action` whenever the disk has been changed."""

    def watched(function):
        def step(*arguments, **options):
            function(*arguments, **options)
            action()

        return step

    for name in STEPS:
        patch.setattr(os, name, watched(getattr(os, name)))


def outcomes(earlier):
    return earlier, NEW | {name: earlier[name] for name in earlier if name == "mine"}


@pytest.mark.parametrize("earlier", [None, {}, OLD], ids=["absent", "empty", "filled"])
@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "full")], ids=repr)
def test_a_failure_at_any_step_leaves_one_whole_folder(here, earlier, error):
    for last in itertools.count(1):
        out, steps = here / str(last) / "out", itertools.count(1)
        fill(out.parent if earlier is None else out, earlier or {})

        def fail(steps=steps, last=last):
            if next(steps) == last:
                raise error

        with pytest.MonkeyPatch.context() as patch:
            after_each_step(patch, fail)
            try:
                save(out)
            except type(error):
                pass
            else:
                if next(steps) <= last:
                    break
        left = {name: data for name, data in contents(out).items() if ".halieut-" not in name}
        assert left in outcomes(earlier or {}), last
        if left != outcomes(earlier or {})[1]:
            assert contents(out) == left
            assert list(out.parent.iterdir()) == ([] if earlier is None else [out])
    assert last > 8


@pytest.mark.parametrize("earlier", [None, {}, OLD], ids=["absent", "empty", "filled"])
def test_a_kill_at_any_step_is_mended_by_the_next_use(here, earlier):
    """A copy of the disk, taken between two steps, is what a kill there would leave."""
    out, states = here / "live" / "out", []
    fill(out.parent if earlier is None else out, earlier or {})
    with pytest.MonkeyPatch.context() as patch:
        after_each_step(patch, lambda: states.append(contents(out.parent)))
        save(out)
    assert len(states) > 8
    for number, state in enumerate(states):
        fill(copy := here / str(number), dict(sorted(state.items())))
        for scratch in copy.rglob(".halieut-*"):
            os.utime(scratch, (0, 0))
        if earlier is None:
            assert contents(copy / "out") in ({}, NEW)
        recover(copy if earlier is None else copy / "out")
        assert contents(copy / "out") in outcomes(earlier or {}), number
        assert not list(copy.rglob(".halieut-*"))


def test_earlier_results_outlive_a_failed_undoing(here, monkeypatch):
    fill(here, OLD)
    rename, calls = os.rename, itertools.count()

    def unplugged(source, target):
        if next(calls) >= 2:
            raise OSError(errno.EIO, "unplugged")
        rename(source, target)

    with monkeypatch.context() as patch, pytest.raises(OSError, match="unplugged"):
        patch.setattr(os, "rename", unplugged)
        save(here)
    recover(here)
    assert contents(here) == OLD


def test_a_save_under_way_is_left_alone(here):
    with whole_folder(here / "slow", force=False) as fresh:
        fill(fresh, NEW)
        write_file(here / "quick", b"", force=False)
    assert contents(here / "slow") == NEW


def test_results_that_arrive_in_the_meantime_are_not_replaced(here):
    with (
        pytest.raises(halieut.InputError, match="already exists"),
        whole_folder(here, force=False) as fresh,
    ):
        fill(fresh, NEW)
        fill(here, OLD)
    assert contents(here) == OLD


KILLED = """
import os, sys
from pathlib import Path
from halieut.files.folders import whole_folder

def rename_and_die(source, target, rename=os.rename):
    rename(source, target)
    if Path(source).name == "scenario.toml":
        os._exit(9)

os.rename = rename_and_die
with whole_folder(Path("out"), force=True) as fresh:
    for name in ("results.nc", "scenario.toml"):
        (fresh / name).write_text("new")
"""


@pytest.mark.parametrize("reader", [halieut.open_result, halieut.load])
def test_a_folder_opens_after_a_kill_in_mid_replacement(here, reader):
    shutil.copytree(Path(__file__).parents[1] / "promises" / "format-1" / "surplus" / "out", "out")
    before = contents(here / "out")
    assert subprocess.run([sys.executable, "-c", KILLED], check=False).returncode == 9
    assert not (here / "out" / "results.nc").exists()
    reader("out")
    assert contents(here / "out") == before


FULL = """
import resource, sys
from halieut.cli.main import main

for command in sys.argv[2:]:
    for size in map(int, sys.argv[1].split()):
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, -1))
        print(main(command.split()), end="")
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
@pytest.mark.parametrize(
    "first, sizes",
    [
        ("run textbook-schaefer --quiet --out out", "0 3000 20000 200000"),
        ("new boeny-crab out.xlsx", "0 3000"),
        ("assess textbook-schaefer --quiet --out out", "0 1000 4000 200000"),
    ],
)
def test_a_full_disk_gives_one_message(here, command, first, sizes):
    assert command(*first.split())[0] == 0
    before = contents(here)
    commands = [f"{first} --force", first.replace(" out", " other/out")]
    child = subprocess.run(
        [sys.executable, "-c", FULL, sizes, *commands], capture_output=True, text=True, check=False
    )
    tries = len(commands) * len(sizes.split())
    assert (child.returncode, child.stdout) == (0, "1" * tries), child.stderr
    assert child.stderr.count("Error: A file could not be read or written") == tries
    assert "Traceback" not in child.stderr
    assert contents(here) == before
