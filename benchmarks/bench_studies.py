"""Studies: many runs, two threads, a large fit, and a closed loop."""

import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import halieut
from benchmarks.measuring import Measure, once, peak_megabytes, ratios, seconds
from tests.calibration.survey import GROWTH, OTHERS, UNOBSERVED, displaced, survey, truth

VARY = ["natural_mortality=0.3..0.8", "policies.1.days=1..200"]
TRIALS = 15


def fit(starts: int):
    """The work of a whole `calibrate` on one thread: reading, both passes and the diagnostics."""
    true, free = truth(), [GROWTH, *OTHERS]
    start, data = displaced(true, free, 1)[0], survey(true, 1)
    return lambda: halieut.calibrate(start, data, free, fixed=UNOBSERVED, starts=starts, workers=1)


def _two_threads(name: str, study) -> Iterator[Measure]:
    """The speed-up, and the cores kept busy, which a drift in their speed does not blur."""
    speed_ups, busy = [], []
    study(workers=2)
    for _trial in range(TRIALS):
        alone, before = once(lambda: study(workers=1)), time.process_time()
        together = once(lambda: study(workers=2))
        speed_ups.append(alone / together)
        busy.append((time.process_time() - before) / together)
    yield Measure(f"two threads over one: {name}", speed_ups, "×", at_least=1.7)
    yield Measure(f"cores busy: {name}", busy, "")


def _sweep(samples: int, workers: int = 1) -> None:
    halieut.sweep(_crab(), VARY, samples=samples, workers=workers)


@cache
def _crab() -> halieut.Scenario:
    return halieut.load("boeny-crab")


def _two_processes() -> Measure:
    """The same runs with no lock and nothing shared: what this machine's second core can give."""
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        gains = ratios(
            lambda: pool.submit(_sweep, 400).result(),
            lambda: list(pool.map(_sweep, [200, 200])),
            TRIALS,
        )
    return Measure("two processes over one: that sweep, for comparison", gains, "×")


def measures() -> Iterator[Measure]:
    crab, delta = _crab(), halieut.load("niger-delta:ramp").edit(replicates=16)
    thiof = halieut.load("senegal-thiof").edit(replicates=200)
    coast = halieut.load("grande-cote")
    yield from _two_threads("a sweep of the crab", partial(_sweep, 400))
    yield _two_processes()
    search = partial(halieut.optimize, crab, VARY, maximize="profit", samples=600)
    yield from _two_threads("a search for its closure", search)
    yield from _two_threads("replicates of the delta", partial(halieut.run, delta))
    yield from _two_threads("replicates of the thiof", partial(halieut.run, thiof))
    sweep = partial(halieut.sweep, coast, "recency_weight=0.1..0.9", samples=600)
    yield from _two_threads("a sweep of the Grande Côte", sweep)
    yield Measure(
        "10,000 ten-year crab runs",
        [once(lambda: halieut.sweep(crab, VARY, samples=10_000))],
        "s",
        at_most=60,
    )
    # A run keeps nothing but its outcomes, so one-year runs need the same memory, and less time.
    code = "import halieut; crab = halieut.load('boeny-crab').edit(years=1)\n"
    code += f"halieut.sweep(crab, {VARY}, samples=100_000)"
    yield Measure(
        "memory for 100,000 one-year crab runs", [peak_megabytes(code)], "MB", at_most=1000
    )
    yield Measure("a fit of 121 parameters from one start", seconds(fit(1), 2), "s")
    yield Measure("the same from the usual five, per start", [once(fit(5)) / 5], "s", at_most=5)
    code = "from benchmarks.bench_studies import fit; fit(1)()"
    yield Measure("memory for that fit", [peak_megabytes(code)], "MB", at_most=500)
    rule = {"kind": "harvest_rule", "rule": "hockey_stick", "tonnes": 240, "index_error": 0.15}
    loop = halieut.load("textbook-schaefer:msy-effort").edit(
        years=30, replicates=100, parameters={"effort": 200}, policies=[rule]
    )
    yield Measure(
        "100 replicates of 30 years, assessed yearly",
        seconds(lambda: halieut.run(loop), 1),
        "s",
        at_most=30,
    )
