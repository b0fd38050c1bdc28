"""Explaining, differences, and the executor."""

import threading
import time

import pytest

import halieut
from halieut.core.messages import _
from halieut.core.progress import watched_by
from halieut.core.turns import out_of_turn
from halieut.studies.executor import as_finished, open_executor, stop_if_abandoned


def names(link):
    return {link.name}.union(*map(names, link.branches))


def test_a_tree_holds_only_what_the_scenario_uses(crab):
    causes = names(halieut.explain(crab, "profit").causes)
    assert {"gears.*.bait_cost", "entry_exponent", "closure", "natural_mortality"} <= causes
    assert not causes & {"quota", "asymptotic_size", "entry_by_profit", "rent"}


def test_uses_of_an_output_and_of_a_parameter(crab):
    assert names(halieut.explain(crab, "profit", depth=1).uses) == {
        "profit",
        "profit_by_fisher_type",
        "rent",
        "present_profit",
    }
    uses = names(halieut.explain(crab, "gears.trap.bait_cost").uses)
    assert "profit" in uses
    assert "biomass" not in uses  # entry follows revenue here, not profit


def test_policies_are_compared_whole():
    found = halieut.diff("boeny-crab:status-quo", "boeny-crab:min-size")
    assert [(one.key, one.first) for one in found] == [("name", "status-quo"), ("policies", None)]
    assert found[1].second == {"kind": "min_size", "cm": 7, "compliance": 1}


def test_progress_counts_every_step(crab):
    reports = []
    with watched_by(lambda *report: reports.append(report)):
        halieut.run(crab.edit(replicates=4), workers=2)
    assert reports[-1] == ("Simulating", 4 * 3 * 365, 4 * 3 * 365)


def map_jobs(work, jobs, workers):
    with open_executor(workers) as executor:
        return dict(as_finished(executor, work, jobs))


def test_threads_speak_the_callers_language():
    with halieut.language("fr"):
        assert map_jobs(_, ["Catch", "Fishers"], workers=2) == {
            "Catch": "Captures",
            "Fishers": "Pêcheurs",
        }


def test_one_failure_ends_the_other_jobs():
    finished = []

    def work(job):
        if job == "fails":
            raise ValueError(job)
        for _try in range(2000):
            stop_if_abandoned()
            out_of_turn(time.sleep, 0.01)
        finished.append(job)

    with pytest.raises(ValueError, match="fails"):
        map_jobs(work, ["long", "fails", "long"], workers=2)
    assert not finished


def test_threads_take_turns_except_in_kernels():
    both_in_kernels, busy, crowds = threading.Barrier(2, timeout=30), [], []

    def work(job):
        out_of_turn(both_in_kernels.wait)
        busy.append(job)
        time.sleep(0.01)
        crowds.append(len(busy))
        busy.remove(job)

    map_jobs(work, range(4), workers=2)
    assert crowds == [1] * 4
