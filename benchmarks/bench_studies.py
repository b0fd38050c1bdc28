"""Studies: many runs, two threads, a large fit, and a closed loop."""

import random
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import halieut
from benchmarks.measuring import Measure, once, peak_megabytes, ratios, seconds
from tests.calibration.survey import GROWTH, OTHERS, UNOBSERVED, displaced, survey, truth

VARY = ["natural_mortality=0.3..0.8", "policies.1.days=1..200"]


def fit(starts: int):
    """The work of a whole `calibrate` on one thread: reading, both passes and the diagnostics."""
    true, free = truth(), [GROWTH, *OTHERS]
    start, data = displaced(true, free, 1)[0], survey(true, 1)
    return lambda: halieut.calibrate(start, data, free, fixed=UNOBSERVED, starts=starts, workers=1)


def _two_threads(name: str, study) -> Measure:
    speed_up = ratios(lambda: study(workers=1), lambda: study(workers=2), trials=5)
    return Measure(f"two threads over one: {name}", speed_up, "×", at_least=1.7)


def _compress(workers: int) -> None:
    """Work that needs no lock and shares nothing: what this machine's second core can give."""
    noise = random.Random(0).randbytes(2_000_000)
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(zlib.compress, [noise] * 20))


def measures() -> Iterator[Measure]:
    crab, delta = halieut.load("boeny-crab"), halieut.load("niger-delta:ramp")
    yield _two_threads("zlib, for comparison", _compress)._replace(at_least=None)
    yield _two_threads(
        "a sweep of the crab", lambda **where: halieut.sweep(crab, VARY, samples=400, **where)
    )
    yield _two_threads(
        "a search for its closure",
        lambda **where: halieut.optimize(crab, VARY, maximize="profit", samples=400, **where),
    )
    yield _two_threads(
        "replicates of the delta", lambda **where: halieut.run(delta.edit(replicates=8), **where)
    )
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
