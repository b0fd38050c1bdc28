"""The same numbers wherever a study runs, and whatever interrupts it."""

import json
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pandas as pd
import pytest

import halieut
from halieut.core.progress import watched_by

SHOCKS = {"recruitment_sd": 0.3}
VARY = ["natural_mortality=0.3..0.8", "policies.1.days=1..200"]


def sweep(crab, samples=30, **where):
    return halieut.sweep(
        crab.edit(replicates=2, parameters=SHOCKS), VARY, samples=samples, **where
    ).runs


def search(crab, **where):
    return halieut.optimize(
        crab.edit(years=1, parameters=SHOCKS),
        VARY,
        maximize=["profit", "effort"],
        samples=120,
        **where,
    ).runs


def same(one, other):
    pd.testing.assert_frame_equal(one, other, check_exact=True)


@pytest.mark.parametrize("study", [sweep, search])
def test_an_interrupted_study_resumes_where_it_stopped(crab, here, study):
    def interrupt(_task, done, total):
        if total and done > 0.5 * total:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), watched_by(interrupt):
        study(crab, journal="j", workers=2)
    kept = (here / "j").read_text()
    (here / "j").write_text(kept + "[[59, [1.0, 2")  # a line cut short by a crash
    same(study(crab, journal="j", workers=2), study(crab, workers=1))
    numbers = [
        entry[0] for line in (here / "j").read_text().splitlines()[1:] for entry in json.loads(line)
    ]
    assert (here / "j").read_text().startswith(kept)
    assert sorted(numbers) == list(range(len(numbers))), "a run was made twice"


def test_a_resume_with_other_inputs_is_refused(crab, here):
    sweep(crab, 2, journal="j")
    before = (here / "j").read_text()
    with pytest.raises(halieut.InputError, match="other inputs"):
        sweep(crab.edit(seed=1), 2, journal="j")
    assert (here / "j").read_text() == before


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.slow
def test_a_killed_command_resumes(command, here):
    line = ["sweep", "boeny-crab", "--vary", VARY[0], "--samples", "600", "--quiet", "--out"]
    journal = here / "killed.journal"
    with subprocess.Popen([sys.executable, "-m", "halieut", *line, "killed"]) as process:
        try:
            wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 3)
        finally:
            process.kill()
    assert not (here / "killed").exists()
    assert command(*line, "killed", "--seed", 1)[0] == 2
    assert command(*line, "killed")[0] == command(*line, "whole")[0] == 0
    assert (here / "killed/runs.csv").read_text() == (here / "whole/runs.csv").read_text()
    assert not journal.exists()


@pytest.fixture
def cluster():
    """A scheduler, and two workers in processes of their own."""
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False},
        ) as local,
        Client(local, set_as_default=False) as client,
    ):
        line = [
            "worker",
            local.scheduler_address,
            "--host=127.0.0.1",
            "--nthreads=1",
            "--no-nanny",
            "--no-dashboard",
            "--dashboard-address=127.0.0.1:0",
        ]
        workers = [
            subprocess.Popen([sys.executable, "-m", "dask", *line], stderr=subprocess.DEVNULL)
            for _ in range(2)
        ]
        try:
            client.wait_for_workers(2, timeout=120)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                with suppress(OSError):
                    worker.kill()
                worker.wait()


@pytest.mark.slow
def test_a_cluster_gives_the_same_numbers_even_if_a_worker_is_killed(crab, cluster):
    address, workers = cluster
    same(search(crab, scheduler=address), search(crab, workers=1))
    noisy = crab.edit(replicates=3, parameters=SHOCKS)
    same(halieut.run(noisy, scheduler=address).annual, halieut.run(noisy).annual)

    def kill_one(_task, done, total):
        if total and done > 0.3 * total:
            workers[0].kill()

    with watched_by(kill_one):
        survived = sweep(crab, 300, scheduler=address)
    assert workers[0].wait() != 0
    same(survived, sweep(crab, 300, workers=2))


@pytest.mark.slow
def test_an_unreachable_scheduler(command, here):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, so that it is nobody else's, but not listening
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        status, _out, errors = command(
            "sweep", "boeny-crab", "--vary", VARY[0], "--scheduler", address
        )
    assert (status, address in errors, list(here.iterdir())) == (2, True, [])
