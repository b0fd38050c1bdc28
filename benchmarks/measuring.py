"""How every benchmark measures: a case and its baseline in turn, in the same run."""

import itertools
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import halieut

Work = Callable[[], object]


class Measure(NamedTuple):
    """The median of some trials, their range, and the target."""

    name: str
    trials: Sequence[float]
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def is_met(self) -> bool:
        value = statistics.median(self.trials)
        return (self.at_least or -1) <= value <= (self.at_most or float("inf"))

    def __str__(self) -> str:
        value, low, high = (
            f"{f(self.trials):,.3g}" if f(self.trials) < 1000 else f"{f(self.trials):,.0f}"
            for f in (statistics.median, min, max)
        )
        target = (
            f"at least {self.at_least:g}"
            if self.at_least
            else f"at most {self.at_most:g}"
            if self.at_most
            else ""
        )
        verdict = "" if not target else "met" if self.is_met else "MISSED"
        return f"| {self.name} | {value} {self.unit} | {low} to {high} | {target} | {verdict} |"


def once(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def seconds(work: Work, trials: int = 9) -> list[float]:
    """A first call, which may compile, is not counted."""
    work()
    return [once(work) for _trial in range(trials)]


def ratios(top: Work, bottom: Work, trials: int = 7) -> list[float]:
    """Time `top` over time `bottom`. They take turns, so that a busy machine slows both."""
    top()
    bottom()
    return [once(top) / once(bottom) for _trial in range(trials)]


def fresh_run(scenario: halieut.Scenario) -> Callable[[], halieut.Result]:
    """`halieut.run` on equal scenarios in turn, so that no run reuses the last one's tables."""
    copies = itertools.cycle([scenario.edit(), scenario.edit()])
    return lambda: halieut.run(next(copies))


def peak_megabytes(code: str) -> float:
    """The most memory that a fresh Python holds while it runs `code`. Linux only."""
    report = "print(next(x.split()[1] for x in open('/proc/self/status') if 'VmHWM' in x))"
    out = subprocess.check_output([sys.executable, "-c", f"{code}\n{report}"], text=True)
    return int(out.split()[-1]) / 1024
