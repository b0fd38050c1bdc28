"""Run one option, or several side by side."""

import threading
import time
from collections.abc import Sequence
from pathlib import Path

from halieut.core.errors import InputError, shown
from halieut.core.messages import _
from halieut.core.plan import Plan, choose_detail
from halieut.core.progress import report_progress
from halieut.core.result import Result
from halieut.core.run import Run
from halieut.core.scenario import Scenario, with_variants
from halieut.files.scenario_reader import Source, load
from halieut.studies.executor import map_jobs, stop_if_abandoned

_SECONDS_BETWEEN_REPORTS = 0.2


def run(scenario: Source, *, variant: str | None = None, workers: int | None = None) -> Result:
    """Run a scenario as it is written, or one of its variants."""
    loaded = load(scenario)
    return _simulate(loaded.variant(loaded.name if variant is None else variant), workers)


def compare(*scenarios: Source, workers: int | None = None) -> Result:
    """Run scenarios and all their variants, with the same luck. The first is the baseline."""
    return _simulate(side_by_side([load(scenario) for scenario in scenarios]), workers)


def check(scenario: Source) -> Scenario:
    """Raise InputError unless the scenario and its variants can be run together. Return it."""
    loaded = side_by_side([load(scenario)])
    choose_detail(loaded._options)
    return loaded


def side_by_side(scenarios: Sequence[Scenario]) -> Scenario:
    """One scenario that has all the others, and their variants, as its variants."""
    if not scenarios:
        raise InputError(_("Give at least one scenario."))
    names = [name for scenario in scenarios for name in scenario.variants]
    options: dict[str, Scenario] = {}
    for scenario in scenarios:
        stem = Path(scenario._source).stem
        for name in scenario.variants:
            option = scenario.variant(name)
            _require_comparable(scenarios[0], option)
            if names.count(name) > 1 and stem:
                name = stem if name == scenario.name else f"{stem}-{name}"
            wanted, number = name, 1
            while name in options:
                number += 1
                name = f"{wanted}-{number}"
            options[name] = option if name == option.name else option.edit(name=name)
    first, *others = options.values()
    return with_variants(first, others)


def _require_comparable(baseline: Scenario, option: Scenario) -> None:
    for key in ("model", "currency", "first_year"):
        ours, theirs = getattr(option, key), getattr(baseline, key)
        if ours != theirs:
            cause = _(
                "Options that are compared must agree on this: {one} has {ours}, and {other} has"
                " {theirs}.",
                one=option.name,
                ours=shown(ours),
                other=baseline.name,
                theirs=shown(theirs),
            )
            raise InputError(cause, (key,), option._source)


class _Tally:
    """Counts the steps taken on every thread."""

    def __init__(self, total: int) -> None:
        self._done, self._total = 0, total
        self._task = _("Simulating")
        self._lock = threading.Lock()

    def add(self, steps: int) -> None:
        with self._lock:
            self._done += steps
            report_progress(self._task, self._done, self._total)


def _simulate(scenario: Scenario, workers: int | None) -> Result:
    detail = choose_detail(scenario._options)
    plans = [Plan(option, detail) for option in scenario._options]
    jobs = [(plan, n + 1) for plan in plans for n in range(plan.scenario.replicates)]
    tally = _Tally(sum(plan.steps for plan, _replicate in jobs))

    def finish(job: tuple[Plan, int]) -> Run:
        """Take ever longer strides while they are quick: few calls, yet timely progress."""
        run, steps = Run(*job), job[0].steps_per_year
        while (before := run.steps_done) < run.plan.steps:
            stop_if_abandoned()
            started = time.perf_counter()
            run.advance(steps)
            tally.add(run.steps_done - before)
            seconds = max(time.perf_counter() - started, 1e-6)
            steps = max(1, min(100 * steps, int(steps * _SECONDS_BETWEEN_REPORTS / seconds)))
        return run

    return Result(scenario, map_jobs(finish, jobs, workers))
