"""Run one option, or several side by side."""

import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, overload

from halieut.core.errors import InputError, shown
from halieut.core.messages import _
from halieut.core.plan import Plan, choose_detail
from halieut.core.progress import report_progress
from halieut.core.result import Result
from halieut.core.run import Run
from halieut.core.scenario import Scenario, with_variants
from halieut.core.variation import require_certain
from halieut.files.scenario_reader import Source, load
from halieut.studies.differences import differences
from halieut.studies.executor import as_finished, open_executor, stop_if_abandoned, worker_count
from halieut.studies.harvest_rules import start_run

if TYPE_CHECKING:
    from halieut.studies.across_models import ModelComparison

_SECONDS_BETWEEN_REPORTS = 0.2


def run(
    scenario: Source,
    *,
    variant: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Run a scenario as it is written, or one of its variants."""
    loaded = load(scenario)
    return _simulate(
        loaded.variant(loaded.name if variant is None else variant), workers, scheduler
    )


@overload
def compare(
    scenario: Source, /, *, workers: int | None = None, scheduler: str | None = None
) -> Result: ...
@overload
def compare(
    *scenarios: Source, workers: int | None = None, scheduler: str | None = None
) -> "Result | ModelComparison": ...
def compare(
    *scenarios: Source, workers: int | None = None, scheduler: str | None = None
) -> "Result | ModelComparison":
    """Run scenarios and all their variants, with the same luck. The first is the baseline.

    Scenarios of different models are given the same variants, and each keeps its own baseline.
    """
    loaded = [load(scenario) for scenario in scenarios]
    if len({scenario.model for scenario in loaded}) < 2:
        return _simulate(side_by_side(loaded), workers, scheduler)
    from halieut.studies.across_models import ModelComparison, align

    aligned, notes = align(loaded)
    for scenario in aligned.values():
        check(scenario)
    notes += dict.fromkeys(text for scenario in aligned.values() for text in scenario.warnings)
    return ModelComparison({n: _simulate(s, workers, scheduler) for n, s in aligned.items()}, notes)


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
    if option._settings.uncertain:
        own = [path for path, *_values in differences(baseline, option) if path[0] == "parameters"]
        pairs = zip(baseline.to_dict()["policies"], option.to_dict()["policies"], strict=False)
        for index, (usual, policy) in enumerate(pairs):
            own += [("policies", index, key) for key in policy if policy[key] != usual.get(key)]
        require_certain(option, own)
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


class Runner:
    """Finishes runs in strides, which grow while they are quick: few calls, yet timely progress."""

    def __init__(self, tally: Callable[[int], None] | None = None) -> None:
        self._tally = tally
        self._pace: tuple[Plan, int] | None = None  # the last stride, for that plan's replicates

    def finish(self, plan: Plan, replicate: int, steps: int | None = None) -> Run:
        """Run one replicate to its end, or for so many steps."""
        run, end = start_run(plan, replicate), steps or plan.steps
        # Only a model with agents can take long over a few decades.
        years = 30 if plan.model.is_smooth(plan.scenario._parameters) else 1
        pace = self._pace
        stride = pace[1] if pace and pace[0] is plan else years * plan.steps_per_year
        while (before := run.steps_done) < end:
            stop_if_abandoned()
            started = time.perf_counter()
            run.advance(min(stride, end - before))
            taken, seconds = run.steps_done - before, max(time.perf_counter() - started, 1e-6)
            stride = max(1, min(100 * taken, int(taken * _SECONDS_BETWEEN_REPORTS / seconds)))
            if self._tally:
                self._tally(taken)
        self._pace = plan, stride
        return run

    def __call__(self, job: tuple[int, Plan, int]) -> Run:
        return self.finish(*job[1:])


def _simulate(scenario: Scenario, workers: int | None, scheduler: str | None) -> Result:
    detail = choose_detail(scenario._options)
    plans = [Plan(option, detail) for option in scenario._options]
    pairs = [(plan, n + 1) for plan in plans for n in range(plan.scenario.replicates)]
    jobs = [(index, *pair) for index, pair in enumerate(pairs)]
    tally, runs = _Tally(sum(plan.steps for plan, _replicate in pairs)), {}
    work = Runner(None if scheduler else tally.add)
    if scheduler is None and min(worker_count(workers), len(jobs)) == 1:
        return Result(scenario, [work(job) for job in jobs])
    with open_executor(workers, scheduler) as executor:
        for job, run in as_finished(executor, work, jobs):
            runs[job[0]] = run
            tally.add(run.steps_done if scheduler else 0)
    return Result(scenario, [runs[index] for index in range(len(jobs))])
